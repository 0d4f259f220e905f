from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from roster.actions.handovers import hand_over
from roster.actions.leave import record_leave
from roster.base.refusal import Refusal
from roster.bridge.judged import JudgedDraft
from roster.models.leave_types import SICK
from roster.reports.gaps import gaps_in
from roster.reports.publication import Publication
from roster.store.bookings import periods_to_cover
from roster.store.capabilities import Can
from roster.web import flash
from roster.web.access import authorise_period
from roster.web.forms.leave import LeaveForm
from roster.web.pages import form_page, posted, revision_posted
from roster.web.refusals import explained
from scheduler.words import say


def absence(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    access, period = authorise_period(request, unit_id, period_id, Can.DRAFT)
    today = access.unit.today()
    is_ward_running = access.unit.periods.filter(start__lte=today, end__gte=today).exists()
    first = today if is_ward_running else max(period.start, today)
    initial = {"kind": SICK, "first": request.GET.get("date", first), "member": request.GET.get("nurse")}
    form = LeaveForm(posted(request), access=access, initial=initial)
    if form.is_valid():
        with explained(request, form):
            leave = record_leave(user=access.user, **form.cleaned_data)
            affected = periods_to_cover(access.unit, leave)
            flash.success(request, say("Leave is recorded for {leave}.", leave=leave))
            return redirect("repair", unit_id, affected[0].pk if affected else period_id)

    lead = say("It is recorded as leave. Then you see who can take each shift.")
    context = {"access": access, "tab": "unit", "back": period.get_absolute_url(), "lead": lead}
    return form_page(request, form, say("Someone is absent"), submit=say("Record it, and find cover"), **context)


def repair(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    """Lists the shifts of people who are away. Posting hands one over, or leaves it empty."""
    access, period = authorise_period(request, unit_id, period_id, Can.DRAFT)
    draft = JudgedDraft(period)
    gaps = gaps_in(draft)
    if request.method == "POST":
        with explained(request):
            gap = next((gap for gap in gaps if gap.key == request.POST.get("gap")), None)
            candidates = gap.candidates if gap else []
            taker = next((each for each in candidates if each.nurse.key == request.POST.get("taker")), None)
            if gap is None or (request.POST.get("taker") and taker is None):
                raise Refusal(say("The roster has changed since this page was made. Look again."))
            hand_over(gap=gap, to=taker, revision=revision_posted(request), user=access.user)
            flash.success(
                request,
                say("{taker} has it in the draft.", taker=taker.nurse.name)
                if taker
                else say("It is left empty in the draft."),
            )
        return redirect("repair", unit_id, period_id)

    context = {
        "access": access,
        "tab": "unit",
        "period": period,
        "gaps": gaps,
        "has_changes": period.versions.exists() and Publication(draft).has_news,
        "to_cover": [other for other in periods_to_cover(access.unit) if other != period],
    }
    return render(request, "repairs/repair.html", context)
