from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from roster.actions.easing import UNDER_WAY, changes_since_asking, is_under_way, take_trade
from roster.actions.jobs import start_job
from roster.base.refusal import Refusal
from roster.models.jobs import Job
from roster.store.capabilities import Can
from roster.web import flash
from roster.web.access import authorise_period
from roster.web.refusals import explained
from scheduler import words
from scheduler.words import say

SECONDS = 90


def ease(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    access, period = authorise_period(request, unit_id, period_id, Can.DRAFT)
    job = period.jobs.filter(kind=Job.Kind.EASE).last()
    # A button names its job too, so that a page left open cannot take a trade from a later answer.
    trades = {f"{job.pk}-{n}": trade for n, trade in enumerate(job.result.get("trades", []))} if job else {}

    if request.method == "POST":
        with explained(request):
            if is_under_way(period):
                raise Refusal(UNDER_WAY)
            if "take" not in request.POST:
                start_job(period=period, kind=Job.Kind.EASE, time_limit=SECONDS, user=access.user)
            elif job is None or request.POST["take"] not in trades:
                raise Refusal(say("Someone has asked again since. This is the latest answer."))
            else:
                take_trade(access=access, period=period, job=job, place=list(trades).index(request.POST["take"]))
                flash.success(request, say("The goal is eased in the rule book, and its roster is now the draft."))
                return redirect(period)
        return redirect("ease", unit_id, period_id)

    context = {
        "period": period,
        "job": job,
        "trades": trades,
        "tried": [words.quoted(each["rule"]) for each in job.result.get("tried", [])] if job else [],
        "changes": job and job.status and changes_since_asking(job, period),
    }
    return render(request, "easing/ease.html", {"access": access, "tab": "unit", **context})
