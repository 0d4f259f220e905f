"""Reading sheets, and the limits on them.

A day's wishes are a value by key, which is a shift's id or "off". Among favourites, one shift may
have 1, and the day off 3 or 1. Among scores, any key has 1 to 5, and the rest have 0.
"""

from collections import Counter
from collections.abc import Iterable
from datetime import date, datetime
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone

from roster.models.leave import Leave
from roster.models.rosters import Period
from roster.models.units import Membership, SheetKind, Unit
from roster.models.wishes import Sheet, WeeklyPattern, Wish
from roster.store.prepared import Given, Prepared
from scheduler.parts.references import OFF
from scheduler.parts.sheets import FIRST_CHOICE, SECOND_CHOICE, WORST_SCORE
from scheduler.words import Words, say

DayWishes = dict[str, int]
SCORES_OF_CHOICES = {FIRST_CHOICE: 4, SECOND_CHOICE: 2}  # of any shift, on a day that she wants off


@Prepared
def _wish_rows() -> QuerySet[Wish, Any]:
    return Wish.objects.filter(sheet=Given("sheet")).values_list("pk", "date", "shift", "value")


class StoredWishes:
    """A sheet's, as they were read."""

    def __init__(self, sheet: Sheet) -> None:
        self.days: dict[date, DayWishes] = {}
        self.rows: dict[date, dict[str, int]] = {}  # their ids, by day and key
        for pk, when, shift, value in _wish_rows(sheet=sheet.pk) if sheet.pk else ():
            key = str(shift or OFF)
            self.rows.setdefault(when, {})[key] = pk
            if value:
                self.days.setdefault(when, {})[key] = value


def wishes_of(sheet: Sheet) -> dict[date, DayWishes]:
    return StoredWishes(sheet).days


def sheet_of(period: Period, member: Membership) -> Sheet:
    """Her sheet, which is unsaved if she has none yet."""
    return period.sheets.filter(member=member).first() or Sheet(
        period=period, member=member, kind=period.unit.sheet_kind
    )


def pattern_of(member: Membership, kind: str) -> WeeklyPattern:
    """Her weekly pattern as that kind of sheet says it. What is stored keeps its own kind until she changes it."""
    pattern = WeeklyPattern.objects.filter(member=member).first() or WeeklyPattern(member=member, kind=kind)
    if pattern.kind != kind:
        shifts = shift_keys(member.unit)
        pattern.days = {key: translated(day, pattern.kind, kind, shifts) for key, day in pattern.days.items()}
        pattern.kind = kind
    return pattern


def shift_keys(unit: Unit) -> list[str]:
    return [str(pk) for pk in unit.shifts.filter(archived=False).values_list("pk", flat=True)]


def is_valid_day(kind: str, wishes: DayWishes, shifts: list[str]) -> bool:
    if not set(wishes) <= {OFF, *shifts}:
        return False
    if kind == SheetKind.SCORES:
        return all(1 <= score <= WORST_SCORE for score in wishes.values())
    preferred = [value for key, value in wishes.items() if key != OFF]
    return preferred in ([], [1]) and wishes.get(OFF, FIRST_CHOICE) in (FIRST_CHOICE, SECOND_CHOICE)


def translated(wishes: DayWishes, kind: str, to_kind: str, shifts: list[str]) -> DayWishes:
    """The nearest that the other kind of sheet can say. Favourites come back from scores as they were."""
    if kind == to_kind:
        return wishes
    return _as_scores(wishes, shifts) if to_kind == SheetKind.SCORES else _as_favourites(wishes, shifts)


def _as_scores(favourites: DayWishes, shifts: list[str]) -> DayWishes:
    has_preference = any(key in favourites for key in shifts)
    scores = {}
    for key in shifts:
        score = SCORES_OF_CHOICES.get(favourites.get(OFF, 0), 0)
        if has_preference and key not in favourites:
            score += 1
        if score:
            scores[key] = score
    return scores


def _as_favourites(scores: DayWishes, shifts: list[str]) -> DayWishes:
    best = min((scores.get(key, 0) for key in shifts), default=0)
    favourites = {}
    preferred = [key for key in shifts if scores.get(key, 0) == best]
    if len(preferred) == 1 and len(shifts) > 1:
        favourites[preferred[0]] = 1

    reluctance = best - scores.get(OFF, 0)
    if reluctance > SCORES_OF_CHOICES[SECOND_CHOICE]:
        favourites[OFF] = FIRST_CHOICE
    elif reluctance > 0:
        favourites[OFF] = SECOND_CHOICE
    return favourites


def quotas(unit: Unit) -> dict[int, int]:
    return {FIRST_CHOICE: unit.first_choices, SECOND_CHOICE: unit.second_choices}


def days_off_used(days: Iterable[DayWishes]) -> Counter[int]:
    return Counter(wishes[OFF] for wishes in days if OFF in wishes)


def deadline_of(sheet: Sheet) -> datetime | None:
    return max(filter(None, (sheet.period.wishes_deadline, sheet.reopened_until)), default=None)


def is_open(sheet: Sheet) -> bool:
    deadline = deadline_of(sheet)
    return deadline is not None and timezone.now() < deadline


def open_periods(member: Membership) -> list[tuple[Period, datetime | None, bool]]:
    """Those for which she can still wish, each with her deadline and whether she has answered."""
    now = timezone.now()
    reopened = member.sheets.filter(reopened_until__gt=now).values("period")
    periods = member.unit.periods.filter(Q(wishes_deadline__gt=now) | Q(pk__in=reopened))
    hers = (p for p in periods if member.is_on_roster(p.start, p.end))
    return [(sheet.period, deadline_of(sheet), sheet.is_answered) for sheet in (sheet_of(p, member) for p in hers)]


def days_away(period: Period, member: Membership) -> dict[date, Words]:
    """The days on which a wish would mean nothing, each with the reason."""
    leave = (
        Leave.objects.approved()
        .whole_days()
        .filter(member__person=member.person_id, first__lte=period.end, last__gte=period.start)
    )
    stretches = list(leave.values_list("first", "last"))
    away: dict[date, Words] = {
        when: say("Leave") for when in period.dates if any(first <= when <= last for first, last in stretches)
    }
    return away | {when: say("Away") for when in period.dates if not member.is_on_roster(when, when)}
