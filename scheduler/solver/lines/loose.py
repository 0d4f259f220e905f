"""The counts that a nurse's graph leaves out. A Lagrange multiplier on each stands in for its curve.

Most of them hardly ever bind, so the beam watches only those that have done so lately.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Floats, Indices, Ints
from scheduler.solver.lines.compiled import inner
from scheduler.solver.lines.curves import Curves
from scheduler.solver.lines.paths import RESOURCE, SECOND, Paths, height_at

_TINY = 1e-9
_MEMORY = 3  # pricings for which a count is watched after it has bound


class Steering(NamedTuple):
    """By count, and kept from one pricing to the next."""

    multipliers: Floats
    strides: Floats  # the last change of each
    heat: Ints  # for how many more pricings the beam watches it


class Loose(NamedTuple):
    """At one set of prices and multipliers. All but `counts` are by count."""

    counts: Ints  # those that could cost more than their lows come first, and the watched ones first of all
    reach: Ints  # [count, 2]: the least and most that it can legally end at
    heights: Floats  # [count, knot]: its curve, less its multiplier
    aims: Ints  # where that is lowest
    lows: Floats  # and how low
    pulls: Floats  # how far from its aim the last route ended, if that cost more


@inner
def fill_reach(paths: Paths, curves: Curves, reach: Ints) -> bool:
    """False if there is no line."""
    is_possible = len(paths.head) > 0
    for count in range(len(reach)):
        reach[count, 0] = max(paths.to_come[-1, count, 0], curves.legal[count, 0])
        reach[count, 1] = min(paths.to_come[-1, count, 1], curves.legal[count, 1])
        is_possible &= reach[count, 0] <= reach[count, 1]
    return is_possible


@inner
def bends(paths: Paths, knots: Ints, heights: Floats, reach: Ints, count: int) -> bool:
    """Whether a count could break its musts, or has a curve that is not straight."""
    low = reach[count, 0]
    high = reach[count, 1]
    if low > paths.to_come[-1, count, 0] or high < paths.to_come[-1, count, 1]:
        return True
    first_slope, last_slope = _outer_slopes(knots, heights, count, low, high)
    return last_slope - first_slope > _TINY


@inner
def _outer_slopes(knots: Ints, heights: Floats, count: int, low: int, high: int) -> tuple[float, float]:
    if low == high:
        return 0.0, 0.0
    first_slope = height_at(knots, heights, count, low + 1) - height_at(knots, heights, count, low)
    return first_slope, height_at(knots, heights, count, high) - height_at(knots, heights, count, high - 1)


@inner
def relax(
    paths: Paths, knots: Ints, heights: Floats, multipliers: Floats, has_second: bool, loose: Loose
) -> tuple[float, int]:
    """Fills in `loose`. Returns the sum of the curves' lows, and how many counts could cost more than theirs."""
    lows = 0.0
    in_play = 0
    for count in range(len(multipliers)):
        if (count == RESOURCE and paths.has_resource) or (count == SECOND and has_second):
            continue
        low = loose.reach[count, 0]
        high = loose.reach[count, 1]
        may_be_under = low > paths.to_come[-1, count, 0]
        may_be_over = high < paths.to_come[-1, count, 1]
        first_slope, last_slope = _outer_slopes(knots, heights, count, low, high)
        if not (may_be_under or may_be_over or first_slope or last_slope):
            lows += height_at(knots, heights, count, low)
            continue
        loose.counts[in_play] = count
        in_play += 1

        # A multiplier is no use past the slopes of its curve, except against a must that could be broken.
        if not may_be_over:
            multipliers[count] = min(multipliers[count], last_slope)
        if not may_be_under:
            multipliers[count] = max(multipliers[count], first_slope)

        for knot in range(knots.shape[1]):
            loose.heights[count, knot] = heights[count, knot] - multipliers[count] * knots[count, knot]
        loose.lows[count] = np.inf
        for knot in range(knots.shape[1]):
            total = min(max(knots[count, knot], low), high)
            height = height_at(knots, loose.heights, count, total)
            if height < loose.lows[count]:
                loose.lows[count] = height
                loose.aims[count] = total
        lows += loose.lows[count]
    return lows, in_play


@inner
def missed(paths: Paths, steps: Indices, knots: Ints, loose: Loose, counts: Ints, route: Ints, heat: Ints) -> float:
    """What some counts cost on a route beyond their lows. Those that do so become hot."""
    cost = 0.0
    for count in counts:
        total = 0
        for day in range(paths.spans[count, 0], paths.spans[count, 1] + 1):
            total += steps[route[day], count]
        miss = np.inf
        if loose.reach[count, 0] <= total <= loose.reach[count, 1]:
            miss = height_at(knots, loose.heights, count, total) - loose.lows[count]
        cost += miss
        loose.pulls[count] = 0.0
        if miss > _TINY:
            loose.pulls[count] = total - loose.aims[count]
            heat[count] = _MEMORY
    return cost


@inner
def watch(counts: Ints, multipliers: Floats, heat: Ints) -> int:
    """Puts first the counts that are hot or have a multiplier, and returns how many they are."""
    watched = 0
    for place in range(len(counts)):
        count = counts[place]
        if heat[count] or multipliers[count]:
            counts[place] = counts[watched]
            counts[watched] = count
            watched += 1
    return watched


@inner
def steer(steering: Steering, counts: Ints, pulls: Floats, gap: float) -> None:
    """Moves each multiplier with its pull. A stride grows while it keeps its direction, and halves when it turns."""
    multipliers, strides, _ = steering
    pulling = 0
    for count in counts:
        pulling += pulls[count] != 0
    for count in counts:
        if pulls[count]:
            longest = gap / pulling / abs(pulls[count])  # were the pull to last, this would close its part of the gap
            stride = abs(strides[count]) * (1.3 if strides[count] * pulls[count] > 0 else 0.5)
            stride = min(max(stride, 0.02 * longest), longest) if stride else 0.2 * longest
            strides[count] = stride if pulls[count] > 0 else -stride
            multipliers[count] += strides[count]
