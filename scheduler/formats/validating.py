"""From a file's plain data to its model, or to the first few of its faults."""

from collections.abc import Iterator
from itertools import groupby, islice
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from scheduler import words
from scheduler.errors import MOST_FAULTS_SHOWN, InputError
from scheduler.formats.faults import describe, faults
from scheduler.parts.floods import ENOUGH_FAULTS, longest_lists
from scheduler.parts.known_names import KnownNames
from scheduler.parts.references import Place
from scheduler.words import Words, say

Model = TypeVar("Model", bound=BaseModel)


def validated(model: type[Model], data: dict[str, Any], source: str) -> Model:
    names = KnownNames([data.get(key) for key in longest_lists(model)])
    try:
        return model.model_validate(data, context=names)
    except ValidationError as error:
        first = list(islice(_all_faults(error, model, data, names), ENOUGH_FAULTS))

    lines: list[Words] = [words.at(f"{source}: {describe(place, data)}", cause) for place, cause in first]
    if len(lines) > MOST_FAULTS_SHOWN:
        lines[-1] = say("... and more")
    raise InputError(words.joined(dict.fromkeys(lines), "\n"))


def _all_faults(
    error: ValidationError, model: type[BaseModel], data: dict[str, Any], names: KnownNames
) -> Iterator[tuple[Place, Words]]:
    """A list gives up at its first bad entry. In the file's own lists, such as its nurses, this goes on after it."""
    if not error.errors(include_context=False)[0]["loc"]:  # the faults are of the whole, and no list gave up
        yield from faults(error)
        return

    for entry, found in groupby(faults(error), lambda fault: fault[0][:2]):
        yield from found
        match entry:
            case (str(key), int(bad)):
                for index in range(bad + 1, len(data[key])):
                    for place, cause in _faults_of_entry(model, key, data[key][index], names):
                        yield (key, index, *place), cause


def _faults_of_entry(model: type[BaseModel], key: str, entry: Any, names: KnownNames) -> Iterator[tuple[Place, Words]]:
    try:
        model.model_validate({key: [entry]}, context=names)
    except ValidationError as error:
        yield from ((place[2:], cause) for place, cause in faults(error) if place[:2] == (key, 0))
