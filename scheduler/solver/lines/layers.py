"""Unrolls one nurse's rules, day by day, into the graph of the lines that keep them.

A node is the set of her matches that are under way, with the values of some counts. An arc is a value for
the day. Its event is what the rest of the search needs to know of it: the matches it completes, and what
those counts cost. Nodes with the same future are then merged.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from scheduler.solver.lines.arrays import Flags, Indices, Ints
from scheduler.solver.lines.compiled import compiled, lean
from scheduler.solver.lines.curves import Curves
from scheduler.solver.lines.paths import height_at

NO_MOVE = -1
_HEAD = (1 << 32) - 1  # a move is its event << 32 | its head
_SEEN, _ENDS, _BANNED, _NOTED = range(4)


class Slots(NamedTuple):
    """Matches as bits. Those whose days do not overlap share a bit."""

    match: Ints  # [day, bit]: the match that ends there
    flags: Ints  # [day, flag, word]
    keeps: Ints  # [day, value, word]: the matches that the value does not break


class Held(NamedTuple):
    """The counts that nodes hold. Those whose days do not overlap share a place."""

    place: Ints  # by count, or -1
    count_at: Ints  # [day, place], or -1
    last: Ints  # the last day on which it can change
    top: Ints  # past this, larger values have the same future
    to_come: Ints  # [day, count, 2]: the least and most that the days after can add


@compiled
def shared_places(first: Ints, last: Ints) -> Ints:
    """The lowest place for each span of days that no overlapping span has."""
    places = np.zeros(len(first), np.int64)
    busy_until = np.full(len(first), -1)
    for span in np.argsort(first):
        while busy_until[places[span]] >= first[span]:
            places[span] += 1
        busy_until[places[span]] = last[span]
    return places


@compiled
def steps_by_day(steps: Ints, last_day: Ints, last_values: Ints, days: int, counts: int) -> Ints:
    """[day, count, 2]: the least and most that the matches which end on a day can add. `steps` are by count and day."""
    by_day = np.zeros((days, counts, 2), np.int64)
    by_value = np.zeros((2, 64), np.int64)
    touched = 0
    for row in range(len(steps)):
        match, count, step = steps[row, 0], steps[row, 1], steps[row, 2]
        day = last_day[match]
        side = 1 if step > 0 else 0
        values = last_values[match]
        while values:
            value = _lowest_bit(values)
            values &= values - 1
            by_value[side, value] += abs(step)
            touched = max(touched, value + 1)
            by_day[day, count, side] = max(by_day[day, count, side], by_value[side, value])
        if row + 1 == len(steps) or steps[row + 1, 1] != count or last_day[steps[row + 1, 0]] != day:
            by_day[day, count, 0] *= -1
            for value in range(touched):
                by_value[0, value] = 0
                by_value[1, value] = 0
    return by_day


@compiled
def leaders(cells: Ints, anything: Ints, values: int) -> Ints:
    """[day, value]: the lowest value that those cells of matches do not tell from it, or 0 if she has no such value."""
    days = len(anything)
    alike = np.full((days, values), -1)
    for row in range(len(cells)):
        day = cells[row, 1]
        mask = cells[row, 2]
        for value in range(values):
            alike[day, value] &= mask if mask >> value & 1 else ~mask

    for day in range(days):
        for value in range(values):
            alike[day, value] = _lowest_bit(alike[day, value]) if anything[day] >> value & 1 else 0
    return alike


@compiled
def slot_matches(cells: Ints, banned: Flags, noted: Flags, days: int, values: int) -> Slots:
    """`noted` matches are those that events must tell of."""
    first = np.full(len(banned), days)
    last = np.zeros(len(banned), np.int64)
    for row in range(len(cells)):
        match = cells[row, 0]
        day = cells[row, 1]
        first[match] = min(first[match], day)
        last[match] = day

    present = np.flatnonzero(first < days)
    bits = np.zeros(len(banned), np.int64)
    bits[present] = shared_places(first[present], last[present])
    words = (bits.max() if len(bits) else 0) // 64 + 1
    matches = np.zeros((days, words * 64), np.int64)
    flags = np.zeros((days, 4, words), np.int64)
    keeps = np.full((days, values, words), -1)
    for match in present:
        word = bits[match] // 64
        bit = 1 << bits[match] % 64
        matches[last[match], bits[match]] = match
        flags[first[match], _SEEN, word] |= bit
        flags[last[match], _ENDS, word] |= bit
        if banned[match]:
            flags[last[match], _BANNED, word] |= bit
        if noted[match]:
            flags[last[match], _NOTED, word] |= bit

    for row in range(len(cells)):
        slot = bits[cells[row, 0]]
        for value in range(values):
            if not cells[row, 2] >> value & 1:
                keeps[cells[row, 1], value, slot // 64] &= ~(1 << slot % 64)
    return Slots(matches, flags, keeps)


@compiled
def unroll(
    slots: Slots, leader: Ints, steps: Ints, first_step: Ints, held: Held, curves: Curves, most_nodes: int
) -> tuple[Ints, Ints]:
    """Returns each node's moves, none if there are too many nodes, and the events.

    An event is a row of its day, its value, the words of its matches, and the bits of its cost in each account.
    """
    matches, flags, keeps = slots
    place_of, count_at, last, top, to_come = held
    knots, costs, legal, _ = curves
    days, values, words = keeps.shape
    places = count_at.shape[1]
    accounts = costs.shape[1]
    moves = np.empty((most_nodes + 1, values), np.int64)
    states = np.empty((most_nodes + 2, 1 + words + places), np.int64)
    state_table = _table(most_nodes)
    events = np.empty((most_nodes + 2, 2 + words + accounts), np.int64)
    event_table = _table(most_nodes)
    charges = events.view(np.float64)

    # Breadth first. A state is a row of its day, the words of its live matches, and its held counts.
    # Each move is written into the first free rows of `states` and `events`, which keep it only if it is new.
    states[0] = 0
    node = 0
    nodes = 1
    event_count = 0
    while node < nodes:
        day = states[node, 0]
        moves[node] = NO_MOVE
        for value in range(values if day < days else 0):
            if leader[day, value] != value:
                continue
            states[nodes, 0] = day + 1
            events[event_count, 0] = day
            events[event_count, 1] = value
            is_legal = True
            for place in range(1 + words, 1 + words + places):
                states[nodes, place] = states[node, place]

            # Matches begin, survive the value or break, and end. One that ends adds to its counts.
            for word in range(words):
                alive = (states[node, 1 + word] | flags[day, _SEEN, word]) & keeps[day, value, word]
                is_legal &= not alive & flags[day, _BANNED, word]
                states[nodes, 1 + word] = alive & ~flags[day, _ENDS, word]
                events[event_count, 2 + word] = alive & flags[day, _NOTED, word]
                ended = alive & flags[day, _ENDS, word] if is_legal else 0
                while ended:
                    match = matches[day, word * 64 + _lowest_bit(ended)]
                    ended &= ended - 1
                    for step in range(first_step[match], first_step[match + 1]):
                        if place_of[steps[step, 1]] >= 0:
                            states[nodes, 1 + words + place_of[steps[step, 1]]] += steps[step, 2]

            # A held count must still be able to end within its limits. The event pays for its rise.
            for account in range(accounts):
                charges[event_count, 2 + words + account] = 0.0
            for place in range(places if is_legal else 0):
                count = count_at[day, place]
                if count >= 0:
                    before = states[node, 1 + words + place]
                    now = states[nodes, 1 + words + place]
                    is_legal &= now + to_come[day, count, 0] <= legal[count, 1]
                    is_legal &= now + to_come[day, count, 1] >= legal[count, 0]
                    for account in range(accounts if is_legal and now != before else 0):
                        heights = costs[:, account]
                        rise = height_at(knots, heights, count, now) - height_at(knots, heights, count, before)
                        charges[event_count, 2 + words + account] += rise
                    states[nodes, 1 + words + place] = 0 if day == last[count] else min(now, top[count])

            if is_legal:
                head = _intern(state_table, states, nodes)
                event = _intern(event_table, events, event_count)
                nodes = max(nodes, head + 1)
                event_count = max(event_count, event + 1)
                if max(nodes, event_count) > most_nodes:
                    return moves[:0], events[:0]
                moves[node, value] = event << 32 | head
        node += 1
    ends = states[nodes - 1, 0] == days
    return moves[: nodes if ends else 1], events[: event_count if ends else 0].copy()


@compiled
def merge(moves: Ints) -> tuple[Indices, Indices, Indices]:
    """Returns each node's first arc, and each arc's head and event. Node 0 is the end, and the last is the start."""
    nodes, values = moves.shape
    merged = np.empty((nodes + 1, values), np.int64)
    table = _table(nodes)
    merged[0] = NO_MOVE
    becomes = np.zeros(nodes, np.int64)
    first = np.zeros(nodes + 1, np.int32)
    head = np.empty(moves.size, np.int32)
    event = np.empty(moves.size, np.int32)

    # From the last day back, so that a node's heads are merged before it is. Nodes with equal moves become one.
    kept = 1
    for node in range(nodes - 2, -1, -1):
        arcs = first[kept]
        for value in range(values):
            move = moves[node, value]
            merged[kept, value] = NO_MOVE
            if move != NO_MOVE and becomes[move & _HEAD] >= 0:
                head[arcs] = becomes[move & _HEAD]
                event[arcs] = move >> 32
                merged[kept, value] = move & ~_HEAD | head[arcs]
                arcs += 1
        becomes[node] = _intern(table, merged, kept) if arcs > first[kept] else -1
        if becomes[node] == kept:
            kept += 1
            first[kept] = arcs
    return first[: kept + 1].copy(), head[: first[kept]].copy(), event[: first[kept]].copy()


@compiled
def ended_matches(slots: Slots, events: Ints) -> Ints:
    """Rows of (event, a noted match that it completes)."""
    found = []
    for event in range(len(events)):
        for word in range(slots.keeps.shape[2]):
            ended = events[event, 2 + word]
            while ended:
                found.append((event, slots.match[events[event, 0], word * 64 + _lowest_bit(ended)]))
                ended &= ended - 1
    pairs = np.empty((len(found), 2), np.int64)
    for place in range(len(found)):
        pairs[place, 0], pairs[place, 1] = found[place]
    return pairs


@compiled
def _table(most_rows: int) -> Indices:
    size = 8
    while size < 2 * most_rows + 4:
        size *= 2
    return np.full(size, -1, np.int32)


@lean
def _intern(table: Indices, rows: Ints, new: int) -> int:
    """The first row that equals row `new`, which the hash table takes in if there is no earlier one."""
    code = 0
    for column in range(rows.shape[1]):
        code = (code ^ rows[new, column]) * 0x2545F4914F6CDD1D
        code ^= code >> 32

    while True:
        code &= len(table) - 1
        old = table[code]
        if old < 0:
            table[code] = new
            return new
        column = 0
        while column < rows.shape[1] and rows[old, column] == rows[new, column]:
            column += 1
        if column == rows.shape[1]:
            return old
        code += 1


@lean
def _lowest_bit(word: int) -> int:
    return int(trailing_zeros(word))  # type: ignore[call-arg]
