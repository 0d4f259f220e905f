"""How long a stretch of work, of some shifts or of days off lasts."""

from collections.abc import Iterator
from typing import Literal, Self

from pydantic import Field, model_validator

from scheduler.parts.fields import DayCount
from scheduler.parts.references import OFF, WORK, ShiftOrWord
from scheduler.rules.base import NO_SUCH_SHIFT, Rule, check_limits, holds_no_shift, shift_noun
from scheduler.tally import Possible, Rank, Tally
from scheduler.timeline import Timeline
from scheduler.wording import Phrase, Vocabulary, limits_phrase


class Run(Rule):
    """The shortest or longest stretch. As a goal, each day too few or too many counts."""

    kind: Literal["run"]
    of: tuple[ShiftOrWord, ...] = Field((WORK,), min_length=1, description="'work', 'off' or shift codes.")
    least: DayCount | None = None
    most: DayCount | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        check_limits(self.least, self.most)
        if len(self.of) > 1 and {OFF, WORK} & set(self.of):
            raise ValueError("a run is of work, of days off, or of some shifts: choose one of the three")
        return self

    @property
    def unit(self) -> tuple[str, str]:
        return ("day", "days")

    @property
    def reach(self) -> int:
        return max(self.least or 0, self.most or 0)

    def futility(self, ward: Vocabulary, days: int) -> str:
        if self.least == 1 and self.most is None:
            return "every run is at least 1 day long"
        if holds_no_shift(ward, self.of):
            return NO_SUCH_SHIFT
        return super().futility(ward, days)

    def rank(self, short: bool) -> Rank:
        protects = self.least if OFF in self.of else self.most
        return Rank.REST if protects else Rank.ARRANGEMENT

    def lower(self, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
        within = timeline.values(self.of)
        outside = timeline.anything & ~within
        one, many = self._noun(timeline.ward)
        for nurse in self.people(timeline):
            if self.most:
                limit = f"{self.most} {one if self.most == 1 else many} in a row"
                wording = Phrase(f"at most {limit}", f"more than {limit}")
                for start in timeline.starts(self.most + 1):
                    days = range(start, start + self.most + 1)
                    if OFF not in self.of or not any(timeline.away(nurse, day) for day in days):
                        yield from self.forbid(timeline, nurse, [[(d, within) for d in days]], wording)
            for length in range(1, self.least or 0):
                found = f"a single {one}" if length == 1 else f"only {length} {many} in a row"
                wording = Phrase(f"at least {self.least} {many} in a row", f"{found}, not {self.least}")
                missing = (self.least or 0) - length
                for start in timeline.starts(length + 2):
                    pattern = list(enumerate([outside, *[within] * length, outside], start))
                    # Leave and study days are not the roster's doing, so a run that holds one may be short.
                    if all(timeline.available(nurse, day) for day, _ in pattern[1:-1]):
                        yield from self.forbid(timeline, nurse, [pattern], wording, missing)

    def _noun(self, ward: Vocabulary) -> tuple[str, str]:
        if OFF in self.of:
            return ("day off", "days off")
        return ("working day", "working days") if WORK in self.of else shift_noun(ward, self.of)

    def statement(self, ward: Vocabulary) -> str:
        one, many = ("day", "days") if WORK in self.of else self._noun(ward)
        subject = self.subject(ward, "have", "has") if OFF in self.of else self.subject(ward, "work")
        noun = one if (self.most or self.least) == 1 else many
        return f"{subject} {limits_phrase(self.least, self.most)} {noun} in a row"
