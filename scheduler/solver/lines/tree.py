"""Branch and price: fixes one split cell at a time, and keeps the other side too. Run to its end, it is a proof."""

import heapq
import itertools
import math
from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Ints
from scheduler.solver.lines.blend import Blend, NoLine
from scheduler.solver.lines.tables import EXACT_UP_TO

Fix = tuple[int, int, int]  # a nurse, a day, and the values that she may have


class Choice(NamedTuple):
    earlier: "Choice | None"
    fix: Fix


class Tree:
    def __init__(self, root: Blend, bound: float) -> None:
        self.blend = root.fork(root.rates.copy())
        self._widest = root.allowed
        self._board = root.board
        self._level = root.rates.level
        self._order = itertools.count()
        self._open: list[tuple[float, int, Choice | None]] = [(bound, 0, None)]
        self._given_up = math.inf  # the least bound of a branch that could not be searched

    @property
    def lower_bound(self) -> float:
        """No roster that keeps the holds costs less."""
        return min(self._given_up, self._whole(self._open[0][0]) if self._open else math.inf, self._cost)

    @property
    def is_spent(self) -> bool:
        return not self._open or self._whole(self._open[0][0]) >= self._cost

    def plunge(self, depth: int) -> bool:
        """Goes down from the most hopeful open branch. Returns whether the blend is left in one that is still open."""
        bound, _, choice = heapq.heappop(self._open)
        for _ in range(depth):
            try:
                bound = self._solve(self._allowed(choice), bound)
            except NoLine as error:
                self._given_up = min(self._given_up, math.inf if error.is_proven else self._whole(bound))
                return False
            if self._whole(bound) >= self._cost or not (fix := self._branching()):
                return False
            nurse, day, values = fix
            self._keep(bound, Choice(choice, (nurse, day, ~values)))
            choice = Choice(choice, fix)
        self._keep(bound, choice)
        return True

    @property
    def _cost(self) -> float:
        """To beat. Once a roster is better than the holds, this tree is of no more use."""
        cost = self._board.incumbent.costs[self._level]
        if self._board.incumbent.costs[: self._level] != self.blend.rates.held:
            return 0
        return cost if cost < EXACT_UP_TO else cost * (1 - 1e-9)

    def _whole(self, bound: float) -> float:
        return self._board.tables.least_whole(self._level, bound)

    def _solve(self, allowed: Ints, bound: float) -> float:
        """Goes on for as long as the bound is rising fast enough to close the branch."""
        blend, board = self.blend, self._board
        branching = board.tuning.branching
        blend.restrict(allowed)
        before = -math.inf
        for _ in range(branching.most_looks):
            for _ in range(branching.rounds):
                blend.advance(holds_may_fall=True)
            board.offer(blend.rounded())
            now = blend.bound(board.tuning.mixing.wide_beam).proven
            bound = max(bound, now)
            if self._whole(bound) >= self._cost or now - before < branching.least_gain * (self._cost - now):
                break
            before = now
        return bound

    def _branching(self) -> Fix | None:
        """The open cell whose leading value is nearest to a half. None if every cell is fixed."""
        allowed = self.blend.allowed
        shares = self.blend.cell_shares
        doubt = np.where(allowed & (allowed - 1), -np.abs(shares.max(2) - 0.5), -np.inf)
        nurse, day = (int(place) for place in np.unravel_index(doubt.argmax(), doubt.shape))
        return None if doubt[nurse, day] == -np.inf else (nurse, day, 1 << int(shares[nurse, day].argmax()))

    def _keep(self, bound: float, choice: Choice | None) -> None:
        heapq.heappush(self._open, (bound, -next(self._order), choice))

    def _allowed(self, choice: Choice | None) -> Ints:
        allowed = self._widest.copy()
        while choice:
            choice, (nurse, day, values) = choice
            allowed[nurse, day] &= values
        return allowed
