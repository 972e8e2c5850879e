"""Computations for sizes past enumeration, by routes other than the package's."""

import math
from collections import Counter
from fractions import Fraction


def mann_whitney(m, n):
    """The Gaussian binomial coefficient, evaluated at a power of two and read off in pieces."""
    width = math.comb(m + n, m).bit_length() // 8 + 1
    row = [1] * (m + 1)
    for j in range(1, n + 1):
        for i in range(1, m + 1):
            row[i] += row[i - 1] << (8 * width * j)
    return dict(enumerate(_pieces(row[m], width, m * n + 1)))


def signed_rank(n):
    width, value = n // 8 + 1, 1
    for k in range(1, n + 1):
        value += value << (8 * width * k)
    return dict(enumerate(_pieces(value, width, n * (n + 1) // 2 + 1)))


def _pieces(value, width, count):
    data = value.to_bytes(width * count, "little")
    return [int.from_bytes(data[k * width : (k + 1) * width], "little") for k in range(count)]


def runs(m, n):
    counts = {}
    for k in range(1, min(m, n) + 1):
        a, b = math.comb(m - 1, k - 1), math.comb(n - 1, k - 1)
        counts[2 * k], counts[2 * k + 1] = 2 * a * b, a * math.comb(n - 1, k) + math.comb(m - 1, k) * b
    return {value: count for value, count in counts.items() if count}


def lehmann(m, n):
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


def smirnov_tail(m, n, value, two_sided):
    limit, row = value * m * n, [1] + [0] * n
    assert limit.denominator == 1
    for i in range(m + 1):
        for j in range(n + 1):
            deviation = abs(i * n - j * m) if two_sided else i * n - j * m
            row[j] = 0 if deviation >= limit.numerator else row[j] + (row[j - 1] if j else 0)
    return 1 - Fraction(row[n], math.comb(m + n, m))


def mann_whitney_lower_tail(m, n, u):
    """P(U ≤ u) from Edgeworth's series to the sixth cumulant, with Sheppard's corrections. Its error is O(1/m³)."""
    k2, k4, k6 = (
        bernoulli / r * (sum((n + i) ** r - i**r for i in range(1, m + 1)) - 1)
        for r, bernoulli in ((2, Fraction(1, 6)), (4, Fraction(-1, 30)), (6, Fraction(1, 42)))
    )
    z, g4, g6 = (u + 0.5 - m * n / 2) / math.sqrt(k2), float(k4 / k2**2), float(k6 / k2**3)
    h3, h5, h7 = z**3 - 3 * z, z**5 - 10 * z**3 + 15 * z, z**7 - 21 * z**5 + 105 * z**3 - 105 * z
    density = math.exp(-z * z / 2) / math.sqrt(2 * math.pi)
    return math.erfc(-z / math.sqrt(2)) / 2 - density * (g4 * h3 / 24 + g6 * h5 / 720 + g4**2 * h7 / 1152)
