"""The designs of a study.

A design owns how its sizes are checked, ordered, stored, gridded and laid out, and how data become its samples.
Other code calls its methods and never asks which design it is.
"""

from .base import Design, Example, Option, Size, Sizes
from .blocks import Blocks
from .counts import Cells, Trials
from .groups import Groups
from .one_sample import OneSample
from .pairs import Differences, Pairs
from .sequence import TwoKinds
from .two_samples import Quartered, TwoSamples

__all__ = [
    "Blocks",
    "Cells",
    "Design",
    "Differences",
    "Example",
    "Groups",
    "OneSample",
    "Option",
    "Pairs",
    "Quartered",
    "Size",
    "Sizes",
    "Trials",
    "TwoKinds",
    "TwoSamples",
]
