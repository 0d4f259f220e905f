from datetime import timedelta

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from roster.actions import leave as actions
from roster.models.leave import Leave
from roster.reports.leave_effect import effect_on_cover
from roster.store.bookings import periods_to_cover
from roster.store.capabilities import Can
from roster.web import flash
from roster.web.access import authorise
from roster.web.forms.leave import AnswerForm, LeaveForm
from roster.web.pages import posted
from roster.web.refusals import explained
from scheduler.words import say

SHOWN_AFTER = timedelta(days=60)
DECIDED = {
    Leave.State.APPROVED: say("{member}'s leave for {leave} is approved."),
    Leave.State.DECLINED: say("{member}'s leave for {leave} is declined."),
    Leave.State.CANCELLED: say("{member}'s leave for {leave} is cancelled."),
}


def leave(request: HttpRequest, unit_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.OPEN_UNIT)
    form = LeaveForm(posted(request), access=access)
    if form.is_valid():
        with explained(request, form):
            if access.may(Can.CHANGE_STAFF):
                recorded = actions.record_leave(user=access.user, **form.cleaned_data)
                flash.success(request, say("Leave is recorded for {leave}.", leave=recorded))
            elif access.nurse:
                asked = actions.request_leave(member=access.nurse, **form.cleaned_data)
                flash.success(request, say("You have asked for {leave}.", leave=asked))
            return redirect("leave", unit_id)

    visible = (
        Leave.objects.filter(member__unit=access.unit)
        if access.may(Can.CHANGE_STAFF)
        else Leave.objects.filter(member=access.member)
    )
    recent = visible.filter(last__gte=access.unit.today() - SHOWN_AFTER) | visible.filter(state=Leave.State.REQUESTED)
    listed = sorted(
        recent.select_related("member__person", "member__unit"),
        key=lambda each: (each.state != Leave.State.REQUESTED, each.first),
    )
    to_cover = periods_to_cover(access.unit) if access.may(Can.DRAFT) else []
    context = {"form": form, "requests": listed, "to_cover": to_cover}
    return render(request, "leave/list.html", {"access": access, "tab": "leave", **context})


def decide(request: HttpRequest, unit_id: int, leave_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.CHANGE_STAFF)
    asked = get_object_or_404(Leave, member__unit=access.unit, pk=leave_id)
    form = AnswerForm(posted(request), initial={"seen_as": asked.state})
    if form.is_valid():
        with explained(request, form):
            actions.decide_leave(leave=asked, approve="approve" in request.POST, user=access.user, **form.cleaned_data)
            flash.success(request, DECIDED[Leave.State(asked.state)].having(member=asked.member, leave=asked))
        if not form.errors:
            return redirect("leave", unit_id)

    groups, days = effect_on_cover(asked)
    context = {"leave": asked, "form": form, "groups": groups, "days": days, "short": sum(day.is_short for day in days)}
    return render(request, "leave/decide.html", {"access": access, "tab": "leave", **context})


@require_POST
def withdraw(request: HttpRequest, unit_id: int, leave_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.TAKE_PART)
    asked = get_object_or_404(Leave, member=access.member, pk=leave_id)
    with explained(request):
        actions.withdraw_leave(leave=asked)
        flash.success(request, say("Your leave for {leave} is withdrawn.", leave=asked))
    return redirect("leave", unit_id)
