"""Joining what a scenario changed with what the real unit has changed since it was copied."""

from collections.abc import Mapping
from typing import Any

from roster.models.entries import BLANK, Assignments, Draft, Key, in_order
from roster.models.rosters import Period
from roster.models.swaps import Swap
from roster.store.drafts import read_draft
from roster.store.positions import asked_positions


class Clash(Exception):
    """Both changed the same thing, in different ways."""


def merged(base: Any, ours: Any, theirs: Any) -> Any:
    """JSON with both sides' changes to `base`. An item of a list is changed whole, as it has no key to go by."""
    if ours in (base, theirs) or theirs == base:
        return theirs if ours == base else ours
    if all(isinstance(each, dict) for each in (base, ours, theirs)):
        joined = {key: merged(base.get(key), ours.get(key), theirs.get(key)) for key in ours | theirs}
        return {key: value for key, value in joined.items() if value is not None or key in ours.keys() & theirs}
    if all(isinstance(each, list) for each in (base, ours, theirs)) and len(base) == len(ours) == len(theirs):
        items = list(zip(base, ours, theirs, strict=True))
        if all(isinstance(old, dict) and (new in (old, other) or other == old) for old, new, other in items):
            return [merged(*item) for item in items]
    raise Clash


def joined_draft(period: Period, copied_at: int, entries: Draft, members: set[int]) -> tuple[Draft, list[Key]]:
    """The changes that give those members the scenario's shifts and pins, and the later edits that they replace.

    A cell that has been pinned or swapped since the copy stays as it is, and so does every note.
    """
    draft = read_draft(period)
    edits = period.edits.filter(revision__gt=copied_at).values_list("changes", flat=True)
    edited = {(change.member, change.date) for changes in edits for change in changes}
    swapped = {key for swap in period.swaps.filter(state=Swap.State.DONE) for key in swap.cells}
    asked = asked_positions(period)
    changes = Draft()
    for key in sorted({*draft, *entries}):
        old = draft.get(key, BLANK)
        new = entries.get(key, BLANK)
        if key[0] in members and not (key in edited and (old.pinned or key in swapped)):
            changes[key] = old.over(new.shifts, asked)._replace(pinned=new.pinned)
    return changes, [
        key for key, new in changes.items() if key in edited and new.shifts != draft.get(key, BLANK).shifts
    ]


def renumbered(shifts: Assignments, ids: Mapping[int, int | None], positions: Mapping[int, int | None]) -> Assignments:
    """A cell of a unit as one of its scenario, or the other way about."""
    found = []
    for each in shifts:
        position = positions.get(each.position) if each.position else None
        if pk := ids.get(each.shift):
            found.append(each._replace(shift=pk, position=position))
    return in_order(found)
