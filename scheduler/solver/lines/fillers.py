"""The master's columns that are not lines: they make up what the lines leave of each row, at its cost.

A shared row starts at its cheapest knot, and has a filler for each stretch of its curve above and below that.
A cap has one for the room under it, and one for going over.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Flags, Floats, Ints
from scheduler.solver.lines.side_rows import SideRows


class Fillers(NamedTuple):
    sides: Floats  # what each shared row, then each cap, must add up to
    offset: float  # the cost with no filler and no line
    shared: int  # how many of the rows are shared rows
    costs: Floats
    columns: Floats  # [filler, row]
    most: Floats
    own_row: Ints
    nearer: Floats  # how much of its row the fillers before it take

    @classmethod
    def of(cls, knots: Ints, costs: Floats, side_rows: SideRows, deviations: Floats, loads: Floats) -> "Fillers":
        """From the shared rows' curves, and the deviations and loads that are there already."""
        shared = len(knots)
        caps = len(side_rows.caps)
        heights = costs.transpose(0, 2, 1) @ side_rows.sides  # [row, knot, side]
        cheapest = heights.sum(2).argmin(1)
        starts = knots[np.arange(shared), cheapest]
        fixed = deviations @ side_rows.sides + heights[np.arange(shared), cheapest].sum(0)

        row, knot = np.nonzero(np.diff(knots))
        lengths = np.diff(knots)[row, knot]
        is_up = knot >= cheapest[row]
        way = np.where(is_up, 1.0, -1.0)
        is_outermost = np.where(is_up, knots[row, knot + 1] == knots[row, -1], knot == 0)
        slopes = np.diff(heights, axis=1)[row, knot] * (way / lengths)[:, None]
        adds = np.vstack([slopes, np.zeros_like(side_rows.overs), side_rows.overs])
        own_row = np.concatenate([row, np.tile(shared + np.arange(caps), 2)])
        columns = np.hstack([np.zeros((len(adds), shared)), adds[:, 1:]])
        columns[np.arange(len(adds)), own_row] = np.concatenate([-way, np.ones(caps), -np.ones(caps)])
        return cls(
            np.concatenate([starts - loads, side_rows.caps - fixed[1:]]),
            float(fixed[0]),
            shared,
            adds[:, 0],
            columns,
            np.concatenate([np.where(is_outermost, np.inf, lengths), np.full(2 * caps, np.inf)]),
            own_row,
            np.concatenate([np.abs(knots[row, knot + ~is_up] - starts[row]), np.zeros(2 * caps)]),
        )

    def filling(self, loads: Floats) -> tuple[Ints, Flags]:
        """Given what the lines add to each row: the filler that is in use there, and which fillers are full."""
        left = self.sides - loads
        own_row = self.own_row
        signs = self.columns[np.arange(len(own_row)), own_row]
        in_use = np.zeros(len(left), np.int64)
        is_full = np.zeros(len(own_row), bool)
        # Shared rows add to the caps, and allowances to the holds after them.
        for group in [own_row < self.shared, *(own_row == cap for cap in range(self.shared, len(left)))]:
            wanted = np.where(group, signs * left[own_row] - self.nearer, -1.0)
            is_in_use = (wanted >= 0) & (wanted < self.most)
            in_use[own_row[is_in_use]] = np.flatnonzero(is_in_use)
            is_full |= wanted >= self.most
            left = left - np.clip(wanted, 0, self.most) @ self.columns
        return in_use, is_full
