"""How stiff each row is. One whose centre keeps moving one way grows stiffer, so it gets there soon, however far."""

from dataclasses import dataclass

import numpy as np

from scheduler.solver.lines.arrays import Floats
from scheduler.solver.lines.tuning import Mixing

_MOST_URGENCY = 1e9


@dataclass(frozen=True)
class Stiffening:
    """By row."""

    steps: Floats  # what one nurse adds
    urgency: Floats  # 1 or more
    trend: Floats  # the way that its centre last moved, if it moved much

    @classmethod
    def at_rest(cls, steps: Floats) -> "Stiffening":
        return cls(steps, np.ones(len(steps)), np.zeros(len(steps)))

    def stiffness(self, for_one_nurse: float) -> Floats:
        return for_one_nurse * self.urgency / self.steps**2

    def after(self, changes: Floats, stiffness: Floats, mixing: Mixing) -> "Stiffening":
        """A round in which the centres changed so, at that stiffness."""
        trend = np.sign(changes) * (np.abs(changes) > mixing.least_trend * stiffness * self.steps)
        factors = np.where(trend * self.trend > 0, mixing.stiffening, mixing.softening)
        return Stiffening(self.steps, np.clip(self.urgency * factors, 1, _MOST_URGENCY), trend)
