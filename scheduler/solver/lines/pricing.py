"""A nurse's cheapest legal line at given prices, and a proven lower bound on its price.

This is a resource-constrained shortest path. A Lagrange multiplier on each loose count stands in for its curve. Often
the cheapest path at those multipliers is the answer. If it is not, the beam looks further, and they move for next time.
"""

import numpy as np

from scheduler.solver.lines.arrays import Floats, Ints
from scheduler.solver.lines.beam import beam
from scheduler.solver.lines.compiled import compiled
from scheduler.solver.lines.curves import Curves
from scheduler.solver.lines.paths import RESOURCE, Events, Paths, costs_to_go, height_at, trace

_TINY = 1e-9


@compiled
def cheapest(
    paths: Paths, events: Events, curves: Curves, prices: Floats, multipliers: Floats,
    ceiling: float, width: int, rounds: int, jitter: float, seed: int, route: Ints,
) -> tuple[bool, float]:  # fmt: skip
    """Returns whether it wrote a line into `route`, and the lower bound. Only a price under `ceiling` is sought.

    It tries up to `rounds` sets of multipliers to find one. Up to `jitter` comes off each arc, to break ties.
    """
    steps = events.steps
    knots = curves.knots
    counts = steps.shape[1]
    if len(paths.head) == 0:
        return False, np.inf

    reach = np.empty((counts, 2), np.int64)
    for count in range(counts):
        reach[count, 0] = max(paths.to_come[-1, count, 0], curves.legal[count, 0])
        reach[count, 1] = min(paths.to_come[-1, count, 1], curves.legal[count, 1])
        if reach[count, 0] > reach[count, 1]:
            return False, np.inf

    plain = _arc_costs(events, prices, jitter, seed)
    heights = _heights(curves, prices)
    arc_costs = np.empty_like(plain)
    relaxed_heights = np.empty_like(heights)
    aims = np.zeros(counts, np.int64)
    pull = np.zeros(counts)
    traced = np.empty_like(route)
    best = ceiling
    lower_bound = -np.inf
    boldness = 0.0
    for _ in range(rounds):
        relaxed = _set_multipliers(paths, curves, heights, reach, multipliers, relaxed_heights, aims)
        for event in range(len(plain)):
            arc_costs[event] = plain[event]
            for count in range(1, counts):
                arc_costs[event] += multipliers[count] * steps[event, count]
        table = costs_to_go(paths, steps, arc_costs, knots[RESOURCE], heights[RESOURCE])
        relaxed += table[-1]
        lower_bound = max(lower_bound, relaxed)
        if lower_bound >= best:
            break
        trace(paths, steps, arc_costs, table, traced)
        price = relaxed
        for count in range(1, counts):
            total = 0
            for event in traced:
                total += steps[event, count]
            miss = np.inf
            if reach[count, 0] <= total <= reach[count, 1]:
                miss = height_at(knots[count], relaxed_heights[count], total) - height_at(
                    knots[count], relaxed_heights[count], aims[count]
                )
            price += miss
            pull[count] = total - aims[count] if miss > _TINY else 0.0
        if price < best:
            best = price
            route[:] = traced
        strain = (pull * pull).sum()
        if not strain:
            break
        price, bound = beam(paths, steps, arc_costs, table, curves, relaxed_heights, aims, best, width, traced)
        lower_bound = max(lower_bound, bound)
        if price < best:
            best = price
            route[:] = traced
        # Polyak's step. With no line yet to aim at, it grows until one turns up.
        boldness = 2 * boldness + np.abs(plain).mean() + _TINY
        gap = best - relaxed if best < np.inf else boldness * np.sqrt(strain)
        for count in range(1, counts):
            multipliers[count] += 0.5 * gap / strain * pull[count]
        if best < ceiling or lower_bound >= best:
            break
    return best < ceiling, lower_bound


@compiled
def _arc_costs(events: Events, prices: Floats, jitter: float, seed: int) -> Floats:
    day, value, _, first, entry, amount = events
    arc_costs = np.empty(len(day))
    for event in range(len(day)):
        code = (seed + day[event] * 64 + value[event]) * 0x2545F4914F6CDD1D
        arc_cost = -jitter * ((code ^ code >> 29) * 0x5851F42D4C957F2D >> 40 & 0xFFFF) / 0x10000
        for place in range(first[event], first[event + 1]):
            arc_cost += prices[entry[place]] * amount[place]
        arc_costs[event] = arc_cost
    return arc_costs


@compiled
def _heights(curves: Curves, prices: Floats) -> Floats:
    counts, accounts, knots = curves.costs.shape
    heights = np.zeros((counts, knots))
    for count in range(counts):
        for account in range(accounts):
            for knot in range(knots):
                heights[count, knot] += prices[account] * curves.costs[count, account, knot]
    return heights


@compiled
def _set_multipliers(
    paths: Paths, curves: Curves, heights: Floats, reach: Ints, multipliers: Floats, relaxed_heights: Floats, aims: Ints
) -> float:
    """Fills in each loose count's curve less its multiplier, and where that is lowest. Returns the sum of the lows."""
    lows = 0.0
    for count in range(1, len(multipliers)):
        knots = curves.knots[count]
        curve = heights[count]
        low = reach[count, 0]
        high = reach[count, 1]
        # A multiplier is no use past the slopes of its curve, except against a must that could be broken.
        if high == paths.to_come[-1, count, 1]:
            steepest = height_at(knots, curve, high) - height_at(knots, curve, max(knots[0], high - 1))
            multipliers[count] = min(multipliers[count], steepest)
        if low == paths.to_come[-1, count, 0]:
            steepest = height_at(knots, curve, min(knots[-1], low + 1)) - height_at(knots, curve, low)
            multipliers[count] = max(multipliers[count], steepest)
        for knot in range(len(knots)):
            relaxed_heights[count, knot] = curve[knot] - multipliers[count] * knots[knot]
        lowest = np.inf
        for knot in range(len(knots)):
            total = min(max(knots[knot], low), high)
            height = height_at(knots, relaxed_heights[count], total)
            if height < lowest:
                lowest = height
                aims[count] = total
        lows += lowest
    return lows
