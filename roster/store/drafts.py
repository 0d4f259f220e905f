"""Reading a period's draft."""

from django.db.models import Q

from roster.models.entries import BLANK, Draft, Entry, StoredCells, Work
from roster.models.rosters import OtherWork, Period
from roster.models.units import Unit
from scheduler import Roster, Ward


def coming_period(unit: Unit) -> Period | None:
    """The next period to start, or else the latest."""
    return unit.periods.filter(start__gt=unit.today()).first() or unit.periods.last()


def read_draft(period: Period, members: set[int] | None = None) -> Draft:
    """Everyone's lines, or just those of these members."""
    whose = Q() if members is None else Q(member__in=members)
    rows = period.cells.filter(whose).values_list("member", "date", "shift", "pinned", "in_charge", "note")
    draft = {
        (member, when): Entry(shift, pinned, in_charge, note) for member, when, shift, pinned, in_charge, note in rows
    }
    for work in OtherWork.objects.filter(whose, member__unit=period.unit_id, date__range=(period.start, period.end)):
        details = Work(work.name, work.start, work.end, work.paid_hours, work.elsewhere)
        draft[work.member_id, work.date] = draft.get((work.member_id, work.date), BLANK)._replace(work=details)
    return draft


def draft_cells(period: Period, draft: Draft | None = None) -> StoredCells:
    """Just the shifts, of those who have any."""
    cells: StoredCells = {}
    for (member, when), entry in (read_draft(period) if draft is None else draft).items():
        if entry.shift:
            cells.setdefault(str(member), [None] * period.days)[(when - period.start).days] = entry.shift
    return cells


def as_roster(period: Period, ward: Ward, cells: StoredCells) -> Roster:
    """Stored cells as a roster of the ward as it is now. Someone who has joined since is off."""
    current = {shift.code for shift in ward.shifts}
    codes: dict[int | None, str] = {
        pk: code for pk, code in period.unit.shifts.values_list("pk", "code") if code in current
    }
    return {key: [codes.get(shift) for shift in cells.get(key, [None] * period.days)] for key in ward.names}


def with_shifts(period: Period, cells: StoredCells) -> Draft:
    """The changes that give the draft these shifts. Notes stay, and so does a pin whose shift does."""
    draft = read_draft(period)
    shifts = {
        (int(m), when): shift for m, line in cells.items() for when, shift in zip(period.dates, line, strict=True)
    }
    entries = ((key, draft.get(key, BLANK), shifts.get(key)) for key in {*draft, *shifts})
    return {key: old.with_shift(new)._replace(pinned=False) for key, old, new in entries if old.shift != new}


def with_entries(period: Period, entries: Draft) -> Draft:
    """The changes that give the draft these duties. Its notes stay, and so does a pin whose shift does."""
    draft = read_draft(period)
    changes = Draft()
    for key in {*draft, *entries}:
        old = draft.get(key, BLANK)
        new = entries.get(key, BLANK)
        changes[key] = new._replace(pinned=old.pinned and old.shift == new.shift, note=old.note or new.note)
    return changes


def is_in_unit(period: Period, entries: Draft) -> bool:
    members = set(period.unit.memberships.values_list("pk", flat=True))
    shifts = {None, *period.unit.shifts.values_list("pk", flat=True)}
    return all(member in members and entry.shift in shifts for (member, _), entry in entries.items())
