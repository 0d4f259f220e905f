"""What approving a request would do to the cover."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta

from roster.base.refusal import Refusal
from roster.bridge.building import build_ward
from roster.bridge.judges import SiteJudge
from roster.models.leave import Leave
from roster.models.rosters import Period
from scheduler import words
from scheduler.words import Words, say

MOST_DAYS_SHOWN = 62


@dataclass(frozen=True)
class DayEffect:
    date: date
    groups: list[tuple[int, int]]  # for the ward, then each skill of hers: how many are left, and how many needed
    others_asking: int
    her_shift: Words

    @property
    def is_short(self) -> bool:
        return any(left < needed for left, needed in self.groups)


def effect_on_cover(leave: Leave) -> tuple[list[Words], list[DayEffect]]:
    """The names of the groups, and each day. It works for dates that no period has yet."""
    member = leave.member
    unit = leave.member.unit
    dates = Period(unit=unit, start=leave.first, end=min(leave.last, leave.first + timedelta(MOST_DAYS_SHOWN - 1)))
    try:
        judge = SiteJudge(build_ward(dates))
    except Refusal:
        return [], []

    ward = judge.ward
    her = next((index for index, key in enumerate(ward.names) if key == str(member.pk)), None)
    rooms = {
        skill: days
        for skill, days in judge.room_by_skill.items()
        if skill is None or (her is not None and ward.can_fill(ward.nurses[her], skill))
    }
    asking = Leave.objects.filter(member__unit=unit, state=Leave.State.REQUESTED, last__gte=leave.first)
    others = list(asking.exclude(member=member).values_list("first", "last"))
    cells = member.cells.filter(date__range=(dates.start, dates.end), shift__isnull=False).select_related("shift")
    shifts: dict[date, list[str]] = defaultdict(list)
    for cell in cells.order_by("shift__start"):
        shifts[cell.date].append(str(cell.shift))
    return [skill or say("All staff") for skill in rooms], [
        DayEffect(
            when,
            [(len(days[day].able - {her}), days[day].needed) for days in rooms.values()],
            sum(first <= when <= last for first, last in others),
            words.listed(shifts[when]),
        )
        for day, when in enumerate(dates.dates)
    ]
