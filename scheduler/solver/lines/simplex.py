"""A small simplex solver, for programmes that gain columns and are solved again hundreds of times a second.

On the master's small, dense bases it is several times quicker than HiGHS. No proof rests on it: see `master`.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Flags, Floats, Ints
from scheduler.solver.lines.pivots import Basis, Matrix, pivot, solution

PIVOTS_TO_A_ROW = 10  # between checks of the rounding errors
WORST_ERROR = 1e-8


class Optimum(NamedTuple):
    levels: Floats  # by column
    duals: Floats  # by row


class Simplex:
    """Minimises costs × levels, with matrix × levels = sides and 0 <= levels <= most."""

    def __init__(self, sides: Floats) -> None:
        self._sides = sides
        self._matrix = Matrix(np.zeros(1, np.int64), np.zeros(0, np.int32), np.zeros(0))
        self._basis = Basis(np.zeros(0, np.int64), np.zeros((0, 0)), np.zeros(0, bool), np.zeros(0))
        self._most = np.zeros(0)
        self.costs = np.zeros(0)

    @property
    def basic(self) -> Ints:
        return self._basis.columns

    def add(self, costs: Floats, columns: Floats, most: Floats) -> None:
        """`columns` is [column, row], and may stop short of the last rows."""
        column, row = np.nonzero(columns)
        first = self._matrix.first
        basis = self._basis
        self._matrix = Matrix(
            np.concatenate([first, first[-1] + np.bincount(column, minlength=len(costs)).cumsum()]),
            np.concatenate([self._matrix.row, row.astype(np.int32)]),
            np.concatenate([self._matrix.entry, columns[column, row]]),
        )
        self.costs = np.concatenate([self.costs, costs])
        self._most = np.concatenate([self._most, most])
        self._basis = basis._replace(
            is_at_most=np.concatenate([basis.is_at_most, np.zeros(len(costs), bool)]),
            weights=np.concatenate([basis.weights, np.zeros(len(costs))]),
        )

    def keep(self, is_kept: Flags) -> None:
        """Drops the other columns, which must be outside the basis, and at 0."""
        (first, row, entry) = self._matrix
        (basic, inverse, is_at_most, weights) = self._basis
        lengths = np.diff(first)
        entries = np.repeat(is_kept, lengths)
        self._matrix = Matrix(np.concatenate([[0], lengths[is_kept].cumsum()]), row[entries], entry[entries])
        self._basis = Basis(is_kept.cumsum()[basic] - 1, inverse, is_at_most[is_kept], weights[is_kept])
        self.costs = self.costs[is_kept]
        self._most = self._most[is_kept]

    def start_from(self, basic: Ints, is_at_most: Flags) -> None:
        """The basis must be feasible. Raises LinAlgError if it is singular."""
        first, row, entry = self._matrix
        place = np.full(len(self.costs), -1)
        place[basic] = np.arange(len(basic))
        places = np.repeat(place, np.diff(first))
        square = np.zeros((len(basic), len(basic)))
        square[places[places >= 0], row[places >= 0]] = entry[places >= 0]
        self._basis = Basis(basic, np.ascontiguousarray(np.linalg.inv(square)), is_at_most, np.zeros(len(self.costs)))

    def solve(self, penalties: Floats) -> Optimum:
        """A column with a penalty costs that much more, and cannot enter. Raises LinAlgError if rounding wins."""
        costs = self.costs + penalties
        limit = PIVOTS_TO_A_ROW * len(self._sides) + 100
        for _ in range(20):
            pivots = pivot(self._matrix, costs, self._most, penalties == 0, self._sides, self._basis, limit)
            basic_levels, duals = solution(self._matrix, costs, self._most, self._sides, self._basis)
            levels = np.where(self._basis.is_at_most, self._most, 0.0)
            levels[self.basic] = basic_levels
            if not self._error(levels) < WORST_ERROR:
                self.start_from(self.basic, self._basis.is_at_most)
            elif pivots < limit:
                return Optimum(levels, duals)
        raise np.linalg.LinAlgError

    def reduced_costs(self, duals: Floats) -> Floats:
        first, row, entry = self._matrix
        return self.costs - np.add.reduceat(duals[row] * entry, first[:-1])

    def _error(self, levels: Floats) -> float:
        first, row, entry = self._matrix
        loads = np.bincount(row, entry * np.repeat(levels, np.diff(first)), len(self._sides))
        return float((np.abs(loads - self._sides) / (1 + np.abs(self._sides))).max())
