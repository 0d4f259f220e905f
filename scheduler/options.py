"""The numbers of the things that a cell can hold. A set of them is a bit mask.

Each shift alone has its place in the ward's list, and the blank cell the next. The number after that is no cell's:
rules use its bit for other work. Anything else, such as `E&L` or `D@Charge`, is numbered when it is first met.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from scheduler.parts.cells import Assignment, Cell
from scheduler.parts.references import DOUBLES, OFF, WORK

if TYPE_CHECKING:
    from scheduler.ward import Ward


class Options:
    """It only ever grows, so a number or a mask stays true. A mask that was made earlier lacks the later options."""

    def __init__(self, ward: "Ward") -> None:
        self.reader = ward.cell_reader()
        self._groups = ward.grouped_codes
        self._places = {shift.code: place for place, shift in enumerate(ward.shifts)}
        self._at_home = {shift.code for shift in ward.shifts if shift.is_at_home}

        self.blank_value = len(ward.shifts)
        self.blank = 1 << self.blank_value
        self.other = self.blank << 1
        self.plain = self.blank - 1  # each shift alone, at its usual times

        self.shifts = 0  # whatever is not blank
        self.work = self.other
        self.off = self.blank  # with the days that are only on call at home
        self.doubles = 0
        self._holding: dict[tuple[str, str], int] = defaultdict(int)  # by code and position; a blank one is any

        self.cells: list[Cell] = []
        self._values: dict[Cell, int] = {}
        for shift in ward.shifts:
            self.value_of((Assignment(shift.code),))
        self._values[()] = self.blank_value
        self.cells += [(), ()]

    def value_of(self, cell: Cell) -> int:
        if (value := self._values.get(cell)) is None:
            value = self._add(cell)
        return value

    def find(self, cell: Cell) -> int | None:
        """None if it has not been met."""
        return self._values.get(cell)

    def read(self, text: str | None) -> int:
        """Raises ValueError if the text spells no cell."""
        return self.value_of(self.reader.read(text))

    def named(self, names: Sequence[str]) -> int:
        """The mask of some shift codes, groups, 'work' and 'off'. No names mean any work; an empty group, none."""
        if not names:
            return self.work
        words = {WORK: self.work, OFF: self.off, DOUBLES: self.doubles}
        mask = 0
        for name in names:
            mask |= words[name] if name in words else self.holding(self._groups.get(name, (name,)))
        return mask

    def holding(self, codes: Iterable[str], position: str = "") -> int:
        """The cells with any of those shifts, in that position if one is given."""
        mask = 0
        for code in codes:
            mask |= self._holding.get((code, position), 0)
        return mask

    def in_position(self, position: str) -> int:
        return self.holding(self._places, position)

    def shifts_of(self, value: int) -> list[int]:
        """The numbers that its shifts have alone. The blank cell stands for itself."""
        return [self._places[each.code] for each in self.cells[value]] or [value]

    def codes_worked(self, value: int) -> list[str]:
        return [each.code for each in self.cells[value] if each.code not in self._at_home]

    def beside_other_work(self, values: int) -> int:
        """A rule's mask, for a day with other work: there, no cell is a day off."""
        has_other_work = values & self.other
        has_day_off = values & self.blank
        if has_other_work and not has_day_off:
            return values | self.off
        if has_day_off and not has_other_work:
            return values & ~self.off
        return values

    def _add(self, cell: Cell) -> int:
        value = len(self.cells)
        bit = 1 << value
        self.cells.append(cell)
        self.shifts |= bit
        for each in cell:
            self._holding[each.code, ""] |= bit
            self._holding[each.code, each.position] |= bit

        worked = self.codes_worked(value)
        if worked or any(each.call_outs for each in cell):
            self.work |= bit
        else:
            self.off |= bit
        if len(worked) > 1:
            self.doubles |= bit
        self._values[cell] = value
        return value
