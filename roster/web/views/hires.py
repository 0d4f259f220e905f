"""How many more people do I need?"""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from roster.actions.jobs import start_job
from roster.actions.scenarios.copying import try_hires
from roster.base.refusal import Refusal
from roster.bridge.building import build_ward
from roster.bridge.catalogue import Catalogue
from roster.bridge.snapshots import changes_since
from roster.models.jobs import Job
from roster.store.capabilities import Can
from roster.web import flash
from roster.web.access import authorise_period
from roster.web.refusals import explained
from roster.web.warnings import causes
from scheduler.hires import Hire
from scheduler.words import say

SECONDS = 120


def hires(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    access, period = authorise_period(request, unit_id, period_id, Can.DRAFT)
    job = period.jobs.filter(kind=Job.Kind.HIRES).last()
    found = job.result.get("hires", []) if job else []
    if request.method == "POST":
        with explained(request):
            if "try" not in request.POST:
                start_job(period=period, kind=Job.Kind.HIRES, time_limit=SECONDS, user=access.user)
            elif not job or not found or changes_since(job.snapshot, build_ward(period)):
                raise Refusal(say("The ward has changed since that answer. Ask again."))
            else:
                people = [
                    Hire(tuple(each["skills"]), each["contract"]) for each in found for _ in range(each["people"])
                ]
                tried = try_hires(access=access, period=period, hires=people)
                flash.success(request, say("They are on this scenario's staff. Press Generate to see its roster."))
                return redirect(tried)
        return redirect("hires", unit_id, period_id)

    context = {
        "period": period,
        "job": job,
        "has_cover_must": any(not rule.goal for rule in Catalogue(access.unit).covers.values()),
        "people": sum(each["people"] for each in found),
        "causes": causes(access, job.result.get("conflict", [])) if job else [],
        "changes": job and not job.is_active and changes_since(job.snapshot, build_ward(period)),
    }
    return render(request, "scenarios/hires.html", {"access": access, "tab": "what-if", **context})
