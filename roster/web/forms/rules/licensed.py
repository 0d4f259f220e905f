"""The question of whom a ratio of patients counts."""

from typing import Any

from crispy_forms.bootstrap import InlineCheckboxes
from django import forms
from django.utils.translation import gettext_lazy as _

from roster.bridge.catalogue import Catalogue
from roster.web.forms.fields import Crispy, paragraph
from scheduler.parts.staff import Who
from scheduler.presets.licensed import likely_licensed, with_any_of
from scheduler.words import say

NO_SKILLS = say(
    "The unit has no skills, so the ratio will count everyone. If it has assistants, first add a skill such as RN under"
    " Set-up, and give it to the licensed nurses."
)


class LicensedForm(Crispy, forms.Form):
    licensed = forms.MultipleChoiceField(
        label=_("Which skills count toward the ratio?"),
        help_text=_("Only licensed nurses in direct care count, and no assistant or student."),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    all_licensed = forms.BooleanField(label=_("Everyone on the roster is a licensed nurse"), required=False)
    # A program that posts the form without the question gets the guess.
    was_asked = forms.BooleanField(initial=True, required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, catalogue: Catalogue, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.skills = catalogue.engine_skills()
        self.who = likely_licensed(self.skills)
        self.fields["licensed"].choices = [(skill.name, skill.name) for skill in self.skills]  # type: ignore[attr-defined]
        self.initial = {"licensed": list(self.who.skills)}

    def layout(self) -> list[Any]:
        if not self.skills:
            return [paragraph(NO_SKILLS, "alert alert-warning")]
        return [InlineCheckboxes("licensed"), "all_licensed", "was_asked"]

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("all_licensed"):
            self.who = Who()
        elif data.get("licensed"):
            self.who = with_any_of(data["licensed"], self.skills)
        elif self.skills and data.get("was_asked") and "licensed" not in self.errors:
            self.add_error("licensed", _("Tick the skills that count, or say that everyone does."))
