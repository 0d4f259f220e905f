"""The forms of a group of shifts, and of a group of dates."""

import re
from typing import Any

from crispy_forms.bootstrap import InlineCheckboxes
from django import forms
from django.utils.translation import gettext_lazy as _

from roster.bridge.catalogue import Catalogue
from roster.models.rules import Group
from roster.web.forms.fields import Crispy, NameField, invalid
from roster.web.forms.merging import Merging
from scheduler import words
from scheduler.parts.fields import read_date
from scheduler.parts.groups import LONGEST_GROUP_NAME, MOST_SPANS, DateGroup, ShiftGroup, Span
from scheduler.words import say


class SpansField(forms.CharField):
    """A date, or a first and a last, on each line."""

    widget = forms.Textarea({"rows": 6, "placeholder": "2027-02-15 – 2027-02-19\n2027-05-28"})

    def clean(self, value: Any) -> list[Span]:
        spans = []
        for number, line in enumerate(super().clean(value).splitlines(), 1):
            try:
                spans += [self._span(part) for part in re.split(r"[,;]", line) if part.strip()]
            except ValueError as error:
                raise invalid(say("Line {number}: {error}.", number=number, error=error)) from None
        if not 0 < len(spans) <= MOST_SPANS:
            raise invalid(say("Give from 1 to {most_spans} dates or stretches of dates.", most_spans=MOST_SPANS))
        return spans

    @staticmethod
    def _span(text: str) -> Span:
        ends = re.split(r"\s+(?:to|-)\s+|\s*[–—]\s*", text.strip(), maxsplit=1)
        first = read_date(ends[0])
        last = read_date(ends[-1])
        if last < first:
            raise ValueError(say("{last} is before {first}", last=words.full_date(last), first=words.full_date(first)))
        return Span(first=first, last=None if last == first else last)


class GroupForm(Merging, Crispy, forms.Form):
    name = NameField(label=_("Name"), max_length=LONGEST_GROUP_NAME)
    shifts = forms.MultipleChoiceField(
        label=_("Shifts"), widget=forms.CheckboxSelectMultiple, error_messages={"required": _("Tick at least one.")}
    )
    dates = SpansField(
        label=_("Dates"),
        help_text=_("One on each line, as year-month-day. For a stretch, give its first and last day."),
    )

    def __init__(self, data: Any = None, *, catalogue: Catalogue, kind: str, row: Group | None) -> None:
        super().__init__(data)
        self.group: ShiftGroup | DateGroup | None = None
        self.initial = {"name": row.name} if row else {}
        if kind == Group.Kind.SHIFTS:
            del self.fields["dates"]
            self.fields["name"].help_text = _("Such as “Late shifts”.")
            self.fields["shifts"].choices = [(shift.code, shift.title) for shift in catalogue.shifts]  # type: ignore[attr-defined]
            self.initial["shifts"] = [shift.code for shift in row.shifts.all()] if row else []
        else:
            del self.fields["shifts"]
            self.fields["name"].help_text = _("Such as “School holidays”.")
            spans = row.dates if row else []
            lines = (f"{span.first} – {span.last}" if span.last else str(span.first) for span in spans)
            self.initial["dates"] = "\n".join(lines)

    def layout(self) -> list[Any]:
        return ["name", InlineCheckboxes("shifts") if "shifts" in self.fields else "dates"]

    def clean(self) -> None:
        model = ShiftGroup if "shifts" in self.fields else DateGroup
        self.group = self.checked(lambda: model(**self.cleaned_data))
