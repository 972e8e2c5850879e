"""The command line. Bad input prints one line to standard error and exits 2."""

from __future__ import annotations

import codecs
import io
import os
import signal
import sys
import unicodedata
from collections.abc import Sequence
from typing import NoReturn

from .._errors import CritvalError
from .arguments import parse

_PLAIN = {
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "−": "-",
    "–": "-",
    "×": "x",
    "√": "sqrt",
    "∞": "inf",
    "Σ": "sum ",
    "±": "+/-",
}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """For a terminal or pipe whose code page lacks the signs."""
    assert isinstance(error, UnicodeEncodeError)
    c = error.object[error.start]
    name, base = unicodedata.name(c, ""), unicodedata.normalize("NFKD", c)[0]
    plain = _PLAIN.get(base) or (
        name.split()[-1].lower() if name.startswith("GREEK") else base if base.isascii() else "?"
    )
    is_power = name.startswith("SUPERSCRIPT") and base.isdigit()
    return f"^{plain}" if is_power else plain, error.start + 1


def run(arguments: Sequence[str]) -> int:
    try:
        options = parse(arguments)
        return options.command(options) or 0
    except CritvalError as error:
        message = str(error)
    except MemoryError:
        message = "there is not enough memory for these sizes"
    print("critval:", " ".join(message.split()), file=sys.stderr)
    return 2


def main() -> NoReturn:
    codecs.register_error("critval", _spell_out)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="critval")
    # Python would hold Ctrl-C until a kernel returns. A build waits on other threads, so it can say how to resume.
    signal.signal(signal.SIGINT, signal.default_int_handler if sys.argv[1:2] == ["build"] else signal.SIG_DFL)
    try:
        code = run(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        print("\ncritval: interrupted; the same command resumes from the finished parts", file=sys.stderr, flush=True)
        os._exit(130)
    except BrokenPipeError:
        os._exit(141)
    except OSError as error:
        print(f"critval: {error}", file=sys.stderr, flush=True)
        os._exit(2)
    # A failed build may have a sweep still running, and Python's tidying up would be a sixth of a look-up's time.
    if code == 2 or sys.argv[1:2] == ["lookup"]:
        sys.stderr.flush()
        os._exit(code)
    sys.exit(code)
