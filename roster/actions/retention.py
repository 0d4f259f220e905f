"""Deleting what the site's admin has chosen not to keep. Published rosters and the audit trail are never touched."""

from datetime import timedelta
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from roster.models.jobs import Job
from roster.models.notices import Notice
from roster.models.rosters import Edit, Proposal
from roster.models.site import Site

AT_ONCE = 500  # so that nobody waits long for the database
MOST_IN_A_TURN = 20_000  # of each kind


def forget_what_is_old() -> None:
    """What belongs to a period stays until that too has been over for so long, since its pages still use it."""
    site = Site.objects.get()
    now = timezone.now()
    of_periods: list[tuple[QuerySet[Any], str, int | None]] = [
        (Job.objects.filter(state__in=Job.ENDED), "created_at", site.job_days),
        (Proposal.objects.all(), "created_at", site.proposal_days),
        (Edit.objects.all(), "at", site.edit_days),
    ]
    for rows, made_at, days in of_periods:
        if days:
            limit = now - timedelta(days=days)
            _delete(rows.filter(period__end__lt=limit.date(), **{f"{made_at}__lt": limit}))
    if site.notice_days:
        _delete(Notice.objects.filter(created_at__lt=now - timedelta(days=site.notice_days)))


def _delete(rows: QuerySet[Any]) -> None:
    ids = list(rows.order_by().values_list("pk", flat=True)[:MOST_IN_A_TURN])
    for start in range(0, len(ids), AT_ONCE):
        rows.model.objects.filter(pk__in=ids[start : start + AT_ONCE]).only("pk").delete()
