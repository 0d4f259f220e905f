"""Each action names the revision that it was made on, and a stale one is refused."""

from datetime import date

from django.db import transaction

from roster.actions.drafts import write_draft
from roster.actions.editor_commands import Change
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.entries import BLANK, Draft, Entry, Work
from roster.models.rosters import Edit, Period
from roster.models.units import Person, Shift, Skill
from roster.store.drafts import draft_cells, is_in_unit, read_draft, with_shifts
from roster.store.locks import locked_period
from roster.store.sheets import days_away
from scheduler.words import Words, say, say_n


def at_revision(period: Period, revision: int) -> Period:
    """The locked period, if its draft is still the one that she saw."""
    period = locked_period(period)
    _refuse_if_stale(period, revision)
    return period


def _refuse_if_stale(period: Period, revision: int) -> None:
    if period.revision != revision:
        last = period.edits.select_related("user__person").last()
        who = last.user.display_name if last and last.user else say("Someone")
        raise Refusal(
            say("{who} changed the roster just now, so your change was not saved. Look, and try again.", who=who)
        )


@transaction.atomic
def edit_cells(*, period: Period, revision: int, user: User, changes: list[Change]) -> None:
    period = locked_period(period)
    unit = period.unit
    named = set(unit.memberships.values_list("pk", flat=True)) & {change.nurse for change in changes}
    draft = read_draft(period, named)

    # She may edit those who are on the roster, and those whom the draft still has.
    members = set(unit.memberships.on_roster(period.start, period.end).values_list("pk", flat=True))
    members.update(member for member, _ in draft)
    shifts: dict[str | None, int | None] = {None: None}
    shifts.update(unit.shifts.filter(archived=False).values_list("code", "pk"))

    entries = Draft()
    for change in changes:
        if change.nurse not in members or not period.start <= change.date <= period.end or change.shift not in shifts:
            raise Refusal(say("The unit's staff or shifts have changed, so that was not saved. Reload the page."))
        key = (change.nurse, change.date)
        entry = entries.get(key) or draft.get(key, BLANK)
        entries[key] = _changed(entry, change, shifts[change.shift])

    is_in_place = all(entry == draft.get(key, BLANK) for key, entry in entries.items())
    if is_in_place and period.revision == revision + 1 and period.edits.filter(revision=period.revision, user=user):
        return  # it was saved, and sent again because the answer was lost

    _refuse_if_stale(period, revision)
    write_draft(period, entries, user=user, label=_label(changes))


def _changed(entry: Entry, change: Change, shift: int | None) -> Entry:
    """What the change leaves unsaid stays as it is."""
    given = change.model_fields_set
    if "shift" in given:
        # A shift takes the place of a study day, but work for another employer is not ours to end.
        keeps_work = entry.is_elsewhere and (shift or entry.shift)
        entry = entry.with_shift(shift)
        if not keeps_work:
            entry = entry._replace(work=None)

    if work := change.work:
        entry = entry.with_shift(None)._replace(work=Work(work.name, work.start, work.end, work.paid_hours))

    marks = {name: getattr(change, name) for name in given & {"pinned", "in_charge", "note"}}
    entry = entry._replace(**marks)
    if not entry.shift:
        entry = entry._replace(in_charge=False)
    return entry._replace(note=entry.note.strip())


@transaction.atomic
def step_history(*, period: Period, revision: int, user: User, back: bool) -> Words:
    """Undoes her own last edit, or redoes it. Returns what happened."""
    period = at_revision(period, revision)
    hers = period.edits.filter(user=user)
    if back:
        edit = hers.filter(state=Edit.State.DONE).last()
        new_state = Edit.State.UNDONE
    else:
        edit = hers.filter(state=Edit.State.UNDONE).first()
        new_state = Edit.State.DONE
    if edit is None:
        return say("There is nothing to undo.") if back else say("There is nothing to redo.")

    before = {(change.member, change.date): change.before for change in edit.changes}
    after = {(change.member, change.date): change.after for change in edit.changes}
    expected, wanted = (after, before) if back else (before, after)

    # It must not take back what anyone has done to those cells since.
    draft = read_draft(period, {member for member, _ in expected})
    is_as_left = all(draft.get(key, BLANK) == entry for key, entry in expected.items())
    if not is_as_left or not is_in_unit(period, wanted):
        edit.state = Edit.State.FINAL
        edit.save(update_fields=["state"])
        passed = say("“{label}” cannot be redone, as its cells have been changed since. It is passed over.")
        if back:
            passed = say("“{label}” cannot be undone, as its cells have been changed since. It is passed over.")
        return passed.having(label=edit.label)

    edit.state = new_state
    edit.save(update_fields=["state"])
    label = say("Undo: {label}") if back else say("Redo: {label}")
    write_draft(period, wanted, user=user, label=label.having(label=edit.label), undoable=False)
    done = say("Undone: {label}.") if back else say("Redone: {label}.")
    return done.having(label=edit.label)


@transaction.atomic
def start_draft(*, period: Period, revision: int, user: User, copy_last: bool) -> None:
    """A copy goes weekday for weekday, and leaves out those who are away."""
    period = at_revision(period, revision)
    if not copy_last:
        write_draft(period, with_shifts(period, {}), user=user, label=say("Emptied the grid"))
        return
    if (last := period.unit.periods.filter(start__lt=period.start, revision__gt=0).last()) is None:
        raise Refusal(say("There is no earlier roster to copy."))

    source = draft_cells(last)
    offsets = period.weekdays_in(last)
    shifts = set(period.unit.shifts.filter(archived=False).values_list("pk", flat=True))
    cells = {}
    for member in period.unit.memberships.on_roster(period.start, period.end):
        line = source.get(str(member.pk), [None] * last.days)
        away = days_away(period, member)
        copied = (None if when in away else line[offset] for when, offset in offsets.items())
        cells[str(member.pk)] = [shift if shift in shifts else None for shift in copied]
    write_draft(period, with_shifts(period, cells), user=user, label=say("Copied the last period"))


@transaction.atomic
def add_agency_nurse(*, period: Period, user: User, name: str, day: date, shift: Shift, skills: list[Skill]) -> None:
    """She is in the ward for as long as her one pinned shift is in the draft."""
    period = locked_period(period)
    person = Person.objects.create(name=name)
    member = period.unit.memberships.create(person=person, rostered=False, is_agency=True, starts=day, ends=day)
    member.skills.set(skills)
    write_draft(period, {(member.pk, day): Entry(shift.pk, pinned=True)}, user=user, label=say("Added an agency nurse"))


def _label(changes: list[Change]) -> Words:
    count = len(changes)
    if not changes or any(change.model_fields_set != {"nurse", "date", "pinned"} for change in changes):
        return say_n("Changed {count} cell", "Changed {count} cells", count)
    if changes[0].pinned:
        return say_n("Pinned {count} cell", "Pinned {count} cells", count)
    return say_n("Unpinned {count} cell", "Unpinned {count} cells", count)
