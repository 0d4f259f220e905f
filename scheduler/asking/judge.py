import threading
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from scheduler.advice.capacity import Capacity
from scheduler.advice.hazards import Hazard, hazards
from scheduler.advice.room import Room, room_by_skill
from scheduler.advice.shortages import shortages
from scheduler.asking.judged_roster import JudgedRoster
from scheduler.collecting import collector_paused
from scheduler.differing import difference_between
from scheduler.grid import Roster, to_lines
from scheduler.hours.reckoning import Reckoning, reckon
from scheduler.lowering import Lowering
from scheduler.parts.cells import Cell
from scheduler.problem import Problem
from scheduler.quality import Gauge
from scheduler.reading import Reading
from scheduler.summary import Summary
from scheduler.tally import Tally
from scheduler.timeline import Timeline
from scheduler.ward import Ward
from scheduler.words import Words


class WardTooLarge(Exception):
    pass


def too_many_options(ward: Ward) -> Words:
    """Why no search can be made, if someone could be given too many different duties. Else blank."""
    return Timeline(ward).excess if ward.asked_positions else ""


class Judge:
    """A lowered ward. Making one is slow, and judging a roster with it is quick."""

    def __init__(self, ward: Ward, *, largest_size: int | None = None, like: Iterable["Judge"] = ()) -> None:
        """Raises WardTooLarge as soon as its size passes `largest_size`.

        If one of those that it is `like` differs only in some people's wishes, leave or past, only they are lowered.
        """
        self.ward = ward
        self.size = 0  # its terms, which its memory goes by
        self.origin = object()  # judges with the same one share most of their tallies
        self._largest_size = largest_size
        self._summary: Summary | None = None
        self._lock = threading.RLock()
        self._last: Reading | None = None
        self._reckoned: dict[int, tuple[list[int], Reckoning]] = {}

        with collector_paused():
            if not any(map(self._follow, like)):
                self._lowering = Lowering(Timeline(ward), self._count)
        self._timeline = self._lowering.timeline
        self._problem = self._lowering.problem

    def _follow(self, earlier: "Judge") -> bool:
        """Takes over what still holds of it, if that can be done."""
        if (difference := difference_between(earlier.ward, self.ward)) is None:
            return False
        with earlier._lock:
            lowering = earlier._lowering.for_ward(self.ward, difference)
            last = earlier._last
        if lowering is None:
            return False

        changed = difference.nurses
        problem = lowering.problem
        self._lowering = lowering
        self.size = earlier.size
        self.origin = earlier.origin
        self._last = last.under(problem) if last else None
        self._summary = earlier._summary.under(problem, changed) if earlier._summary else None
        self._reckoned = {nurse: kept for nurse, kept in earlier._reckoned.copy().items() if nurse not in changed}
        if "gauge" in vars(earlier):
            self.gauge = Gauge(problem)
            self.gauge.learn_from(earlier.gauge, changed)
        if difference.is_only_wishes and not any(rule.reads_wishes and rule.is_must for rule in self.ward.rules):
            vars(self).update({name: vars(earlier)[name] for name in ("shortages", "hazards") if name in vars(earlier)})
        return True

    def _count(self, tally: Tally) -> None:
        self.size += len(tally.terms) + 1
        if self._largest_size is not None and self.size > self._largest_size:
            raise WardTooLarge

    def read(self, roster: Roster) -> JudgedRoster:
        """Only what differs from the last roster is counted again."""
        with self._lock:
            lines = to_lines(self._timeline, roster)
            problem = self._lowering.catch_up()
            last = self._last
            reading = self._last = last.under(problem).moved_to(lines) if last else Reading.of(problem, lines)
        return JudgedRoster(reading, self)

    def admitting(self, reading: Reading, cells: Mapping[tuple[int, int], Sequence[Cell]]) -> Reading:
        """The same reading, made able to judge those cells too. They are listed by nurse and day."""
        with self._lock:
            for (nurse, day), hers in cells.items():
                for cell in hers:
                    self._timeline.admit(nurse, day, cell)
            return reading.under(self._lowering.catch_up())

    def reckoning_of(self, nurse: int, line: Sequence[int]) -> Reckoning:
        """It is kept until her line changes."""
        kept = self._reckoned.get(nurse)
        if kept is None or kept[0] != list(line):
            kept = self._reckoned[nurse] = (list(line), reckon(self._timeline, nurse, line))
        return kept[1]

    def summary_of(self, problem: Problem) -> Summary:
        known = self._summary
        if known is None or known.problem is not problem:
            known = self._summary = known.under(problem) if known else Summary(problem)
        return known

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
    def gauge(self) -> Gauge:
        return Gauge(self._problem)
