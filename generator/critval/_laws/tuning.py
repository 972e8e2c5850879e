"""Every constant of the cost model: the time budgets, and what each algorithm's steps take.

A cost is nanoseconds on one core, worked out from sizes alone, so that every machine chooses the same method.
"""

import math

# ---- Policy. These are choices, not measurements. Changing one changes which answers are exact.

#: The time budgets: a few seconds for `auto`, and a minute for `exact` unless a statistic's limit says otherwise.
A_FEW_SECONDS, A_MINUTE = 4e9, 6e10
#: Counting that costs no more than this is done without looking for another way.
AT_ONCE = 5e6
#: The budget factor of a law that is exact at every size within its statistic's stated limit, however long it takes.
UNLIMITED = math.inf
#: The budget factor for three or more tied groups. Three groups of 30 are a common study, so `auto` waits this many
#: times as long, to keep them exact with any ties. The cores share that work.
TIED_GROUPS_FACTOR = 4
#: The budget factor for Pearson's X² of a table. Fewer tables tie in X² than in probability, so it takes longer than
#: Freeman and Halton's test. With this factor, both are exact on the same everyday tables.
PEARSON_TABLE_FACTOR = 4
#: A caller who insists on an exact test of tied scores gets this many times the budget.
EXACT_SUMS_FACTOR = 10
#: The sums that a column of such a table must carry before its count is also tried from the other end.
WORTH_MEETING = 500_000

# ---- Rates. Each is the CPU time of a compiled route, on one core of an x86-64 server, divided by the steps that the
# route's formula counts. `make bench ONLY=routes` times every route against its estimate; docs/benchmarks.md has the
# ratios. A rate decides which answers are exact, so measure before changing one, and never change one to reach a size.

#: The shift algorithm for sums of scores: an addition, and a cell of the result.
SHIFT_ADD, SHIFT_CELL = 0.35, 30
#: Meeting in the middle, for sums of scores: a listed sum.
LISTED_SUM = 450
#: Subsets beside one huge tie: an addition, and a cell of the result.
BESIDE_TIE_ADD, BESIDE_TIE_CELL = 0.5, 80
#: Tallies over the distinct scores, met in the middle: making one, sorting one, and searching for one in every tail;
#: a step for each distinct score; and a step for each number drawn, in every tail.
TALLY_MADE, TALLY_SORTED, TALLY_SEARCH, TALLY_SCORE, TALLY_GROUP = 30, 300, 400, 50_000, 800_000
#: The tilted Fourier sum for tied scores: one factor of one term.
TILTED_FACTOR = 45
#: The Fourier sum for three groups: weighing a frequency, weighing an angle at one, and turning a score by one.
PLANE_PAIR, PLANE_ANGLE, PLANE_ROOT = 6, 1.5, 40
#: The same: a multiplication in floats, and one in split numbers.
PLANE_STEP, PLANE_SPLIT_STEP = 0.3, 1.5
#: The same without ties, before its terms are chosen: an observation, and the far frequencies of small groups.
PLANE_OBSERVATION, PLANE_FAR = 5e5, 1.5e9
#: Products of (1 − q^a)/(1 − q^b): one step on one residue; and the Fourier sum that takes over, whatever the sizes.
PRODUCT_STEP, PRODUCT_INVERSION = 1, 5e7
#: A series of ratios: one term.
SERIES_TERM = 40
#: A placement among a much larger sample: one value of the smaller.
PLACEMENT = 3000
#: Boxes of rank sums, an observation at a time: a cell, and a box.
BOX_CELL, BOX = 2, 25_000
#: Boxes of rank sums, a tie at a time: writing a cell, adding to one, finding a row's source, and laying out a step.
TIED_BOX_WRITE, TIED_BOX_ADD, TIED_BOX_ROW, TIED_BOX_STEP = 1.2, 0.48, 48, 5e5
#: Sorted vectors of rank sums, when a block is tried in each order: a sum formed, and a sum listed.
ORDER_SUM, LISTED_VECTOR = 1, 4
#: The same, when a block is added a rank at a time: a count, a source of one, and a sum in numbering a vector.
RANK_COUNT, RANK_SOURCE, RANK_NUMBERING = 4, 1.5, 3
#: The expansion of a permanent: adding to a cell, making one, and laying out a move and a step.
PAIRING_ADD, PAIRING_CELL, PAIRING_MOVE, PAIRING_STEP = 0.5, 2.5, 150, 1e5
#: Two-way tables with given margins: adding to a cell, and making one.
TABLE_ADD, TABLE_CELL = 0.25, 10
#: Joint counts of a sum and a sum of squares: each (mn)³(m + n), a point of the lattice, and a key.
SPREAD_CELL, JOINT_POINT, SPREAD_KEY = 0.004, 30_000, 5
#: Diagrams by area and moment: adding to a cell, touching one first, a row, a point of the lattice, and a key of T.
DIAGRAM_CELL, DIAGRAM_FRESH, DIAGRAM_ROW, DIAGRAM_POINT, LEHMANN_KEY = 1, 4, 10, 10_000, 20
#: Joining two halves of a path, for one tail: an addition, a stored cell, a row, and a split.
JOIN_ADD, JOIN_CELL, JOIN_ROW, JOIN_SPLIT = 0.12, 1.2, 200, 50_000
#: Sums of squared cell counts: an addition, and a row.
OCCUPANCY_ADD, OCCUPANCY_ROW = 1, 20
#: Weighted squares, met in the middle: a state made, and a state searched.
SQUARES_STATE, SQUARES_SEARCH = 150, 1000
#: Products of generating polynomials: each key of the standard deviation, when the p-value is very small.
CONVOLVED_KEY = 1e6
#: Lattice paths in a band, over all the tails of a search: a point, and a step along the band.
BAND_POINT, BAND_STEP = 8, 1000
#: Steck's determinant: a term, and a product of two machine words in it.
STECK_TERM, STECK_WORD = 500, 0.5
#: The distance from a continuous law: each n^1.5.
KOLMOGOROV_POINT = 500
#: The distance from a discrete law: a product in a convolution, each √n of a step, a step, and a value of the law.
DISTANCE_PRODUCT, DISTANCE_ROOT, DISTANCE_STEP, DISTANCE_VALUE = 0.3, 3000, 60_000, 100
#: André's recurrence: a step, and each n^1.5.
UP_DOWN_STEP, UP_DOWN_CHANCE = 1e4, 80
#: Runs up and down with ties: a move, each coefficient that it adds, and each bit of one.
TIED_RUNS_MOVE, TIED_RUNS_COEFFICIENT, TIED_RUNS_BIT = 12_000, 150, 0.15
#: Weighted paths through layers of states: adding to a cell, making one, and laying out a move and a layer.
PATH_ADD, PATH_CELL, PATH_MOVE, PATH_LAYER = 0.6, 3, 200, 1e5
#: The exact moments of a statistic, and their series, whatever the size.
MOMENT_SERIES = 3e8
#: A caller's own function of two samples' ranks. Its time is not known, so this is that of a short one: an arrangement,
#: and each rank in it.
OWN_ARRANGEMENT, OWN_RANK = 1000, 50
#: Reading one of Spearman's kept counts.
KEPT_COUNT = 1000
#: One simulated observation, in a test of fit.
SIMULATED_VALUE = 30
#: The network of tables with given margins: a count tried in a cell, an arc, a sum carried along one, and a sum kept.
NETWORK_STEP, NETWORK_ARC, NETWORK_CARRY, NETWORK_SUM = 15, 60, 15, 200
#: A sum of that network that is looked up among the sums of the later columns.
NETWORK_JOIN = 20
#: The rank sums of all pairs of groups: a way to share out a tie, and a state that it makes.
PAIR_SHARE, PAIR_STATE = 40_000, 100
#: An array of probabilities: a key of a law that is listed whole, and a tail that is worked out on its own.
LISTED_KEY, SINGLE_TAIL = 1000, 300_000
