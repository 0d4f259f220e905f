"""A unit's positions and combinations. The page of shifts lists them."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from roster.actions import duties as actions
from roster.bridge.catalogue import Catalogue
from roster.models.duties import Position
from roster.models.entries import IN_CHARGE
from roster.models.units import Unit
from roster.store.capabilities import Can
from roster.web import flash
from roster.web.access import authorise
from roster.web.companions import keep_it_fair
from roster.web.forms.duties import CombinationForm, PositionForm
from roster.web.pages import confirm_page, form_page, posted
from roster.web.refusals import explained
from roster.web.transactions import saves_in_turn
from scheduler.words import say


@saves_in_turn
def edit_position(request: HttpRequest, unit_id: int, position_number: int | None = None) -> HttpResponse:
    access = authorise(request, unit_id, Can.SET_UP)
    position = None if position_number is None else _position(access.unit, position_number)
    back = reverse("shifts", args=[unit_id])
    form = PositionForm(posted(request), unit=access.unit, position=position)
    if form.is_valid():
        with explained(request, form):
            actions.save_position(user=access.user, unit=access.unit, number=position_number, **form.cleaned_data)
            if position is None:
                flash.success(request, say("It is added. Generate fills it wherever Cover asks for it."))
            return redirect(back)

    title = say("The position {name}", name=position) if position else say("A new position")
    remove = None
    if position and position.number != IN_CHARGE:
        remove = reverse("remove-position", args=[unit_id, position.number])
    return form_page(request, form, title, access=access, tab="shifts", back=back, remove=remove)


def remove_position(request: HttpRequest, unit_id: int, position_number: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.SET_UP)
    position = _position(access.unit, position_number)
    back = reverse("shifts", args=[unit_id])
    if request.method == "POST":
        with explained(request):
            actions.remove_position(user=access.user, position=position)
        return redirect(back)
    title = say("Remove the position {name}?", name=position)
    return confirm_page(
        request, title, say("Past rosters keep it."), say("Remove it"), access=access, tab="shifts", back=back
    )


def _position(unit: Unit, number: int) -> Position:
    if (position := Catalogue(unit).positions.get(number)) is None:
        raise Http404
    return position


def new_combination(request: HttpRequest, unit_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.SET_UP)
    back = reverse("shifts", args=[unit_id])
    form = CombinationForm(posted(request), unit=access.unit)
    if form.is_valid():
        with explained(request, form):
            actions.allow_combination(user=access.user, unit=access.unit, shifts=list(form.cleaned_data["shifts"]))
            keep_it_fair(request, access)
            return redirect(back)
    lead = say(
        "A double, a split shift, or a shift and then on-call."
        " Generate may hand it out, and no rest is asked for between its shifts."
    )
    return form_page(
        request,
        form,
        say("A new combination"),
        lead=lead,
        submit=say("Allow it"),
        access=access,
        tab="shifts",
        back=back,
    )


@require_POST
def end_combination(request: HttpRequest, unit_id: int, combination_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.SET_UP)
    actions.end_combination(
        user=access.user, combination=get_object_or_404(access.unit.combinations, pk=combination_id)
    )
    flash.success(request, say("That combination is removed. What is published keeps it."))
    return redirect("shifts", unit_id)
