"""A fraction that f-strings can format, which Python's own cannot before 3.12."""

from __future__ import annotations

import sys
from decimal import Context, Decimal, localcontext
from fractions import Fraction
from typing import Any


class Ratio(Fraction):
    __slots__ = ()

    def __repr__(self) -> str:
        return f"Fraction({self.numerator}, {self.denominator})"

    def __format__(self, spec: str, /) -> str:
        if not spec or (sys.version_info >= (3, 12) and spec[-1] in "eEfFgG%"):
            return super().__format__(spec)
        if spec[-1] in "fF%" and not set(spec) & set("_#"):  # The true value is rounded, not its float.
            with localcontext(Context(prec=400 + self.numerator.bit_length())):
                return format(Decimal(self.numerator) / self.denominator, spec)
        if spec[-1] in "eEfFgGn%" or set(spec) & set(".,+") or spec.startswith("0"):
            return format(float(self), spec)
        return format(str(self), spec if set(spec) & set("<>^") else ">" + spec)


def formattable(value: Any) -> Any:
    return Ratio(value) if isinstance(value, Fraction) else value
