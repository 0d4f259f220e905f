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
        self.anything = np.full((len(tables.nurses), tables.days), (1 << tables.values) - 1)
        self.state = SearchState[Ints](len(tables.steps))
        self.work = 0.0
        self.place = 0  # among the searches
        self._post = post
        self._tick = 0
        self._unreported_roster: Candidate[Ints] | None = None
        self._unreported_proofs: list[Proof] = []
        self._builder = Builder(tables, tuning.graphs)
        self._own_graphs = [self._builder.build(own) for own in tables.nurses]
        self.graphs = listed(self._own_graphs)

    @property
    def incumbent(self) -> Candidate[Ints]:
        assert self.state.incumbent
        return self.state.incumbent

    def graphs_within(self, held: tuple[int, ...]) -> list[Graph]:
        """Without lines that could not be in a roster that keeps those holds."""
        before = self._builder.work
        pairs = zip(tightened(self.tables, held), self.tables.nurses, self._own_graphs, strict=True)
        graphs = [graph if own is whole else self._builder.build(own) for own, whole, graph in pairs]
        self.spend(self._builder.work - before)
        return listed(graphs)

    def split(self) -> None:
        """From here on there may be several searches, each with its own luck."""
        self.place = self._post.split()
        self.rng = np.random.default_rng([self.seed(), self.place])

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
