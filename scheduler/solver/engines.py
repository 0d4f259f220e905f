"""The engines: which search is at work, and when."""

import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from functools import partial

from scheduler.solver.backend import Backend
from scheduler.solver.cbc import Cbc
from scheduler.solver.highs import Highs
from scheduler.solver.priorities import settle
from scheduler.solver.programme import Programme
from scheduler.solver.request import SolveRequest
from scheduler.solver.team import Team

_LOOK_SECONDS = 0.1


@dataclass(frozen=True)
class Turns:
    small_cells: int = 1000  # up to so many nurse-days, the goal programme often has a proof in seconds
    head_start: float = 0.25  # seconds within which it solves the smallest wards, before a process is started
    first_turn: float = 3.0  # seconds of a core
    last_turn: float = 6.0  # the same, for a proof of a roster that has stopped gaining
    lead_factor: float = 3.0  # a turn is so many times as long while the goal programme has the better bound
    no_roster_work: float = 20.0  # after which it joins a line search that has found none
    patience: float = 10.0  # the work with no gain after which a search has stalled
    patience_factor: float = 5.0  # or so many times the work that its first roster took, if that is more


TURNS = Turns()


def _programme(backend: type[Backend], request: SolveRequest) -> None:
    model = Programme(request.problem)
    settle(model, backend, request.budget, state=request.state, seed=request.seed, report=request.report)
    if backend is Highs and request.state.is_settled and request.budget.left > time.monotonic() - request.began:
        request.rerun = {"engine": "highs", "seed": request.seed}  # no priority can have run out of patience


def _lines(request: SolveRequest) -> None:
    with closing(Team(request)) as team:
        team.start_searches()
        _finish(team, request)


def _auto(request: SolveRequest) -> None:
    is_small = len(request.ward.nurses) * request.ward.period.days <= TURNS.small_cells
    with closing(Team(request)) as team:
        if is_small and not team.is_done:
            team.start_programme()
            team.work(TURNS.head_start)
        if is_small and team.is_done:
            return team.finish()

        team.start_searches()
        if is_small:
            _programmes_turn(team, TURNS.first_turn)
        _first_roster(team)
        _work_until(team, lambda: _has_stalled(team))
        if is_small:
            _programmes_turn(team, TURNS.last_turn)
        return _finish(team, request)


def _programmes_turn(team: Team, seconds: float) -> None:
    """It lasts until the goal programme has had its seconds of a core, and longer while that is nearer to a proof."""
    if team.is_done:
        return
    team.start_programme()
    turn = team.budget.at_most(team.budget.left / 3)
    began = time.process_time()

    def is_over() -> bool:
        enough = seconds * (TURNS.lead_factor if team.is_programme_ahead else 1)
        has_had_enough = not turn.left or time.process_time() - began >= enough
        return not team.runs_programme or (has_had_enough and team.work_done > 0)

    _work_until(team, is_over)
    if team.has_searches:
        team.stop_programme()


def _first_roster(team: Team) -> None:
    """The goal programme helps while the line search is being compiled, or if it has long found no roster."""

    def is_found() -> bool:
        return team.first_roster_work is not None

    _work_until(team, lambda: is_found() or team.is_compiling or team.work_done > TURNS.no_roster_work)
    if not is_found() and not team.is_done:
        team.start_programme(any_roster_first=True)
        _work_until(team, lambda: is_found() or (team.work_done > 0 and team.state.incumbent is not None))
        if is_found():
            team.stop_programme()


def _has_stalled(team: Team) -> bool:
    if team.first_roster_work is None:
        return False
    return team.work_done - team.last_gain_work > max(TURNS.patience, TURNS.patience_factor * team.first_roster_work)


def _work_until(team: Team, is_time: Callable[[], bool]) -> None:
    """Or until it is done, or the line searches have gone."""
    while team.has_searches and not team.is_done and not is_time():
        team.work(_LOOK_SECONDS)


def _finish(team: Team, request: SolveRequest) -> None:
    """If the line searches go before the end, the goal programme has the time that is left."""
    _work_until(team, lambda: request.limits.stops_at_a_stall and _has_stalled(team))
    request.has_stalled = team.has_searches and not team.is_done
    if not team.has_searches and not team.is_done:
        team.start_programme()
        team.work()
    team.finish()


ENGINES: dict[str, Callable[[SolveRequest], None]] = {
    "auto": _auto,
    "highs": partial(_programme, Highs),
    "cbc": partial(_programme, Cbc),
    "lines": _lines,
}
