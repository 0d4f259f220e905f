"""A search through a nurse's graph that keeps track of her loose counts.

It carries the most promising partial lines from day to day. Promise is exact but for the loose counts,
for which it is never too gloomy, so the best that was dropped bounds all that was missed.
"""

import numpy as np

from scheduler.solver.lines.arrays import Floats, Ints
from scheduler.solver.lines.compiled import compiled
from scheduler.solver.lines.curves import ENDLESS, Curves
from scheduler.solver.lines.paths import RESOURCE, Paths, height_at


@compiled
def beam(
    paths: Paths, steps: Ints, arc_costs: Floats, table: Floats, curves: Curves, heights: Floats, aims: Ints,
    ceiling: float, width: int, route: Ints,
) -> tuple[float, float]:  # fmt: skip
    """Returns the price of the line that it writes into `route`, and a lower bound on every line's.

    `heights` are the counts' curves less their multipliers, lowest at `aims`. Only a price under `ceiling` is sought.
    """
    first, head, event, windows, to_come = paths
    knots, _, legal, free = curves
    days = len(route)
    counts = steps.shape[1]
    lowest = np.zeros(counts)
    for count in range(1, counts):
        lowest[count] = height_at(knots[count], heights[count], aims[count])
    hoped = lowest.sum()

    room = width * 8 + 64
    nodes = np.empty((2, room), np.int64)
    totals = np.empty((2, room, counts), np.int64)
    paid = np.empty((2, room))
    promise = np.empty(room)
    keys = np.empty(room, np.int64)
    came_by = np.empty((room, 2), np.int32)
    history = np.empty((days, width, 2), np.int32)  # each kept label's parent and event
    size = 256
    while size < 2 * room:
        size *= 2
    places = np.empty(size, np.int32)
    nodes[0, 0] = len(windows) - 1
    totals[0, 0] = 0
    paid[0, 0] = 0.0
    labels = 1
    lower_bound = ceiling
    for day in range(days):
        places[:] = -1
        found = 0
        for label in range(labels):
            for arc in range(first[nodes[0, label]], first[nodes[0, label] + 1]):
                happens = event[arc]
                to = head[arc]
                spent = totals[0, label, RESOURCE] + steps[happens, RESOURCE]
                if not windows[to, 0] <= spent <= windows[to, 1]:
                    continue
                hope = paid[0, label] + arc_costs[happens] + table[windows[to, 2] + spent] + hoped
                key = windows[to, 2] + spent
                for count in range(1, counts):
                    if hope >= ceiling:
                        break
                    total = totals[0, label, count] + steps[happens, count]
                    low = total + to_come[to, count, 0]
                    high = total + to_come[to, count, 1]
                    if low > legal[count, 1] or high < legal[count, 0]:
                        hope = np.inf
                    elif not low <= aims[count] <= high:
                        nearest = low if aims[count] < low else high
                        hope += height_at(knots[count], heights[count], nearest) - lowest[count]
                    is_settled = low == high or (free[count, 0] <= low and high <= free[count, 1])
                    key = _mixed(key) + (ENDLESS if is_settled else total)
                if hope >= ceiling:
                    continue
                place = _mixed(key) & size - 1
                while places[place] >= 0 and keys[places[place]] != key:
                    place = (place + 1) & size - 1
                if places[place] < 0:
                    if found == room:
                        lower_bound = min(lower_bound, hope)
                        continue
                    places[place] = found
                    keys[found] = key
                    promise[found] = np.inf
                    found += 1
                new = places[place]
                if hope < promise[new]:
                    promise[new] = hope
                    nodes[1, new] = to
                    paid[1, new] = paid[0, label] + arc_costs[happens]
                    came_by[new, 0] = label
                    came_by[new, 1] = happens
        if not found:
            return np.inf, lower_bound
        keep = min(found, width if day < days - 1 else 1)
        cut = _kth_lowest(promise[:found].copy(), keep - 1)
        ties = keep
        for new in range(found):
            ties -= promise[new] < cut
        labels = 0
        for new in range(found):
            if promise[new] < cut or (promise[new] == cut and ties > 0):
                ties -= promise[new] == cut
                for count in range(counts):
                    totals[1, labels, count] = totals[0, came_by[new, 0], count] + steps[came_by[new, 1], count]
                nodes[0, labels] = nodes[1, new]
                paid[0, labels] = paid[1, new]
                history[day, labels, 0] = came_by[new, 0]
                history[day, labels, 1] = came_by[new, 1]
                labels += 1
            else:
                lower_bound = min(lower_bound, promise[new])
        for label in range(labels):
            for count in range(counts):
                totals[0, label, count] = totals[1, label, count]
    label = 0
    for day in range(days - 1, -1, -1):
        route[day] = history[day, label, 1]
        label = history[day, label, 0]
    return cut, min(lower_bound, cut)


@compiled
def _mixed(key: int) -> int:
    """Labels are told apart by a 64-bit hash alone, so it must leave no pattern between near keys."""
    key = (key + 0x632BE59BD9B4E019) * 0x2545F4914F6CDD1D
    key = (key ^ key >> 32 & 0xFFFFFFFF) * 0x5851F42D4C957F2D
    return key ^ key >> 32 & 0xFFFFFFFF


@compiled
def _kth_lowest(numbers: Floats, k: int) -> float:
    """Hoare's selection, which reorders the numbers. numba's own takes many seconds to compile."""
    low = 0
    high = len(numbers) - 1
    while low < high:
        pivot = numbers[k]
        left = low
        right = high
        while left <= right:
            while numbers[left] < pivot:
                left += 1
            while numbers[right] > pivot:
                right -= 1
            if left <= right:
                numbers[left], numbers[right] = numbers[right], numbers[left]
                left += 1
                right -= 1
        low = left if right < k else low
        high = right if k < left else high
    return numbers[k]
