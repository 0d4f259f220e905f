"""What a change to a roster would break, ease or cost."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property

from scheduler.findings import Finding, breaches
from scheduler.problem import Objective
from scheduler.reading import Changes, Reading
from scheduler.tally import Tally


class Consequences:
    def __init__(self, reading: Reading, changes: Changes) -> None:
        self.reading = reading
        self.changes = changes
        self._totals = reading.totals_after(changes)
        self._worse: list[Tally] = []
        self.eased_breaches = 0  # the breaches that it would end or lessen
        for tally, total in self._totals.items():
            if not tally.rule.goal:
                before = reading.totals[tally]
                if tally.worsens(before, total):
                    self._worse.append(tally)
                elif not tally.allows(before):
                    self.eased_breaches += 1

    @property
    def is_legal(self) -> bool:
        """Whether it brings no new or worse breach."""
        return not self._worse

    @cached_property
    def broken(self) -> list[Finding]:
        problem = self.reading.problem
        ordered = sorted(self._worse, key=problem.places.__getitem__)
        return breaches(problem.timeline, ordered, self.reading.lines_after(self.changes))

    @cached_property
    def goals(self) -> list[tuple[Objective, Fraction]]:
        """Each goal whose deviation would change, and by how much, in order of priority."""
        return self._steps(self._totals)

    @cached_property
    def gaps(self) -> list[tuple[Objective, Fraction]]:
        """The same for people to read: 12 hours are 12, however much more a wide gap costs."""
        return self._steps(tally for tally in self._totals if not tally.is_surcharge)

    def _steps(self, tallies: Iterable[Tally]) -> list[tuple[Objective, Fraction]]:
        problem = self.reading.problem
        steps: dict[Objective, int] = defaultdict(int)
        for tally in sorted(filter(problem.prices.__contains__, tallies), key=problem.places.__getitem__):
            objective, priced = problem.prices[tally]
            steps[objective] += priced.deviation(self._totals[tally]) - priced.deviation(self.reading.totals[tally])
        return [(objective, step * objective.unit) for objective, step in steps.items() if step]
