from functools import cached_property

from scheduler.advice.capacity import Capacity
from scheduler.advice.hazards import Hazard, hazards
from scheduler.advice.room import Room, room_by_skill
from scheduler.advice.shortages import shortages
from scheduler.asking.judged_roster import JudgedRoster
from scheduler.grid import Roster, to_lines
from scheduler.problem import lower
from scheduler.quality import Gauge
from scheduler.reading import Reading
from scheduler.summary import Summary
from scheduler.tally import Tally
from scheduler.ward import Ward
from scheduler.words import Words


class WardTooLarge(Exception):
    pass


class Judge:
    """A lowered ward. Making one is slow, and judging a roster with it is quick."""

    def __init__(self, ward: Ward, *, largest_size: int | None = None) -> None:
        """Raises WardTooLarge as soon as its size passes `largest_size`."""
        self.ward = ward
        self.size = 0  # its terms, which its memory goes by
        self._largest_size = largest_size
        self._problem = lower(ward, self._count)
        self._last: Reading | None = None

    def _count(self, tally: Tally) -> None:
        self.size += len(tally.terms) + 1
        if self._largest_size is not None and self.size > self._largest_size:
            raise WardTooLarge

    def read(self, roster: Roster) -> JudgedRoster:
        """Only what differs from the last roster is counted again."""
        lines = to_lines(self.ward, roster)
        last = self._last
        reading = last.moved_to(lines) if last else Reading.of(self._problem, lines)
        self._last = reading
        return JudgedRoster(reading, lambda: self._summary, lambda: self._gauge)

    @cached_property
    def shortages(self) -> list[Words]:
        """Each is a proof that no roster exists."""
        return shortages(self._capacity)

    @cached_property
    def hazards(self) -> list[Hazard]:
        """What the musts allow, and a ward would not expect."""
        return hazards(self._capacity)

    @property
    def room_by_skill(self) -> dict[str | None, list[Room]]:
        """How many can be off on each day. None is the whole ward."""
        return room_by_skill(self._problem)

    @cached_property
    def _capacity(self) -> Capacity:
        return Capacity(self._problem)

    @cached_property
    def _summary(self) -> Summary:
        return Summary(self._problem)

    @cached_property
    def _gauge(self) -> Gauge:
        return Gauge(self._problem)
