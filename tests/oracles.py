"""Every statistic straight from its definition, and its distribution by enumeration. Nothing here uses critval."""

import math
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, groupby, permutations, product


def midranks(values):
    return [Fraction(2 * sum(v < value for v in values) + sum(v == value for v in values) + 1, 2) for value in values]


def ranks(x, y):
    return midranks([*x, *y])[: len(x)]


def runs(x, y):
    return len(list(groupby(sample for _, sample in sorted([(v, 0) for v in x] + [(v, 1) for v in y]))))


def mann_whitney(x, y):
    return Fraction(sum((a > b) + (a >= b) for a in x for b in y), 2)


def lehmann(x, y):
    pooled = sorted([*x, *y])
    total = 0
    for sample in x, y:
        r = [pooled.index(v) + 1 for v in sorted(sample)]
        total += (sum(r) - Fraction(len(r) * (len(pooled) + 1), 2)) ** 2 + sum((k - i) ** 2 for i, k in enumerate(r, 1))
    return total


def ks_two_sample(x, y, alternative="two-sided"):
    m, n = len(x), len(y)
    gaps = [sum(v <= t for v in x) * n - sum(v <= t for v in y) * m for t in [*x, *y]]
    return Fraction({"two-sided": max(map(abs, gaps)), "greater": max(gaps), "less": -min(gaps)}[alternative], m * n)


def median(x, y, q=Fraction(1, 2)):
    return sum(r <= math.floor(q * (len(x) + len(y))) for r in ranks(x, y))


def mathisen_median(x, y):
    return sum(v < sorted(x)[(len(x) - 1) // 2] for v in y)


def cell_counts(cuts, y):
    return [sum(low < v < high for v in y) for low, high in zip([-math.inf, *cuts], [*cuts, math.inf], strict=True)]


def mathisen_quartiles(x, y):
    step, expected = (len(x) + 1) // 4, Fraction(len(y), 4)
    return sum((c - expected) ** 2 for c in cell_counts(sorted(x)[step - 1 :: step], y)) / (9 * expected**2)


def dixon(x, y):
    return sum((Fraction(1, len(x) + 1) - Fraction(c, len(y))) ** 2 for c in cell_counts(sorted(x), y))


def hunt_variance(x, y):
    r = ranks(x, y)
    return sum(k * k for k in r) / len(r) - (sum(r) / len(r)) ** 2


def linear_rank(x, y, scores):
    pooled = sorted([*x, *y])
    return sum(Fraction(sum(s for s, v in zip(scores, pooled, strict=True) if v == a), pooled.count(a)) for a in x)


def pitman(x, y, alternative="two-sided"):
    difference = Fraction(sum(x), len(x)) - Fraction(sum(y), len(y))
    return abs(difference) if alternative == "two-sided" else difference


TWO_SAMPLE = {
    "runs": runs,
    "mann-whitney": mann_whitney,
    "rank-sum": lambda x, y: sum(ranks(x, y)),
    "lehmann": lehmann,
    "ks-two-sample": ks_two_sample,
    "median": median,
    "mathisen-median": mathisen_median,
    "mathisen-quartiles": mathisen_quartiles,
    "dixon": dixon,
    "hunt-variance": hunt_variance,
    "ansari-bradley": lambda x, y: sum(min(r, len(x) + len(y) + 1 - r) for r in ranks(x, y)),
    "mood": lambda x, y: sum((r - Fraction(len(x) + len(y) + 1, 2)) ** 2 for r in ranks(x, y)),
    "linear-rank": linear_rank,
    "pitman": pitman,
}
DIRECTIONAL = ("ks-two-sample", "pitman")
LARGE_ONLY = ("lehmann", "ks-two-sample", "mathisen-quartiles", "dixon", "kruskal-wallis", "chi-square")
LESS_REJECTS_HIGH = ("median", "ansari-bradley")


def splits(values, sizes):
    """Every way to deal the values into groups of these sizes."""
    if len(sizes) == 1:
        yield [list(values)]
        return
    for chosen in combinations(range(len(values)), sizes[0]):
        for rest in splits([v for i, v in enumerate(values) if i not in chosen], sizes[1:]):
            yield [[values[i] for i in chosen], *rest]


def kruskal_wallis(groups, form="H"):
    """Of groups of mid-ranks."""
    size = sum(map(len, groups))
    centre = Fraction(size + 1, 2)
    if form == "S":
        return sum((sum(g) - len(g) * centre) ** 2 for g in groups)
    between = sum((sum(g) - len(g) * centre) ** 2 / len(g) for g in groups)
    return (size - 1) * between / sum((r - centre) ** 2 for g in groups for r in g)


def permutation_law(name, values, sizes, alternative="two-sided", **parameters):
    if name == "kruskal-wallis":
        return Counter(kruskal_wallis(groups, **parameters) for groups in splits(midranks(values), sizes))
    parameters |= {"alternative": alternative} if name in DIRECTIONAL else {}
    return Counter(TWO_SAMPLE[name](x, y, **parameters) for x, y in splits(values, sizes))


def signed_law(scores):
    return Counter(
        sum(s * keep for s, keep in zip(scores, kept, strict=True)) for kept in product((0, 1), repeat=len(scores))
    )


@cache
def law(name, sizes, alternative="two-sided", **parameters):
    """A Counter from each value to its number of equally likely arrangements, without ties."""
    n = sizes[0]
    if name in ("sign", "binomial"):
        p = parameters.get("p", Fraction(1, 2))
        return Counter(sum(face < p.numerator for face in faces) for faces in product(range(p.denominator), repeat=n))
    if name == "signed-rank":
        return signed_law(range(1, n + 1))
    if name == "chi-square":
        k = parameters["cells"]
        tallies = Counter(tuple(map(cells.count, range(k))) for cells in product(range(k), repeat=n))
        found = Counter()
        for tally, ways in tallies.items():
            found[sum((c - Fraction(n, k)) ** 2 for c in tally) * k / n] += ways
        return found
    return permutation_law(name, range(sum(sizes)), sizes, alternative, **parameters)


def sides(name, alternative):
    """−1 for the low tail and 1 for the high."""
    if name in LARGE_ONLY or (name, alternative) == ("pitman", "two-sided"):
        return [1]
    less = 1 if name in LESS_REJECTS_HIGH else -1
    return {"two-sided": [-1, 1], "less": [less], "greater": [-less]}[alternative]


def tail(counts, side, value):
    return Fraction(sum(c for v, c in counts.items() if side * v >= side * value), sum(counts.values()))


def pvalue(counts, name, alternative, value):
    tails = [tail(counts, side, value) for side in sides(name, alternative)]
    return min(1, len(tails) * min(tails))


def rule(counts, name, alternative, alpha):
    """lower, upper and the attained level."""
    bounds, attained, total = {}, 0, sum(counts.values())
    for side in sides(name, alternative):
        mass, most = 0, Fraction(alpha) * total / len(sides(name, alternative))
        for value in sorted(counts, reverse=side == 1):
            if mass + counts[value] > most:
                break
            mass, bounds[side] = mass + counts[value], value
        attained += Fraction(mass, total)
    return bounds.get(-1), bounds.get(1), attained


def tie_breakings(x, y):
    """Every way to order the ties, as two samples of distinct ranks."""
    blocks = [set(permutations([0] * x.count(v) + [1] * y.count(v))) for v in sorted({*x, *y})]
    for orders in product(*blocks):
        labels = [label for order in orders for label in order]
        yield [[r for r, label in enumerate(labels) if label == sample] for sample in (0, 1)]


# ---- Big-integer computations for sizes past enumeration, by routes other than the package's.


def big_mann_whitney(m, n):
    """The Gaussian binomial coefficient, evaluated at a power of two and read off in pieces."""
    width = math.comb(m + n, m).bit_length() // 8 + 1
    row = [1] * (m + 1)
    for j in range(1, n + 1):
        for i in range(1, m + 1):
            row[i] += row[i - 1] << (8 * width * j)
    return dict(enumerate(_pieces(row[m], width, m * n + 1)))


def big_signed_rank(n):
    width, value = n // 8 + 1, 1
    for k in range(1, n + 1):
        value += value << (8 * width * k)
    return dict(enumerate(_pieces(value, width, n * (n + 1) // 2 + 1)))


def _pieces(value, width, count):
    data = value.to_bytes(width * count, "little")
    return [int.from_bytes(data[k * width : (k + 1) * width], "little") for k in range(count)]


def big_runs(m, n):
    counts = {}
    for k in range(1, min(m, n) + 1):
        a, b = math.comb(m - 1, k - 1), math.comb(n - 1, k - 1)
        counts[2 * k], counts[2 * k + 1] = 2 * a * b, a * math.comb(n - 1, k) + math.comb(m - 1, k) * b
    return {value: count for value, count in counts.items() if count}


def big_lehmann(m, n):
    """Dictionaries of (u, Σ(rᵢ − i)² + Σ(sᵢ − i)²)."""
    row = [Counter({(0, 0): 1}) for _ in range(n + 1)]
    for i in range(1, m + 1):
        for j in range(1, n + 1):
            row[j] = Counter({(u + j, s + j * j): c for (u, s), c in row[j].items()})
            row[j].update({(u, s + i * i): c for (u, s), c in row[j - 1].items()})
    found = Counter()
    for (u, s), count in row[n].items():
        found[(2 * u - m * n) ** 2 + 2 * s] += count
    return {Fraction(twice, 2): count for twice, count in found.items()}


def big_smirnov_tail(m, n, value, two_sided):
    limit, row = value * m * n, [1] + [0] * n
    assert limit.denominator == 1
    for i in range(m + 1):
        for j in range(n + 1):
            deviation = abs(i * n - j * m) if two_sided else i * n - j * m
            row[j] = 0 if deviation >= limit.numerator else row[j] + (row[j - 1] if j else 0)
    return 1 - Fraction(row[n], math.comb(m + n, m))


def kolmogorov_tail(n, d):
    """P(D ≥ d) in fractions, from Steck's (1971) determinant, expanded along its last column."""
    low = [max(0, Fraction(i, n) - d) for i in range(1, n + 1)]
    high = [min(1, Fraction(i, n) + d) for i in range(n)]
    minors = [Fraction(1)]
    for j in range(n):
        terms = (
            max(0, high[i] - low[j]) ** (j - i + 1) * Fraction((-1) ** (j - i), math.factorial(j - i + 1))
            for i in range(j + 1)
        )
        minors.append(sum(term * minor for term, minor in zip(terms, minors, strict=True)))
    return 1 - math.factorial(n) * minors[n]
