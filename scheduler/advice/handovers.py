"""The cells that two nurses have once one of them gives the other a shift."""

from scheduler.parts.cells import Assignment
from scheduler.timeline import Timeline


def without(timeline: Timeline, value: int, place: int) -> int:
    """The option that is left when a cell loses one of its shifts."""
    cell = timeline.options.cells[value]
    return timeline.options.value_of((*cell[:place], *cell[place + 1 :]))


def ways_to_take(timeline: Timeline, nurse: int, day: int, held: int, given: Assignment) -> list[tuple[int, bool]]:
    """Each option in which she has that shift, with whether she leaves her own for it.

    She has it at its usual times, and in its position if she may fill that. Beside her own comes first.
    """
    options = timeline.options
    hers = options.cells[held]
    if any(each.code == given.code for each in hers):
        return []

    ways = []
    for kept in dict.fromkeys([hers, ()]):
        for position in (given.position, ""):
            value = options.find(options.reader.in_order([*kept, Assignment(given.code, position)]))
            if value is not None and timeline.offered[nurse][day] >> value & 1:
                ways.append((value, kept != hers))
                break
    return ways
