"""Pre-emptive goals on any PuLP model: settle the first priority, hold it, and go on to the next."""

from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar

import pulp

from scheduler.solver.backend import Attempt, Backend, Values
from scheduler.solver.budget import Budget
from scheduler.solver.search_state import Candidate, Proof, SearchState

T = TypeVar("T")

PATIENCE = 0.7  # the share of the time left that a priority may take while others wait
LARGEST_COEFFICIENT = 1e9  # past this, an objective is scaled down to what solvers accept


class GoalModel(Protocol[T]):
    """A model whose objectives are never negative, and are whole numbers at any tight solution."""

    model: pulp.LpProblem
    objectives: list[pulp.LpAffineExpression]

    def read(self, values: Values) -> Candidate[T] | None:
        """The answer that a solver's values stand for, checked without the solver. None if illegal."""

    def write(self, answer: T) -> Values:
        """The tight solution that stands for an answer."""


def settle(
    goals: GoalModel[T],
    backend: type[Backend],
    budget: Budget,
    *,
    state: SearchState[T] | None = None,
    seed: int = 0,
    report: Callable[[SearchState[T]], None] = lambda state: None,
) -> SearchState[T]:
    """Minimises the objectives in order, within one budget for them all.

    A priority that stalls is held where it stands, so that later ones get a turn, and is taken
    up again with the time that is left. `state` has any answer and proofs to go on from.
    """
    state = state or SearchState(len(goals.objectives))
    solver = backend(goals.model)
    objectives = goals.objectives or [pulp.LpAffineExpression()]
    while budget.left and not state.is_settled:
        before = (state.incumbent, state.open_levels)
        timed_out = False
        for level in range(len(objectives)):
            is_open = level in state.open_levels if state.incumbent else level == 0
            if budget.left and not state.infeasible and is_open:
                state.level = level
                report(state)
                timed_out |= not _attempt(goals, solver, objectives, level, state, budget, seed, report)
        if not timed_out and before == (state.incumbent, state.open_levels):
            break  # the solver's proof is too coarse for these weights, and would be again
        seed += 1
    return state


def _attempt(
    goals: GoalModel[T],
    solver: Backend,
    objectives: Sequence[pulp.LpAffineExpression],
    level: int,
    state: SearchState[T],
    budget: Budget,
    seed: int,
    report: Callable[[SearchState[T]], None],
) -> bool:
    """Works on one level. Returns whether the solver finished."""
    best = state.incumbent
    scale = _scale(objectives[level])
    held = best.costs[:level] if best else ()
    holds = [(objective, cost) for objective, cost in zip(objectives, held, strict=False) if objective]

    def found(values: Values) -> None:
        if state.offer(goals.read(values)):
            report(state)

    def bounded(bound: float) -> None:
        if state.prove(Proof.of(held, bound * scale, solver.precision)):
            report(state)

    others_wait = any(later > level for later in state.open_levels)
    outcome = solver.minimise(
        Attempt(
            objectives[level] / scale,
            budget,
            [objective / _scale(objective) <= cost / _scale(objective) for objective, cost in holds],
            gap=0.99 / scale,
            start=goals.write(best.answer) if best else None,
            patience=budget.at_most(max(1.0, budget.left * PATIENCE)) if others_wait else None,
            seed=seed,
            on_solution=found,
            on_bound=bounded,
        )
    )
    candidate = goals.read(outcome.values) if outcome.values is not None else None
    if state.offer(candidate):
        report(state)
    if outcome.status == "optimal" and candidate and outcome.values is not None:
        claimed = objectives[level].constant + sum(c * outcome.values[v.name] for v, c in objectives[level].items())
        bounded((claimed - 0.5) / scale)
    elif outcome.bound is not None:
        bounded(outcome.bound)
    state.infeasible |= outcome.status == "infeasible" and best is None
    return outcome.status in ("optimal", "infeasible")


def _scale(objective: pulp.LpAffineExpression) -> float:
    return max(1.0, max(map(abs, objective.values()), default=0) / LARGEST_COEFFICIENT)
