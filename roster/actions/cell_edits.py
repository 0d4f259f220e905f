"""Edits to single cells, which merge with what others have done since she looked.

A cell has two parts: its duty and its note. Her change to a part that another has changed is held for her to settle.
"""

from django.db import transaction

from roster.actions.cell_duties import DUTIES, MARKS, UNIT_CHANGED, DutyEditor
from roster.actions.drafts import write_draft
from roster.actions.editor import changed_first, is_done
from roster.actions.editor_commands import Change, Command
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.entries import BLANK, Draft, Entry, Key
from roster.models.rosters import Edit, HeldEdit, Period
from roster.store.drafts import read_draft
from roster.store.locks import locked_period
from scheduler.words import Words, say_n

Part = HeldEdit.Part


@transaction.atomic
def edit_cells(*, period: Period, user: User, command: Command) -> int:
    """Returns the number of her changes that are held."""
    period = locked_period(period)
    if is_done(period, command):
        return 0

    merge = _Merge(period, user, command)
    for change in command.changes:
        merge.take(change)
    write_draft(period, merge.entries, user=user, label=_label(command.changes), command=command, may_correct=True)
    merge.save_held()
    return len(merge.newly_held)


@transaction.atomic
def edit_all_or_none(*, period: Period, revision: int, user: User, changes: list[Change]) -> None:
    """For changes that make sense only together."""
    if edit_cells(period=period, user=user, command=Command(revision=revision, changes=changes)):
        raise changed_first(period)


@transaction.atomic
def settle_held(*, period: Period, user: User, command: Command) -> int:
    """Returns the number that stay held, because their cells have changed yet again."""
    period = locked_period(period)
    asked = set(command.held)
    chosen = [held for held in period.held_edits.filter(user=user) if held.pk in asked]
    settled = chosen
    if command.action == "use-mine":
        others = _others_changes(period, command)
        settled = [held for held in chosen if (held.member_id, held.date) not in others]
        draft = read_draft(period, {held.member_id for held in settled})
        entries = Draft()
        for held in settled:
            key = (held.member_id, held.date)
            entries[key] = held.put_over(entries.get(key) or draft.get(key, BLANK))
        label = say_n("Changed {count} cell", "Changed {count} cells", len(entries))
        write_draft(period, entries, user=user, label=label, command=command, may_correct=True)

    for held in settled:
        held.delete()
    return len(chosen) - len(settled)


class _Merge:
    def __init__(self, period: Period, user: User, command: Command) -> None:
        self.period = period
        self.user = user
        self.others = _others_changes(period, command)
        unit = period.unit
        named = set(unit.memberships.values_list("pk", flat=True)) & {change.nurse for change in command.changes}
        self.draft = read_draft(period, named)

        # She may edit those who are on the roster, and those whom the draft still has.
        self.members = set(unit.memberships.on_roster(period.start, period.end).values_list("pk", flat=True))
        self.members.update(member for member, _ in self.draft)
        self.duties = DutyEditor(unit)

        self.held = {(each.member_id, each.date, each.part): each for each in period.held_edits.filter(user=user)}
        self.entries = Draft()
        self.newly_held: list[HeldEdit] = []
        self.outdated: list[HeldEdit] = []

    def take(self, change: Change) -> None:
        is_in_period = self.period.start <= change.date <= self.period.end
        if change.nurse not in self.members or not is_in_period:
            raise Refusal(UNIT_CHANGED)

        given = change.model_fields_set
        if given & (DUTIES | MARKS):
            self._take_part(change, Part.DUTY)
        if "note" in given:
            self._take_part(change, Part.NOTE)

    def save_held(self) -> None:
        for held in self.outdated:
            held.delete()
        for held in self.newly_held:
            held.save()

    def _take_part(self, change: Change, part: str) -> None:
        key = (change.nurse, change.date)
        now = self.entries.get(key) or self.draft.get(key, BLANK)
        held = self.held.get((*key, part))

        if key in self.others and _clashes(change, part, *self.others[key]):
            seen = held.wanted if held else self.others[key][0]
            hers = held or HeldEdit(period=self.period, user=self.user, member_id=key[0], date=key[1], part=part)
            hers.wanted = self._applied(seen, change, part)
            agrees = self._applied(now, change, part) == now and hers.wanted.shift_ids == now.shift_ids
            if not agrees:
                self.held[*key, part] = hers
                self.newly_held.append(hers)
                return

        self.entries[key] = self._applied(now, change, part)
        if held and held.pk and (part == Part.NOTE or change.model_fields_set & DUTIES):
            self.outdated.append(self.held.pop((*key, part)))  # she has decided afresh

    def _applied(self, entry: Entry, change: Change, part: str) -> Entry:
        if part == Part.NOTE:
            return entry._replace(note=change.note.strip())
        return self.duties.applied(entry, change)


def _others_changes(period: Period, command: Command) -> dict[Key, tuple[Entry, Entry]]:
    """Each cell that another page has changed since her revision: as she saw it, and as it became."""
    if not 0 <= command.revision <= period.revision:
        raise changed_first(period)

    edits = Edit.objects.filter(period=period, revision__gt=command.revision)
    if command.page:
        edits = edits.exclude(page=command.page)
    found: dict[Key, tuple[Entry, Entry]] = {}
    for changes in edits.values_list("changes", flat=True):
        for member, when, before, after in changes:
            seen, _ = found.get((member, when), (before, after))
            found[member, when] = (seen, after)
    return found


def _clashes(change: Change, part: str, seen: Entry, theirs: Entry) -> bool:
    if part == Part.NOTE:
        return seen.note != theirs.note
    if _unmarked(seen) != _unmarked(theirs):
        return True
    # A mark goes with its shift, so only two marks can both stand, and two positions cannot.
    is_placed = seen.shifts != theirs.shifts
    if is_placed and "position" in change.model_fields_set:
        return True
    return (is_placed or seen.pinned != theirs.pinned) and bool(change.model_fields_set & DUTIES)


def _unmarked(entry: Entry) -> Entry:
    return Entry(tuple(each._replace(position=None) for each in entry.shifts), work=entry.work)


def _label(changes: list[Change]) -> Words:
    count = len(changes)
    if not changes or any(change.model_fields_set != {"nurse", "date", "pinned"} for change in changes):
        return say_n("Changed {count} cell", "Changed {count} cells", count)
    if changes[0].pinned:
        return say_n("Pinned {count} cell", "Pinned {count} cells", count)
    return say_n("Unpinned {count} cell", "Unpinned {count} cells", count)
