"""Everyone's wishes for a period, and the days on which they collide."""

from dataclasses import dataclass
from datetime import date

from roster.bridge.judges import judge_for
from roster.models.rosters import Period
from roster.models.wishes import Sheet
from roster.reports.grid import Day, grid_days
from scheduler import Ward, words
from scheduler.formats.spreadsheets import LEAVE_MARK
from scheduler.parts.colours import shift_colours
from scheduler.parts.references import OFF
from scheduler.parts.sheets import FIRST_CHOICE, Favourites
from scheduler.parts.staff import Nurse
from scheduler.words import Words, say


@dataclass(frozen=True)
class Heat:
    day: Day
    wanting: int
    spare: int

    @property
    def css(self) -> str:
        if self.wanting > self.spare:
            return "too-many"
        if self.wanting and 3 * self.wanting >= 2 * self.spare:
            return "full" if self.wanting == self.spare else "filling"
        return ""


@dataclass(frozen=True)
class Mark:
    day: Day
    text: Words
    label: Words
    css: str


def wanting_off(ward: Ward, when: date) -> set[int]:
    """Those who would otherwise count toward the day's cover, by their places in the ward."""
    codes = [shift.code for shift in ward.shifts]
    found = set()
    for place, nurse in enumerate(ward.nurses):
        is_away = not nurse.employed(when) or any(leave.first <= when <= leave.last for leave in nurse.leave)
        if nurse.counts_toward_cover and not is_away and nurse.wishes and nurse.wishes.wants_off(when, codes):
            found.add(place)
    return found


class Overview:
    def __init__(self, period: Period) -> None:
        self.judge = judge_for(period)
        self.ward = ward = self.judge.ward
        self.days = grid_days(ward)
        self.codes = [shift.code for shift in ward.shifts]
        self.colours = shift_colours(ward.shifts)
        self.sheets = {str(sheet.member_id): sheet for sheet in period.sheets.select_related("filled_by__person")}

    @property
    def heat(self) -> list[tuple[Words, list[Heat]]]:
        wanting = [wanting_off(self.ward, day.date) for day in self.days]
        rows: list[tuple[Words, list[Heat]]] = []
        for skill, rooms in self.judge.room_by_skill.items():
            heats = []
            for day, room, anyone in zip(self.days, rooms, wanting, strict=True):
                skilled = {place for place in anyone if self.ward.can_fill(self.ward.nurses[place].on(day.date), skill)}
                off_anyway = skilled - room.able  # a must keeps them off, so they take nobody's place
                heats.append(Heat(day, len(skilled), room.spare + len(off_anyway)))
            rows.append((skill or say("All staff"), heats))
        return rows

    @property
    def rows(self) -> list[tuple[Nurse, Sheet | None, list[Mark]]]:
        return [
            (nurse, self.sheets.get(nurse.key), [self._mark(nurse, day) for day in self.days])
            for nurse in self.ward.nurses
            if any(nurse.employed(day.date) for day in self.days)
        ]

    def _mark(self, nurse: Nurse, day: Day) -> Mark:
        if any(leave.first <= day.date <= leave.last for leave in nurse.leave):
            return Mark(day, LEAVE_MARK, say("Leave"), "leave")
        if not nurse.employed(day.date):
            return Mark(day, "", say("Not on the staff"), "absent")

        sheet = nurse.wishes
        if isinstance(sheet, Favourites):
            code = sheet.shifts.get(day.date, "")
            points = sheet.days_off.get(day.date, 0)
            labels = [say("prefers {code}", code=code)] if code else []
            if points:
                first = points >= FIRST_CHOICE
                label = words.joined([say("First-choice day off") if first else say("Second-choice day off"), *labels])
                return Mark(day, "★" if first else "☆", label, "wants-off" if first else "would-like-off")
            if code:
                return Mark(day, code, say("Prefers {code}", code=code), f"shift-{self.colours[code]}")
        elif sheet and any((scores := sheet.scores.get(day.date, {})).values()):
            each = [f"{code} {scores.get(code, 0)}" for code in self.codes]
            label = say("Scores: {shifts}, off {off}", shifts=", ".join(each), off=scores.get(OFF, 0))
            if sheet.wants_off(day.date, self.codes):
                return Mark(day, "★", label, "wants-off")
            worst = max(scores, key=lambda code: scores[code])
            return Mark(day, f"{'–' if worst == OFF else worst}:{scores[worst]}", label, "scored")
        return Mark(day, "", say("No wish"), "")
