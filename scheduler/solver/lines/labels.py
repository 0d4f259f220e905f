"""The cheapest way to the end of a nurse's graph, from each node and for each value that her two resources have there.

A label has a lane for each value of the second resource, such as her nights. Past the last lane that resource's cost
rises in a straight line, so a few spare lanes are filled in by that slope. With one lane there is no second resource.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Floats, Indices, Ints
from scheduler.solver.lines.compiled import inner
from scheduler.solver.lines.curves import Curves
from scheduler.solver.lines.paths import RESOURCE, SECOND, Events, Paths, height_at


class Labels(NamedTuple):
    costs: Floats  # by label and lane
    steps: Indices  # by event: how many lanes it moves
    lanes: int  # with the spare ones
    last: int  # the last lane that is not spare
    slope: float  # past it


@inner
def label_count(paths: Paths) -> int:
    return paths.windows[-1, 2] + paths.windows[-1, 1] + 1


@inner
def lay_lanes(paths: Paths, events: Events, curves: Curves, steps: Indices, least: Ints) -> tuple[int, int, int]:
    """Fills in `steps`, less the least step of each day. Returns the sum of those, the last lane and the spare ones."""
    values = events.leader.shape[1]
    for day in range(len(least)):
        least[day] = 1 << 30
    for event in paths.used:
        day = events.cell[event] // values
        least[day] = min(least[day], events.steps[event, SECOND])
    spare = 0
    for event in paths.used:
        steps[event] = events.steps[event, SECOND] - least[events.cell[event] // values]
        spare = max(spare, steps[event])
    certain = 0
    for step in least:
        certain += step

    most = paths.to_come[-1, SECOND, 1]
    top = min(most, curves.legal[SECOND, 1])
    if top == most:
        top = curves.legal[SECOND, 0]
        for knot in curves.knots[SECOND]:
            top = max(top, knot) if knot < most else top
    return certain, max(0, top - certain), spare


@inner
def fill_ends(paths: Paths, curves: Curves, heights: Floats, certain: int, labels: Labels) -> None:
    """The end's own labels have the resources' costs. `certain` is the second's value in the first lane."""
    windows = paths.windows
    for lane in range(labels.lanes):
        second = 0.0
        if labels.lanes > 1:
            is_legal = curves.legal[SECOND, 0] <= certain + lane <= curves.legal[SECOND, 1]
            second = height_at(curves.knots, heights, SECOND, certain + lane) if is_legal else np.inf
        for spent in range(windows[0, 0], windows[0, 1] + 1):
            place = (windows[0, 2] + spent) * labels.lanes + lane
            labels.costs[place] = second
            if paths.has_resource:
                labels.costs[place] += height_at(curves.knots, heights, RESOURCE, spent)


@inner
def fill_costs_to_go(paths: Paths, arc_costs: Floats, labels: Labels) -> int:
    """Returns its work, in nanoseconds. Indices are unsigned, so that numba does not check for wrapping."""
    first, head, event, windows = paths.first, paths.head, paths.event, paths.windows
    costs, lanes = labels.costs, labels.lanes
    if lanes * label_count(paths) == len(windows):  # then each node is its own label
        for node in range(1, len(windows)):
            cheapest = np.inf
            for arc in range(np.uint64(first[node]), np.uint64(first[node + 1])):
                cheapest = min(cheapest, costs[np.uint32(head[arc])] + arc_costs[np.uint32(event[arc])])
            costs[node] = cheapest
        return 2 * len(head)

    cells = 0
    for node in range(1, len(windows)):
        least = windows[node, 0]
        most = windows[node, 1]
        origin = windows[node, 2]
        for place in range(np.uint64((origin + least) * lanes), np.uint64((origin + most + 1) * lanes)):
            costs[place] = np.inf
        for arc in range(np.uint64(first[node]), np.uint64(first[node + 1])):
            happens = np.uint32(event[arc])
            to = np.uint32(head[arc])
            step = paths.spends[happens]
            arc_cost = arc_costs[happens]
            low = max(least, windows[to, 0] - step)
            high = min(most, windows[to, 1] - step)
            across = labels.steps[happens]
            here = np.uint64((origin + low) * lanes)
            there = np.uint64((windows[to, 2] + step + low) * lanes + across)
            length = (high + 1 - low) * lanes - across
            cells += length
            for place in range(np.uint64(length)):
                costs[here + place] = min(costs[here + place], costs[there + place] + arc_cost)
        for lane in range(labels.last + 1, lanes):
            for label in range(origin + least, origin + most + 1):
                spare = np.uint64(label * lanes + lane)
                costs[spare] = costs[spare - np.uint64(1)] + labels.slope
    return 8 * len(head) + cells // 4


@inner
def cost_to_go(labels: Labels, label: int, lane: int) -> float:
    if lane <= labels.last:
        return labels.costs[np.uint64(label * labels.lanes + lane)]
    return labels.costs[np.uint64(label * labels.lanes + labels.last)] + (lane - labels.last) * labels.slope


@inner
def trace(paths: Paths, arc_costs: Floats, labels: Labels, route: Ints) -> None:
    """Writes the events of the cheapest path into `route`. There must be one."""
    first, head, event, windows = paths.first, paths.head, paths.event, paths.windows
    node = len(windows) - 1
    spent = 0
    lane = 0
    for day in range(len(route)):
        cheapest = np.inf
        choice = 0
        for arc in range(first[node], first[node + 1]):
            to = head[arc]
            after = spent + paths.spends[event[arc]]
            if windows[to, 0] <= after <= windows[to, 1]:
                onward = cost_to_go(labels, windows[to, 2] + after, lane + labels.steps[event[arc]])
                if arc_costs[event[arc]] + onward < cheapest:
                    cheapest = arc_costs[event[arc]] + onward
                    choice = arc
        route[day] = event[choice]
        node = head[choice]
        spent += paths.spends[route[day]]
        lane += labels.steps[route[day]]
