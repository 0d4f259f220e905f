"""Publishing a few cells by themselves: the latest version plus those, and none of the draft's other edits."""

from collections.abc import Collection
from datetime import date

from django.utils import timezone

from roster.actions.drafts import write_draft
from roster.actions.notices import heads_of, notify
from roster.actions.publishing import issue_version
from roster.base.refusal import Refusal
from roster.bridge.building import ward_facts
from roster.bridge.snapshots import take_snapshot, with_news_of, with_other_work_of
from roster.models.accounts import User
from roster.models.entries import BLANK, Draft, Entry, Key, Reason
from roster.models.publishing import Version
from roster.models.rosters import HeldEdit, Period
from roster.store.drafts import read_draft
from roster.store.duties import Published, next_version
from roster.store.record import Record
from scheduler import Ward, words
from scheduler.parts.cells import Times
from scheduler.words import Words, say


def amend(*, period: Period, cells: Draft, user: User, label: Words, pinned: bool = False) -> Version:
    """The period must be locked. A bank's need not have been published.

    The draft gets the cells too. An edit of one of them that was not published yet waits for its author's choice.
    """
    latest = period.versions.last()
    old = Published(latest) if latest else None
    entries = old.entries if old else Draft()
    _carry_into_draft(period, entries, cells, user, label, pinned)

    ward = Ward.model_validate(ward_facts(period, pins=False, drafts=False))
    snapshot = take_snapshot(period.unit, ward)
    if latest and period.unit.serves_wards:  # its shifts and its cover follow the wards' vacancies
        snapshot = with_other_work_of(snapshot, latest.snapshot)
    elif latest:
        snapshot = with_news_of(latest.snapshot, snapshot, {member for member, _ in cells})

    version = next_version(period, entries | cells, snapshot, latest.pay if latest else ward.pay)
    if old and any(Record(old).is_corrected_by(key, entry) for key, entry in cells.items()):
        version.correction_reason = period.unit.spell(words.sentence(label))
    return issue_version(version, user)


def correct_cells(*, published: Published, cells: Draft, reason: str, user: User) -> Version:
    """For the record, where nothing is urgent. It changes nothing else that the version was made with."""
    period = published.period
    draft = read_draft(period, {member for member, _ in cells})
    for (member, when), entry in cells.items():
        key = (member, when)
        if draft.get(key, BLANK).shifts not in (published.entries.get(key, BLANK).shifts, entry.shifts):
            text = say("The draft has another change to that day ({nurse}, {day}). Publish it or put it back first.")
            raise Refusal(text.having(nurse=period.unit.memberships.get(pk=member), day=when))

    version = next_version(period, published.entries | cells, published.version.snapshot, published.version.pay)
    version.correction_reason = reason
    issue_version(version, user)
    _carry_into_draft(period, published.entries, cells, user, reason, pinned=False)
    return version


def cut_short(
    published: Published, member: int, when: date, shifts: Collection[int], reason: Reason, *, has_come: bool = True
) -> Entry:
    """Her cell with those shifts ending now. One that she has not begun is gone, and one that has ended stays."""
    now = timezone.now().astimezone(published.zone).replace(second=0, microsecond=0)
    entry = published.entries.get((member, when), BLANK)
    kept = []
    for given in entry.shifts:
        duty = next(each for each in published.duties_for(Entry((given,)), when) if not each.is_call_out)
        if given.shift not in shifts or duty.end <= now:
            kept.append(given)
        elif duty.start < now and has_come:
            kept.append(given._replace(times=Times(duty.start.time(), now.time()), reason=reason))
    return entry.with_shifts(kept)


def _carry_into_draft(period: Period, published: Draft, cells: Draft, user: User, label: Words, pinned: bool) -> None:
    draft = read_draft(period, {member for member, _ in cells})
    changes = Draft()
    displaced = {}
    for key, entry in cells.items():
        drafted = draft.get(key, BLANK)
        changes[key] = drafted.with_shifts(entry.shifts)._replace(
            pinned=pinned or (drafted.pinned and bool(entry.shifts))
        )
        if drafted.shifts not in (published.get(key, BLANK).shifts, entry.shifts):
            displaced[key] = (drafted, _authors_of(period, key))

    write_draft(period, changes, user=user, label=label, undoable=False, may_correct=True)
    for (member, when), (wanted, authors) in displaced.items():
        for author in authors:
            period.held_edits.update_or_create(
                user_id=author, member_id=member, date=when, part=HeldEdit.Part.DUTY, defaults={"wanted": wanted}
            )
        nurse = period.unit.memberships.get(pk=member)
        title = say("{label} has replaced a change in your draft: {nurse}, {day}", label=label, nurse=nurse, day=when)
        notify(period.unit.memberships.filter(person__user__in=authors), title, period.get_absolute_url())


def _authors_of(period: Period, key: Key) -> list[int]:
    """The account that last changed that cell, or else the head nurses'."""
    for edit in period.edits.reverse().iterator(20):
        if any((change.member, change.date) == key for change in edit.changes):
            if edit.user_id:
                return [edit.user_id]
            break
    return [head.person.user_id for head in heads_of(period.unit) if head.person.user_id]
