"""One roster set against another, under the same ward."""

from dataclasses import dataclass

from roster.models.entries import Draft
from roster.models.spelling import Speller
from roster.reports.grid import Grid, Report, wished_for
from scheduler import GoalScore, Roster
from scheduler.asking import Judge
from scheduler.words import Words, say


@dataclass(frozen=True)
class Comparison:
    grid: Grid
    goals: list[tuple[GoalScore, GoalScore]]  # those that differ, before and after
    wishes_lost: list[Words]
    wishes_gained: list[Words]


def compare(
    judge: Judge, speller: Speller, before: Roster | None, after: Roster, entries: Draft | None = None
) -> Comparison:
    old = judge.read(before or after)
    new = judge.read(after)

    lost: list[Words] = []
    gained: list[Words] = []
    for nurse in judge.ward.nurses:
        was_granted = old.loads[nurse.key].wishes
        for when, is_granted in new.loads[nurse.key].wishes.items():
            text = say(
                "{nurse}'s wish for {wanted} on {day}",
                nurse=nurse.name,
                wanted=wished_for(judge.ward, nurse, when),
                day=when,
            )
            if not is_granted and was_granted.get(when) is not False:
                lost.append(text)
            elif is_granted and was_granted.get(when) is False:
                gained.append(text)

    grid = Grid(judge.ward, after, speller, entries or {}, Report.of(new), compared_with=before)
    goals = zip(old.score.goals, new.score.goals, strict=True)
    return Comparison(grid, [(was, now) for was, now in goals if was.deviation != now.deviation], lost, gained)
