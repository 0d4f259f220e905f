"""Pay periods, overtime, and what becomes of the hours past a contract."""

import calendar
from collections.abc import Iterable
from datetime import date, time, timedelta
from typing import Literal, NamedTuple, Self

from pydantic import Field, StrictBool, model_validator

from scheduler import words
from scheduler.parts.days import WEEKDAYS
from scheduler.parts.fields import Clock, Date, Fault, Number, Part, Positive
from scheduler.words import Words, say

PAY_PERIOD_DAYS = {"two_weeks": 14, "four_weeks": 28}
LONGEST_PAY_PERIOD = 31


class Span(NamedTuple):
    first: date
    last: date

    @property
    def dates(self) -> list[date]:
        return [self.first + timedelta(day) for day in range((self.last - self.first).days + 1)]

    @property
    def in_words(self) -> Words:
        if (self.last - self.first).days > 2 * LONGEST_PAY_PERIOD:  # such as a leave year, whose weekdays mean nothing
            return words.joined([words.full_date(self.first), words.full_date(self.last)], " – ")
        return words.span_and_year(self.first, self.last)

    def holds(self, when: date) -> bool:
        return self.first <= when <= self.last

    def cut_before(self, days: Iterable[date]) -> list["Span"]:
        """Its pieces, if each of those days begins a new one."""
        cuts = sorted({day for day in days if self.first < day <= self.last})
        return list(map(Span, [self.first, *cuts], [*(day - timedelta(1) for day in cuts), self.last]))


def week_of(when: date, week_starts: str) -> Span:
    first = when - timedelta((when.weekday() - WEEKDAYS.index(week_starts)) % 7)
    return Span(first, first + timedelta(6))


class PayRules(Part):
    period: Literal["roster", "week", "two_weeks", "four_weeks", "month"] = "roster"
    anchor: Date | None = Field(None, description="The first day of any one pay period of two or four weeks.")
    overtime_past_contract: StrictBool = True
    overtime_past_day: Positive | None = Field(None, description="Hours, as are the next two.")
    overtime_past_week: Positive | None = None
    overtime_past_period: Positive | None = None
    by_clock: StrictBool = Field(
        False, description="Count the hours that fall in a night, weekend or holiday, and not whole shifts."
    )
    night_starts: Clock = time(22)
    night_ends: Clock = time(6)
    mostly_night: StrictBool = Field(False, description="By the clock, a shift that is mostly at night is wholly so.")
    banks_hours: StrictBool = Field(False, description="Hours past a contract go into her balance, and are not paid.")
    most_repaid: Number | None = Field(
        None, description="The hours of a balance that one roster repays. The longest shift, unless given."
    )

    def periods_of(self, roster: Span, week_starts: str) -> list[Span]:
        """The pay periods that touch a roster's days, in order."""
        found = [self._period_of(roster.first, roster, week_starts)]
        while found[-1].last < roster.last:
            found.append(self._period_of(found[-1].last + timedelta(1), roster, week_starts))
        return found

    def _period_of(self, when: date, roster: Span, week_starts: str) -> Span:
        match self.period:
            case "roster":
                return roster
            case "week":
                return week_of(when, week_starts)
            case "month":
                return Span(when.replace(day=1), when.replace(day=calendar.monthrange(when.year, when.month)[1]))
        length = PAY_PERIOD_DAYS[self.period]
        first = when - timedelta((when - (self.anchor or when)).days % length)
        return Span(first, first + timedelta(length - 1))

    @model_validator(mode="after")
    def _is_anchored(self) -> Self:
        if self.anchor is None and self.period in PAY_PERIOD_DAYS:
            raise Fault("anchor", say("such a pay period needs the date on which one starts"))
        return self
