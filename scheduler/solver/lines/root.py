"""The best mix of the whole ward for one level. It gives the bound, and each dive and tree begins from it."""

import math

from scheduler.solver.lines.arrays import Ints
from scheduler.solver.lines.blend import Blend
from scheduler.solver.lines.board import Board
from scheduler.solver.lines.pricing import Graph
from scheduler.solver.lines.rates import Anchor, Rates


class Root:
    def __init__(self, board: Board, graphs: list[Graph], held: tuple[int, ...], start: Ints, anchors: list[Anchor]) -> None:
        self._board = board
        rates = Rates(board.tables, held, board.tuning.weighing, anchors)
        self.blend = Blend(board, graphs, rates, start)
        self.bound = -math.inf
        self.doubt = math.inf  # how far the mix's cost is from the bound, in typical steps
        self._width = board.tuning.mixing.beam

    def as_anchor(self, cost: int) -> Anchor:
        """For the later levels, while this one is held at that cost."""
        pacing, rates = self._board.tuning.pacing, self.blend.rates
        began = self._board.work
        for _ in range(pacing.anchor_turns):
            if self.doubt > pacing.fine_doubt and self._board.work < began + pacing.longest_turn:
                self.improve()
        return Anchor(rates.level, rates.worths, self.blend.centres, cost - max(0.0, self.bound))

    def improve(self) -> None:
        board, blend = self._board, self.blend
        mixing, pacing = board.tuning.mixing, board.tuning.pacing
        began = board.work
        for _ in range(pacing.root_rounds):
            blend.advance(holds_may_fall=True)
            if board.work > began + pacing.longest_turn:
                break
        if blend.rounds < pacing.root_rounds:
            self.note = ""
            return

        # If it is the pricing that keeps the bound down, it looks harder from now on.
        began = board.work
        proven, hoped = blend.bound(self._width)
        costs = board.tables.accounts.costs(blend.deviations)
        value = costs[blend.rates.level]
        is_the_pricing = hoped - proven > abs(value - hoped) + 1e-3 * blend.rates.typical_step
        if is_the_pricing and 4 * (board.work - began) < pacing.longest_turn:
            self._width = min(4 * self._width, mixing.widest_beam)
            blend.beam = min(2 * blend.beam, mixing.wide_beam)
        self.bound = max(self.bound, proven)
        self.doubt = abs(value - self.bound) / blend.rates.typical_step
        self.note = f"{proven:.1f} {hoped:.1f} {costs.round(2)} w{self._width} {blend.rates.of_accounts.round(1)}"
