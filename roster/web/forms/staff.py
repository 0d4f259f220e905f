from typing import Any

from crispy_forms.bootstrap import InlineCheckboxes
from django import forms

from roster.models.units import Membership, Unit
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.web.forms.fields import Crispy, DateField, NameField, side_by_side
from scheduler.parts.fields import LONGEST_NAME


class MemberForm(Crispy, forms.ModelForm):
    name = NameField(max_length=LONGEST_NAME)
    email = forms.EmailField(label="E-mail", max_length=254, required=False)
    starts = DateField(label="First day", required=False, help_text="Only for someone who joins later.")
    ends = DateField(label="Last day", required=False, help_text="After it, they cannot open this unit.")

    class Meta:
        model = Membership
        fields = ["staff_number", "role", "skills", "contract", "starts", "ends", "rostered", "counts_toward_cover"]
        field_classes = {"staff_number": NameField}
        widgets = {"skills": forms.CheckboxSelectMultiple}
        labels = {"rostered": "Is on the roster", "counts_toward_cover": "Counts toward cover"}
        help_texts = {"counts_toward_cover": "A student, say, does not."}

    def __init__(self, *args: Any, access: Access, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["skills"].queryset = access.unit.skills.all()  # type: ignore[attr-defined]
        self.fields["contract"].queryset = access.unit.contracts.all()  # type: ignore[attr-defined]
        self.fields["contract"].empty_label = "None"  # type: ignore[attr-defined]
        self.fields["role"].disabled = not access.may(Can.SET_UP)
        self.fields["email"].disabled = access.is_scenario
        if self.instance.pk:
            person = self.instance.person
            self.initial = {**self.initial, "name": person.name, "email": person.email}
            if person.user_id:
                self.fields["email"].disabled = True
                self.fields["email"].help_text = "Only the account's owner can change this."

    def layout(self) -> list[Any]:
        return [
            side_by_side("name", "email"),
            side_by_side("contract", "role", "staff_number"),
            *([InlineCheckboxes("skills")] if self.fields["skills"].queryset else []),  # type: ignore[attr-defined]
            side_by_side("starts", "ends"),
            "rostered",
            "counts_toward_cover",
        ]


class SharedPersonForm(Crispy, forms.Form):
    member: forms.Field = forms.ModelChoiceField(label="Who", queryset=None, empty_label="Choose…")

    def __init__(self, *args: Any, unit: Unit, source: Unit) -> None:
        super().__init__(*args)
        current = source.memberships.filter(is_agency=False, person__anonymised_at=None)
        others = current.exclude(person__memberships__unit=unit).select_related("person").order_by("person__name")
        self.fields["member"].queryset = others  # type: ignore[attr-defined]
