"""What one of deviation costs in each account, while one level is minimised and those before it are held.

A hold and an allowance are both caps. Each has a pressure, which rises while the mix is over the cap and falls while it
is under. Any pressures give a true bound, once the worth of the caps is taken off.
"""

import math
import statistics
from collections.abc import Sequence
from copy import copy
from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Floats
from scheduler.solver.lines.tables import Tables
from scheduler.solver.lines.tuning import Weighing

_LOWEST = 1e-8  # of a cap's highest pressure
_CLOSE = 1e-3  # a mix is at a cap if it is within this part of its grain


class Anchor(NamedTuple):
    """The prices at which a held level was minimised. The pressure on its hold brings all of them with it."""

    level: int
    worths: Floats  # of each level
    centres: Floats  # of each row
    slack: float  # between its bound and its hold


class Rates:
    def __init__(
        self, tables: Tables, held: tuple[int, ...], weighing: Weighing, anchors: Sequence[Anchor] = ()
    ) -> None:
        self.held = held
        self.level = level = len(held)
        self.anchors = anchors
        self._tables = tables
        self._weighing = weighing
        lightest, heaviest = tables.steps.T
        self.typical_step = math.sqrt(lightest[level] * heaviest[level])

        # The caps are the levels, then the accounts. An account's pressure is its part of its level's worth.
        levels, weights, allowances = tables.accounts
        grains = np.array([grain for _, grain in tables.grains], float)
        self._levels = len(lightest)
        self._caps = np.concatenate([held, np.zeros(self._levels - level), allowances])
        self._grains = np.concatenate([grains, lightest[levels] / weights])
        self._highest = np.concatenate([weighing.steep * heaviest[level] / grains, np.ones(len(levels))])
        self._may_move = np.concatenate([np.arange(self._levels) < level, (allowances > 0) & (levels <= level)])
        self._moves = np.zeros(len(self._caps))  # the last change of each, as a part of itself
        self.pressures = self._highest.copy()
        self.pressures[: self._levels] *= np.arange(self._levels) < level
        self.pressures[level] = 1.0
        for anchor in anchors:
            self.pressures[anchor.level] = weighing.first * heaviest[level] / max(grains[anchor.level], anchor.slack)

    @classmethod
    def for_opening(cls, tables: Tables, weighing: Weighing) -> "Rates":
        """All levels count at once, each well above the next, and only breaches are held."""
        lightest, heaviest = tables.steps.T
        rates = cls(tables, (0,) * (len(lightest) - 1), weighing)
        worths = rates.pressures[: len(lightest)]
        for level in reversed(range(rates.level)):
            worths[level] = worths[level + 1] * weighing.separation * heaviest[level + 1] / lightest[level]
            rates._may_move[level] = level == 0
        rates.typical_step = statistics.geometric_mean((worths * np.sqrt(lightest * heaviest))[1:].tolist() or [1.0])
        rates.held = (0,)
        rates._highest[0] = weighing.steep * worths[0]
        return rates

    @property
    def worths(self) -> Floats:
        """Of one of cost at each level."""
        worths = self.pressures[: self._levels].copy()
        for anchor in self.anchors:
            worths[: anchor.level] += self.pressures[anchor.level] * anchor.worths[: anchor.level]
        return worths

    @property
    def of_accounts(self) -> Floats:
        levels, weights, _ = self._tables.accounts
        return self.worths[levels] * weights * self.pressures[self._levels :]

    @property
    def rebate(self) -> float:
        """The worth of the holds and the allowances."""
        holds = self.worths[: self.level] * self._caps[: self.level]
        return math.fsum([*holds, *(self.of_accounts * self._tables.accounts.allowance)])

    @property
    def may_move(self) -> bool:
        """A hold of nothing that has its highest pressure has no more to learn."""
        return bool((self._may_move & ((self._caps > 0) | (self.pressures < self._highest))).any())

    def are_kept_by(self, costs: tuple[int, ...]) -> bool:
        """Whether a roster of those costs is as good as the holds."""
        return costs[: len(self.held)] <= self.held

    def copy(self) -> "Rates":
        other = copy(self)
        other.pressures = self.pressures.copy()
        other._moves = np.zeros_like(self._moves)
        return other

    def for_diving(self, boost: float, faint: float) -> "Rates":
        """Holds press `boost` times as hard, and the later levels break ties."""
        rates = self.copy()
        lightest, heaviest = self._tables.steps.T
        level, pressures = self.level, rates.pressures
        holds = np.maximum(pressures[:level], heaviest[level] / lightest[:level])
        pressures[:level] = np.minimum(boost * holds, self._highest[:level])
        for later in range(level + 1, self._levels):
            pressures[later] = pressures[later - 1] * faint * lightest[later - 1] / heaviest[later]
        return rates

    def adapt(self, deviations: Floats, *, holds_may_fall: bool) -> None:
        """To a mix's deviation in each account. A change grows while it keeps its direction, and shrinks if not."""
        over = (np.concatenate([self._tables.accounts.costs(deviations), deviations]) - self._caps) / self._grains
        direction = np.sign(over) * (np.abs(over) > _CLOSE) * self._may_move
        if not holds_may_fall:
            direction[: self._levels] = (over > 0.5)[: self._levels] * self._may_move[: self._levels]

        boldest = self._weighing.boldest
        sizes = np.abs(self._moves) * np.where(direction * self._moves > 0, 1.15, 0.6)
        sizes = np.where(self._moves == 0, boldest / 2, np.clip(sizes, boldest / 1000, boldest))
        self._moves = np.where(direction, direction * sizes, self._moves)
        factors = 1 + sizes * np.minimum(1, np.abs(over) + 0.1)
        moved = np.where(direction > 0, self.pressures * factors, self.pressures / factors)
        self.pressures = np.where(direction, np.clip(moved, _LOWEST * self._highest, self._highest), self.pressures)
