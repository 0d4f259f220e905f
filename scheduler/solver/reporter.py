"""Puts a search's standing into ward terms."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from scheduler import words
from scheduler.grid import to_roster
from scheduler.judging import score_lines
from scheduler.problem import Problem
from scheduler.result import Progress, Result
from scheduler.solver.headroom import headroom
from scheduler.solver.search_state import SearchState
from scheduler.solver.tidying import without_spare_duties
from scheduler.tally import Lines
from scheduler.words import Words, english, say


@dataclass
class Reporter:
    problem: Problem
    began: float
    listener: Callable[[Progress], None] | None
    first_roster_seconds: float | None = field(default=None, init=False)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.began

    def announce(self, activity: Words) -> None:
        if self.listener:
            self.listener(Progress(self.seconds, english(activity), text=activity))

    def report(self, state: SearchState[Lines]) -> None:
        if state.incumbent is None:
            return self.announce(say("Looking for a first legal roster"))

        self.first_roster_seconds = self.first_roster_seconds or self.seconds
        if self.listener:
            levels = self.problem.levels
            goals = (
                [words.quoted(objective.rule.title) for objective in levels[state.level].objectives] if levels else []
            )
            activity = say("Checking the roster")
            if goals:
                activity = say("Working on {goals}", goals=words.listed(goals, most=4))
            roster = to_roster(self.problem.timeline, state.incumbent.answer)
            costs, bounds = state.incumbent.costs, state.bounds
            room = headroom(self.problem, state.incumbent, bounds)
            figures = self._in_units(costs), self._in_units(bounds)
            self.listener(Progress(self.seconds, english(activity), roster, *figures, activity, room))
        return None

    def result(self, state: SearchState[Lines]) -> Result:
        # The status is read before the roster, since a search that was told to stop may still improve both.
        status = state.status
        bounds = self._in_units(state.bounds)
        if state.incumbent is None or status == "unknown":
            return Result("unknown", self.seconds, bounds=bounds)
        lines = without_spare_duties(self.problem, state.incumbent.answer)
        roster = to_roster(self.problem.timeline, lines)
        score = score_lines(self.problem, lines)
        first = self.first_roster_seconds or self.seconds
        room = headroom(self.problem, state.incumbent, state.bounds)
        return Result(status, self.seconds, roster, score, bounds, first, headroom=room)

    def _in_units(self, costs: Sequence[int]) -> tuple[Fraction, ...]:
        return tuple(cost * level.unit for cost, level in zip(costs, self.problem.levels, strict=True))
