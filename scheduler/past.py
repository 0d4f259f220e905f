"""What a moment in a period leaves open. The engine has no clock, so the moment is always given."""

from collections import defaultdict
from dataclasses import replace
from datetime import datetime

from scheduler.tally import Lines, Possible, Tally, members
from scheduler.timeline import Timeline
from scheduler.workdays import Duty


def still_open(timeline: Timeline, lines: Lines, now: datetime, told: Lines | None = None) -> Possible:
    """For each cell, the values that it can still have. `told` is the roster as it was published.

    A duty stays once it has begun, and a day off once its day has ended. Nobody is given a shift that has begun.
    """
    minute = now.timestamp() / 60
    possible: Possible = [[] for _ in lines]
    for day in range(timeline.days):
        has_ended = timeline.instant(day + 1, 0) <= minute
        is_far_ahead = timeline.instant(day - 1, 0) > minute
        for nurse, (line, published) in enumerate(zip(lines, told or lines, strict=True)):
            values = timeline.domain[nurse][day]
            if has_ended:
                values = 1 << line[day]
            elif not is_far_ahead:
                values = _with_the_same_past(timeline, nurse, day, minute, line[day], published[day])
            possible[nurse].append(values)
    return possible


def _with_the_same_past(timeline: Timeline, nurse: int, day: int, minute: float, held: int, published: int) -> int:
    def begun(value: int) -> list[Duty]:
        return [duty for duty in timeline.duties(nurse, day, value) if duty.code and duty.start <= minute]

    if begun(published) and begun(published) != begun(held):
        return 1 << held  # she is correcting it
    return sum(1 << value for value in members(timeline.domain[nurse][day]) if begun(value) == begun(held))


def forgiven(tally: Tally, possible: Possible, timeline: Timeline) -> Tally:
    """A must that asks no more than the open cells can give: what is past cannot be made up for, or taken back."""
    if not _touches_the_past(tally, possible, timeline):
        return tally

    lowest = highest = tally.known
    by_cell: dict[tuple[int, int], dict[int, int]] = defaultdict(lambda: defaultdict(int))
    for coefficient, nurse, cells in tally.terms:
        if len(cells) == 1:
            day, values = cells[0]
            for value in members(values):
                by_cell[nurse, day][value] += coefficient
        elif all(not possible[nurse][day] & ~values for day, values in cells):
            lowest += coefficient
            highest += coefficient
        elif all(possible[nurse][day] & values for day, values in cells):
            lowest += min(0, coefficient)
            highest += max(0, coefficient)

    for (nurse, day), adds in by_cell.items():
        amounts = [adds[value] for value in members(possible[nurse][day])]
        lowest += min(amounts)
        highest += max(amounts)

    if tally.shortfall(highest):
        return replace(tally, low=highest)
    if tally.excess(lowest):
        return replace(tally, high=lowest)
    return tally


def _touches_the_past(tally: Tally, possible: Possible, timeline: Timeline) -> bool:
    def is_narrowed(nurse: int, day: int) -> bool:
        return bool(timeline.offered[nurse][day] & ~possible[nurse][day])

    if not tally.terms:  # such as the cover of a skill that nobody has
        days = [day for day in tally.days if 0 <= day < timeline.days]
        return all(is_narrowed(nurse, day) for nurse in range(len(possible)) for day in days)
    return any(is_narrowed(term.nurse, day) for term in tally.terms for day, _ in term.cells)
