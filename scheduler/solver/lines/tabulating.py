"""Sorts a problem's tallies into tables."""

import math
import statistics
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from scheduler.collecting import collector_paused
from scheduler.problem import Level, Priced, Problem
from scheduler.solver.lines.arrays import Flags, Floats, Ints, ranges
from scheduler.solver.lines.curves import Count, Curves, Limit
from scheduler.solver.lines.numbering import Numbering
from scheduler.solver.lines.tables import BREACHES, Accounts, Own, Tables
from scheduler.solver.lines.terms import flattened
from scheduler.tally import Tally


class _Charge(NamedTuple):
    """What a tally's deviation goes to."""

    account: int | None  # None for a must
    under: int
    over: int


@dataclass
class _Sum:
    """Some terms, over their common divisor, and all the tallies that limit them."""

    matches: Ints
    steps: Ints
    family: str
    limits: list[Limit]


@collector_paused()
def tabulate(problem: Problem, numbering: Numbering) -> Tables:
    accounts = [(0, 1, 0)]
    tallies = list(problem.musts)
    charges = [_Charge(None, 1, 1)] * len(tallies)
    for place, level in enumerate(problem.levels, 1):
        plain = len(accounts)
        accounts.append((place, 1, 0))
        for weight, objective in zip(level.weights, level.objectives, strict=True):
            account = plain
            if objective.allowance:
                accounts.append((place, weight, objective.allowance))
                account = len(accounts) - 1
                weight = 1
            tallies += [priced.tally for priced in objective.tallies]
            charges += [_Charge(account, under * weight, over * weight) for _, under, over in objective.tallies]

    sorter = _Sorter(tallies, charges, numbering, len(accounts))
    levels, weights, allowances = zip(*accounts, strict=True)
    return Tables(
        numbering.anything,
        Accounts(np.array(levels), np.array(weights, float), np.array(allowances, float)),
        np.array([(1, 1), *map(_steps, problem.levels)], float),
        np.array(sorter.constant, float),
        _curves(sorter.rows, len(accounts)),
        sorter.row_days(),
        sorter.by_nurse(),
    )


class _Sorter:
    """A tally that any of its terms breaks is a ban or a price on each of them. Any other limits a sum."""

    def __init__(self, tallies: list[Tally], charges: list[_Charge], numbering: Numbering, accounts: int) -> None:
        self._nurses, self._days = numbering.anything.shape
        self._matches, terms, certain = flattened(tallies, numbering)
        self.constant = [0] * accounts
        self._sums: dict[bytes, _Sum] = {}

        first = np.searchsorted(terms.tally, np.arange(len(tallies) + 1)).tolist()
        falling = set(terms.tally[terms.coefficient < 0].tolist())
        rising = []
        for place, (tally, charge, added) in enumerate(zip(tallies, charges, certain.tolist(), strict=True)):
            known = tally.known + added
            begin, end = first[place], first[place + 1]
            is_full = tally.high is not None and tally.high <= known and (tally.low is None or tally.low <= known)
            if begin == end or (is_full and place not in falling):
                rising.append(place)
                if not tally.allows(known):
                    deviation = charge.under * tally.shortfall(known) + charge.over * tally.excess(known)
                    self.constant[charge.account or BREACHES] += deviation
            elif charge.under or charge.over:
                self._limit(tally, charge, known, terms.match[begin:end], terms.coefficient[begin:end])

        terms = terms.only(np.isin(terms.tally, rising))
        account = np.array([charge.account or BREACHES for charge in charges], np.int64)[terms.tally]
        amount = np.array([charge.over for charge in charges], float)[terms.tally] * terms.coefficient
        self._bans = terms.match[account == BREACHES]
        self._prices = np.stack([terms.match, account, amount], axis=1)[(account != BREACHES) & (amount != 0)]

        self.rows: list[_Sum] = []
        self._own: list[list[_Sum]] = [[] for _ in range(self._nurses)]
        for each in self._sums.values():
            nurses = self._matches.nurse[each.matches]
            if nurses.min() == nurses.max():
                self._own[nurses[0]].append(each)
            else:
                each.limits = [limit._replace(account=limit.account or BREACHES) for limit in each.limits]
                self.rows.append(each)

    def row_days(self) -> Flags:
        _, cells, first = self._matches
        match, row, _ = _steps_of(self.rows).T
        term, cell = ranges(first[match], np.diff(first)[match])
        row_days = np.zeros((len(self.rows), self._days), bool)
        row_days[row[term], cells[cell, 1]] = True
        return row_days

    def by_nurse(self) -> list[Own]:
        accounts = len(self.constant)
        amounts = _by_match(np.concatenate([self._prices, _steps_of(self.rows) + np.array([0, accounts, 0])]))
        is_banned = np.zeros(len(self._matches.nurse), bool)
        is_banned[self._bans] = True
        firsts = np.searchsorted(self._matches.nurse, np.arange(self._nurses + 1))
        parts = np.split(amounts, np.searchsorted(amounts[:, 0], firsts[1:-1]))
        nurses = range(self._nurses)
        return [self._hers(self._own[nurse], parts[nurse], is_banned, *firsts[nurse : nurse + 2]) for nurse in nurses]

    def _hers(self, sums: list[_Sum], amounts: Floats, is_banned: Flags, begin: int, end: int) -> Own:
        """Of the matches from `begin` to `end`, those that do anything are numbered afresh."""
        steps = _by_match(_steps_of(sums))
        is_used = is_banned[begin:end].copy()
        is_used[amounts[:, 0].astype(int) - begin] = is_used[steps[:, 0] - begin] = True
        becomes = is_used.cumsum() - 1

        _, cells, first = self._matches
        cells = cells[first[begin] : first[end]]
        cells, amounts = cells[is_used[cells[:, 0] - begin]], amounts.copy()
        for table in (cells, amounts, steps):
            table[:, 0] = becomes[table[:, 0].astype(int) - begin]
        families = tuple(each.family for each in sums)
        return Own(cells, is_banned[begin:end][is_used], amounts, steps, _curves(sums, len(self.constant)), families)

    def _limit(self, tally: Tally, charge: _Charge, known: int, matches: Ints, coefficients: Ints) -> None:
        factor = int(np.gcd.reduce(np.abs(coefficients)))
        steps = coefficients // factor
        low = None if tally.low is None or not charge.under else tally.low - known
        high = None if tally.high is None or not charge.over else tally.high - known
        each = self._sums.setdefault(matches.tobytes() + steps.tobytes(), _Sum(matches, steps, tally.rule.name, []))
        each.limits.append(Limit(charge.account, factor, low, high, charge.under, charge.over))


def _steps_of(sums: list[_Sum]) -> Ints:
    """Rows of (match, the place of its sum, step)."""
    nothing = np.zeros(0, np.int64)
    places = np.repeat(np.arange(len(sums)), np.array([len(each.steps) for each in sums], np.int64))
    matches = np.concatenate([nothing, *(each.matches for each in sums)])
    return np.stack([matches, places, np.concatenate([nothing, *(each.steps for each in sums)])], axis=1)


def _by_match(table: Ints | Floats) -> Any:
    return table[np.argsort(table[:, 0], kind="stable")]


def _curves(sums: list[_Sum], accounts: int) -> Curves:
    def count(each: _Sum) -> Count:
        low = int(np.minimum(each.steps, 0).sum())
        return Count(low, int(each.steps.sum()) - low, tuple(each.limits))

    return Curves.of([count(each) for each in sums], accounts)


def _steps(level: Level) -> tuple[float, float]:
    """Shifts of 450 and 690 minutes make a light step of 30, and a heavy one of 450."""
    lightest = []
    heaviest = []
    for weight, objective in zip(level.weights, level.objectives, strict=True):
        for side in ("under", "over"):
            if sizes := list(_step_sizes(objective.tallies, side)):
                lightest.append(weight * statistics.median(math.gcd(*each) for each in sizes))
                heaviest.append(weight * statistics.median(min(each) for each in sizes))
    return min(lightest, default=1), max(heaviest, default=1)


def _step_sizes(tallies: Iterable[Priced], side: str) -> Iterable[set[int]]:
    for tally, under, over in tallies:
        price, limit = (under, tally.low) if side == "under" else (over, tally.high)
        if price and limit is not None and (sizes := {price * abs(term.coefficient) for term in tally.terms} - {0}):
            yield sizes
