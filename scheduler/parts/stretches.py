"""Where a cell's duties lie on the clock, and what they pay."""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from scheduler.parts.cells import Assignment, Cell, Times
from scheduler.parts.shifts import DAY_MINUTES, Shift, minute_of_day


class Stretch(NamedTuple):
    """Its times are minutes on the wall clock, from the midnight that begins the cell's day."""

    place: int  # of its shift in the cell
    start: int
    end: int
    paid: int
    is_work: bool  # being on call at home is not
    is_call_out: bool = False


def is_allowed(codes: Collection[str], combinations: Iterable[Collection[str]]) -> bool:
    """Whether one person may have those shifts on one day, with no rest between them."""
    different = set(codes)
    if len(different) < len(codes):
        return False
    return len(codes) < 2 or any(different == set(combination) for combination in combinations)


def lay_out(cell: Cell, shifts: Mapping[str, Shift], combinations: Iterable[Collection[str]]) -> list[Stretch]:
    """In order of time. `shifts` have that day's times."""
    stretches = []
    for place, each in enumerate(cell):
        stretches += _stretches_of(place, each, shifts[each.code])
    stretches.sort(key=lambda stretch: stretch.start)

    # In a combination, the handover between two shifts is worked once. So is a call-out that runs into a shift.
    is_combination = is_allowed([each.code for each in cell], combinations)
    before = None
    for index, stretch in enumerate(stretches):
        if not stretch.is_work:
            continue
        if before and stretch.start < before.end < stretch.end and (is_combination or _has_call_out(before, stretch)):
            paid = max(0, stretch.paid - (before.end - stretch.start))
            stretches[index] = stretch._replace(start=before.end, paid=paid)
        before = stretch
    return stretches


def _has_call_out(*stretches: Stretch) -> bool:
    return any(each.is_call_out for each in stretches)


def _stretches_of(place: int, assignment: Assignment, shift: Shift) -> list[Stretch]:
    start = minute_of_day(shift.start)
    end = start + shift.clock_minutes
    paid = shift.paid_minutes
    if assignment.times:
        unpaid = shift.clock_minutes - paid
        start, end = placed(assignment.times, start, end)
        paid = max(0, end - start - unpaid) if paid else 0

    found = [Stretch(place, start, end, paid, not shift.is_at_home)]
    for call_out in assignment.call_outs:
        first, last = placed(call_out, start, end)
        found.append(Stretch(place, first, last, last - first, is_work=True, is_call_out=True))
    return found


def placed(times: Times, near_start: int, near_end: int) -> tuple[int, int]:
    """Clock times name no day, so they go where they share the most with a stretch."""
    minute = minute_of_day(times.start)
    length = (minute_of_day(times.end) - minute) % DAY_MINUTES or DAY_MINUTES
    starts = (minute, minute + DAY_MINUTES, minute - DAY_MINUTES)
    start = max(starts, key=lambda each: min(each + length, near_end) - max(each, near_start))
    if min(start + length, near_end) < max(start, near_start) and not 0 <= start < DAY_MINUTES:
        start = minute  # times that have nothing to do with it stay on its own day
    return start, start + length
