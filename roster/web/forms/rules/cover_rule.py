from typing import Any

from crispy_forms.layout import HTML
from django.utils.translation import gettext_lazy as _

from roster.web.forms.fields import ClockField, NumberField
from roster.web.forms.rules.base import Data, choice, ticks
from roster.web.forms.rules.pieces import WithDays
from roster.web.forms.sentences import Sentence, When
from scheduler.parts.groups import spelt_out


class CoverForm(WithDays):
    """A new cover rule starts with one need. Its figures, by day, are then changed in the cover table."""

    kind = "cover"
    is_cover = True
    elsewhere = _("Its figures are in the cover table.")
    example = _("Nights need at least 1 senior nurse.")

    where = choice(
        _("Where"), {"each": _("Each of the shifts"), "together": _("Together, the shifts"), "band": _("The hours")}
    )
    shifts = ticks(_("Shifts"))
    band_start = ClockField(label=_("From"), required=False)
    band_end = ClockField(label=_("To"), required=False)
    bound = choice(_("Limit"), {"least": _("at least"), "target": _("exactly"), "most": _("at most")})
    figure = NumberField(label=_("Figure"), required=False)
    measure = choice(
        _("Measure"),
        {"people": _("people"), "percent": _("percent of those on duty"), "ratio": _("nurse for so many patients:")},
    )
    patients_per_nurse = NumberField(label=_("Patients for each nurse"), required=False, min_value=0.1)
    skill = choice(_("Skill"), {})
    position = choice(_("Position"), {})

    OWN = (
        "where",
        "shifts",
        "band_start",
        "band_end",
        "bound",
        "figure",
        "measure",
        "patients_per_nurse",
        "skill",
        "position",
    )

    def prepare(self) -> None:
        self.offer("skill", [("", _("any skill")), *self.groups["skills"]])
        self.offer(
            "position", [("", _("any position")), *((p.name, p.name) for p in self.catalogue.positions.values())]
        )
        self.fields["skill"].required = self.fields["position"].required = False
        for field in self.OWN if self.old else ():
            del self.fields[field]

    def sentence(self) -> list[Any]:
        people = Sentence("Counting {who}")
        if self.old:
            link = '<p><a href="{% url "cover" access.unit.pk %}">{{ form.elsewhere }}</a></p>'
            return [HTML(link), people, self.days_fold()]
        return [
            Sentence(
                "{where} <shifts>{shifts}</shifts> <band>from {band_start} to {band_end}</band>",
                shifts=When("where", "each together"),
                band=When("where", "band"),
            ),
            Sentence(
                "need <figure>{bound} {figure}</figure> <ratio>1</ratio> {measure} <ratio>{patients_per_nurse}</ratio>"
                " with {skill} in {position}",
                figure=When("measure", "people percent"),
                ratio=When("measure", "ratio"),
            ),
            people,
            self.days_fold(),
        ]

    def field_for(self, key: str) -> str | None:
        return "figure" if key in ("least", "most", "target", "needs") else super().field_for(key)

    def read(self, rule: Any) -> Data:
        return self.read_days(rule)

    def write(self, data: Data) -> Data:
        return {"needs": self.old.needs if self.old else self._needs(data), **self.write_days()}

    def _needs(self, data: Data) -> list[Data]:
        need: Data = {"skill": data["skill"] or None, "percent": data["measure"] == "percent"}
        need["position"] = data["position"] or None
        if data["measure"] == "ratio":
            need["patients_per_nurse"] = self.needed("patients_per_nurse")
        else:
            need[data["bound"]] = self.needed("figure")
        if data["where"] == "band":
            return [{**need, "band": {"start": self.needed("band_start"), "end": self.needed("band_end")}}]
        shifts = self.needed("shifts") or []
        if data["where"] == "together":
            return [{**need, "shifts": shifts}]
        return [{**need, "shifts": [code]} for code in spelt_out(shifts, self.catalogue.grouped_codes)]
