"""The prices of the shared rows, which follow their loads.

A row's price is the slope of its curve, with the corners rounded off: at a corner it is the row's centre, and a
stiffness makes it rise with the load. Centres drift after the prices until loads stop moving them. This is the
augmented Lagrangian method, and the centres end as the duals of the linear programme.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Flags, Floats, Unsigned
from scheduler.solver.lines.compiled import inner, lean
from scheduler.solver.lines.curves import Curves
from scheduler.solver.lines.paths import height_at
from scheduler.solver.lines.tables import ROUNDING, Tables


class Market(NamedTuple):
    rows: Unsigned  # those in play; the other arrays have a place for every row
    knots: Floats  # [row, knot]
    slopes: Floats  # [row, knot]: after it
    stiffness: Floats
    centres: Floats
    loads: Floats
    prices: Floats

    @classmethod
    def of(cls, tables: Tables, in_play: Flags, loads: Floats, prices: Floats) -> "Market":
        """It writes into `prices`."""
        knots = tables.rows.knots.astype(float)
        slopes = np.zeros((len(knots), knots.shape[1] - 1))
        stiffness, centres = np.zeros((2, len(knots)))
        rows = np.flatnonzero(in_play).astype(np.uint32)
        return cls(rows, knots, slopes, stiffness, centres, loads.copy(), prices)


@inner
def reprice(market: Market, row: int) -> None:
    price = market.slopes[row, 0]
    for knot in range(1, market.slopes.shape[1]):
        pull = market.centres[row] + market.stiffness[row] * (market.loads[row] - market.knots[row, knot])
        price = max(price, min(pull, market.slopes[row, knot]))
    market.prices[row] = price


@inner
def drift(market: Market, part: float) -> None:
    for row in market.rows:
        market.centres[row] += part * (market.prices[row] - market.centres[row])
        reprice(market, row)


@lean
def set_terms(market: Market, curves: Curves, rates: Floats) -> None:
    """From the rate of each account."""
    costs = curves.costs
    for row in market.rows:
        for knot in range(market.slopes.shape[1]):
            rise = 0.0
            for account in range(len(rates)):
                rise += rates[account] * (costs[row, account, knot + 1] - costs[row, account, knot])
            run = market.knots[row, knot + 1] - market.knots[row, knot]
            market.slopes[row, knot] = rise / run if run or not knot else -np.inf
        reprice(market, row)


@lean
def add_deviations(curves: Curves, rows: Unsigned, loads: Floats, deviations: Floats) -> None:
    """Adds to each account what those rows put in it."""
    for row in rows:
        if not curves.free[row, 0] <= loads[row] <= curves.free[row, 1]:
            load = min(max(loads[row], curves.knots[row, 0]), curves.knots[row, -1])
            for account in range(len(deviations)):
                deviations[account] += height_at(curves.knots, curves.costs[:, account], row, load)


@lean
def fill_lows(curves: Curves, rows: Unsigned, rates: Floats, prices: Floats, lows: Floats) -> None:
    """For each of those rows, the least that its cost can be above what it is paid for its load, never rounded up."""
    for place in range(len(rows)):
        row = rows[place]
        lows[place] = np.inf
        for knot in range(curves.knots.shape[1]):
            cost = 0.0
            for account in range(len(rates)):
                cost += rates[account] * curves.costs[row, account, knot]
            pay = prices[row] * curves.knots[row, knot]
            lows[place] = min(lows[place], cost - pay - (len(rates) + 4) * ROUNDING * (cost + abs(pay)))
