"""The forms behind Today."""

from datetime import date
from typing import Any

from django import forms
from django.utils.functional import lazystr
from django.utils.translation import gettext_lazy as _

from roster.actions.absences import Absence
from roster.models.floor import MOST_PATIENTS
from roster.models.leave_types import SICK
from roster.reports.floor import FloorShift
from roster.reports.turns import InTurn
from roster.store.leave import leave_types
from roster.web.forms.fields import ClockField, Crispy, DateField, Fold, side_by_side
from scheduler import words
from scheduler.words import Words, say, say_n


class CensusForm(Crispy, forms.Form):
    patients = forms.IntegerField(
        label=_("Patients"),
        required=False,
        min_value=0,
        max_value=MOST_PATIENTS,
        widget=forms.NumberInput({"autofocus": True, "inputmode": "numeric"}),
    )


class SickForm(Crispy, forms.Form):
    """Its buttons carry the first day."""

    first = DateField()
    last = DateField(label=_("Off until"), required=False, help_text=_("Leave it blank for the one day."))

    def layout(self) -> list[Any]:
        return [Fold(say("For more than a day"), "last", in_use=bool(self["last"].value()))]


class AbsenceForm(Crispy, forms.Form):
    has_come = forms.ChoiceField(
        label=_("The shift has begun"),
        choices={"": _("They have not come"), "yes": _("They came, and leave now")},
        required=False,
        initial="",
        widget=forms.RadioSelect,
    )
    kind = forms.ChoiceField(label=_("Type"), initial=SICK, required=False)
    last = DateField(label=_("Off until"), required=False, help_text=_("Leave it blank for the one day."))

    def __init__(self, *args: Any, day: date, has_begun: bool, may_give_leave: bool) -> None:
        super().__init__(*args)
        self._first = day
        types = leave_types().items()
        offered = [(key, lazystr(each.in_words)) for key, each in types if each.is_offered or key == SICK]
        self.fields["kind"].choices = offered  # type: ignore[attr-defined]
        if not has_begun:
            del self.fields["has_come"]
        if not may_give_leave:
            del self.fields["kind"]

    def layout(self) -> list[Any]:
        more = Fold(say("For more than a day"), "last", in_use=self.is_bound)
        if "kind" in self.fields:
            more = Fold(say("Not sickness, or more than a day"), side_by_side("kind", "last"), in_use=self.is_bound)
        return [*(["has_come"] if "has_come" in self.fields else []), more]

    @property
    def absence(self) -> Absence:
        data = self.cleaned_data
        return Absence(self._first, data["last"] or self._first, data.get("kind") or SICK, bool(data.get("has_come")))


class MoveForm(Crispy, forms.Form):
    member = forms.TypedChoiceField(label=_("Who, in turn"), widget=forms.RadioSelect)
    to = forms.TypedChoiceField(label=_("Where to"))
    start = ClockField(label=_("From"), required=False)
    end = ClockField(label=_("Until"), required=False)

    def __init__(self, *args: Any, people: list[InTurn], targets: list[FloorShift], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields: Any = self.fields
        members = {each.worker.key: each.worker.member for each in people}
        fields["member"].choices = [(each.worker.key, str(_in_turn(each))) for each in people]
        fields["member"].coerce = members.get
        fields["member"].error_messages["invalid_choice"] = _("They can no longer be moved. Choose again.")
        shifts = {target.key: target for target in targets}
        fields["to"].choices = [(key, str(_target(target))) for key, target in shifts.items()]
        fields["to"].coerce = shifts.get

    def layout(self) -> list[Any]:
        has_times = bool(self["start"].value() or self["end"].value())
        return ["to", "member", Fold(say("For a part of the shift"), side_by_side("start", "end"), in_use=has_times)]


def _in_turn(person: InTurn) -> Words:
    return words.at(words.with_aside(person.worker.member, words.joined(person.skills)), person.reasons)


def _target(shift: FloorShift) -> Words:
    text = words.joined([shift.unit, say("{shift} {times}", shift=shift.row, times=shift.times)])
    return words.with_aside(text, say_n("{count} short", "{count} short", shift.short) if shift.short else "")
