"""A nurse's cheapest legal line at given prices, and a proven lower bound on its price.

This is a resource-constrained shortest path. A Lagrange multiplier on each loose count stands in for its curve. Often
the cheapest path at those multipliers is the answer. If it is not, the beam looks further, and they move for next time.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Floats, Indices, Ints
from scheduler.solver.lines.beam import beam
from scheduler.solver.lines.compiled import compiled, inner
from scheduler.solver.lines.curves import Curves
from scheduler.solver.lines.labels import Labels, fill_costs_to_go, fill_ends, label_count, lay_lanes, trace
from scheduler.solver.lines.loose import Loose, Steering, bends, fill_reach, missed, relax, steer, watch
from scheduler.solver.lines.paths import SECOND, Events, Paths, height_at, label_work


class Graph(NamedTuple):
    paths: Paths
    events: Events
    curves: Curves  # of the resource, then the loose counts
    constant: Floats  # what each of her lines adds to the accounts, beside its events and those curves
    steering: Steering


class Effort(NamedTuple):
    width: int  # of the beam
    looks: int  # at new multipliers, for each run of the beam
    tries: int  # runs of the beam, while no line is found
    room: int  # the most arcs times labels times lanes with which there is a second resource


@compiled
def cheapest(
    graph: Graph, prices: Floats, leanings: Floats, ceiling: float, effort: Effort, line: Ints, route: Ints
) -> tuple[bool, float, int]:
    """Returns whether it wrote a line and its route, the lower bound, and its work in nanoseconds.

    Only a price under `ceiling` is sought. `leanings` are added to the prices of her cells.
    """
    paths, events, curves, constant, steering = graph
    multipliers, _, heat = steering
    steps, knots = events.steps, curves.knots
    counts = len(multipliers)
    loose = Loose(
        np.empty(counts, np.int64), np.empty((counts, 2), np.int64), np.empty(knots.shape),
        np.empty(counts, np.int64), np.empty(counts), np.empty(counts),
    )  # fmt: skip
    if not fill_reach(paths, curves, loose.reach):
        return False, np.inf, 0

    fixed = 0.0
    for account in range(len(constant)):
        fixed += prices[account] * constant[account]
    choices = np.empty(events.leader.size, np.int64)
    plain = np.empty(len(events.cell))
    _fill_arc_costs(paths, events, prices, leanings, choices, np.empty(len(choices)), plain)
    heights = np.empty(knots.shape)
    _fill_heights(curves, prices, heights)
    for count in range(counts):
        heat[count] = max(0, heat[count] - 1)

    labels = _labels(paths, events, curves, heights, loose.reach, effort.room)
    arc_costs = np.empty(len(plain))
    pulls = np.empty(counts)
    traced = np.empty(len(route), np.int64)
    best = ceiling - fixed
    is_found = False
    lower_bound = -np.inf
    boldness = 0.0
    work = 1500 + 3 * len(choices) + 8 * len(paths.used) + 40 * len(line)
    for look in range(1, effort.looks * effort.tries + 1):
        lows, in_play = relax(paths, knots, heights, multipliers, labels.lanes > 1, loose)
        work += _add_multipliers(paths, steps, plain, multipliers, loose.counts[:in_play], arc_costs)
        work += fill_costs_to_go(paths, arc_costs, labels)
        relaxed = lows + labels.costs[len(labels.costs) - labels.lanes]
        lower_bound = max(lower_bound, relaxed)
        if lower_bound >= best:
            break

        trace(paths, arc_costs, labels, traced)
        price = relaxed + missed(paths, steps, knots, loose, loose.counts[:in_play], traced, heat)
        is_exact = True
        for count in loose.counts[:in_play]:
            pulls[count] = loose.pulls[count]
            is_exact &= not pulls[count]
        is_beams_turn = look % effort.looks == 0

        # The beam's line may miss a count that it did not watch. Then it looks again, and watches that too.
        watched = -1
        while True:
            if price < best:
                best = price
                is_found = True
                for day in range(len(route)):
                    route[day] = traced[day]
            before = watched
            watched = watch(loose.counts[:in_play], multipliers, heat)
            if watched == before or is_exact or not is_beams_turn:
                break
            price, bound, spent = beam(
                paths, steps, arc_costs, labels, curves, loose, watched, best - lows, effort.width, traced
            )
            work += spent
            lower_bound = max(lower_bound, bound + lows)
            if price == np.inf:
                break
            price += lows + missed(paths, steps, knots, loose, loose.counts[watched:in_play], traced, heat)
        if is_exact:
            break

        # With no line yet to aim at, the gap is taken to grow until one turns up.
        gap = best - relaxed
        if best == np.inf:
            boldness = 2 * boldness + 1e-9
            for event in paths.used:
                boldness += abs(plain[event]) / len(paths.used)
            gap = boldness * len(line)
        steer(steering, loose.counts[:in_play], pulls, gap)
        if (is_found and is_beams_turn) or lower_bound >= best:
            break

    for day in range(len(line) if is_found else 0):
        line[day] = choices[events.cell[route[day]]]
    return is_found, lower_bound + fixed, work


@compiled
def _labels(paths: Paths, events: Events, curves: Curves, heights: Floats, reach: Ints, room: int) -> Labels:
    """With a second resource, if its curve bends and there is room."""
    days = len(paths.allowed)
    steps = np.zeros(len(events.cell), np.int32)
    certain = 0
    last = 0
    spare = 0
    slope = 0.0
    if len(reach) > SECOND and bends(paths, curves.knots, heights, reach, SECOND):
        certain, last, spare = lay_lanes(paths, events, curves, steps, np.empty(days, np.int64))
        top = certain + last
        slope = height_at(curves.knots, heights, SECOND, top + 1) - height_at(curves.knots, heights, SECOND, top)
        slope = slope if top < curves.legal[SECOND, 1] else np.inf
    if not spare or (last + spare + 1) * label_work(paths) > room:
        last = 0
        spare = 0
        for event in paths.used:
            steps[event] = 0

    lanes = last + spare + 1
    labels = Labels(np.empty(lanes * label_count(paths)), steps, lanes, last, slope)
    fill_ends(paths, curves, heights, certain, labels)
    return labels


@inner
def _fill_arc_costs(
    paths: Paths, events: Events, prices: Floats, leanings: Floats, choices: Ints, cell_costs: Floats, arc_costs: Floats
) -> None:
    """Of the values that share an arc, the cheapest is chosen."""
    leader, cell_of, _, first, entry, amount = events
    days, values = leader.shape
    for day in range(days):
        for value in range(values):
            cell = np.uint64(day * values + value)
            cell_costs[cell] = np.inf
            if paths.allowed[day] >> value & 1:
                cost = leanings[cell]
                for place in range(np.uint64(first[cell]), np.uint64(first[cell + np.uint64(1)])):
                    cost += prices[np.uint32(entry[place])] * amount[place]
                shared = np.uint64(day * values + leader[day, value])
                if cost < cell_costs[shared]:
                    cell_costs[shared] = cost
                    choices[shared] = value

    for event in paths.used:
        cost = cell_costs[np.uint32(cell_of[np.uint32(event)])]
        source = np.uint64(leader.size + event)
        for place in range(np.uint64(first[source]), np.uint64(first[source + np.uint64(1)])):
            cost += prices[np.uint32(entry[place])] * amount[place]
        arc_costs[np.uint32(event)] = cost


@inner
def _fill_heights(curves: Curves, prices: Floats, heights: Floats) -> None:
    counts, accounts, knots = curves.costs.shape
    for count in range(counts):
        for knot in range(knots):
            heights[count, knot] = 0.0
            for account in range(accounts):
                heights[count, knot] += prices[account] * curves.costs[count, account, knot]


@inner
def _add_multipliers(
    paths: Paths, steps: Indices, plain: Floats, multipliers: Floats, counts: Ints, arc_costs: Floats
) -> int:
    work = 100 * len(multipliers)
    for event in paths.used:
        arc_costs[np.uint32(event)] = plain[np.uint32(event)]
    for count in counts:
        if multipliers[count]:
            work += len(paths.used)
            for event in paths.used:
                arc_costs[np.uint32(event)] += multipliers[count] * steps[np.uint32(event), count]
    return work
