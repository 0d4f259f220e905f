"""From a ward to a judged result."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from threading import Event

from scheduler import words
from scheduler.errors import InputError
from scheduler.findings import demands
from scheduler.grid import Roster, to_cells, to_lines
from scheduler.judging import score_lines
from scheduler.lowering import lower
from scheduler.problem import Problem
from scheduler.result import Progress, Result
from scheduler.solver.budget import USUAL_CORES, Budget, Limits, usual_cores
from scheduler.solver.conflict import find_conflict
from scheduler.solver.continuing import Standing
from scheduler.solver.engines import ENGINES
from scheduler.solver.programme import Programme
from scheduler.solver.reporter import Reporter
from scheduler.solver.request import OutOfTime, SolveRequest
from scheduler.ward import Ward
from scheduler.words import say

LARGEST_SEED = 1_000_000_000
MOST_CORES = 64
DEFAULT_TIME_LIMIT = 120.0
LONGEST_EXPLANATION_SECONDS = 30.0


def solve(
    ward: Ward,
    *,
    time_limit: float | None = None,
    engine: str = "auto",
    start: Roster | None = None,
    seed: int = 0,
    stop: Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    work: float | None = None,
    cores: int | None = None,
) -> Result:
    """Finds the best roster that it can.

    Args:
        ward: The ward.
        time_limit: Seconds, for all priorities together. With neither this nor `work`, it ends when it has a proof
            or has stopped gaining, and within 120 seconds.
        engine: `auto`, `lines`, `highs` or `cbc`. See docs/search.md.
        start: A roster to improve on. If it is legal, the result is never worse. Its cells that no search
            would hand out, such as those with own times, stay as they are.
        seed: Another seed searches another way.
        stop: Setting it ends the search early, with the best roster so far.
        on_progress: Is called with news as the search goes.
        work: A budget that is counted, not timed, in about the seconds that it takes. The same ward, start, seed,
            cores and work give the same roster. Only the line search is used.
        cores: How many line searches run side by side. By default two, or one if there is one core and no `work`.

    Returns:
        The roster and its score. If no roster can keep every must, the musts that clash.

    Raises:
        InputError: The engine is unknown, a limit or the seed is out of range, `start` is not this ward's,
            or a nurse could be given too many different duties in a day.
    """
    if start is not None:
        to_cells(ward, start)
    request = SolveRequest(ward, _budget(time_limit, work, stop), seed, start, on_progress)
    request.limits = _limits(time_limit, work, cores)
    return _answer(request, engine)


def carry_on(
    ward: Ward,
    standing: Standing,
    *,
    start: Roster | None = None,
    time_limit: float | None = None,
    engine: str = "auto",
    seed: int = 0,
    stop: Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    work: float | None = None,
    cores: int | None = None,
) -> Result:
    """As `solve`, for what is left of a period. Its score is the judge's, so it lists the past's breaches too."""
    request = SolveRequest(ward, _budget(time_limit, work, stop), seed, start or standing.draft, on_progress, standing)
    request.limits = _limits(time_limit, work, cores)
    result = _answer(request, engine)
    if result.roster is None:
        return result
    judged = request.as_judged
    return replace(result, score=score_lines(judged, to_lines(judged.timeline, result.roster)), bounds=None)


def _budget(time_limit: float | None, work: float | None, stop: Event | None) -> Budget:
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"The time limit must be more than 0 seconds, not {time_limit}")
    return Budget.of(time_limit or (DEFAULT_TIME_LIMIT if work is None else math.inf), stop)


def _limits(time_limit: float | None, work: float | None, cores: int | None) -> Limits:
    if work is not None and not 0 < work < math.inf:
        raise InputError(f"The work must be a number above 0, not {work}")
    if cores is not None and cores not in range(1, MOST_CORES + 1):
        raise InputError(f"The cores must be from 1 to {MOST_CORES}, not {cores}")
    if work is None:
        return Limits(cores or usual_cores(), stops_at_a_stall=time_limit is None)
    return Limits(cores or USUAL_CORES, work)


def _answer(request: SolveRequest, engine: str) -> Result:
    if engine not in ENGINES:
        raise InputError(f"There is no engine {engine!r}; {words.hint(engine, list(ENGINES))!s}")
    if not 0 <= request.seed <= LARGEST_SEED:
        raise InputError(f"The seed must be from 0 to {LARGEST_SEED}, not {request.seed}")
    if request.limits.work < math.inf:
        if engine not in ("auto", "lines"):
            raise InputError(f"Only the line search counts its work, so the engine {engine!r} needs a time limit")
        engine = "lines"

    try:
        ENGINES[engine](request)
    except OutOfTime:
        return Result("unknown", time.monotonic() - request.began)

    if request.state.status == "infeasible":
        return explained(request.problem, request.budget, request.reporter)
    return replace(request.reporter.result(request.state), rerun=request.rerun, has_stalled=request.has_stalled)


def explained(problem: Problem, budget: Budget, reporter: Reporter) -> Result:
    """The result for a problem that is proven infeasible."""
    reporter.announce(say("No roster keeps every must: finding those that clash"))
    conflict = find_conflict(problem, budget.at_most(LONGEST_EXPLANATION_SECONDS))
    findings = tuple(demands(problem.timeline, conflict.musts))
    return Result("infeasible", reporter.seconds, conflict=findings, conflict_is_irreducible=conflict.is_irreducible)


def write_lp(ward: Ward, path: str | PathLike[str]) -> None:
    """Saves the ward's goal programme as an LP file, to read or to give to another solver.

    Args:
        ward: The ward.
        path: Where to write. A file that is there is replaced.
    """
    Programme(lower(ward)).save(Path(path))
