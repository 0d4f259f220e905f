"""Keeps a flood of bad entries as cheap to refuse as a few. Pydantic would otherwise list every one."""

from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import Any, get_origin

from pydantic import BaseModel

from scheduler.errors import MOST_FAULTS_SHOWN

ENOUGH_FAULTS = MOST_FAULTS_SHOWN + 1  # to know that there are more than are shown


def stop_at_a_bad_entry(schema: Any) -> None:
    """Makes each list and table in a model's core schema give up at its first bad entry."""
    if schema["type"] in ("tuple", "dict"):
        schema["fail_fast"] = True
    for inner in _inside(schema):
        stop_at_a_bad_entry(inner)


def _inside(schema: Any) -> Iterator[Any]:
    yield from (schema[key] for key in ("schema", "values_schema") if key in schema)
    if schema["type"] == "tuple":
        yield from schema["items_schema"]
    if schema["type"] == "model-fields":
        yield from schema["fields"].values()
    if schema["type"] == "tagged-union":
        yield from schema["choices"].values()


@cache
def longest_lists(model: type[BaseModel]) -> dict[str, int]:
    """The most entries that a list takes, for each key that has such a limit."""
    return {
        key: constraint.max_length
        for key, field in model.model_fields.items()
        for constraint in field.metadata
        if get_origin(field.annotation) is tuple and hasattr(constraint, "max_length")
    }


def with_few_unknown_keys(model: type[BaseModel], data: dict[str, Any]) -> dict[str, Any]:
    """Those that are left are enough to have it refused."""
    known = model.model_fields
    unknown = islice((key for key in data if key not in known), ENOUGH_FAULTS)
    return {key: data[key] for key in (*known, *unknown) if key in data}
