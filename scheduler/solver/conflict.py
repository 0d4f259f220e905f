"""Narrows the musts of an impossible ward to a set in which each one is needed for the clash."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import chain, takewhile

from scheduler.problem import Problem
from scheduler.reading import Reading
from scheduler.solver.budget import Budget
from scheduler.solver.feasibility import Referee, Subsets
from scheduler.tally import Lines, Tally, members

CHECK_SHARE = 0.15  # of the time left, for any one check


@dataclass(frozen=True)
class Conflict:
    musts: tuple[Tally, ...]  # proven not to hold together
    is_irreducible: bool  # proven to hold once any one is dropped


def find_conflict(problem: Problem, budget: Budget) -> Conflict:
    """`problem` must be infeasible. If time runs out, gives the smallest clash proven so far."""
    with closing(Referee(problem)) as referee:
        return _narrowed(_Search(problem, budget, referee))


def _narrowed(search: "_Search") -> Conflict:
    search.focus()
    by_rule: dict[str, list[Tally]] = defaultdict(list)
    for tally in search.core:
        by_rule[tally.rule.name].append(tally)
    for tallies in sorted(by_rule.values(), key=len, reverse=True):
        search.try_to_drop(tallies, split=False)
    search.try_to_drop(sorted(search.core, key=lambda t: (len(t.days), -t.days[0], t.nurses)), split=True)
    return Conflict(tuple(search.core), search.needed.issuperset(search.core))


class _Search:
    def __init__(self, problem: Problem, budget: Budget, referee: Referee) -> None:
        self.problem = problem
        self._referee = referee
        self.budget = budget
        self.core = list(problem.musts)
        self.needed: set[Tally] = set()
        self._subsets: Subsets | None = None
        self._narrowed = problem
        self._lessons = 0

    def focus(self) -> None:
        """Looks for a small clash first, in the places where looking is cheap."""
        nurses = ([t for t in self.core if t.nurses == (nurse,)] for nurse in range(len(self.problem.domain)))
        for groups, only_counting in (
            (self._windows(1, 3), False),
            (chain(self._windows(7), [self.core]), True),
            (chain(nurses, self._windows(7, 14)), False),
        ):
            for musts in takewhile(lambda _: self.budget.left, groups):
                subsets = Subsets(self.problem, musts)
                clash = subsets.proof_by_counting(musts, self._turn)
                if not (clash or only_counting):
                    verdict = self._referee.decide(subsets, musts, self._turn, in_passing=True)
                    clash = musts if verdict.clashes else []
                if clash:
                    self.core = clash
                    return

    def _windows(self, *lengths: int) -> Iterator[list[Tally]]:
        days = self.problem.timeline.days
        for length in lengths:
            step = max(1, length // 2)
            for first in range(0, days - length + step, step) if length < days else ():
                yield [tally for tally in self.core if first <= tally.days[0] and tally.days[-1] < first + length]

    def try_to_drop(self, chunk: Sequence[Tally], *, split: bool) -> None:
        present = set(self.core) - self.needed
        chunk = [tally for tally in chunk if tally in present]
        if not chunk or not self.budget.left:
            return

        if self._subsets is None or self._subsets.size > 1.5 * len(self.core):
            self._subsets = Subsets(self.problem, self.core)
        dropped = set(chunk)
        rest = [tally for tally in self.core if tally not in dropped]
        if clash := self._subsets.proof_by_counting(rest, self._turn):
            self.core = clash
            return
        clashes, lines = self._referee.decide(self._subsets, rest, self._turn)
        if clashes:
            self.core = rest
            return

        if lines:
            self._learn_from(lines, [tally for tally in chunk if not tally.is_met(lines)])
        if split and len(chunk) > 1:
            self.try_to_drop(chunk[: len(chunk) // 2], split=True)
            self.try_to_drop(chunk[len(chunk) // 2 :], split=True)

    @property
    def _turn(self) -> Budget:
        return self.budget.at_most(max(1.0, self.budget.left * CHECK_SHARE))

    def _learn_from(self, lines: Lines, broken: list[Tally]) -> None:
        """A roster that breaks just one must shows that the clash needs it."""
        if len(broken) == 1:
            self._lessons += 1
            # A walk through musts that are known to be needed finds more, and costs more, so it grows rare.
            is_thorough = self._lessons.bit_count() == 1
            reading = Reading.of(self._core_problem(), lines)
            self.needed |= _passed_on(reading, broken[0], set() if is_thorough else self.needed)

    def _core_problem(self) -> Problem:
        if len(self._narrowed.musts) != len(self.core) or self._narrowed.levels:
            self._narrowed = replace(self.problem, musts=tuple(self.core), levels=())
        return self._narrowed


def _passed_on(reading: Reading, broken: Tally, skip: set[Tally]) -> set[Tally]:
    """The musts to which a roster's one breach can be moved, a cell at a time. Each spares a solve."""
    problem = reading.problem
    reached = {broken}
    waiting = [(broken, reading)]
    while waiting:
        culprit, reading = waiting.pop()
        for cell in {(term.nurse, day) for term in culprit.terms for day, _ in term.cells}:
            if all(tally in reached or tally in skip for tally, _, _ in problem.watchers[cell]):
                continue
            for value in members(problem.domain[cell[0]][cell[1]]):
                totals = {culprit: reading.totals[culprit]} | reading.totals_after({cell: value})
                unmet = [tally for tally, total in totals.items() if not tally.allows(total)]
                if len(unmet) == 1 and unmet[0] not in reached and unmet[0] not in skip:
                    reached.add(unmet[0])
                    waiting.append((unmet[0], reading.after({cell: value})))
    return reached
