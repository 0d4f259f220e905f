"""A roster with the total of every tally, from which a small change is judged in microseconds."""

from collections.abc import Mapping
from dataclasses import dataclass

from scheduler.problem import Problem
from scheduler.tally import Lines, Tally

Changes = Mapping[tuple[int, int], int]  # a new value by (nurse, day)


@dataclass(frozen=True, eq=False)
class Reading:
    problem: Problem
    lines: Lines
    totals: dict[Tally, int]
    unmet: frozenset[Tally]

    @classmethod
    def of(cls, problem: Problem, lines: Lines) -> "Reading":
        totals = {tally: tally.total(lines) for tally in problem.tallies}
        return cls(problem, lines, totals, frozenset(t for t, total in totals.items() if not t.allows(total)))

    def under(self, problem: Problem) -> "Reading":
        """The same roster, in a later problem that has most of this one's tallies."""
        if problem is self.problem:
            return self
        new = {tally: tally.total(self.lines) for tally in problem.places.keys() - self.totals.keys()}
        totals = self.totals | new
        for tally in self.totals.keys() - problem.places.keys():
            del totals[tally]
        unmet = [tally for tally in self.unmet if tally in totals]
        unmet += [tally for tally, total in new.items() if not tally.allows(total)]
        return Reading(problem, self.lines, totals, frozenset(unmet))

    def lines_after(self, changes: Changes) -> Lines:
        lines = list(self.lines)
        for (nurse, day), value in changes.items():
            lines[nurse] = [*lines[nurse][:day], value, *lines[nurse][day + 1 :]]
        return lines

    def totals_after(self, changes: Changes) -> dict[Tally, int]:
        """The totals that would differ."""
        after = self.lines_after(changes)
        totals = dict[Tally, int]()
        seen: set[tuple[Tally, int]] = set()
        for cell in changes:
            for tally, place, term in self.problem.watchers.get(cell, []):
                if (step := term.holds(after) - term.holds(self.lines)) and (tally, place) not in seen:
                    seen.add((tally, place))
                    totals[tally] = totals.get(tally, self.totals[tally]) + step * term.coefficient
        return {tally: total for tally, total in totals.items() if total != self.totals[tally]}

    def after(self, changes: Changes) -> "Reading":
        totals = self.totals_after(changes)
        unmet = self.unmet.difference(totals).union(t for t, total in totals.items() if not t.allows(total))
        return Reading(self.problem, self.lines_after(changes), self.totals | totals, unmet)

    def moved_to(self, lines: Lines) -> "Reading":
        changes = differences(self.lines, lines)
        return self.after(changes) if len(changes) < 10 * len(lines) else Reading.of(self.problem, lines)


def differences(before: Lines, after: Lines) -> Changes:
    return {
        (nurse, day): value
        for nurse, (old, new) in enumerate(zip(before, after, strict=True))
        if old != new
        for day, value in enumerate(new)
        if value != old[day]
    }
