"""The registry. A statistic takes one module and one line here."""

from __future__ import annotations

from .._errors import CritvalError
from .._inputs import brief, either, spelling
from .base import Statistic
from .binomial import Binomial, Sign
from .chi_square import ChiSquare
from .dixon import Dixon
from .fitted import AndersonDarling, AndersonDarlingNormal, Lilliefors, LillieforsExponential
from .hunt import HuntVariance
from .kruskal_wallis import KruskalWallis
from .ks_one_sample import KsOneSample
from .ks_two_sample import KsTwoSample
from .lehmann import Lehmann
from .linear_rank import AnsariBradley, LinearRank, Mood
from .mann_whitney import MannWhitney, RankSum
from .mathisen import MathisenMedian, MathisenQuartiles
from .median import Median
from .pitman import Pitman
from .runs import Runs
from .signed_rank import SignedRank

STATISTICS: dict[str, Statistic] = {
    statistic.name: statistic
    for statistic in (
        Runs(),
        MannWhitney(),
        RankSum(),
        Lehmann(),
        KsTwoSample(),
        Sign(),
        Binomial(),
        SignedRank(),
        Median(),
        MathisenMedian(),
        MathisenQuartiles(),
        Dixon(),
        HuntVariance(),
        AnsariBradley(),
        Mood(),
        LinearRank(),
        KruskalWallis(),
        KsOneSample(),
        ChiSquare(),
        Lilliefors(),
        LillieforsExponential(),
        AndersonDarling(),
        AndersonDarlingNormal(),
        Pitman(),
    )
}

#: Hunt's two-part test is two of the above, run together on data.
HUNT_INTEGER = "hunt-integer"


def _key(name: object) -> str:
    return spelling(name).removesuffix("test")


_CLAIMS = [({_key(name) for name in (s.name, *s.aliases)}, s) for s in STATISTICS.values()]


def tabulated() -> list[Statistic]:
    return [statistic for statistic in STATISTICS.values() if statistic.tabulated]


def shipped() -> list[Statistic]:
    return [statistic for statistic in tabulated() if statistic.shipped_size]


def is_hunt_integer(name: object) -> bool:
    return _key(name) in ("huntinteger", "integer")


def find(name: object) -> Statistic:
    """The statistic with this name or alias, in any letter case. An alias that several claim is ambiguous."""
    key = _key(name)
    found = [statistic for keys, statistic in _CLAIMS if key in keys]
    if len(found) == 1:
        return found[0]
    if found:
        raise CritvalError(f"{brief(name)} is ambiguous: choose {either(s.name for s in found)}")
    if is_hunt_integer(name):
        raise CritvalError(f"{HUNT_INTEGER} runs on data only; the tables of its parts are rank-sum and hunt-variance")
    from difflib import get_close_matches

    close = get_close_matches(str(name).lower()[:100], STATISTICS)
    hint = f"did you mean {either(close)}?" if close else "`critval list` names them all"
    raise CritvalError(f"unknown statistic {brief(name)}; {hint}")
