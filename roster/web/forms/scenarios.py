from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from roster.models.units import Unit
from roster.web.forms.fields import Crispy, NameField, people_picker, side_by_side
from scheduler.parts.fields import LONGEST_NAME


class NewScenarioForm(forms.Form):
    name = NameField(
        label=_("What if…"),
        max_length=LONGEST_NAME - 8,
        widget=forms.TextInput({"class": "form-control", "placeholder": _("Mornings need 9")}),
        error_messages={"required": _("Give the scenario a name.")},
    )


class AddLikeForm(Crispy, forms.Form):
    name = NameField(label=_("Name"), max_length=LONGEST_NAME)
    model: forms.Field = forms.ModelChoiceField(
        label=_("With the skills, contract and wishes of"),
        queryset=None,
        empty_label=_("Choose…"),
        widget=people_picker(),
    )

    def __init__(self, *args: Any, unit: Unit) -> None:
        super().__init__(*args)
        self.fields["model"].queryset = unit.memberships.filter(rostered=True).by_name()  # type: ignore[attr-defined]

    def layout(self) -> list[Any]:
        return [side_by_side("name", "model")]
