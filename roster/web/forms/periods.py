import calendar
from datetime import date, timedelta
from typing import Any

from crispy_forms.bootstrap import InlineRadios
from django import forms
from django.utils.translation import gettext_lazy as _

from roster.bridge.catalogue import Catalogue
from roster.models.rosters import LONGEST_PERIOD, KnownDay, Period
from roster.models.units import Membership, Unit
from roster.web.forms.fields import Crispy, DateField, invalid, shown_when
from roster.web.forms.merging import Merging
from scheduler import words
from scheduler.parts.days import WEEKDAYS
from scheduler.words import say

DAY_OFF = "-"


class PeriodForm(Crispy, forms.Form):
    start = DateField(label=_("First day"))
    length = forms.ChoiceField(
        label=_("Length"),
        choices={"14": _("14 days"), "28": _("28 days"), "month": _("A calendar month"), "other": _("Another length")},
        widget=forms.RadioSelect,
    )
    days = forms.IntegerField(label=_("Number of days"), required=False)
    repeats = forms.BooleanField(
        label=_("It repeats: its first day follows its last"),
        required=False,
        help_text=_("Otherwise it follows the period before it, whose last days count toward rest and runs."),
    )

    def __init__(self, *args: Any, unit: Unit, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if last := unit.periods.last():
            is_month = last.start.day == 1 and last.end == _end_of_month(last.start)
            if is_month and last.days == 28:  # a February, unless its weeks are the unit's own
                before = unit.periods.filter(start__lt=last.start).last()
                is_month = before.days > 28 if before else last.start.weekday() != WEEKDAYS.index(unit.week_starts)
            length = "month" if is_month else str(last.days) if last.days in (14, 28) else "other"
            self.initial = {"start": last.end + timedelta(days=1), "length": length, "days": last.days}
        else:
            today = unit.today()
            ahead = (WEEKDAYS.index(unit.week_starts) - today.weekday() - 1) % 7 + 1
            self.initial = {"start": today + timedelta(days=ahead), "length": "28"}

    def layout(self) -> list[Any]:
        return ["start", InlineRadios("length"), shown_when("length", "other", "days"), "repeats"]

    def clean(self) -> None:
        """Works out the number of days."""
        if self.errors:
            return

        data = self.cleaned_data
        start = data["start"]
        if data["length"] == "month":
            if start.day != 1:
                self.add_error("start", _("A calendar month starts on the 1st."))
            days = _end_of_month(start).day
        elif data["length"] == "other":
            days = data["days"] or 0
        else:
            days = int(data["length"])
        data["days"] = days


class HistoryForm(Merging, forms.Form):
    """What each nurse worked just before a period. Her days before her first entry stay unknown."""

    def __init__(self, data: Any = None, *, period: Period) -> None:
        super().__init__(data)
        catalogue = Catalogue(period.unit)
        reach = min(LONGEST_PERIOD, max([7, *(rule.reach for rule in catalogue.rules.values() if rule.enabled)]))
        earlier = period.unit.periods.filter(revision__gt=0, end__lt=period.start).last()
        dates = (period.start - timedelta(days=back) for back in range(reach, 0, -1))
        self.dates = [when for when in dates if not earlier or when > earlier.end]
        self.shifts = {shift.code: shift for shift in catalogue.shift_rows.values()}
        self.members = list(period.unit.memberships.on_roster(period.start, period.end).select_related("person"))
        known = KnownDay.objects.filter(member__in=self.members, date__in=self.dates, number=0)
        rows = known.values_list("member", "date", "shift__code")
        self.initial = {f"{member}-{when}": code or DAY_OFF for member, when, code in rows}
        for member in self.members:
            for when in self.dates:
                self.fields[f"{member.pk}-{when}"] = forms.CharField(
                    label=str(words.joined([member, when])),
                    required=False,
                    widget=forms.TextInput({"autocomplete": "off", "autocapitalize": "characters"}),
                )

    @property
    def rows(self) -> list[tuple[Membership, list[forms.BoundField]]]:
        return [(member, [self[f"{member.pk}-{when}"] for when in self.dates]) for member in self.members]

    def clean(self) -> None:
        loose = {code.casefold(): shift for code, shift in self.shifts.items()}
        self.known_days = []
        for member in self.members:
            has_begun = False
            for when in self.dates:
                text = self.cleaned_data.get(f"{member.pk}-{when}", "")
                shift = self.shifts.get(text) or loose.get(text.casefold())
                if not shift and text.casefold() not in ("", DAY_OFF, "off"):
                    choices = words.listed([*self.shifts, say("{sign} for a day off", sign=DAY_OFF)], "or")
                    fault = say("No shift has the code “{text}”. Use {choices}.", text=text, choices=choices)
                    self.add_error(f"{member.pk}-{when}", invalid(fault))
                if has_begun := has_begun or bool(text):
                    self.known_days.append(KnownDay(member=member, date=when, shift=shift))


def _end_of_month(when: date) -> date:
    return when.replace(day=calendar.monthrange(when.year, when.month)[1])
