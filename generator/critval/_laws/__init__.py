"""Null distributions, built on the kernels.

`laws.partitions` and the like are imported on first use, so that a look-up loads only the module that it needs.
"""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from . import approximate as approximate
    from . import block_sums as block_sums
    from . import concordance as concordance
    from . import convolved as convolved
    from . import discrete_distance as discrete_distance
    from . import enumerated as enumerated
    from . import few_values as few_values
    from . import group_sums as group_sums
    from . import joint_sums as joint_sums
    from . import kolmogorov as kolmogorov
    from . import lehmann as lehmann
    from . import moment_series as moment_series
    from . import occupancy as occupancy
    from . import pair_maxima as pair_maxima
    from . import pairings as pairings
    from . import partitions as partitions
    from . import ratio_series as ratio_series
    from . import simulated as simulated
    from . import smirnov as smirnov
    from . import subset_sums as subset_sums
    from . import three_groups as three_groups
    from . import tie_orders as tie_orders
    from . import tied_sums as tied_sums
    from . import transforms as transforms
    from . import two_way as two_way
    from . import up_down as up_down
    from . import weighted_paths as weighted_paths
    from . import weighted_squares as weighted_squares
else:

    def __getattr__(name: str) -> ModuleType:
        if name.startswith("_"):
            raise AttributeError(name)
        return import_module(f".{name}", __name__)
