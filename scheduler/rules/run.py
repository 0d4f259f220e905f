"""How long a stretch of work, of some shifts or of days off lasts."""

from collections.abc import Iterator
from typing import Literal, Self

from pydantic import Field, model_validator

from scheduler.parts.fields import DayCount
from scheduler.parts.references import OFF, WORK, ShiftOrWord
from scheduler.rules.base import NO_SUCH_SHIFT, Rule, check_limits
from scheduler.rules.shift_words import holds_no_shift, shift_noun, shift_titles
from scheduler.tally import Possible, Rank, Tally
from scheduler.timeline import Timeline
from scheduler.wording import Vocabulary, limits_phrase, too_long_a_row, too_short_a_row
from scheduler.words import Noun, Words, nouns, say, say_n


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
            raise ValueError(say("a run is of work, of days off, or of some shifts: choose one of the three"))
        return self

    @property
    def unit(self) -> Noun:
        return nouns.DAYS

    @property
    def reach(self) -> int:
        return max(self.least or 0, self.most or 0)

    def futility(self, ward: Vocabulary, days: int) -> Words:
        if self.least == 1 and self.most is None:
            return say("every run is at least 1 day long")
        if holds_no_shift(ward, self.of):
            return NO_SUCH_SHIFT
        return super().futility(ward, days)

    def rank(self, short: bool) -> Rank:
        protects = self.least if OFF in self.of else self.most
        return Rank.REST if protects else Rank.ARRANGEMENT

    def lower(self, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
        within = timeline.values(self.of)
        outside = timeline.anything & ~within
        noun = self._noun(timeline.ward)
        for nurse in self.people(timeline):
            if self.most:
                wording = too_long_a_row(noun, self.most)
                for start in timeline.starts(self.most + 1):
                    days = range(start, start + self.most + 1)
                    if OFF not in self.of or not any(timeline.away(nurse, day) for day in days):
                        yield from self.forbid(timeline, nurse, [[(d, within) for d in days]], wording)
            for length in range(1, self.least or 0):
                wording = too_short_a_row(noun, length, self.least or 0, lone=self._lone(timeline.ward))
                missing = (self.least or 0) - length
                for start in timeline.starts(length + 2):
                    pattern = list(enumerate([outside, *[within] * length, outside], start))
                    # Leave and study days are not the roster's doing, so a run that holds one may be short.
                    if all(timeline.available(nurse, day) for day, _ in pattern[1:-1]):
                        yield from self.forbid(timeline, nurse, [pattern], wording, missing)

    def _noun(self, ward: Vocabulary) -> Noun:
        if OFF in self.of:
            return nouns.DAYS_OFF
        if WORK in self.of:
            return Noun(say_n("{count} working day", "{count} working days"), say("working days"))
        return shift_noun(ward, self.of)

    def _lone(self, ward: Vocabulary) -> Words:
        if OFF in self.of:
            return say("a lone day off")
        if WORK in self.of:
            return say("a lone working day")
        return say("a lone {kind} shift", kind=shift_titles(ward, self.of))

    def statement(self, ward: Vocabulary) -> Words:
        noun = nouns.DAYS if WORK in self.of else self._noun(ward)
        clause = say_n("{who} works {amount} in a row", "{who} work {amount} in a row")
        if OFF in self.of:
            clause = say_n("{who} has {amount} in a row", "{who} have {amount} in a row")
        return self.about(ward, clause).having(amount=limits_phrase(self.least, self.most, counted=noun.counted))
