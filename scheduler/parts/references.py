"""Names that point at a ward's nurses, shifts, skills, contracts and groups.

Each is a str of its own class, so that one walk over any part can check, find or rename them.
"""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from itertools import islice
from typing import Annotated, Any, ClassVar, TypeVar

from pydantic import AfterValidator, BaseModel, StringConstraints, ValidationInfo

from scheduler import words
from scheduler.parts.fields import Name
from scheduler.parts.floods import ENOUGH_FAULTS
from scheduler.parts.known_names import if_known
from scheduler.words import Words, say

OFF = "off"
WORK = "work"
LEAVE = "leave"
RESERVED_CODES = (OFF, WORK, LEAVE)

GROUP_SIGN = "@"  # before a group's name, wherever a rule refers to it
NIGHTS = "@nights"
LONG = "@long"
PAST_MIDNIGHT = "@past_midnight"
ON_CALL = "@on_call"
DOUBLES = "@doubles"  # no group of shifts, but the days on which she works more than one
BUILT_IN_GROUPS = (NIGHTS, LONG, PAST_MIDNIGHT, ON_CALL, DOUBLES)


class Reference(str):
    subject: ClassVar[str]
    __slots__ = ()


class NurseReference(Reference):
    subject = "nurse"


class ShiftReference(Reference):
    subject = "shift"


class SkillReference(Reference):
    subject = "skill"


class PositionReference(Reference):
    subject = "position"


class ContractReference(Reference):
    subject = "contract"


class ShiftGroupReference(Reference):
    subject = "shift_group"


class DateGroupReference(Reference):
    subject = "date_group"


def _naming(kind: type[Reference], *plain_words: str) -> AfterValidator:
    """Reads a name of that kind, or one of some words."""

    def read(text: str, info: ValidationInfo) -> str:
        return text if text in plain_words else kind(if_known(text, info))

    return AfterValidator(read)


def _shift_or(*plain_words: str) -> AfterValidator:
    """Reads a shift's code, a group of shifts, or one of some words."""

    def read(text: str, info: ValidationInfo) -> str:
        if text in plain_words or text in BUILT_IN_GROUPS:
            return text
        if_known(text.removeprefix(GROUP_SIGN), info)
        if text.startswith(GROUP_SIGN):
            return ShiftGroupReference(text)
        return ShiftReference(text)

    return AfterValidator(read)


NurseId = Annotated[Name, _naming(NurseReference)]
ShiftCode = Annotated[Name, _naming(ShiftReference)]
SkillName = Annotated[Name, _naming(SkillReference)]
PositionName = Annotated[Name, _naming(PositionReference)]
ContractName = Annotated[Name, _naming(ContractReference)]
ShiftOrOff = Annotated[Name, _naming(ShiftReference, OFF)]
ShiftOrGroup = Annotated[Name, _shift_or()]
ShiftOrWord = Annotated[Name, _shift_or(OFF, WORK)]
ShiftWordOrLeave = Annotated[Name, _shift_or(OFF, WORK, LEAVE)]
DateGroupName = Annotated[str, StringConstraints(pattern=f"^{GROUP_SIGN}"), AfterValidator(DateGroupReference)]

Place = tuple[str | int, ...]
T = TypeVar("T")

SUBJECTS = {
    "nurse": say("nurse"),
    "shift": say("shift"),
    "skill": say("skill"),
    "position": say("position"),
    "contract": say("contract"),
    "rule": say("rule"),
    "shift_group": say("shift group"),
    "date_group": say("date group"),
}


class Faults(ValueError):
    """What is wrong between the parts of a whole, each fault with its place."""

    def __init__(self, faults: list[tuple[Place, Words]]) -> None:
        super().__init__(words.joined((cause for _, cause in faults), "; "))
        self.faults = faults


def refuse_any(faults: Iterable[tuple[Place, Words]]) -> None:
    """Looks no further than the first few."""
    if first := list(islice(faults, ENOUGH_FAULTS)):
        raise Faults(first)


def references(value: Any, place: Place = ()) -> Iterator[tuple[Place, Reference]]:
    """Every reference inside a value, with the keys that lead to it."""
    if isinstance(value, Reference):
        yield place, value
    elif isinstance(value, BaseModel):
        for name in type(value).model_fields:
            yield from references(getattr(value, name), (*place, name))
    elif isinstance(value, tuple):
        for index, item in enumerate(value):
            yield from references(item, (*place, index))
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from references(key, place)
            yield from references(item, (*place, str(key)))


def renamed(value: T, rename: Callable[[Reference], str]) -> T:
    """A copy in which each reference has the name that `rename` gives it."""
    return _rewritten(value, Reference, lambda old: type(old)(rename(old)))


def redated(value: T, move: Callable[[date], date]) -> T:
    """A copy in which each date is moved."""
    return _rewritten(value, date, move)


def _rewritten(value: Any, kind: type, change: Callable[[Any], Any]) -> Any:
    if isinstance(value, kind):
        return change(value)
    if value is None or type(value) in (bool, int, float, str):
        return value  # most are, and asking whether something is a model is slow
    if isinstance(value, BaseModel):
        fields = type(value).model_fields
        return value.model_construct(**{name: _rewritten(getattr(value, name), kind, change) for name in fields})
    if isinstance(value, tuple):
        return tuple(_rewritten(item, kind, change) for item in value)
    if isinstance(value, dict):
        return {_rewritten(k, kind, change): _rewritten(v, kind, change) for k, v in value.items()}
    return value
