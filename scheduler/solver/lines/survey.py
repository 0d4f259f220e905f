"""One nurse's own counts: how far each can go, which make the best resources, and her graph with some in its nodes."""

import numpy as np

from scheduler.solver.lines.arrays import Flags, Floats, Ints, ranges
from scheduler.solver.lines.curves import ENDLESS, Curves
from scheduler.solver.lines.layers import (
    Held,
    ended_matches,
    leaders,
    merge,
    shared_places,
    slot_matches,
    steps_by_day,
    unroll,
)
from scheduler.solver.lines.loose import Steering
from scheduler.solver.lines.paths import Events, label_work, narrow
from scheduler.solver.lines.pricing import Graph
from scheduler.solver.lines.tables import Own

_MOST_LANES = 200


class Survey:
    def __init__(self, own: Own, anything: Ints, values: int, resource_room: int) -> None:
        self.own = own
        self.days = days = len(anything)
        self.values = values
        self._anything = anything
        self._resource_room = resource_room
        self.work = 400_000 + 60 * (len(own.cells) + len(own.steps))  # in nanoseconds

        # How far each count can go, and on which days it can change.
        lengths = np.bincount(own.cells[:, 0], minlength=len(own.banned))
        self._is_lone = lengths == 1
        _, last_day, last_values = own.cells[lengths.cumsum() - 1].T
        possible = anything.copy()
        barred = own.banned & self._is_lone
        np.bitwise_and.at(possible, last_day[barred], ~last_values[barred])
        steps = own.steps[np.lexsort((last_day[own.steps[:, 0]], own.steps[:, 1]))]
        by_day = steps_by_day(steps, last_day.copy(), last_values & possible[last_day], days, len(own.families))
        self.reach = by_day.sum(0)
        self._to_come = self.reach - by_day.cumsum(0)
        changes = np.asarray(by_day.any(2))
        self._first = changes.argmax(0)
        self._last = days - 1 - changes[::-1].argmax(0)

        # A count matters if it can reach a value that costs something or breaks a must.
        knots, _, legal, free = own.curves
        low, high = self.reach.T
        self._matters = (low < free[:, 0]) | (high > free[:, 1])
        is_capped = high > legal[:, 1]

        # Past its curve's last bend all values have the same future, so nodes need tell apart only `width` of them.
        last_bend = np.where(knots < high[:, None], knots, 0).max(1, initial=0)
        self._top = np.where(is_capped | (low < 0), ENDLESS, np.maximum(last_bend, legal[:, 0]))
        self._width = np.maximum(1, np.minimum(np.minimum(high, legal[:, 1]), self._top) - low + 1)

        # The resources are the counts that would take the most nodes, and that multipliers would steer worst.
        is_must = is_capped | (low < legal[:, 0])
        is_two_sided = (low < free[:, 0]) & (high > free[:, 1])
        span = self._last - self._first + 1
        merit = self._matters * np.sqrt(self._width) * span * (1 + is_must) * (1 + 4 * is_two_sided)
        self._resources = [int(merit.argmax())] if merit.any() else []
        merit[self._resources] = 0
        merit *= (self._width <= _MOST_LANES) & (2 * span > days)
        self._resources += [int(merit.argmax())] if merit.any() else []
        self._is_other = self._matters.copy()
        self._is_other[self._resources] = False

        # Her graph tells values apart only for a pattern, a ban, or a count that matters.
        self._is_telling = ~self._is_lone | own.banned
        self._is_telling[own.steps[self._matters[own.steps[:, 1]], 0]] = True
        self._leader = leaders(own.cells[self._is_telling[own.cells[:, 0]]], anything, values)

    def families(self) -> dict[str, float]:
        """For each rule with other counts, how many times it could multiply a day's nodes. The fewest come first."""
        widths: dict[str, Floats] = {}
        for count in np.flatnonzero(self._is_other):
            by_day = widths.setdefault(self.own.families[count], np.ones(self.days))
            days = slice(self._first[count], self._last[count])
            by_day[days] = np.minimum(by_day[days] * self._width[count], 1e9)
        return dict(sorted(((name, float(by_day.max())) for name, by_day in widths.items()), key=lambda pair: pair[1]))

    def graph(self, families: tuple[str, ...], most_nodes: int) -> Graph | None:
        """With those rules' counts in its nodes. None if that takes too many."""
        own = self.own
        is_held = self._is_other & np.array([name in families for name in own.families], bool)
        outside = np.array([*(self._resources or [len(is_held)]), *np.flatnonzero(self._is_other & ~is_held)])
        noted = np.zeros(len(own.banned), bool)
        noted[own.amounts[:, 0].astype(int)] = True
        noted &= ~self._is_lone
        noted[own.steps[np.isin(own.steps[:, 1], outside), 0]] = True
        slots = slot_matches(own.cells[self._is_telling[own.cells[:, 0]]], own.banned, noted, self.days, self.values)
        held_steps = own.steps[is_held[own.steps[:, 1]]]
        first_step = np.searchsorted(held_steps[:, 0], np.arange(len(noted) + 1))
        moves, rows = unroll(slots, self._leader, held_steps, first_step, self._held(is_held), own.curves, most_nodes)
        self.work += 500_000 + 100 * len(own.cells) + 40 * self.values * (len(moves) or most_nodes)
        if not len(moves):
            return None

        events = self._events(rows, ended_matches(slots, rows), outside)
        curves = _with_idle_count(own.curves).only(outside)
        constant = np.zeros(own.curves.costs.shape[1])
        for count in np.flatnonzero(is_held):
            constant += [np.interp(0, own.curves.knots[count], heights) for heights in own.curves.costs[count]]
        paths = narrow(*merge(moves), events, curves.legal, self._anything, True)
        if label_work(paths) > self._resource_room:
            paths = narrow(paths.first, paths.head, paths.event, events, curves.legal, self._anything, False)
        steering = Steering(np.zeros(len(outside)), np.zeros(len(outside)), np.zeros(len(outside), np.int64))
        return Graph(paths, events, curves, constant, steering)

    def _held(self, is_held: Flags) -> Held:
        counts = np.flatnonzero(is_held)
        place = np.full(len(is_held), -1)
        place[counts] = shared_places(self._first[counts], self._last[counts])
        count_at = np.full((self.days, place.max(initial=-1) + 1), -1)
        for count in counts:
            count_at[self._first[count] : self._last[count] + 1, place[count]] = count
        return Held(place, count_at, self._last, self._top, self._to_come)

    def _events(self, rows: Ints, ended: Ints, outside: Ints) -> Events:
        """The amounts of matches of one cell go to the cells."""
        own, values, cells = self.own, self.values, self._leader.size
        event, step = _joined(ended, own.steps[:, 0])
        column = np.full(len(own.families) + 1, len(outside))
        column[outside] = np.arange(len(outside))
        places = event * (len(outside) + 1) + column[own.steps[step, 1]]
        steps = np.bincount(places, own.steps[step, 2], len(rows) * (len(outside) + 1)).reshape(-1, len(outside) + 1)

        is_of_cell = self._is_lone[own.amounts[:, 0].astype(int)]
        of_cells = own.amounts[is_of_cell]
        _, days, masks = own.cells[np.searchsorted(own.cells[:, 0], of_cells[:, 0])].T
        of_cell, value = np.nonzero(masks[:, None] >> np.arange(values) & 1)

        of_events = own.amounts[~is_of_cell]
        event, of_event = _joined(ended, of_events[:, 0])
        charges = rows.view(float)[:, -own.curves.costs.shape[1] :]
        charged, account = np.nonzero(charges)

        sources = np.concatenate([days[of_cell] * values + value, cells + event, cells + charged])
        order = np.argsort(sources, kind="stable")
        return Events(
            self._leader,
            (rows[:, 0] * values + rows[:, 1]).astype(np.int32),
            steps[:, :-1].astype(np.int32),
            np.searchsorted(sources[order], np.arange(cells + len(rows) + 1)).astype(np.int32),
            np.concatenate([of_cells[of_cell, 1], of_events[of_event, 1], account])[order].astype(np.int32),
            np.concatenate([of_cells[of_cell, 2], of_events[of_event, 2], charges[charged, account]])[order],
        )


def _joined(ended: Ints, matches: Ints | Floats) -> tuple[Ints, Ints]:
    """Pairs each event with every place at which a sorted list has one of the matches that it ends."""
    begin, end = (np.searchsorted(matches, ended[:, 1], side) for side in ("left", "right"))
    pair, place = ranges(begin, end - begin)
    return ended[pair, 0], place


def _with_idle_count(curves: Curves) -> Curves:
    """With one more count, always 0, to stand in where there is no resource."""
    return Curves._make(np.concatenate([part, np.zeros((1, *part.shape[1:]), part.dtype)]) for part in curves)
