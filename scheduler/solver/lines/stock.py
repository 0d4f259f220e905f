"""The lines that each nurse has in stock, and her share of each."""

from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Flags, Floats, Ints, Unsigned, Values
from scheduler.solver.lines.compiled import inner, lean


class Stock(NamedTuple):
    kept: Ints  # how many lines, by nurse; the rest are by nurse and line
    values: Values  # for each day
    accounts: Floats  # what it adds to each
    sizes: Ints  # how many rows in play it adds to
    rows: Unsigned  # which
    amounts: Floats  # and how much
    shares: Floats
    biases: Floats  # its price, but for the rows
    wanted: Ints  # the last round in which it was her cheapest

    @classmethod
    def empty(cls, nurses: int, lines: int, days: int, accounts: int, rows: int) -> "Stock":
        shape = (nurses, lines)
        return cls(
            np.zeros(nurses, np.int64),
            np.zeros((*shape, days), np.uint8),
            np.zeros((*shape, accounts)),
            np.zeros(shape, np.int64),
            np.empty((*shape, rows), np.uint32),
            np.empty((*shape, rows)),
            np.zeros(shape),
            np.zeros(shape),
            np.zeros(shape, np.int64),
        )

    def copy(self) -> "Stock":
        return Stock._make(part.copy() for part in self)


@inner
def price_of(stock: Stock, nurse: int, line: int, row_prices: Floats) -> float:
    price = stock.biases[nurse, line]
    for entry in range(np.uint64(stock.sizes[nurse, line])):
        price += row_prices[stock.rows[nurse, line, entry]] * stock.amounts[nurse, line, entry]
    return price


@inner
def set_bias(stock: Stock, nurse: int, line: int, rates: Floats, leanings: Floats) -> None:
    """`leanings` are by nurse and cell."""
    days = stock.values.shape[2]
    values = np.uint64(leanings.shape[1] // days)
    bias = 0.0
    for account in range(stock.accounts.shape[2]):
        bias += rates[account] * stock.accounts[nurse, line, account]
    for day in range(np.uint64(days)):
        bias += leanings[nurse, day * values + stock.values[nurse, line, day]]
    stock.biases[nurse, line] = bias


@lean
def set_biases(stock: Stock, rates: Floats, leanings: Floats) -> None:
    for nurse in range(len(stock.kept)):
        for line in range(stock.kept[nurse]):
            set_bias(stock, nurse, line, rates, leanings)


@inner
def next_seed(seed: int) -> int:
    """Its upper bits are random enough to shuffle by."""
    return (seed * 1103515245 + 12345) & 0x7FFFFFFF


@lean
def set_leanings(
    stock: Stock, strengths: Floats, wobble: float, sure: float, seed: int, leanings: Floats, is_split: Flags
) -> None:
    """Sets the leanings of each cell that has a strength."""
    days = stock.values.shape[2]
    values = leanings.shape[1] // days
    for nurse in range(len(stock.kept)):
        for day in range(days):
            if not strengths[nurse, day]:
                continue
            cell = leanings[nurse, day * values : (day + 1) * values]
            for value in range(values):
                cell[value] = 0.0
            for line in range(stock.kept[nurse]):
                cell[stock.values[nurse, line, day]] += stock.shares[nurse, line]
            is_split[nurse, day] = True
            for value in range(values):
                if cell[value]:
                    is_split[nurse, day] &= cell[value] < sure
                    seed = next_seed(seed)
                    cell[value] *= -strengths[nurse, day] * (1 + wobble * seed / 0x80000000)


@lean
def add_cell_shares(stock: Stock, shares: Floats) -> None:
    for nurse in range(len(stock.kept)):
        for line in range(stock.kept[nurse]):
            for day in range(stock.values.shape[2]):
                shares[nurse, day, stock.values[nurse, line, day]] += stock.shares[nurse, line]


@lean
def add_loads(stock: Stock, shares: Floats, deviations: Floats, loads: Floats) -> None:
    """Adds what the lines, in those shares, put in each account and each row."""
    for nurse in range(len(stock.kept)):
        for line in range(stock.kept[nurse]):
            share = shares[nurse, line]
            if share:
                for account in range(len(deviations)):
                    deviations[account] += share * stock.accounts[nurse, line, account]
                for entry in range(np.uint64(stock.sizes[nurse, line])):
                    loads[stock.rows[nurse, line, entry]] += share * stock.amounts[nurse, line, entry]


@lean
def keep_to(stock: Stock, allowed: Ints) -> None:
    """Drops the lines that leave the allowed values of a day. A nurse's other lines take over their shares."""
    for nurse in range(len(stock.kept)):
        kept = 0
        total = 0.0
        for line in range(stock.kept[nurse]):
            fits = 1
            for day in range(allowed.shape[1]):
                fits &= allowed[nurse, day] >> stock.values[nurse, line, day]
            if fits:
                _move(stock, nurse, line, kept)
                total += stock.shares[nurse, kept]
                kept += 1

        for line in range(stock.kept[nurse]):
            share = stock.shares[nurse, line] / total if total else 1.0 * (line == 0)
            stock.shares[nurse, line] = share if line < kept else 0.0
        stock.kept[nurse] = kept


@inner
def _move(stock: Stock, nurse: int, line: int, to: int) -> None:
    for day in range(stock.values.shape[2]):
        stock.values[nurse, to, day] = stock.values[nurse, line, day]
    for account in range(stock.accounts.shape[2]):
        stock.accounts[nurse, to, account] = stock.accounts[nurse, line, account]
    for entry in range(stock.sizes[nurse, line]):
        stock.rows[nurse, to, entry] = stock.rows[nurse, line, entry]
        stock.amounts[nurse, to, entry] = stock.amounts[nurse, line, entry]
    stock.sizes[nurse, to] = stock.sizes[nurse, line]
    stock.shares[nurse, to] = stock.shares[nurse, line]
    stock.biases[nurse, to] = stock.biases[nurse, line]
    stock.wanted[nurse, to] = stock.wanted[nurse, line]
