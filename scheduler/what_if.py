"""What would follow if some people worked other shifts, asked in the ward's own terms."""

from collections.abc import Mapping
from datetime import date, datetime

from scheduler.consequences import Consequences
from scheduler.reading import Reading

NewShifts = Mapping[tuple[str, date], str | None]  # a shift's code, or None for no shift, by a nurse's key and a date


def what_if(reading: Reading, new_shifts: NewShifts) -> Consequences:
    """What those shifts would break, ease or cost, in place of the roster's own."""
    timeline = reading.problem.timeline
    keys = list(timeline.ward.names)
    codes = [*timeline.bits, None]

    changes = {}
    for (key, when), code in new_shifts.items():
        changes[keys.index(key), timeline.day_of(when)] = codes.index(code)
    return Consequences(reading, changes)


def has_begun(reading: Reading, code: str, when: date, now: datetime) -> bool:
    """Whether that day's shift has started."""
    timeline = reading.problem.timeline
    duties = timeline.choices(0, timeline.day_of(when)).duties  # these are kept, and anyone's have every shift
    start = next(duty.start for duty in duties if duty.bit == timeline.bits[code])
    return start <= now.timestamp() / 60
