"""Pydantic's complaints, put as a place and a cause that a person can act on."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from scheduler import words
from scheduler.formats.json_text import CROWDED, TOO_MANY_KEYS
from scheduler.parts.fields import Fault
from scheduler.parts.references import Faults, Place
from scheduler.words import Words, say, say_n

_KINDS = {
    "tuple_type": say("a list in [brackets]"),
    "dict_type": say("an object in {{braces}}"),
    "model_type": say("an object in {{braces}}"),
    "model_attributes_type": say("an object in {{braces}}"),
    "string_type": say("text in quotes"),
    "float_type": say("a number"),
    "finite_number": say("a finite number"),
    "int_type": say("a whole number"),
    "bool_type": say("true or false"),
}
_LIMITS = {
    "greater_than_equal": ("ge", say("must be at least {limit}, not {given}")),
    "less_than_equal": ("le", say("must be at most {limit}, not {given}")),
}


def faults(error: ValidationError) -> Iterator[tuple[Place, Words]]:
    details = error.errors(include_url=False)
    for detail in details:
        cause = detail.get("ctx", {}).get("error")
        place = detail["loc"]
        if isinstance(cause, Faults):
            yield from cause.faults
        elif isinstance(cause, Fault):
            yield (*place, cause.key), cause.args[0]
        elif detail["type"] != "too_short" or not any(
            other["loc"][: len(place)] == place for other in details if other is not detail
        ):  # a list is also called too short when its items are at fault
            yield place, _cause(detail)


def describe(place: Place, data: Any) -> str:
    """The path to a place in a JSON document, such as: rules[2] ("Nights").most"""
    path = ""
    tagged = None  # the object whose kind has been passed
    for key, following in zip_longest(place, place[1:]):
        if isinstance(key, int) and isinstance(data, list):
            data = data[key]
            name = data.get("name") or data.get("code") if isinstance(data, dict) else None
            path += f"[{key}]" + (f' ("{name[:60]}")' if isinstance(name, str) else "")
        elif data is not tagged and _is_kind(data, key, following):
            tagged = data  # pydantic names the kind that it took the object for, which is no key
        elif isinstance(data, dict) and key not in ("(table)", "(figure)", "[key]"):
            data = data.get(key)
            path += f".{key}"
    return path.lstrip(".")


def _is_kind(data: Any, key: str | int, following: str | int | None) -> bool:
    if not isinstance(data, dict) or key != data.get("kind"):
        return False
    return not (isinstance(data.get(key), dict) and following in data[key])


def _cause(detail: ErrorDetails) -> Words:
    if detail["input"] is CROWDED:
        return TOO_MANY_KEYS
    kind = detail["type"]
    context = detail.get("ctx", {})
    given = _shown(detail["input"])
    if kind == "value_error":
        return context["error"].args[0]
    if kind in _KINDS:
        return say("must be {kind}, not {given}", kind=_KINDS[kind], given=given)
    if kind in _LIMITS:
        key, text = _LIMITS[kind]
        return text.having(limit=words.number(context[key], 4), given=given)

    if kind in ("literal_error", "union_tag_invalid"):
        choices = (context.get("expected") or context["expected_tags"]).replace(" or ", ", ").split(", ")
        wrong = context.get("tag", detail["input"])
        return say(
            "{shown} is not known here; {hint}",
            shown=_shown(wrong),
            hint=words.hint(str(wrong), [c.strip(chr(39)) for c in choices]),
        )
    if kind == "too_short":
        return say_n("needs at least {count} entry", "needs at least {count} entries", context["min_length"])
    if kind == "string_too_long":
        return say("is longer than the limit of {limit} characters", limit=context["max_length"])

    plain = {
        "missing": say("is missing"),
        "extra_forbidden": say("is not a key that belongs here; check its spelling"),
        "union_tag_not_found": say('needs a "kind"'),
        "string_too_short": say("cannot be blank"),
    }
    return plain.get(kind) or detail["msg"]


def _shown(value: Any) -> Words:
    if isinstance(value, dict | list):
        return say("a list") if isinstance(value, list) else say("an object")
    text = "null" if value is None else str(value).lower() if isinstance(value, bool) else repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."
