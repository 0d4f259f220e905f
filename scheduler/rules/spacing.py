"""The clock arithmetic behind rest: which duties on nearby days lie too close together.

Each function takes consecutive days' choices and gives patterns as one mask for each day.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence

from scheduler.parts.shifts import DAY_MINUTES
from scheduler.timeline import Choices, Duty

Masks = tuple[int, ...]
Finder = Callable[[Sequence[Choices], int], list[Masks]]


def too_soon(earlier: Sequence[Duty], later: Sequence[Duty], minutes: int) -> list[tuple[int, int]]:
    """Pairs of masks, (earlier, later), with less than `minutes` between them."""
    by_followers: dict[int, int] = defaultdict(int)
    for first in earlier:
        by_followers[sum(then.bit for then in later if then.start - first.end < minutes)] |= first.bit
    return [(firsts, followers) for followers, firsts in by_followers.items() if followers]


def unbroken_rests(days: Sequence[Choices], start: int, end: int, minutes: int) -> list[Masks]:
    """The ways to keep `minutes` free between `start` and `end`, as the duties that each one bars.

    A way that bars all that another does, and more, is left out.
    """
    openings = {start, *(duty.end for day in days for duty in day.duties if duty.end > start)}
    ways = {
        tuple(sum(d.bit for d in day.duties if d.start < at + minutes and d.end > at) for day in days)
        for at in openings
        if at + minutes <= end
    }
    return sorted(
        way
        for way in ways
        if not any(other != way and all(a & ~b == 0 for a, b in zip(other, way, strict=True)) for other in ways)
    )


def restless_days(days: Sequence[Choices], minutes: int) -> list[Masks]:
    """The duties, on one day or two, that leave no `minutes` free in the 24 hours from the start of the first.

    A shift is as long as it usually is, so that a clock change cannot bar the night.
    """
    too_long = sum(duty.bit for duty in days[0].duties if duty.usual_length + minutes > DAY_MINUTES)
    if len(days) == 1:
        return [(too_long,)] if too_long else []

    by_followers: dict[int, int] = defaultdict(int)
    for first in days[0].duties:
        if first.bit & too_long:
            continue
        followers = 0
        for then in days[1].duties:
            rest_between = then.start - first.end
            rest_after = first.start + DAY_MINUTES - then.end
            if max(rest_between, rest_after) < minutes:
                followers |= then.bit
        by_followers[followers] |= first.bit
    return [(firsts, followers) for followers, firsts in by_followers.items() if followers]


def overlong_days(days: Sequence[Choices], minutes: int) -> list[Masks]:
    """The duties, one on each of these days, that put more than `minutes` of work in some 24 hours.

    Those that do so without their first or their last day are left out.
    """
    chains: list[tuple[Duty, ...]] = [(duty,) for duty in days[0].duties]
    for day in days[1:]:
        chains = [
            (*chain, duty)
            for chain in chains
            if _busiest_day(chain) <= minutes
            for duty in day.duties
            if duty.start - chain[0].end < DAY_MINUTES and _busiest_day((*chain[1:], duty)) <= minutes
        ]

    lasts: dict[Masks, int] = defaultdict(int)
    for chain in chains:
        if _busiest_day(chain) > minutes:
            lasts[tuple(duty.bit for duty in chain[:-1])] |= chain[-1].bit
    return [(*leading, last) for leading, last in lasts.items()]


def _busiest_day(duties: Sequence[Duty]) -> int:
    """The most minutes worked in any 24 hours. No shift gives more than it usually pays."""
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
