"""How long a search may go on."""

import math
import os
import time
from dataclasses import dataclass, field, replace
from threading import Event


@dataclass(frozen=True)
class Budget:
    deadline: float  # on the monotonic clock
    stop: Event = field(default_factory=Event)

    @classmethod
    def of(cls, seconds: float, stop: Event | None = None) -> "Budget":
        return cls(time.monotonic() + seconds, stop or Event())

    @property
    def left(self) -> float:
        return 0.0 if self.stop.is_set() else max(0.0, self.deadline - time.monotonic())

    def at_most(self, seconds: float) -> "Budget":
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))


USUAL_CORES = 2


def usual_cores() -> int:
    """Two, unless this process may use only one."""
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(USUAL_CORES, usable)


@dataclass(frozen=True)
class Limits:
    """Those of the line searches that need no clock."""

    cores: int = field(default_factory=usual_cores)
    work: float = math.inf  # for each core
    stops_at_a_stall: bool = False
