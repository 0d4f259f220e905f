"""A pattern of consecutive days that must not, or should not, occur."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainSerializer, WithJsonSchema

from scheduler.parts.days import days_phrase
from scheduler.parts.references import LEAVE, OFF, ShiftWordOrLeave
from scheduler.rules.base import NO_SUCH_SHIFT, DayRule
from scheduler.rules.shift_words import holds_no_shift, shift_titles
from scheduler.tally import Possible, Rank, Tally
from scheduler.timeline import Timeline
from scheduler.wording import Phrase, Vocabulary
from scheduler.words import Words, say, say_n

LONGEST_PATTERN = 14


def _as_list(step: Any) -> Any:
    return [step] if isinstance(step, str) else step


# One day of a pattern: a code, a group, 'work', 'off' or 'leave', or a list of them for "any of these".
Step = Annotated[
    tuple[ShiftWordOrLeave, ...],
    Field(min_length=1),
    BeforeValidator(_as_list),
    PlainSerializer(lambda step: step[0] if len(step) == 1 else list(step), when_used="json"),
    WithJsonSchema({"type": ["string", "array"], "items": {"type": "string"}, "minItems": 1}),
]


class Sequence(DayRule):
    """Each occurrence counts, overlapping ones too. `on` and `not_on` pick its first day."""

    kind: Literal["sequence"]
    pattern: tuple[Step, ...] = Field(min_length=2, max_length=LONGEST_PATTERN)

    @property
    def reach(self) -> int:
        return len(self.pattern)

    def rank(self, short: bool) -> Rank:
        return Rank.ARRANGEMENT if any(OFF in step or LEAVE in step for step in self.pattern) else Rank.REST

    def futility(self, ward: Vocabulary, days: int) -> Words:
        if any(holds_no_shift(ward, step) for step in self.pattern):
            return NO_SUCH_SHIFT
        return super().futility(ward, days)

    def lower(self, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
        steps = [_values(timeline, step) for step in self.pattern]
        text = self._phrase(timeline.ward)
        wording = Phrase(say("never {pattern}", pattern=text), text)
        starts = [day for day in timeline.starts(len(steps)) if self.picks(timeline, day)]
        for nurse in self.people(timeline):
            for start in starts:
                pattern = list(enumerate(steps, start))
                for place, step in enumerate(self.pattern):
                    if LEAVE in step and timeline.on_leave(nurse, start + place):
                        pattern[place] = (start + place, timeline.anything)
                yield from self.forbid(timeline, nurse, [pattern], wording)

    def _phrase(self, ward: Vocabulary) -> Words:
        text, *later = (shift_titles(ward, step) for step in self.pattern)
        for step in later:
            text = say("{first}, then {second}", first=text, second=step)
        return text

    def statement(self, ward: Vocabulary) -> Words:
        clause = say_n("{who} never has {pattern}", "{who} never have {pattern}", pattern=self._phrase(ward))
        text = self.about(ward, clause)
        if self.on:
            text = say("{clause}, starting on {days}", clause=text, days=days_phrase(self.on))
        if self.not_on:
            text = say("{what}, except on {others}", what=text, others=days_phrase(self.not_on))
        return text


def _values(timeline: Timeline, step: Step) -> int:
    """What matches the step on a day that is not leave."""
    codes = [code for code in step if code != LEAVE]
    return timeline.values(codes) if codes else 0
