"""A search through a nurse's graph that keeps track of her loose counts.

It carries the most promising partial lines from day to day. Promise is exact but for the loose counts,
for which it is never too gloomy, so the best that was dropped bounds all that was missed.
"""

import numpy as np

from scheduler.solver.lines.arrays import Floats, Indices, Ints
from scheduler.solver.lines.compiled import compiled, inner
from scheduler.solver.lines.curves import Curves
from scheduler.solver.lines.labels import Labels, cost_to_go
from scheduler.solver.lines.loose import Loose
from scheduler.solver.lines.paths import Paths, height_at


@compiled
def beam(
    paths: Paths, steps: Indices, arc_costs: Floats, to_go: Labels, curves: Curves, loose: Loose, watched: int,
    ceiling: float, width: int, route: Ints,
) -> tuple[float, float, int]:  # fmt: skip
    """Returns the price of the line that it writes into `route`, a lower bound on every line's, and its work.

    Prices here leave out the counts' lows. Only one under `ceiling` is sought.
    """
    _, first, head, event, _, _, spends, windows, to_come, spans = paths
    knots, _, legal, free = curves
    days = len(route)
    counts = steps.shape[1]

    # The labels that are kept from yesterday, and those that are found today.
    nodes = np.empty(width, np.int64)
    paid = np.empty(width)
    feared = np.empty(width)  # what its unfinished counts will cost at least
    totals = np.zeros((width, counts), np.int32)
    next_totals = np.zeros((width, counts), np.int32)
    resources = np.zeros((width, 2), np.int64)
    next_resources = np.zeros((width, 2), np.int64)
    history = np.empty((days, width, 2), np.int32)  # each kept label's parent and event
    room = width * 8 + 64
    promise = np.empty(room)
    ranked = np.empty(room)
    keys = np.empty(room, np.int64)
    sums = np.empty((room, 2))  # paid and feared
    came_by = np.empty((room, 2), np.int32)  # parent and arc
    size = 256
    while size < 2 * room:
        size *= 2
    places = np.full(size, -1, np.int32)
    slots = np.empty(room, np.int32)
    live = np.empty(watched, np.uint32)

    nodes[0] = len(windows) - 1
    paid[0] = feared[0] = 0.0
    labels = 1
    lower_bound = ceiling
    work = 0
    cut = np.inf
    for day in range(days):
        alive = 0
        for place in range(watched):
            if spans[loose.counts[place], 0] <= day <= spans[loose.counts[place], 1]:
                live[alive] = loose.counts[place]
                alive += 1

        found = 0
        for label in range(np.uint64(labels)):
            node = np.uint64(nodes[label])
            for arc in range(np.uint64(first[node]), np.uint64(first[node + np.uint64(1)])):
                happens = np.uint32(event[arc])
                to = np.uint32(head[arc])
                spent = resources[label, 0] + spends[happens]
                work += 8
                if not windows[to, 0] <= spent <= windows[to, 1]:
                    continue
                key = windows[to, 2] + spent
                so_far = paid[label] + arc_costs[happens]
                lane = resources[label, 1] + to_go.steps[happens]
                onward = cost_to_go(to_go, key, lane)
                if so_far + onward + feared[label] >= ceiling:
                    continue

                key += lane << 40
                fear = 0.0
                work += 30 + 6 * alive
                for place in range(np.uint64(alive)):
                    count = live[place]
                    total = totals[label, count] + steps[happens, count]
                    low = total + to_come[to, count, 0]
                    high = total + to_come[to, count, 1]
                    if low > legal[count, 1] or high < legal[count, 0]:
                        fear = np.inf
                        break
                    if not low <= loose.aims[count] <= high:
                        nearest = low if loose.aims[count] < low else high
                        miss = height_at(knots, loose.heights, count, nearest) - loose.lows[count]
                        if day == spans[count, 1]:
                            so_far += miss
                        else:
                            fear += miss
                    # Labels differ only by the counts whose cost is still open.
                    if low < high and (low < free[count, 0] or high > free[count, 1]):
                        key += _mixed(np.int64(count) << 32 ^ total)
                hope = so_far + onward + fear
                if hope >= ceiling:
                    continue

                slot = np.uint64(_mixed(key) & size - 1)
                while places[slot] >= 0 and keys[np.uint32(places[slot])] != key:
                    slot = (slot + np.uint64(1)) & np.uint64(size - 1)
                if places[slot] < 0:
                    if found == room:
                        lower_bound = min(lower_bound, hope)
                        continue
                    places[slot] = found
                    slots[found] = slot
                    keys[found] = key
                    promise[found] = np.inf
                    found += 1
                new = np.uint32(places[slot])
                if hope < promise[new]:
                    promise[new] = hope
                    sums[new, 0] = so_far
                    sums[new, 1] = fear
                    came_by[new, 0] = label
                    came_by[new, 1] = arc
        if not found:
            return np.inf, lower_bound, work

        keep = min(found, width if day < days - 1 else 1)
        for each in range(np.uint64(found)):
            places[np.uint32(slots[each])] = -1
            ranked[each] = promise[each]
        cut = _kth_lowest(ranked, found, keep - 1) if keep < found or keep == 1 else np.inf
        ties = keep
        for each in range(np.uint64(found)):
            ties -= promise[each] < cut
        labels = 0
        for each in range(np.uint64(found)):
            if promise[each] > cut or (promise[each] == cut and not ties):
                lower_bound = min(lower_bound, promise[each])
                continue
            ties -= promise[each] == cut
            parent = np.uint32(came_by[each, 0])
            taken = np.uint64(came_by[each, 1])
            happens = np.uint32(event[taken])
            next_resources[labels, 0] = resources[parent, 0] + spends[happens]
            for place in range(np.uint64(alive)):
                next_totals[labels, live[place]] = totals[parent, live[place]] + steps[happens, live[place]]
            next_resources[labels, 1] = resources[parent, 1] + to_go.steps[happens]
            nodes[labels] = head[taken]
            paid[labels] = sums[each, 0]
            feared[labels] = sums[each, 1]
            history[day, labels, 0] = parent
            history[day, labels, 1] = happens
            labels += 1
        totals, next_totals = next_totals, totals
        resources, next_resources = next_resources, resources

    label = 0
    for day in range(days - 1, -1, -1):
        route[day] = history[day, label, 1]
        label = history[day, label, 0]
    return cut, min(lower_bound, cut), work


@inner
def _mixed(key: int) -> int:
    """Labels are told apart by a 64-bit hash alone, so it must leave no pattern between near keys."""
    key = (key + 0x632BE59BD9B4E019) * 0x2545F4914F6CDD1D
    key = (key ^ key >> 32 & 0xFFFFFFFF) * 0x5851F42D4C957F2D
    return key ^ key >> 32 & 0xFFFFFFFF


@inner
def _kth_lowest(numbers: Floats, length: int, k: int) -> float:
    """Hoare's selection, which reorders the numbers. numba's own takes many seconds to compile."""
    low = 0
    high = length - 1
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
