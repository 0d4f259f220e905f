"""The question of whom a ratio of patients counts."""

from typing import Any

from crispy_forms.bootstrap import InlineCheckboxes
from crispy_forms.layout import HTML
from django import forms

from roster.bridge.catalogue import Catalogue
from roster.web.forms.fields import Crispy
from scheduler.parts.staff import Who
from scheduler.presets.licensed import likely_licensed, with_any_of

NO_SKILLS = (
    "The unit has no skills, so the ratio will count everyone. If it has assistants, first add a skill such as RN under"
    " Set-up, and give it to the licensed nurses."
)


class LicensedForm(Crispy, forms.Form):
    licensed = forms.MultipleChoiceField(
        label="Which skills count toward the ratio?",
        help_text="Only licensed nurses in direct care count, and no assistant or student.",
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    all_licensed = forms.BooleanField(label="Everyone on the roster is a licensed nurse", required=False)
    # A program that posts the form without the question gets the guess.
    was_asked = forms.BooleanField(initial=True, required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, catalogue: Catalogue, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.skills = catalogue.engine_skills
        self.who = likely_licensed(self.skills)
        self.fields["licensed"].choices = [(skill.name, skill.name) for skill in self.skills]  # type: ignore[attr-defined]
        self.initial = {"licensed": list(self.who.skills)}

    def layout(self) -> list[Any]:
        if not self.skills:
            return [HTML(f'<p class="alert alert-warning">{NO_SKILLS}</p>')]
        return [InlineCheckboxes("licensed"), "all_licensed", "was_asked"]

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("all_licensed"):
            self.who = Who()
        elif data.get("licensed"):
            self.who = with_any_of(data["licensed"], self.skills)
        elif self.skills and data.get("was_asked") and "licensed" not in self.errors:
            self.add_error("licensed", "Tick the skills that count, or say that everyone does.")
