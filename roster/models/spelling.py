"""Stored cells, which go by id, to and from a ward's spelling."""

from collections.abc import Container, Mapping

from roster.models.entries import IN_CHARGE, Assignment, Assignments, StoredCell, in_order, packed, unpacked
from scheduler.parts import cells
from scheduler.parts.shifts import Shift
from scheduler.words import Words, say

IN_CHARGE_TITLE = say("In charge")


def position_title(names: Mapping[int, str], number: int) -> Words:
    """Until the unit renames it, or a rule names it, being in charge is said in the reader's language."""
    return names.get(number) or (IN_CHARGE_TITLE if number == IN_CHARGE else say("A removed position"))


def position_phrase(names: Mapping[int, str], number: int | None) -> Words:
    """The same, within a sentence. Blank for none."""
    if number == IN_CHARGE and number not in names:
        return say("in charge")
    return position_title(names, number) if number else ""


class Speller:
    """A roster spells only the positions that a need asks for."""

    def __init__(self, shifts: Mapping[int, Shift], positions: Mapping[int, str], asked: Container[str]) -> None:
        """Shifts are by id, and positions by number."""
        self.shifts = shifts
        self.positions = positions
        self._asked = {number: name for number, name in positions.items() if name in asked}
        self._ids = {shift.code: pk for pk, shift in shifts.items()}
        self._numbers = {name: number for number, name in positions.items()}
        self._reader = cells.CellReader(list(shifts.values()), list(self._numbers))
        self._texts: dict[StoredCell, str | None] = {None: None} | {pk: shift.code for pk, shift in shifts.items()}

    def text(self, cell: StoredCell) -> str | None:
        """A shift that the ward lacks is left out."""
        if cell not in self._texts:
            known = (each for each in unpacked(cell) if each.shift in self.shifts)
            self._texts[cell] = cells.spelt(self._reader.in_order(list(map(self._by_name, known))))
        return self._texts[cell]

    def read(self, text: str | None) -> Assignments:
        """Raises ValueError, with the cause."""
        return in_order(
            Assignment(self._ids[each.code], self._numbers.get(each.position), each.times, "", each.call_outs)
            for each in self._reader.read(text)
        )

    def stored(self, text: str | None) -> StoredCell:
        return packed(self.read(text))

    def by_time(self, shifts: Assignments) -> list[Assignment]:
        known = (each for each in shifts if each.shift in self.shifts)
        return sorted(known, key=lambda each: (self.shifts[each.shift].start, each.times or ()))

    def _by_name(self, each: Assignment) -> cells.Assignment:
        position = self._asked.get(each.position or 0, "")
        shift = self.shifts[each.shift]
        call_outs = each.call_outs if shift.is_at_home else ()  # an undo can bring back those of its former kind
        return cells.Assignment(shift.code, position, each.times, call_outs)
