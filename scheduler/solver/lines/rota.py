"""Shares work out among several pursuits. Those that have been paying get more."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

T = TypeVar("T", bound=Hashable)


@dataclass
class Rota(Generic[T]):
    memory: float  # the part of its luck that a pursuit keeps after each turn
    least_luck: float
    _used: dict[T, float] = field(default_factory=dict)
    _luck: dict[T, float] = field(default_factory=dict)

    def next(self, waiting: Mapping[T, float]) -> T:
        """From the work that each one's turn is expected to take. One that is new, or is back, starts level."""
        least = min((self._used[pursuit] for pursuit in waiting if pursuit in self._used), default=0.0)
        self._used = {pursuit: self._used.get(pursuit, least) for pursuit in waiting}
        return min(waiting, key=lambda pursuit: self._used[pursuit] + waiting[pursuit])

    def charge(self, pursuit: T, work: float, *, has_paid: bool = False) -> None:
        luck = self._luck[pursuit] = self._luck.get(pursuit, 1.0) * self.memory + has_paid
        self._used[pursuit] = self._used.get(pursuit, 0.0) + work / (self.least_luck + luck)
