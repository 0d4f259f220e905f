import logging
import re
import smtplib
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.mail import send_mail
from django.db.models import F, Q
from django.template.loader import render_to_string
from django.utils import timezone, translation

from roster.base import broker
from roster.models.mail import Letter
from roster.models.units import Unit
from scheduler.words import Words

SENDING = timedelta(seconds=45)  # for which a worker has a letter to itself
LONGEST_WAIT = timedelta(minutes=15)
TRIED_FOR = timedelta(days=14)  # by when an invitation has expired
NO_SUCH_ADDRESS = re.compile(rb"^5\.1\.(1|2|3|6|10)\b|(no such|unknown) (user|mailbox|recipient)|user unknown", re.I)

log = logging.getLogger(__name__)


def post_letter(
    *, to: str, language: str, subject: Words, template: str, context: dict[str, Any], unit: Unit | None = None
) -> None:
    """Puts a letter in the outbox, in the caller's transaction. Does nothing if mail is not set up."""
    if settings.MAIL_IS_SET_UP and to:
        with translation.override(language):
            body = render_to_string(f"mail/{template}.txt", context)
            one_line = " ".join(str(subject).split())
        Letter.objects.create(unit=unit, to=to, subject=one_line[:200], body=body)


def wake_for_letters() -> None:
    now = timezone.now()
    due = Letter.objects.filter(Q(woken_at=None) | Q(woken_at__lt=now - SENDING), next_try_at__lte=now)
    if due.exists() and broker.wake(broker.QUICK):
        due.update(woken_at=now)


def send_next_letter() -> bool:
    """Tries the letter that has been due the longest. False if none is due."""
    now = timezone.now()
    due = Letter.objects.filter(next_try_at__lte=now)
    if (letter := due.order_by("next_try_at", "pk").first()) is None:
        return False
    if due.filter(pk=letter.pk).update(next_try_at=now + SENDING, attempts=F("attempts") + 1):
        _send(letter)
    return True


def _send(letter: Letter) -> None:
    row = Letter.objects.filter(pk=letter.pk)
    try:
        send_mail(letter.subject, letter.body, None, [letter.to])
    except (OSError, ValueError) as error:
        log.warning("Letter %s did not go: %s", letter.pk, type(error).__name__)
        if not _is_hopeless(letter, error):
            wait = min(LONGEST_WAIT, timedelta(seconds=2 ** min(letter.attempts + 1, 20)))
            row.update(next_try_at=timezone.now() + wait, woken_at=None, error=type(error).__name__)
            return
    row.delete()


def _is_hopeless(letter: Letter, error: Exception) -> bool:
    """Whether it is the address that is at fault. A server also answers 550 when it will not relay for us."""
    if isinstance(error, smtplib.SMTPRecipientsRefused) and all(
        code >= 500 and NO_SUCH_ADDRESS.search(answer) for code, answer in error.recipients.values()
    ):
        return True
    return letter.created_at < timezone.now() - TRIED_FOR
