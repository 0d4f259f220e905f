"""The clock arithmetic behind rest: which duties on nearby days lie too close together.

Each function takes consecutive days' choices and gives patterns as one mask for each day.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence

from scheduler.parts.shifts import DAY_MINUTES
from scheduler.workdays import Choices, Duty, Workday

Masks = tuple[int, ...]
Finder = Callable[[Sequence[Choices], int], list[Masks]]


def too_soon(earlier: Sequence[Workday], later: Sequence[Workday], minutes: int) -> list[tuple[int, int]]:
    """Pairs of masks, (earlier, later), with less than `minutes` between them."""
    by_followers: dict[int, int] = defaultdict(int)
    for first in earlier:
        by_followers[sum(then.bit for then in later if then.start - first.end < minutes)] |= first.bit
    return [(firsts, followers) for followers, firsts in by_followers.items() if followers]


def unbroken_rests(days: Sequence[Choices], start: int, end: int, minutes: int) -> list[Masks]:
    """The ways to keep `minutes` free between `start` and `end`, as the duties that each one bars.

    A way that bars all that another does, and more, is left out.
    """
    spells = [[(duty.start, duty.end, each.bit) for each in day.workdays for duty in each.work] for day in days]
    openings = {start, *(last for day in spells for _, last, _ in day if last > start)}
    ways = {tuple(_busy(day, at, at + minutes) for day in spells) for at in openings if at + minutes <= end}
    return sorted(
        way
        for way in ways
        if not any(other != way and all(a & ~b == 0 for a, b in zip(other, way, strict=True)) for other in ways)
    )


def _busy(spells: list[tuple[int, int, int]], start: int, end: int) -> int:
    barred = 0
    for first, last, bit in spells:
        if first < end and last > start:
            barred |= bit
    return barred


def restless_days(days: Sequence[Choices], minutes: int) -> list[Masks]:
    """The duties, on one day or two, that leave no `minutes` free in the 24 hours from the start of the first.

    A shift is as long as it usually is, so that a clock change cannot bar the night.
    """
    too_long = sum(each.bit for each in days[0].workdays if _usual_rest(each) < minutes)
    if len(days) == 1:
        return [(too_long,)] if too_long else []

    by_followers: dict[int, int] = defaultdict(int)
    for first in days[0].workdays:
        if first.bit & too_long:
            continue
        followers = 0
        for then in days[1].workdays:
            if _longest_rest([*first.work, *then.work], first.start + DAY_MINUTES) < minutes:
                followers |= then.bit
        by_followers[followers] |= first.bit
    return [(firsts, followers) for followers, firsts in by_followers.items() if followers]


def _usual_rest(workday: Workday) -> int:
    clock_change = sum(duty.end - duty.start - duty.usual_length for duty in workday.work)
    return _longest_rest(workday.work, workday.start + DAY_MINUTES + clock_change)


def _longest_rest(duties: Sequence[Duty], until: int) -> int:
    """From the first duty on. A rest that begins in time counts whole."""
    free_from = duties[0].end
    longest = 0
    for duty in duties[1:]:
        if free_from < until:
            longest = max(longest, duty.start - free_from)
        free_from = max(free_from, duty.end)
    return max(longest, until - free_from)


def overlong_days(days: Sequence[Choices], minutes: int) -> list[Masks]:
    """The duties, one on each of these days, that put more than `minutes` of work in some 24 hours.

    Those that do so without their first or their last day are left out.
    """
    chains: list[tuple[Workday, ...]] = [(workday,) for workday in days[0].workdays]
    for day in days[1:]:
        chains = [
            (*chain, then)
            for chain in chains
            if _busiest_day(chain) <= minutes
            for then in day.workdays
            if then.start - chain[0].end < DAY_MINUTES and _busiest_day((*chain[1:], then)) <= minutes
        ]

    lasts: dict[Masks, int] = defaultdict(int)
    for chain in chains:
        if _busiest_day(chain) > minutes:
            lasts[tuple(workday.bit for workday in chain[:-1])] |= chain[-1].bit
    return [(*leading, last) for leading, last in lasts.items()]


def _busiest_day(workdays: Sequence[Workday]) -> int:
    """The most minutes worked in any 24 hours. No shift gives more than it usually pays."""
    duties = [duty for workday in workdays for duty in workday.work]
    turning_points = {
        at
        for duty in duties
        for at in (
            duty.start,
            duty.end - duty.usually_paid,
            duty.end - DAY_MINUTES,
            duty.start + duty.usually_paid - DAY_MINUTES,
        )
    }
    return max(
        sum(max(0, min(min(d.end, at + DAY_MINUTES) - max(d.start, at), d.usually_paid)) for d in duties)
        for at in turning_points
    )
