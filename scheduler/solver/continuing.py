"""A search in a period that is under way, or that nurses have been told of."""

from dataclasses import dataclass, replace
from datetime import datetime

from scheduler.grid import Roster, to_lines
from scheduler.past import forgiven, still_open
from scheduler.problem import Level, Problem
from scheduler.solver.keeping import fewest_changes, keeping_what_was_given, only_what_is_open
from scheduler.tally import within


@dataclass(frozen=True)
class Standing:
    """What a new roster has to carry on from."""

    draft: Roster
    cut_off: datetime | None = None  # the draft stays as it is up to this moment
    told: Roster | None = None  # as it was published
    keeps_what_was_told: bool = True

    def bind(self, problem: Problem) -> Problem:
        """The problem must have been lowered with its rosters."""
        timeline = problem.timeline
        draft = to_lines(timeline, self.draft)
        told = to_lines(timeline, self.told) if self.told else None
        problem = keeping_what_was_given(problem, draft)
        if self.cut_off:
            possible = still_open(timeline, draft, self.cut_off, told)
            possible = within(possible, problem.domain)
            musts = [forgiven(tally, possible, timeline) for tally in problem.musts]
            problem = replace(problem, musts=(*musts, *only_what_is_open(problem.domain, possible)))

        if told and self.keeps_what_was_told:
            levels = list(problem.levels)
            levels.insert(_needed_levels(levels), fewest_changes(problem.domain, told))
            problem = replace(problem, levels=tuple(levels))
        return problem


def _needed_levels(levels: list[Level]) -> int:
    """A published shift is worth changing for the cover or a contract, and for what comes before those."""
    needed = 0
    for place, level in enumerate(levels, 1):
        if any(objective.rule.is_cover or objective.rule.is_workload for objective in level.objectives):
            needed = place
    return needed
