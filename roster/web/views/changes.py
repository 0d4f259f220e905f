from datetime import date
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from roster.actions.moving import move_change, stage_on
from roster.models.rules import Rule
from roster.models.units import Contract, Membership, Shift
from roster.store.capabilities import Can
from roster.web import flash
from roster.web.access import authorise
from roster.web.forms.dating import MoveForm
from roster.web.pages import posted
from roster.web.refusals import explained
from scheduler import words
from scheduler.words import say

# For each kind of row: its model, who may change it, and the page that lists it.
KINDS: dict[str, tuple[Any, Can, str]] = {
    "member": (Membership, Can.CHANGE_STAFF, "staff"),
    "rule": (Rule, Can.CHANGE_RULES, "rules"),
    "shift": (Shift, Can.SET_UP, "shifts"),
    "contract": (Contract, Can.SET_UP, "setup"),
}


def move(request: HttpRequest, unit_id: int, kind: str, **ids: int) -> HttpResponse:
    """The address has the `day` of the change."""
    model, needs, tab = KINDS[kind]
    access = authorise(request, unit_id, needs)
    if access.is_scenario:
        raise Http404
    row = get_object_or_404(model._base_manager, unit=access.unit, pk=ids[f"{kind}_id"])
    if isinstance(row, Membership) and not access.may_manage(row):
        raise PermissionDenied(say("Only an admin can change another head nurse or an admin."))

    stage = stage_on(row, _day_asked_for(request))
    back = reverse(tab, args=[unit_id])
    form = MoveForm(posted(request), initial={"holds_from": stage and stage.since})
    if stage and form.is_valid():
        data = form.cleaned_data
        to = None if "call_off" in request.POST else data["holds_from"]
        with explained(request, form):
            if to != stage.since:
                facts = {"is_correction": data["is_correction"], "reason": data["change_reason"]}
                move_change(access=access, row=row, day=stage.since, to=to, **facts)
            told = say("This holds from {day}.", day=words.full_date(to)) if to else say("It is called off.")
            flash.success(request, told)
            return redirect(back)
    context = {"row": row, "stage": stage, "form": form, "back": back}
    return render(request, "move_change.html", {"access": access, "tab": tab, **context})


def _day_asked_for(request: HttpRequest) -> date | None:
    try:
        return date.fromisoformat(request.GET.get("day", ""))
    except ValueError:
        return None
