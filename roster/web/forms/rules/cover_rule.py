from typing import Any

from crispy_forms.layout import HTML

from roster.web.forms.fields import ClockField, NumberField, Sentence
from roster.web.forms.rules.base import Data, choice, ticks
from roster.web.forms.rules.pieces import WithDays
from scheduler.parts.groups import spelt_out


class CoverForm(WithDays):
    """A new cover rule starts with one need. Its figures, by day, are then changed in the cover table."""

    kind = "cover"
    is_cover = True
    example = "Nights need at least 1 senior nurse."

    where = choice("Where", {"each": "Each of the shifts", "together": "Together, the shifts", "band": "The hours"})
    shifts = ticks("Shifts")
    band_start = ClockField(label="From", required=False)
    band_end = ClockField(label="To", required=False)
    bound = choice("Limit", {"least": "at least", "target": "exactly", "most": "at most"})
    figure = NumberField(label="Figure", required=False)
    measure = choice(
        "Measure", {"people": "people", "percent": "percent of those on duty", "ratio": "nurse for so many patients:"}
    )
    patients_per_nurse = NumberField(label="Patients for each nurse", required=False, min_value=0.1)
    skill = choice("Skill", {})

    OWN = ("where", "shifts", "band_start", "band_end", "bound", "figure", "measure", "patients_per_nurse", "skill")

    def prepare(self) -> None:
        self.offer("skill", [("", "any skill"), *self.groups["skills"]])
        self.fields["skill"].required = False
        for field in self.OWN if self.old else ():
            del self.fields[field]

    def sentence(self) -> list[Any]:
        people = Sentence("Counting {who}")
        if self.old:
            return [
                HTML('<p>Its figures are in <a href="{% url "cover" access.unit.pk %}">the cover table</a>.</p>'),
                people,
                self.days_fold(),
            ]

        return [
            Sentence(
                "{where}", ("where", "each together", "{shifts}"), ("where", "band", "from {band_start} to {band_end}")
            ),
            Sentence(
                "need",
                ("measure", "people percent", "{bound} {figure}"),
                ("measure", "ratio", "1"),
                "{measure}",
                ("measure", "ratio", "{patients_per_nurse}"),
                "with {skill}",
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
