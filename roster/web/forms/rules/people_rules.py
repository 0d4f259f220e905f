"""The forms of the rules about who works what, with whom, and how fairly."""

from typing import Any

from django import forms

from roster.web.forms.fields import NumberField, Sentence, shown_when
from roster.web.forms.rules.base import Data, RuleForm, choice, ticks
from roster.web.forms.rules.pieces import WithDays, whole_number
from scheduler.parts.fields import LARGEST_NUMBER


class AvailabilityForm(WithDays):
    kind = "availability"
    example = "The head always works mornings on weekdays."

    works = choice("How often", {"never": "never work", "only": "work only", "always": "always work"})
    shifts = ticks("Shifts")

    def sentence(self) -> list[Any]:
        anything = ("works", "never always", "(with none ticked, any shift)")
        return [Sentence("{who} {works} {shifts}", anything), self.days_fold(is_open=True)]

    def read(self, rule: Any) -> Data:
        return {"works": rule.works, "shifts": rule.shifts, **self.read_days(rule)}

    def write(self, data: Data) -> Data:
        shifts = self.needed("shifts") if data["works"] == "only" else data["shifts"]
        return {"works": data["works"], "shifts": shifts, **self.write_days()}


class PairingForm(WithDays):
    kind = "pairing"
    example = "A student works only together with a mentor."
    has_people = False

    first = forms.ChoiceField(label="First person")
    second = forms.ChoiceField(label="Second person")
    works = choice(
        "How they work",
        {
            "only_with": "works only together with",
            "together": "works all the same shifts as",
            "same_days": "works on the same days as",
            "apart": "never works the same shift as",
            "different_days": "never works on the same day as",
        },
    )
    shifts = ticks("Only these shifts")

    def prepare(self) -> None:
        for field in ("first", "second"):
            self.offer(field, [("", "Choose…"), *self.groups["nurses"]])

    def sentence(self) -> list[Any]:
        return [Sentence("{first} {works} {second}"), Sentence("If you like, only for {shifts}"), self.days_fold()]

    def read(self, rule: Any) -> Data:
        return {**rule.model_dump(include={"first", "second", "works", "shifts"}), **self.read_days(rule)}

    def write(self, data: Data) -> Data:
        return {**{key: data[key] for key in ("first", "second", "works", "shifts")}, **self.write_days()}


class WishesForm(RuleForm):
    kind = "wishes"
    example = "Nurses get at least 20 preferred shifts each."

    what = choice(
        "What counts",
        {
            "fairly": "their wishes, each sheet counting alike",
            "preferred_shifts": "preferred shifts",
            "day_off_points": "day-off points",
            "penalties": "few penalty points",
            "shift_penalties": "few penalty points for shifts",
            "day_off_penalties": "few penalty points for days off",
        },
    )
    scope = choice(
        "Target",
        {"all": "as far as possible", "each": "to a target for each nurse", "total": "to a target for the ward"},
    )
    figure = whole_number("Figure", most=LARGEST_NUMBER, least=0)

    def prepare(self) -> None:
        self.fields["severity"].initial = "must" if self.old else "goal"

    def sentence(self) -> list[Any]:
        return [Sentence("{who} get {what} {scope}", ("scope", "each total", "of {figure}"))]

    def read(self, rule: Any) -> Data:
        scope = next((scope for scope in ("each", "total") if getattr(rule, scope) is not None), "all")
        return {"what": rule.what, "scope": scope, "figure": getattr(rule, scope, None)}

    def write(self, data: Data) -> Data:
        return {"what": data["what"], **({} if data["scope"] == "all" else {data["scope"]: self.needed("figure")})}


class BalanceForm(WithDays):
    kind = "balance"
    example = "Nurses get an even share of nights."

    what = choice(
        "Of what",
        {"shifts": "shifts", "weekends": "weekends", "overtime": "overtime hours", "wishes": "granted wishes"},
    )
    shifts = ticks("Shifts")
    within = NumberField(label="Gap that is still fair", required=False)

    def prepare(self) -> None:
        self.fields["severity"].initial = "must" if self.old else "goal"

    def sentence(self) -> list[Any]:
        return [
            Sentence("{who} get an even share of {what}", ("what", "shifts", "{shifts}"), "give or take {within}"),
            shown_when("what", "shifts", self.days_fold("Only on some days, such as holidays")),
        ]

    def read(self, rule: Any) -> Data:
        return {**rule.model_dump(include={"what", "shifts", "within"}), **self.read_days(rule)}

    def write(self, data: Data) -> Data:
        narrowing = {"shifts": data["shifts"], **self.write_days()} if data["what"] == "shifts" else {}
        return {"what": data["what"], "within": data["within"] or 0, **narrowing}
