"""Whether some of a ward's musts can hold together."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import pulp

from scheduler.problem import Problem
from scheduler.solver.backend import Attempt
from scheduler.solver.budget import Budget
from scheduler.solver.highs import Highs
from scheduler.solver.lines.checking import Checker
from scheduler.solver.lines.numbering import Numbering
from scheduler.solver.lines.tabulating import tabulate
from scheduler.solver.programme import Programme
from scheduler.tally import Lines, Tally

QUICK_SECONDS = 0.2  # within which HiGHS answers an easy question
MANY_MUSTS = 500  # with more, the line search is likely to be needed, so it starts up meanwhile
LINES_WORK = 1.0  # for a question, before HiGHS has the rest of the turn


class Verdict(NamedTuple):
    """It may have neither."""

    clashes: bool = False
    lines: Lines | None = None  # a roster that keeps them all


class Subsets:
    """One model of some musts, in which any of them can be switched off."""

    def __init__(self, problem: Problem, musts: Sequence[Tally]) -> None:
        self.size = len(musts)
        self._programme = Programme(replace(problem, musts=tuple(musts), levels=()), prune=False)
        self._highs = Highs(self._programme.model)

    def proof_by_counting(self, musts: list[Tally], budget: Budget) -> list[Tally]:
        """If not even fractions of nurses could keep the musts, those that the proof uses."""
        self._keep_only(musts)
        used = {self._programme.row_owners[row] for row in self._highs.clashing_rows(budget) or []}
        return [tally for tally in musts if tally in used]

    def decide(self, musts: list[Tally], budget: Budget) -> Verdict:
        self._keep_only(musts)
        outcome = self._highs.minimise(Attempt(pulp.LpAffineExpression(), budget))
        return Verdict(
            outcome.status == "infeasible", self._programme.lines(outcome.values) if outcome.values else None
        )

    def _keep_only(self, musts: list[Tally]) -> None:
        kept = {None, *musts}
        self._highs.ignored_rows = [row for row, owner in enumerate(self._programme.row_owners) if owner not in kept]


class Referee:
    """Asks HiGHS, until that is slow. From then on it asks a line search first, which is at home with like nurses."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._checker = Checker() if len(problem.musts) > MANY_MUSTS else None
        self._is_highs_slow = False

    def decide(self, subsets: Subsets, musts: list[Tally], budget: Budget, *, in_passing: bool = False) -> Verdict:
        """A question that is asked `in_passing` is given up early."""
        if not self._is_highs_slow:
            verdict = subsets.decide(musts, budget.at_most(QUICK_SECONDS))
            if any(verdict) or not budget.left:
                return verdict
            self._is_highs_slow = True

        self._checker = self._checker or Checker()
        work = QUICK_SECONDS if in_passing else LINES_WORK
        verdict = self._ask_lines(self._checker, musts, work, budget.at_most(budget.left / 2))
        if any(verdict):
            return verdict
        return subsets.decide(musts, budget.at_most(QUICK_SECONDS) if in_passing else budget)

    def close(self) -> None:
        if self._checker:
            self._checker.close()

    def _ask_lines(self, checker: Checker, musts: list[Tally], work: float, budget: Budget) -> Verdict:
        problem = replace(self._problem, musts=tuple(musts), levels=())
        numbering = Numbering(problem)
        if not numbering.fits:
            return Verdict()
        clashes, roster = checker.check(tabulate(problem, numbering), work, budget)
        return Verdict(clashes, None if roster is None else numbering.to_lines(roster))
