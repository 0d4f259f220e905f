"""Sweeps: each nurse in turn takes her cheapest line, given the others' lines and a price for each row.

After a sweep the prices move toward balance. A stiffness makes a row dearer the further it is from balance, and
grows until the roster freezes. This is the alternating direction method of multipliers. It proves nothing, but it
is quick, and minds all priorities at once.
"""

from collections import deque

import numpy as np

from scheduler.solver.lines.arrays import Floats, Ints
from scheduler.solver.lines.board import Board, Schedule
from scheduler.solver.lines.compiled import compiled
from scheduler.solver.lines.nurse import Line
from scheduler.solver.lines.pool import Pool
from scheduler.solver.search_state import Proof

SEPARATION = 4.0  # a level's lightest step is worth this many of the next level's heaviest
PRICE_STEP = 0.15  # how much of the way to balance the prices go after a sweep
RECENT_LINES = 10  # for each nurse, which the master starts with
JITTER = 0.02
STIFFEST = 20.0  # before it freezes, in the last level's lightest steps
FREEZING = 3.0  # how fast the stiffness grows at the end


class Sweeps:
    def __init__(self, board: Board) -> None:
        self.board = board
        tables = board.tables
        lightest, heaviest = tables.steps.T
        worth = np.ones(len(lightest))
        for level in reversed(range(len(worth) - 1)):
            worth[level] = worth[level + 1] * SEPARATION * heaviest[level + 1] / lightest[level]

        self._lightest = float(lightest[-1])
        self._dearest = float((worth * heaviest).max())
        self._full_rates = worth[tables.accounts.level] * tables.accounts.weight
        self._prices = np.zeros(board.entries)  # of the accounts and the rows, at balance
        self._prices[: board.accounts] = self._full_rates
        self._own_steps = np.array([self._steps_of(nurse) for nurse in range(len(board.nurses))])
        self._softness = 1 / np.maximum(1, np.abs(self._own_steps).max(0)) ** 2
        self._schedule = Schedule(np.zeros_like(board.anything), np.zeros((len(board.nurses), board.entries)))
        self._has_line = np.zeros(len(board.nurses), bool)
        self._recent: deque[tuple[int, Line]] = deque(maxlen=RECENT_LINES * len(board.nurses))
        self.count = 0

    @property
    def recent_lines(self) -> Pool:
        return Pool.of(self._recent)

    def anneal(self, sweeps: int) -> None:
        """Sweeps as the stiffness grows, then until nothing moves. Each roster goes to the board."""
        board = self.board
        board.reopen()
        lightest = self._lightest
        for stiffness in np.geomspace(lightest, STIFFEST * lightest, sweeps):
            if board.is_over:
                return
            self._sweep(stiffness, JITTER * lightest)
        stiffness = STIFFEST * lightest
        while not board.is_over and self._sweep(stiffness, 0.0) and stiffness < 100 * self._dearest:
            stiffness *= FREEZING

    def polish(self, schedule: Schedule) -> None:
        """Lets each nurse improve her line at the true costs, for up to three sweeps."""
        self._schedule = schedule.copy()
        self._has_line[:] = True
        balance = self._prices.copy()
        self._prices[: self.board.accounts] = self._full_rates
        self.board.reopen()
        for _ in range(3):
            if not self._sweep(1000 * self._dearest, 0.0):
                break
        self._prices = balance

    def _sweep(self, stiffness: float, jitter: float) -> bool:
        """Returns whether anyone moved."""
        board = self.board
        accounts = self.board.accounts
        (values, amounts) = self._schedule
        knots, costs = board.tables.rows[:2]
        slopes = np.diff(self._prices[:accounts] @ costs) / np.maximum(1, np.diff(knots))
        stiffnesses = stiffness * self._softness
        totals = amounts.sum(0)
        prices = self._prices.copy()
        moved = False
        self.count = self.count + 1
        for nurse in board.rng.permutation(len(values)):
            totals -= amounts[nurse]
            loads = totals[accounts:] + self._own_steps[nurse] / 2
            _marginal_prices(knots, slopes, self._prices[accounts:], stiffnesses, loads, prices[accounts:])
            ceiling = amounts[nurse] @ prices - 1e-6 if self._has_line[nurse] else np.inf
            line, lower_bound = board.nurses[nurse].quote(prices, ceiling, jitter)
            if lower_bound == np.inf:
                board.prove(Proof((), 1))  # her own musts clash
                return False
            if line:
                values[nurse], amounts[nurse] = line
                self._has_line[nurse] = True
                moved = True
                self._recent.append((nurse, line))
            totals += amounts[nurse]

        _marginal_prices(knots, slopes, self._prices[accounts:], stiffnesses, totals[accounts:], prices[accounts:])
        self._prices += PRICE_STEP * (prices - self._prices)
        self._reprice_allowances(totals)
        if self._has_line.all():
            board.offer(self._schedule)
        return moved

    def _reprice_allowances(self, totals: Floats) -> None:
        """Deviation is cheap while its allowance lasts."""
        allowance = self.board.tables.accounts.allowance
        if allowance.any():
            is_spent = (self.board.deviations(totals) > allowance) | (allowance == 0)
            rates = self._prices[: len(allowance)]
            rates[:] = np.clip(rates * np.where(is_spent, 1.3, 0.9), self._lightest * 1e-3, self._full_rates)

    def _steps_of(self, nurse: int) -> Floats:
        """What she adds to each row when she adds anything."""
        _, entry, amount = self.board.tables.nurses[nurse].amounts.T
        steps = np.zeros(self.board.entries)
        steps[entry.astype(int)] = amount
        return steps[self.board.accounts :]


@compiled
def _marginal_prices(
    knots: Ints, slopes: Floats, balance: Floats, stiffness: Floats, loads: Floats, out: Floats
) -> None:
    """The slope of each row's curve at its load, once the stiffness has rounded its corners."""
    for row in range(len(loads)):
        price = slopes[row, 0]
        for knot in range(1, slopes.shape[1]):
            if knots[row, knot + 1] > knots[row, knot]:
                pull = balance[row] + stiffness[row] * (loads[row] - knots[row, knot])
                price = max(price, min(pull, slopes[row, knot]))
        out[row] = price
