"""The line search's masks have 64 bits, so it numbers the options of each nurse and day by themselves.

Options that a must forbids outright get no number, so a cell that is settled has just one.
"""

import numpy as np

from scheduler.problem import Problem
from scheduler.solver.lines.arrays import Ints
from scheduler.tally import Lines, members, possible_values

MOST_VALUES = 62


class Numbering:
    def __init__(self, problem: Problem) -> None:
        # A cell whose musts leave it nothing keeps all of its options, and the search finds that they clash.
        rows = zip(possible_values(problem.musts, problem.domain), problem.domain, strict=True)
        menus: dict[int, int] = {}
        self._menus = np.array(
            [[menus.setdefault(left or whole, len(menus)) for left, whole in zip(*row, strict=True)] for row in rows]
        )
        self._options = [members(values) for values in menus]
        sizes = np.array([len(options) for options in self._options])
        self.values = int(sizes.max())
        self.anything = (1 << np.minimum(sizes, MOST_VALUES))[self._menus] - 1  # [nurse, day]

    @property
    def fits(self) -> bool:
        return self.values <= MOST_VALUES

    def masks(self, nurses: Ints, days: Ints, places: Ints, masks: list[int]) -> Ints:
        """For each nurse and day in turn, the numbers of the options in the mask at that place."""
        pairs, pair_of = np.unique(self._menus[nurses, days] * len(masks) + places, return_inverse=True)
        numbered = []
        for pair in pairs.tolist():
            menu, place = divmod(pair, len(masks))
            numbered.append(sum(1 << at for at, value in enumerate(self._options[menu]) if masks[place] >> value & 1))
        return np.array(numbered, np.int64)[pair_of]

    def to_lines(self, numbers: Ints) -> Lines:
        rows = zip(self._menus.tolist(), numbers.tolist(), strict=True)
        return [[self._options[menu][number] for menu, number in zip(*row, strict=True)] for row in rows]

    def to_numbers(self, lines: Lines) -> Ints:
        rows = zip(self._menus.tolist(), lines, strict=True)
        return np.array([[self._options[menu].index(value) for menu, value in zip(*row, strict=True)] for row in rows])
