"""Two people who work together, or apart."""

from collections.abc import Iterator
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from scheduler import words
from scheduler.parts.fields import Fault
from scheduler.parts.references import NurseId, ShiftOrGroup
from scheduler.parts.staff import Who
from scheduler.rules.base import DayRule
from scheduler.rules.shift_words import shift_titles
from scheduler.tally import Possible, Tally, Term
from scheduler.timeline import Timeline
from scheduler.wording import Phrase, Vocabulary
from scheduler.words import Words, say

# For each way to pair: what the second person adds, the limits, and whether shifts are told apart.
_SHAPES: dict[str, tuple[int, int | None, int, bool]] = {
    "together": (-1, 0, 0, True),
    "only_with": (-1, None, 0, True),
    "same_days": (-1, 0, 0, False),
    "apart": (1, None, 1, True),
    "different_days": (1, None, 1, False),
}
_WORDINGS = {
    "together": Phrase(say("on the same shift, or both off"), say("not on the same shift")),
    "only_with": Phrase(say("the first works only with the second"), say("the first works without the second")),
    "same_days": Phrase(say("both work, or both are off"), say("one works and the other does not")),
    "apart": Phrase(say("not on the same shift"), say("on the same shift")),
    "different_days": Phrase(say("not both working"), say("both work")),
}


class Pairing(DayRule):
    """It lapses on a day when either is on leave, has other work or is not employed."""

    kind: Literal["pairing"]
    first: NurseId
    second: NurseId
    works: Literal["together", "only_with", "same_days", "apart", "different_days"]
    shifts: tuple[ShiftOrGroup, ...] = Field((), description="Look only at these. All if empty.")

    links_people: ClassVar[bool] = True

    @model_validator(mode="after")
    def _names_two_people(self) -> Self:
        if self.first == self.second:
            raise Fault("second", say("a pairing needs two different people"))
        if self.who != Who():
            raise ValueError(say("a pairing applies to its first and second person, and takes no 'who'"))
        return self

    def lower(self, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
        keys = list(timeline.ward.names)
        pair = (keys.index(self.first), keys.index(self.second))
        sign, low, high, by_shift = _SHAPES[self.works]
        named = timeline.values(self.shifts) & timeline.shifts
        groups = [named]
        if by_shift:
            groups = [timeline.values([code]) for code, bit in timeline.bits.items() if bit & named]
        for day in range(timeline.days):
            applies = self.picks(timeline, day) and self.in_force(timeline, day)
            if applies and all(timeline.available(nurse, day) for nurse in pair):
                for values in groups:
                    first, second = (((day, values & timeline.domain[nurse][day]),) for nurse in pair)
                    terms = (Term(1, pair[0], first), Term(sign, pair[1], second))
                    yield Tally(self, terms, low, high, _WORDINGS[self.works], pair, (day,))

    def statement(self, ward: Vocabulary) -> Words:
        text = {
            "together": say("{first} and {second} work the same shifts"),
            "only_with": say("{first} works only together with {second}"),
            "same_days": say("{first} and {second} work on the same days"),
            "apart": say("{first} and {second} never work the same shift"),
            "different_days": say("{first} and {second} never work on the same day"),
        }[self.works].having(first=ward.person(self.first), second=ward.person(self.second))
        return self.narrowed(words.with_aside(text, shift_titles(ward, self.shifts)))
