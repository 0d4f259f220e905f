"""How much each nurse can work, by plain counting over her own musts."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from scheduler.problem import Problem
from scheduler.tally import Tally, members, possible_values

Cap = tuple[frozenset[int], int]  # at most so many of these days


class Capacity:
    """Its figures are never too low: a must that it cannot count with is left out."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.possible = possible_values(problem.musts, problem.domain)
        self.own: dict[int, list[Tally]] = defaultdict(list)
        for tally in problem.musts:
            if len(tally.nurses) == 1:
                self.own[tally.nurses[0]].append(tally)
        self._caps: dict[tuple[int, int], list[Cap]] = {}

    def caps(self, nurse: int, shifts: int) -> list[Cap]:
        if (nurse, shifts) not in self._caps:
            self._caps[nurse, shifts] = [cap for t in self.own[nurse] for cap in self._caps_of(t, nurse, shifts)]
        return self._caps[nurse, shifts]

    def most(self, nurse: int, shifts: int, days: Iterable[int]) -> int:
        """The most of those days on which she can work one of those shifts."""
        open_days = [day for day in days if self.possible[nurse][day] & shifts]
        places = {day: place for place, day in enumerate(open_days)}
        room: list[int] = []
        limits: dict[int, list[int]] = defaultdict(list)
        for capped, most in self.caps(nurse, shifts):
            inside = [places[day] for day in capped if day in places]
            if len(inside) > most and max(inside) - min(inside) + 1 == len(inside):
                for place in inside:
                    limits[place].append(len(room))
                room.append(most)

        # With caps on unbroken stretches only, taking each day as soon as it fits gives the most.
        taken = 0
        for place in range(len(open_days)):
            if all(room[cap] > 0 for cap in limits[place]):
                taken += 1
                for cap in limits[place]:
                    room[cap] -= 1
        return taken

    def least(self, nurse: int) -> int:
        """The fewest shifts that her minimums come to."""
        by_rule: dict[str, int] = defaultdict(int)
        counted: dict[str, set[int]] = defaultdict(set)
        timeline = self.problem.timeline
        for tally in self.own[nurse]:
            days = {day for term in tally.terms for day, _ in term.cells}
            counts_work = all(len(term.cells) == 1 and not term.cells[0][1] & timeline.blank for term in tally.terms)
            laps = timeline.repeats and len(tally.days) > timeline.days  # one shift would count twice
            if tally.low and days and counts_work and not laps and counted[tally.rule.name].isdisjoint(days):
                counted[tally.rule.name] |= days
                largest = max(term.coefficient for term in tally.terms)
                by_rule[tally.rule.name] += max(0, math.ceil((tally.low - tally.known) / largest))
        return max(by_rule.values(), default=0)

    def _caps_of(self, tally: Tally, nurse: int, shifts: int) -> Iterator[Cap]:
        possible = self.possible[nurse]
        if tally.only_counts_up:
            for term in tally.terms:
                if term.cells and all(not possible[day] & shifts & ~values for day, values in term.cells):
                    yield frozenset(day for day, _ in term.cells), len(term.cells) - 1
            return

        if any(len(term.cells) != 1 or term.coefficient < 0 for term in tally.terms):
            return

        adds: dict[int, dict[int, int]] = defaultdict(lambda: defaultdict(int))
        for coefficient, _, ((day, values),) in tally.terms:
            for value in members(values):
                adds[day][value] += coefficient

        worked = {day: [row[value] for value in members(possible[day] & shifts)] or [0] for day, row in adds.items()}
        if tally.high is not None and (costs := {day: min(row) for day, row in worked.items() if min(row)}):
            yield frozenset(costs), (tally.high - tally.known) // min(costs.values())
        best = {day: max(row.values()) for day, row in adds.items()}
        losses = {day: best[day] - max(row) for day, row in worked.items() if best[day] > max(row)}
        if tally.low is not None and losses:
            yield frozenset(losses), max(0, tally.known + sum(best.values()) - tally.low) // min(losses.values())
