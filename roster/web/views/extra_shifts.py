"""Vacancies, for those who can take them."""

from datetime import date, timedelta

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from roster.actions import vacancies as actions
from roster.actions.offers import note_answer
from roster.base.refusal import Refusal
from roster.models.units import Membership
from roster.models.vacancies import Offer, Vacancy
from roster.reports.takers import Candidate, Takers, offered_to
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.web import flash
from roster.web.access import authorise
from roster.web.refusals import explained
from scheduler.parts.pay import week_of
from scheduler.words import say

MOST_SHOWN = 40
WEEKS_AHEAD = 6


def extra_shifts(request: HttpRequest, unit_id: int) -> HttpResponse:
    """She sees only what is legal for her, and never why the rest is not."""
    access = authorise(request, unit_id, Can.TAKE_PART)
    nurse = access.nurse
    offered = offered_to(nurse) if nurse else []
    if request.method == "POST":
        with explained(request):
            key = request.POST.get("take") or request.POST.get("decline")
            vacancy = next((each for each in offered if str(each.pk) == key), None)
            if nurse is None or vacancy is None:
                raise Refusal(say("That shift has been taken already, or is no longer on offer."))
            if "take" in request.POST:
                as_offered = vacancy.with_its_unit
                actions.fill_vacancy(vacancy=vacancy, member=nurse, user=access.user)
                flash.success(request, say("It is yours. {shift}.", shift=as_offered))
            else:
                note_answer(vacancy=vacancy, member=nurse, answer=Offer.Answer.DECLINED, user=access.user)
        return redirect("extra-shifts", unit_id)

    takers = Takers()
    declined = set(nurse.offers.filter(answer=Offer.Answer.DECLINED).values_list("vacancy", flat=True)) if nurse else ()
    shifts: dict[object, tuple[Vacancy, Candidate]] = {}
    for vacancy in (each for each in offered if each.pk not in declined):
        same = (vacancy.period_id, vacancy.date, vacancy.shift_id)
        if nurse and len(shifts) < MOST_SHOWN and same not in shifts and (candidate := takers.find(vacancy, nurse)):
            shifts[same] = (vacancy, candidate)
    context = {"shifts": shifts.values(), "is_cut_short": len(shifts) == MOST_SHOWN}
    return render(request, "vacancies/extra_shifts.html", {"access": access, "tab": "extra-shifts", **context})


def free_times(request: HttpRequest, unit_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.TAKE_PART)
    nurse = _bank_nurse(access)
    today = access.unit.today()
    first = week_of(today, access.unit.week_starts).first
    days = [first + timedelta(days=day) for day in range(7 * WEEKS_AHEAD)]
    if request.method == "POST":
        shown = [day for day in days if day >= today and str(day) in request.POST.getlist("shown")]
        ticked = {is_night: request.POST.getlist("night" if is_night else "day") for is_night in (False, True)}
        free = [(day, is_night) for day in shown for is_night in ticked if str(day) in ticked[is_night]]
        actions.set_free_times(member=nurse, days=shown, free=free)
        flash.success(request, say("It is saved. You will be told of vacancies at those times."))
        return redirect("extra-shifts", unit_id)

    stored = set(nurse.free_times.filter(date__gte=today).values_list("date", "is_night"))
    lines: list[tuple[date, bool, bool]] = [
        (day, (day, False) in stored, (day, True) in stored) for day in days if day >= today
    ]
    return render(request, "vacancies/free_times.html", {"access": access, "tab": "extra-shifts", "days": lines})


def _bank_nurse(access: Access) -> Membership:
    if access.nurse is None or not access.nurse.is_bank:
        raise Refusal(say("This page is for bank staff. Your wishes tell your head nurse when you would like to work."))
    return access.nurse
