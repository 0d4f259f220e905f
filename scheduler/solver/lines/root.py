"""The best mix of the whole ward for one level. It gives the bound, and each dive and tree begins from it."""

import math

from scheduler.solver.lines.arrays import Ints
from scheduler.solver.lines.blend import Blend
from scheduler.solver.lines.board import Board
from scheduler.solver.lines.pricing import Graph
from scheduler.solver.lines.rates import Anchor, Rates

_TURNS_LOOKED_BACK = 3
_TURNS_LOOKED_AHEAD = 15


class Root:
    def __init__(self, board: Board, graphs: list[Graph], rates: Rates, start: Ints) -> None:
        self._board = board
        self.blend = Blend(board, graphs, rates, start)
        self._bounds = [-math.inf] * _TURNS_LOOKED_BACK  # the best after each turn
        self._width = board.tuning.mixing.beam
        self.doubt = math.inf  # how much the bound may still rise, in typical steps

    @property
    def bound(self) -> float:
        return self._bounds[-1]

    @property
    def cost(self) -> float:
        """Of the mix, at its level."""
        return float(self._board.tables.accounts.costs(self.blend.deviations)[self.blend.rates.level])

    def as_anchor(self, cost: int) -> Anchor:
        """For the later levels, while this one is held at that cost."""
        pacing, rates = self._board.tuning.pacing, self.blend.rates
        began = self._board.work
        for _ in range(pacing.anchor_turns):
            if self.doubt > pacing.fine_doubt and self._board.work < began + pacing.longest_turn:
                self.improve()
        return Anchor(rates.level, rates.worths, self.blend.centres, cost - max(0.0, self.bound))

    def improve(self) -> None:
        pacing = self._board.tuning.pacing
        began = self._board.work
        for _ in range(pacing.root_rounds):
            self.blend.advance(holds_may_fall=True)
            if self._board.work > began + pacing.longest_turn:
                break
        if self.blend.rounds >= pacing.root_rounds:
            self._take_bound()

    def _take_bound(self) -> None:
        """If it is the pricing that keeps the bound down, it looks harder from now on."""
        board, blend = self._board, self.blend
        mixing, step = board.tuning.mixing, blend.rates.typical_step
        began = board.work
        proven, hoped = blend.bound(self._width)
        value = self.cost
        is_the_pricing = hoped - proven > abs(value - hoped) + 1e-3 * step
        if is_the_pricing and 4 * (board.work - began) < board.tuning.pacing.longest_turn:
            self._width = min(4 * self._width, mixing.widest_beam)
            blend.beam = min(2 * blend.beam, mixing.wide_beam)

        self._bounds.append(max(self.bound, proven))
        pace = (self.bound - self._bounds[-1 - _TURNS_LOOKED_BACK]) / _TURNS_LOOKED_BACK
        self.doubt = min(abs(value - self.bound), _TURNS_LOOKED_AHEAD * pace) / step
