from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from roster.actions import periods as actions
from roster.store.capabilities import Can
from roster.web import flash
from roster.web.access import authorise, authorise_period
from roster.web.forms.periods import HistoryForm, PeriodForm
from roster.web.pages import confirm_page, posted
from roster.web.refusals import explained
from roster.web.transactions import saves_in_turn
from scheduler.words import say


def periods(request: HttpRequest, unit_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.MANAGE_PERIODS)
    form = PeriodForm(posted(request), unit=access.unit)
    if form.is_valid():
        with explained(request, form):
            facts = {key: form.cleaned_data[key] for key in ("start", "days", "repeats")}
            return redirect(actions.create_period(unit=access.unit, **facts))

    context = {
        "access": access,
        "tab": "periods",
        "form": form,
        "periods": access.unit.periods.annotate(published=Max("versions__number")).order_by("-start"),
    }
    return render(request, "periods/list.html", context)


@require_POST
def roll_forward(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    access, period = authorise_period(request, unit_id, period_id, Can.MANAGE_PERIODS)
    with explained(request):
        following = actions.roll_forward(period=period, user=access.user)
        flash.success(request, say("The roster is rolled forward to {period}.", period=following))
        return redirect(following)
    return redirect(period)


def delete_period(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    access, period = authorise_period(request, unit_id, period_id, Can.MANAGE_PERIODS)
    back = reverse("periods", args=[unit_id])
    if request.method == "POST":
        with explained(request):
            actions.delete_period(period=period)
        return redirect(back)
    lead = say("Its draft and its nurses' wishes go with it, for good.")
    return confirm_page(
        request,
        say("Delete {period}?", period=period),
        lead,
        say("Delete the period"),
        access=access,
        tab="periods",
        back=back,
    )


@saves_in_turn
def history(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    access, period = authorise_period(request, unit_id, period_id, Can.MANAGE_PERIODS)
    form = HistoryForm(posted(request), period=period)
    if form.is_valid():
        actions.save_history(members=form.members, dates=form.dates, known_days=form.known_days)
        flash.success(request, say("The days before are saved."))
        return redirect(period)
    return render(request, "periods/history.html", {"access": access, "tab": "periods", "period": period, "form": form})
