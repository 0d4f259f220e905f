"""Edits, in words."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from roster.bridge.catalogue import Catalogue
from roster.models.accounts import User
from roster.models.entries import BLANK, CellChange, Draft, Entry
from roster.models.rosters import HeldEdit, Period
from roster.models.spelling import position_title
from roster.reports.cell_looks import shift_in_words
from roster.store.drafts import read_draft
from roster.store.positions import asked_positions
from scheduler import words
from scheduler.words import Words, say

MOST_POSTS_NAMED = 8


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


def posts_emptied(period: Period, before: Draft, after: Draft) -> Words:
    """The positions that someone had in `before`, and nobody has in the whole draft `after`. Blank if there is none.

    Those that the cover asks for are left to the judge.
    """

    def posts(draft: Draft) -> set[tuple[date, int, int]]:
        held = ((when, each) for (_, when), entry in draft.items() for each in entry.shifts)
        return {(when, each.shift, each.position) for when, each in held if each.position}

    lost = posts(before)
    if lost:
        asked = asked_positions(period)
        lost = {post for post in lost - posts(after) if post[2] not in asked}

    catalogue = Catalogue(period.unit)
    told = []
    for when, shift, position in sorted(lost):
        title = position_title(catalogue.position_names, position)
        told.append(
            say("{position} on {shift}, {day}", position=title, shift=catalogue.shift_rows.get(shift, ""), day=when)
        )
    return words.joined(
        [
            *told[:MOST_POSTS_NAMED],
            say("and {count} more", count=len(told) - MOST_POSTS_NAMED) if told[MOST_POSTS_NAMED:] else "",
        ],
        "; ",
    )


def _place(member: int, day: date, catalogue: Catalogue) -> Words:
    return words.joined([catalogue.names.get(str(member), say("Someone")), day])


def _duty(entry: Entry, catalogue: Catalogue) -> Words:
    duties = []
    for each in entry.shifts:
        title = str(catalogue.shift_rows.get(each.shift, say("a removed shift")))
        duties.append(shift_in_words(each, title, catalogue.position_names))
    duties += [say("{shift} {times}", shift=work.name, times=words.times(work.start, work.end)) for work in entry.work]
    return words.listed(duties) or words.OFF_DUTY


def _part(entry: Entry, part: str, catalogue: Catalogue) -> Words:
    if part == HeldEdit.Part.NOTE:
        return say("note “{note}”", note=entry.note) if entry.note else say("no note")
    return words.with_aside(_duty(entry, catalogue), say("pinned") if entry.pinned else "")


def _differences(before: Entry, after: Entry, catalogue: Catalogue) -> Iterator[Words]:
    if (before.shifts, before.work) != (after.shifts, after.work):
        yield say("{old} → {new}", old=_duty(before, catalogue), new=_duty(after, catalogue))
    if before.pinned != after.pinned:
        yield say("pinned") if after.pinned else say("unpinned")
    if before.note != after.note:
        yield say("note “{note}”", note=after.note) if after.note else say("note removed")
