"""A nurse's graph, and the plain walks over it.

Values that her own rules cannot tell apart on a day, such as one shift in several positions, share their arcs. The
lowest of them is their leader. What a value adds by itself is priced beside the graph.

Two kinds of count are left out of the nodes. Count 0 is the resource, such as her hours: each node has a window
of the values that it can have there, and a label for each. The others are loose, though
`pricing` may take count 1 as a second resource.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Floats, Indices, Ints
from scheduler.solver.lines.compiled import compiled, inner, lean
from scheduler.solver.lines.curves import ENDLESS, Curves

RESOURCE = 0
SECOND = 1


class Events(NamedTuple):
    """What happens along arcs. Many arcs share an event. A cell's number is day × values + value."""

    leader: Ints  # [day, value]
    cell: Indices  # the leader's
    steps: Indices  # [event, count]
    first: Indices  # where the entries of each cell, and then of each event, begin
    entry: Indices  # an account or a row
    amount: Floats


class Paths(NamedTuple):
    """Node 0 is the end and the last node the start. Arcs lead to lower nodes. With only node 0, there is no line."""

    allowed: Ints  # the values of each day
    first: Indices  # where each node's arcs begin
    head: Indices
    event: Indices
    used: Indices  # the events on its arcs
    has_resource: bool  # if not, count 0 is loose too
    spends: Indices  # by event: how much of the resource
    windows: Ints  # [node, 3]: the least and most resource spent on reaching it, and the place of its label 0
    to_come: Indices  # [node, count, 2]: the least and most that the way to the end can add
    spans: Ints  # [count, 2]: the first and last days on which it can change


@inner
def height_at(knots: Ints, heights: Floats, curve: int, count: float) -> float:
    """Of one among several curves."""
    last = knots.shape[1] - 1
    knot = 0
    while knot < last and knots[curve, knot + 1] <= count:
        knot += 1
    if knot == last or count == knots[curve, knot]:
        return heights[curve, knot]
    slope = (heights[curve, knot + 1] - heights[curve, knot]) / (knots[curve, knot + 1] - knots[curve, knot])
    return heights[curve, knot] + slope * (count - knots[curve, knot])


@compiled
def narrow(
    first: Indices, head: Indices, event: Indices, events: Events, legal: Ints, allowed: Ints, has_resource: bool
) -> Paths:
    """The part of a graph that keeps to the allowed values of each day, and can keep its resource legal."""
    steps = events.steps
    spends = np.zeros(len(steps), np.int32)
    for happens in range(len(steps) if has_resource else 0):
        spends[happens] = steps[happens, RESOURCE]
    nodes = len(first) - 1
    counts = steps.shape[1]
    days, values = events.leader.shape
    is_open = np.zeros(days * values, np.bool_)
    for day in range(days):
        for value in range(values):
            if allowed[day] >> value & 1:
                is_open[day * values + events.leader[day, value]] = True

    # From the start: how much of the resource can have been spent at each node.
    spent = np.empty((nodes, 2), np.int64)
    for node in range(nodes):
        spent[node, 0] = 0 if node == nodes - 1 else ENDLESS
        spent[node, 1] = 0 if node == nodes - 1 else -ENDLESS
    reached = 1
    for node in range(nodes - 1, 0, -1):
        if spent[node, 0] > spent[node, 1]:
            continue
        reached += 1
        for arc in range(first[node], first[node + 1]):
            happens = event[arc]
            to = head[arc]
            if is_open[events.cell[happens]]:
                spent[to, 0] = min(spent[to, 0], spent[node, 0] + spends[happens])
                spent[to, 1] = max(spent[to, 1], spent[node, 1] + spends[happens])

    # From the end: keep the arcs that lead there.
    new_first = np.zeros(reached + 1, np.int32)
    new_head = np.empty_like(head)
    new_event = np.empty_like(event)
    windows = np.zeros((reached, 3), np.int64)
    to_come = np.zeros((reached, counts, 2), np.int32)
    windows[0, 0] = max(spent[0, 0], legal[RESOURCE, 0]) if has_resource else 0
    windows[0, 1] = min(spent[0, 1], legal[RESOURCE, 1]) if has_resource else 0
    windows[0, 2] = -windows[0, 0]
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
            if to < 0 or not is_open[events.cell[happens]]:
                continue
            low = max(spent[node, 0], windows[to, 0] - spends[happens])
            high = min(spent[node, 1], windows[to, 1] - spends[happens])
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
    used, spans = _used(new_event[:arcs], events)
    return Paths(
        allowed.copy(), new_first[: kept + 1].copy(), new_head[:arcs].copy(), new_event[:arcs].copy(),
        used, has_resource, spends, windows[:kept].copy(), to_come[:kept].copy(), spans,
    )  # fmt: skip


@lean
def label_work(paths: Paths) -> int:
    """Its arcs, times the labels of their nodes."""
    work = 0
    for node in range(len(paths.windows)):
        work += (paths.first[node + 1] - paths.first[node]) * (paths.windows[node, 1] - paths.windows[node, 0] + 1)
    return work


@compiled
def _used(arc_events: Indices, events: Events) -> tuple[Indices, Ints]:
    """Those events, once each, and the days between which they change each count."""
    days, values = events.leader.shape
    is_seen = np.zeros(len(events.cell), np.bool_)
    for event in arc_events:
        is_seen[event] = True

    used = np.empty(len(is_seen), np.int32)
    found = 0
    spans = np.empty((events.steps.shape[1], 2), np.int64)
    for count in range(len(spans)):
        spans[count, 0] = days
        spans[count, 1] = -1
    for event in range(len(is_seen)):
        if is_seen[event]:
            used[found] = event
            found += 1
            for count in range(len(spans)):
                if events.steps[event, count]:
                    spans[count, 0] = min(spans[count, 0], events.cell[event] // values)
                    spans[count, 1] = max(spans[count, 1], events.cell[event] // values)
    return used[:found].copy(), spans


@inner
def follow(paths: Paths, events: Events, line: Ints, route: Ints) -> bool:
    """Writes a line's events into `route`. False if it leaves the graph."""
    node = len(paths.windows) - 1
    values = events.leader.shape[1]
    for day in range(len(line)):
        cell = day * values + events.leader[day, line[day]]
        arc = paths.first[node]
        end = paths.first[node + 1]
        while arc < end and events.cell[paths.event[arc]] != cell:
            arc += 1
        if arc == end:
            return False
        route[day] = paths.event[arc]
        node = paths.head[arc]
    return True


@inner
def add_up(events: Events, curves: Curves, constant: Floats, line: Ints, route: Ints, amounts: Floats) -> bool:
    """Adds a line's amounts to `amounts`. False if it breaks the musts of a count."""
    leader, _, steps, first, entry, amount = events
    for account in range(len(constant)):
        amounts[account] += constant[account]
    for day in range(len(line)):
        for source in (day * leader.shape[1] + line[day], leader.size + route[day]):
            for place in range(first[source], first[source + 1]):
                amounts[entry[place]] += amount[place]

    for count in range(steps.shape[1]):
        total = 0
        for event in route:
            total += steps[event, count]
        if not curves.legal[count, 0] <= total <= curves.legal[count, 1]:
            return False
        if not curves.free[count, 0] <= total <= curves.free[count, 1]:
            for account in range(curves.costs.shape[1]):
                amounts[account] += height_at(curves.knots, curves.costs[:, account], count, total)
    return True
