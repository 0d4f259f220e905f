"""From JSON text to plain data, in bounded memory."""

import json
import re
from collections import Counter
from itertools import islice
from typing import Any

from scheduler import words
from scheduler.errors import InputError
from scheduler.formats.text import LARGEST_FILE_MB
from scheduler.words import say

# No valid file has so many lists and filled objects, since even the densest spends over 9 bytes on each.
MOST_OPENINGS = LARGEST_FILE_MB * 2**20 // 9

MOST_KEYS = 100_000  # in one object: more than there are dates
CROWDED = object()  # stands for an object with more, so that the fault is found at its place
TOO_MANY_KEYS = say("has more than the limit of {limit} keys", limit=MOST_KEYS)

# Passes over texts in quotes, empty objects and plain values, and takes the next bracket that opens.
_TO_AN_OPENING = re.compile(r'(?:[^"\[{]++|\{\s*+\}|"(?:[^"\\]++|\\.?)*+"?)*+([\[{])?', re.DOTALL)


def parse_json(text: str, source: str) -> Any:
    """Its empty objects are all one and the same, so the result must not be changed."""
    _check_openings(text, source)
    empty: dict[str, Any] = {}

    def as_object(pairs: list[tuple[str, Any]]) -> object:
        if not pairs:
            return empty
        if len(pairs) > MOST_KEYS:
            return CROWDED
        found = dict(pairs)
        if len(found) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            fault = say("the key {key!r} appears twice in one object", key=key)
            if isinstance(found.get("name"), str):
                fault = say("the key {key!r} appears twice in one object of {name!r}", key=key, name=found["name"])
            raise InputError(words.at(source, fault))
        return found

    try:
        data = json.loads(text, object_pairs_hook=as_object)
    except json.JSONDecodeError as error:
        cause = error.msg[0].lower() + error.msg[1:].removesuffix(" at")
        raise InputError(
            say(
                "{source}, line {lineno}, column {colno}: is not JSON: {cause}",
                source=source,
                lineno=str(error.lineno),
                colno=str(error.colno),
                cause=cause,
            )
        ) from None
    except RecursionError:
        raise InputError(say("{source}: is nested too deeply", source=source)) from None
    except InputError:
        raise
    except ValueError:
        raise InputError(say("{source}: holds a number with too many digits", source=source)) from None
    if data is CROWDED:
        raise InputError(words.at(source, TOO_MANY_KEYS))
    return data


def _check_openings(text: str, source: str) -> None:
    """Each list or object takes a hundred times the memory of its bracket, so they are counted before any is made."""
    if text.count("[") + text.count("{") - text.count("{}") <= MOST_OPENINGS:
        return
    found = next(islice(_TO_AN_OPENING.finditer(text), MOST_OPENINGS, None), None)
    if found and found[1]:
        place = found.start(1)
        raise InputError(
            say(
                "{source}, line {line}, column {column}: has too many lists and objects, or is nested too deeply",
                source=source,
                line=str(text.count("\n", 0, place) + 1),
                column=str(place - text.rfind("\n", 0, place)),
            )
        )
