"""What an engine is asked to do."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from scheduler.errors import InputError
from scheduler.grid import Roster, to_lines
from scheduler.lowering import lower
from scheduler.problem import Problem
from scheduler.result import Progress, Rerun
from scheduler.solver.budget import Budget, Limits
from scheduler.solver.continuing import Standing
from scheduler.solver.keeping import keeping_what_was_given
from scheduler.solver.reporter import Reporter
from scheduler.solver.search_state import Candidate, SearchState
from scheduler.tally import Lines
from scheduler.ward import Ward


class OutOfTime(Exception):
    """Before there was a problem to solve."""


@dataclass
class SolveRequest:
    """The ward is lowered on first use, so that an engine can start its processes meanwhile."""

    ward: Ward
    budget: Budget
    seed: int
    start: Roster | None
    listener: Callable[[Progress], None] | None
    standing: Standing | None = None
    limits: Limits = field(default_factory=Limits)
    rerun: Rerun | None = None  # what finds the best roster again
    has_stalled: bool = False
    began: float = field(default_factory=time.monotonic)

    @cached_property
    def problem(self) -> Problem:
        problem = self.as_judged
        if problem.timeline.excess:
            raise InputError(problem.timeline.excess)
        if self.standing:
            return self.standing.bind(problem)
        if self.start is not None:
            return keeping_what_was_given(problem, to_lines(problem.timeline, self.start))
        return problem

    @cached_property
    def as_judged(self) -> Problem:
        rosters = (self.standing.draft, self.standing.told) if self.standing else ()
        return lower(self.ward, self.start, *rosters, watch=lambda tally: self._check_time())

    @cached_property
    def reporter(self) -> Reporter:
        return Reporter(self.problem, self.began, self.listener)

    @cached_property
    def legal_start(self) -> Lines | None:
        if self.start is None:
            return None
        lines = to_lines(self.problem.timeline, self.start)
        return lines if self.problem.offers(lines) and self.problem.is_legal(lines) else None

    @cached_property
    def state(self) -> SearchState[Lines]:
        state = SearchState[Lines](len(self.problem.levels))
        if self.legal_start is not None:
            state.offer(Candidate(self.legal_start, self.problem.costs(self.legal_start)))
        self.report(state)
        return state

    def report(self, state: SearchState[Lines]) -> None:
        self.reporter.report(state)

    def _check_time(self) -> None:
        """A roster to start from is worth the wait, since it may be the answer."""
        if not self.budget.left and self.start is None:
            raise OutOfTime
