"""The engines: which search has which core, and when."""

import math
import os
import time
from collections.abc import Callable
from contextlib import closing
from functools import partial

from scheduler.solver.backend import Backend
from scheduler.solver.cbc import Cbc
from scheduler.solver.highs import Highs
from scheduler.solver.priorities import settle
from scheduler.solver.programme import Programme
from scheduler.solver.request import SolveRequest
from scheduler.solver.team import Team

SMALL_CELLS = 1000  # up to so many nurse-days, the goal programme often has a proof in seconds
HEAD_START_SECONDS = 0.25  # within which it solves the smallest wards, before a process is started
FIRST_TURN_SECONDS = 3.0
STALLED_SECONDS = 30.0  # with no better roster, after which the goal programme tries for a proof
NO_ROSTER_SECONDS = 15.0


def _programme(backend: type[Backend], request: SolveRequest) -> None:
    model = Programme(request.problem)
    settle(model, backend, request.budget, state=request.state, seed=request.seed, report=request.report)


def _lines(request: SolveRequest) -> None:
    with closing(Team(request)) as team:
        team.add_search()
        _fill_cores(team)
        team.work(math.inf)
        _fall_back(team)


def _auto(request: SolveRequest) -> None:
    period = request.ward.period
    is_small = len(request.ward.nurses) * period.days <= SMALL_CELLS
    with closing(Team(request)) as team:
        if not is_small:
            team.add_search()
        if team.is_done:
            return
        if is_small or period.repeats:
            team.start_programme()
            team.work(HEAD_START_SECONDS)
            if not team.is_done and not team.searches:
                team.add_search()
            _first_turn(team)
            while period.repeats and not team.state.incumbent and team.runs_programme and not team.is_done:
                team.work(0.5)
            if team.searches:
                team.stop_programme()
        if team.searches:
            _fill_cores(team)
        while team.searches and not team.is_done and not _has_stalled(team, is_small):
            team.work(0.5)
        if len(team.searches) > 1:
            team.drop_search()
        _fall_back(team)


def _first_turn(team: Team) -> None:
    """A busy machine lengthens it, until the goal programme has had its seconds of a core."""
    turn = team.budget.at_most(team.budget.left / 3)
    enough = time.process_time() + FIRST_TURN_SECONDS
    team.work(min(FIRST_TURN_SECONDS, turn.left))
    while turn.left and time.process_time() < enough and team.runs_programme and not team.is_done:
        team.work(min(0.1, turn.left))


def _fill_cores(team: Team) -> None:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if cores > 1 and not team.is_done:
        team.add_search()


def _has_stalled(team: Team, is_small: bool) -> bool:
    waited = time.monotonic() - team.improved_at
    return is_small and waited > STALLED_SECONDS if team.state.incumbent else waited > NO_ROSTER_SECONDS


def _fall_back(team: Team) -> None:
    """The goal programme has the time that is left."""
    if not team.is_done:
        team.start_programme()
        team.work(math.inf)
    team.finish()


ENGINES: dict[str, Callable[[SolveRequest], None]] = {
    "auto": _auto,
    "highs": partial(_programme, Highs),
    "cbc": partial(_programme, Cbc),
    "lines": _lines,
}
