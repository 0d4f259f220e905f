"""Sorts a problem's tallies into tables."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from scheduler.problem import Level, Priced, Problem
from scheduler.solver.lines.arrays import Flags
from scheduler.solver.lines.curves import Count, Curves, Limit
from scheduler.solver.lines.numbering import Numbering
from scheduler.solver.lines.tables import BREACHES, Accounts, Own, Tables
from scheduler.tally import Cells, Tally

Weights = tuple[tuple[int, int, int], ...]  # (nurse, match, coefficient)


def tabulate(problem: Problem, numbering: Numbering) -> Tables:
    days = problem.timeline.days
    sorter = _Sorter([_Matches() for _ in problem.domain], numbering)
    for nurse, own in enumerate(sorter.nurses):
        own.banned.update(own.place((cell,)) for cell in numbering.unused(nurse))

    accounts = [(0, 1, 0)]
    for tally in problem.musts:
        sorter.add(tally, None, 1, 1)

    for place, level in enumerate(problem.levels, 1):
        plain = len(accounts)
        accounts.append((place, 1, 0))
        for weight, objective in zip(level.weights, level.objectives, strict=True):
            account = plain
            if objective.allowance:
                accounts.append((place, weight, objective.allowance))
                account = len(accounts) - 1
                weight = 1
            for tally, under, over in objective.tallies:
                sorter.add(tally, account, under * weight, over * weight)

    rows, row_days = sorter.rows(len(accounts), days)
    levels, weights, allowances = zip(*accounts, strict=True)
    return Tables(
        days,
        numbering.values,
        Accounts(np.array(levels), np.array(weights, float), np.array(allowances, float)),
        np.array([(1, 1), *map(_steps, problem.levels)], float),
        np.array([sorter.constant[account] for account in range(len(accounts))], float),
        rows,
        row_days,
        [matches.as_arrays(len(accounts)) for matches in sorter.nurses],
    )


@dataclass
class _Matches:
    places: dict[Cells, int] = field(default_factory=dict)
    banned: set[int] = field(default_factory=set)
    amounts: list[tuple[int, int, int]] = field(default_factory=list)
    counts: dict[Weights, list[Limit]] = field(default_factory=dict)
    families: dict[Weights, str] = field(default_factory=dict)

    def place(self, cells: Cells) -> int:
        return self.places.setdefault(cells, len(self.places))

    def as_arrays(self, accounts: int) -> Own:
        cells = [(match, *cell) for match, pattern in enumerate(self.places) for cell in pattern]
        steps = [(match, count, step) for count, weights in enumerate(self.counts) for _, match, step in weights]
        banned = np.zeros(len(self.places), bool)
        banned[list(self.banned)] = True
        return Own(
            np.array(cells, np.int64).reshape(-1, 3),
            banned,
            np.array(sorted(self.amounts), float).reshape(-1, 3),
            np.array(sorted(steps), np.int64).reshape(-1, 3),
            _curves(self.counts, accounts),
            tuple(self.families.values()),
        )


@dataclass
class _Sorter:
    nurses: list[_Matches]
    numbering: Numbering
    shared: dict[Weights, list[Limit]] = field(default_factory=dict)
    constant: dict[int, int] = field(default_factory=lambda: defaultdict(int))

    def add(self, tally: Tally, account: int | None, under: int, over: int) -> None:
        """Takes a must if there is no account, and otherwise a goal."""
        terms = [term for term in tally.terms if term.coefficient and term.cells]
        if not self.numbering.is_the_same:
            numbered = ((term, self.numbering.cells(term.nurse, term.cells)) for term in terms)
            terms = [term._replace(cells=cells) for term, cells in numbered if cells]
        known = tally.known + sum(term.coefficient for term in tally.terms if not term.cells)
        if not terms:
            self.constant[account or BREACHES] += under * tally.shortfall(known) + over * tally.excess(known)
        elif known == tally.known and tally.only_counts_up:
            for coefficient, nurse, cells in terms:
                own = self.nurses[nurse]
                if account is None:
                    own.banned.add(own.place(cells))
                elif over:
                    own.amounts.append((own.place(cells), account, coefficient * over))
        elif under or over:
            factor = math.gcd(*(term.coefficient for term in terms))
            weights = tuple([(nurse, self.nurses[nurse].place(cells), c // factor) for c, nurse, cells in terms])
            low = None if tally.low is None or not under else tally.low - known
            high = None if tally.high is None or not over else tally.high - known
            if all(term.nurse == terms[0].nurse for term in terms):
                own = self.nurses[terms[0].nurse]
                own.counts.setdefault(weights, []).append(Limit(account, factor, low, high, under, over))
                own.families.setdefault(weights, tally.rule.name)
            else:
                self.shared.setdefault(weights, []).append(Limit(account or BREACHES, factor, low, high, under, over))

    def rows(self, accounts: int, days: int) -> tuple[Curves, Flags]:
        """Also tells each nurse what her matches add to them."""
        patterns = [list(own.places) for own in self.nurses]
        row_days = np.zeros((len(self.shared), days), bool)
        for row, weights in enumerate(self.shared):
            for nurse, match, coefficient in weights:
                self.nurses[nurse].amounts.append((match, accounts + row, coefficient))
            row_days[row, list({day for nurse, match, _ in weights for day, _ in patterns[nurse][match]})] = True
        return _curves(self.shared, accounts), row_days


def _curves(counts: dict[Weights, list[Limit]], accounts: int) -> Curves:
    def count(weights: Weights, limits: list[Limit]) -> Count:
        steps = [step for _, _, step in weights]
        low = sum([step for step in steps if step < 0])
        return Count(low, sum(steps) - low, tuple(limits))

    return Curves.of([count(*pair) for pair in counts.items()], accounts)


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
