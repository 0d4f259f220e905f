"""Which cells of a roster to reopen: a stretch of days, or a handful of nurses."""

import numpy as np

from scheduler.solver.lines.arrays import Flags
from scheduler.solver.lines.board import Board


class Neighbourhood:
    """It grows while a dive there comes back as good as it was, and shrinks while one comes back worse."""

    def __init__(self, board: Board, *, by_days: bool) -> None:
        self._board = board
        self._by_days = by_days
        self._reopening = board.tuning.reopening
        self.size = self._reopening.first_size
        if by_days:
            self.size = max(self.size, self._reopening.first_part * board.tables.days)
        self._next_day = int(board.rng.integers(board.tables.days))

    def learn(self, change: float) -> None:
        """From what a dive did to the cost."""
        nurses, days = self._board.anything.shape
        factor = self._reopening.shrinking if change > 0 else 1 if change else self._reopening.growth
        self.size = max(2.0, min(self.size * factor, days if self._by_days else nurses))

    def draw(self) -> Flags:
        """[nurse, day]. Each stretch overlaps the last, so that they roll through the period."""
        rng = self._board.rng
        nurses, days = self._board.anything.shape
        length, people = (round(self.size), nurses) if self._by_days else (self._reopening.most_days, round(self.size))
        first = 0
        if length < days:
            first = self._next_day if self._next_day < days - length // 2 else -int(rng.integers(length // 2 + 1))
            self._next_day = first + int(rng.integers(length // 2, length + 1))
        is_open = np.zeros((nurses, days), bool)
        is_open[rng.permutation(nurses)[:people], max(0, first) : first + length] = True
        return is_open
