"""The stretches of days that counts and weekly rest look at."""

from collections.abc import Iterable
from datetime import date, timedelta
from functools import partial
from itertools import groupby

from scheduler.parts.days import WEEKDAYS
from scheduler.timeline import Timeline


def fixed_windows(timeline: Timeline, anchor: date, length: int) -> list[range]:
    """Back-to-back windows, one of which starts on `anchor`, as far as they touch the period."""
    first = -((-timeline.day_of(anchor)) % length)
    starts = range(first, timeline.days, length)
    return _once_each(timeline, (range(start, start + length) for start in starts))


def weeks(timeline: Timeline) -> list[range]:
    start = timeline.date(0)
    lead = (start.weekday() - WEEKDAYS.index(timeline.ward.week_starts)) % 7
    return fixed_windows(timeline, start - timedelta(days=lead), 7)


def months(timeline: Timeline) -> list[range]:
    days = range(-31, timeline.days + 31)
    grouped = (list(month) for _, month in groupby(days, lambda day: timeline.date(day).month))
    touching = (month for month in grouped if month[-1] >= 0 and month[0] < timeline.days)
    return _once_each(timeline, (range(month[0], month[-1] + 1) for month in touching))


def sliding_windows(timeline: Timeline, nurse: int, length: int) -> list[range]:
    """Any `length` days. One that starts or ends on an unknown day says nothing more, and is left out."""
    if timeline.repeats:
        starts = list(range(timeline.days))
    else:
        known = partial(timeline.known, nurse)
        starts = [day for day in timeline.starts(length) if known(day) and known(day + length - 1)]
        # A window that runs past the last known day is still needed for the days that no other reaches.
        if not starts or starts[-1] + length < timeline.days:
            starts += [next(d for d in timeline.starts(length) if known(d) and d + length >= timeline.days)]
    return _once_each(timeline, (range(start, start + length) for start in starts))


def reference_periods(timeline: Timeline, nurse: int, length: int) -> list[range]:
    """The `length` days that end with the period, and those that end whole weeks from that and are wholly known."""
    if timeline.repeats:
        if length >= timeline.days:
            return [range(timeline.days)]
        return [range(start, start + length) for start in range(0, timeline.days, 7)]

    known = timeline.known_span(nurse)
    starts = {timeline.days - length}
    for start in timeline.starts(length):
        is_known = start in known and start + length - 1 in known
        # Without the one that starts with it, the first days of a long period would be in none.
        is_wanted = (timeline.days - start - length) % 7 == 0 or (start == 0 and length < timeline.days)
        if is_known and is_wanted:
            starts.add(start)
    return [range(start, start + length) for start in sorted(starts)]


def _once_each(timeline: Timeline, windows: Iterable[range]) -> list[range]:
    """Drops the windows of a repeating period that come round to the same days again."""
    if not timeline.repeats:
        return list(windows)
    return list({tuple(sorted(map(timeline.wrap, days))): days for days in windows}.values())
