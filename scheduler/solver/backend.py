"""What the loop over priorities asks of a mixed-integer solver."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

import pulp

from scheduler.result import Status
from scheduler.solver.budget import Budget

Values = dict[str, float]  # by the variable's name


@dataclass(frozen=True)
class Attempt:
    """One minimisation."""

    objective: pulp.LpAffineExpression
    budget: Budget
    holds: Sequence[pulp.LpConstraint] = ()  # beside the model's own constraints
    gap: float = 0.0  # the absolute gap that counts as a proof
    start: Values | None = None
    patience: Budget | None = None  # when to give up if there is a solution by then
    seed: int = 0
    on_solution: Callable[[Values], None] = lambda values: None
    on_bound: Callable[[float], None] = lambda bound: None


@dataclass(frozen=True)
class Outcome:
    status: Status
    values: Values | None = None
    bound: float | None = None


class Backend(Protocol):
    precision: float  # the part of itself by which rounding may have raised a bound

    def __init__(self, model: pulp.LpProblem) -> None: ...

    def minimise(self, attempt: Attempt) -> Outcome: ...
