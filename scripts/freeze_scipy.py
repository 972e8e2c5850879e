"""python scripts/freeze_scipy.py > tests/frozen/conventions/scipy.csv

SciPy's side of each difference in docs/statistics.md. Nothing here comes from critval.
"""

import csv
from pathlib import Path

import numpy as np
import scipy
from scipy import stats

SAMPLES = Path(__file__).parents[1] / "tests" / "frozen" / "conventions" / "samples.csv"


def values() -> dict[str, float]:
    with SAMPLES.open() as file:
        data = {row["name"]: np.array(row["values"].split(), float) for row in csv.DictReader(file)}
    x, y, tied = data["x"], data["y"], (data["tied_x"], data["tied_y"])
    normal = stats.anderson(y)
    pitman = stats.permutation_test(tied, lambda a, b: a.mean() - b.mean(), n_resamples=np.inf)
    return {
        "binomtest": stats.binomtest(10, 20, 0.3).pvalue,
        "mannwhitneyu tied": stats.mannwhitneyu(*tied).pvalue,
        "mannwhitneyu tied exact": stats.mannwhitneyu(*tied, method="exact").pvalue,
        "ks_2samp tied": stats.ks_2samp(*tied).pvalue,
        "wilcoxon zeros": stats.wilcoxon(data["differences"], method=stats.PermutationMethod()).pvalue,
        "wilcoxon statistic": stats.wilcoxon(data["differences"]).statistic,
        "wilcoxon decimals statistic": stats.wilcoxon(data["before"], data["after"], alternative="greater").statistic,
        "median_test": stats.median_test(x, y).pvalue,
        "mood tied z": stats.mood(*tied).statistic,
        "permutation_test": pitman.pvalue,
        "anderson statistic": normal.statistic,
        "anderson 5% point": normal.critical_values[list(normal.significance_level).index(5)],
    }


if __name__ == "__main__":
    print("source,call,value")
    for call, value in values().items():
        print(f"SciPy {scipy.__version__},{call},{value:.15g}")
