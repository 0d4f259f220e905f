"""A nurse's graph, and the plain walks over it.

Two kinds of count are left out of the nodes. Count 0 is the resource, such as her hours: each node has a window
of the values that it can have there, and a label for each. The others are loose: `pricing` steers them by multipliers.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Floats, Indices, Ints
from scheduler.solver.lines.compiled import compiled
from scheduler.solver.lines.curves import ENDLESS, Curves

RESOURCE = 0


class Events(NamedTuple):
    """What happens along arcs. Many arcs share an event."""

    day: Ints
    value: Ints
    steps: Ints  # [event, count]
    first: Ints  # where each event's entries begin
    entry: Ints  # an account or a row
    amount: Floats


class Paths(NamedTuple):
    """Node 0 is the end and the last node the start. Arcs lead to lower nodes. With only node 0, there is no line."""

    first: Indices  # where each node's arcs begin
    head: Indices
    event: Indices
    windows: Ints  # [node, 3]: the least and most resource spent on reaching it, and the place of its label 0
    to_come: Ints  # [node, count, 2]: the least and most that the way to the end can add


@compiled
def height_at(knots: Ints, heights: Floats, count: float) -> float:
    knot = 0
    while knot < len(knots) - 1 and knots[knot + 1] <= count:
        knot += 1
    if knot == len(knots) - 1 or count == knots[knot]:
        return heights[knot]
    return heights[knot] + (heights[knot + 1] - heights[knot]) / (knots[knot + 1] - knots[knot]) * (count - knots[knot])


@compiled
def narrow(first: Indices, head: Indices, event: Indices, events: Events, legal: Ints, allowed: Ints) -> Paths:
    """The part of a graph that keeps to the allowed values of each day, and can keep its resource legal."""
    steps = events.steps
    day = events.day
    value = events.value
    nodes = len(first) - 1
    counts = steps.shape[1]
    spent = np.empty((nodes, 2), np.int64)
    spent[:, 0] = ENDLESS
    spent[:, 1] = -ENDLESS
    spent[nodes - 1] = 0
    for node in range(nodes - 1, 0, -1):
        for arc in range(first[node], first[node + 1] if spent[node, 0] <= spent[node, 1] else 0):
            happens = event[arc]
            to = head[arc]
            if allowed[day[happens]] >> value[happens] & 1:
                spent[to, 0] = min(spent[to, 0], spent[node, 0] + steps[happens, RESOURCE])
                spent[to, 1] = max(spent[to, 1], spent[node, 1] + steps[happens, RESOURCE])

    new_first = np.zeros(nodes + 1, np.int32)
    new_head = np.empty_like(head)
    new_event = np.empty_like(event)
    windows = np.zeros((nodes, 3), np.int64)
    to_come = np.empty((nodes, counts, 2), np.int64)
    windows[0, 0] = max(spent[0, 0], legal[RESOURCE, 0])
    windows[0, 1] = min(spent[0, 1], legal[RESOURCE, 1])
    windows[0, 2] = -windows[0, 0]
    to_come[0] = 0
    becomes = np.full(nodes, -1)
    becomes[0] = 0
    kept = 1
    for node in range(1, nodes if windows[0, 0] <= windows[0, 1] else 0):
        arcs = new_first[kept]
        least = ENDLESS
        most = -ENDLESS
        for arc in range(first[node], first[node + 1] if spent[node, 0] <= spent[node, 1] else 0):
            happens = event[arc]
            to = becomes[head[arc]]
            if to < 0 or not allowed[day[happens]] >> value[happens] & 1:
                continue
            low = max(spent[node, 0], windows[to, 0] - steps[happens, RESOURCE])
            high = min(spent[node, 1], windows[to, 1] - steps[happens, RESOURCE])
            if low <= high:
                for count in range(counts):
                    fewest = to_come[to, count, 0] + steps[happens, count]
                    greatest = to_come[to, count, 1] + steps[happens, count]
                    if arcs > new_first[kept]:
                        fewest = min(fewest, to_come[kept, count, 0])
                        greatest = max(greatest, to_come[kept, count, 1])
                    to_come[kept, count, 0] = fewest
                    to_come[kept, count, 1] = greatest
                new_head[arcs] = to
                new_event[arcs] = happens
                arcs += 1
                least = min(least, low)
                most = max(most, high)
        if arcs > new_first[kept]:
            windows[kept, 0] = least
            windows[kept, 1] = most
            windows[kept, 2] = windows[kept - 1, 2] + windows[kept - 1, 1] + 1 - least
            becomes[node] = kept
            kept += 1
            new_first[kept] = arcs
    kept = kept if becomes[nodes - 1] > 0 else 1
    arcs = new_first[kept]
    return Paths(
        new_first[: kept + 1].copy(), new_head[:arcs].copy(), new_event[:arcs].copy(),
        windows[:kept].copy(), to_come[:kept].copy(),
    )  # fmt: skip


@compiled
def costs_to_go(paths: Paths, steps: Ints, arc_costs: Floats, knots: Ints, heights: Floats) -> Floats:
    """For each label, the cheapest way to the end, given each event's cost and the resource's curve."""
    first, head, event, windows, _ = paths
    table = np.full(windows[-1, 2] + windows[-1, 1] + 1, np.inf)
    for spent in range(windows[0, 0], windows[0, 1] + 1):
        table[windows[0, 2] + spent] = height_at(knots, heights, spent)

    for node in range(1, len(windows)):
        least = windows[node, 0]
        most = windows[node, 1]
        origin = windows[node, 2]
        for arc in range(np.uint64(first[node]), np.uint64(first[node + 1])):
            happens = np.uint64(event[arc])
            to = np.uint64(head[arc])
            step = steps[happens, RESOURCE]
            arc_cost = arc_costs[happens]
            low = max(least, windows[to, 0] - step)
            high = min(most, windows[to, 1] - step)
            here = np.uint64(origin + low)
            there = np.uint64(windows[to, 2] + step + low)
            for label in range(np.uint64(high + 1 - low)):  # unsigned, so that numba does not check for wrapping
                table[here + label] = min(table[here + label], table[there + label] + arc_cost)
    return table


@compiled
def trace(paths: Paths, steps: Ints, arc_costs: Floats, table: Floats, route: Ints) -> None:
    """Writes the events of the cheapest path into `route`."""
    first, head, event, windows, _ = paths
    node = len(windows) - 1
    spent = 0
    for day in range(len(route)):
        cheapest = np.inf
        choice = 0
        for arc in range(first[node], first[node + 1]):
            to = head[arc]
            after = spent + steps[event[arc], RESOURCE]
            if (
                windows[to, 0] <= after <= windows[to, 1]
                and arc_costs[event[arc]] + table[windows[to, 2] + after] < cheapest
            ):
                cheapest = arc_costs[event[arc]] + table[windows[to, 2] + after]
                choice = arc
        route[day] = event[choice]
        node = head[choice]
        spent += steps[route[day], RESOURCE]


@compiled
def follow(paths: Paths, events: Events, line: Ints, route: Ints) -> bool:
    """Writes a line's events into `route`. False if it leaves the graph."""
    node = len(paths.windows) - 1
    for day in range(len(line)):
        arc = paths.first[node]
        end = paths.first[node + 1]
        while arc < end and events.value[paths.event[arc]] != line[day]:
            arc += 1
        if arc == end:
            return False
        route[day] = paths.event[arc]
        node = paths.head[arc]
    return True


@compiled
def add_up(events: Events, curves: Curves, route: Ints, amounts: Floats) -> bool:
    """Adds a route's amounts to `amounts`. False if it breaks the musts of a count."""
    _, _, steps, first, entry, amount = events
    for event in route:
        for place in range(first[event], first[event + 1]):
            amounts[entry[place]] += amount[place]

    for count in range(steps.shape[1]):
        total = 0
        for event in route:
            total += steps[event, count]
        if not curves.legal[count, 0] <= total <= curves.legal[count, 1]:
            return False
        for account in range(curves.costs.shape[1]):
            amounts[account] += height_at(curves.knots[count], curves.costs[count, account], total)
    return True
