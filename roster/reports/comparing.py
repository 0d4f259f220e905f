"""One roster set against another, under the same ward."""

from dataclasses import dataclass

from roster.bridge.judges import Judge
from roster.models.entries import Draft
from roster.reports.grid import Grid, Report, wish_phrase
from scheduler import GoalScore, Roster, words
from scheduler.judging import score_reading
from scheduler.summary import wish_verdicts


@dataclass(frozen=True)
class Comparison:
    grid: Grid
    goals: list[tuple[GoalScore, GoalScore]]  # those that differ, before and after
    wishes_lost: list[str]
    wishes_gained: list[str]


def compare(judge: Judge, before: Roster | None, after: Roster, entries: Draft | None = None) -> Comparison:
    old = judge.read(before or after)
    new = judge.read(after)
    score = score_reading(new)
    timeline = judge.problem.timeline
    pairs = zip(score_reading(old).goals, score.goals, strict=True)
    lost = []
    gained = []
    for place, nurse in enumerate(judge.ward.nurses):
        was = wish_verdicts(timeline, place, old.lines[place])
        for day, is_granted in wish_verdicts(timeline, place, new.lines[place]).items():
            when = timeline.date(day)
            text = f"{nurse.name}'s wish {wish_phrase(judge.ward, nurse, when)} on {words.day(when)}"
            if not is_granted and was.get(day) is not False:
                lost.append(text)
            elif is_granted and was.get(day) is False:
                gained.append(text)
    grid = Grid(judge.ward, after, entries or {}, Report.of(judge, new, score), compared_with=before)
    return Comparison(grid, [(a, b) for a, b in pairs if a.deviation != b.deviation], lost, gained)
