"""The outbox: posting a letter, holding it for one worker, and recording what became of it."""

from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db.models import Q, QuerySet
from django.db.models.functions import Now
from django.template.loader import render_to_string
from django.utils import timezone, translation

from roster.models.mail import LONGEST_SUBJECT, Channel, Letter
from roster.models.staff import Invitation
from roster.models.units import Unit
from scheduler.words import Words

SILENCES_HELD = 3  # longer than a job, since a letter that is taken over too soon goes twice
LONGEST_WAIT = timedelta(minutes=15)
TRIED_FOR = timedelta(days=14)
FAILURES_KEPT_FOR = timedelta(days=30)


def post_letter(**facts: Any) -> None:
    """Puts what `written` makes of those in the outbox, in the caller's transaction."""
    if letter := written(**facts):
        letter.save()


def written(
    *,
    to: str,
    language: str,
    subject: Words,
    template: str,
    context: dict[str, Any],
    unit: Unit | None = None,
    invitation: Invitation | None = None,
    expires_at: datetime | None = None,
) -> Letter | None:
    """It is not saved. There is none if mail is not set up."""
    if not (settings.MAIL_IS_SET_UP and to):
        return None
    with translation.override(language):
        body = render_to_string(f"mail/{template}.txt", context)
        one_line = as_subject(subject)
    return Letter(unit=unit, invitation=invitation, to=to, subject=one_line, body=body, expires_at=expires_at)


def as_subject(text: Words) -> str:
    """On one line, in the active language."""
    return " ".join(str(text).split())[:LONGEST_SUBJECT]


def open_channels() -> list[str]:
    """Push needs no setting up."""
    channels = list(Channel.values)
    if not settings.MAIL_IS_SET_UP:
        channels.remove(Channel.MAIL)
    if not settings.TEXT_URL:
        channels.remove(Channel.TEXT)
    return channels


def claim_letter(channels: list[str]) -> Letter | None:
    """The letter that has been due the longest, which is the caller's for as long as it calls `hold_letter`."""
    # A hold is on the database's clock, as the machines' own may differ.
    due = Letter.objects.waiting().filter(channel__in=channels, next_try_at__lte=Now()).exclude(_too_old())
    in_turn = due.select_related("device", "notice__unit", "delivery__webhook").order_by("next_try_at", "pk")
    while letter := in_turn.first():
        unclaimed = due.filter(pk=letter.pk, attempts=letter.attempts)
        letter.attempts += 1
        if unclaimed.update(attempts=letter.attempts, next_try_at=Now() + SILENCES_HELD * settings.SILENCE):
            return letter
    return None


def hold_letter(letter: Letter) -> None:
    _still_mine(letter).update(next_try_at=Now() + SILENCES_HELD * settings.SILENCE)


def forget_letter(letter: Letter) -> None:
    Letter.objects.filter(pk=letter.pk).delete()


def put_off_letter(letter: Letter, error: str, asked: timedelta = timedelta()) -> None:
    """`asked` is how long the server said to wait."""
    wait = min(LONGEST_WAIT, timedelta(seconds=2 ** min(letter.attempts, 20)))
    _still_mine(letter).update(next_try_at=Now() + max(wait, asked), error=error)


def give_up_letter(letter: Letter, error: str) -> None:
    _still_mine(letter).update(failed_at=timezone.now(), body="", error=error)


def tidy_outbox() -> None:
    """Gives up the letters that have waited too long, and forgets those that were given up long ago."""
    now = timezone.now()
    Letter.objects.waiting().filter(_too_old()).update(failed_at=now, body="")
    Letter.objects.filter(failed_at__lt=now - FAILURES_KEPT_FOR).delete()


def _still_mine(letter: Letter) -> QuerySet[Letter]:
    return Letter.objects.waiting().filter(pk=letter.pk, attempts=letter.attempts)


def _too_old() -> Q:
    now = timezone.now()
    return Q(expires_at__lt=now) | Q(created_at__lt=now - TRIED_FOR)
