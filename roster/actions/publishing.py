import secrets

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from roster.actions.drafts import write_draft
from roster.actions.editor import at_revision, last_editor
from roster.actions.notices import notify
from roster.actions.swap_endings import lapse_unfitting
from roster.base.refusal import Refusal
from roster.bridge.judged import JudgedDraft
from roster.bridge.snapshots import snapshot_ward
from roster.models.accounts import User
from roster.models.publishing import PublishedDuty, Receipt, Version
from roster.models.rosters import Period
from roster.models.units import Membership, Person
from roster.reports.publication import Publication
from roster.store.bookings import Bookings
from roster.store.drafts import with_entries
from roster.store.duties import Published
from roster.store.locks import lock_people, locked_period
from scheduler import words
from scheduler.ledger import roster_ledger
from scheduler.words import Words, say, say_n


class NothingNew(Refusal):
    def __init__(self) -> None:
        super().__init__(say("There is nothing new to publish."))


@transaction.atomic
def publish(*, period: Period, revision: int, user: User, override_reason: str, breaches_seen: str = "") -> Version:
    """`breaches_seen` is the fingerprint of those that her reason is for. Without it, the reason is for any."""
    period = locked_period(period)
    if period.revision != revision:
        message = say("{who} changed the roster just now, so nothing was published. Look, and try again.")
        raise Refusal(message.having(who=last_editor(period)))

    lock_people(period.unit)
    publication = Publication(JudgedDraft(period))
    if not publication.has_news:
        raise NothingNew
    if period.swaps.filter(clashes=True).exists():
        raise Refusal(say("A swap clashes with this draft. Settle that on the roster's page first."))
    _refuse_double_bookings(publication.double_bookings)

    version = publication.new.version
    if violations := publication.draft.score.violations:
        if breaches_seen and breaches_seen != publication.fingerprint:
            raise Refusal(say("The musts that it breaks have changed since you opened this page. Read them again."))
        if not override_reason:
            raise Refusal(
                say_n(
                    "It breaks musts in {count} place, so it needs your reason.",
                    "It breaks musts in {count} places, so it needs your reason.",
                    len(violations),
                )
            )
        version.override_reason = override_reason
    return issue_version(version, user)


def issue_version(version: Version, user: User) -> Version:
    """The one way to publish. It saves the next version of a locked period, and tells each nurse of her changes."""
    period = version.period
    latest = period.versions.last()
    old = Published(latest) if latest else None
    new = Published(version)
    lock_people(period.unit)
    _refuse_double_bookings(Bookings(period).clashes(new, old))

    version.published_by = user
    version.ledger = roster_ledger(snapshot_ward(version.snapshot), new.roster)
    version.save()

    for member in period.unit.memberships.filter(pk__in=[*new.members, *(old.members if old else [])]):
        if not old or new.zone != old.zone or new.duties(member.pk) != old.duties(member.pk):
            _store_duties(new, member)
        _tell(member, new, old)
    lapse_unfitting(period, new.entries)
    return version


def _refuse_double_bookings(clashes: list[Words]) -> None:
    if clashes:
        raise Refusal(say("{message}. Nobody can be booked twice, whatever the reason.", message=clashes[0]))


def _store_duties(published: Published, member: Membership) -> None:
    period = published.period
    period.duties.filter(member=member).delete()
    PublishedDuty.objects.bulk_create(
        PublishedDuty(
            period=period,
            member=member,
            date=duty.date,
            shift_id=duty.shift,
            title=duty.title,
            start=duty.start,
            end=duty.end,
            paid_hours=duty.paid_hours,
            in_charge=duty.in_charge,
        )
        for duty in published.duties(member.pk)
    )


def _tell(member: Membership, new: Published, old: Published | None) -> None:
    changes = new.changes_since(old, member.pk) if old else []
    if old and not changes:
        return

    period = new.period
    new.version.receipts.create(member=member, changes=changes)
    title = say("Your roster for {period} has changed") if old else say("Your roster for {period} is published")
    shifts = (words.at(duty.date, duty.in_words) for duty in new.duties(member.pk))
    path = reverse("my-shifts", args=[period.unit_id, period.pk])
    notify([member], title.having(period=period), path, words.joined(changes or shifts, "\n"))


@transaction.atomic
def restore(*, version: Version, revision: int, user: User) -> None:
    """Makes an old version the draft, as one edit."""
    period = at_revision(version.period, revision)
    label = say("Restored version {number}", number=version.number)
    write_draft(period, with_entries(period, Published(version).entries), user=user, label=label)


def acknowledge(*, member: Membership, period: Period, number: int) -> None:
    """Only as far as the version that her page showed."""
    receipts = Receipt.objects.filter(member=member, version__period=period, version__number__lte=number)
    receipts.filter(acknowledged_at=None).update(acknowledged_at=timezone.now())


def set_calendar_link(*, person: Person, on: bool) -> None:
    """Any earlier link stops working."""
    Person.objects.filter(pk=person.pk).update(feed_token=secrets.token_urlsafe(24) if on else "")
