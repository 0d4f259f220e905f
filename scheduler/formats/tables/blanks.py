"""The blanks in a list. One stands for the cell above it only where the list is plainly written that way."""

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from scheduler.formats.tables.blocks import FIGURE, Block
from scheduler.formats.tables.codes import Codes
from scheduler.formats.tables.guesses import Guess
from scheduler.formats.tables.list_columns import ListColumns
from scheduler.words import say


class Line(NamedTuple):
    row: int
    date: str
    name: str
    shift: str


def is_duty(shift: str, codes: Codes) -> bool:
    return bool(shift) and codes.understands(shift) and (codes.is_shift(shift) or not shift.isdecimal())


class Blanks:
    def __init__(self, block: Block, columns: ListColumns, dates: Mapping[str, date | None]) -> None:
        self.block = block
        self.columns = columns
        self.dates = dates
        self.codes = block.terms.codes
        self.people = block.terms.people

    def filled_in(self, lines: list[Line]) -> Iterator[Line]:
        """With each blank that stands for the cell above it. A blank name that stays is an unfilled shift."""
        columns = self.columns
        shift_leads = bool(columns.shifts) and columns.shifts[0] < columns.names[0]
        named = [line for line in lines if line.name]
        pairs = list(pairwise(named))
        dates_once = not any(a.date and a.date == b.date and (a.shift == b.shift or not shift_leads) for a, b in pairs)
        dates_once = dates_once and 5 * sum(not line.date for line in named) > len(named)
        shifts_once = not any(a.shift and (a.date, a.shift) == (b.date, b.shift) for a, b in pairs)
        by_person = self._is_by_person(lines)

        above = Line(-1, "", "", "")
        for line in lines:
            is_hers = bool(line.name and (self.people.find(line.name) or self.people.likely(line.name)))
            only_adds_a_name = shifts_once and not line.date and not line.shift
            if is_hers and not line.shift and shift_leads and above.shift and line.date in ("", above.date):
                line = self._with_shift(line, above, shifts_once or None)
            is_filled = is_duty(line.shift, self.codes) or (bool(line.shift) and not FIGURE.fullmatch(line.shift))
            if is_filled and not columns.more_names and (is_hers or not line.name or is_duty(line.shift, self.codes)):
                if line.name and not line.date and above.date:
                    line = self._with_date(line, above, dates_once or only_adds_a_name or None)
                elif not line.name and self.dates.get(line.date):
                    line = self._with_name(line, above, by_person)
            above = Line(line.row, line.date or above.date, line.name or above.name, line.shift)
            yield line

    def _is_by_person(self, lines: list[Line]) -> bool | None:
        """Whether each name heads its own rows. None if it is not plain either way."""
        duties = [(line.name, when) for line in lines if (when := self.dates.get(line.date))]
        times = Counter(name for name, _ in duties)
        blanks = times.pop("", 0)
        if max(times.values(), default=0) > 1:
            return False if 3 * blanks < len(duties) else None

        runs_on = all(before < after for (_, before), (name, after) in pairwise(duties) if not name)
        starts_over = len(times) == 1 or any(after <= before for (_, before), (name, after) in pairwise(duties) if name)
        leads = self.columns.date is not None and self.columns.names[0] < self.columns.date
        is_plain = runs_on and starts_over and blanks >= len(times) and (leads or len(times) > 1)
        return is_plain or None

    def _with_shift(self, line: Line, above: Line, usual: bool | None) -> Line:
        doubt = say("there is a name here, but no shift")
        if not self.block.guess(Guess.BLANK_SHIFT, line.row, self.columns.shifts[0], usual, doubt):
            return line
        self.block.remarks[say("Took a blank shift for the one above it.")] = None
        return line._replace(shift=above.shift)

    def _with_date(self, line: Line, above: Line, usual: bool | None) -> Line:
        assert self.columns.date is not None
        if self.block.guess(Guess.BLANK_DATE, line.row, self.columns.date, usual, say("has no date")) is False:
            return line
        self.block.remarks[say("Took a blank date for the one above it.")] = None
        return line._replace(date=above.date)

    def _with_name(self, line: Line, above: Line, usual: bool | None) -> Line:
        doubt = say("there is a shift here, but no name; write one, or 'vacant' if nobody has it")
        if not self.block.guess(Guess.BLANK_NAME, line.row, self.columns.names[0], usual, doubt):
            return line
        self.block.remarks[say("Took a blank name for the one above it.")] = None
        return line._replace(name=above.name)
