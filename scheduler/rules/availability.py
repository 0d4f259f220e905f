"""Which shifts a nurse may, may not or must work."""

from collections.abc import Iterator
from typing import Literal, Self

from pydantic import Field, model_validator

from scheduler.parts.fields import Fault
from scheduler.parts.groups import spelt_out
from scheduler.parts.references import DOUBLES, ShiftOrGroup
from scheduler.rules.base import DayRule
from scheduler.rules.shift_words import shift_titles
from scheduler.tally import Possible, Tally
from scheduler.timeline import Timeline
from scheduler.wording import Phrase, Vocabulary
from scheduler.words import Noun, Words, nouns, say, say_n


class Availability(DayRule):
    """'only' leaves the day off open, and 'always' does not. Leave and other work excuse her."""

    kind: Literal["availability"]
    works: Literal["only", "never", "always"]
    shifts: tuple[ShiftOrGroup, ...] = Field((), description="Any shift if empty.")

    @model_validator(mode="after")
    def _names_its_shifts(self) -> Self:
        if self.works == "only" and not self.shifts:
            raise Fault("shifts", say("'only' needs the shifts that are allowed"))
        return self

    @property
    def unit(self) -> Noun:
        return nouns.DAYS

    def futility(self, ward: Vocabulary, days: int) -> Words:
        allowed = spelt_out(self.shifts, ward.grouped_codes)
        if self.works == "only" and len(allowed) == len(ward.shifts):
            return say("it allows every shift")
        return super().futility(ward, days)

    def lower(self, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
        named = timeline.values(self.shifts) & timeline.shifts
        if self.works == "never" and not self.shifts:
            named = timeline.shifts  # being on call too
        titles = shift_titles(timeline.ward, self.shifts)
        if self.works == "only":
            allowed = spelt_out(self.shifts, timeline.ward.grouped_codes)
            barred = timeline.options.holding(code for code in timeline.bits if code not in allowed)
            if DOUBLES in self.shifts:
                barred &= ~timeline.options.doubles
            wording = Phrase(say("only {shifts}", shifts=titles), say("a shift other than {shifts}", shifts=titles))
        elif self.works == "never":
            barred = named
            wording = Phrase(say("no shift"), say("on duty when not available"))
            if titles:
                wording = Phrase(
                    say("no {shifts}", shifts=titles), say("on {shifts} when not available", shifts=titles)
                )
        else:
            barred = timeline.blank | timeline.shifts & ~named
            wording = Phrase(say("always on duty"), say("not on duty"))
            if titles:
                wording = Phrase(say("always on {shifts}", shifts=titles), say("not on {shifts}", shifts=titles))

        days = [day for day in range(timeline.days) if self.picks(timeline, day)]
        for nurse in self.people(timeline):
            for day in days:
                yield from self.forbid(timeline, nurse, [[(day, barred)]], wording)

    def statement(self, ward: Vocabulary) -> Words:
        if self.shifts:
            clause = {
                "only": say_n("{who} works only {shifts}", "{who} work only {shifts}"),
                "never": say_n("{who} never works {shifts}", "{who} never work {shifts}"),
                "always": say_n("{who} always works {shifts}", "{who} always work {shifts}"),
            }[self.works].having(shifts=shift_titles(ward, self.shifts))
        elif self.works == "never":
            clause = say_n("{who} never works", "{who} never work")
        else:
            clause = say_n("{who} always works", "{who} always work")
        return self.narrowed(self.about(ward, clause))
