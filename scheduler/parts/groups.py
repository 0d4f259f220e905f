"""Named sets of shifts and of dates, so that a rule need not spell them out."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from scheduler.parts.fields import LONGEST_NAME, Date, Name, Part, check_order
from scheduler.parts.references import (
    BUILT_IN_GROUPS,
    DOUBLES,
    GROUP_SIGN,
    LONG,
    NIGHTS,
    ON_CALL,
    PAST_MIDNIGHT,
    ShiftCode,
)
from scheduler.parts.shifts import Shift
from scheduler.words import say

MOST_GROUPS = 100  # of each kind
MOST_SPANS = 500
LONGEST_GROUP_NAME = LONGEST_NAME - len(GROUP_SIGN)


def _check_name(name: str) -> str:
    if name.startswith(GROUP_SIGN):
        raise ValueError(
            say(
                "a group's own name does not start with {group_sign}; only a rule puts that before it",
                group_sign=GROUP_SIGN,
            )
        )
    if GROUP_SIGN + name in BUILT_IN_GROUPS:
        raise ValueError(say("every ward already has the group {name!r}; choose another name", name=name))
    if len(name) > LONGEST_GROUP_NAME:
        raise ValueError(say("is longer than the limit of {limit} characters", limit=LONGEST_GROUP_NAME))
    return name


class _Group(Part):
    name: Annotated[Name, AfterValidator(_check_name)]

    @property
    def key(self) -> str:
        """What a rule calls it."""
        return GROUP_SIGN + self.name


class ShiftGroup(_Group):
    """Where a rule takes a shift's code, it takes '@' and this name."""

    shifts: tuple[ShiftCode, ...]


class Span(Part):
    first: Date
    last: Date | None = Field(None, description="The first day, unless given.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        check_order(self.first, self.last, "last")
        return self


class DateGroup(_Group):
    """A rule's `on` and `not_on` take '@' and this name."""

    dates: tuple[Span, ...] = Field(max_length=MOST_SPANS)

    def holds(self, when: date) -> bool:
        return any(span.first <= when <= (span.last or span.first) for span in self.dates)


def codes_by_group(shifts: Sequence[Shift], groups: Iterable[ShiftGroup] = ()) -> dict[str, tuple[str, ...]]:
    """The built-in groups, which follow the shifts' times, and then the ward's own."""
    codes = {
        NIGHTS: tuple(shift.code for shift in shifts if shift.is_night),
        LONG: tuple(shift.code for shift in shifts if shift.is_long),
        PAST_MIDNIGHT: tuple(shift.code for shift in shifts if shift.is_night or shift.passes_midnight),
        ON_CALL: tuple(shift.code for shift in shifts if shift.on_call),
        DOUBLES: (),
    }
    for group in groups:
        codes[group.key] = group.shifts
    return codes


def spelt_out(names: Iterable[str], groups: dict[str, tuple[str, ...]]) -> list[str]:
    """With each group's codes in its place, and none twice."""
    codes = [code for name in names for code in groups.get(name, (name,))]
    return list(dict.fromkeys(codes))
