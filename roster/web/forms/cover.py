from datetime import date
from itertools import groupby
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from roster.models.history import Timing
from roster.reports.cover_table import CoverLine, CoverTable, Figures
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.store.timing import usual_timing
from roster.web.forms.dating import Dating
from roster.web.forms.fields import DateField, invalid, read_number, typed_number
from scheduler import words
from scheduler.parts.days import USUALLY, WEEKDAYS, FigureKey, day_name
from scheduler.parts.fields import plain, read_date
from scheduler.parts.pay import Span
from scheduler.words import Words, say

NO_FIGURE = "-"
LARGEST_FIGURE = 10_000
MOST_DATES = 60


class FigureField(forms.CharField):
    """Cleans to a number, to None for "no figure on this day", or to "" for "as usual"."""

    def __init__(self, line: CoverLine, **kwargs: Any) -> None:
        super().__init__(
            required=False, widget=forms.TextInput({"inputmode": "decimal", "autocomplete": "off"}), **kwargs
        )
        self.line = line

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        if text in ("", NO_FIGURE, "–"):
            return None if text else ""

        try:
            figure = read_number(text)
        except ValueError as error:
            raise invalid(str(error)) from None
        least = 0.1 if self.line.bound == "patients_per_nurse" else 0
        if not least <= figure <= LARGEST_FIGURE:
            raise invalid(
                say(
                    "It must be from {least} to {most}.",
                    least=least,
                    most=LARGEST_FIGURE,
                )
            )

        try:
            if self.line.need and not least:
                self.line.need.check_figure(figure)
        except ValueError as error:
            raise invalid(str(error)) from None
        return figure


class CoverTableForm(Dating, forms.Form):
    fingerprint = forms.CharField(widget=forms.HiddenInput)
    dates = forms.CharField(widget=forms.HiddenInput, required=False)
    new_date = DateField(label=_("A single date that differs"), required=False)

    def __init__(self, data: Any = None, *, access: Access, table: CoverTable, stretch: Span) -> None:
        """`stretch` has the days on which the table holds."""
        super().__init__(data)
        self.stretch = stretch
        usual = usual_timing(access.unit).since
        is_all_there_is = stretch.first <= access.unit.today() and usual == date.min
        if not is_all_there_is and not stretch.first <= usual <= stretch.last:
            self.ask_when(access.unit, stretch.first)
        else:
            self.ask_when(access.unit)
        self.access = access
        self.table = table
        dates = sorted({*table.dates(since=stretch.first), *self._added_dates()})
        dates = [day for day in dates if day <= stretch.last][:MOST_DATES]
        first = WEEKDAYS.index(access.unit.week_starts)
        self.columns: list[FigureKey] = [USUALLY, *WEEKDAYS[first:], *WEEKDAYS[:first], "holiday", *dates]
        self.initial = {"fingerprint": table.fingerprint, "dates": " ".join(map(str, dates))}
        for line in table.lines:
            for column in self._columns_of(line):
                self.fields[f"{line.key}-{column}"] = FigureField(
                    line,
                    label=str(words.joined([line.place, line.label, self.heading(column)])),
                    initial=_shown(line.figures[column]) if column in line.figures else "",
                    disabled=self.is_barred(line),
                )

    def is_barred(self, line: CoverLine) -> bool:
        return bool(line.rule and line.rule.locked and not self.access.may(Can.CHANGE_LOCKED_RULES))

    @staticmethod
    def heading(column: FigureKey) -> Words:
        if isinstance(column, date):
            return words.day(column)
        if column in WEEKDAYS:
            return words.short_weekday(WEEKDAYS.index(column))
        return say("Every day") if column == USUALLY else say("Holiday")

    @property
    def headings(self) -> list[Words]:
        return [self.heading(column) for column in self.columns]

    @property
    def places(self) -> list[tuple[Words, list[tuple[CoverLine, list[forms.BoundField]]]]]:
        return [
            (place, [(line, [self[f"{line.key}-{column}"] for column in self._columns_of(line)]) for line in lines])
            for place, lines in groupby(self.table.lines, lambda line: line.place)
        ]

    def clean(self) -> None:
        if self.errors:
            return
        if self.cleaned_data["fingerprint"] != self.table.fingerprint:
            raise forms.ValidationError(
                _(
                    "Someone changed the cover while you were typing, so nothing was saved."
                    " Open Cover in another tab to see it, and make your changes there."
                )
            )
        figures = {line.key: self._figures(line) for line in self.table.lines}
        self.changes = [(line, figures[line.key]) for line in self.table.lines if figures[line.key] != line.figures]
        for line, _new in self.changes:
            self._check_against_others(line, figures)
        self._check_days()

    def layout(self) -> list[Any]:
        return self.when_layout

    def _check_days(self) -> None:
        """A figure for a single date holds for that date, even before the usual day."""
        timing = self.timing or Timing()
        new_date = self.cleaned_data["new_date"]
        if timing.since > self.stretch.last:
            self.add_error("holds_from", _("The cover is another by then. Choose that above, and change it there."))
        elif timing.is_chosen and not (self.changes or new_date) and self._has_come_lately():
            text = say(
                "You have chosen a day, but changed no figure. To give this cover another first day, press"
                " “Move or call off” on its rule's form. Otherwise leave this day as it was."
            )
            self.add_error("holds_from", str(text))
        if new_date and (new_date > self.stretch.last or self.access.unit.today() <= new_date < self.stretch.first):
            self.add_error("new_date", _("The cover is another on that day. Choose that above, and add it there."))

        changed = {
            key
            for line, new in self.changes
            for key in line.figures | new
            if new.get(key, "") != line.figures.get(key, "")
        }
        early = [key for key in changed if isinstance(key, date) and key < timing.since]
        if early and not timing.is_chosen and all(isinstance(key, date) for key in changed):
            timing = timing._replace(since=self.stretch.first)
        elif early:
            text = say("You have changed {day}, which is before this day. Save that by itself.", day=min(early))
            self.add_error("holds_from", str(text))
        self.timing = timing._replace(shown=self.table.catalogue.day)

    def _has_come_lately(self) -> bool:
        """Whether this cover begins on a day after today, or after the one that she chose."""
        passed = min((self.timing or Timing()).since, self.access.unit.today())
        rows = [row for line in self.table.lines if (row := line.rule or line.shift)]
        return any(passed < day <= self.stretch.first for row in rows for day in row.days_of_change)

    def _check_against_others(self, line: CoverLine, figures: dict[str, Figures]) -> None:
        """The minimum, the desired and the most of one place must be in that order."""
        order = ("least", "target", "most")
        for other in self.table.lines:
            if not (line.need and other.need and line.bound in order and other.bound in order):
                continue
            alike = (line.place, line.need.label, line.need.percent) == (
                other.place,
                other.need.label,
                other.need.percent,
            )
            if not alike or line.bound == other.bound or not self._bind_together(line, other):
                continue
            for column in self.columns:
                mine, theirs = (figures[each.key].get(column, figures[each.key].get(USUALLY)) for each in (line, other))
                is_lower = order.index(line.bound) < order.index(other.bound)
                if mine is not None and theirs is not None and (mine > theirs if is_lower else mine < theirs):
                    text = say("{figure} is less than “{row}”, which is {other}")
                    if is_lower:
                        text = say("{figure} is more than “{row}”, which is {other}")
                    fault: Words = text.having(figure=mine, row=other.label, other=theirs)
                    if column != USUALLY:
                        fault = words.at(day_name(column), fault)
                    self.add_error(f"{line.key}-{column}", invalid(fault))
                    return

    def _bind_together(self, *lines: CoverLine) -> bool:
        """Whether they hold on the same dates for the same people, and a goal is not just a softer cap."""
        rules = [self.table.rules[line.rule] for line in lines if line.rule]
        is_plain = all(r.who.is_everyone and not (r.starts or r.ends or r.on or r.not_on) for r in rules)
        is_soft_cap = any(line.is_goal and line.bound == "most" for line in lines)
        return (is_plain and not is_soft_cap) or (lines[0].rule is not None and lines[0].rule == lines[1].rule)

    def _figures(self, line: CoverLine) -> Figures:
        columns = self._columns_of(line)
        typed = {column: self.cleaned_data[f"{line.key}-{column}"] for column in columns}
        unseen = {key: figure for key, figure in line.figures.items() if key not in columns}
        return {column: figure for column, figure in typed.items() if figure != ""} | unseen

    def _columns_of(self, line: CoverLine) -> list[FigureKey]:
        return self.columns[:1] if line.bound == "patients_per_nurse" else self.columns

    def _added_dates(self) -> list[date]:
        dates = []
        for text in f"{self.data.get('dates', '')} {self.data.get('new_date', '')}".split()[: MOST_DATES + 1]:
            try:
                dates.append(read_date(text))
            except ValueError:
                continue  # the field itself reports it
        return dates

    def with_new_column(self) -> "CoverTableForm":
        """The same form, as typed, with the date that she asked for among its columns."""
        data = self.data.copy()  # type: ignore[attr-defined]
        data["dates"] = self.initial["dates"]
        data["new_date"] = ""
        return CoverTableForm(data, access=self.access, table=self.table, stretch=self.stretch)


def _shown(figure: float | None) -> str:
    return NO_FIGURE if figure is None else typed_number(plain(figure))
