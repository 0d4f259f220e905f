from typing import Any

from crispy_forms.bootstrap import InlineCheckboxes
from django import forms
from django.utils.translation import gettext_lazy as _

from roster.models.duties import Position
from roster.models.units import Unit
from roster.web.forms.fields import Crispy, NameField
from roster.web.forms.merging import Merging
from scheduler.parts import cells
from scheduler.parts.fields import LONGEST_NAME


class PositionForm(Merging, Crispy, forms.Form):
    name = NameField(label=_("Name"), max_length=LONGEST_NAME, help_text=_("Such as Triage, or Scrub 2."))
    skill: forms.Field = forms.ModelChoiceField(
        None, label=_("Who may fill it"), required=False, empty_label=_("Anyone")
    )

    def __init__(self, data: Any = None, *, unit: Unit, position: Position | None) -> None:
        super().__init__(data, initial={"name": position.name, "skill": position.skill_id} if position else {})
        self.fields["skill"].queryset = unit.skills.all()  # type: ignore[attr-defined]

    def clean(self) -> None:
        self.checked(lambda: cells.Position(name=self.cleaned_data["name"]))


class CombinationForm(Crispy, forms.Form):
    shifts: forms.Field = forms.ModelMultipleChoiceField(
        None,
        label=_("One person may have these on one day"),
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": _("Tick two shifts, or three.")},
    )

    def __init__(self, data: Any = None, *, unit: Unit) -> None:
        super().__init__(data)
        self.fields["shifts"].queryset = unit.shifts.filter(archived=False)  # type: ignore[attr-defined]

    def layout(self) -> list[Any]:
        return [InlineCheckboxes("shifts")]
