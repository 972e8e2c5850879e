"""Tables with given margins, as paths through a network (Mehta and Patel 1983).

A table is filled a column at a time. A node is what is left of the row totals, and it holds each distinct sum of
terms that the columns so far can give, with its probability. An arc is one way to fill the next column. The tail is
the probability that the whole sum reaches a target. A path is settled as soon as the least that the remaining cells
can add takes it there, and dropped as soon as the most cannot.

`terms[j, i, x]` is what a count of x adds in column j and row i; it is convex in x. A sum of terms is a float, which
orders sums that are more than a `window` apart, and a code: the last 62 bits of an integer that is equal for equal
sums. Within the window the codes decide.

Probabilities are only multiplied and added, but for differences of running sums whose every term is in the tail.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .arithmetic import Flags, Floats, Integers
from .compiling import inlined, kernel, long_kernel

CODE_BITS = 62
CODE_MASK = (1 << CODE_BITS) - 1


class Nodes(NamedTuple):
    #: What is left of each node's row totals, as the digits of one number.
    names: Integers
    #: Node k has the sums from starts[k] to starts[k + 1], ascending.
    starts: Integers
    sums: Floats
    codes: Integers
    masses: Floats


class Arcs(NamedTuple):
    #: The node that each arc reaches, the code that it adds, and the first and the end of the sums that it carries.
    links: Integers
    #: What it adds to a sum, and its probability.
    effects: Floats


class RowDigits(NamedTuple):
    #: The base of each row's digit in a node's name.
    bases: Integers
    #: Whether a row may change places with the one before it.
    alike: Flags


class Target(NamedTuple):
    total: float
    code: int
    window: float
    #: Codes that differ by no more than this do not order their sums.
    tolerance: int
    #: Counts that are less likely than this, beside the likeliest count of their cell, are left out.
    negligible: float


@inlined
def _share_out(first: Floats, second: Floats, least: Floats) -> None:
    """least[m] = the least first[x] + second[m − x], for convex terms: each unit goes where it adds less."""
    x = y = 0
    for m in range(len(least)):
        least[m] = first[x] + second[y] if x < len(first) and y < len(second) else math.inf
        if y + 1 >= len(second) or (x + 1 < len(first) and first[x + 1] - first[x] <= second[y + 1] - second[y]):
            x += 1
        else:
            y += 1


@kernel
def least_sums(terms: Floats, columns: Integers, rows: RowDigits) -> Floats:
    """least[j, i, m]: the least that m counts of row i add in the columns after j, whatever the other rows hold."""
    width, height, depth = terms.shape
    least = np.full((width - 1, height, rows.bases.max()), math.inf)
    for i in range(height):
        capacity = min(depth, columns[-1] + 1)
        for x in range(capacity):
            least[-1, i, x] = terms[-1, i, x]
        for j in range(width - 2, 0, -1):
            later, capacity = least[j, i, :capacity], min(least.shape[2], capacity + columns[j])
            _share_out(terms[j, i, : columns[j] + 1], later, least[j - 1, i, :capacity])
    return least


@inlined
def _most_added(terms: Floats, columns: Integers, left: Integers, slopes: Floats) -> float:
    """No less than these columns can add. Each is filled by itself, with chords in place of its terms."""
    most = 0.0
    for j in range(len(columns)):
        wanted = columns[j]
        for i in range(len(left)):
            capacity = min(left[i], wanted)
            most += terms[j, i, 0]
            slopes[i] = (terms[j, i, capacity] - terms[j, i, 0]) / capacity if capacity else -math.inf
        while wanted:
            steepest = slopes.argmax()
            taken = min(left[steepest], wanted)
            most += taken * slopes[steepest]
            wanted -= taken
            slopes[steepest] = -math.inf
    return most


@inlined
def _hypergeometric(own: int, others: int, drawn: int, negligible: float, chances: Floats) -> tuple[int, int, float]:
    """Fill in how likely x of `own` are among those drawn. Gives the first x, the last, and the sum to divide by."""
    first = last = (drawn + 1) * (own + 1) // (own + others + 2)
    chances[first] = total = chance = 1.0
    while last < min(own, drawn) and chance >= negligible:
        chance *= (own - last) * (drawn - last) / ((last + 1) * (others - drawn + last + 1))
        last += 1
        chances[last] = chance
        total += chance
    chance = 1.0
    while first > max(0, drawn - others) and chance >= negligible:
        chance *= first * (others - drawn + first) / ((own - first + 1) * (drawn - first + 1))
        first -= 1
        chances[first] = chance
        total += chance
    return first, last, total


@inlined
def _first_from(sums: Floats, start: int, stop: int, value: float) -> int:
    """The first place in the range whose sum is at least the value; or its end."""
    if start == stop or sums[start] >= value:
        return start
    if sums[stop - 1] < value:
        return stop
    length = stop - start
    while length > 1:
        half = length >> 1
        start += half if sums[start + half] < value else 0
        length -= half
    return start + 1


@inlined
def _sum_onwards(masses: Floats, onwards: Floats) -> None:
    """onwards[k] = the sum of masses[k:], compensated (Kahan)."""
    total = lost = 0.0
    for k in range(len(masses) - 1, -1, -1):
        term = masses[k] - lost
        onwards[k] = total + term
        lost, total = (onwards[k] - total) - term, onwards[k]


@inlined
def _by_code(code: int, target: Target) -> tuple[bool, bool]:
    """For a sum within the window: whether it reaches the target, and whether that is in doubt."""
    gap = (code - target.code) & CODE_MASK
    return gap <= CODE_MASK >> 1, 0 < min(gap, CODE_MASK + 1 - gap) <= target.tolerance


@inlined
def _name(left: Integers, counts: Integers, rows: RowDigits, digits: Integers) -> int:
    """The node that these counts lead to. Rows that are alike are put in ascending order."""
    for i in range(len(left)):
        digit, place = left[i] - counts[i], i
        while rows.alike[place] and digits[place - 1] > digit:
            digits[place] = digits[place - 1]
            place -= 1
        digits[place] = digit
    name = 0
    for i in range(len(left)):
        name = name * rows.bases[i] + digits[i]
    return name


@long_kernel(lambda *arguments: 10 * arguments[-1], lambda *arguments: 30 * arguments[-1])
def fill_column(
    nodes: Nodes, rows: RowDigits, columns: Integers, terms: Floats, codes: Integers, least: Floats, target: Target,
    arcs: Arcs, budget: float,
) -> tuple[float, float, bool, int, float]:  # fmt: skip
    """Fill the first of these columns in every way, a cell at a time. Given no room for arcs, finish the table.

    Gives the probability that is settled; how much of it is in doubt; whether any table falls short; the arcs that
    were written; and the steps taken. Those are infinite if the arcs ran out, or the budget did or was about to.
    """
    height, wanted, final = len(rows.bases), columns[0], len(arcs.links) == 0
    last = height - 1
    left, below, counts, digits = np.zeros((4, height), np.int64)
    # For each cell on the way down: its last count, what the column still lacks, and the end of the unsettled sums.
    lasts, lacking, stops, coded = np.zeros((4, height), np.int64)
    added, bounds, shares, slopes = np.zeros((4, height))
    depth = min(terms.shape[2], wanted + 1)
    chances, costs, lowest = np.empty((height, depth)), np.empty((height, depth)), np.empty((height, wanted + 1))
    onwards = np.empty(len(nodes.sums) + 1)
    tail = lost = doubt = 0.0
    missed, written, steps = False, 0, 0
    for node in range(len(nodes.names)):
        allowed = budget * min(1.0, 0.1 + 3 * (node + 1) / len(nodes.names))
        name, total = nodes.names[node], 0
        for i in range(last, -1, -1):
            name, left[i] = divmod(name, rows.bases[i])
            below[i] = total
            total += left[i]
        origin = nodes.starts[node]
        sums, masses = nodes.sums[origin : nodes.starts[node + 1]], nodes.masses[origin:]
        start = _first_from(
            sums, 0, len(sums), target.total - target.window - _most_added(terms, columns, left, slopes)
        )
        missed |= start > 0
        steps += len(columns) * height + len(sums) - start
        if start == len(sums):
            continue
        _sum_onwards(masses[start : len(sums)], onwards[start:])
        onwards[len(sums)] = 0.0
        # lowest[i, m]: the least that the rows from i on can add, if m of the column are theirs.
        for i in range(last, 0, -1) if height > 2 else range(0, 0, -1):
            fewest, most = max(0, left[i] - (total - wanted)), min(left[i], wanted)
            for x in range(fewest, most + 1):
                costs[i, x] = terms[0, i, x] + least[i, left[i] - x]
            skipped = max(0, below[i] - (total - wanted))
            if i == last:
                for x in range(fewest, most + 1):
                    lowest[i, x] = costs[i, x]
            else:
                later = lowest[i + 1, skipped : min(below[i], wanted) + 1]
                reach = min(left[i] + below[i], wanted) + 1
                _share_out(costs[i, fewest : most + 1], later, lowest[i, fewest + skipped : reach])
            steps += most
        i, entering = 0, True
        lacking[0], stops[0], shares[0] = wanted, len(sums), 1.0
        while i >= 0:
            if entering:
                first, lasts[i], whole = _hypergeometric(left[i], below[i], lacking[i], target.negligible, chances[i])
                counts[i], shares[i], entering = first - 1, shares[i] / whole, False
                steps += lasts[i] - first + 2
                if steps > allowed:
                    return 0.0, 0.0, missed, 0, math.inf
            settled, stop = 0.0, stops[i]
            for x in range(counts[i] + 1, lasts[i] + 1):
                rest = lacking[i] - x
                bound = bounds[i] + terms[0, i, x] + least[i, left[i] - x]
                later_rows = (
                    lowest[i + 1, rest] if i + 1 < last else terms[0, last, rest] + least[last, left[last] - rest]
                )
                needed = target.total - bound - later_rows
                end = _first_from(sums, start, stop, needed + target.window)
                settled += chances[i, x] * (onwards[end] - onwards[stop])
                if end == start:
                    continue
                if final and i + 1 == last and sums[end - 1] < needed - target.window:
                    missed = True
                    continue
                counts[i], share = x, shares[i] * chances[i, x]
                value, code = added[i] + terms[0, i, x], (coded[i] + codes[0, i, x]) & CODE_MASK
                if i + 1 < last:
                    added[i + 1], coded[i + 1], bounds[i + 1] = value, code, bound
                    lacking[i + 1], stops[i + 1], shares[i + 1], entering = rest, end, share, True
                    break
                counts[last], code = rest, (code + codes[0, last, rest]) & CODE_MASK
                steps += height
                if not final:
                    if written == len(arcs.links):
                        return 0.0, 0.0, missed, 0, math.inf
                    arcs.links[written, 0], arcs.links[written, 1] = _name(left, counts, rows, digits), code
                    arcs.links[written, 2], arcs.links[written, 3] = origin + start, origin + end
                    arcs.effects[written, 0], arcs.effects[written, 1] = value + terms[0, last, rest], share
                    written += 1
                    continue
                for k in range(height):
                    code = (code + codes[1, k, left[k] - counts[k]]) & CODE_MASK
                while end > start and sums[end - 1] >= needed - target.window:
                    end -= 1
                    reaches, unsure = _by_code(code + nodes.codes[origin + end], target)
                    if unsure:
                        doubt += share * masses[end]
                    if reaches:
                        settled += chances[i, x] * masses[end]
                    else:
                        missed = True
                missed |= end > start
            term = shares[i] * settled - lost
            lost, tail = (tail + term - tail) - term, tail + term
            i += 1 if entering else -1
    return tail, doubt, missed, written, float(steps)


@inlined
def _slot(key: int, mask: int) -> int:
    return (((key ^ key >> 31) & 0x7FFFFFFF) * 0x9E3779B1 >> 24) & mask


@inlined
def _table_size(entries: int) -> int:
    size = 4
    while size < 2 * entries:
        size *= 2
    return size


@long_kernel(lambda *arguments: 20 * arguments[-1])
def follow_arcs(nodes: Nodes, arcs: Arcs, window: float, capacity: int, carried: int) -> tuple[Nodes, int]:
    """The next nodes, with equal sums merged, and the most arcs into any one. That is 0 if the sums need more room.

    `carried` is the number of sums on all the arcs.
    """
    links, effects = arcs
    # The arcs into a node are chained, from the latest back.
    latest, earlier = np.zeros(_table_size(len(links)), np.int32), np.empty(len(links), np.int32)
    slots, count = np.empty(len(links), np.int64), 0
    for arc in range(len(links)):
        slot = _slot(links[arc, 0], len(latest) - 1)
        while latest[slot] and links[latest[slot] - 1, 0] != links[arc, 0]:
            slot = (slot + 1) & (len(latest) - 1)
        if not latest[slot]:
            slots[count] = slot
            count += 1
        earlier[arc], latest[slot] = latest[slot] - 1, arc + 1
    names, starts = np.empty(count, np.int64), np.zeros(count + 1, np.int64)
    sums, codes, masses = np.empty(capacity), np.empty(capacity, np.int64), np.empty(capacity)
    # A place below the node's first was left by an earlier node, and counts as empty.
    places, filled, busiest = np.full(64, -1, np.int32), 0, 1
    for node in range(count):
        into, origin, arrivals = latest[slots[node]] - 1, filled, 0
        names[node] = links[into, 0]
        while into >= 0:
            arc = into
            if 2 * (filled - origin + links[arc, 3] - links[arc, 2]) > len(places):
                places = np.full(2 * _table_size(filled - origin + links[arc, 3] - links[arc, 2]), -1, np.int32)
                for k in range(origin, filled):
                    slot = _slot(codes[k], len(places) - 1)
                    while places[slot] >= origin:
                        slot = (slot + 1) & (len(places) - 1)
                    places[slot] = k
            for k in range(links[arc, 2], links[arc, 3]):
                value, code = nodes.sums[k] + effects[arc, 0], (nodes.codes[k] + links[arc, 1]) & CODE_MASK
                slot = _slot(code, len(places) - 1)
                while places[slot] >= origin and (
                    codes[places[slot]] != code or abs(sums[places[slot]] - value) > window
                ):
                    slot = (slot + 1) & (len(places) - 1)
                if places[slot] < origin:
                    if filled == capacity:
                        return nodes, 0
                    places[slot], sums[filled], codes[filled], masses[filled] = filled, value, code, 0.0
                    filled += 1
                masses[places[slot]] += nodes.masses[k] * effects[arc, 1]
            into, arrivals = earlier[arc], arrivals + 1
        if filled - origin > 1:
            unsorted = sums[origin:filled].copy(), codes[origin:filled].copy(), masses[origin:filled].copy()
            for place, k in enumerate(np.argsort(unsorted[0], kind="mergesort"), origin):
                sums[place], codes[place], masses[place] = unsorted[0][k], unsorted[1][k], unsorted[2][k]
        starts[node + 1], busiest = filled, max(busiest, arrivals)
    return Nodes(names, starts, sums[:filled], codes[:filled], masses[:filled]), busiest


@long_kernel(lambda *arguments: 25 * arguments[-1])
def join(nodes: Nodes, arcs: Arcs, ahead: Nodes, target: Target, carried: int) -> tuple[float, float, bool]:
    """Finish the count where the sums that all the later columns can add are listed, as the nodes `ahead`.

    An arc names its node by its place there. Gives the first three figures of `fill_column`.
    """
    onwards = np.empty(len(ahead.sums))
    for node in range(len(ahead.names)):
        _sum_onwards(ahead.masses[ahead.starts[node] : ahead.starts[node + 1]], onwards[ahead.starts[node] :])
    tail = lost = doubt = 0.0
    missed = False
    for arc in range(len(arcs.links)):
        start, stop = ahead.starts[arcs.links[arc, 0]], ahead.starts[arcs.links[arc, 0] + 1]
        sure = stop
        for k in range(arcs.links[arc, 2], arcs.links[arc, 3]):
            needed, share = target.total - nodes.sums[k] - arcs.effects[arc, 0], nodes.masses[k] * arcs.effects[arc, 1]
            sure = near = _first_from(ahead.sums, start, sure, needed + target.window)
            settled = onwards[sure] if sure < stop else 0.0
            while near > start and ahead.sums[near - 1] >= needed - target.window:
                near -= 1
                code = (nodes.codes[k] + arcs.links[arc, 1]) & CODE_MASK
                reaches, unsure = _by_code(code + ahead.codes[near], target)
                doubt += share * ahead.masses[near] if unsure else 0.0
                settled += ahead.masses[near] if reaches else 0.0
                missed |= not reaches
            missed |= near > start
            term = share * settled - lost
            lost, tail = (tail + term - tail) - term, tail + term
    return tail, doubt, missed
