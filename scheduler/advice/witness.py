"""A whole line that keeps one nurse's own musts, as proof that they allow some pattern."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from scheduler.tally import Tally, members

MOST_STEPS_FOR_A_LINE = 40_000


@dataclass
class Effort:
    """The terms that may still be looked at. Counting those, and not seconds, gives the same answer each time."""

    left: int


class Witness:
    """A search by depth, which gives up early. So finding no line proves nothing."""

    def __init__(self, musts: Sequence[Tally], possible: list[int], off: int, effort: Effort) -> None:
        self._possible = possible
        self._off = off
        self._effort = effort
        self._give_up_at = 0
        self._watching: dict[int, dict[Tally, int]] = defaultdict(dict)  # by day, the values that can harm each
        for tally in musts:
            for coefficient, _, cells in tally.terms:
                for day, values in cells:
                    harmful = values if tally.low is None and coefficient > 0 else possible[day]
                    self._watching[day][tally] = self._watching[day].get(tally, 0) | harmful

    def line_with(self, cells: dict[int, int]) -> list[int] | None:
        """One that has those values on those days."""
        open_values = [values & cells.get(day, values) for day, values in enumerate(self._possible)]
        touched = dict.fromkeys(tally for day in cells for tally in self._watching[day])
        if not all(open_values) or not all(self._can_hold(tally, open_values) for tally in touched):
            return None

        # Working outward from the pattern meets its own troubles first.
        first = min(cells)
        order = [*range(first, len(open_values)), *reversed(range(first))]
        self._give_up_at = max(0, self._effort.left - MOST_STEPS_FOR_A_LINE)
        if not self._settle(order, open_values):
            return None
        return [values.bit_length() - 1 for values in open_values]

    def _settle(self, days: list[int], open_values: list[int]) -> bool:
        if not days:
            return True

        day = days[0]
        before = open_values[day]
        for value in self._in_order(day, open_values):
            if self._effort.left <= self._give_up_at:
                break
            open_values[day] = 1 << value
            at_risk = (tally for tally, harmful in self._watching[day].items() if harmful >> value & 1)
            is_legal = all(self._can_hold(tally, open_values) for tally in at_risk)
            if is_legal and self._settle(days[1:], open_values):
                return True
        open_values[day] = before
        return False

    def _in_order(self, day: int, open_values: list[int]) -> list[int]:
        """The day off comes first, unless she is still short of some least amount of work."""
        values = members(open_values[day])
        for tally in self._watching[day]:
            asks_for_work = tally.low and not tally.terms[0].cells[-1][1] & self._off
            if asks_for_work and tally.shortfall(self._range(tally, open_values)[0]):
                return values
        return sorted(values, key=lambda value: (1 << value != self._off, -value))

    def _can_hold(self, tally: Tally, open_values: list[int]) -> bool:
        least, most = self._range(tally, open_values)
        return not tally.shortfall(most) and not tally.excess(least)

    def _range(self, tally: Tally, open_values: list[int]) -> tuple[int, int]:
        """No line of those values takes the total outside it."""
        self._effort.left -= len(tally.terms)
        least = most = tally.known
        for coefficient, _, cells in tally.terms:
            is_certain = True
            for day, values in cells:
                if not open_values[day] & values:
                    break
                if open_values[day] & ~values:
                    is_certain = False
            else:
                least += coefficient if is_certain else min(0, coefficient)
                most += coefficient if is_certain else max(0, coefficient)
        return least, most
