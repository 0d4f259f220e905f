"""The forms that bring in rules from elsewhere."""

from typing import Any

from crispy_forms.layout import Field
from django import forms
from django.utils.translation import gettext_lazy as _

from roster.bridge.catalogue import Catalogue
from roster.web.forms.fields import Crispy, DateField, shown_when
from roster.web.forms.rules.licensed import LicensedForm
from scheduler import words
from scheduler.presets import EVERYDAY, law_of, presets


class PresetForm(LicensedForm):
    """The law of the unit's country is ticked already, and so are the everyday goals."""

    preset = forms.ChoiceField(label=_("The law or contract"), widget=forms.RadioSelect, required=False)
    anchor = DateField(label=_("The first day of any one pay period"), required=False)
    lock = forms.BooleanField(
        label=_("Lock its rules as the union's, so that only an admin can change them"), initial=True, required=False
    )
    everyday = forms.BooleanField(label=_("Add the everyday goals too"), initial=True, required=False)

    def __init__(self, *args: Any, catalogue: Catalogue, **kwargs: Any) -> None:
        super().__init__(*args, catalogue=catalogue, **kwargs)
        unit = catalogue.unit
        laws = [preset for key, preset in presets().items() if key != EVERYDAY]
        self.law = law_of(unit.holiday_country, unit.holiday_region, catalogue.shifts)
        self.others = [preset for preset in laws if preset != self.law]
        self.anchored = [preset.key for preset in laws if preset.needs_anchor]
        self.ratios = [preset.key for preset in laws if preset.needs_licensed]

        self.fields["preset"].choices = [(preset.key, str(preset.in_words)) for preset in laws]  # type: ignore[attr-defined]
        self.fields["everyday"].help_text = str(words.from_data(presets()[EVERYDAY].summary))
        if self.law and self.law.key not in unit.presets_seen:
            self.initial = {**self.initial, "preset": self.law.key}

    def layout(self) -> list[Any]:
        return [
            Field("preset", template="rules/preset_choices.html"),
            shown_when("preset", " ".join(self.anchored), "anchor"),
            shown_when("preset", " ".join(self.ratios), *super().layout()),
            "lock",
            "everyday",
        ]

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("preset") in self.ratios:
            super().clean()
        if data.get("preset") in self.anchored and not data.get("anchor") and "anchor" not in self.errors:
            self.add_error(
                "anchor", _("This preset counts hours by pay period, so it needs the date on which one starts.")
            )
        if not data.get("preset") and not data.get("everyday") and not self.errors:
            self.add_error("preset", _("Choose a preset, or at least the everyday goals."))


class CopyForm(Crispy, forms.Form):
    rules = forms.TypedMultipleChoiceField(
        label=_("Rules to copy"),
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": _("Tick at least one.")},
    )

    def __init__(self, *args: Any, source: Catalogue, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        rows = {str(row.pk): row for row in source.rules}
        field: Any = self.fields["rules"]
        field.choices = [(pk, str(words.at(row, source.rules[row].sentence(source)))) for pk, row in rows.items()]
        field.coerce = rows.get
        field.initial = [pk for pk, row in rows.items() if not row.is_cover]
