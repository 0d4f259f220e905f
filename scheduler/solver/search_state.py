"""How far a search has come: its best answer, and what it has proven."""

import math
from dataclasses import dataclass, field
from threading import Lock
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

if TYPE_CHECKING:
    from scheduler.result import Status

T = TypeVar("T")


@dataclass(frozen=True)
class Candidate(Generic[T]):
    answer: T
    costs: tuple[int, ...]  # one for each level


class Proof(NamedTuple):
    """No answer that costs at most `held` at the first levels costs less than `bound` at the next."""

    held: tuple[int, ...]
    bound: int

    @classmethod
    def of(cls, held: tuple[int, ...], bound: float, precision: float) -> "Proof":
        """From a solver's bound, which may be out by that part of itself. Costs are whole numbers."""
        return cls(held, math.ceil(bound - 1e-4 - precision * abs(bound)))


@dataclass
class SearchState(Generic[T]):
    """Several searches may share one."""

    levels: int
    incumbent: Candidate[T] | None = None  # the best answer so far
    level: int = 0  # the one being worked on
    infeasible: bool = False
    _bounds: dict[tuple[int, ...], int] = field(default_factory=dict)
    _lock: Lock = field(default_factory=Lock)

    @property
    def status(self) -> "Status":
        if self.incumbent is None:
            return "infeasible" if self.infeasible else "unknown"
        return "feasible" if self.open_levels else "optimal"

    @property
    def is_settled(self) -> bool:
        return self.status in ("optimal", "infeasible")

    @property
    def open_levels(self) -> list[int]:
        """Those that might be improved at no cost to the levels before."""
        best = self.incumbent
        return [level for level in range(self.levels) if best is None or self.lower_bound(level) < best.costs[level]]

    @property
    def bounds(self) -> list[int]:
        """What the optimum costs at least, level by level.

        It may pay for a gain at the first open level with a loss at the next, so later bounds say nothing of it.
        """
        last = min(self.open_levels, default=self.levels) + 1
        return [self.lower_bound(level) if level <= last else 0 for level in range(self.levels)]

    def lower_bound(self, level: int) -> int:
        """The least that a level costs while those before it are no worse than in the best answer."""
        with self._lock:
            costs = self.incumbent.costs if self.incumbent else ()
            if level > len(costs):
                return 0
            bounds = [
                bound
                for held, bound in self._bounds.items()
                if len(held) == level and all(cost <= most for cost, most in zip(costs, held, strict=False))
            ]
        return min([max([0, *bounds]), *costs[level : level + 1]])

    def copy(self) -> "SearchState[T]":
        with self._lock:
            return SearchState(self.levels, self.incumbent, self.level, self.infeasible, dict(self._bounds))

    def learn_from(self, other: "SearchState[T]") -> None:
        """Takes over its proofs."""
        self.infeasible |= other.infeasible
        for held, bound in other._bounds.items():
            self.prove(Proof(held, bound))

    def offer(self, candidate: Candidate[T] | None, *, or_as_good: bool = False) -> bool:
        """Keeps the candidate if it is better."""
        with self._lock:
            best = self.incumbent
            if candidate is None or (best and candidate.costs > best.costs):
                return False
            if best and candidate.costs == best.costs and not or_as_good:
                return False
            self.incumbent = candidate
            return True

    def prove(self, proof: Proof) -> bool:
        """Keeps the proof if it is news."""
        with self._lock:
            if proof.bound <= self._bounds.get(proof.held, 0):
                return False
            self._bounds[proof.held] = proof.bound
            return True
