"""Forward rotation: from earlies to lates to nights, and never back without a break."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import time
from typing import Literal

from pydantic import Field

from scheduler.parts.fields import DayCount
from scheduler.rules.base import Rule
from scheduler.tally import Possible, Rank, Tally, members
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
        if len({shift.start for shift in ward.shifts if not shift.is_at_home}) < 2:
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
    """For each time at which a day's last shift starts, those days, and all that start before it on the later one."""
    by_start: dict[time, int] = defaultdict(int)
    later_starts = []
    for value in members(timeline.shifts):
        if codes := timeline.options.codes_worked(value):
            by_start[timeline.clock_on(day).shifts[codes[-1]].start] |= 1 << value
            later_starts.append((timeline.clock_on(later_day).shifts[codes[0]].start, 1 << value))

    steps = []
    for start in sorted(by_start):
        if earlier := sum(bit for then, bit in later_starts if then < start):
            steps.append((by_start[start], earlier))
    return steps
