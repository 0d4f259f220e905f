"""Remembering which forms have been acted on."""

from datetime import timedelta

from django.utils import timezone

from roster.models.submissions import Submission

KEPT_FOR = timedelta(minutes=10)


def claim(*, key: str, window: timedelta) -> tuple[Submission, bool]:
    """Also says whether it is the first. A second waits here until the first one's transaction has ended."""
    now = timezone.now()
    Submission.objects.filter(key=key, sent_at__lt=now - window).delete()
    return Submission.objects.get_or_create(key=key, defaults={"sent_at": now})


def record(*, submission: Submission, location: str, messages: list[tuple[int, str]]) -> None:
    Submission.objects.filter(pk=submission.pk).update(location=location, messages=messages)


def release(*, submission: Submission) -> None:
    """It changed nothing, so it may be tried again."""
    submission.delete()


def forget_old_submissions() -> None:
    Submission.objects.filter(sent_at__lt=timezone.now() - KEPT_FOR).delete()
