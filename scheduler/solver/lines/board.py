"""What the search's methods share: the graphs, the best roster, the count of work, and news to and from outside."""

import math

import numpy as np

from scheduler.solver.lines.arrays import Floats, Ints
from scheduler.solver.lines.building import Builder
from scheduler.solver.lines.graphs import add_amounts, listed
from scheduler.solver.lines.market import add_deviations
from scheduler.solver.lines.messages import Post, Report
from scheduler.solver.lines.pricing import Graph
from scheduler.solver.lines.tables import EXACT_UP_TO, Tables
from scheduler.solver.lines.tightening import tightened
from scheduler.solver.lines.tuning import Tuning
from scheduler.solver.search_state import Candidate, Proof, SearchState


class Settled(Exception):
    """The best roster is proven, or that there is none."""


class Board:
    def __init__(self, tables: Tables, post: Post, seed: int, tuning: Tuning) -> None:
        self.tables = tables
        self.tuning = tuning
        self.rng = np.random.default_rng(seed)
        self.entries = len(tables.constant) + len(tables.rows.knots)
        self.anything = tables.anything
        self.state = SearchState[Ints](len(tables.steps))
        self.work = 0.0
        self._place: int | None = None
        self._post = post
        self._tick = 0
        self._unreported_roster: Candidate[Ints] | None = None
        self._unreported_proofs: list[Proof] = []
        self._builder = Builder(tables, tuning)
        self._own_graphs = [self._builder.build(nurse, own) for nurse, own in enumerate(tables.nurses)]
        self.graphs = listed(self._own_graphs)
        self._may_rebuild = 1e-9 * self._builder.work <= tuning.pacing.longest_turn / 2

    @property
    def incumbent(self) -> Candidate[Ints]:
        assert self.state.incumbent
        return self.state.incumbent

    @property
    def beam(self) -> int:
        """The usual width, which is less in a large ward."""
        mixing = self.tuning.mixing
        return max(mixing.narrow_beam, min(mixing.beam, mixing.beam_cells // self.anything.size))

    def graphs_within(self, held: tuple[int, ...]) -> list[Graph]:
        """Without lines that could not be in a roster that keeps those holds, unless they are slow to build."""
        if not self._may_rebuild:
            return self.graphs
        before = self._builder.work
        graphs = self._own_graphs.copy()
        for nurse, own in enumerate(tightened(self.tables, held)):
            if own is not self.tables.nurses[nurse]:
                graphs[nurse] = self._builder.build(nurse, own)
        self.spend(self._builder.work - before)
        return listed(graphs)

    def split(self) -> int:
        """From the first call on there may be several searches, each with its own luck. Returns this one's place."""
        if self._place is None:
            self._place = self._post.split()
            self.rng = np.random.default_rng([self.seed(), self._place])
        return self._place

    def seed(self) -> int:
        """For compiled code."""
        return int(self.rng.integers(1 << 30))

    def between(self, low: float, high: float) -> float:
        """A random number, of which each doubling is as likely as any other."""
        return low * math.pow(high / low, self.rng.random())

    def amounts(self, roster: Ints, nurses: Ints) -> Floats:
        """What those nurses add to each account, then each row. Their lines must keep their own musts."""
        amounts = np.zeros(self.entries)
        is_legal = add_amounts(self.graphs, nurses, roster, amounts)
        assert is_legal, "a line is not in its nurse's graph"
        self.work += 1e-9 * len(nurses) * (500 + 50 * self.tables.days)
        return amounts

    def costs(self, roster: Ints) -> tuple[int, ...]:
        accounts = len(self.tables.constant)
        amounts = self.amounts(roster, np.arange(len(roster)))
        deviations = self.tables.constant + amounts[:accounts]
        rows = np.arange(len(amounts) - accounts, dtype=np.uint32)
        add_deviations(self.tables.rows, rows, amounts[accounts:], deviations)
        return self.tables.accounts.whole_costs(deviations)

    def offer(self, candidate: Candidate[Ints]) -> None:
        if self.state.offer(candidate):
            self._unreported_roster = candidate

    def prove(self, proof: Proof) -> None:
        if all(cost < EXACT_UP_TO for cost in proof.held) and self.state.prove(proof):
            self._unreported_proofs.append(proof)

    def spend(self, nanoseconds: float) -> None:
        """Counts some work. At each tick it exchanges news. Raises Settled when there is nothing left to do."""
        self.work += 1e-9 * nanoseconds
        while self.work >= (self._tick + 1) * self.tuning.pacing.tick:
            self.report()
            if self._tick > self.tuning.pacing.lag:
                report = self._post.collect(self._tick - self.tuning.pacing.lag)
                self.state.offer(report.roster)
                for proof in report.proofs:
                    self.state.prove(proof)
        if self.state.is_settled or self.state.lower_bound(0) > 0:
            raise Settled

    def report(self) -> None:
        self._tick += 1
        self._post.send(Report(self._tick, self._unreported_roster, tuple(self._unreported_proofs), self.state.level))
        self._unreported_roster = None
        self._unreported_proofs = []
