import secrets
from datetime import timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from roster.actions.drafts import write_draft
from roster.actions.editor import at_revision
from roster.actions.notices import notify, tell_of_swap
from roster.base.refusal import Refusal
from roster.bridge.judged import JudgedDraft
from roster.bridge.snapshots import snapshot_ward, take_snapshot
from roster.models.accounts import User
from roster.models.entries import BLANK, Draft, Entry, PlacedEntry
from roster.models.publishing import Receipt, Version
from roster.models.rosters import Period
from roster.models.snapshots import Snapshot
from roster.models.swaps import Swap
from roster.models.units import Membership, Person
from roster.store.drafts import draft_cells, read_draft
from roster.store.duties import Published, duties_elsewhere
from roster.store.locks import lock_shared_people
from scheduler import words
from scheduler.ledger import roster_ledger
from scheduler.words import say, say_n


@transaction.atomic
def publish(*, period: Period, revision: int, user: User, override_reason: str) -> Version:
    period = at_revision(period, revision)
    lock_shared_people(period.unit)
    draft = JudgedDraft(period)
    latest = period.versions.last()
    if not period.revision or (latest and Published(latest).matches(draft.ward, draft.entries)):
        raise Refusal(say("There is nothing new to publish."))
    if period.swaps.filter(clashes=True).exists():
        raise Refusal(say("A swap clashes with this draft. Settle that on the roster's page first."))

    violations = draft.score.violations
    if twice := next((each for each in violations if each.is_double_booking), None):
        raise Refusal(say("{message}. Nobody can be booked twice, whatever the reason.", message=twice.text))
    if violations and not override_reason:
        raise Refusal(
            say_n(
                "It breaks musts in {count} place, so it needs your reason.",
                "It breaks musts in {count} places, so it needs your reason.",
                len(violations),
            )
        )

    snapshot = take_snapshot(period.unit, draft.ward)
    version = freeze(period, draft.entries, snapshot, user, override_reason=override_reason if violations else "")
    _refuse_double_bookings(Published(version))
    return version


def _refuse_double_bookings(published: Published) -> None:
    """A day holds one duty, and none may run into another, whichever units they are in."""
    period = published.period
    day = timedelta(days=1)
    members = {m.person_id: m for m in period.unit.memberships.select_related("person")}
    for person, other in duties_elsewhere(period.unit, list(members), period.start - day, period.end + day):
        for duty in published.duties(members[person].pk):
            if duty.date == other.date or (duty.start < other.end and other.start < duty.end):
                raise Refusal(
                    say(
                        "{nurse}, {day}: {duty} clashes with {other} in {unit}. Nobody can be booked twice, whatever "
                        "the reason.",
                        nurse=members[person],
                        day=duty.date,
                        duty=duty.title,
                        other=other.title,
                        unit=other.unit,
                    )
                )


def freeze(
    period: Period, entries: Draft, snapshot: Snapshot, user: User, *, override_reason: str = "", is_swap: bool = False
) -> Version:
    """Makes the next version of a locked period, and tells each nurse what it changes for her."""
    latest = period.versions.last()
    kept = {key: entry._replace(pinned=False) for key, entry in entries.items()}
    version = Version(
        period=period,
        number=latest.number + 1 if latest else 1,
        cells=draft_cells(period, kept),
        entries=[PlacedEntry(*key, entry) for key, entry in kept.items() if entry != Entry(entry.shift)],
        snapshot=snapshot,
        published_by=user,
        is_swap=is_swap,
        override_reason=override_reason,
    )
    new = Published(version)
    old = latest and Published(latest)
    version.ledger = roster_ledger(snapshot_ward(snapshot), new.roster)
    version.save()
    path = reverse("my-shifts", args=[period.unit_id, period.pk])
    for member in period.unit.memberships.filter(pk__in=[*new.members, *(old.members if old else [])]):
        changes = new.changes_since(old, member.pk) if old else []
        if changes or not old:
            version.receipts.create(member=member, changes=changes)
            title = say("Your roster for {period} has changed") if old else say("Your roster for {period} is published")
            shifts = (words.at(duty.date, duty.in_words) for duty in new.duties(member.pk))
            notify([member], title.having(period=period), path, words.joined(changes or shifts, "\n"))

    for swap in period.swaps.filter(state__in=Swap.UNDECIDED):
        if not swap.fits(new.entries):
            period.swaps.filter(pk=swap.pk).update(state=Swap.State.LAPSED)
            tell_of_swap([swap.giver, swap.taker], swap, say("Lapsed, as the roster changed"))
    return version


@transaction.atomic
def restore(*, version: Version, revision: int, user: User) -> None:
    """Makes an old version the draft, as one edit. A pin stays where its shift does."""
    period = at_revision(version.period, revision)
    draft = read_draft(period)
    old = Published(version).entries
    pairs = ((key, draft.get(key, BLANK), old.get(key, BLANK)) for key in {*draft, *old})
    changes = {key: then._replace(pinned=now.pinned and now.shift == then.shift) for key, now, then in pairs}
    write_draft(period, changes, user=user, label=say("Restored version {number}", number=version.number))


def acknowledge(*, member: Membership, period: Period, number: int) -> None:
    """Only as far as the version that her page showed."""
    receipts = Receipt.objects.filter(member=member, version__period=period, version__number__lte=number)
    receipts.filter(acknowledged_at=None).update(acknowledged_at=timezone.now())


def set_calendar_link(*, person: Person, on: bool) -> None:
    """Any earlier link stops working."""
    Person.objects.filter(pk=person.pk).update(feed_token=secrets.token_urlsafe(24) if on else "")
