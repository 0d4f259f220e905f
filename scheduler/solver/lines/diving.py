"""A dive: each split cell leans more and more toward the values that it has most of, until the mix is one roster.

Prices go on moving all the while, and whole cells lean only a little, so others can make up for each choice.
"""

import math
from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Floats, Ints
from scheduler.solver.lines.blend import Blend
from scheduler.solver.search_state import Candidate

_WHOLE = 1e-3  # a mix with less than this split is one roster
_QUIET_ROUNDS = 3


class Pace(NamedTuple):
    settling: int  # rounds before it leans
    rounds: int  # in which a split cell's leaning grows from the first to the last


def dive(blend: Blend, pace: Pace) -> Candidate[Ints]:
    """Returns the best roster on the way, which the board has seen. Each dive draws a style of its own."""
    board, rates = blend.board, blend.rates
    diving = board.tuning.diving
    first = board.between(*diving.first_leaning)
    growth = math.pow(diving.last_leaning / first, 1 / pace.rounds)
    wobble = board.between(*diving.wobble)
    leanings = first * rates.typical_step * _head_starts(blend)
    blend.stiffness = board.between(*diving.stiffness)
    for _ in range(pace.settling):
        blend.advance(holds_may_fall=False)

    best: Candidate[Ints] | None = None
    quiet = 0
    for number in range(2 * pace.rounds + diving.spare_rounds):
        is_split = blend.lean(leanings, wobble, diving.sure)
        leanings[is_split] *= growth
        new_lines = blend.advance(holds_may_fall=False)

        roster = blend.rounded()
        if best is None or roster.costs <= best.costs:
            best = roster
            board.offer(best)

        is_whole = blend.split < _WHOLE
        quiet = quiet + 1 if is_whole and rates.are_kept_by(roster.costs) and new_lines <= len(leanings) // 20 else 0
        if quiet == _QUIET_ROUNDS or (number >= 2 * pace.rounds and rates.are_kept_by(best.costs)):
            break
    assert best
    return best


def _head_starts(blend: Blend) -> Floats:
    """By nurse and day. Some nurses lean sooner than others, and so do the days near one that is drawn."""
    board = blend.board
    by_nurse, by_day, by_cell = (most * board.rng.random() for most in board.tuning.diving.head_starts)
    is_open = blend.allowed & (blend.allowed - 1) != 0
    if not len(open_days := np.flatnonzero(is_open.any(0))):
        return np.zeros(is_open.shape)
    distances = np.abs(np.arange(is_open.shape[1]) - board.rng.choice(open_days))
    doublings = by_nurse * board.rng.random((len(is_open), 1)) + by_cell * board.rng.random(is_open.shape)
    doublings -= by_day * np.minimum(1, distances / max(1, distances[open_days].max()))
    return np.asarray(np.ldexp(1.0, np.round(doublings + (by_day - by_nurse - by_cell) / 2).astype(int)) * is_open)
