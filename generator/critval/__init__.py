"""Exact null distributions and critical-value tables for nonparametric tests.

The names in `__all__` are the public interface. Every module is private.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from ._common import spelling_out as _spelling_out
from ._errors import CritvalError, LimitError
from ._inference.critical_values import critical
from ._inference.rule import Rule
from ._version import __version__

# Results hold signs such as ≤, and `print` would raise on a pipe whose code page lacks them.
_spelling_out.protect(sys.stdout)

# The rest is imported on first use, which keeps a look-up quick to start.
_LATER = {
    "._inference.distributions": ("Distribution", "Moments", "moments", "null"),
    "._inference.pvalues": ("PValue", "pvalue"),
    "._inference.intervals": ("Band", "Interval", "interval"),
    "._inference.run_tests": ("run_tests",),
    "._inference.pairwise": ("pairwise",),
    "._inference.result": ("Result",),
    "._inference.run_test": ("run_test",),
    "._inference.sample_sizes": ("QuantileRanks", "ks_sample_size", "quantile_ranks"),
    "._inference.planning": ("Power", "StudyPlan", "plan_study", "power"),
    "._inference.defining": ("Defined", "define"),
    "._render.printable": ("Printable", "printable"),
    "._tables.catalogue": ("compute_table", "table"),
}

if TYPE_CHECKING:
    from ._inference.defining import Defined, define
    from ._inference.distributions import Distribution, Moments, moments, null
    from ._inference.intervals import Band, Interval, interval
    from ._inference.pairwise import pairwise
    from ._inference.planning import Power, StudyPlan, plan_study, power
    from ._inference.pvalues import PValue, pvalue
    from ._inference.result import Result
    from ._inference.run_test import run_test
    from ._inference.run_tests import run_tests
    from ._inference.sample_sizes import QuantileRanks, ks_sample_size, quantile_ranks
    from ._render.printable import Printable, printable
    from ._tables.catalogue import compute_table, table
else:

    def __getattr__(name: str) -> object:
        for module, names in _LATER.items():
            if name in names:
                return globals().setdefault(name, getattr(import_module(module, __name__), name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted(__all__)


__all__ = [
    "Band",
    "CritvalError",
    "Defined",
    "Distribution",
    "Interval",
    "LimitError",
    "Moments",
    "PValue",
    "Power",
    "Printable",
    "QuantileRanks",
    "Result",
    "Rule",
    "StudyPlan",
    "__version__",
    "compute_table",
    "critical",
    "define",
    "interval",
    "ks_sample_size",
    "moments",
    "null",
    "pairwise",
    "plan_study",
    "power",
    "printable",
    "pvalue",
    "quantile_ranks",
    "run_test",
    "run_tests",
    "table",
]
