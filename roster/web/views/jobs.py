from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRedirect

from roster.actions import jobs as actions
from roster.base.refusal import Refusal
from roster.bridge.judged import ungranted_wishes
from roster.models.jobs import Job
from roster.models.rosters import Period
from roster.models.snapshots import WishedDay
from roster.store.capabilities import Can
from roster.web import flash
from roster.web.access import authorise_period
from roster.web.forms.jobs import GenerateForm
from roster.web.refusals import explained
from scheduler.words import say

REPAIR_SECONDS = 20


@require_POST
def start(request: HttpRequest, unit_id: int, period_id: int, kind: Job.Kind) -> HttpResponse:
    access, period = authorise_period(request, unit_id, period_id, Can.DRAFT)
    form = GenerateForm(request.POST, period=period)
    if form.is_valid():
        with explained(request):
            actions.start_job(period=period, kind=kind, user=access.user, **form.cleaned_data)
    else:
        flash.error(request, say("Choose from the lists how long to search, and from which day."))
    return redirect(period)


@require_POST
def repair(request: HttpRequest, unit_id: int, period_id: int, kind: Job.Kind) -> HttpResponse:
    """A repair, or the question of what it would take to grant the wish in one cell."""
    access, period = authorise_period(request, unit_id, period_id, Can.DRAFT)
    with explained(request):
        wish = _wish_posted(request, period) if kind == Job.Kind.EXPLAIN else None
        actions.start_job(period=period, kind=kind, time_limit=REPAIR_SECONDS, user=access.user, wish=wish)
    return redirect(period)


def _wish_posted(request: HttpRequest, period: Period) -> WishedDay:
    for wish in ungranted_wishes(period):
        if (wish.nurse, str(wish.date)) == (request.POST.get("nurse"), request.POST.get("date")):
            return wish
    raise Refusal(say("That cell has no wish that is still to be granted."))


@require_safe
def progress(request: HttpRequest, unit_id: int, period_id: int, job_id: int) -> HttpResponse:
    period, job = _authorise_job(request, unit_id, period_id, job_id)
    if not job.is_active:
        offered = period.proposals.filter(job=job).exclude(job__kind=Job.Kind.GENERATE).first()
        return HttpResponseClientRedirect(offered.get_absolute_url() if offered else _page_of(period, job))
    return render(request, "jobs/progress.html", {"job": job})


@require_POST
def stop(request: HttpRequest, unit_id: int, period_id: int, job_id: int) -> HttpResponse:
    period, job = _authorise_job(request, unit_id, period_id, job_id)
    actions.stop_job(job=job)
    return redirect(_page_of(period, job))


@require_POST
def cancel(request: HttpRequest, unit_id: int, period_id: int, job_id: int) -> HttpResponse:
    period, job = _authorise_job(request, unit_id, period_id, job_id)
    actions.cancel_job(job=job)
    return redirect(_page_of(period, job))


def _authorise_job(request: HttpRequest, unit_id: int, period_id: int, job_id: int) -> tuple[Period, Job]:
    _, period = authorise_period(request, unit_id, period_id, Can.DRAFT)
    return period, get_object_or_404(period.jobs.defer("snapshot"), pk=job_id)


def _page_of(period: Period, job: Job) -> str:
    return reverse(job.kind if job.kind in Job.WITH_OWN_PAGE else "period", args=[period.unit_id, period.pk])
