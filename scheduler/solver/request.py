"""What an engine is asked to do."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from scheduler.problem import Problem, lower
from scheduler.result import Progress
from scheduler.solver.budget import Budget
from scheduler.solver.continuing import Standing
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
    start: Lines | None
    listener: Callable[[Progress], None] | None
    standing: Standing | None = None
    began: float = field(default_factory=time.monotonic)

    @cached_property
    def problem(self) -> Problem:
        return self.standing.bind(self.as_judged) if self.standing else self.as_judged

    @cached_property
    def as_judged(self) -> Problem:
        return lower(self.ward, lambda tally: self._check_time())

    @cached_property
    def reporter(self) -> Reporter:
        return Reporter(self.problem, self.began, self.listener)

    @cached_property
    def state(self) -> SearchState[Lines]:
        state = SearchState[Lines](len(self.problem.levels))
        if self.start is not None and self.problem.is_legal(self.start):
            state.offer(Candidate(self.start, self.problem.costs(self.start)))
        self.report(state)
        return state

    def report(self, state: SearchState[Lines]) -> None:
        self.reporter.report(state)

    def _check_time(self) -> None:
        """A roster to start from is worth the wait, since it may be the answer."""
        if not self.budget.left and self.start is None:
            raise OutOfTime
