"""Edits, in words."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from roster.bridge.catalogue import Catalogue
from roster.models.accounts import User
from roster.models.entries import BLANK, CellChange, Draft, Entry
from roster.models.rosters import HeldEdit, Period
from roster.store.drafts import read_draft
from scheduler import words
from scheduler.words import Words, say


class HeldLine(NamedTuple):
    pk: int
    member: int
    date: date
    place: Words
    theirs: Words
    hers: Words


def change_lines(changes: Iterable[CellChange], catalogue: Catalogue) -> list[Words]:
    return [
        words.at(_place(member, day, catalogue), words.joined(_differences(before, after, catalogue)))
        for member, day, before, after in changes
    ]


def held_lines(period: Period, user: User, draft: Draft) -> list[HeldLine]:
    """Her held edits, but for those that the draft has come to agree with."""
    rows = list(period.held_edits.filter(user=user))
    if not rows:
        return []

    catalogue = Catalogue(period.unit)
    lines = []
    for held in rows:
        theirs = draft.get((held.member_id, held.date), BLANK)
        hers = held.put_over(theirs)
        if hers != theirs:
            place = _place(held.member_id, held.date, catalogue)
            sides = (_part(entry, held.part, catalogue) for entry in (theirs, hers))
            lines.append(HeldLine(held.pk, held.member_id, held.date, place, *sides))
    return lines


def pins_at_stake(period: Period, changes: Draft) -> Words:
    """The pinned cells that these changes would unpin. Blank if there is none."""
    draft = read_draft(period)
    planned = [CellChange(*key, draft.get(key, BLANK), entry) for key, entry in sorted(changes.items())]
    return pins_removed(period, planned)


def pins_removed(period: Period, changes: list[CellChange]) -> Words:
    unpinned = [change for change in changes if change.before.pinned and not change.after.pinned]
    catalogue = Catalogue(period.unit)
    cells = (
        say("{nurse} on {day}", nurse=catalogue.names.get(str(change.member), say("Someone")), day=change.date)
        for change in unpinned
    )
    return words.listed(cells, most=20)


def _place(member: int, day: date, catalogue: Catalogue) -> Words:
    return words.joined([catalogue.names.get(str(member), say("Someone")), day])


def _duty(entry: Entry, catalogue: Catalogue) -> Words:
    if entry.shift:
        return str(catalogue.shift_rows.get(entry.shift, say("a removed shift")))
    if entry.work:
        return say("{shift} {times}", shift=entry.work.name, times=words.times(entry.work.start, entry.work.end))
    return words.OFF_DUTY


def _part(entry: Entry, part: str, catalogue: Catalogue) -> Words:
    if part == HeldEdit.Part.NOTE:
        return say("note “{note}”", note=entry.note) if entry.note else say("no note")
    marks = [say("in charge") if entry.in_charge else "", say("pinned") if entry.pinned else ""]
    return words.with_aside(_duty(entry, catalogue), words.joined(marks))


def _differences(before: Entry, after: Entry, catalogue: Catalogue) -> Iterator[Words]:
    if (before.shift, before.work) != (after.shift, after.work):
        yield say("{old} → {new}", old=_duty(before, catalogue), new=_duty(after, catalogue))
    if before.pinned != after.pinned:
        yield say("pinned") if after.pinned else say("unpinned")
    if before.in_charge != after.in_charge:
        yield say("in charge") if after.in_charge else say("no longer in charge")
    if before.note != after.note:
        yield say("note “{note}”", note=after.note) if after.note else say("note removed")
