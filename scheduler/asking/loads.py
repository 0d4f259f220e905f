"""What each nurse's line adds up to. No rule is lowered for it, so it is quick for any ward."""

from collections.abc import Sequence
from datetime import date
from fractions import Fraction
from functools import cached_property

from scheduler.grid import Roster, to_lines
from scheduler.parts.shifts import Shift
from scheduler.rules import workload
from scheduler.rules.wish_verdicts import wish_verdicts
from scheduler.summary import duties_of
from scheduler.tally import Lines
from scheduler.timeline import Duty, Timeline
from scheduler.ward import Ward


class Load:
    """One nurse's part of a roster."""

    def __init__(self, timeline: Timeline, nurse: int, line: Sequence[int]) -> None:
        self._timeline = timeline
        self._nurse = nurse
        self._line = line

    @property
    def shifts(self) -> dict[date, Shift]:
        """On the days when she has one."""
        timeline = self._timeline
        worked = ((day, value) for day, value in enumerate(self._line) if value < len(timeline.bits))
        return {timeline.date(day): timeline.shifts_on(day)[value] for day, value in worked}

    @property
    def duties(self) -> int:
        """Her shifts and study days in this unit."""
        return len(self._duties)

    @property
    def minutes(self) -> int:
        """Paid, for those duties."""
        return sum(duty.paid for duty in self._duties)

    @property
    def minutes_due(self) -> Fraction | None:
        """By her contract, if she has one."""
        return workload.due(self._timeline, self._nurse, "hours")

    @cached_property
    def wishes(self) -> dict[date, bool]:
        """For each day on which she had a wish, whether it is granted."""
        verdicts = wish_verdicts(self._timeline, self._nurse, self._line)
        return {self._timeline.date(day): is_granted for day, is_granted in verdicts.items()}

    @property
    def is_ever_available(self) -> bool:
        return any(self._timeline.available(self._nurse, day) for day in range(self._timeline.days))

    @cached_property
    def _duties(self) -> list[Duty]:
        return duties_of(self._timeline, self._nurse, self._line)


def loads_of(ward: Ward, roster: Roster) -> dict[str, Load]:
    """By each nurse's key."""
    return loads_in(Timeline(ward), to_lines(ward, roster))


def loads_in(timeline: Timeline, lines: Lines) -> dict[str, Load]:
    return {key: Load(timeline, nurse, lines[nurse]) for nurse, key in enumerate(timeline.ward.names)}
