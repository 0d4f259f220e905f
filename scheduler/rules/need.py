"""One row of a cover rule: the people wanted on some shifts, or in a band of hours."""

import math
from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction
from typing import Self

from pydantic import Field, StrictBool, model_validator

from scheduler import words
from scheduler.parts.days import USUALLY, ByDay, FigureKey, days_phrase, figure_for, in_order
from scheduler.parts.fields import Fault, Part, Positive, exact
from scheduler.parts.groups import spelt_out
from scheduler.parts.references import DOUBLES, GROUP_SIGN, PositionName, ShiftOrGroup, SkillName
from scheduler.parts.shifts import DAY_MINUTES, Hours, Shift, minute_of_day
from scheduler.parts.stretches import lay_out
from scheduler.rules.base import check_limits
from scheduler.rules.shift_words import each_title
from scheduler.tally import members
from scheduler.timeline import Timeline
from scheduler.wording import Vocabulary, limits_phrase
from scheduler.words import Words, say, say_as, say_n

MOST_DATES_NAMED = 4
NO_FIGURE = say("no figure")


class Need(Part):
    """The people wanted on some shifts together, or in a band of hours."""

    shifts: tuple[ShiftOrGroup, ...] = Field((), description="All shifts, unless these or a band are given.")
    band: Hours | None = Field(None, description="A shift counts in the bands that it spans whole.")
    skill: SkillName | None = None
    position: PositionName | None = Field(None, description="Only those who are in that position count.")
    least: ByDay | None = None
    most: ByDay | None = None
    target: ByDay | None = None
    percent: StrictBool = Field(False, description="The figures are the skill's share of those on duty.")
    patients_per_nurse: Positive | None = Field(
        None, description="Sets the least from the patients that the shifts expect."
    )

    @model_validator(mode="after")
    def _asks_for_one_thing(self) -> Self:
        if self.shifts and self.band:
            raise Fault("band", say("give shifts or a band, but not both"))

        figures = [figure for figure in (self.least, self.most, self.target) if figure is not None]
        if self.patients_per_nurse is None:
            check_limits(self.least, self.most, self.target)
        elif figures or self.percent:
            raise ValueError(say("a ratio of patients sets the least by itself, and takes no other figure"))
        if DOUBLES in self.shifts:
            raise Fault("shifts", say("cover goes by shift, so it cannot ask for doubles"))
        if self.percent and self.position:
            raise Fault("position", say("a position takes a number of people, and no percentage"))
        if self.percent and not self.skill:
            raise Fault("skill", say("a percentage needs the skill that it is a share of"))

        for figure in figures:
            for value in figure.values() if isinstance(figure, dict) else [figure]:
                self.check_figure(value)
        return self

    def check_figure(self, value: float | None) -> None:
        if value is not None and self.percent and value > 100:
            raise ValueError(say("{value} is more than 100 percent", value=value))
        if value is not None and not self.percent and value != int(value):
            raise ValueError(say("{value} is not a whole number of people", value=value))

    def place(self, ward: Vocabulary) -> Words:
        if self.band and not self.counted_shifts(ward):
            return say("{hours} (which no shift spans whole)", hours=self.band.times)
        if self.band:
            return self.band.times

        if not self.shifts:
            return say("the whole day")
        *others, last = each_title(ward, self.shifts)
        return say("{first} plus {second}", first=words.joined(others), second=last) if others else last

    def counted_shifts(self, ward: Vocabulary) -> dict[int, list[str]]:
        """The shifts that count, by the day on which they start, relative to the need's own day."""
        if self.band:
            return _spanning(self.band, ward.shifts, ward.shifts)

        codes = [shift.code for shift in ward.shifts if shift.is_on_the_floor]
        if self.shifts:
            idle = {shift.code for shift in ward.shifts if not shift.counts_toward_cover}
            has_groups = any(name.startswith(GROUP_SIGN) for name in self.shifts)  # which are slow to work out
            codes = [
                code for code in spelt_out(self.shifts, ward.grouped_codes if has_groups else {}) if code not in idle
            ]
        return {0: codes} if codes else {}

    def shifts_for(self, timeline: Timeline, day: int) -> dict[int, list[str]]:
        """The same, by the times that they have around that day."""
        if not self.band:
            return self.counted_shifts(timeline.ward)
        return _spanning(self.band, timeline.shifts_on(day - 1), timeline.shifts_on(day))

    def band_start(self, timeline: Timeline, day: int) -> int:
        """In minutes from that day's midnight."""
        assert self.band is not None
        return _start_of(self.band, timeline.shifts_on(day))

    def values_for(self, timeline: Timeline, day: int) -> dict[int, int]:
        """The same, as the options that count. In a band, each counts by its own times."""
        options = timeline.options
        position = self.position or ""
        found = {offset: options.holding(codes, position) for offset, codes in self.shifts_for(timeline, day).items()}
        if not self.band or options.shifts == options.plain:
            return found

        start = self.band_start(timeline, day)
        for offset in (-1, 0, 1):
            values = found.pop(offset, 0) & options.plain
            for value in _more_than_plain(timeline, day + offset):
                first = start - offset * DAY_MINUTES
                if _spans(timeline, day + offset, value, position, first, first + self.band.clock_minutes):
                    values |= 1 << value
            if values or offset in self.shifts_for(timeline, day):
                found[offset] = values
        return found

    def posts(self, timeline: Timeline, day: int) -> Iterator[tuple[int, str]]:
        """The days and shifts on which someone in its position could count."""
        for offset, codes in self.shifts_for(timeline, day).items():
            yield from ((day + offset, code) for code in codes)
        for combination in timeline.ward.combinations if self.band else ():  # two shifts can span it together
            yield from ((day, code) for code in combination if _touches(self.band, timeline, day, code))

    def limits(self, timeline: Timeline, day: int) -> tuple[Fraction | None, Fraction | None]:
        keys = timeline.keys(day)
        if self.patients_per_nurse is not None:
            codes = {code for codes in self.shifts_for(timeline, day).values() for code in codes}
            census = [figure_for(s.patients, keys) for s in timeline.shifts_on(day) if s.code in codes]
            patients = max((exact(figure) for figure in census if figure is not None), default=0)
            return Fraction(math.ceil(patients / exact(self.patients_per_nurse))), None
        low = figure_for(self.least if self.target is None else self.target, keys)
        high = figure_for(self.most if self.target is None else self.target, keys)
        return None if low is None else exact(low), None if high is None else exact(high)

    @property
    def label(self) -> Words:
        """Whom it counts: 'RN', 'Triage' or 'Triage (RN)'. Blank for anyone."""
        if self.position:
            return words.with_aside(self.position, self.skill)
        return self.skill or ""

    @property
    def figures_phrase(self) -> Words:
        if self.patients_per_nurse is not None:
            patients = self.patients_per_nurse
            if self.label:
                return say_n(
                    "1 {skill} for {count} patient", "1 {skill} for {count} patients", patients, skill=self.label
                )
            return say_n("1 nurse for {count} patient", "1 nurse for {count} patients", patients)

        if not any(isinstance(figure, dict) for figure in (self.least, self.most, self.target)):
            least, most, target = (figure_for(figure, ()) for figure in (self.least, self.most, self.target))
            return limits_phrase(least, most, target, self._counted)

        sides: list[Words] = []
        if self.least is not None:
            sides.append(say("at least {amount}", amount=self._table(self.least)))
        if self.most is not None:
            sides.append(say("at most {amount}", amount=self._table(self.most)))
        if self.target is not None:
            sides.append(self._table(self.target))
        return words.listed(sides)

    def _counted(self, figure: float | Fraction) -> Words:
        amount = words.percent(figure / 100) if self.percent else words.number(figure)
        return say("{count} {skill}", count=amount, skill=self.label) if self.label else amount

    def _table(self, figures: ByDay) -> Words:
        table: dict[FigureKey, float | None] = figures if isinstance(figures, dict) else {USUALLY: figures}
        if sum(isinstance(key, date) for key in table) > MOST_DATES_NAMED:
            given = [figure for figure in table.values() if figure is not None] or [0]
            amount = self._counted(max(given))
            if min(given) < max(given):
                amount = limits_phrase(min(given), max(given), counted=self._counted)
            return say("{amount}, by date", amount=amount)

        days: dict[float | None, list[FigureKey]] = {}
        for key, figure in in_order(table):
            if key != USUALLY:
                days.setdefault(figure, []).append(key)

        special = []
        for figure, keys in days.items():
            amount = NO_FIGURE if figure is None else self._counted(figure)
            special.append(
                say_as("a figure for such days", "{what} on {days}").having(what=amount, days=days_phrase(tuple(keys)))
            )

        exceptions = words.listed(special, most=4)
        if (usual := table.get(USUALLY)) is None:
            return exceptions or NO_FIGURE
        if exceptions:
            return words.with_aside(self._counted(usual), exceptions)
        return self._counted(usual)


def _start_of(band: Hours, that_day: Sequence[Shift]) -> int:
    """The ward's day begins with its earliest shift."""
    start = minute_of_day(band.start)
    earliest = min((minute_of_day(shift.start) for shift in that_day if shift.is_on_the_floor), default=0)
    return start + DAY_MINUTES if start < earliest else start


def _spanning(band: Hours, the_day_before: Sequence[Shift], that_day: Sequence[Shift]) -> dict[int, list[str]]:
    start = _start_of(band, that_day)
    counted: dict[int, list[str]] = {}
    for offset, shifts in ((-1, the_day_before), (0, that_day)):
        for shift in shifts:
            lead = start - minute_of_day(shift.start) - offset * DAY_MINUTES
            if shift.is_on_the_floor and 0 <= lead <= shift.clock_minutes - band.clock_minutes:
                counted.setdefault(offset, []).append(shift.code)
    return counted


def _touches(band: Hours | None, timeline: Timeline, day: int, code: str) -> bool:
    assert band is not None
    shift = timeline.clock_on(day).shifts[code]
    lead = _start_of(band, timeline.shifts_on(day)) - minute_of_day(shift.start)
    return shift.is_on_the_floor and -band.clock_minutes < lead < shift.clock_minutes


def _more_than_plain(timeline: Timeline, day: int) -> list[int]:
    """The options that anyone's day can hold, other than a shift alone."""
    held = 0
    for nurse in range(len(timeline.ward.nurses)):
        held |= timeline.held_on(nurse, day)
    return members(held & timeline.shifts & ~timeline.plain)


def _spans(timeline: Timeline, day: int, value: int, position: str, start: int, end: int) -> bool:
    """Whether an option has her on the floor, with no gap, between two minutes of its day."""
    clock = timeline.clock_on(day)
    cell = timeline.options.cells[value]
    for stretch in lay_out(cell, clock.shifts, clock.combinations):
        its = cell[stretch.place]
        shift = clock.shifts[its.code]
        is_there = shift.is_on_the_floor or (stretch.is_call_out and shift.counts_toward_cover)
        if is_there and position in ("", its.position) and stretch.start <= start:
            start = max(start, stretch.end)
    return start >= end
