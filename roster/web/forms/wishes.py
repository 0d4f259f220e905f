from datetime import datetime, time, timedelta
from typing import Any, Literal

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from pydantic import BaseModel, Field, StrictInt

from roster.actions.taps import Taps
from roster.models.rosters import Period
from roster.models.units import SheetKind
from roster.web.forms.fields import Crispy, invalid, shown_when, side_by_side
from roster.web.forms.merging import Merging
from scheduler.parts.fields import Prose
from scheduler.parts.sheets import SheetRules
from scheduler.words import say

LONGEST_NOTE = 1000


class TapsMessage(BaseModel):
    """What the calendar sends."""

    days: dict[str, dict[str, StrictInt]] = Field({}, max_length=400)
    note: Prose | None = Field(None, max_length=LONGEST_NOTE)
    fill: Literal["pattern", "last"] | None = None
    kind: Literal["favourites", "scores", ""] = ""
    seen: dict[str, list[dict[str, StrictInt] | str]] = Field({}, max_length=401)

    @property
    def taps(self) -> Taps:
        return Taps(**dict(self))


class MomentField(forms.DateTimeField):
    """Read in the time zone that is current, which the view makes the unit's."""

    widget = forms.DateTimeInput({"type": "datetime-local"}, "%Y-%m-%dT%H:%M")
    default_error_messages = {"ambiguous_timezone": _("The clocks change at that hour. Choose another.")}

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and abs(value.year - timezone.now().year) > 5:
            raise invalid(say("Check the year: {year} is a long way off.", year=value.year))


class OpenForm(Merging, Crispy, forms.Form):
    deadline = MomentField(label=_("Deadline"))
    sheet_kind = forms.ChoiceField(label=_("The unit's sheet"), choices=SheetKind, widget=forms.RadioSelect)
    first_choices = forms.IntegerField(label=_("First-choice days off"), min_value=0, max_value=366)
    second_choices = forms.IntegerField(label=_("Second-choice days off"), min_value=0, max_value=366)

    def __init__(self, *args: Any, period: Period, **kwargs: Any) -> None:
        initial = {name: getattr(period.unit, name) for name in ("sheet_kind", "first_choices", "second_choices")}
        if period.wishes_deadline:
            initial["deadline"] = period.wishes_deadline
        super().__init__(*args, initial=initial, **kwargs)
        today = period.unit.today()
        day = max(today + timedelta(days=1), min(today + timedelta(days=7), period.start - timedelta(days=1)))
        self.fields["deadline"].initial = datetime.combine(day, time(23, 59))
        self.fields["deadline"].help_text = str(
            say("By the clock in {zone}.", zone=period.unit.time_zone.replace("_", " "))
        )

    def layout(self) -> list[Any]:
        quotas = shown_when("sheet_kind", SheetKind.FAVOURITES, side_by_side("first_choices", "second_choices"))
        return ["deadline", "sheet_kind", quotas]

    @property
    def sheets(self) -> SheetRules:
        data = self.cleaned_data
        return SheetRules(
            kind=data["sheet_kind"], first_choices=data["first_choices"], second_choices=data["second_choices"]
        )


class ReopenForm(Crispy, forms.Form):
    until = MomentField(label=_("Open until"), initial=lambda: timezone.now() + timedelta(days=2))
