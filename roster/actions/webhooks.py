"""Telling other programs what has happened. A message names things by their ids, and holds no personal data."""

import base64
import json
import secrets
from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from roster.actions.audit import Subject, audit
from roster.base.origins import origin_of
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.connections import SECRET_PREFIX, Delivery, Event, Webhook
from roster.models.mail import Channel, Letter
from roster.models.vacancies import Vacancy
from roster.store.locks import locked_site
from scheduler.words import say

MOST_WEBHOOKS = 20
TRIED_FOR = timedelta(days=3)
LOGGED_FOR = timedelta(days=30)
TRIAL = "webhook.test"


def is_listed(url: str) -> bool:
    return origin_of(url) in settings.WEBHOOK_ORIGINS


@transaction.atomic
def add_webhook(*, user: User, url: str, events: list[str]) -> None:
    locked_site()
    if not is_listed(url):
        raise Refusal(say("That is not an address on one of the hosts that are listed."), field="url")
    if Webhook.objects.filter(url=url).exists():
        raise Refusal(say("That address has a webhook already."), field="url")
    if Webhook.objects.count() >= MOST_WEBHOOKS:
        raise Refusal(say("A site can have {limit} webhooks at most.", limit=MOST_WEBHOOKS))

    secret = SECRET_PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()
    Webhook.objects.create(url=url, events=list(map(Event, events)), secret=secret)
    audit(user, None, Subject.SETUP, urlsplit(url).netloc, after=say("A webhook."))


@transaction.atomic
def remove_webhook(*, user: User, webhook: Webhook) -> None:
    if Webhook.objects.filter(pk=webhook.pk).delete()[0]:
        audit(user, None, Subject.SETUP, urlsplit(webhook.url).netloc, before=say("A webhook."))


@transaction.atomic
def try_webhook(*, webhook: Webhook) -> None:
    _post(webhook, TRIAL, {})


def announce(event: Event, **data: Any) -> None:
    """Puts it in the outbox, in the caller's transaction."""
    for webhook in Webhook.objects.all() if settings.WEBHOOK_ORIGINS else ():
        if event in webhook.events:
            _post(webhook, event, data)


def announce_vacancy(vacancy: Vacancy) -> None:
    announce(Event.VACANCY, unit=vacancy.period.unit_id, vacancy=vacancy.pk, date=vacancy.date, state=vacancy.state)


def _post(webhook: Webhook, event: str, data: dict[str, Any]) -> None:
    now = timezone.now()
    Letter.objects.create(
        channel=Channel.WEBHOOK,
        delivery=webhook.deliveries.create(event=event),
        to=urlsplit(webhook.url).netloc,
        subject=event,
        body=json.dumps({"type": event, "timestamp": now, "data": data}, cls=DjangoJSONEncoder),
        expires_at=now + TRIED_FOR,
    )


def log_try(letter: Letter, error: str) -> None:
    """With no `error`, it was delivered."""
    delivered_at = None if error else timezone.now()
    logged = Delivery.objects.filter(pk=letter.delivery_id or 0)
    logged.update(tries=F("tries") + 1, error=error, delivered_at=delivered_at)


def forget_old_deliveries() -> None:
    Delivery.objects.filter(created_at__lt=timezone.now() - LOGGED_FOR).delete()
