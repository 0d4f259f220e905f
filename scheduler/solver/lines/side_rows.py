"""How the accounts enter the master: its objective, the allowances, and the holds on earlier levels."""

from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Floats
from scheduler.solver.lines.tables import BREACHES, Tables

STEEP = 1000.0  # the price of a breach or a broken hold, in the level's heaviest steps


class SideRows(NamedTuple):
    """Side 0 is the objective. Each other is a cap: first the allowances, then the holds. All are in light steps."""

    sides: Floats  # [account, side]: what one of deviation adds
    caps: Floats
    overs: Floats  # [cap, side]: what going one over a cap adds

    @classmethod
    def of(cls, tables: Tables, held: tuple[int, ...]) -> "SideRows":
        levels, weights, allowances = tables.accounts
        lightest, heaviest = tables.steps.T
        level = len(held)
        allowed = np.flatnonzero((allowances > 0) & (levels <= level))
        holds = np.arange(1, level)
        count = 1 + len(allowed) + len(holds)
        steep = STEEP * heaviest[level] / lightest[level]
        by_level = np.zeros((len(lightest), count))
        by_level[BREACHES, 0] = steep
        by_level[holds, len(allowed) + holds] = 1 / lightest[holds]
        by_level[level, 0] = 1 / lightest[level]
        sides = by_level[levels] * weights[:, None]
        overs = np.vstack([sides[allowed], np.outer(np.full(len(holds), steep), np.eye(count)[0])])
        sides[allowed] = np.eye(count)[1 : 1 + len(allowed)]
        return cls(sides, np.concatenate([allowances[allowed], np.array(held[1:], float) / lightest[holds]]), overs)

    def rates(self, pressures: Floats) -> tuple[Floats, float]:
        """From the duals of the caps: each account's price, and the worth of the caps.

        No cap is priced below 0 or above the cost of going over it, so these give a true bound whatever the duals.
        """
        prices = np.concatenate([[1.0], np.maximum(0, pressures)])
        for cap in reversed(range(len(self.caps))):
            prices[1 + cap] = min(prices[1 + cap], self.overs[cap] @ prices)
        return self.sides @ prices, float(self.caps @ prices[1:])
