"""Decides which of a nurse's counts her graph has room for, and builds it."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Flags, Floats, Ints
from scheduler.solver.lines.curves import ENDLESS, Curves
from scheduler.solver.lines.layers import Held, ended_matches, merge, shared_places, slot_matches, unroll
from scheduler.solver.lines.paths import Events, Paths, height_at, narrow
from scheduler.solver.lines.tables import Own, Tables

# For each day of the period:
ROOMY_WORK = 800  # the work of pricing, in arcs, up to which counts are taken into the nodes
FIRST_FAMILY = 3  # the narrowest rule's counts have so many times that room
MOST_WORK = 40_000  # past this, not even the resource is kept
ROOMY_NODES = 800  # before they are merged
MOST_NODES = 20_000
MOST_LABELS = 2000
LABELS_TO_AN_ARC = 6  # how many labels take as long to price as one more arc


class TooTangled(Exception):
    """A nurse's patterns alone make too large a graph."""


class Graph(NamedTuple):
    paths: Paths
    events: Events
    curves: Curves  # of the resource, then the loose counts
    constant: Floats  # what each of her lines adds to the accounts, beside its events and those curves

    @property
    def work(self) -> float:
        labels = self.paths.windows[:, 1] - self.paths.windows[:, 0] + 1
        return len(self.paths.head) + float(np.diff(self.paths.first) @ labels) / LABELS_TO_AN_ARC


@dataclass
class Builder:
    """Remembers which rules' counts fitted, so that like contracts are built at the first try."""

    tables: Tables
    _fitted: dict[tuple[tuple[str, int], ...], tuple[str, ...]] = field(default_factory=dict)

    def build(self, own: Own) -> Graph:
        counts = _Counts(own, self.tables.days, self.tables.values)
        days = self.tables.days
        resource = counts.best_resource()
        families = counts.families(but=resource)
        contract = tuple((name, round(math.log2(width))) for name, width in families.items())

        # What fitted for a nurse with like counts will most likely fit for her.
        if contract in self._fitted:
            graph = counts.graph(self._fitted[contract], resource, 2 * ROOMY_NODES * days)
            if graph and graph.work <= FIRST_FAMILY * ROOMY_WORK * days:
                return graph

        # The smallest graph holds her patterns and the resource. If even that is slow to price, the resource goes.
        graph = counts.graph((), resource, ROOMY_NODES * days) or counts.graph((), resource, MOST_NODES * days)
        if graph and graph.work > MOST_WORK * days:
            resource = None
            graph = counts.graph((), resource, MOST_NODES * days)
        if graph is None:
            raise TooTangled

        # Take each rule's counts into the nodes while there is room. An estimate saves building a hopeless graph.
        held: tuple[str, ...] = ()
        for name, width in families.items():
            room = max(ROOMY_WORK * days * (1 if held else FIRST_FAMILY), 1.1 * graph.work)
            if graph.work * min(width, 16) ** 0.8 / 2 <= room:
                larger = counts.graph((*held, name), resource, ROOMY_NODES * days)
                if larger and larger.work <= room:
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

    def best_resource(self) -> int | None:
        """The count that would take the most nodes, and that multipliers would steer worst."""
        low, high = self.reach.T
        free = self.own.curves.free
        fits = self.matters & (np.minimum(high, self.own.curves.legal[:, 1]) - low < MOST_LABELS)
        two_sided = (low < free[:, 0]) & (high > free[:, 1])
        span = self.last - self.first + 1
        merit = fits * np.sqrt(self.width) * span * (1 + (self.is_capped | self.is_floored)) * (1 + two_sided)
        return int(merit.argmax()) if merit.any() else None

    def families(self, but: int | None) -> dict[str, float]:
        """For each rule with counts, how many times it could multiply a day's nodes. The fewest come first."""
        widths: dict[str, Floats] = {}
        for count in np.flatnonzero(self.matters):
            if count != but:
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
        outside = np.array([len(others) if resource is None else resource, *np.flatnonzero(others & ~is_held)])
        noted = np.zeros(len(own.banned), bool)
        noted[own.amounts[:, 0].astype(int)] = True
        noted[own.steps[np.isin(own.steps[:, 1], outside), 0]] = True
        slots = slot_matches(own.cells, own.banned, noted, self.days, self.values)
        first_step = np.searchsorted(own.steps[:, 0], np.arange(len(noted) + 1))
        moves, rows = unroll(slots, own.steps, first_step, self._held(is_held), own.curves, most_nodes)
        if not len(moves):
            return None

        events = _events(own, rows, ended_matches(slots, rows), outside)
        curves = _with_idle_count(own.curves).only(outside)
        anything = np.full(self.days, (1 << self.values) - 1)
        constant = np.zeros(accounts)
        for count in np.flatnonzero(is_held):
            constant += [height_at(own.curves.knots[count], heights, 0) for heights in own.curves.costs[count]]
        return Graph(narrow(*merge(moves), events, curves.legal, anything), events, curves, constant)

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


def _events(own: Own, rows: Ints, ended: Ints, outside: Ints) -> Events:
    accounts = own.curves.costs.shape[1]
    event, step = _joined(ended, own.steps[:, 0])
    column = np.full(len(own.families) + 1, len(outside))
    column[outside] = np.arange(len(outside))
    steps = np.zeros((len(rows), len(outside) + 1), np.int64)
    np.add.at(steps, (event, column[own.steps[step, 1]]), own.steps[step, 2])

    charges = rows.view(float)[:, -accounts:]
    charged, account = np.nonzero(charges)
    event, effect = _joined(ended, own.amounts[:, 0])
    events = np.concatenate([charged, event])
    order = np.argsort(events, kind="stable")
    return Events(
        rows[:, 0].copy(),
        rows[:, 1].copy(),
        steps[:, :-1].copy(),
        np.searchsorted(events[order], np.arange(len(rows) + 1)),
        np.concatenate([account, own.amounts[effect, 1].astype(int)])[order],
        np.concatenate([charges[charged, account], own.amounts[effect, 2]])[order],
    )


def _joined(ended: Ints, matches: Ints | Floats) -> tuple[Ints, Ints]:
    """Pairs each event with every place at which a sorted list has one of the matches that it ends."""
    begin, end = (np.searchsorted(matches, ended[:, 1], side) for side in ("left", "right"))
    lengths = end - begin
    return np.repeat(ended[:, 0], lengths), np.repeat(end - lengths.cumsum(), lengths) + np.arange(lengths.sum())


def _with_idle_count(curves: Curves) -> Curves:
    """With one more count, always 0, to stand in where there is no resource."""
    return Curves._make(np.concatenate([part, np.zeros((1, *part.shape[1:]), part.dtype)]) for part in curves)
