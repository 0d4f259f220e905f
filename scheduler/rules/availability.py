"""Which shifts a nurse may, may not or must work."""

from collections.abc import Iterator
from typing import Literal, Self

from pydantic import Field, model_validator

from scheduler.parts.fields import Fault
from scheduler.parts.groups import spelt_out
from scheduler.parts.references import ShiftOrGroup
from scheduler.rules.base import DayRule, shift_titles
from scheduler.tally import Possible, Tally
from scheduler.timeline import Timeline
from scheduler.wording import Phrase, Vocabulary


class Availability(DayRule):
    """'only' leaves the day off open, and 'always' does not. Leave and other work excuse her."""

    kind: Literal["availability"]
    works: Literal["only", "never", "always"]
    shifts: tuple[ShiftOrGroup, ...] = Field((), description="Any shift if empty.")

    @model_validator(mode="after")
    def _names_its_shifts(self) -> Self:
        if self.works == "only" and not self.shifts:
            raise Fault("shifts", "'only' needs the shifts that are allowed")
        return self

    @property
    def unit(self) -> tuple[str, str]:
        return ("day", "days")

    def futility(self, ward: Vocabulary, days: int) -> str:
        allowed = spelt_out(self.shifts, ward.grouped_codes)
        if self.works == "only" and len(allowed) == len(ward.shifts):
            return "it allows every shift"
        return super().futility(ward, days)

    def lower(self, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
        named = timeline.values(self.shifts) & timeline.shifts
        titles = shift_titles(timeline.ward, self.shifts)
        if self.works == "only":
            barred = timeline.shifts & ~named
            wording = Phrase(f"only {titles}", f"a shift other than {titles}")
        elif self.works == "never":
            barred = named
            wording = Phrase(f"no {titles or 'shift'}", f"on {titles or 'duty'} when not available")
        else:
            barred = timeline.off | timeline.shifts & ~named
            wording = Phrase(f"always on {titles or 'duty'}", f"not on {titles or 'duty'}")

        days = [day for day in range(timeline.days) if self.picks(timeline, day)]
        for nurse in self.people(timeline):
            for day in days:
                yield from self.forbid(timeline, nurse, [[(day, barred)]], wording)

    def statement(self, ward: Vocabulary) -> str:
        titles = shift_titles(ward, self.shifts)
        if self.works == "only":
            return f"{self.subject(ward, 'work')} only {titles}{self.days_phrase}"
        return f"{self.subject(ward, f'{self.works} work')} {titles}".rstrip() + self.days_phrase
