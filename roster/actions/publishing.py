import secrets
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache
from operator import attrgetter

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from roster.actions.approvals import is_cleared, lines_of, settle_approval, tell_of_answer, watching_their_other_units
from roster.actions.audit import Subject, audit
from roster.actions.books import restate
from roster.actions.drafts import write_draft
from roster.actions.editor import at_revision, last_editor
from roster.actions.notices import News, notify_each
from roster.actions.placing import follow_version
from roster.actions.swap_endings import lapse_unfitting
from roster.actions.webhooks import announce
from roster.base.refusal import Refusal
from roster.bridge.books import with_other_terms
from roster.bridge.judged import JudgedDraft
from roster.bridge.snapshots import snapshot_ward
from roster.models.accounts import User
from roster.models.connections import Event
from roster.models.history import A_DAY
from roster.models.notices import Topic
from roster.models.publishing import PublishedDuty, Receipt, Version
from roster.models.rosters import Period
from roster.models.units import Membership, Person
from roster.reports.publication import Publication
from roster.store.access import Access
from roster.store.bookings import Bookings
from roster.store.bulk import insert_rows
from roster.store.drafts import read_draft, with_entries
from roster.store.duties import URGENT, Published
from roster.store.locks import lock_people, locked_period
from roster.store.record import Record, record_of
from scheduler import words
from scheduler.ledger import roster_ledger
from scheduler.words import Words, say, say_n

# The columns of a PublishedDuty that a Duty has under the same name.
DUTY_FACTS = (
    *("date", "shift", "title", "start", "end", "paid_hours"),
    *("position", "is_at_home", "is_call_out", "has_usual_times"),
)


class NothingNew(Refusal):
    def __init__(self) -> None:
        super().__init__(say("There is nothing new to publish."))


@transaction.atomic
def publish(*, period: Period, revision: int, user: User, reason: str, seen: str = "") -> Version | None:
    """Returns None if it has to wait for an admin, who is then asked.

    `seen` is the fingerprint of the breaches and corrections that her reason is for. Without it, it is for any.
    """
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
    breaches = publication.draft.breaches_ahead
    if (breaches or publication.corrections) and seen and seen != publication.fingerprint:
        raise Refusal(say("The musts that it breaks have changed since you opened this page. Read them again."))
    if breaches and not reason:
        text = say_n(
            "It breaks musts in {count} place, so it needs your reason.",
            "It breaks musts in {count} places, so it needs your reason.",
        )
        raise Refusal(text.having(count=len(breaches)))
    if publication.corrections and not reason:
        raise Refusal(say("It changes days that have passed, so it needs your reason."))
    if not is_cleared(publication, user, reason):
        return None

    version.override_reason = reason if breaches else ""
    version.correction_reason = reason if publication.corrections else ""
    _audit(publication, user, reason)
    version.ledger = roster_ledger(publication.draft.ward, publication.new.roster, publication.draft.judged.reckonings)
    return issue_version(version, user)


def _audit(publication: Publication, user: User, reason: str) -> None:
    period = publication.period
    old = publication.old
    new = publication.new
    if breaches := publication.draft.breaches_ahead:
        text = say("Published version {number}, which breaks musts.", number=new.version.number)
        audit(
            user,
            period.unit,
            Subject.OVERRIDES,
            period,
            after=words.joined([text, lines_of(breaches)], "\n"),
            reason=reason,
        )

    if old and (record := publication.record) and publication.corrections:
        for member in period.unit.memberships.select_related("person"):
            days = [
                when
                for when in period.dates
                if record.is_corrected_in(new, member.pk, when) and new.changes_since(old, member.pk, [when])
            ]
            before, after = (side.told_of_days(member.pk, days) for side in (old, new))
            if days:
                audit(user, period.unit, Subject.CORRECTIONS, member, before=before, after=after, reason=reason)
            if terms := publication.corrected_terms.get(member.pk):
                audit(user, period.unit, Subject.CORRECTIONS, member, after=terms, reason=reason)


@transaction.atomic
def answer_approval(*, access: Access, period: Period, seen: str, approve: bool, answer: str) -> Version | None:
    """An approved roster goes out at once, if it is still as it was when she asked."""
    period = locked_period(period)
    approval = settle_approval(access=access, period=period, seen=seen, approve=approve, answer=answer)
    version = None
    if approve and approval.revision == period.revision:
        asker = approval.asked_by or access.user
        with suppress(Refusal):
            version = publish(
                period=period, revision=period.revision, user=asker, reason=approval.reason, seen=approval.fingerprint
            )
    tell_of_answer(access, approval, is_published=version is not None)
    return version


@transaction.atomic
def put_back_the_record(*, period: Period, revision: int, user: User) -> None:
    """Gives the draft's past cells the duties that were published."""
    period = at_revision(period, revision)
    if record := record_of(period):
        published = with_entries(period, record.published.entries)
        changes = {key: published[key] for key in record.corrections(read_draft(period))}
        write_draft(period, changes, user=user, label=say("Put the past back as published"))


def issue_version(version: Version, user: User) -> Version:
    """The one way to publish. It saves the next version of a locked period, and tells each nurse of her changes."""
    period = version.period
    latest = period.versions.last()
    old = Published(latest) if latest else None
    new = Published(version)
    lock_people(period.unit)
    _refuse_double_bookings(Bookings(period).clashes(new, old))

    version.published_by = user
    version.ledger = version.ledger or roster_ledger(snapshot_ward(version.snapshot), new.roster)
    version.save()
    record = Record(old) if old else None

    members = period.unit.memberships.filter(pk__in=[*new.members, *(old.members if old else [])])
    changed = [m for m in members if not old or new.zone != old.zone or new.duties(m.pk) != old.duties(m.pk)]
    with watching_their_other_units(user, period, changed):
        store_duties(new, changed)
    follow_version(new, old, user)
    since = period.start if old else period.start - A_DAY  # a new roster can cut short the pay period before it
    restated = {member.pk for member in changed} | (with_other_terms(latest, version) if latest else set())
    restate([member.person_id for member in members if member.pk in restated], since)
    _tell(members, new, record)
    lapse_unfitting(new)
    span = {"first": period.start, "last": period.end}
    announce(Event.PUBLISHED, unit=period.unit_id, period=period.pk, version=version.number, **span)
    return version


def _refuse_double_bookings(clashes: list[Words]) -> None:
    if clashes:
        raise Refusal(say("{message}. Nobody can be booked twice, whatever the reason.", message=clashes[0]))


def store_duties(published: Published, members: Sequence[Membership]) -> None:
    period = published.period
    period.duties.filter(member__in=members).delete()
    facts = attrgetter(*DUTY_FACTS)
    rows = [(period.pk, member.pk, *facts(duty)) for member in members for duty in published.duties(member.pk)]
    insert_rows(PublishedDuty, ["period", "member", *DUTY_FACTS], rows)


def _tell(members: Iterable[Membership], new: Published, old: Record | None) -> None:
    period = new.period
    title = say("Your roster for {period} has changed") if old else say("Your roster for {period} is published")
    path = reverse("my-shifts", args=[period.unit_id, period.pk])
    receipts = []
    news = {}
    line_of = cache(lambda duty: words.at(duty.date, duty.in_words))
    for member in members:
        changes, is_urgent = _changes_ahead(member, new, old) if old else ([], False)
        if old and not changes:
            continue
        if not old and period.unit.is_bank and not new.duties(member.pk):
            continue  # it is someone else's booking

        receipts.append(Receipt(version=new.version, member=member, changes=changes))
        detail = words.joined(changes or map(line_of, new.duties(member.pk)), "\n")
        news[member] = News(title.having(period=period), path, detail, Topic.CHANGES if is_urgent else None)
    Receipt.objects.bulk_create(receipts)
    notify_each(news)


def _changes_ahead(member: Membership, new: Published, old: Record) -> tuple[list[Words], bool]:
    """And whether any is urgent. A day that has passed is no news."""
    ahead = [when for when in new.period.dates if old.is_news_in(new, member.pk, when)]
    changes = new.changes_since(old.published, member.pk, ahead) if ahead else []
    soon = (timezone.now() + URGENT).astimezone(new.zone).date()
    is_urgent = changes and new.changes_since(old.published, member.pk, [when for when in ahead if when <= soon])
    return changes, bool(is_urgent)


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
