"""Alerts: urgent notices that go to a phone, by push or by text."""

import secrets
from collections.abc import Iterator, Sequence
from datetime import datetime, time, timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.db import transaction
from django.db.models import prefetch_related_objects
from django.utils import timezone, translation

from roster.actions.audit import Subject, audit
from roster.actions.mail import as_subject, forget_letter
from roster.base.push import are_device_keys, service_of
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.alerts import MOST_DEVICES, AlertChoices, Device
from roster.models.mail import Channel, Letter
from roster.models.notices import Notice, Topic
from roster.models.units import Person
from roster.store.locks import lock_persons, locked_users
from scheduler import words
from scheduler.words import say

URGENT_FOR = timedelta(days=1)


def post_alerts(urgent: Sequence[tuple[Notice, Topic, datetime | None]]) -> None:
    """Puts them in the outbox, in the caller's transaction. Each comes with the moment after which it is too late."""
    users = [notice.user for notice, _, _ in urgent]
    prefetch_related_objects(users, "devices", "person")
    chosen = {each.user_id: each for each in AlertChoices.objects.filter(user__in=users)}
    letters: list[Letter] = []
    for notice, topic, until in urgent:
        letters += _alerts_of(notice, topic, until, chosen.get(notice.user_id) or AlertChoices())
    Letter.objects.bulk_create(letters)


def _alerts_of(notice: Notice, topic: Topic, until: datetime | None, choices: AlertChoices) -> Iterator[Letter]:
    """One for each of her devices, and a text if she wants it."""
    if topic in choices.muted:
        return

    first = timezone.now()
    if topic != Topic.SICK_CALLS:
        first = choices.after_quiet(first, notice.unit.zone)
    last = first + URGENT_FOR
    if until:
        last = min(last, until)
    if last <= first:
        return

    with translation.override(notice.user.language or notice.unit.language):
        title = as_subject(notice.title)
        text = f"{as_subject(words.at(notice.unit, notice.title))}\n{settings.SITE_URL}{notice.path}"
    shared = {"unit": notice.unit, "notice": notice, "subject": title, "next_try_at": first, "expires_at": last}

    for device in notice.user.devices.all():
        if service := service_of(device.endpoint):
            yield Letter(channel=service, device=device, to=urlsplit(device.endpoint).netloc, **shared)
    if settings.TEXT_URL and choices.wants_texts and (number := _number_of(notice.user)):
        yield Letter(channel=Channel.TEXT, to=number, body=text, **shared)


def is_misaddressed(letter: Letter) -> bool:
    """Whether it is a text whose number has been changed while it waited."""
    return letter.channel == Channel.TEXT and letter.notice is not None and letter.to != _number_of(letter.notice.user)


def _number_of(user: User) -> str:
    person = getattr(user, "person", None)
    return person.dialled if person else ""


@transaction.atomic
def choose_alerts(
    *,
    user: User,
    muted: list[str],
    quiet_from: time | None,
    quiet_until: time | None,
    wants_texts: bool,
    phone: str | None,
) -> None:
    """With no `phone`, her number stays as it is."""
    if phone is not None:
        _change_phone(user, phone)

    chosen = {"muted": muted, "quiet_from": quiet_from, "quiet_until": quiet_until, "wants_texts": wants_texts}
    choices, _ = AlertChoices.objects.update_or_create(user=user, defaults=chosen)

    hers = Letter.objects.waiting().filter(notice__user=user)
    if not wants_texts:
        hers.filter(channel=Channel.TEXT).delete()

    # What waits for the end of her quiet hours goes by the new ones.
    now = timezone.now()
    held = hers.filter(attempts=0, next_try_at__gt=now)
    for letter in held.select_related("unit"):
        assert letter.unit
        held.filter(pk=letter.pk).update(next_try_at=choices.after_quiet(now, letter.unit.zone))


def _change_phone(user: User, phone: str) -> None:
    """The trail holds no number, since not all who read it may see one."""
    hers = Person.objects.filter(user=user)
    lock_persons(hers.values("pk"))
    if hers.exclude(phone=phone).update(phone=phone):
        for member in hers.get().memberships.select_related("unit"):
            audit(user, member.unit, Subject.PEOPLE, member, after=say("The phone number is changed."))


@transaction.atomic
def add_device(*, user: User, name: str, endpoint: str, public_key: str, auth_secret: str, old_token: str) -> Device:
    """It takes the place of what that browser had before, whoever's that was."""
    if service_of(endpoint) is None:
        raise Refusal(
            say("This browser uses a push service that the site does not send to. Use Chrome, Edge, Firefox or Safari.")
        )
    if not are_device_keys(public_key, auth_secret):
        raise Refusal(say("This browser's keys for alerts cannot be read. Update it, or use another."))

    locked_users(User.objects.filter(pk=user.pk))
    facts = {"user": user, "endpoint": endpoint, "public_key": public_key, "auth_secret": auth_secret}
    if same := Device.objects.filter(**facts).first():
        return same

    Device.objects.filter(token=old_token).delete()
    Device.objects.filter(endpoint=endpoint).delete()
    if user.devices.count() >= MOST_DEVICES:
        raise Refusal(say("You have alerts on {limit} devices already. Remove one first.", limit=MOST_DEVICES))
    return Device.objects.create(name=name, token=secrets.token_hex(16), **facts)


def remove_device(*, user: User, device_id: int) -> None:
    user.devices.filter(pk=device_id).delete()


def release_browser(*, token: str, unless_of: User | None = None) -> None:
    """Ends push to the browser that has that token."""
    Device.objects.filter(token=token).exclude(user=unless_of).delete()


def forget_device_of(letter: Letter) -> None:
    """When its push service no longer knows it. What waits for it goes too."""
    Device.objects.filter(pk=letter.device_id or 0).delete()
    forget_letter(letter)
