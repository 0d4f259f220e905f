"""One row of a cover rule: the people wanted on some shifts, or in a band of hours."""

import math
from datetime import date
from fractions import Fraction
from typing import Self

from pydantic import Field, StrictBool, model_validator

from scheduler import words
from scheduler.parts.days import USUALLY, ByDay, FigureKey, days_phrase, figure_for, in_order
from scheduler.parts.fields import Fault, Part, Positive, exact
from scheduler.parts.groups import spelt_out
from scheduler.parts.references import ShiftOrGroup, SkillName
from scheduler.parts.shifts import DAY_MINUTES, Hours, minute_of_day
from scheduler.rules.base import check_limits, shift_titles
from scheduler.timeline import Timeline
from scheduler.wording import Vocabulary, limits_phrase

MOST_DATES_NAMED = 4


class Need(Part):
    """The people wanted on some shifts together, or in a band of hours."""

    shifts: tuple[ShiftOrGroup, ...] = Field((), description="All shifts, unless these or a band are given.")
    band: Hours | None = Field(None, description="A shift counts in the bands that it spans whole.")
    skill: SkillName | None = None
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
            raise Fault("band", "give shifts or a band, but not both")

        figures = [figure for figure in (self.least, self.most, self.target) if figure is not None]
        if self.patients_per_nurse is None:
            check_limits(self.least, self.most, self.target)
        elif figures or self.percent:
            raise ValueError("a ratio of patients sets the least by itself, and takes no other figure")
        if self.percent and not self.skill:
            raise Fault("skill", "a percentage needs the skill that it is a share of")

        for figure in figures:
            for value in figure.values() if isinstance(figure, dict) else [figure]:
                self.check_figure(value)
        return self

    def check_figure(self, value: float | None) -> None:
        if value is not None and self.percent and value > 100:
            raise ValueError(f"{words.number(value)} is more than 100 percent")
        if value is not None and not self.percent and value != int(value):
            raise ValueError(f"{words.number(value)} is not a whole number of people")

    def place(self, ward: Vocabulary) -> str:
        if self.band:
            return self.band.times + ("" if self.counted_shifts(ward) else " (which no shift spans whole)")
        return shift_titles(ward, self.shifts, "plus") or "the whole day"

    def counted_shifts(self, ward: Vocabulary) -> dict[int, list[str]]:
        """The shifts that count, by the day on which they start, relative to the need's own day."""
        if not self.band:
            if not self.shifts:
                return {0: [shift.code for shift in ward.shifts]}
            codes = spelt_out(self.shifts, ward.grouped_codes)
            return {0: codes} if codes else {}

        start = minute_of_day(self.band.start)
        if start < min((minute_of_day(shift.start) for shift in ward.shifts), default=0):
            start += DAY_MINUTES  # the ward's day begins with its earliest shift
        counted: dict[int, list[str]] = {}
        for offset in (-1, 0):
            for shift in ward.shifts:
                lead = start - minute_of_day(shift.start) - offset * DAY_MINUTES
                if 0 <= lead <= shift.clock_minutes - self.band.clock_minutes:
                    counted.setdefault(offset, []).append(shift.code)
        return counted

    def limits(self, timeline: Timeline, day: int) -> tuple[Fraction | None, Fraction | None]:
        keys = timeline.keys(day)
        if self.patients_per_nurse is not None:
            codes = {code for codes in self.counted_shifts(timeline.ward).values() for code in codes}
            census = [figure_for(s.patients, keys) for s in timeline.ward.shifts if s.code in codes]
            patients = max((exact(figure) for figure in census if figure is not None), default=0)
            return Fraction(math.ceil(patients / exact(self.patients_per_nurse))), None
        low = figure_for(self.least if self.target is None else self.target, keys)
        high = figure_for(self.most if self.target is None else self.target, keys)
        return None if low is None else exact(low), None if high is None else exact(high)

    @property
    def figures_phrase(self) -> str:
        if self.patients_per_nurse is not None:
            figures = f"1 {self.skill or 'nurse'} for {words.counted(self.patients_per_nurse, 'patient')}"
        elif not any(isinstance(figure, dict) for figure in (self.least, self.most, self.target)):
            limits = (figure_for(figure, ()) for figure in (self.least, self.most, self.target))
            figures = limits_phrase(*limits) + self._noun
        else:
            sides = (("at least ", self.least), ("at most ", self.most), ("", self.target))
            figures = " and ".join(lead + self._table(table) for lead, table in sides if table is not None)
        return figures

    @property
    def _noun(self) -> str:
        return ("%" if self.percent else "") + (f" {self.skill}" if self.skill else "")

    def _table(self, figures: ByDay) -> str:
        table: dict[FigureKey, float | None] = figures if isinstance(figures, dict) else {USUALLY: figures}
        if sum(isinstance(key, date) for key in table) > MOST_DATES_NAMED:
            given = [figure for figure in table.values() if figure is not None] or [0]
            return f"{limits_phrase(min(given), max(given)).removeprefix('exactly ')}{self._noun}, by date"

        days: dict[float | None, list[FigureKey]] = {}
        for key, figure in in_order(table):
            if key != USUALLY:
                days.setdefault(figure, []).append(key)

        special = words.listed(
            (
                f"{'no figure' if figure is None else words.number(figure) + self._noun} on {days_phrase(tuple(keys))}"
                for figure, keys in days.items()
            ),
            most=4,
        )
        if (usual := table.get(USUALLY)) is None:
            return special or "no figure"
        return words.number(usual) + self._noun + (f" ({special})" if special else "")
