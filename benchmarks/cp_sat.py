"""CP-SAT as a backend, so that it can be given the same models as the other solvers."""

from typing import Any

import pulp
from ortools.sat.python import cp_model

from scheduler.solver.backend import Attempt, Outcome, Values

WORKERS = 8  # with fewer it leaves out its best searches
UNBOUNDED = 10**7


class CpSat:
    """Every variable is taken to be whole, as it is in any tight solution."""

    precision = 0.0

    def __init__(self, model: pulp.LpProblem) -> None:
        self._model = cp_model.CpModel()
        self._variables = {}
        for variable in model.variables():
            most = UNBOUNDED if variable.upBound is None else int(variable.upBound)
            self._variables[variable.name] = self._model.new_int_var(int(variable.lowBound or 0), most, "")
        for constraint in model.constraints():
            self._require(self._model, constraint)

    def minimise(self, attempt: Attempt) -> Outcome:
        model = self._model.clone()
        for hold in attempt.holds:
            self._require(model, hold)
        model.minimize(self._linear(attempt.objective) + int(attempt.objective.constant))
        for name, value in (attempt.start or {}).items():
            if name in self._variables:
                model.add_hint(self._variables[name], round(value))

        solver = cp_model.CpSolver()
        budget = attempt.patience if attempt.patience and attempt.start else attempt.budget
        solver.parameters.max_time_in_seconds = budget.left
        solver.parameters.num_workers = WORKERS
        solver.parameters.random_seed = attempt.seed
        names = list(self._variables)

        def values(solution: Any) -> Values:
            return dict(zip(names, solution.response_proto.solution, strict=True))

        class Watcher(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                attempt.on_solution(values(self))

        status = solver.solve(model, Watcher())
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Outcome("infeasible" if status == cp_model.INFEASIBLE else "unknown")
        is_proven = status == cp_model.OPTIMAL
        return Outcome("optimal" if is_proven else "feasible", values(solver), solver.best_objective_bound)

    def _linear(self, expression: pulp.LpAffineExpression) -> Any:
        variables = [self._variables[variable.name] for variable in expression]
        return cp_model.LinearExpr.weighted_sum(variables, [round(weight) for weight in expression.values()])

    def _require(self, model: cp_model.CpModel, constraint: pulp.LpConstraint) -> None:
        side = round(-constraint.constant)
        low = cp_model.INT_MIN if constraint.sense == pulp.LpConstraintLE else side
        high = cp_model.INT_MAX if constraint.sense == pulp.LpConstraintGE else side
        model.add_linear_constraint(self._linear(constraint.expr), low, high)
