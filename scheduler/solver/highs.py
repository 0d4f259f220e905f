"""Solves a PuLP model on HiGHS.

PuLP's own bridge is not used: it drops the starting solution, reports a time-out as optimal,
and copies the model a cell at a time for each priority.
"""

import math
from collections.abc import Iterable
from typing import Any

import highspy
import numpy as np
import pulp

from scheduler.result import Status
from scheduler.solver.backend import Attempt, Outcome, Values
from scheduler.solver.budget import Budget

_Model = highspy.HighsModelStatus
_HAS_SOLUTION = 2  # primal_solution_status; without it, the values are garbage
_OPTIONS: dict[str, Any] = {
    "mip_rel_gap": 0.0,
    # On rosters, whose relaxations are tight, these two cost more time than they save.
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
}


class Highs:
    precision = 1e-12  # its tolerances are absolute, so this is for floating point alone

    def __init__(self, model: pulp.LpProblem) -> None:
        variables = model.variables()
        self._names = [variable.name for variable in variables]
        self._columns = {name: column for column, name in enumerate(self._names)}
        self._low = np.array([-math.inf if v.lowBound is None else v.lowBound for v in variables], float)
        self._high = np.array([math.inf if v.upBound is None else v.upBound for v in variables], float)
        self._integral = np.array([v.cat == pulp.LpInteger for v in variables], np.uint8)
        self._rows = self._matrix(model.constraints())
        self.ignored_rows: list[int] = []  # constraints to solve without, by their place in the model

    def minimise(self, attempt: Attempt) -> Outcome:
        highs = self._loaded(attempt.budget, integral=True)
        highs.addRows(*self._matrix(attempt.holds))
        columns = [self._columns[variable.name] for variable in attempt.objective]
        highs.changeColsCost(len(columns), np.array(columns, np.int32), np.array([*attempt.objective.values()], float))
        highs.changeObjectiveOffset(attempt.objective.constant)
        for option, value in _OPTIONS.items():
            highs.setOptionValue(option, value)
        highs.setOptionValue("mip_abs_gap", attempt.gap)
        highs.setOptionValue("random_seed", attempt.seed)
        if attempt.start:
            start = np.array([attempt.start[name] for name in self._names], float)
            highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)

        def improved(event: Any) -> None:
            attempt.on_solution(self._values(event.data_out.mip_solution))

        def polled(event: Any) -> None:
            if math.isfinite(event.data_out.mip_dual_bound):
                attempt.on_bound(event.data_out.mip_dual_bound)
            has_solution = math.isfinite(event.data_out.mip_primal_bound)
            budget = attempt.patience if has_solution and attempt.patience else attempt.budget
            event.interrupt(not budget.left)

        highs.cbMipImprovingSolution.subscribe(improved)
        highs.cbMipInterrupt.subscribe(polled)
        highs.run()
        return self._outcome(highs)

    def clashing_rows(self, budget: Budget) -> list[int] | None:
        """If even fractions cannot satisfy the model, the constraints that prove it."""
        highs = self._loaded(budget, integral=False)
        highs.setOptionValue("presolve", "off")  # a verdict of presolve comes with no proof
        highs.run()
        if highs.getModelStatus() != _Model.kInfeasible:
            return None
        _, exists, ray = highs.getDualRay()  # type: ignore[attr-defined]
        return np.flatnonzero(np.abs(ray) > 1e-9).tolist() if exists else None

    def _outcome(self, highs: highspy.Highs) -> Outcome:
        model_status = highs.getModelStatus()
        info = highs.getInfo()
        if model_status in (_Model.kInfeasible, _Model.kUnboundedOrInfeasible):
            return Outcome("infeasible")
        if model_status not in (_Model.kOptimal, _Model.kTimeLimit, _Model.kInterrupt):
            raise RuntimeError(f"HiGHS failed: {highs.modelStatusToString(model_status)}")

        values = None
        status: Status = "unknown"
        if info.primal_solution_status == _HAS_SOLUTION:
            values = self._values(highs.getSolution().col_value)
            status = "optimal" if model_status == _Model.kOptimal else "feasible"
        has_bound = info.valid and info.mip_node_count >= 0 and math.isfinite(info.mip_dual_bound)
        return Outcome(status, values, info.mip_dual_bound if has_bound else None)

    def _loaded(self, budget: Budget, *, integral: bool) -> highspy.Highs:
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("time_limit", budget.left)
        count = len(self._names)
        highs.addVars(count, self._low, self._high)
        if integral:
            highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), self._integral)

        rows, low, high, *entries = self._rows
        low = low.copy()
        high = high.copy()
        low[self.ignored_rows] = -math.inf
        high[self.ignored_rows] = math.inf
        highs.addRows(rows, low, high, *entries)
        return highs

    def _matrix(self, constraints: Iterable[pulp.LpConstraint]) -> tuple[Any, ...]:
        low = []
        high = []
        starts = []
        columns: list[int] = []
        coefficients: list[float] = []
        for constraint in constraints:
            low.append(-math.inf if constraint.sense == pulp.LpConstraintLE else -constraint.constant)
            high.append(math.inf if constraint.sense == pulp.LpConstraintGE else -constraint.constant)
            starts.append(len(columns))
            columns += [self._columns[variable.name] for variable in constraint.expr]
            coefficients += constraint.expr.values()

        return (
            len(starts), np.array(low, float), np.array(high, float),
            len(columns), np.array(starts, np.int32), np.array(columns, np.int32), np.array(coefficients, float),
        )  # fmt: skip

    def _values(self, solution: Iterable[float]) -> Values:
        return dict(zip(self._names, np.asarray(solution).tolist(), strict=True))
