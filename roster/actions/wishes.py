"""Filling in a sheet."""

from datetime import date, timedelta

from django.db import transaction

from roster.base.refusal import Refusal
from roster.models.rosters import Period
from roster.models.units import Membership, SheetKind, Unit
from roster.models.wishes import Sheet, WeeklyPattern, Wish
from roster.store import sheets
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.store.locks import lock_member, locked_sheet
from roster.store.sheets import DayWishes
from scheduler import words
from scheduler.parts.days import WEEKDAYS
from scheduler.parts.references import OFF
from scheduler.parts.sheets import FIRST_CHOICE
from scheduler.words import Words, say

STALE = say("Some of that no longer fits the unit's sheet, and was left out.")


@transaction.atomic
def save_sheet(
    *,
    access: Access,
    period: Period,
    member: Membership,
    days: dict[date, DayWishes],
    note: str | None,
    fill: str | None,
) -> tuple[Sheet, dict[date, DayWishes], list[Words]]:
    """Sets the whole of each given day, so sending it twice is harmless. A head nurse is not held to the deadline.

    Returns the sheet, its wishes, and a word on what was left out.
    """
    sheet = locked_sheet(period, member)
    if not access.may(Can.COLLECT_WISHES) and not sheets.is_open(sheet):
        deadline = sheets.deadline_of(sheet)
        raise Refusal(
            say("Wishes closed on {moment}.", moment=period.unit.moment(deadline))
            if deadline
            else say("Wishes are not open yet.")
        )

    signed = (True, access.user.pk, sheet.note if note is None else note)
    if (sheet.is_answered, sheet.filled_by_id, sheet.note) != signed:
        sheet.is_answered, sheet.filled_by_id, sheet.note = signed
        sheet.save()

    wishes, notes = write_days(sheet, days)
    if fill:
        source = from_pattern(sheet) if fill == "pattern" else _from_last_sheet(sheet)
        if any(source.values()):
            wishes, more = write_days(sheet, {when: day for when, day in source.items() if day})
            notes += more
        elif fill == "pattern":
            notes.append(say("You have no weekly pattern of this kind yet."))
        else:
            notes.append(say("You have no earlier sheet of this kind yet."))
    return sheet, wishes, notes


@transaction.atomic
def save_pattern(*, member: Membership, days: dict[str, DayWishes]) -> tuple[WeeklyPattern, list[Words]]:
    lock_member(member)
    kind = member.unit.sheet_kind
    shifts = sheets.shift_keys(member.unit)
    pattern = pattern_of(member)
    valid = {
        day: wishes for day, wishes in days.items() if day in WEEKDAYS and sheets.is_valid_day(kind, wishes, shifts)
    }
    pattern.days = {day: wishes for day, wishes in (pattern.days | valid).items() if wishes}
    pattern.save()
    return pattern, [STALE] if len(valid) < len(days) else []


def pattern_of(member: Membership) -> WeeklyPattern:
    """It is blank if the unit has changed its kind of sheet since."""
    pattern = WeeklyPattern.objects.filter(member=member).first() or WeeklyPattern(member=member)
    if pattern.kind != member.unit.sheet_kind:
        pattern.kind = member.unit.sheet_kind
        pattern.days = {}
    return pattern


def from_pattern(sheet: Sheet) -> dict[date, DayWishes]:
    pattern = pattern_of(sheet.member)
    free = _days_at_work(sheet)
    return {when: pattern.days.get(WEEKDAYS[when.weekday()], {}) for when in free if pattern.kind == sheet.kind}


def write_days(sheet: Sheet, days: dict[date, DayWishes]) -> tuple[dict[date, DayWishes], list[Words]]:
    """Writes to a saved sheet that is locked. A day off past its quota is left out.

    Returns all of the sheet's wishes, and a word on what was left out.
    """
    unit = sheet.period.unit
    period = sheet.period
    before = sheets.wishes_of(sheet)
    notes: list[Words] = []
    shifts = sheets.shift_keys(unit) if any(set(wishes) - {OFF} for wishes in days.values()) else []
    valid = {
        when: dict(wishes)
        for when, wishes in sorted(days.items())
        if period.start <= when <= period.end and sheets.is_valid_day(sheet.kind, wishes, shifts)
    }
    if len(valid) < len(days):
        notes.append(STALE)
    if sheet.kind == SheetKind.FAVOURITES:
        for points, dates in keep_to_quotas(unit, before, valid).items():
            note = say("You have no second choices left for {days}.")
            if points == FIRST_CHOICE:
                note = say("You have no first choices left for {days}.")
            notes.append(note.having(days=words.days(dates)))

    changed = {when: wishes for when, wishes in valid.items() if wishes != before.get(when, {})}
    if changed:
        Wish.objects.filter(sheet=sheet.pk, date__in=changed).delete()
    Wish.objects.bulk_create(
        Wish(sheet=sheet, date=when, shift_id=None if key == OFF else int(key), value=value)
        for when, wishes in changed.items()
        for key, value in wishes.items()
    )
    return {when: wishes for when, wishes in (before | valid).items() if wishes}, notes


def keep_to_quotas(unit: Unit, before: dict[date, DayWishes], days: dict[date, DayWishes]) -> dict[int, list[date]]:
    """Takes out the days off that are too many, and returns them by their points.

    What she has already been allowed stays, even if the quota has shrunk since.
    """
    quotas = sheets.quotas(unit)
    added = [when for when, wishes in days.items() if OFF in wishes and wishes[OFF] != before.get(when, {}).get(OFF)]
    used = sheets.days_off_used(wishes for when, wishes in (before | days).items() if when not in added)
    refused: dict[int, list[date]] = {}
    for when in added:
        points = days[when][OFF]
        if used[points] < quotas[points]:
            used[points] += 1
        else:
            refused.setdefault(days[when].pop(OFF), []).append(when)
    return refused


def _from_last_sheet(sheet: Sheet) -> dict[date, DayWishes]:
    """Weekday for weekday, starting over if the last period was shorter."""
    earlier = sheet.member.sheets.filter(period__start__lt=sheet.period.start, kind=sheet.kind, wishes__isnull=False)
    if (last := earlier.order_by("-period__start").first()) is None:
        return {}
    wishes = sheets.wishes_of(last)
    offsets = sheet.period.weekdays_in(last.period)
    return {when: wishes.get(last.period.start + timedelta(offsets[when]), {}) for when in _days_at_work(sheet)}


def _days_at_work(sheet: Sheet) -> list[date]:
    away = sheets.days_away(sheet.period, sheet.member)
    return [when for when in sheet.period.dates if when not in away]
