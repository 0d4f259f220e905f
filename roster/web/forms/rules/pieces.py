"""Groups of fields that several kinds' forms have."""

import re
from datetime import date
from typing import Any

from django import forms
from django.utils.functional import lazystr
from django.utils.translation import gettext_lazy as _

from roster.models.rules import Group
from roster.web.forms.fields import FieldText, Fold, NumberField, invalid
from roster.web.forms.rules.base import Data, RuleForm, choice, ticks
from roster.web.forms.sentences import Sentence, When
from scheduler import words
from scheduler.parts.days import WEEKDAYS
from scheduler.parts.fields import LARGEST_NUMBER, read_date
from scheduler.words import Words, say

DAY_CHOICES = [
    *((day, lazystr(words.short_weekday(place))) for place, day in enumerate(WEEKDAYS)),
    ("weekend", _("Weekends")),
    ("holiday", _("Holidays")),
]


def whole_number(label: FieldText, most: int = 366, least: int = 1) -> forms.IntegerField:
    return forms.IntegerField(label=label, min_value=least, max_value=most, required=False)


class WithLimits(RuleForm):
    """'at most 5', 'between 2 and 3', and so on."""

    HAS_UPPER = When("bound", "between")

    bound = choice(
        _("Limit"), {"most": _("at most"), "least": _("at least"), "between": _("between"), "exactly": _("exactly")}
    )
    figure = NumberField(label=_("Figure"), required=False, min_value=-LARGEST_NUMBER)
    upper = NumberField(label=_("Upper figure"), required=False, min_value=-LARGEST_NUMBER)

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
            raise invalid(str(error)) from None


class WithDays(RuleForm):
    """Narrows a rule to some days."""

    on = ticks(_("Only on"), DAY_CHOICES)
    not_on = ticks(_("Not on"), DAY_CHOICES)
    on_dates = DatesField(label=_("Only on these dates"), required=False)
    not_on_dates = DatesField(label=_("Not on these dates"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        groups = [(group.key, group.name) for group in self.catalogue.groups_of(Group.Kind.DATES)]
        for side in ("on", "not_on"):
            self.offer(side, [*DAY_CHOICES, *groups])

    def days_fold(self, summary: Words = "", *, is_open: bool = False) -> Fold:
        return Fold(
            summary or say("Only on some days"),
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
