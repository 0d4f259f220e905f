"""The order of the line search's work: sweeps for a first roster, then level by level."""

import time

from numpy.linalg import LinAlgError

from scheduler.solver.lines.board import Board
from scheduler.solver.lines.level_search import LevelSearch
from scheduler.solver.lines.sweeps import Sweeps

FIRST_SWEEPS = 4
SWEEPS = {True: 30, False: 100}  # for the search that leads, and for another
SWEEPS_SHARE = 0.2  # of the time, at most
# For the first open level, and for a later one:
SHARE = {True: 0.75, False: 0.5}  # of the time left, while others wait
PATIENCE_SECONDS = {True: 8.0, False: 2.0}  # with no gain, while others wait
LAST_SECONDS = 1.5  # too short to start again from the first open level


def search(board: Board, deadline: float, leads: bool = True) -> None:
    """Posts better rosters and proofs until there is no more to prove. One that `leads` puts the bound first."""
    sweeps = Sweeps(board)
    began = time.monotonic()
    sweeps.anneal(FIRST_SWEEPS)
    if board.is_over or board.state.incumbent is None:
        return

    affordable = SWEEPS_SHARE * (deadline - began) * sweeps.count / max(time.monotonic() - began, 1e-3)
    sweeps.anneal(int(max(0, min(SWEEPS[leads], affordable))))
    level_searches: dict[int, LevelSearch] = {}
    level = -1
    while not board.is_over and (left := deadline - time.monotonic()) > 0:
        levels = board.state.open_levels
        later = [other for other in levels if other > level]
        level = 0 if levels[0] == 0 else later[0] if later else levels[-1 if left < LAST_SECONDS else 0]
        if level not in level_searches or level_searches[level].held != board.incumbent.costs[:level]:
            level_searches[level] = LevelSearch(board, level, sweeps.recent_lines, leads=leads)
        board.announce(level)
        until = deadline
        patience = left
        if level > 0 and len(levels) > 1:
            is_first = level == levels[0]
            until = time.monotonic() + max(left * SHARE[is_first], min(left, LAST_SECONDS / 2))
            patience = PATIENCE_SECONDS[is_first]
        try:
            _search_level(board, sweeps, level_searches[level], until, patience)
        except LinAlgError:  # rounding errors have spoilt a master, so the level's search starts afresh
            del level_searches[level]


def _search_level(board: Board, sweeps: Sweeps, level_search: LevelSearch, deadline: float, patience: float) -> None:
    """Until its level is settled, an earlier one improves, or it gains nothing for `patience` seconds."""
    level = len(level_search.held)
    gained_at = time.monotonic()
    cost = board.incumbent.costs[level]
    while (
        not board.is_over
        and level in board.state.open_levels
        and board.incumbent.costs[:level] == level_search.held
        and time.monotonic() < min(deadline, gained_at + patience)
    ):
        level_search.take_turn(deadline)
        if board.incumbent.costs[level] < cost:
            if level < board.state.levels - 1:
                sweeps.polish(board.incumbent.answer)  # a level's search is blind to the later levels
            cost = board.incumbent.costs[level]
            gained_at = time.monotonic()
