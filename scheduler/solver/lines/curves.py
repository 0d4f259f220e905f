"""What a count costs: a convex, piecewise linear curve for each account."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Floats, Ints

ENDLESS = 1 << 60


class Limit(NamedTuple):
    """One tally over a count: low <= factor × count <= high. With no account, it is never broken."""

    account: int | None
    factor: int
    low: int | None
    high: int | None
    under: int
    over: int

    @property
    def least(self) -> int:
        return -ENDLESS if self.low is None else -(-self.low // self.factor)

    @property
    def most(self) -> int:
        return ENDLESS if self.high is None else self.high // self.factor

    def deviation(self, count: int) -> int:
        short = 0 if self.low is None else max(0, self.low - self.factor * count)
        excess = 0 if self.high is None else max(0, self.factor * count - self.high)
        return self.under * short + self.over * excess


class Count(NamedTuple):
    """A sum that lies in low..high whatever the roster, and the tallies that limit it."""

    low: int
    high: int
    limits: tuple[Limit, ...]


class Curves(NamedTuple):
    """Some counts' curves. One with fewer knots than the rest repeats its last."""

    knots: Ints  # [count, knot]
    costs: Floats  # [count, account, knot]
    legal: Ints  # [count, 2]: the range that keeps its musts
    free: Ints  # [count, 2]: the range that costs nothing either

    @classmethod
    def of(cls, counts: Sequence[Count], accounts: int) -> "Curves":
        shapes = [_shape(count, accounts) for count in counts]
        width = max([2, *(len(knots) for knots, _, _ in shapes)])
        all_knots = np.zeros((len(counts), width), np.int64)
        all_costs = np.zeros((len(counts), accounts, width))
        ranges = np.zeros((2, len(counts), 2), np.int64)
        for place, (knots, costs, limits) in enumerate(shapes):
            padded = np.minimum(np.arange(width), len(knots) - 1)
            all_knots[place] = knots[padded]
            all_costs[place] = costs[:, padded]
            ranges[:, place] = limits
        return cls(all_knots, all_costs, *ranges)

    def only(self, counts: Ints) -> "Curves":
        return Curves._make(part[counts] for part in self)


@cache
def _shape(count: Count, accounts: int) -> tuple[Ints, Floats, Ints]:
    """Knots are whole numbers, so a limit that lies between two of them bends the curve at both."""
    bends = {count.low, count.high}
    for limit in count.limits:
        for side in (limit.low, limit.high):
            if side is not None:
                bends |= {side // limit.factor, -(-side // limit.factor)}

    knots = sorted(bend for bend in bends if count.low <= bend <= count.high)
    costs = np.zeros((accounts, len(knots)))
    for limit in count.limits:
        if limit.account is not None:
            costs[limit.account] += [float(limit.deviation(knot)) for knot in knots]

    musts = [limit for limit in count.limits if limit.account is None]
    ranges = [
        (max([count.low, *(limit.least for limit in limits)]), min([count.high, *(limit.most for limit in limits)]))
        for limits in (musts, count.limits)
    ]
    return np.array(knots, np.int64), costs, np.array(ranges, np.int64)
