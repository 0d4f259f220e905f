"""Filling in a sheet."""

from datetime import date, timedelta

from roster.models.units import SheetKind
from roster.models.wishes import Sheet, Wish
from roster.store import sheets
from roster.store.sheets import DayWishes, StoredWishes
from scheduler import words
from scheduler.parts.days import WEEKDAYS
from scheduler.parts.references import OFF
from scheduler.parts.sheets import FIRST_CHOICE
from scheduler.words import Words, say

STALE = say("Some of that no longer fits the unit's sheet, and was left out.")


def fill_blanks(sheet: Sheet, wishes: dict[date, DayWishes], source: str) -> tuple[dict[date, DayWishes], list[Words]]:
    """From her "pattern" or her "last" sheet. A day on which she has a wish stays as it is. Returns as `write_days`."""
    days = from_pattern(sheet) if source == "pattern" else _from_last_sheet(sheet)
    if not any(days.values()):
        lacking = (
            say("You have no weekly pattern yet.") if source == "pattern" else say("You have no earlier sheet yet.")
        )
        return wishes, [lacking]

    kept = [when for when, day in days.items() if day and wishes.get(when, day) != day]
    wishes, notes = write_days(sheet, {when: day for when, day in days.items() if day and when not in wishes})
    if kept:
        notes.append(
            say("Your wishes for {days} are kept. To replace them, clear those days first.", days=words.days(kept))
        )
    return wishes, notes


def from_pattern(sheet: Sheet) -> dict[date, DayWishes]:
    pattern = sheets.pattern_of(sheet.member, sheet.kind)
    return {when: pattern.days.get(WEEKDAYS[when.weekday()], {}) for when in _days_at_work(sheet)}


def write_days(
    sheet: Sheet, days: dict[date, DayWishes], stored: StoredWishes | None = None
) -> tuple[dict[date, DayWishes], list[Words]]:
    """Writes to a saved sheet that is locked. A day off past its quota is left out.

    Returns all of the sheet's wishes, and a word on what was left out.
    """
    period = sheet.period
    stored = stored or StoredWishes(sheet)
    before = stored.days
    notes: list[Words] = []
    shifts = _shifts_to_allow(sheet, before, days)
    valid = {
        when: dict(wishes)
        for when, wishes in sorted(days.items())
        if period.start <= when <= period.end and sheets.is_valid_day(sheet.kind, wishes, shifts)
    }
    if len(valid) < len(days):
        notes.append(STALE)
    if sheet.kind == SheetKind.FAVOURITES:
        for points, dates in keep_to_quotas(sheet, before, valid).items():
            note = say("You have no second choices left for {days}.")
            if points == FIRST_CHOICE:
                note = say("You have no first choices left for {days}.")
            notes.append(note.having(days=words.days(dates)))

    _store(sheet, {when: wishes for when, wishes in valid.items() if wishes != before.get(when, {})}, stored)
    return {when: wishes for when, wishes in (before | valid).items() if wishes}, notes


def _shifts_to_allow(sheet: Sheet, before: dict[date, DayWishes], days: dict[date, DayWishes]) -> list[str]:
    """The unit's are read only if she names one that her sheet does not have yet."""
    named, known = ({key for wishes in each.values() for key in wishes} - {OFF} for each in (days, before))
    return list(known) if named <= known else sheets.shift_keys(sheet.period.unit)


def _store(sheet: Sheet, days: dict[date, DayWishes], stored: StoredWishes) -> None:
    """A day's rows are used again, so that a tap takes one statement."""
    rows = []
    spare: list[int] = []
    for when, wishes in days.items():
        old = stored.rows.get(when, {})
        free = [pk for key, pk in old.items() if key not in wishes]
        for key, value in wishes.items():
            pk = old.get(key) or (free.pop() if free else None)
            rows.append(Wish(pk=pk, sheet=sheet, date=when, shift_id=None if key == OFF else int(key), value=value))
        spare += free

    if spare:
        Wish.objects.filter(pk__in=spare).delete()
    Wish.objects.bulk_create(rows, update_conflicts=True, unique_fields=["id"], update_fields=["shift", "value"])


def _freed(sheet: Sheet, before: dict[date, DayWishes], days: dict[date, DayWishes]) -> dict[date, DayWishes]:
    """Days that have become leave, each without its day off, as far as she needs those choices for other days."""
    quotas = sheets.quotas(sheet.period.unit)
    used = sheets.days_off_used((before | days).values())
    if all(used[points] <= quota for points, quota in quotas.items()):
        return {}

    freed = {}
    for when in sorted(sheets.days_away(sheet.period, sheet.member).keys() - days.keys()):
        points = before.get(when, {}).get(OFF)
        if points in quotas and used[points] > quotas[points]:
            used[points] -= 1
            freed[when] = {key: value for key, value in before[when].items() if key != OFF}
    return freed


def keep_to_quotas(sheet: Sheet, before: dict[date, DayWishes], days: dict[date, DayWishes]) -> dict[int, list[date]]:
    """Takes out the days off that are too many, and returns them by their points.

    What she has already been allowed stays, even if the quota has shrunk since.
    """
    days |= _freed(sheet, before, days)
    quotas = sheets.quotas(sheet.period.unit)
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
    earlier = sheet.member.sheets.filter(period__start__lt=sheet.period.start, wishes__isnull=False)
    if (last := earlier.order_by("-period__start").first()) is None:
        return {}
    wishes = sheets.wishes_of(last)
    offsets = sheet.period.weekdays_in(last.period)
    shifts = sheets.shift_keys(sheet.period.unit)
    days = {when: wishes.get(last.period.start + timedelta(offsets[when]), {}) for when in _days_at_work(sheet)}
    return {when: sheets.translated(day, last.kind, sheet.kind, shifts) for when, day in days.items()}


def _days_at_work(sheet: Sheet) -> list[date]:
    away = sheets.days_away(sheet.period, sheet.member)
    return [when for when in sheet.period.dates if when not in away]
