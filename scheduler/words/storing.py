"""Texts as JSON. A plain string stays one, so what was stored in English before still reads."""

from collections.abc import Callable
from datetime import date, time
from fractions import Fraction
from typing import Any

from scheduler.words.texts import Message, Person, Styled, Value, Words, with_parts


def to_json(value: Value) -> Any:
    if isinstance(value, Message):
        fields = {name: to_json(each) for name, each in value.fields}
        stored = {"say": value.template, "plural": value.plural, "context": value.context, "fields": fields}
        return {key: part for key, part in stored.items() if part}
    if isinstance(value, Styled):
        return {"style": value.style, "values": [to_json(each) for each in value.values]}
    if isinstance(value, Person):
        return {"person": value.key}
    if isinstance(value, date):
        return {"date": value.isoformat()}
    if isinstance(value, time):
        return {"time": value.isoformat()}
    return float(value) if isinstance(value, Fraction) else value


def from_json(stored: Any, person: Callable[[str], Words] = str) -> Any:
    """`person` gives someone by her key."""
    if not isinstance(stored, dict):
        return stored
    if "say" in stored:
        fields = sorted((name, from_json(value, person)) for name, value in stored.get("fields", {}).items())
        return Message(stored["say"], tuple(fields), stored.get("plural", ""), stored.get("context", ""))
    if "style" in stored:
        return Styled(stored["style"], tuple(from_json(value, person) for value in stored["values"]))
    if "person" in stored:
        return person(stored["person"])
    return date.fromisoformat(stored["date"]) if "date" in stored else time.fromisoformat(stored["time"])


def with_own_words(words: Words, change: Callable[[str], str]) -> Words:
    """The text with each string that somebody typed, such as a note or a rule's name, changed."""
    if isinstance(words, str):
        return change(words)
    return with_parts(words, lambda part: with_own_words(part, change))
