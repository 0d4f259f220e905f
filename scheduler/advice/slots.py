"""Head counts that can be added up."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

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
        cells = {term.cells for term in tally.terms}
        if len(cells) <= 1:
            day, shifts = cells.pop()[0] if cells else (tally.days[0], 0)
            yield Slot(tally, tally.cover, day, shifts, frozenset(term.nurse for term in tally.terms))


def apart(slots: Sequence[Slot]) -> dict[int, list[Slot]]:
    """For each day, those of the slots, taken in order, that share no shift."""
    days: dict[int, list[Slot]] = defaultdict(list)
    for slot in slots:
        if not any(slot.shifts & other.shifts for other in days[slot.day]):
            days[slot.day].append(slot)
    return dict(sorted(days.items()))
