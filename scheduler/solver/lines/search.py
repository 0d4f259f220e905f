"""The order of the line search's work: an opening for a first roster, then turns at the levels that are not proven.

It never looks at a clock or a limit, so a longer search is a shorter one carried on.
"""

import math
from contextlib import suppress

from scheduler.solver.lines.arrays import Ints
from scheduler.solver.lines.blend import Blend, NoLine
from scheduler.solver.lines.board import Board, Settled
from scheduler.solver.lines.diving import Pace, dive
from scheduler.solver.lines.level_search import LevelSearch
from scheduler.solver.lines.rates import Rates
from scheduler.solver.lines.rota import Rota
from scheduler.solver.search_state import Candidate, Proof


def search(board: Board, start: Ints | None = None) -> None:
    """Reports better rosters and proofs until there is no more to prove."""
    if start is not None:
        board.offer(Candidate(start, board.costs(start)))
    with suppress(Settled):
        try:
            _open(board)
        except NoLine as error:
            if error.is_proven:
                board.prove(Proof((), 1))  # her own musts clash
        if board.state.incumbent:
            board.split()
            _take_turns(board)
    board.report()


def _open(board: Board) -> None:
    """Dives with all levels at once: briefly, for a first roster, and then at leisure if the ward is large.

    There a turn at one level takes long, and parts of the period mend a hasty roster slowly.
    """
    diving = board.tuning.diving
    blend = Blend(board, board.graphs, Rates.for_opening(board.tables, board.tuning.weighing))
    blend.advance(holds_may_fall=False)
    board.offer(blend.rounded())
    fewest, most = diving.opening_rounds
    rounds = max(fewest, min(most, int(diving.opening_work / blend.round_work)))
    if rounds == most:
        dive(blend, Pace(rounds // 3, rounds))
    elif board.split() % 2:
        dive(blend, Pace(0, rounds))
    else:
        dive(blend, Pace(*diving.long_opening))


def _take_turns(board: Board) -> None:
    pacing = board.tuning.pacing
    searches: dict[int, LevelSearch] = {}
    rota = Rota[int](pacing.level_memory, pacing.least_luck)
    lead = pacing.lead * max(1.0, board.work)
    joins_at: dict[int, float] = {}  # the work after which each level has turns
    while True:
        board.spend(0)
        levels = board.state.open_levels
        for rank, level in enumerate(levels):
            joins_at[level] = min(joins_at.get(level, math.inf), board.work + rank * lead)
        ready = [level for level in levels if joins_at[level] <= board.work]
        level = board.state.level = 0 if levels[0] == 0 else rota.next(dict.fromkeys(ready, 0.0))

        began, before = board.work, board.incumbent.costs[: level + 1]
        _search_of(board, level, board.incumbent, searches).take_turn()
        handicap = pacing.later_handicap ** levels.index(level)
        rota.charge(level, (board.work - began) * handicap, has_paid=board.incumbent.costs[: level + 1] < before)


def _search_of(board: Board, level: int, best: Candidate[Ints], searches: dict[int, LevelSearch]) -> LevelSearch:
    """It begins again whenever a level before it has improved."""
    if level not in searches or searches[level].held != best.costs[:level]:
        costly = [(earlier, cost) for earlier, cost in enumerate(best.costs[:level]) if cost]
        anchors = [_search_of(board, earlier, best, searches).root.as_anchor(cost) for earlier, cost in costly]
        searches[level] = LevelSearch(board, level, best, anchors)
    return searches[level]
