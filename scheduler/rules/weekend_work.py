"""Where a period's weekends lie, and what makes one a weekend worked."""

from collections.abc import Sequence

from scheduler.parts.days import WEEKDAYS
from scheduler.rules.workload import Sum
from scheduler.timeline import Timeline
from scheduler.wording import Amount
from scheduler.words import Noun, say, say_n

WEEKENDS_WORKED = Amount(Noun(say_n("{count} weekend worked", "{count} weekends worked"), say("weekends worked")))


def weekend_starts(timeline: Timeline) -> list[int]:
    """The first day of each weekend that touches the period, by its eve at least."""
    first = (WEEKDAYS.index(timeline.ward.weekend.days[0]) - timeline.date(0).weekday()) % 7
    if timeline.repeats:
        return list(range(first, timeline.days, 7))
    starts = range(first - 7, timeline.days + 1, 7)
    return [s for s in starts if any(timeline.inside(day) for day, _ in weekend_days(timeline, s))]


def weekend_days(timeline: Timeline, first: int) -> list[tuple[int, int]]:
    """The days of a weekend, each with the work that makes it a weekend worked."""
    weekend = timeline.ward.weekend
    eve = [(first - 1, timeline.values(weekend.eve_shifts))] if weekend.eve_shifts else []
    return eve + [(first + offset, timeline.work) for offset in range(len(weekend.days))]


def is_there_for(timeline: Timeline, nurse: int, first: int) -> bool:
    days = range(first, first + len(timeline.ward.weekend.days))
    return not all(timeline.away(nurse, day) for day in days)


def weekends_worked(timeline: Timeline, nurse: int, firsts: Sequence[int]) -> Sum:
    total = Sum(nurse)
    for first in firsts:
        days = weekend_days(timeline, first)
        known = [(day, values) for day, values in days if timeline.known(nurse, day)]
        settled = total.known
        for pattern in first_worked(timeline, known):
            total.add(1, timeline.match(nurse, pattern))
        if total.known == settled and is_there_for(timeline, nurse, first):
            total.unknown += len(known) < len(days)
    return total


def first_worked(timeline: Timeline, days: list[tuple[int, int]]) -> list[list[tuple[int, int]]]:
    """One pattern for each day that could be the first worked, so that at most one holds."""
    return [
        [*((day, timeline.anything & ~values) for day, values in days[:index]), days[index]]
        for index in range(len(days))
    ]
