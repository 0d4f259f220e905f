"""The one way to change a draft."""

from datetime import date
from itertools import groupby

from roster.actions.editor_commands import Command
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.entries import BLANK, CellChange, Draft, Key
from roster.models.rosters import Cell, Edit, OtherWork, Period
from roster.store.drafts import is_in_unit, read_draft
from roster.store.record import sparing_the_record
from scheduler.words import Words, say


def write_draft(
    period: Period,
    changes: Draft,
    *,
    user: User | None,
    label: Words,
    undoable: bool = True,
    command: Command | None = None,
    may_correct: bool = False,
) -> Edit | None:
    """Makes the next revision of a locked period. Changing nothing makes none, unless it is the first.

    Only with `may_correct`, which is for a person's edit of that very cell, can it move away from the record.
    """
    if not may_correct:
        changes = sparing_the_record(period, changes)
    draft = read_draft(period, {member for member, _ in changes})
    changes = {key: entry for key, entry in sorted(changes.items()) if entry != draft.get(key, BLANK)}
    if not changes and period.revision:
        return None
    if not is_in_unit(period, changes):
        raise Refusal(say("A person or a shift in it has been removed from the unit since."))

    _store(period, draft, changes)
    _drop_fulfilled(period, changes)
    period.revision += 1
    period.save(update_fields=["revision"])
    if undoable:
        period.edits.filter(user=user, state=Edit.State.UNDONE).update(state=Edit.State.FINAL)

    return period.edits.create(
        revision=period.revision,
        user=user,
        label=label,
        page=command.page if command else "",
        command_number=command.number if command else 0,
        changes=[CellChange(*key, before=draft.get(key, BLANK), after=entry) for key, entry in changes.items()],
        state=Edit.State.DONE if undoable and changes else Edit.State.FINAL,
    )


def _store(period: Period, draft: Draft, changes: Draft) -> None:
    for member, dates in _by_member([key for key in changes if key in draft]):
        period.cells.filter(member=member, date__in=dates).delete()
    for member, dates in _by_member([key for key in changes if draft.get(key, BLANK).work]):
        OtherWork.objects.filter(member=member, date__in=dates).delete()

    cells = []
    work = []
    for (member, when), entry in changes.items():
        if entry._replace(work=()) != BLANK:
            common = {"period": period, "member_id": member, "date": when, "pinned": entry.pinned, "note": entry.note}
            cells += Cell.rows_for(entry.shifts, **common)
        work += [OtherWork(member_id=member, date=when, **each._asdict()) for each in entry.work]
    Cell.objects.bulk_create(cells)
    OtherWork.objects.bulk_create(work)


def _drop_fulfilled(period: Period, changes: Draft) -> None:
    """A held edit that the draft has come to agree with is settled, whatever becomes of its cell later."""
    for held in period.held_edits.all():
        entry = changes.get((held.member_id, held.date))
        if entry is not None and held.put_over(entry) == entry:
            held.delete()


def _by_member(keys: list[Key]) -> list[tuple[int, list[date]]]:
    return [(member, [when for _, when in hers]) for member, hers in groupby(keys, lambda key: key[0])]
