"""Edits, in words."""

from collections.abc import Iterator

from roster.bridge.catalogue import Catalogue
from roster.models.entries import Entry
from roster.models.rosters import Edit
from scheduler import words
from scheduler.words import Words, say

MOST_LINES = 100


def edit_lines(edit: Edit, catalogue: Catalogue) -> list[Words]:
    lines: list[Words] = []
    for member, day, before, after in edit.changes[:MOST_LINES]:
        place = words.joined([catalogue.names.get(str(member), say("Someone")), day])
        lines.append(words.at(place, words.joined(_differences(before, after, catalogue))))
    if len(edit.changes) > MOST_LINES:
        lines.append(say("and {count} more", count=len(edit.changes) - MOST_LINES))
    return lines


def _differences(before: Entry, after: Entry, catalogue: Catalogue) -> Iterator[Words]:
    def duty(entry: Entry) -> Words:
        if entry.shift:
            return str(catalogue.shift_rows.get(entry.shift, say("a removed shift")))
        return entry.work.name if entry.work else words.OFF_DUTY

    if (before.shift, before.work) != (after.shift, after.work):
        yield say("{old} → {new}", old=duty(before), new=duty(after))
    if before.pinned != after.pinned:
        yield say("pinned") if after.pinned else say("unpinned")
    if before.in_charge != after.in_charge:
        yield say("in charge") if after.in_charge else say("no longer in charge")
    if before.note != after.note:
        yield say("note “{note}”", note=after.note) if after.note else say("note removed")
