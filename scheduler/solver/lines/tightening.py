"""Turns holds into musts. No line can cost more at a held level than is left when all else costs its least."""

import numpy as np

from scheduler.solver.lines.arrays import Floats
from scheduler.solver.lines.curves import Curves
from scheduler.solver.lines.tables import Own, Tables


def tightened(tables: Tables, held: tuple[int, ...]) -> list[Own]:
    """Each nurse's matches, which are the very same object if the holds say nothing new of her."""
    levels, weights, allowances = tables.accounts
    all_curves = [tables.rows, *(own.curves for own in tables.nurses)]
    least = tables.constant + sum(curves.costs.min(2).sum(0) for curves in all_curves)
    spare = np.array([*held, *[np.inf] * (len(tables.steps) - len(held))]) - tables.accounts.costs(least)
    room = spare[levels] / weights + np.maximum(0, allowances - least)
    room = room * (1 + 1e-9) + 1e-9 * least + 1e-6
    return [_within(own, room) for own in tables.nurses]


def _within(own: Own, room: Floats) -> Own:
    """`room` is how far each account may go above its least."""
    match, entry, amount = own.amounts[own.amounts[:, 1] < len(room)].T
    banned = own.banned.copy()
    banned[match[amount > room[entry.astype(int)]].astype(int)] = True
    curves = _curves_within(own.curves, room)
    if (banned == own.banned).all() and (curves.legal == own.curves.legal).all():
        return own
    return own._replace(banned=banned, curves=curves)


def _curves_within(curves: Curves, room: Floats) -> Curves:
    knots, costs, legal, free = curves
    excess = costs - costs.min(2, keepdims=True) - room[:, None]
    before, after = excess[:, :, :-1], excess[:, :, 1:]
    with np.errstate(invalid="ignore", divide="ignore"):
        crossing = knots[:, None, :-1] + np.diff(knots)[:, None] * before / (before - after)
    low = np.where((before > 0) & (after <= 0), np.ceil(crossing - 1e-6), -np.inf).max((1, 2))
    high = np.where((before <= 0) & (after > 0), np.floor(crossing + 1e-6), np.inf).min((1, 2))
    legal = np.stack([np.maximum(legal[:, 0], low), np.minimum(legal[:, 1], high)], axis=1).astype(np.int64)
    free = np.stack([np.maximum(free[:, 0], legal[:, 0]), np.minimum(free[:, 1], legal[:, 1])], axis=1)
    return Curves(knots, costs, legal, free)
