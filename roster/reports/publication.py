"""What publishing a draft would do."""

import hashlib
from functools import cached_property

from roster.bridge.judged import JudgedDraft
from roster.bridge.snapshots import take_snapshot
from roster.models.units import Unit
from roster.store.bookings import Bookings
from roster.store.duties import Published, next_version
from scheduler import words
from scheduler.words import Words, say


class Publication:
    def __init__(self, draft: JudgedDraft) -> None:
        self.draft = draft
        self.period = draft.period
        latest = self.period.versions.last()
        self.old = Published(latest) if latest else None

    @cached_property
    def new(self) -> Published:
        """Its version is not saved."""
        snapshot = take_snapshot(self.period.unit, self.draft.ward)
        return Published(next_version(self.period, self.draft.entries, snapshot))

    @cached_property
    def has_news(self) -> bool:
        return self.period.revision > 0 and not (self.old and self.old.matches(self.draft.ward, self.draft.entries))

    @property
    def changes(self) -> list[tuple[Words, list[Words]]]:
        return changes_by_nurse(self.period.unit, self.old, self.new) if self.old else []

    @cached_property
    def double_bookings(self) -> list[Words]:
        """No override lets these through."""
        judged: list[Words] = [each.text for each in self.draft.score.violations if each.is_double_booking]
        return judged or Bookings(self.period).clashes(self.new, self.old)

    @property
    def fingerprint(self) -> str:
        """Of its breaches, so that an override covers only those that she saw."""
        texts = [words.spelt(each.text, words.ENGLISH) for each in self.draft.score.violations]
        return hashlib.sha256(repr(sorted(texts)).encode()).hexdigest()[:32]


def changes_by_nurse(unit: Unit, old: Published, new: Published) -> list[tuple[Words, list[Words]]]:
    """All that each one is told."""
    names = dict(unit.memberships.values_list("pk", "person__name"))
    found: list[tuple[Words, list[Words]]] = []
    for member in dict.fromkeys([*new.members, *old.members]):
        if changes := new.changes_since(old, member):
            found.append((names.get(member, say("Someone")), changes))
    return found
