"""Edits, in words."""

from collections.abc import Iterator

from roster.bridge.catalogue import Catalogue
from roster.models.entries import Entry
from roster.models.rosters import Edit
from scheduler import words

MOST_LINES = 100


def edit_lines(edit: Edit, catalogue: Catalogue) -> list[str]:
    lines = [
        f"{catalogue.names.get(str(member), 'Someone')}, {words.day(day)}:"
        f" {', '.join(_differences(before, after, catalogue))}"
        for member, day, before, after in edit.changes[:MOST_LINES]
    ]
    if len(edit.changes) > MOST_LINES:
        lines.append(f"and {len(edit.changes) - MOST_LINES} more")
    return lines


def _differences(before: Entry, after: Entry, catalogue: Catalogue) -> Iterator[str]:
    def duty(entry: Entry) -> str:
        if entry.shift:
            return str(catalogue.shift_rows.get(entry.shift, "a removed shift"))
        return entry.work.name if entry.work else "off"

    if (before.shift, before.work) != (after.shift, after.work):
        yield f"{duty(before)} → {duty(after)}"
    if before.pinned != after.pinned:
        yield "pinned" if after.pinned else "unpinned"
    if before.in_charge != after.in_charge:
        yield "in charge" if after.in_charge else "no longer in charge"
    if before.note != after.note:
        yield f"note “{after.note}”" if after.note else "note removed"
