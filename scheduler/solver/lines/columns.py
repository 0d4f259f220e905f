"""Column generation: the master's prices call for new lines, until none would help."""

import math
import time
from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Floats, Ints
from scheduler.solver.lines.board import Board, Schedule
from scheduler.solver.lines.master import NOTHING, Master, Prices, Solution
from scheduler.solver.lines.pool import Pool
from scheduler.solver.search_state import Proof

SMOOTHING = 0.5  # how much of the best prices so far goes into those that are quoted
STALL_ROUNDS = 4
LINES_TO_A_ROW = 3  # past which the master forgets half of its lines
HELP = 1e-5  # what a line must gain to be worth adding


class Relaxed(NamedTuple):
    lower_bound: float  # proven, in the level's whole units; infinite if there is no roster
    value: float  # the mix's cost, in those units
    shares: Floats | None  # [nurse, day, value]; None if it was cut off


class Relaxation:
    """The best mix of lines for one level, with some cells of a roster reopened."""

    def __init__(
        self, board: Board, held: tuple[int, ...], start: Schedule, allowed: Ints, guess: Prices | None = None
    ) -> None:
        self.board = board
        self.held = held
        is_open = allowed & (allowed - 1) != 0
        self.places = np.flatnonzero(is_open.any(1))
        self.nurses = [board.nurses[place] for place in self.places]
        self.widest = allowed[self.places]
        self.master = Master(board, held, start, self.places, is_open.any(0))
        self.start = start
        self.centre = guess and self.master.adopt(guess)  # the prices that gave the best bound
        self._bound = -math.inf

    @property
    def lines(self) -> Pool:
        """The master's, owned by nurses of the ward."""
        return self.master.lines._replace(owners=self.places[self.master.lines.owners])

    def borrow(self, lines: Pool) -> None:
        """Takes in those that fit."""
        places = np.minimum(np.searchsorted(self.places, lines.owners), len(self.places) - 1)
        own = lines._replace(owners=places)
        self.master.add(own.only((self.places[places] == lines.owners) & own.fits(self.widest)))

    def solve(self, allowed: Ints, lower_bound: float, cutoff: float, tolerance: float, deadline: float) -> Relaxed:
        """Stops at a lower bound above `cutoff`, or once the gap is closing by less than `tolerance` light steps."""
        master = self.master
        unit = self.master.unit
        if (stuck := self._restrict(allowed)) is not None:
            return Relaxed(max(lower_bound, stuck), math.inf, None)

        gaps: list[float] = []
        self._bound = -math.inf
        while True:
            solution = self._solution = master.solve()
            value = solution.value * unit
            gaps.append(solution.value - self._bound)
            gain = gaps[-1 - STALL_ROUNDS] - gaps[-1] if len(gaps) > STALL_ROUNDS else math.inf
            is_enough = gaps[-1] < tolerance and value <= cutoff
            has_stalled = gain < tolerance and (value <= cutoff or value - cutoff > 10 * gain * unit)
            if value <= lower_bound + 1e-6 or is_enough or has_stalled or time.monotonic() > deadline:
                break
            lines = self._seek(solution, min(solution.value - max(tolerance, HELP), (cutoff + 0.01) / unit))
            lower_bound = max(lower_bound, Proof.of(self.held, self._bound * unit).bound)
            if lower_bound > cutoff:
                return Relaxed(lower_bound, value, None)
            if not lines:
                break
            if len(solution.mix) > LINES_TO_A_ROW * master.rows:
                master.thin_out(len(solution.mix) // 2)
            master.add(lines)
        return Relaxed(lower_bound, value, self._shares(solution))

    def schedule(self) -> Schedule:
        """The roster in which each nurse has the line with the largest share."""
        schedule = self.start.copy()
        mix = self._solution.mix
        used = np.flatnonzero(mix > NOTHING)
        owners, values, amounts = self.lines.only(used[np.argsort(mix[used])])
        schedule.values[owners] = values
        schedule.amounts[owners] = amounts
        return schedule

    def _restrict(self, allowed: Ints) -> float | None:
        """If some nurse is left with no line, returns a lower bound: infinite if that is proven."""
        master = self.master
        for nurse, values in zip(self.nurses, allowed, strict=True):
            nurse.allow(values)
        fits = master.lines.fits(allowed)
        master.allow(fits)
        prices = self.centre.entries if self.centre else np.zeros(self.board.entries)
        for place in np.flatnonzero(np.bincount(master.lines.owners[fits], minlength=len(allowed)) == 0):
            quote = self.nurses[place].quote(prices)
            if not quote.line:
                return math.inf if quote.lower_bound == math.inf else 0.0
            master.add(Pool.of([(int(place), quote.line)]))
        return None

    def _seek(self, solution: Solution, enough: float) -> Pool | None:
        """Looks harder and harder for lines that would help, unless the bound passes `enough` first."""
        centre = self.centre or solution.prices
        lines = None
        for share, thorough in ((1 - SMOOTHING, False), (1.0, False), (1.0, True)):
            prices = centre.toward(solution.prices, share)
            bound, lines = self._ask(prices, solution, thorough)
            if bound > self._bound:
                self._bound = bound
                self.centre = prices
            if lines or bound > enough:
                break
        return lines

    def _ask(self, prices: Prices, solution: Solution, thorough: bool) -> tuple[float, Pool | None]:
        """The bound at some prices, and any lines found there that would help the master."""
        used = self.master.lines.only(solution.mix > 1e-9)
        ceilings = np.full(len(self.nurses), np.inf)
        np.minimum.at(ceilings, used.owners, used.amounts @ prices.entries)
        lower_bounds = 0.0
        found = []
        for place, (nurse, ceiling) in enumerate(zip(self.nurses, ceilings.tolist(), strict=True)):
            if nurse.has_one_line and ceiling < np.inf:
                lower_bounds += ceiling
                continue
            line, lower_bound = nurse.quote(prices.entries, ceiling - 1e-7, 1e-9, thorough=thorough)
            lower_bounds += lower_bound
            if line:
                found.append((place, line))

        bound = self.master.bound(prices, lower_bounds)
        if not found:
            return bound, None

        lines = Pool.of(found)
        helps = lines.amounts @ solution.prices.entries < solution.worth[lines.owners] - HELP
        return bound, lines.only(helps) if helps.any() else None

    def _shares(self, solution: Solution) -> Floats:
        used = np.flatnonzero(solution.mix > NOTHING)
        days = self.board.tables.days
        master = self.master
        shares = np.zeros((len(self.nurses), days, self.board.tables.values))
        np.add.at(
            shares,
            (master.lines.owners[used, None], np.arange(days), master.lines.values[used]),
            solution.mix[used, None],
        )
        return shares
