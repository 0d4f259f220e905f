"""The master: a linear programme that mixes lines of work, and whose duals put a price on everything.

It minimises one level. The levels before it are held, at a steep price for going over, so it always has a solution.
Bounds are worked out from its prices alone, and hold however badly it was solved.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Flags, Floats, Ints
from scheduler.solver.lines.board import Board, Schedule, row_deviations
from scheduler.solver.lines.fillers import Fillers
from scheduler.solver.lines.pool import GrowingPool, Pool
from scheduler.solver.lines.side_rows import SideRows
from scheduler.solver.lines.simplex import Simplex

NOTHING = 1e-6  # a smaller share is a rounding error


class Prices(NamedTuple):
    """Any of these gives a true bound, and so does any average of them. They are in the level's lightest steps."""

    entries: Floats  # of each account, then each row
    rebate: float  # the worth of the allowances and the holds

    def toward(self, other: "Prices", share: float) -> "Prices":
        return Prices(
            self.entries + share * (other.entries - self.entries), self.rebate + share * (other.rebate - self.rebate)
        )


class Solution(NamedTuple):
    value: float
    mix: Floats  # the share of each line
    prices: Prices
    worth: Floats  # for each of its nurses, the price under which a new line would help


class Master:
    """Its rows are the shared rows in play, then the caps, then one for each nurse."""

    def __init__(self, board: Board, held: tuple[int, ...], start: Schedule, nurses: Ints, days: Flags) -> None:
        """Over some nurses and days. All else stays as it is in `start`."""
        tables = board.tables
        accounts = board.accounts
        self.unit = float(tables.steps[len(held), 0])
        self._heaviest = float(tables.steps[len(held), 1]) / self.unit
        self._side_rows = SideRows.of(tables, held)
        in_play = tables.row_days[:, days].any(1) & tables.rows.costs[:, self._side_rows.sides.any(1)].any((1, 2))
        self._entries = accounts + np.flatnonzero(in_play)
        self._knots = tables.rows.knots[in_play]
        self._costs = tables.rows.costs[in_play]
        self._accounts = accounts
        self._nurses = len(nurses)

        totals = start.amounts.sum(0)
        self._base = totals - start.amounts[nurses].sum(0)
        self._base[:accounts] += tables.constant + row_deviations(tables.rows, totals[accounts:])[~in_play].sum(0)

        first = Pool(np.arange(len(nurses)), start.values[nurses], start.amounts[nurses])
        self._lines = GrowingPool(first)
        self._is_allowed = np.ones(len(nurses), bool)
        fillers = self._fillers = Fillers.of(
            self._knots, self._costs, self._side_rows, self._base[:accounts], self._base[self._entries]
        )
        self._simplex = Simplex(np.concatenate([fillers.sides, np.ones(len(nurses))]))
        self._simplex.add(fillers.costs, fillers.columns, fillers.most)
        self._simplex.add(*self._columns(first), np.full(len(nurses), np.inf))
        self._restart()

    @property
    def rows(self) -> int:
        return len(self._fillers.sides) + self._nurses

    @property
    def lines(self) -> Pool:
        """Their owners are places among its own nurses."""
        return self._lines.pool

    def add(self, lines: Pool) -> None:
        self._simplex.add(*self._columns(lines), np.full(len(lines.owners), np.inf))
        self._lines.add(lines)
        self._is_allowed = np.concatenate([self._is_allowed, np.ones(len(lines.owners), bool)])

    def allow(self, is_allowed: Flags) -> None:
        """By line. Each nurse must have one by the time it is solved."""
        self._is_allowed = is_allowed

    def solve(self) -> Solution:
        """A line that is no longer allowed is driven out by a growing penalty."""
        first = len(self._fillers.costs)
        penalty = self._heaviest
        penalties = np.zeros(first + len(self._is_allowed))
        for _ in range(12):
            penalties[first:] = penalty * ~self._is_allowed
            try:
                levels, duals = self._simplex.solve(penalties)
            except np.linalg.LinAlgError:
                self._restart()
                levels, duals = self._simplex.solve(penalties)
            if not (levels[first:][~self._is_allowed] > NOTHING).any():
                break
            penalty *= 8

        shared = len(self._entries)
        entries = np.zeros(len(self._base))
        entries[self._entries] = -duals[:shared]
        entries[: self._accounts], rebate = self._side_rows.rates(-duals[shared : -self._nurses])
        self._duals = duals
        value = float(self._fillers.offset + self._simplex.costs @ levels)
        return Solution(value, levels[first:] * self._is_allowed, Prices(entries, rebate), duals[-self._nurses :])

    def bound(self, prices: Prices, lower_bounds: float) -> float:
        """Lagrange's bound, from the sum of the lower bounds on its nurses' lines at those prices."""
        rates = prices.entries[: self._accounts]
        row_prices = prices.entries[self._entries]
        rows = (rates @ self._costs - row_prices[:, None] * self._knots).min(1).sum()
        return float(lower_bounds + rows + self._base @ prices.entries - prices.rebate)

    def adopt(self, prices: Prices) -> Prices:
        """Another master's prices, for the same level and holds, without the rows that are not in play here."""
        entries = np.zeros(len(self._base))
        kept = np.concatenate([np.arange(self._accounts), self._entries])
        entries[kept] = prices.entries[kept]
        return Prices(entries, prices.rebate)

    def thin_out(self, most: int) -> None:
        """Forgets the lines that did worst in the last solution, down to about `most`."""
        first = len(self._fillers.costs)
        reduced = np.where(self._is_allowed, self._simplex.reduced_costs(self._duals)[first:], np.inf)
        is_kept = np.zeros(first + len(reduced), bool)
        is_kept[:first] = is_kept[self._simplex.basic] = is_kept[first + np.argsort(reduced)[:most]] = True
        self._simplex.keep(is_kept)
        self._lines = GrowingPool(self.lines.only(is_kept[first:]))
        self._is_allowed = self._is_allowed[is_kept[first:]]

    def _columns(self, lines: Pool) -> tuple[Floats, Floats]:
        sides = lines.amounts[:, : self._accounts] @ self._side_rows.sides
        owned = lines.owners[:, None] == np.arange(self._nurses)
        return sides[:, 0], np.hstack([lines.amounts[:, self._entries], sides[:, 1:], owned])

    def _restart(self) -> None:
        """Starts the simplex from one line for each nurse, and the fillers that those call for."""
        order = np.argsort(~self._is_allowed, kind="stable")
        chosen = order[np.unique(self.lines.owners[order], return_index=True)[1]]
        loads = self._columns(self.lines.only(chosen))[1].sum(0)
        basic, is_full = self._fillers.filling(loads[: -self._nurses])
        is_at_most = np.concatenate([is_full, np.zeros(len(order), bool)])
        self._simplex.start_from(np.concatenate([basic, len(is_full) + chosen]), is_at_most)
