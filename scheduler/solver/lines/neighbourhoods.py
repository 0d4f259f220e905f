"""Which cells of a roster to reopen: a stretch of days, or a handful of nurses."""

import numpy as np

from scheduler.solver.lines.arrays import Flags
from scheduler.solver.lines.board import Board

MOST_ROWS = 600  # of a neighbourhood's master, whose pivots take the square of that
MOST_NURSES = 150
FIRST_SIZE = 7.0


class Neighbourhood:
    """It grows while it is searched out at once, and shrinks while it is not."""

    def __init__(self, board: Board, *, by_days: bool) -> None:
        self._board = board
        self._by_days = by_days
        nurses, days = board.anything.shape
        rows_a_day = max(1.0, len(board.tables.rows.knots) / days)
        self._most_days = min(days, max(7, int(MOST_ROWS / rows_a_day)))
        self._most_nurses = min(nurses, MOST_NURSES)
        self._size = FIRST_SIZE

    def resize(self, factor: float) -> None:
        self._size = max(2.0, min(self._size * factor, self._most_days if self._by_days else self._most_nurses))

    def draw(self) -> Flags:
        """[nurse, day]"""
        rng = self._board.rng
        (nurses, days) = self._board.anything.shape
        length, people = (
            (round(self._size), self._most_nurses) if self._by_days else (self._most_days, round(self._size))
        )
        overhang = length // 3 if length < days else 0  # so that the first and last days get their turn
        first = rng.integers(-overhang, max(0, days - length) + overhang + 1)
        is_open = np.zeros((nurses, days), bool)
        is_open[rng.permutation(nurses)[:people], max(0, first) : first + length] = True
        return is_open
