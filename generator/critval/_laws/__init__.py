"""Null distributions, built on the kernels.

`laws.series` and the like are imported on first use, so that looking up a shipped value loads no Numba.
"""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from . import approximate as approximate
    from . import boxes as boxes
    from . import kolmogorov as kolmogorov
    from . import listed as listed
    from . import product as product
    from . import product_sweeps as product_sweeps
    from . import series as series
    from . import sheets as sheets
    from . import simulated as simulated
    from . import smirnov as smirnov
    from . import squares as squares
    from . import sums as sums
    from . import ties as ties
else:

    def __getattr__(name: str) -> ModuleType:
        if name.startswith("_"):
            raise AttributeError(name)
        return import_module(f".{name}", __name__)
