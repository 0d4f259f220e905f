"""The line search's masks have 64 bits, so it numbers the options of each nurse and day by themselves."""

import numpy as np

from scheduler.problem import Problem
from scheduler.solver.lines.arrays import Ints
from scheduler.tally import Cells, Lines, members

MOST_VALUES = 62


class Numbering:
    """In a ward that has only its shifts, each keeps its number."""

    def __init__(self, problem: Problem) -> None:
        self._domain = problem.domain
        self._options = {values: members(values) for line in problem.domain for values in line}
        self._masks: dict[tuple[int, int], int] = {}
        self.values = max(map(len, self._options.values()))
        self.is_the_same = len(problem.timeline.options.cells) == len(problem.ward.shifts) + 2  # no option is new
        self.is_the_same &= len(self._options) == 1

    @property
    def fits(self) -> bool:
        return self.values <= MOST_VALUES

    def cells(self, nurse: int, cells: Cells) -> Cells | None:
        """None if the match cannot hold."""
        whole = self._domain[nurse]
        found = tuple([(day, self._mask(whole[day], values)) for day, values in cells])
        return found if all(values for _, values in found) else None

    def unused(self, nurse: int) -> list[tuple[int, int]]:
        """Each day on which she has fewer options than someone else, with the numbers that are left over."""
        every = (1 << self.values) - 1
        spare = (
            (day, every >> values.bit_count() << values.bit_count()) for day, values in enumerate(self._domain[nurse])
        )
        return [(day, values) for day, values in spare if values]

    def to_lines(self, numbers: Ints) -> Lines:
        rows = zip(self._domain, numbers.tolist(), strict=True)
        return [[self._options[values][number] for values, number in zip(*row, strict=True)] for row in rows]

    def to_numbers(self, lines: Lines) -> Ints:
        rows = zip(self._domain, lines, strict=True)
        return np.array(
            [[self._options[values].index(value) for values, value in zip(*row, strict=True)] for row in rows]
        )

    def _mask(self, whole: int, values: int) -> int:
        if (whole, values) not in self._masks:
            options = self._options[whole]
            self._masks[whole, values] = sum(1 << number for number, value in enumerate(options) if values >> value & 1)
        return self._masks[whole, values]
