"""Reading and writing a period's draft."""

from datetime import date, time
from itertools import groupby
from typing import Any, NamedTuple

from django.db.models import Q

from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.rosters import Cell, Edit, OtherWork, Period, StoredCells
from roster.models.units import Unit
from scheduler import Roster, Ward

Key = tuple[int, date]  # a membership's id, and a day


class Entry(NamedTuple):
    """All that a draft says of one nurse on one day."""

    shift: int | None = None
    pinned: bool = False
    in_charge: bool = False
    note: str = ""
    work: tuple[Any, ...] | None = None  # other work: its name, start, end, paid hours and `elsewhere`

    @classmethod
    def from_json(cls, stored: list[Any]) -> "Entry":
        shift, pinned, in_charge, note, work = stored
        return cls(shift, pinned, in_charge, note, work and tuple(work))

    @property
    def is_elsewhere(self) -> bool:
        return bool(self.work and self.work[-1])

    def with_shift(self, shift: int | None) -> "Entry":
        """Being in charge goes with the shift."""
        return self if shift == self.shift else self._replace(shift=shift, in_charge=False)


Draft = dict[Key, Entry]
BLANK = Entry()


def locked(period: Period) -> Period:
    """The period as it is now, which nobody else can change until this transaction ends."""
    try:
        return Period.objects.select_for_update(no_key=True).get(pk=period.pk)
    except Period.DoesNotExist:
        raise Refusal("That period has just been deleted.") from None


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
        details = (work.name, f"{work.start:%H:%M}", f"{work.end:%H:%M}", work.paid_hours, work.elsewhere)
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


def is_in_unit(period: Period, entries: Draft) -> bool:
    members = set(period.unit.memberships.values_list("pk", flat=True))
    shifts = {None, *period.unit.shifts.values_list("pk", flat=True)}
    return all(member in members and entry.shift in shifts for (member, _), entry in entries.items())


def write_draft(period: Period, changes: Draft, *, user: User | None, label: str, undoable: bool = True) -> Edit | None:
    """Makes the next revision of a locked period. Changing nothing makes none, unless it is the first."""
    draft = read_draft(period, {member for member, _ in changes})
    changes = {key: entry for key, entry in sorted(changes.items()) if entry != draft.get(key, BLANK)}
    if not changes and period.revision:
        return None
    if not is_in_unit(period, changes):
        raise Refusal("A person or a shift in it has been removed from the unit since.")
    _store(period, draft, changes)
    period.revision += 1
    period.save(update_fields=["revision"])
    if undoable:
        period.edits.filter(user=user, state=Edit.State.UNDONE).update(state=Edit.State.FINAL)
    return period.edits.create(
        revision=period.revision,
        user=user,
        label=label[:100],
        changes=[
            [member, str(when), draft.get((member, when), BLANK), entry] for (member, when), entry in changes.items()
        ],
        state=Edit.State.DONE if undoable and changes else Edit.State.FINAL,
    )


def _store(period: Period, draft: Draft, changes: Draft) -> None:
    for member, dates in _by_member([key for key in changes if key in draft]):
        period.cells.filter(member=member, date__in=dates).delete()
    for member, dates in _by_member([key for key in changes if draft.get(key, BLANK).work]):
        OtherWork.objects.filter(member=member, date__in=dates).delete()
    Cell.objects.bulk_create(
        Cell(
            period=period,
            member_id=member,
            date=when,
            shift_id=e.shift,
            pinned=e.pinned,
            in_charge=e.in_charge,
            note=e.note,
        )
        for (member, when), e in changes.items()
        if e._replace(work=None) != BLANK
    )
    for (member, when), entry in changes.items():
        if entry.work:
            name, start, end, paid_hours, elsewhere = entry.work
            times = {"start": time.fromisoformat(start), "end": time.fromisoformat(end), "paid_hours": paid_hours}
            OtherWork.objects.create(member_id=member, date=when, name=name, elsewhere=elsewhere, **times)


def _by_member(keys: list[Key]) -> list[tuple[int, list[date]]]:
    return [(member, [when for _, when in hers]) for member, hers in groupby(keys, lambda key: key[0])]
