"""A form's fields, set into running text."""

import re
from collections.abc import Mapping
from string import Formatter
from typing import Any, NamedTuple

from crispy_forms.layout import LayoutObject
from django import forms
from django.template.loader import render_to_string
from django.utils.translation import gettext

_OPTIONAL_PART = re.compile(r"<(\w+)>(.*?)</\1>")


class When(NamedTuple):
    """While a field has one of some values, given with spaces between."""

    field: str
    values: str


class _Part(NamedTuple):
    name: str  # blank if it always shows
    pieces: list[tuple[str, str | None]]  # some words, and the field after them


class Sentence(LayoutObject):
    """One whole template, so that a translation can put its fields in any order.

        Sentence("{who} work {figure} <upper>to {upper}</upper> hours", upper=When("bound", "between"))

    A part in tags shows only when its condition holds. `names` has the field behind a placeholder of another name.
    """

    def __init__(self, template: str, /, names: Mapping[str, str] | None = None, **conditions: When) -> None:
        self.names = names or {}
        self.conditions = conditions
        self.parts = _translated(template)
        self.fields = [self.names.get(field, field) for _, field in _contents(self.parts) if field]

    def render(self, form: forms.BaseForm, context: Any, **kwargs: Any) -> str:
        parts = []
        for name, pieces in self.parts:
            bound = [(text, field and form[self.names.get(field, field)]) for text, field in pieces]
            parts.append((self.conditions.get(name), bound))
        return render_to_string("sentence.html", {"parts": parts})


def _translated(template: str) -> list[_Part]:
    """A translation that loses a field, or moves one out of its part, would spoil the form. It is not used."""
    own = _parts(template)
    try:
        translated = _parts(gettext(template))
    except ValueError:
        return own
    has_same_fields = _fields(translated) == _fields(own)
    has_known_parts = {part.name for part in translated} <= {part.name for part in own} | {""}
    return translated if has_same_fields and has_known_parts else own


def _parts(template: str) -> list[_Part]:
    parts = []
    end = 0
    for found in _OPTIONAL_PART.finditer(template):
        parts += [_part("", template[end : found.start()]), _part(found[1], found[2])]
        end = found.end()
    parts.append(_part("", template[end:]))
    return [part for part in parts if part.pieces]


def _part(name: str, text: str) -> _Part:
    return _Part(name, [(literal, field) for literal, field, _, _ in Formatter().parse(text.strip())])


def _contents(parts: list[_Part]) -> list[tuple[str, str | None]]:
    return [(part.name, field) for part in parts for _, field in part.pieces]


def _fields(parts: list[_Part]) -> list[tuple[str, str]]:
    return sorted((part, field) for part, field in _contents(parts) if field)
