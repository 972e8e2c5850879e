"""Figures as the papers give them, to set beside ours. They come from scanned texts, and are never our results."""

from __future__ import annotations

#: Sukhatme and Deshpande, Table 1: each row that differs, by its sizes and true T₀. None is a row left out.
LEHMANN_ROWS: dict[tuple[int, ...], dict[str, tuple[str, str] | None]] = {
    (3, 3): {"33.5": ("43.5", ".400")},
    (3, 4): {"82": ("81", ".114")},
    (2, 5): {"40": ("40", ".233")},
    (3, 5): {"59.5": ("69.5", ".482"), "57.5": ("67.5", ".500"), "53.5": ("53.5", ".517")},
    (4, 5): {"180": ("189", ".079"), "68": ("68", ".755")},
    (5, 5): {"245.5": ("245.5", ".096")},
    (2, 6): {"144": ("114", ".036"), "66": ("65", ".250")},
    (3, 6): dict.fromkeys(["270", "226", "216", "188", "178", "156", "154"]),
    (4, 6): {"432": None, "384": None, "376": None, "286": ("286", ".028")},
    (5, 6): {"300": ("300", ".112")},
    (6, 6): {"460": None, "232": ("232", ".323"), "190": ("190", ".496")},
}
#: Its whole block for sizes 2 and 4, and a row at 4 and 5 for a value that T cannot take.
LEHMANN_TWO_FOUR = [
    ("32", ".067"), ("26", ".133"), ("22", ".267"), ("20", ".400"), ("18", ".467"), ("16", ".733"), ("14", "1.000"),
]  # fmt: skip
LEHMANN_EXTRA_ROWS: dict[tuple[int, int], list[tuple[str, str]]] = {(4, 5): [("118", ".248")]}

LEHMANN_BETA1 = {8: "5.5", 10: "5.9", 15: "6.6", 20: "6.9", 30: "7.2", 40: "7.5", 60: "7.6", 100: "7.8"}

#: Table 2: the shift, and the power of Wilcoxon's test and of T in thousandths.
LEHMANN_POWER = {
    "normal": [
        ("0.10", 82, 85), ("0.20", 183, 195), ("0.30", 352, 366), ("0.40", 557, 564), ("0.50", 753, 756),
        ("0.60", 890, 891), ("0.80", 991, 991),
    ],
    "rectangular": [
        ("0.03", 85, 96), ("0.05", 149, 171), ("0.07", 244, 257), ("0.10", 432, 437), ("0.15", 758, 767),
        ("0.20", 944, 945),
    ],
    "exponential": [
        ("0.10", 75, 88), ("0.20", 155, 187), ("0.30", 285, 299), ("0.40", 454, 463), ("0.50", 631, 635),
        ("0.60", 782, 785), ("0.80", 952, 953), ("1.00", 995, 995),
    ],
}  # fmt: skip

#: Mathisen (1943), Table I: the lower .01 and .05 points, by sizes. The upper ones mirror them.
MATHISEN_ONE = {
    (11, 10): (None, 1), (41, 40): (10, 12), (101, 100): (34, 38), (101, 200): (72, 80), (201, 200): (77, 84),
    (201, 400): (160, 181), (401, 400): (167, 177), (401, 800): (353, 367), (1001, 1000): (448, 463),
}  # fmt: skip
#: Table II: the upper .05 and .01 points of C.
MATHISEN_TWO = {(15, 12): (".446", ".582"), (63, 60): (".113", ".161"), (103, 100): (".072", ".102")}

#: Swed and Eisenhart's .025 table as the `hypothetical` Python package transcribes it: the cells that differ.
RUNS_TRANSCRIBED: dict[tuple[str, int, int], int] = {
    ("lower", 3, 14): 2, ("lower", 14, 3): 2, ("lower", 18, 17): 11, ("lower", 18, 19): 12,
}  # fmt: skip
