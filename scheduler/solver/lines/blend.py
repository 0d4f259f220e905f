"""A mix of lines for each nurse, which closes in on the best that there is for one level."""

import math
from copy import copy
from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Flags, Floats, Ints
from scheduler.solver.lines.board import Board
from scheduler.solver.lines.graphs import narrowed
from scheduler.solver.lines.market import Market, add_deviations, fill_lows, set_terms
from scheduler.solver.lines.mixing import fill_floors, remix, restock, take_in
from scheduler.solver.lines.pricing import Effort, Graph
from scheduler.solver.lines.rates import Rates
from scheduler.solver.lines.stiffening import Stiffening
from scheduler.solver.lines.stock import Stock, add_cell_shares, add_loads, keep_to, set_biases, set_leanings
from scheduler.solver.lines.tables import ROUNDING
from scheduler.solver.search_state import Candidate

_STEP_WORK = 150_000  # of a round's steps in Python, in nanoseconds
_BOUND_LOOKS = 10
_BOUND_ROOM = 4  # a bound may use so many times the usual room for lanes


class Bound(NamedTuple):
    proven: float
    hoped: float  # what it would be if no nurse had a line cheaper than her stock


class NoLine(Exception):
    def __init__(self, is_proven: bool) -> None:
        """Some nurse has no line, or none was found."""
        self.is_proven = is_proven


class Blend:
    """Over the open cells of a roster. Nurses are numbered by their places among those who have one."""

    def __init__(
        self, board: Board, graphs: list[Graph], rates: Rates, start: Ints | None = None, allowed: Ints | None = None
    ) -> None:
        """`allowed` has the values of each cell, if some are closed. `start` is a roster that keeps to them."""
        self.board = board
        self.rates = rates
        tables, mixing = board.tables, board.tuning.mixing
        self._accounts = accounts = len(tables.constant)
        is_open = np.ones(board.anything.shape, bool) if allowed is None else allowed & (allowed - 1) != 0
        self._nurses = np.flatnonzero(is_open.any(1))
        self.allowed = (board.anything if allowed is None else allowed)[self._nurses]
        self._roster = np.zeros_like(board.anything) if start is None else start
        self._resource_room = mixing.resource_room // len(self._nurses)
        self._lane_room = mixing.lane_room // len(self._nurses)
        self._widest, work = narrowed(graphs, self._nurses, self.allowed, self._resource_room)
        self._graphs = self._widest

        # What the closed cells add: the other nurses' lines, and the rows that look at no open day.
        self._in_play = np.asarray(tables.row_days[:, is_open.any(0)].any(1))
        self._base = board.amounts(self._roster, np.flatnonzero(~is_open.any(1)))
        self._base[:accounts] += tables.constant
        if not self._in_play.all():
            loads = (self._base + board.amounts(self._roster, self._nurses))[accounts:]
            add_deviations(tables.rows, np.flatnonzero(~self._in_play).astype(np.uint32), loads, self._base[:accounts])

        self._prices = np.zeros(board.entries)  # of the accounts, then the market's own
        self._market = Market.of(tables, self._in_play, self._base[accounts:], self._prices[accounts:])
        size = min(len(self._market.rows), tables.most_rows)
        self._stock = Stock.empty(len(self._nurses), mixing.lines, tables.days, accounts, size)
        self._leanings = np.zeros((len(self._nurses), tables.days * tables.values))
        self._failures = np.zeros(len(self._nurses), np.int64)
        self._due = np.zeros(len(self._nurses), np.int64)  # the round in which each is next asked for a line
        self.rounds = 0
        self.round_work = 0.0  # of the last
        self._stiffening = Stiffening.at_rest(tables.row_steps)
        self.beam = board.beam
        self.stiffness = mixing.stiffness
        self._anchored = np.zeros(len(tables.steps))  # the pressures that the centres go with now
        if start is not None:
            work += take_in(self._stock, self._market, self._graphs, start[self._nurses])
        board.spend(work + 2 * _STEP_WORK + self._leanings.size)

    @property
    def centres(self) -> Floats:
        return self._market.centres.copy()

    def follow(self, guide: "Blend") -> None:
        """Starts from the prices of a blend of the whole ward."""
        self._market.centres[:] = guide._market.centres * self._in_play
        self._anchored = guide._anchored

    def fork(self, rates: Rates) -> "Blend":
        other = copy(self)
        other.rates = rates
        other._prices = self._prices.copy()
        market = Market._make(part.copy() for part in self._market)
        other._market = market._replace(prices=other._prices[self._accounts :])
        other._stock = self._stock.copy()
        other._leanings = self._leanings.copy()
        other._failures = np.zeros_like(self._failures)
        other._due = np.zeros_like(self._due)
        self.board.spend(2 * self._stock.rows.size + _STEP_WORK)
        return other

    def restrict(self, allowed: Ints) -> None:
        """To some of the values that it began with, for each of its nurses."""
        graphs = self._widest if (allowed & ~self.allowed).any() else self._graphs
        self._graphs, work = narrowed(graphs, np.arange(len(allowed)), allowed, self._resource_room)
        self.allowed = allowed
        keep_to(self._stock, allowed)
        self._market.loads[:] = self._totals(self._stock.shares)[1]
        self._due[:] = 0
        self.board.spend(work + 2 * self._stock.values.size + _STEP_WORK)

    def lean(self, strengths: Floats, wobble: float, sure: float) -> Flags:
        """Makes each value cheaper by its share times its cell's strength. Returns the cells with no `sure` value."""
        is_split = np.zeros(strengths.shape, bool)
        set_leanings(self._stock, strengths, wobble, sure, self.board.seed(), self._leanings, is_split)
        return is_split

    def advance(self, *, holds_may_fall: bool) -> int:
        """One round: new lines, then new shares, prices and rates. Returns how many lines were new. Raises NoLine."""
        board, stock = self.board, self._stock
        mixing = board.tuning.mixing
        self.rounds += 1
        self._take_up_rates()

        asked = board.rng.permutation(np.flatnonzero(self._due <= self.rounds))
        is_new = np.zeros(len(self._nurses), bool)
        work = self._restock(asked, self.beam, is_new)
        self._failures[asked] = np.where(is_new[asked], 0, self._failures[asked] + 1)
        self._due[asked] = self.rounds + 1 + np.minimum(self._failures[asked] // 2, mixing.most_rest)
        if not stock.kept.all():
            work += self._restock(np.flatnonzero(stock.kept == 0), mixing.wide_beam, is_new)
        if not stock.kept.all():
            raise NoLine(is_proven=False)

        before = self.centres
        work += remix(stock, self._market, mixing.passes, mixing.drift, self.rounds, board.seed())
        self._stiffening = self._stiffening.after(self._market.centres - before, self._market.stiffness, mixing)
        if self.rates.may_move and self.rounds > board.tuning.weighing.calm_rounds:
            self.rates.adapt(self._chosen_deviations(), holds_may_fall=holds_may_fall)
        work += _STEP_WORK + 3000 * len(asked) + 3 * int(stock.kept.sum()) * board.tables.days
        work += 200 * len(self._market.rows) + 20 * board.entries
        self.round_work = 1e-9 * work
        board.spend(work)
        return int(is_new.sum())

    @property
    def deviations(self) -> Floats:
        """Of the mix, by account."""
        return self._deviations(*self._totals(self._stock.shares))

    @property
    def split(self) -> float:
        """How many nurses' worth of share is not in their largest lines."""
        return math.fsum((1 - self._stock.shares.max(1)).tolist())

    @property
    def cell_shares(self) -> Floats:
        """[nurse, day, value]"""
        shares = np.zeros((len(self._nurses), self.board.tables.days, self.board.tables.values))
        add_cell_shares(self._stock, shares)
        return shares

    def rounded(self) -> Candidate[Ints]:
        """The roster in which each nurse has the line with her largest share."""
        places = np.arange(len(self._nurses))
        largest = self._stock.shares.argmax(1)
        shares = np.zeros_like(self._stock.shares)
        shares[places, largest] = 1
        roster = self._roster.copy()
        roster[self._nurses] = self._stock.values[places, largest]
        return Candidate(roster, self.board.tables.accounts.whole_costs(self._deviations(*self._totals(shares))))

    def bound(self, width: int) -> Bound:
        """Lagrange's bound at the centres, less all that rounding errors could have added. It must not be leaning."""
        tables, market = self.board.tables, self._market
        self._take_up_rates()
        rates = self.rates.of_accounts
        prices = np.concatenate([rates, market.centres])
        floors = np.empty((len(self._nurses), 2))
        effort = Effort(width, _BOUND_LOOKS, 1, _BOUND_ROOM * self._lane_room)
        self.board.spend(fill_floors(self._stock, self._graphs, prices, effort, floors) + _STEP_WORK)
        lows = np.empty(len(market.rows))
        fill_lows(tables.rows, market.rows, rates, market.centres, lows)
        rest = math.fsum([*lows.tolist(), *(self._base * prices).tolist(), -self.rates.rebate])
        size = math.fsum((np.abs(prices) * (tables.sizes + np.abs(self._base))).tolist()) + self.rates.rebate
        error = (4 * tables.days + 64) * ROUNDING * size  # a line's price is a sum of fewer terms than that
        proven, hoped = (math.fsum(column) + rest for column in floors.T.tolist())
        return Bound(proven - error, hoped)

    def _take_up_rates(self) -> None:
        """When a hold grows dearer, so do the rows that its own level found dear."""
        pressures = self.rates.pressures.copy()
        for level, _, centres, _ in self.rates.anchors:
            self._market.centres[:] += (pressures[level] - self._anchored[level]) * centres * self._in_play
        self._anchored = pressures

        rates = self._prices[: self._accounts] = self.rates.of_accounts
        self._market.stiffness[:] = self._stiffening.stiffness(self.stiffness * self.rates.typical_step)
        set_terms(self._market, self.board.tables.rows, rates)
        set_biases(self._stock, rates, self._leanings)

    def _restock(self, nurses: Ints, width: int, is_new: Flags) -> int:
        floors = np.zeros(len(self._nurses))
        effort = Effort(width, 1, 1, self._lane_room)
        work = restock(
            self._stock,
            self._market,
            self._graphs,
            nurses,
            self._prices,
            self._leanings,
            effort,
            self.rounds,
            floors,
            is_new,
        )
        if (floors == np.inf).any():
            raise NoLine(is_proven=True)
        return work

    def _chosen_deviations(self) -> Floats:
        """Without those of the rows whose prices are still rising to mend them."""
        market = self._market
        deviations, loads = self._totals(self._stock.shares)
        loads[market.rows] -= (market.prices - market.centres)[market.rows] / market.stiffness[market.rows]
        return self._deviations(deviations, loads)

    def _totals(self, shares: Floats) -> tuple[Floats, Floats]:
        """What all lines put in the accounts, and in the rows."""
        deviations, loads = self._base[: self._accounts].copy(), self._base[self._accounts :].copy()
        add_loads(self._stock, shares, deviations, loads)
        return deviations, loads

    def _deviations(self, of_lines: Floats, loads: Floats) -> Floats:
        add_deviations(self.board.tables.rows, self._market.rows, loads, of_lines)
        return of_lines
