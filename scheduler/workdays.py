"""What each option comes to on a given day, with her other work beside it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations, pairwise
from typing import NamedTuple

from scheduler.parts.cells import Cell
from scheduler.parts.shifts import OtherWork, Shift, minute_of_day
from scheduler.parts.stretches import is_allowed, lay_out

LONGEST_WORKING_DAY = 16 * 60  # a shift and a course that span more are two spells, with rest due between them


class Duty(NamedTuple):
    """A stretch of a given day. Times are minutes of elapsed time, so clock changes are in them."""

    code: str  # of its shift; blank for other work
    start: int
    end: int
    paid: int
    usually_paid: int  # on a day with no clock change
    usual_length: int  # the same, with its breaks
    is_work: bool = True  # being on call at home is not
    is_call_out: bool = False
    position: str = ""
    other_work: OtherWork | None = None

    @property
    def is_elsewhere(self) -> bool:
        return bool(self.other_work and self.other_work.elsewhere)

    def overlaps(self, other: "Duty") -> bool:
        return self.start < other.end and other.start < self.end


class Workday:
    """The duties of some options that differ in nothing but positions. On a day of other work, blank is `other`."""

    def __init__(self, bit: int, duties: Sequence[Duty], is_combination: bool) -> None:
        self.bit = bit
        self.duties = duties
        self.work = [duty for duty in duties if duty.is_work]
        self.start = min((duty.start for duty in self.work), default=0)
        self.end = max((duty.end for duty in self.work), default=0)
        self.usually_paid = sum(duty.usually_paid for duty in self.work)
        self._is_combination = is_combination

    @cached_property
    def is_double(self) -> bool:
        return sum(bool(duty.code) and not duty.is_call_out for duty in self.work) > 1

    @cached_property
    def has_overlap(self) -> bool:
        """Between its own shifts."""
        own = [duty for duty in self.work if duty.code]
        return any(one.overlaps(other) for one, other in combinations(own, 2))

    @cached_property
    def breaks(self) -> list[tuple[Duty, int]]:
        """Each duty after which rest is due before the day's next, with the minutes between them."""
        spells = [duty for duty in self.work if not duty.is_call_out]
        return [(first, then.start - first.end) for first, then in pairwise(spells) if self._needs_rest(first, then)]

    def _needs_rest(self, first: Duty, then: Duty) -> bool:
        if first.overlaps(then) or not (first.code or then.code):
            return False
        if first.code and then.code:
            return not self._is_combination
        return first.is_elsewhere or then.is_elsewhere or then.end - first.start > LONGEST_WORKING_DAY


@dataclass(frozen=True, eq=False)
class Choices:
    """What a nurse may do on one day. Nurses with an ordinary day share one, as a cache key."""

    booked: tuple[Workday, ...]  # those with any duty
    workdays: tuple[Workday, ...]  # those with work
    amounts: dict[object, dict[int, int]] = field(default_factory=dict)  # what counts have made of them

    @classmethod
    def of(cls, workdays: Iterable[Workday]) -> "Choices":
        booked = tuple(workday for workday in workdays if workday.duties)
        return cls(booked, tuple(workday for workday in booked if workday.work))


@dataclass(frozen=True)
class DayClock:
    """One day's times."""

    instant: Callable[[int], int]  # the elapsed minutes at which the clock shows so many past its midnight
    shifts: Mapping[str, Shift]
    combinations: Sequence[Collection[str]]

    def workday(self, bit: int, cell: Cell, other_work: Sequence[OtherWork]) -> Workday:
        is_combination = is_allowed([each.code for each in cell], self.combinations)
        return Workday(bit, self.duties(cell, other_work), is_combination)

    def duties(self, cell: Cell, other_work: Sequence[OtherWork]) -> tuple[Duty, ...]:
        """In order of time."""
        found = []
        for stretch in lay_out(cell, self.shifts, self.combinations):
            its = cell[stretch.place]
            duty = self._duty(its.code, stretch.start, stretch.end, stretch.paid)
            found.append(duty._replace(is_work=stretch.is_work, is_call_out=stretch.is_call_out, position=its.position))

        for work in other_work:
            start = minute_of_day(work.start)
            duty = self._duty("", start, start + work.clock_minutes, 0 if work.on_call else work.paid_minutes)
            found.append(duty._replace(is_work=not work.on_call, other_work=work))
        return tuple(sorted(found, key=lambda duty: duty.start))

    def _duty(self, code: str, first: int, last: int, usually_paid: int) -> Duty:
        start = self.instant(first)
        end = max(start, self.instant(last))
        length = last - first
        paid = usually_paid and max(0, usually_paid + end - start - length)
        return Duty(code, start, end, paid, usually_paid, length)


def shifts_in(duties: Sequence[Duty]) -> int:
    """How many shifts a day's duties count as. Other work here is one, unless it lies beside a shift."""
    shifts = [duty for duty in duties if duty.is_work and not duty.is_call_out]
    own = sum(bool(duty.code) for duty in shifts)
    has_other_work = any(duty.other_work and not duty.is_elsewhere for duty in shifts)
    return max(own, int(has_other_work)) + sum(duty.is_elsewhere for duty in shifts)
