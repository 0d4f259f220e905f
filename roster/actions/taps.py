"""Saving what someone has tapped on a sheet, or on her weekly pattern."""

from dataclasses import dataclass, field
from datetime import date

from django.db import transaction

from roster.actions.wishes import STALE, fill_blanks, write_days
from roster.base.refusal import Refusal
from roster.models.rosters import Period
from roster.models.units import Membership, Unit
from roster.store import sheets
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.store.locks import lock_member, locked_sheet
from roster.store.sheets import DayWishes, StoredWishes
from scheduler.parts.days import WEEKDAYS
from scheduler.words import Words, say

TRANSLATED = say(
    "The unit has changed its kind of sheet, so your wishes are saved as the new kind. Reload the page to check them."
)
NOTE = "note"


@dataclass(frozen=True)
class Taps:
    """What she has done on a page. Each day is set whole, so sending it twice is harmless."""

    days: dict[str, DayWishes]  # by ISO date, or by weekday
    note: str | None = None
    fill: str | None = None  # "pattern" or "last"
    kind: str = ""  # of the sheet that her page shows
    # By day, or for NOTE: what she knew it to hold. If it holds something else, that was saved after she tapped.
    seen: dict[str, list[DayWishes | str]] = field(default_factory=dict)


@dataclass
class Saved:
    """In the terms of her page."""

    days: dict[str, DayWishes] = field(default_factory=dict)
    note: str = ""
    remarks: list[Words] = field(default_factory=list)  # on what was left out
    overtaken: list[str] = field(default_factory=list)  # the days, or NOTE, that were left as another had saved them


@transaction.atomic
def save_sheet(*, access: Access, period: Period, member: Membership, taps: Taps) -> Saved:
    """A head nurse is not held to the deadline."""
    sheet = locked_sheet(period, member)
    if not access.may(Can.COLLECT_WISHES) and not sheets.is_open(sheet):
        deadline = sheets.deadline_of(sheet)
        raise Refusal(
            say("Wishes closed on {moment}.", moment=period.unit.moment(deadline))
            if deadline
            else say("Wishes are not open yet.")
        )

    page = _Page(taps, sheet.kind, period.unit)
    stored = StoredWishes(sheet)
    days = page.days_over(_by_key(stored.days))
    note = taps.note if taps.note is not None and page.may_replace(NOTE, sheet.note, taps.note) else sheet.note
    signed = (True, access.user.pk, note)
    if (sheet.is_answered, sheet.filled_by_id, sheet.note) != signed:
        sheet.is_answered, sheet.filled_by_id, sheet.note = signed
        sheet.save()

    wishes, remarks = write_days(sheet, {date.fromisoformat(key): day for key, day in days.items()}, stored)
    if taps.fill:
        wishes, more = fill_blanks(sheet, wishes, taps.fill)
        remarks += more
    return page.saved(_by_key(wishes), remarks, sheet.note)


@transaction.atomic
def save_pattern(*, member: Membership, taps: Taps) -> Saved:
    lock_member(member)
    shifts = sheets.shift_keys(member.unit)
    pattern = sheets.pattern_of(member, member.unit.sheet_kind)
    page = _Page(taps, pattern.kind, member.unit)
    days = page.days_over(pattern.days)
    valid = {
        key: day for key, day in days.items() if key in WEEKDAYS and sheets.is_valid_day(pattern.kind, day, shifts)
    }
    if valid:
        pattern.days = {key: day for key, day in (pattern.days | valid).items() if day}
        pattern.save()
    return page.saved(pattern.days, [STALE] if len(valid) < len(days) else [])


class _Page:
    """Stands between her page and what is stored, either of which may be of the other kind, or out of date."""

    def __init__(self, taps: Taps, stored_kind: str, unit: Unit) -> None:
        self.taps = taps
        self.kind = taps.kind or stored_kind
        self.stored_kind = stored_kind
        self.shifts = sheets.shift_keys(unit) if self.kind != stored_kind else []
        self.overtaken: list[str] = []

    def days_over(self, stored: dict[str, DayWishes]) -> dict[str, DayWishes]:
        """Those of her days that are to be stored."""
        days = {}
        for key, wishes in self.taps.days.items():
            if self.may_replace(key, self._as_shown(stored.get(key, {})), wishes):
                days[key] = sheets.translated(wishes, self.kind, self.stored_kind, self.shifts)
        return days

    def may_replace(self, key: str, stored: DayWishes | str, wanted: DayWishes | str) -> bool:
        if key in self.taps.seen and stored not in (wanted, *self.taps.seen[key]):
            self.overtaken.append(key)
            return False
        return True

    def saved(self, stored: dict[str, DayWishes], remarks: list[Words], note: str = "") -> Saved:
        if self.kind != self.stored_kind:
            remarks = [TRANSLATED, *remarks]
        return Saved({key: self._as_shown(day) for key, day in stored.items()}, note, remarks, self.overtaken)

    def _as_shown(self, wishes: DayWishes) -> DayWishes:
        return sheets.translated(wishes, self.stored_kind, self.kind, self.shifts)


def _by_key(wishes: dict[date, DayWishes]) -> dict[str, DayWishes]:
    return {str(when): day for when, day in wishes.items()}
