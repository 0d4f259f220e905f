from typing import Any

from crispy_forms.bootstrap import InlineCheckboxes
from django import forms
from django.utils.translation import gettext_lazy as _

from roster.models.units import Membership, Unit
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.web.forms.fields import Crispy, DateField, NameField, side_by_side
from roster.web.forms.merging import Merging
from scheduler.parts.fields import LONGEST_NAME


class MemberForm(Merging, Crispy, forms.ModelForm):
    name = NameField(label=_("Name"), max_length=LONGEST_NAME)
    email = forms.EmailField(label=_("E-mail"), max_length=254, required=False)
    starts = DateField(label=_("First day"), required=False, help_text=_("Only for someone who joins later."))
    ends = DateField(label=_("Last day"), required=False, help_text=_("After it, they cannot open this unit."))

    class Meta:
        model = Membership
        fields = ["staff_number", "role", "skills", "contract", "starts", "ends", "rostered", "counts_toward_cover"]
        field_classes = {"staff_number": NameField}
        widgets = {"skills": forms.CheckboxSelectMultiple}
        labels = {
            "staff_number": _("Staff number"),
            "role": _("Role"),
            "skills": _("Skills"),
            "contract": _("Contract"),
            "rostered": _("Is on the roster"),
            "counts_toward_cover": _("Counts toward cover"),
        }
        help_texts = {"counts_toward_cover": _("A student, say, does not.")}

    def __init__(self, *args: Any, access: Access, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["skills"].queryset = access.unit.skills.all()  # type: ignore[attr-defined]
        self.fields["contract"].queryset = access.unit.contracts.all()  # type: ignore[attr-defined]
        self.fields["contract"].empty_label = _("None")  # type: ignore[attr-defined]
        self.fields["role"].disabled = not access.may(Can.SET_UP)
        self.fields["email"].disabled = access.is_scenario
        if self.instance.pk:
            person = self.instance.person
            self.initial = {**self.initial, "name": person.name, "email": person.email}
            if person.user_id:
                self.fields["email"].disabled = True
                self.fields["email"].help_text = _("Only the account's owner can change this.")
            if not access.may_rename(person):
                self.fields["name"].disabled = self.fields["email"].disabled = True
                self.fields["name"].help_text = _(
                    "They are in other units too, so only the site's admin can change it."
                )
        if self.instance == access.member and not access.user.is_superuser:
            self.fields["ends"].help_text = _("After it, you cannot open this unit.")
            self.fields["role"].help_text = _("Only another admin can give you back a role that you give up.")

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
    member: forms.Field = forms.ModelChoiceField(label=_("Who"), queryset=None, empty_label=_("Choose…"))

    def __init__(self, *args: Any, unit: Unit, source: Unit) -> None:
        super().__init__(*args)
        current = source.memberships.filter(is_agency=False, person__anonymised_at=None)
        others = current.exclude(person__memberships__unit=unit).select_related("person").order_by("person__name")
        self.fields["member"].queryset = others  # type: ignore[attr-defined]
