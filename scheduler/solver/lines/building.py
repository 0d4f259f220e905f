"""Decides which of a nurse's counts her graph has room for, and builds it."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from scheduler.solver.lines.arrays import Flags, Floats, Ints
from scheduler.solver.lines.curves import ENDLESS, Curves
from scheduler.solver.lines.layers import Held, ended_matches, leaders, merge, shared_places, slot_matches, unroll
from scheduler.solver.lines.paths import Events, label_work, narrow
from scheduler.solver.lines.pricing import Graph
from scheduler.solver.lines.tables import Own, Tables
from scheduler.solver.lines.tuning import GraphSizes

MOST_LANES = 200
MOST_LABELS = 2000
LABELS_TO_AN_ARC = 6  # how many labels take as long to price as one more arc


class TooTangled(Exception):
    """A nurse's patterns alone make too large a graph."""


def _work(graph: Graph) -> float:
    """A resource that is very wide is only used in parts of the period."""
    arcs = len(graph.paths.head)
    return arcs + min(label_work(graph.paths), MOST_LABELS * arcs) / LABELS_TO_AN_ARC


@dataclass
class Builder:
    """Remembers which rules' counts fitted, so that like contracts are built at the first try."""

    tables: Tables
    sizes: GraphSizes
    work: int = 0  # in nanoseconds
    _fitted: dict[tuple[tuple[str, int], ...], tuple[str, ...]] = field(default_factory=dict)

    def build(self, own: Own) -> Graph:
        counts = _Counts(own, self.tables.days, self.tables.values)
        graph = self._largest_that_fits(counts)
        self.work += counts.work
        return graph

    def _largest_that_fits(self, counts: "_Counts") -> Graph:
        days, sizes = self.tables.days, self.sizes
        resource = counts.best_resource()
        counts.second = counts.best_second(resource)
        families = counts.families(but=resource)
        contract = tuple((name, round(math.log2(width))) for name, width in families.items())

        # What fitted for a nurse with like counts will most likely fit for her.
        if contract in self._fitted:
            graph = counts.graph(self._fitted[contract], resource, 2 * sizes.roomy_nodes * days)
            if graph and _work(graph) <= sizes.first_family * sizes.roomy_work * days:
                return graph

        # The smallest graph holds her patterns and the resource.
        graph = counts.graph((), resource, sizes.roomy_nodes * days) or counts.graph((), resource, sizes.most_nodes * days)
        if graph is None:
            raise TooTangled

        # Take each rule's counts into the nodes while there is room.
        held: tuple[str, ...] = ()
        for name in families:
            room = max(sizes.roomy_work * days * (1 if held else sizes.first_family), 1.1 * _work(graph))
            if 1.1 * _work(graph) <= room:
                larger = counts.graph((*held, name), resource, sizes.roomy_nodes * days)
                if larger and _work(larger) <= room:
                    graph = larger
                    held = (*held, name)
        self._fitted[contract] = held
        return graph


class _Counts:
    """One nurse's own counts, and how far each of them can go."""

    def __init__(self, own: Own, days: int, values: int) -> None:
        self.own = own
        self.days = days
        self.values = values
        self.work = 300_000 + 100 * len(own.cells)

        # How far each count can go, and on which days it can change.
        by_day = self._steps_by_day()
        self.reach = by_day.sum(0)
        self.to_come = self.reach - by_day.cumsum(0)
        changes = np.asarray(by_day.any(2))
        self.first = changes.argmax(0)
        self.last = days - 1 - changes[::-1].argmax(0)

        # A count matters if it can reach a value that costs something or breaks a must.
        knots, _, legal, free = own.curves
        low, high = self.reach.T
        self.matters = (low < free[:, 0]) | (high > free[:, 1])
        self.is_capped = high > legal[:, 1]
        self.is_floored = low < legal[:, 0]

        # Past its curve's last bend all values have the same future, so nodes need tell apart only `width` of them.
        last_bend = np.where(knots < high[:, None], knots, 0).max(1, initial=0)
        self.top = np.where(self.is_capped | (low < 0), ENDLESS, np.maximum(last_bend, legal[:, 0]))
        self.width = np.maximum(1, np.minimum(np.minimum(high, legal[:, 1]), self.top) - low + 1)

        # Her graph tells values apart only for a pattern, a ban, or a count that matters.
        self.is_lone = np.bincount(own.cells[:, 0], minlength=len(own.banned)) == 1
        is_telling = ~self.is_lone | own.banned
        is_telling[own.steps[self.matters[own.steps[:, 1]], 0]] = True
        self.leader = leaders(own.cells[is_telling[own.cells[:, 0]]], days, values)

    @cached_property
    def merit(self) -> Floats:
        """High for a count that would take many nodes, and that multipliers would steer badly."""
        low, high = self.reach.T
        free = self.own.curves.free
        two_sided = (low < free[:, 0]) & (high > free[:, 1])
        is_must = self.is_capped | self.is_floored
        span = self.last - self.first + 1
        return np.asarray(self.matters * np.sqrt(self.width) * span * (1 + is_must) * (1 + 4 * two_sided))

    def best_resource(self) -> int | None:
        return int(self.merit.argmax()) if self.merit.any() else None

    def best_second(self, resource: int | None) -> int | None:
        span = self.last - self.first + 1
        merit = self.merit * (self.width <= MOST_LANES) * (np.arange(len(span)) != resource) * (2 * span > self.days)
        return int(merit.argmax()) if merit.any() else None

    def families(self, but: int | None) -> dict[str, float]:
        """For each rule with counts, how many times it could multiply a day's nodes. The fewest come first."""
        widths: dict[str, Floats] = {}
        for count in np.flatnonzero(self.matters):
            if count not in (but, self.second):
                by_day = widths.setdefault(self.own.families[count], np.ones(self.days))
                days = slice(self.first[count], self.last[count])
                by_day[days] = np.minimum(by_day[days] * self.width[count], 1e9)
        return dict(sorted(((name, float(by_day.max())) for name, by_day in widths.items()), key=lambda pair: pair[1]))

    def graph(self, families: tuple[str, ...], resource: int | None, most_nodes: int) -> Graph | None:
        """With those rules' counts in its nodes. None if that takes too many."""
        own = self.own
        accounts = self.own.curves.costs.shape[1]
        others = self.matters & (np.arange(len(self.matters)) != resource)
        is_held = others & np.array([name in families for name in own.families], bool)
        is_held &= np.arange(len(others)) != self.second
        loose = np.flatnonzero(others & ~is_held)
        loose = loose[np.argsort(loose != self.second, kind="stable")]
        outside = np.array([len(others) if resource is None else resource, *loose])
        noted = np.zeros(len(own.banned), bool)
        noted[own.amounts[:, 0].astype(int)] = True
        noted &= ~self.is_lone
        noted[own.steps[np.isin(own.steps[:, 1], outside), 0]] = True
        slots = slot_matches(own.cells, own.banned, noted, self.days, self.values)
        first_step = np.searchsorted(own.steps[:, 0], np.arange(len(noted) + 1))
        moves, rows = unroll(slots, self.leader, own.steps, first_step, self._held(is_held), own.curves, most_nodes)
        self.work += 400_000 + 100 * len(own.cells) + 80 * self.values * (len(moves) or most_nodes)
        if not len(moves):
            return None

        events = _events(own, self.leader, self.is_lone, rows, ended_matches(slots, rows), outside)
        curves = _with_idle_count(own.curves).only(outside)
        anything = np.full(self.days, (1 << self.values) - 1)
        constant = np.zeros(accounts)
        for count in np.flatnonzero(is_held):
            constant += [np.interp(0, own.curves.knots[count], heights) for heights in own.curves.costs[count]]
        paths = narrow(*merge(moves), events, curves.legal, anything, True)
        return Graph(paths, events, curves, constant, np.zeros(len(outside)), np.zeros(len(outside), np.int64))

    def _held(self, is_held: Flags) -> Held:
        counts = np.flatnonzero(is_held)
        place = np.full(len(is_held), -1)
        place[counts] = shared_places(self.first[counts], self.last[counts])
        count_at = np.full((self.days, place.max(initial=-1) + 1), -1)
        for count in counts:
            count_at[self.first[count] : self.last[count] + 1, place[count]] = count
        return Held(place, count_at, self.last, self.top, self.to_come)

    def _steps_by_day(self) -> Ints:
        """[day, count, 2]: the least and most that the matches which end on a day can add."""
        own = self.own
        lengths = np.bincount(own.cells[:, 0], minlength=len(own.banned))
        _, last_day, last_values = own.cells[lengths.cumsum() - 1].T
        possible = np.full(self.days, -1)
        barred = own.banned & (lengths == 1)
        np.bitwise_and.at(possible, last_day[barred], ~last_values[barred])
        match, count, step = own.steps.T
        holds = (last_values & possible[last_day])[match, None] >> np.arange(self.values) & 1
        by_day = np.zeros((2, self.days, len(own.families), self.values), np.int64)
        np.add.at(by_day, ((step > 0).astype(int), last_day[match], count), holds * step[:, None])
        return np.stack([by_day[0].min(2), by_day[1].max(2)], axis=2)


def _events(own: Own, leader: Ints, is_lone: Flags, rows: Ints, ended: Ints, outside: Ints) -> Events:
    """`is_lone` marks the matches of one cell, whose amounts go to the cells."""
    accounts = own.curves.costs.shape[1]
    values = leader.shape[1]
    event, step = _joined(ended, own.steps[:, 0])
    column = np.full(len(own.families) + 1, len(outside))
    column[outside] = np.arange(len(outside))
    steps = np.zeros((len(rows), len(outside) + 1), np.int32)
    np.add.at(steps, (event, column[own.steps[step, 1]]), own.steps[step, 2].astype(np.int32))

    is_of_cell = is_lone[own.amounts[:, 0].astype(int)]
    of_cells = own.amounts[is_of_cell]
    _, days, masks = own.cells[np.searchsorted(own.cells[:, 0], of_cells[:, 0])].T
    of_cell, value = np.nonzero(masks[:, None] >> np.arange(values) & 1)

    of_events = own.amounts[~is_of_cell]
    event, of_event = _joined(ended, of_events[:, 0])
    charges = rows.view(float)[:, -accounts:]
    charged, account = np.nonzero(charges)

    sources = np.concatenate([days[of_cell] * values + value, leader.size + event, leader.size + charged])
    order = np.argsort(sources, kind="stable")
    return Events(
        leader,
        (rows[:, 0] * values + rows[:, 1]).astype(np.int32),
        steps[:, :-1].copy(),
        np.searchsorted(sources[order], np.arange(leader.size + len(rows) + 1)).astype(np.int32),
        np.concatenate([of_cells[of_cell, 1], of_events[of_event, 1], account])[order].astype(np.int32),
        np.concatenate([of_cells[of_cell, 2], of_events[of_event, 2], charges[charged, account]])[order],
    )


def _joined(ended: Ints, matches: Ints | Floats) -> tuple[Ints, Ints]:
    """Pairs each event with every place at which a sorted list has one of the matches that it ends."""
    begin, end = (np.searchsorted(matches, ended[:, 1], side) for side in ("left", "right"))
    lengths = end - begin
    return np.repeat(ended[:, 0], lengths), np.repeat(end - lengths.cumsum(), lengths) + np.arange(lengths.sum())


def _with_idle_count(curves: Curves) -> Curves:
    """With one more count, always 0, to stand in where there is no resource."""
    return Curves._make(np.concatenate([part, np.zeros((1, *part.shape[1:]), part.dtype)]) for part in curves)
