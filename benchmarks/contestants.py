"""Runs one solver on one file, in this process, and prints what it found as JSON. The clock includes modelling."""

import json
import math
import sys
import time
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import pulp

from benchmarks.instances import Textbook
from scheduler import Progress, load_ward, solve
from scheduler.solver.backend import Attempt, Outcome, Values
from scheduler.solver.budget import Budget
from scheduler.solver.cbc import Cbc
from scheduler.solver.highs import Highs

ENGINES = {"Wardroster": "auto", "--engine highs": "highs"}
PEERS = ("CBC", "HiGHS", "CP-SAT")
CP_SAT_WORKERS = 8  # with fewer it leaves out its best searches


@dataclass
class Trial:
    status: str = "unknown"
    roster: Any = None
    bounds: list[float] = field(default_factory=list)
    trace: list[tuple[float, list[float]]] = field(default_factory=list)  # (seconds, levels) of each better roster
    seconds: float = 0.0


def product(engine: str, path: Path, seconds: float, seed: int) -> Trial:
    trial, began = Trial(), time.monotonic()

    def note(progress: Progress) -> None:
        levels = [float(level) for level in progress.levels]
        if progress.roster and (not trial.trace or levels != trial.trace[-1][1]):
            trial.trace.append((time.monotonic() - began, levels))

    result = solve(load_ward(path), time_limit=seconds, engine=engine, seed=seed, on_progress=note)
    trial.status = result.status
    trial.roster = result.roster
    trial.seconds = time.monotonic() - began
    trial.bounds = [float(bound) for bound in result.bounds or ()]
    return trial


def peer(name: str, path: Path, seconds: float, seed: int) -> Trial:
    trial, began, budget = Trial(), time.monotonic(), Budget.of(seconds)
    textbook = Textbook(path)
    cost = textbook.model.objective

    def note(values: Values) -> None:
        level = cost.constant + sum(weight * round(values[variable.name]) for variable, weight in cost.items())
        trial.trace.append((time.monotonic() - began, [level]))

    attempt = Attempt(cost, budget, gap=0.99, seed=seed, on_solution=note)
    if name == "CP-SAT":
        outcome = _cp_sat(textbook.model, attempt)
    else:
        outcome = (Cbc if name == "CBC" else Highs)(textbook.model).minimise(attempt)
    if outcome.values:
        note(outcome.values)
        trial.roster = textbook.roster(outcome.values)
    trial.status = outcome.status
    trial.seconds = time.monotonic() - began
    trial.bounds = [] if outcome.bound is None else [max(0, math.ceil(outcome.bound - 1e-4))]
    return trial


def _cp_sat(model: pulp.LpProblem, attempt: Attempt) -> Outcome:
    from ortools.sat.python import cp_model  # only this contestant's memory should count it

    sat = cp_model.CpModel()
    own = {variable.name: sat.new_int_var(0, int(variable.upBound), "") for variable in model.variables()}

    def linear(expression: pulp.LpAffineExpression) -> Any:
        variables, weights = [own[variable.name] for variable in expression], list(map(int, expression.values()))
        return cp_model.LinearExpr.weighted_sum(variables, weights)

    for constraint in model.constraints():
        side = int(-constraint.constant)
        low = cp_model.INT_MIN if constraint.sense == pulp.LpConstraintLE else side
        high = cp_model.INT_MAX if constraint.sense == pulp.LpConstraintGE else side
        sat.add_linear_constraint(linear(constraint.expr), low, high)
    sat.minimize(linear(attempt.objective) + int(attempt.objective.constant))

    class Watcher(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            attempt.on_solution({variable.name: self.value(own[variable.name]) for variable in attempt.objective})

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = attempt.budget.left
    solver.parameters.num_workers = CP_SAT_WORKERS
    solver.parameters.random_seed = attempt.seed
    status = solver.solve(sat, Watcher())
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Outcome("unknown")
    values: Values = {name: solver.value(variable) for name, variable in own.items()}
    return Outcome("optimal" if status == cp_model.OPTIMAL else "feasible", values, solver.best_objective_bound)


if __name__ == "__main__":
    contestant, file, limit, seed = sys.argv[1:]
    work = (Path(file), float(limit), int(seed))
    print(json.dumps(asdict(peer(contestant, *work) if contestant in PEERS else product(ENGINES[contestant], *work))))
