"""A shift's colour follows the time of day, unless one was chosen for it."""

from collections import Counter
from collections.abc import Sequence

from scheduler.parts.shifts import Colour, Shift

LATE_FROM = 10  # the hour from which a start is no longer early

# Only a night is dark.
_NIGHT: tuple[Colour, ...] = ("indigo", "navy", "brown")
_EARLY: tuple[Colour, ...] = ("amber", "lime", "orange", "green")
_LATE: tuple[Colour, ...] = ("sky", "violet", "teal", "rose")


def shift_colours(shifts: Sequence[Shift]) -> dict[str, Colour]:
    """By code. Shifts of the same time of day differ, for as long as its colours last."""
    uses = Counter(shift.colour for shift in shifts if shift.colour)
    colours = {}
    for shift in shifts:
        colour = shift.colour
        if colour is None:
            colour = min(_palette(shift), key=uses.__getitem__)
            uses[colour] += 1
        colours[shift.code] = colour
    return colours


def _palette(shift: Shift) -> tuple[Colour, ...]:
    if shift.is_night:
        return _NIGHT
    return _EARLY if shift.start.hour < LATE_FROM else _LATE
