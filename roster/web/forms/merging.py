"""Keeps a form that was opened earlier from undoing what someone has saved since."""

import json
from datetime import date, datetime
from typing import Any

from django import forms
from django.http import QueryDict
from pydantic import TypeAdapter, ValidationError

from scheduler import words
from scheduler.words import Words, say

OPENED_WITH = "opened_with"
Texts = dict[str, list[str]]  # by field, what a browser sends for it
_TEXTS = TypeAdapter(Texts)


class Merging(forms.BaseForm):
    """It carries the stored values that it was opened with, which are those in `self.initial`.

    A field that she left alone takes what is stored now. One that both have changed is shown to her, once.
    """

    @property
    def opened_with(self) -> str:
        """For the page's hidden field. Once a form has been merged, it is as if opened now."""
        return json.dumps(self._stored(), separators=(",", ":"))

    def full_clean(self) -> None:
        clashes = self._merge() if self.is_bound else {}
        super().full_clean()
        for name, stored in clashes.items():
            text = say(
                "Someone has changed this to {value} since you opened the page. Save again to replace that with yours.",
                value=_spoken(self.fields[name], stored),
            )
            self.add_error(name, str(text))

    def _merge(self) -> Texts:
        """Returns the stored values that hers clash with."""
        opened_with = _read(self.data.get(OPENED_WITH))
        if opened_with is None:
            return {}

        stored = self._stored()
        data: QueryDict = self.data.copy()  # type: ignore[attr-defined]
        clashes = {}
        for name, field in self.fields.items():
            then = opened_with.get(name, [])
            now = stored.get(name, [])
            hers = _as_sent(field, field.widget.value_from_datadict(data, self.files, name))
            if field.disabled or now in (then, hers):
                continue
            if hers == then:
                data.setlist(name, now or _blank(field))
            else:
                clashes[name] = now
        self.data = data
        return clashes

    def _stored(self) -> Texts:
        found = {}
        for name, field in self.fields.items():
            if texts := _as_sent(field, field.prepare_value(self.initial.get(name))):
                found[name] = texts
        return found


def _read(text: str | None) -> Texts | None:
    """None for a form that does not say what it was opened with, which is then saved as it is."""
    try:
        return _TEXTS.validate_json(text or "")
    except ValidationError:
        return None


def _as_sent(field: forms.Field, value: Any) -> list[str]:
    if value is None:
        return []
    if isinstance(field.widget, forms.CheckboxInput):
        return ["on"] if value else []
    shown = field.widget.format_value(value)
    items = shown if isinstance(shown, list) else [shown or ""]
    texts = (str(item).replace("\r\n", "\n").strip() for item in items)
    return sorted(text for text in texts if text)


def _blank(field: forms.Field) -> list[str]:
    return [] if getattr(field.widget, "allow_multiple_selected", False) else [""]


def _spoken(field: forms.Field, texts: list[str]) -> Words:
    if not texts:
        return say("nothing")
    if isinstance(field, forms.DateField):
        return words.full_date(date.fromisoformat(texts[0]))
    if isinstance(field, forms.DateTimeField):
        moment = datetime.fromisoformat(texts[0])
        return say("{day}, {time}", day=words.day(moment), time=words.clock(moment.time()))

    labels = {str(key): str(label) for key, label in getattr(field.widget, "choices", [])}
    return words.listed(words.quoted(labels.get(text, text)) for text in texts)
