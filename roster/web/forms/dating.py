"""The part of a form that asks from which day its change holds."""

from datetime import date
from typing import Any

from crispy_forms.layout import Div
from django import forms
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from roster.base.refusal import Refusal
from roster.models.audit import LONGEST_REASON
from roster.models.history import Timing
from roster.models.units import Unit
from roster.store.timing import chosen_timing, rosters_touched, usual_timing
from roster.web.forms.fields import Crispy, DateField, FieldText, Fold, NameField, paragraph
from scheduler.words import say

FIELDS = ("holds_from", "offered_day", "is_correction", "change_reason")


def _correction(help_text: FieldText) -> forms.BooleanField:
    return forms.BooleanField(label=_("It corrects a mistake, back to that day"), required=False, help_text=help_text)


def _reason() -> NameField:
    return NameField(label=_("Why? This goes in the audit trail."), required=False, max_length=LONGEST_REASON)


class Dating(Crispy):
    """Once it is valid, `timing` says when, and its own fields are gone from `cleaned_data`.

    A form that never calls `ask_when`, or that is sent without these fields, has the usual timing.
    """

    timing: Timing | None = None

    def ask_when(self, unit: Unit, offered: date | None = None) -> None:
        """A scenario's changes get their day when it is adopted."""
        if unit.scenario_of_id:
            return
        self._unit = unit
        self._offered = offered or usual_timing(unit).first_day
        self.fields["holds_from"] = DateField(label=_("This holds from"), required=False, initial=self._offered)
        # If she leaves the day alone, it follows whatever is published while her page is open.
        self.fields["offered_day"] = forms.CharField(
            widget=forms.HiddenInput, required=False, initial=str(self._offered or "")
        )
        self.fields["is_correction"] = _correction(
            _("Days that have passed are judged afresh. With no day, it was always so.")
        )
        self.fields["change_reason"] = _reason()

    @property
    def when_layout(self) -> list[Any]:
        """It keeps out of the way until something is published."""
        if "holds_from" not in self.fields:
            return []
        since = self.timing.since if self.timing else self._offered or date.min
        touched = paragraph(rosters_touched(self._unit, since), "touched aside")
        asks = {
            "hx_get": reverse("rosters-touched", args=[self._unit.pk]),
            "hx_trigger": "change",
            "hx_include": "this",
            "hx_target": "find .touched",
            "hx_sync": "this:replace",
        }
        days = [name for name in ("offered_day", "holds_from", "holds_until") if name in self.fields]
        if self._offered is None:
            fields = Div(*days, touched, "change_reason", **asks)
            return [Fold(say("Only from a later day"), fields, in_use=bool(self.data.get("holds_from")))]

        is_open = any(self.data.get(name) for name in ("is_correction", "change_reason"))
        more = Fold(say("A correction, or a reason"), "is_correction", "change_reason", in_use=is_open)
        return [Div(*days, touched, more, css_class="when", **asks)]

    def _clean_form(self) -> None:
        """Before `clean`, so that it has the timing."""
        if "holds_from" in self.fields:
            self._read_timing()
        super()._clean_form()  # type: ignore[misc]

    def _read_timing(self) -> None:
        day, offered, is_correction, reason = (self.cleaned_data.pop(name, None) for name in FIELDS)
        is_as_offered = str(day or "") == offered or day is None
        if is_as_offered and not is_correction:
            day = self._offered
        elif is_correction and day and (is_as_offered or day == self._offered):
            text = say("Give the day from which it was wrong. If it always was, clear this day.")
            self.add_error("holds_from", str(text))
            return

        try:
            timing = chosen_timing(self._unit, day, is_correction=bool(is_correction), reason=reason or "")
        except Refusal as refusal:
            self.add_error("is_correction", str(refusal))
        else:
            is_chosen = bool(is_correction) or not is_as_offered
            self.timing = timing._replace(is_chosen=timing.is_chosen and is_chosen, is_by_hand=True)


class WhenForm(Dating, forms.Form):
    """For a change that needs nothing else."""

    def __init__(self, *args: Any, unit: Unit) -> None:
        super().__init__(*args)
        self.ask_when(unit)

    def layout(self) -> list[Any]:
        return self.when_layout


class MoveForm(Crispy, forms.Form):
    holds_from = DateField(label=_("This holds from"))
    is_correction = _correction(_("Tick this if either day has passed. Those days are then judged afresh."))
    change_reason = _reason()
