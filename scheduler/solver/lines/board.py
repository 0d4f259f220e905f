"""What the search's methods share: the nurses, the best roster, and news to and from the outside."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Floats, Ints
from scheduler.solver.lines.building import Builder
from scheduler.solver.lines.compiled import compiled
from scheduler.solver.lines.curves import Curves
from scheduler.solver.lines.messages import Post, Working
from scheduler.solver.lines.nurse import Line, Nurse
from scheduler.solver.lines.paths import height_at
from scheduler.solver.lines.tables import Tables
from scheduler.solver.search_state import Candidate, Proof, SearchState

EXACT_UP_TO = 2**52  # past this, floating point cannot tell costs apart


class Schedule(NamedTuple):
    """A line for each nurse. It keeps her own musts, but maybe not the shared ones."""

    values: Ints  # [nurse, day]
    amounts: Floats  # [nurse, account or row]

    @classmethod
    def of(cls, lines: Sequence[Line]) -> "Schedule":
        return cls(np.array([line.values for line in lines]), np.array([line.amounts for line in lines]))

    def copy(self) -> "Schedule":
        return Schedule(self.values.copy(), self.amounts.copy())


class Board:
    def __init__(self, tables: Tables, post: Post, seed: int) -> None:
        self.tables = tables
        self._post = post
        self.rng = np.random.default_rng(seed)
        self.accounts = len(tables.constant)
        self.entries = self.accounts + len(tables.rows.knots)
        self.anything = np.full((len(tables.nurses), tables.days), (1 << tables.values) - 1)
        builder = Builder(tables)
        self.nurses = [Nurse(builder.build(own), self.anything[0], self.entries, self.rng) for own in tables.nurses]
        self.state = SearchState[Schedule](len(tables.steps))

    @property
    def incumbent(self) -> Candidate[Schedule]:
        assert self.state.incumbent
        return self.state.incumbent

    @property
    def is_over(self) -> bool:
        """Whether the best roster is proven, or that there is none. Takes in any news first."""
        for news in self._post.collect():
            if isinstance(news, Proof):
                self.state.prove(news)
            elif isinstance(news, Candidate) and (self.state.incumbent is None or news.costs < self.incumbent.costs):
                lines = [nurse.line_of(values) for nurse, values in zip(self.nurses, news.answer, strict=True)]
                assert all(lines), "a roster from elsewhere is not in the graphs"
                self.state.offer(Candidate(Schedule.of([line for line in lines if line]), news.costs))
        return self.state.is_settled or self.state.lower_bound(0) > 0

    def reopen(self) -> None:
        for nurse, allowed in zip(self.nurses, self.anything, strict=True):
            nurse.allow(allowed)

    def deviations(self, totals: Floats) -> Floats:
        """By account, from the sum of a roster's amounts."""
        shared = row_deviations(self.tables.rows, totals[self.accounts :]).sum(0)
        return self.tables.constant + totals[: self.accounts] + shared

    def costs(self, totals: Floats) -> tuple[int, ...]:
        level, weight, allowance = self.tables.accounts
        costs = np.bincount(level, weight * np.maximum(0, self.deviations(totals) - allowance))
        return tuple(round(cost) for cost in costs.tolist())

    def offer(self, schedule: Schedule) -> tuple[int, ...]:
        """Keeps a copy if it is the best yet, or as good: the search drifts among equals. Returns its costs."""
        costs = self.costs(schedule.amounts.sum(0))
        if self.state.incumbent is None or costs <= self.incumbent.costs:
            candidate = Candidate(schedule.copy(), costs)
            if self.state.offer(candidate):
                self._post.send(Candidate(candidate.answer.values, costs))
            self.state.incumbent = candidate
        return costs

    def announce(self, level: int) -> None:
        self._post.send(Working(level))

    def prove(self, proof: Proof) -> None:
        if all(cost < EXACT_UP_TO for cost in proof.held) and self.state.prove(proof):
            self._post.send(proof)


@compiled
def row_deviations(rows: Curves, totals: Floats) -> Floats:
    """[row, account]"""
    deviations = np.empty(rows.costs.shape[:2])
    for row in range(len(totals)):
        for account in range(rows.costs.shape[1]):
            deviations[row, account] = height_at(rows.knots[row], rows.costs[row, account], totals[row])
    return deviations
