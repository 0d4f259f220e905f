"""A problem's tallies as plain arrays, sorted into what is one nurse's own and what nurses share.

Every deviation goes to an account. Account 0 takes the breaches of shared musts, and is level 0. Each
priority has an account, and so has each goal with an allowance. A row is a count over several nurses.
A line of work is known to the rest of the ward by its amounts: what it adds to each account, then to each row.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Flags, Floats, Ints
from scheduler.solver.lines.curves import Curves

BREACHES = 0
ROUNDING = 2.0**-53  # the most by which one step of floating point is out, as a part of its result
EXACT_UP_TO = 2**52  # past this, floating point cannot tell costs apart


class Accounts(NamedTuple):
    """A level costs the sum of weight × the deviation beyond the allowance, over its accounts."""

    level: Ints
    weight: Floats
    allowance: Floats

    def costs(self, deviations: Floats) -> Floats:
        """By level."""
        return np.asarray(np.bincount(self.level, self.weight * np.maximum(0, deviations - self.allowance)), float)

    def whole_costs(self, deviations: Floats) -> tuple[int, ...]:
        return tuple(round(cost) for cost in self.costs(deviations).tolist())


class Own(NamedTuple):
    """One nurse's matches, and what each of them does when it holds."""

    cells: Ints  # rows of (match, day, values), in order
    banned: Flags
    amounts: Floats  # rows of (match, account or row, amount)
    steps: Ints  # rows of (match, count, step)
    curves: Curves  # of her own counts
    families: tuple[str, ...]  # the rule behind each count


@dataclass(frozen=True)
class Tables:
    anything: Ints  # [nurse, day]: the values that she has
    accounts: Accounts
    steps: Floats  # [level, 2]: what changing a cell costs, for its lightest goal and for its heaviest
    constant: Floats  # the deviation in each account that no roster changes
    rows: Curves
    row_days: Flags  # [row, day]: whether it looks at that day
    nurses: list[Own]

    @property
    def days(self) -> int:
        return int(self.anything.shape[1])

    @cached_property
    def values(self) -> int:
        return int(self.anything.max()).bit_length()

    @cached_property
    def row_steps(self) -> Floats:
        """The most that one match adds to each row."""
        steps = np.ones(len(self.constant) + len(self.rows.knots))
        for own in self.nurses:
            np.maximum.at(steps, own.amounts[:, 1].astype(int), np.abs(own.amounts[:, 2]))
        return steps[len(self.constant) :]

    @cached_property
    def most_rows(self) -> int:
        """No line adds to more rows."""
        most = 1
        for own in self.nurses:
            match = own.amounts[own.amounts[:, 1] >= len(self.constant), 0]
            _, day, values = own.cells[np.searchsorted(own.cells[:, 0], match)].T
            by_value = (np.bincount(day, values >> value & 1, self.days) for value in range(self.values))
            most = max(most, int(np.max(list(by_value), axis=0).sum()))
        return most

    @cached_property
    def sizes(self) -> Floats:
        """For each account, then each row, more than all that the lines of a roster add to it or take from it."""
        accounts = self.constant + self.accounts.allowance
        sizes = np.concatenate([accounts, np.abs(self.rows.knots).max(1)])
        for own in self.nurses:
            sizes += np.bincount(own.amounts[:, 1].astype(int), np.abs(own.amounts[:, 2]), len(sizes))
            sizes[: len(accounts)] += own.curves.costs.max(2).sum(0)
        return sizes

    def least_whole(self, level: int, bound: float) -> float:
        """The lowest cost that a roster can have at a level, given a bound."""
        if not math.isfinite(bound):
            return bound
        offset, grain = self.grains[level]
        return offset + grain * -((offset - math.ceil(bound)) // grain)

    @cached_property
    def grains(self) -> list[tuple[int, int]]:
        """For each level, one of its costs, and a number that divides all differences between them."""
        levels, weights, allowances = self.accounts
        all_curves = [self.rows, *(own.curves for own in self.nurses)]
        amounts = np.concatenate([own.amounts for own in self.nurses])
        firsts = self.constant + sum(curves.costs[:, :, 0].sum(0) for curves in all_curves)
        grains = [(0, 0)] * len(self.steps)
        for account, level in enumerate(levels.tolist()):
            slopes = [np.diff(each.costs[:, account]) / np.maximum(1, np.diff(each.knots)) for each in all_curves]
            steps = np.concatenate([amounts[amounts[:, 1] == account, 2], *(each.ravel() for each in slopes)])
            offset, grain = grains[level]
            if allowances[account] or self.sizes[account] + self.rows.costs[:, account].sum() > EXACT_UP_TO:
                grains[level] = (0, 1)
            else:
                grain = math.gcd(grain, *(int(weights[account] * step) for step in np.unique(steps)))
                grains[level] = (offset + int(weights[account] * firsts[account]), grain)
        return [(offset, grain or 1) for offset, grain in grains]
