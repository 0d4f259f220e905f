"""Forward rotation: from earlies to lates to nights, and never back without a break."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import time
from typing import Literal

from pydantic import Field

from scheduler.parts.fields import DayCount
from scheduler.rules.base import Rule
from scheduler.tally import Possible, Rank, Tally
from scheduler.timeline import Timeline
from scheduler.wording import Phrase, Vocabulary
from scheduler.words import Words, nouns, say, say_n


class Rotation(Rule):
    """No shift starts earlier in the day than her last one did."""

    kind: Literal["rotation"]
    days_off: DayCount = Field(1, le=7, description="After so many days off, she may start with any shift.")

    @property
    def reach(self) -> int:
        return self.days_off

    def rank(self, short: bool) -> Rank:
        return Rank.REST

    def futility(self, ward: Vocabulary, days: int) -> Words:
        if len({shift.start for shift in ward.shifts}) < 2:
            return say("all the shifts start at the same time")
        return super().futility(ward, days)

    def lower(self, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
        wording = Phrase(say("no step back to an earlier shift"), say("a step back to an earlier shift"))
        for gap in range(1, self.days_off + 1):
            steps_back = {day: _steps_back(timeline, day, day + gap) for day in timeline.starts(gap + 1)}
            for nurse in self.people(timeline):
                for day, steps in steps_back.items():
                    idle = [(between, timeline.off) for between in range(day + 1, day + gap)]
                    patterns = [[(day, later), *idle, (day + gap, earlier)] for later, earlier in steps]
                    yield from self.forbid(timeline, nurse, patterns, wording)

    def statement(self, ward: Vocabulary) -> Words:
        clause = say_n(
            "{who} rotates forward, going back to an earlier shift only after {pause}",
            "{who} rotate forward, going back to an earlier shift only after {pause}",
        )
        pause = say("a day off") if self.days_off == 1 else nouns.DAYS_OFF.counted(self.days_off)
        return self.about(ward, clause).having(pause=pause)


def _steps_back(timeline: Timeline, day: int, later_day: int) -> list[tuple[int, int]]:
    """For each starting time of one day, its shifts and all that start before that time on the later day."""
    by_start: dict[time, int] = defaultdict(int)
    for shift in timeline.shifts_on(day):
        by_start[shift.start] |= timeline.bits[shift.code]

    steps = []
    for start in sorted(by_start):
        if earlier := sum(timeline.bits[then.code] for then in timeline.shifts_on(later_day) if then.start < start):
            steps.append((by_start[start], earlier))
    return steps
