"""The works that the book cites. A detail that no published reference list was found to confirm is left out."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

_ANNALS, _JASA = "Annals of Mathematical Statistics", "Journal of the American Statistical Association"


class Work(NamedTuple):
    #: The authors, the year and an article's title; the journal or book, which is set in italics; the rest; its DOI.
    opening: str
    within: str = ""
    details: str = ""
    doi: str = ""


# fmt: off
WORKS = {
    "Anderson (1962)": Work(
        "Anderson, T. W. (1962). On the distribution of the two-sample Cramér-von Mises criterion.", _ANNALS,
        "33(3), 1148–1159", "10.1214/aoms/1177704477"),
    "Anderson and Darling (1954)": Work(
        "Anderson, T. W. and Darling, D. A. (1954). A test of goodness of fit.", _JASA, "49(268), 765–769",
        "10.1080/01621459.1954.10501232"),
    "André (1884)": Work(
        "André, D. (1884). Étude sur les maxima, minima et séquences des permutations.",
        "Annales scientifiques de l'École Normale Supérieure", "series 3, 1, from page 121"),
    "Ansari and Bradley (1960)": Work(
        "Ansari, A. R. and Bradley, R. A. (1960). Rank-sum tests for dispersions.", _ANNALS, "31(4), 1174–1189",
        "10.1214/aoms/1177705688"),
    "Bartels (1982)": Work(
        "Bartels, R. (1982). The rank version of von Neumann's ratio test for randomness.", _JASA, "77(377), 40–46",
        "10.1080/01621459.1982.10477764"),
    "Birnbaum and Tingey (1951)": Work(
        "Birnbaum, Z. W. and Tingey, F. H. (1951). One-sided confidence contours for probability distribution "
        "functions.", _ANNALS, "22(4), 592–596", "10.1214/aoms/1177729550"),
    "Chakraborty, Das, Biswas and Dutta (2020)": Work(
        "Chakraborty, A., Das, A., Biswas, A. and Dutta, D. (2020).",
        "A Handout on Statistical Approach to Nonparametric Methods", "Presidency University, Kolkata"),
    "Cochran (1950)": Work(
        "Cochran, W. G. (1950). The comparison of percentages in matched samples.", "Biometrika", "37(3/4), 256–266",
        "10.1093/biomet/37.3-4.256"),
    "Dixon (1940)": Work(
        "Dixon, W. J. (1940). A criterion for testing the hypothesis that two samples are from the same population.",
        _ANNALS, "11, 199–204"),
    "Dixon and Mood (1946)": Work(
        "Dixon, W. J. and Mood, A. M. (1946). The statistical sign test.", _JASA, "41(236), 557–566",
        "10.1080/01621459.1946.10501898"),
    "Durbin (1973)": Work(
        "Durbin, J. (1973).", "Distribution Theory for Tests Based on the Sample Distribution Function", "SIAM",
        "10.1137/1.9781611970586"),
    "Edgington (1961)": Work(
        "Edgington, E. S. (1961). Probability table for number of runs of signs of first differences in ordered "
        "series.", _JASA, "56, 156–159"),
    "Fisher (1935)": Work(
        "Fisher, R. A. (1935). The logic of inductive inference.", "Journal of the Royal Statistical Society",
        "98(1), 39–82", "10.2307/2342435"),
    "Friedman (1937)": Work(
        "Friedman, M. (1937). The use of ranks to avoid the assumption of normality implicit in the analysis of "
        "variance.", _JASA, "32(200), 675–701", "10.1080/01621459.1937.10503522"),
    "Glynn (2010)": Work(
        "Glynn, D. G. (2010). The permanent of a square matrix.", "European Journal of Combinatorics",
        "31(7), 1887–1891", "10.1016/j.ejc.2010.01.010"),
    "Hájek and Šidák (1967)": Work(
        "Hájek, J. and Šidák, Z. (1967).", "Theory of Rank Tests", "Academic Press, New York"),
    "Hodges (1958)": Work(
        "Hodges, J. L., Jr. (1958). The significance probability of the Smirnov two-sample test.",
        "Arkiv för Matematik", "3, 469–486", "10.1007/BF02589501"),
    "Hunt (1951)": Work(
        "Hunt, E. E. (1951).", "Non-parametric Two Sample Tests of Statistical Hypotheses",
        "M.A. thesis, University of British Columbia"),
    "Irwin (1935)": Work(
        "Irwin, J. O. (1935). Tests of significance for differences between percentages based on small numbers.",
        "Metron", "12(2), 83–94"),
    "Jonckheere (1954)": Work(
        "Jonckheere, A. R. (1954). A distribution-free k-sample test against ordered alternatives.", "Biometrika",
        "41(1/2), 133–145", "10.1093/biomet/41.1-2.133"),
    "Kendall (1938)": Work(
        "Kendall, M. G. (1938). A new measure of rank correlation.", "Biometrika", "30, 81–93",
        "10.1093/biomet/30.1-2.81"),
    "Kendall and Babington Smith (1939)": Work(
        "Kendall, M. G. and Babington Smith, B. (1939). The problem of m rankings.", _ANNALS, "10(3), 275–287",
        "10.1214/aoms/1177732186"),
    "Kolmogorov (1933)": Work(
        "Kolmogorov, A. N. (1933). Sulla determinazione empirica di una legge di distribuzione.",
        "Giornale dell'Istituto Italiano degli Attuari", "4, 83–91"),
    "Kruskal and Wallis (1952)": Work(
        "Kruskal, W. H. and Wallis, W. A. (1952). Use of ranks in one-criterion variance analysis.", _JASA,
        "47(260), 583–621; errata in 48 (1953), 907–911", "10.1080/01621459.1952.10483441"),
    "Lehmann (1953)": Work(
        "Lehmann, E. L. (1953). The power of rank tests.", _ANNALS, "24, 23–43", "10.1214/aoms/1177729080"),
    "Lilliefors (1967)": Work(
        "Lilliefors, H. W. (1967). On the Kolmogorov-Smirnov test for normality with mean and variance unknown.", _JASA,
        "62(318), 399–402", "10.1080/01621459.1967.10482916"),
    "Lilliefors (1969)": Work(
        "Lilliefors, H. W. (1969). On the Kolmogorov-Smirnov test for the exponential distribution with mean unknown.",
        _JASA, "64(325), 387–389", "10.1080/01621459.1969.10500983"),
    "Mann and Whitney (1947)": Work(
        "Mann, H. B. and Whitney, D. R. (1947). On a test of whether one of two random variables is stochastically "
        "larger than the other.", _ANNALS, "18(1), 50–60", "10.1214/aoms/1177730491"),
    "Mathisen (1943)": Work(
        "Mathisen, H. C. (1943). A method of testing the hypothesis that two samples are from the same population.",
        _ANNALS, "14, 188–194"),
    "McNemar (1947)": Work(
        "McNemar, Q. (1947). Note on the sampling error of the difference between correlated proportions or "
        "percentages.", "Psychometrika", "12(2), 153–157", "10.1007/BF02295996"),
    "Mood (1950)": Work("Mood, A. M. (1950).", "Introduction to the Theory of Statistics", "McGraw-Hill, 394–399"),
    "Mood (1954)": Work(
        "Mood, A. M. (1954). On the asymptotic efficiency of certain nonparametric two-sample tests.", _ANNALS,
        "25(3), 514–522", "10.1214/aoms/1177728719"),
    "Nemenyi (1963)": Work(
        "Nemenyi, P. (1963).", "Distribution-free Multiple Comparisons", "Ph.D. thesis, Princeton University"),
    "Page (1963)": Work(
        "Page, E. B. (1963). Ordered hypotheses for multiple treatments: a significance test for linear ranks.", _JASA,
        "58(301), 216–230", "10.1080/01621459.1963.10500843"),
    "Pearson (1900)": Work(
        "Pearson, K. (1900). On the criterion that a given system of deviations from the probable in the case of a "
        "correlated system of variables is such that it can be reasonably supposed to have arisen from random "
        "sampling.", "Philosophical Magazine", "series 5, 50(302), 157–175", "10.1080/14786440009463897"),
    "Pitman (1937)": Work(
        "Pitman, E. J. G. (1937). Significance tests which may be applied to samples from any populations.",
        "Supplement to the Journal of the Royal Statistical Society", "4(1), 119–130", "10.2307/2984124"),
    "Siegel and Tukey (1960)": Work(
        "Siegel, S. and Tukey, J. W. (1960). A nonparametric sum of ranks procedure for relative spread in unpaired "
        "samples.", _JASA, "55(291), 429–445", "10.1080/01621459.1960.10482073"),
    "Smirnov (1939)": Work(
        "Smirnov, N. V. (1939). On the estimation of the discrepancy between empirical curves of distribution for two "
        "independent samples.", "Bulletin Mathématique de l'Université de Moscou", "2(2), from page 3"),
    "Spearman (1904)": Work(
        "Spearman, C. (1904). The proof and measurement of association between two things.",
        "American Journal of Psychology", "15(1), 72–101", "10.2307/1412159"),
    "Stephens (1974)": Work(
        "Stephens, M. A. (1974). EDF statistics for goodness of fit and some comparisons.", _JASA, "69(347), 730–737",
        "10.1080/01621459.1974.10480196"),
    "Sukhatme and Deshpande": Work(
        "Sukhatme, B. V. and Deshpande, M. V. (n.d.). Lehmann's two sample nonparametric test."),
    "Swed and Eisenhart (1943)": Work(
        "Swed, F. S. and Eisenhart, C. (1943). Tables for testing randomness of grouping in a sequence of "
        "alternatives.", _ANNALS, "14(1), 66–87", "10.1214/aoms/1177731494"),
    "Terpstra (1952)": Work(
        "Terpstra, T. J. (1952). The asymptotic normality and consistency of Kendall's test against trend, when ties "
        "are present in one ranking.", "Indagationes Mathematicae", "14, 327–333", "10.1016/S1385-7258(52)50043-X"),
    "Thompson (1936)": Work(
        "Thompson, W. R. (1936). On confidence ranges for the median and other expectation distributions for "
        "populations of unknown distribution form.", _ANNALS, "7(3), 122–128", "10.1214/aoms/1177732502"),
    "van der Waerden (1952)": Work(
        "van der Waerden, B. L. (1952). Order tests for the two-sample problem and their power.",
        "Indagationes Mathematicae", "14, 453–458"),
    "von Neumann (1941)": Work(
        "von Neumann, J. (1941). Distribution of the ratio of the mean square successive difference to the variance.",
        _ANNALS, "12(4), 367–395", "10.1214/aoms/1177731677"),
    "Wald and Wolfowitz (1940)": Work(
        "Wald, A. and Wolfowitz, J. (1940). On a test whether two samples are from the same population.", _ANNALS,
        "11, 147–162", "10.1214/aoms/1177731909"),
    "Wallis and Moore (1941)": Work(
        "Wallis, W. A. and Moore, G. H. (1941). A significance test for time series analysis.", _JASA,
        "36(215), 401–409", "10.1080/01621459.1941.10500577"),
    "Westenberg (1948)": Work(
        "Westenberg, J. (1948). Significance test for median and interquartile range in samples from continuous "
        "populations of any form.", "Proceedings of the Koninklijke Nederlandse Akademie van Wetenschappen",
        "51, 252–261"),
    "Wilcoxon (1945)": Work(
        "Wilcoxon, F. (1945). Individual comparisons by ranking methods.", "Biometrics Bulletin", "1(6), 80–83",
        "10.2307/3001968"),
    "Wilks (1941)": Work(
        "Wilks, S. S. (1941). Determination of sample sizes for setting tolerance limits.", _ANNALS, "12(1), 91–96",
        "10.1214/aoms/1177731788"),
}
# fmt: on


def citations(source: str) -> list[str]:
    """Each work in a statistic's source, without the remark that follows it."""
    cited = re.split(r"; |(?<=\d\)) and ", source.removeprefix("As presented in "))
    return [each[: each.index(")") + 1] if ")" in each else each.partition(",")[0] for each in cited if each]


def bibliography(sources: Iterable[str]) -> list[Work]:
    """By author. A work whose details are not here stands as it is cited."""
    cited = {citation for source in sources for citation in citations(source)}
    works = (WORKS.get(citation, Work(f"{citation}.")) for citation in cited)
    return sorted(works, key=lambda work: work.opening.replace("á", "a").casefold())
