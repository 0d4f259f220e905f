"""Head counts that can be added up."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_

from scheduler.tally import OnDutyAt, Tally


@dataclass(frozen=True)
class Slot:
    """A head count on one day, which its people can only fill with these shifts."""

    tally: Tally
    counted: OnDutyAt
    day: int
    shifts: int
    people: frozenset[int]

    @property
    def need(self) -> int:
        return (self.tally.low or 0) - self.tally.known


def slots_of(tallies: Iterable[Tally]) -> Iterator[Slot]:
    for tally in tallies:
        if tally.cover is None or tally.cover.share_of is not None:
            continue
        cells = {cell for term in tally.terms for cell in term.cells}
        days = {day for day, _ in cells} or {tally.days[0]}
        if len(days) == 1:
            shifts = reduce(or_, (values for _, values in cells), 0)
            yield Slot(tally, tally.cover, days.pop(), shifts, frozenset(term.nurse for term in tally.terms))


def apart(slots: Sequence[Slot]) -> dict[int, list[Slot]]:
    """For each day, those of the slots, taken in order, of which nobody can fill two."""
    days: dict[int, list[Slot]] = defaultdict(list)
    for slot in slots:
        if not any(slot.shifts & other.shifts for other in days[slot.day]):
            days[slot.day].append(slot)
    return dict(sorted(days.items()))
