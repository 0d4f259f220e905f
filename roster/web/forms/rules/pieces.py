"""Groups of fields that several kinds' forms have."""

import re
from datetime import date
from typing import Any

from django import forms

from roster.models.rules import Group
from roster.web.forms.fields import Fold, NumberField, Sentence
from roster.web.forms.rules.base import Data, RuleForm, choice, ticks
from scheduler import words
from scheduler.parts.days import WEEKDAYS
from scheduler.parts.fields import LARGEST_NUMBER, read_date

DAY_CHOICES = [*((day, day.title()) for day in WEEKDAYS), ("weekend", "Weekends"), ("holiday", "Holidays")]


def whole_number(label: str, most: int = 366, least: int = 1) -> forms.IntegerField:
    return forms.IntegerField(label=label, min_value=least, max_value=most, required=False)


class WithLimits(RuleForm):
    """'at most 5', 'between 2 and 3', and so on."""

    LIMITS = ("{bound} {figure}", ("bound", "between", "and {upper}"))

    bound = choice("Limit", {"most": "at most", "least": "at least", "between": "between", "exactly": "exactly"})
    figure = NumberField(label="Figure", required=False, min_value=-LARGEST_NUMBER)
    upper = NumberField(label="Upper figure", required=False, min_value=-LARGEST_NUMBER)

    def field_for(self, key: str) -> str | None:
        if key in ("least", "most", "target"):
            return "upper" if key == "most" and self.cleaned_data.get("bound") == "between" else "figure"
        return super().field_for(key)

    def read_limits(self, least: float | None, most: float | None, target: float | None = None) -> Data:
        if target is not None:
            return {"bound": "exactly", "figure": target}
        if least is None or most is None:
            return {"bound": "most" if least is None else "least", "figure": most if least is None else least}
        return {"bound": "between", "figure": least, "upper": most}

    def write_limits(self, *, has_target: bool = False) -> Data:
        bound = self.cleaned_data["bound"]
        figure = self.needed("figure")
        if bound == "between":
            return {"least": figure, "most": self.needed("upper")}
        if bound == "exactly":
            return {"target": figure} if has_target else {"least": figure, "most": figure}
        return {bound: figure}


class DatesField(forms.CharField):
    widget = forms.TextInput({"placeholder": "2027-01-18, 2027-01-25"})

    def clean(self, value: Any) -> list[date]:
        try:
            return [read_date(text) for text in re.split(r"[\s,;]+", super().clean(value)) if text]
        except ValueError as error:
            raise forms.ValidationError(f"{words.capitalised(str(error))}.") from None


class WithDays(RuleForm):
    """Narrows a rule to some days."""

    on = ticks("Only on", DAY_CHOICES)
    not_on = ticks("Not on", DAY_CHOICES)
    on_dates = DatesField(label="Only on these dates", required=False)
    not_on_dates = DatesField(label="Not on these dates", required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        groups = [(group.key, group.name) for group in self.catalogue.groups_of(Group.Kind.DATES)]
        for side in ("on", "not_on"):
            self.offer(side, [*DAY_CHOICES, *groups])

    def days_fold(self, summary: str = "Only on some days", *, is_open: bool = False) -> Fold:
        return Fold(
            summary,
            Sentence("On {on} or on the dates {on_dates}"),
            Sentence("Not on {not_on} nor on the dates {not_on_dates}"),
            in_use=is_open or bool(self.old and (self.old.on or self.old.not_on)),
        )

    def read_days(self, rule: Any) -> Data:
        initial: Data = {}
        for side in ("on", "not_on"):
            days = getattr(rule, side)
            initial[side] = [day for day in days if not isinstance(day, date)]
            initial[f"{side}_dates"] = ", ".join(str(day) for day in days if isinstance(day, date))
        return initial

    def write_days(self) -> Data:
        return {side: self.cleaned_data[side] + self.cleaned_data[f"{side}_dates"] for side in ("on", "not_on")}
