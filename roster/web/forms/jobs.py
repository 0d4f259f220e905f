from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from roster.actions.jobs import LONGEST_SEARCH
from roster.models.rosters import Period
from roster.store.record import record_of
from scheduler import words
from scheduler.words import Words, say

TIME_LIMITS = {
    "": _("As long as it gains"),
    10: _("10 seconds"),
    30: _("30 seconds"),
    60: _("1 minute"),
    120: _("2 minutes"),
    300: _("5 minutes"),
    LONGEST_SEARCH: _("15 minutes"),
}


class GenerateForm(forms.Form):
    time_limit = forms.TypedChoiceField(
        label=_("How long to search"),
        choices=TIME_LIMITS,
        coerce=int,
        required=False,
        empty_value=None,
        widget=forms.Select({"class": "form-select"}),
    )
    first_day = forms.TypedChoiceField(
        label=_("Change the days from"),
        coerce=date.fromisoformat,
        required=False,
        empty_value=None,
        widget=forms.Select({"class": "form-select"}),
    )
    is_afresh = forms.BooleanField(
        label=_("Start afresh, whatever nurses were told"),
        required=False,
        widget=forms.CheckboxInput({"class": "form-check-input"}),
    )

    def __init__(self, *args: Any, period: Period | None) -> None:
        super().__init__(*args)
        days = period.dates[1:] if period else []
        first: Words = say("The first day")
        if period and record_of(period.unit.scenario_of or period):
            first = say("Now")
            # A page that was opened yesterday still offers today.
            days = days if self.is_bound else [day for day in days if day > period.unit.today()]
        choices = [("", str(first)), *((str(day), str(words.day(day))) for day in days)]
        self.fields["first_day"].choices = choices  # type: ignore[attr-defined]
