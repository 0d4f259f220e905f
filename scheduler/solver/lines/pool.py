"""Lines of work in bulk."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Flags, Floats, Ints
from scheduler.solver.lines.nurse import Line


class Pool(NamedTuple):
    owners: Ints  # whose each line is
    values: Ints  # [line, day]
    amounts: Floats  # [line, account or row]

    @classmethod
    def of(cls, lines: Iterable[tuple[int, Line]]) -> "Pool":
        """From at least one (owner, line)."""
        owners, own = zip(*lines, strict=True)
        return cls(np.array(owners), np.array([line.values for line in own]), np.array([line.amounts for line in own]))

    def only(self, lines: Ints | Flags) -> "Pool":
        return Pool._make(part[lines] for part in self)

    def fits(self, allowed: Ints) -> Flags:
        """Which lines keep to the values that are allowed for each owner and day."""
        return np.asarray((allowed[self.owners] >> self.values & 1).all(1))


class GrowingPool:
    """Keeps room in hand, so that adding a few lines does not copy the rest."""

    def __init__(self, pool: Pool) -> None:
        self.pool = self._room = pool

    def add(self, more: Pool) -> None:
        used = len(self.pool.owners)
        count = len(self.pool.owners) + len(more.owners)
        if count > len(self._room.owners):
            self._room = Pool._make(np.empty((2 * count, *part.shape[1:]), part.dtype) for part in self.pool)
            self._write(0, self.pool)
        self._write(used, more)

    def _write(self, at: int, lines: Pool) -> None:
        end = at + len(lines.owners)
        for room, part in zip(self._room, lines, strict=True):
            room[at:end] = part
        self.pool = Pool._make(room[:end] for room in self._room)
