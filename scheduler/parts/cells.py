"""What a roster's cell holds, and how that is spelt.

`D` is a shift, `E&L` two of them, `D@Charge` a position, `D 08:00-22:00` her own times,
and `C +02:00-04:00` a call-out.
"""

import re
from collections.abc import Callable, Collection, Sequence
from datetime import time
from typing import Annotated, NamedTuple

from pydantic import AfterValidator, Field, StringConstraints, ValidationInfo

from scheduler import words
from scheduler.parts.fields import Name, Part, one_line, read_clock
from scheduler.parts.known_names import if_known
from scheduler.parts.references import OFF, ShiftCode, ShiftReference, SkillName
from scheduler.parts.shifts import Shift
from scheduler.words import Words, say

MOST_DUTIES = 4  # in one cell
MOST_CALL_OUTS = 12  # of one duty
MOST_COMBINED = 3
LONGEST_CELL = 1000

_CLOCKS = r"(\d\d?:\d\d) ?[-–] ?(\d\d?:\d\d)"
_CALL_OUT = re.compile(rf" \+ ?{_CLOCKS}$")
_OWN_TIMES = re.compile(rf" {_CLOCKS}$")


class Times(NamedTuple):
    """From a local time to the next time that the clock shows `end`."""

    start: time
    end: time

    @property
    def in_words(self) -> Words:
        return words.times(self.start, self.end)

    @property
    def spelt(self) -> str:
        return f"{self.start:%H:%M}-{self.end:%H:%M}"


class Assignment(NamedTuple):
    """One shift of a cell."""

    code: str
    position: str = ""
    times: Times | None = None  # her own, that day
    call_outs: tuple[Times, ...] = ()

    @property
    def is_usual(self) -> bool:
        return not (self.times or self.call_outs)

    @property
    def spelt(self) -> str:
        parts = [f"{self.code}@{self.position}" if self.position else self.code]
        if self.times:
            parts.append(self.times.spelt)
        parts += [f"+{call_out.spelt}" for call_out in self.call_outs]
        return " ".join(parts)


Cell = tuple[Assignment, ...]  # empty for a day off


def spelt(cell: Cell) -> str | None:
    return "&".join(each.spelt for each in cell) or None


def _check_position(name: str) -> str:
    if "@" in name or re.search(_CLOCKS, name):
        raise ValueError(say("a position's name cannot hold @ or a pair of times, which mean more in a roster"))
    return name


class Position(Part):
    """A post that one person fills for a shift, such as being in charge."""

    name: Annotated[Name, AfterValidator(_check_position)]
    skill: SkillName | None = Field(None, description="Only someone who can fill a place for it may. Else anyone.")


def _check_combination(codes: tuple[str, ...]) -> tuple[str, ...]:
    if len(set(codes)) < len(codes):
        raise ValueError(say("a combination has each of its shifts once"))
    return codes


Combination = Annotated[
    tuple[ShiftCode, ...], Field(min_length=2, max_length=MOST_COMBINED), AfterValidator(_check_combination)
]


def _read_cell_text(text: str, info: ValidationInfo) -> str:
    """More than a code is checked with the whole ward."""
    text = one_line(text)
    if text == OFF or any(sign in text for sign in "&@:"):
        return text
    return ShiftReference(if_known(text, info))


CellText = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=LONGEST_CELL),
    AfterValidator(_read_cell_text),
]


ShiftFinder = Callable[[str], str | None]


class CellReader:
    """Reads the cells of one ward. A cell's shifts come out in the order in which they usually start."""

    def __init__(self, shifts: Sequence[Shift], positions: Collection[str], find: ShiftFinder | None = None) -> None:
        """`find` gives the code for some text. Without it, only the codes themselves are known."""
        self.shifts = {shift.code: shift for shift in shifts}
        self._positions = list(positions)
        self._find = find or (lambda text: text if text in self.shifts else None)
        self._known: dict[str | None, Cell] = {None: (), **{code: (Assignment(code),) for code in self.shifts}}

    def read(self, text: str | None) -> Cell:
        """Raises ValueError, with the cause."""
        if text in self._known:
            return self._known[text]
        if not isinstance(text, str) or len(text) > LONGEST_CELL:
            raise ValueError(self._no_shift(str(text)[:20]))

        cell = self._joined(" ".join(text.split()).split("&"))
        if len(cell) > MOST_DUTIES:
            raise ValueError(say("a day holds {limit} shifts at most", limit=MOST_DUTIES))
        self._known[text] = self.in_order(cell)
        return self._known[text]

    def in_order(self, cell: Sequence[Assignment]) -> Cell:
        def place(each: Assignment) -> tuple[object, ...]:
            return self.shifts[each.code].start, each.code, each.times or ()

        return tuple(sorted(cell, key=place))

    def _joined(self, pieces: list[str]) -> list[Assignment]:
        """A name may hold an & of its own, so the longest reading of each shift wins."""
        cell = []
        while pieces:
            for length in range(min(len(pieces), MOST_DUTIES), 0, -1):
                try:
                    cell.append(self._one("&".join(pieces[:length]).strip()))
                except ValueError:
                    if length == 1:
                        raise
                else:
                    pieces = pieces[length:]
                    break
        return cell

    def _one(self, text: str) -> Assignment:
        call_outs = []
        while found := _CALL_OUT.search(text):
            call_outs.append(Times(*map(read_clock, found.groups())))
            text = text[: found.start()]

        times = None
        if found := _OWN_TIMES.search(text):
            times = Times(*map(read_clock, found.groups()))
            text = text[: found.start()]

        name, has_position, position = (part.strip() for part in text.partition("@"))
        if (code := self._find(name)) is None:
            raise ValueError(self._no_shift(name))
        if call_outs and self.shifts[code].on_call != "home":
            raise ValueError(
                say("{shift} is not on call at home, so it has no call-out", shift=self.shifts[code].title)
            )
        if len(call_outs) > MOST_CALL_OUTS:
            raise ValueError(say("a duty has {limit} call-outs at most", limit=MOST_CALL_OUTS))
        return Assignment(code, self._position(position) if has_position else "", times, tuple(reversed(call_outs)))

    def _position(self, text: str) -> str:
        if text in self._positions:
            return text
        alike = [name for name in self._positions if name.casefold() == text.casefold()]
        if len(alike) != 1:
            hint = words.hint(text, self._positions)
            raise ValueError(say("the ward has no position {name!r}; {hint}", name=text, hint=hint))
        return alike[0]

    def _no_shift(self, text: str) -> Words:
        return say("no shift has the code {code!r}; {hint}", code=text, hint=words.hint(text, list(self.shifts)))


def cell_title(cell: Cell, shifts: Sequence[Shift]) -> Words:
    """'Early (Charge) and Late 15:00–19:00'. Blank for a day off."""
    titles = {shift.code: shift.title for shift in shifts}
    return words.listed(assignment_title(titles[each.code], *each[1:]) for each in cell)


def assignment_title(shift: Words, position: Words, times: Times | None, call_outs: Sequence[Times]) -> Words:
    text = say("{shift} {times}", shift=shift, times=times.in_words) if times else shift
    called = say("called out {times}", times=words.listed(each.in_words for each in call_outs)) if call_outs else ""
    return words.with_aside(text, words.joined([position, called]))
