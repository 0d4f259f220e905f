"""Shifts, and other stretches of the clock."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, time
from fractions import Fraction
from typing import Annotated, Literal, Self, get_args

from pydantic import AfterValidator, Field, StrictBool, model_validator

from scheduler import words
from scheduler.parts.changes import MOST_CHANGES, UNCHANGED, Change, Changing
from scheduler.parts.days import ByDay
from scheduler.parts.fields import Clock, Date, Fault, Label, Name, Number, Part, exact
from scheduler.parts.references import RESERVED_CODES
from scheduler.words import Words, say

DAY_MINUTES = 24 * 60
LONGEST_CODE = 8
CODE_SIGNS = "~*+-./_'!#^°"
LONG_SHIFT_MINUTES = 10 * 60  # one that pays more is long

Colour = Literal["amber", "sky", "indigo", "green", "rose", "teal", "orange", "violet", "lime", "navy", "brown", "grey"]
COLOURS: tuple[Colour, ...] = get_args(Colour)


def minute_of_day(clock: time) -> int:
    return clock.hour * 60 + clock.minute


def check_code(code: str) -> str:
    """It starts with a letter or digit, so that no spreadsheet takes it for a formula."""
    is_spelt_well = all(unicodedata.category(each)[0] in "LMN" or each in CODE_SIGNS for each in code)
    if not (is_spelt_well and re.match(r"\w", code) and len(code) <= LONGEST_CODE):
        raise ValueError(
            say(
                "{code!r} cannot be a shift's code: use up to {limit} letters or digits, with no spaces. After"
                " the first, these signs will do too: {code_signs}",
                code=code,
                limit=LONGEST_CODE,
                code_signs=" ".join(CODE_SIGNS),
            )
        )
    if code.casefold() in RESERVED_CODES:
        raise ValueError(say("{code!r} has a meaning of its own in a roster; choose another code", code=code))
    return code


class Hours(Part):
    """From a local time to the next time that the clock shows `end`."""

    start: Clock
    end: Clock

    @property
    def clock_minutes(self) -> int:
        return (minute_of_day(self.end) - minute_of_day(self.start)) % DAY_MINUTES or DAY_MINUTES

    @property
    def times(self) -> Words:
        return words.times(self.start, self.end)


class Work(Hours):
    paid_hours: Number | None = Field(None, description="The clock hours, unless given.")

    @property
    def paid_minutes(self) -> int:
        return self.clock_minutes if self.paid_hours is None else round(exact(self.paid_hours) * 60)

    @model_validator(mode="after")
    def _hours_fit(self) -> Self:
        self.check_hours()
        return self

    def check_hours(self) -> None:
        if self.paid_minutes > self.clock_minutes:
            paid = words.number(self.paid_minutes / 60)
            clock = words.number(self.clock_minutes / 60)
            raise Fault(
                "paid_hours",
                say(
                    "{paid} paid hours do not fit in {times}, which is {clock} hours",
                    paid=paid,
                    times=self.times,
                    clock=clock,
                ),
            )


class _Coded(Part):  # a base of its own puts these keys first in a file
    code: Annotated[Name, AfterValidator(check_code)]
    name: Label = ""


class ShiftChange(Change):
    start: Clock = UNCHANGED
    end: Clock = UNCHANGED
    paid_hours: Number | None = UNCHANGED
    patients: ByDay | None = UNCHANGED
    night: StrictBool | None = UNCHANGED


class Shift(Changing, Work, _Coded):
    colour: Colour | None = None
    patients: ByDay | None = Field(None, description="The expected census, for ratio rules.")
    night: StrictBool | None = Field(None, description="Unless given, it is a night if it is under way at 03:00.")
    on_call: Literal["home", "site"] | None = Field(
        None, description="At home it is rest, and no hours. On site it is working time."
    )
    by_hand: StrictBool = Field(False, description="A search never hands it out.")
    counts_toward_cover: StrictBool = Field(True, description="Without this, it fills no need.")
    changes: tuple[ShiftChange, ...] = Field((), max_length=MOST_CHANGES)

    def check_state(self) -> None:
        self.check_hours()

    @property
    def is_at_home(self) -> bool:
        return self.on_call == "home"

    @property
    def is_on_the_floor(self) -> bool:
        """Whether it counts toward a need that does not name it, such as a band's."""
        return self.counts_toward_cover and not self.on_call

    @property
    def paid_minutes(self) -> int:
        return 0 if self.is_at_home else super().paid_minutes

    @property
    def is_night(self) -> bool:
        if self.is_at_home:
            return False
        if self.night is not None:
            return self.night
        return (3 * 60 - minute_of_day(self.start)) % DAY_MINUTES < self.clock_minutes

    def times_between(self, first: date, last: date) -> Words:
        """'15:00–23:00', or '15:00–23:00, 12:00–20:00 from Mon 8 Feb'."""
        times = self.on(first).times
        told = [times]
        for day in self.days_of_change:
            if first < day <= last and self.on(day).times != times:
                times = self.on(day).times
                told.append(say("{times} from {day}", times=times, day=day))
        return words.joined(told) if len(told) > 1 else times

    @property
    def is_long(self) -> bool:
        return self.paid_minutes > LONG_SHIFT_MINUTES

    @property
    def passes_midnight(self) -> bool:
        return not self.is_at_home and minute_of_day(self.start) + self.clock_minutes > DAY_MINUTES

    @property
    def title(self) -> str:
        return self.name or self.code


class OtherWork(Work):
    """Fixed work that counts toward no cover: a study day, or a shift in another unit."""

    date: Date
    name: Name
    elsewhere: StrictBool = Field(False, description="In another unit, and so no part of this one's contract.")
    on_call: StrictBool = Field(False, description="She is on call at home: it is rest, but no shift may overlap it.")


def usual_minutes(shifts: Iterable[Work]) -> Fraction:
    """The mean of those that are paid, to convert between hours and shifts."""
    paid = [shift.paid_minutes for shift in shifts if shift.paid_minutes] or [8 * 60]
    return Fraction(sum(paid), len(paid))
