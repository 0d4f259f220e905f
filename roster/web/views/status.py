import sys
from datetime import timedelta

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error, InterfaceError, OperationalError, connection
from django.db.models import Count, Min
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.views.decorators.http import require_safe

from roster.actions.backups.nightly import LATE_AFTER
from roster.actions.mail import open_channels
from roster.base import broker
from roster.base.disk import disk_fault
from roster.models.jobs import Job
from roster.models.mail import Channel, Letter
from roster.models.site import Site
from roster.models.status import TICKER, Process
from roster.reports.metrics import metrics_text
from roster.web.access import require_site_admin
from roster.web.transactions import makes_own_transactions
from scheduler.words import Words, say

ROLES = {
    broker.SOLVES: say("worker for searches"),
    broker.QUICK: say("worker for mail and repairs"),
    TICKER: say("ticker"),
}
FAILURES_SHOWN_FOR = timedelta(days=30)
MOST_JOBS_SHOWN = 30
MOST_LETTERS_SHOWN = 30


@makes_own_transactions
@login_not_required
@require_safe
def healthz(request: HttpRequest) -> HttpResponse:
    """200 while the site can reach its database."""
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return HttpResponse("The database does not answer.\n", "text/plain", status=503)
    return HttpResponse("ok\n", "text/plain")


@login_not_required
@require_safe
def metrics(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        raise Http404
    if not constant_time_compare(request.headers.get("Authorization", ""), f"Bearer {settings.METRICS_TOKEN}"):
        advice = "Send WARDROSTER_METRICS_TOKEN as a bearer token.\n"
        return HttpResponse(advice, "text/plain", status=401, headers={"WWW-Authenticate": "Bearer"})
    return HttpResponse(metrics_text(), "text/plain; version=0.0.4; charset=utf-8")


def server_error(request: HttpRequest) -> HttpResponse:
    """Rendered without the request, whose user may be what cannot be read."""
    disk = disk_fault(sys.exception())
    is_outage = disk or isinstance(sys.exception(), OperationalError | InterfaceError)
    status = 503 if is_outage else 500
    return HttpResponse(render_to_string(f"{status}.html", {"disk": disk}), status=status)


@require_safe
def status(request: HttpRequest) -> HttpResponse:
    require_site_admin(request)
    jobs = Job.objects.defer("snapshot", "best", "result").select_related("period__unit", "plan")
    active = jobs.filter(state__in=Job.ACTIVE).order_by("-state", "queued_at")
    failed = jobs.filter(state=Job.State.FAILED, finished_at__gt=timezone.now() - FAILURES_SHOWN_FOR)
    alive = dict(Process.objects.alive().values_list("name", "role"))
    busy = set(active.filter(state=Job.State.RUNNING).values_list("worker", flat=True))
    alerts = Letter.objects.waiting().filter(notice__isnull=False)
    mail = Letter.objects.waiting().filter(channel=Channel.MAIL).aggregate(waiting=Count("pk"), since=Min("created_at"))
    letters = Letter.objects.troubled().defer("body").select_related("notice__user__person").order_by("-pk")
    missing = [title for role, title in ROLES.items() if role not in alive.values()]
    faults: list[Words] = [say("No {title} is running.", title=title) for title in missing]
    if broker.fault():
        faults.append(say("The broker does not answer. Searches are kept, and start when it does."))
    for channel in open_channels():
        if stuck := letters.waiting().filter(channel=channel).first():
            faults.append(_fault_of(stuck))
    site = Site.objects.get()
    if settings.BACKUP_FOLDER and site.backup_error:
        faults.append(say("The nightly backup failed: {error}", error=site.backup_error))
    elif settings.BACKUP_FOLDER and site.backed_up_at and site.backed_up_at < timezone.now() - LATE_AFTER:
        faults.append(say("Last night's backup was not made."))

    context = {
        "makes_backups": bool(settings.BACKUP_FOLDER),
        "backed_up_at": site.backed_up_at,
        "faults": faults,
        "processes": [
            (each, ROLES[each.role], each.name in alive, each.name in busy) for each in Process.objects.all()
        ],
        "active": active[:MOST_JOBS_SHOWN],
        "more_active": max(0, active.count() - MOST_JOBS_SHOWN),
        "failed": failed.order_by("-finished_at")[:MOST_JOBS_SHOWN],
        "failure_days": FAILURES_SHOWN_FOR.days,
        "mail": mail if settings.MAIL_IS_SET_UP else None,
        "alerts": alerts.count(),
        "has_gateway": bool(settings.TEXT_URL),
        "letters": letters[:MOST_LETTERS_SHOWN],
        "more_letters": max(0, letters.count() - MOST_LETTERS_SHOWN),
    }
    return render(request, "status/status.html", context)


def _fault_of(stuck: Letter) -> Words:
    if stuck.channel == Channel.MAIL:
        text = say("The mail server has not taken some letters ({error}). They are kept, and tried again.")
        return text.having(error=stuck.error)
    if stuck.channel == Channel.WEBHOOK:
        text = say("{host} has not taken a webhook's message ({error}). It is tried again for three days.")
        return text.having(host=stuck.to, error=stuck.error)
    text = say("{service} has not taken some alerts ({error}). They are tried again until they are too late.")
    return text.having(service=stuck.get_channel_display(), error=stuck.error)
