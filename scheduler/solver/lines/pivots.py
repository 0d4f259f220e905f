"""The inner loop of `simplex`: primal pivots by the steepest edge, on a dense inverse of the basis."""

from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Flags, Floats, Indices, Ints
from scheduler.solver.lines.compiled import compiled, vectorised

GAIN = 1e-6  # a column enters only for more than this
_NUDGE = 1e-6  # how far values are moved off their bounds, so that no pivot is wasted on a step of nothing
_SLACK = 1e-9  # how far past a bound a value may go, for the sake of a larger pivot
_ZERO = 1e-11
_SMALLEST_PIVOT = 1e-7


class Matrix(NamedTuple):
    first: Ints  # where each column's entries begin
    row: Indices
    entry: Floats


class Basis(NamedTuple):
    columns: Ints  # by place
    inverse: Floats  # [row, place]
    is_at_most: Flags  # by column: outside the basis, and at its upper bound
    weights: Floats  # by column: the squared length of its edge, or 0 if that is not known


@compiled
def pivot(
    matrix: Matrix, costs: Floats, most: Floats, may_enter: Flags, sides: Floats, basis: Basis, limit: int
) -> int:
    """Returns the number of pivots, which is `limit` if the optimum was not reached."""
    first, row, entry = matrix
    basic, inverse, is_at_most, weights = basis
    rows = len(basic)
    levels, duals = solution(matrix, costs, most, sides, basis)
    edge = np.empty(rows)
    both = np.empty((rows, 2))
    lone_place = np.full(rows, -1)  # where a row's own one-entry column stands in the basis
    is_outside = may_enter.copy()
    for place in range(rows):
        nudge = _NUDGE * (1 + (place * 2654435761 + len(costs) * 40503) % 1021 / 1021)
        levels[place] = min(max(levels[place], nudge), most[basic[place]] - nudge)
        is_outside[basic[place]] = False
        if first[basic[place] + 1] - first[basic[place]] == 1:
            lone_place[row[first[basic[place]]]] = place
    reduced = costs.copy()
    for column in range(len(costs)):
        if not is_outside[column]:
            weights[column] = 0.0
            continue
        for at in range(first[column], first[column + 1]):
            reduced[column] -= duals[row[at]] * entry[at]
        if weights[column] == 0:
            weights[column] = _edge(matrix, inverse, column, edge)

    for count in range(limit):
        entering = -1
        steepest = 0.0
        for column in range(len(costs)):
            gain = reduced[column] if is_at_most[column] else -reduced[column]
            if is_outside[column] and gain > GAIN and gain * gain > steepest * weights[column]:
                entering = column
                steepest = gain * gain / weights[column]
        if entering < 0:
            return count
        length = _edge(matrix, inverse, entering, edge)
        way = -1.0 if is_at_most[entering] else 1.0
        place, step = _ratio_test(edge, way, levels, most, basic, most[entering])
        if step == np.inf:
            is_outside[entering] = False  # a rounding error, as nothing here is unbounded
            weights[entering] = 0.0
            continue
        for other in range(rows):
            levels[other] -= way * step * edge[other]
        if place < 0:
            is_at_most[entering] = not is_at_most[entering]
            continue

        leaving = basic[place]
        size = edge[place]
        gain = reduced[entering]
        if first[leaving + 1] - first[leaving] == 1:
            lone_place[row[first[leaving]]] = -1
        _exchange(inverse, edge, place, lone_place, both)
        if first[entering + 1] - first[entering] == 1:
            lone_place[row[first[entering]]] = place
        is_outside[entering] = False
        for column in range(len(costs)):
            if is_outside[column]:
                ratio = 0.0
                overlap = 0.0
                for at in range(np.uint64(first[column]), np.uint64(first[column + 1])):
                    ratio += both[np.uint32(row[at]), 0] * entry[at]
                    overlap += both[np.uint32(row[at]), 1] * entry[at]
                reduced[column] -= gain * ratio
                weights[column] = max(weights[column] + ratio * (ratio * length - 2 * overlap), 1 + ratio * ratio)
        basic[place] = entering
        levels[place] = most[entering] - step if is_at_most[entering] else step
        is_at_most[entering] = False
        is_at_most[leaving] = way * size < 0
        is_outside[leaving] = may_enter[leaving]
        reduced[leaving] = -gain / size
        weights[entering] = 0.0
        weights[leaving] = length / (size * size) if may_enter[leaving] else 0.0
    return limit


@vectorised
def solution(matrix: Matrix, costs: Floats, most: Floats, sides: Floats, basis: Basis) -> tuple[Floats, Floats]:
    """The level of each basic column, and each row's dual."""
    first, row, entry = matrix
    basic, inverse, is_at_most, _ = basis
    rows = len(basic)
    left = sides.copy()
    levels = np.zeros(rows)
    duals = np.empty(rows)
    basic_costs = np.empty(rows)
    for column in range(len(costs)):
        for at in range(first[column], first[column + 1] if is_at_most[column] else 0):
            left[row[at]] -= entry[at] * most[column]

    for place in range(rows):
        basic_costs[place] = costs[basic[place]]
    for index in range(rows):
        dual = 0.0
        side = left[index]
        for place in range(rows):
            levels[place] += side * inverse[index, place]
            dual += basic_costs[place] * inverse[index, place]
        duals[index] = dual
    return levels, duals


@vectorised
def _edge(matrix: Matrix, inverse: Floats, column: int, edge: Floats) -> float:
    """Writes how the basic columns must give way to a column. Returns the squared length of that edge."""
    first, row, entry = matrix
    for place in range(len(edge)):
        edge[place] = 0.0
    for at in range(first[column], first[column + 1]):
        index = np.uint32(row[at])
        amount = entry[at]
        for place in range(len(edge)):
            edge[place] += amount * inverse[index, place]

    length = 1.0
    for place in range(len(edge)):
        length += edge[place] * edge[place]
    return length


@compiled
def _ratio_test(edge: Floats, way: float, levels: Floats, most: Floats, basic: Ints, own: float) -> tuple[int, float]:
    """Harris's: the place that leaves and the step, or -1 if the entering column reaches its `own` bound first."""
    longest = own
    for place in range(len(edge)):
        if abs(edge[place]) > _SMALLEST_PIVOT:
            room = levels[place] if way * edge[place] > 0 else most[basic[place]] - levels[place]
            longest = min(longest, (max(room, 0.0) + _SLACK) / abs(edge[place]))

    leaving = -1
    step = own
    largest = _SMALLEST_PIVOT
    for place in range(len(edge) if longest < own else 0):
        if abs(edge[place]) > largest:
            room = max(levels[place] if way * edge[place] > 0 else most[basic[place]] - levels[place], 0.0)
            if room <= longest * abs(edge[place]):
                leaving = place
                step = room / abs(edge[place])
                largest = abs(edge[place])
    return leaving, step


@vectorised
def _exchange(inverse: Floats, edge: Floats, leaving: int, lone_place: Ints, both: Floats) -> None:
    """Updates the inverse. For each row, `both` gets its part in the pivot's row, and its product with the edge."""
    size = edge[leaving]
    for index in range(len(edge)):
        ratio = inverse[index, leaving] / size
        overlap = 0.0
        if lone_place[index] >= 0:
            ratio = 0.0
            overlap = inverse[index, lone_place[index]] * edge[lone_place[index]]
        elif abs(ratio) > _ZERO:
            for place in range(len(edge)):
                overlap += inverse[index, place] * edge[place]
                inverse[index, place] -= ratio * edge[place]
        else:
            for place in range(len(edge)):
                overlap += inverse[index, place] * edge[place]
        inverse[index, leaving] = ratio
        both[index, 0] = ratio
        both[index, 1] = overlap
