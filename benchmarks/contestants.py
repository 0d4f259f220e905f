"""Runs one solver on one file, in this process, and prints what it found as JSON. The clock includes modelling."""

import json
import sys
import time
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from benchmarks.instances import Textbook
from scheduler import Progress, Result, load_ward, solve
from scheduler.solver.backend import Attempt, Backend, Values
from scheduler.solver.budget import Budget
from scheduler.solver.highs import Highs
from scheduler.solver.priorities import settle
from scheduler.solver.programme import Programme
from scheduler.solver.request import OutOfTime, SolveRequest

PRODUCT = "Wardroster"
PEERS = ("HiGHS", "CP-SAT")


@dataclass
class Trial:
    status: str = "unknown"
    roster: Any = None
    bounds: list[float] = field(default_factory=list)
    trace: list[tuple[float, list[float]]] = field(default_factory=list)  # (seconds, levels) of each better roster
    seconds: float = 0.0


class _Recorder:
    def __init__(self) -> None:
        self._began = time.monotonic()
        self._trace: list[tuple[float, list[float]]] = []

    def note(self, levels: list[float]) -> None:
        if not self._trace or levels != self._trace[-1][1]:
            self._trace.append((time.monotonic() - self._began, levels))

    def hear(self, progress: Progress) -> None:
        if progress.roster:
            self.note([float(level) for level in progress.levels])

    def trial(self, status: str, roster: Any, bounds: list[float]) -> Trial:
        return Trial(status, roster, bounds, self._trace, time.monotonic() - self._began)

    def trial_of(self, result: Result) -> Trial:
        status = "irreducible conflict" if result.conflict_is_irreducible else result.status
        return self.trial(status, result.roster, [float(bound) for bound in result.bounds or ()])


def product(path: Path, seconds: float, seed: int) -> Trial:
    recorder = _Recorder()
    return recorder.trial_of(solve(load_ward(path), time_limit=seconds, seed=seed, on_progress=recorder.hear))


def on_the_goal_programme(backend: type[Backend], path: Path, seconds: float, seed: int) -> Trial:
    recorder = _Recorder()
    request = SolveRequest(load_ward(path), Budget.of(seconds), seed, None, recorder.hear)
    try:
        model = Programme(request.problem)
    except OutOfTime:
        return recorder.trial("unknown", None, [])
    state = settle(model, backend, request.budget, state=request.state, seed=seed, report=request.report)
    if state.infeasible:
        return recorder.trial("infeasible", None, [])
    return recorder.trial_of(request.reporter.result(state))


def on_the_textbook_model(backend: type[Backend], path: Path, seconds: float, seed: int) -> Trial:
    recorder, budget = _Recorder(), Budget.of(seconds)
    textbook = Textbook(path)
    cost = textbook.model.objective

    def note(values: Values) -> None:
        recorder.note([cost.constant + sum(weight * round(values[each.name]) for each, weight in cost.items())])

    outcome = backend(textbook.model).minimise(Attempt(cost, budget, gap=0.99, seed=seed, on_solution=note))
    if outcome.values:
        note(outcome.values)
    bounds = [] if outcome.bound is None else [max(0, -int((1e-6 - outcome.bound) // 1))]
    return recorder.trial(outcome.status, outcome.values and textbook.roster(outcome.values), [*bounds])


def _backend(name: str) -> type[Backend]:
    if name == "HiGHS":
        return Highs
    from benchmarks.cp_sat import CpSat  # only this contestant's memory should count it

    return CpSat


if __name__ == "__main__":
    contestant, file, limit, seed = sys.argv[1:]
    work = (Path(file), float(limit), int(seed))
    peer = on_the_textbook_model if file.endswith(".txt") else on_the_goal_programme
    print(json.dumps(asdict(product(*work) if contestant == PRODUCT else peer(_backend(contestant), *work))))
