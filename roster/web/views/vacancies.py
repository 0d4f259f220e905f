"""Vacancies, for those who post and fill them."""

from datetime import timedelta
from itertools import groupby
from operator import attrgetter

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django_htmx.http import HttpResponseClientRedirect

from roster.actions import offers
from roster.actions import vacancies as actions
from roster.base.refusal import Refusal
from roster.models.site import Site, Tier
from roster.models.units import Membership, Unit, UnitKind
from roster.models.vacancies import Offer, Vacancy
from roster.reports.floor import read_floor
from roster.reports.shortfalls import coming_shortfalls
from roster.reports.takers import Takers, tiers_to_come
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.store.placements import lenders_to, wards_served
from roster.web import flash
from roster.web.access import authorise, authorise_units, require_site_admin
from roster.web.forms.vacancies import AgencyBookingForm, OrderForm, VacancyForm
from roster.web.pages import form_page, posted
from roster.web.refusals import explained
from scheduler.words import say, say_n

ON_A_PAGE = 100
SHOWN_AFTER = timedelta(hours=12)  # a shift has ended


def unit_vacancies(request: HttpRequest, unit_id: int) -> HttpResponse:
    """A ward's own, with its gaps. A pool or a bank has those of the wards that it serves."""
    access = authorise(request, unit_id, Can.FILL_GAPS if request.method == "POST" else Can.SEE_TODAY)
    unit = access.unit
    wards = list(Unit.objects.filter(pk__in=wards_served(unit))) if unit.serves_wards else [unit]
    if request.method == "POST":
        with explained(request):
            if unit.kind == UnitKind.POOL:
                _report_sent(request, offers.send_to_the_pool(wards=wards))
            else:
                _report_posted(
                    request, actions.post_gaps(unit=unit, keys=request.POST.getlist("gaps"), user=access.user)
                )
        return redirect("vacancies", unit_id)

    may_act = access.may(Can.FILL_GAPS)
    context = _listing(request, wards) | {
        "gaps": [] if unit.serves_wards else coming_shortfalls(unit),
        "may_post": may_act and not unit.serves_wards,
        "may_send": may_act and unit.kind == UnitKind.POOL,
        "are_linked": not unit.serves_wards or access.user.is_superuser or bool(access.user.site_role),
    }
    return render(request, "vacancies/list.html", {"access": access, "tab": "vacancies", **context})


def site_vacancies(request: HttpRequest) -> HttpResponse:
    units = authorise_units(request, Can.SEE_TODAY)
    hers = [access.unit for access in units if access.may(Can.FILL_GAPS)]
    if request.method == "POST":
        with explained(request):
            _report_sent(request, offers.send_to_the_pool(wards=hers))
        return redirect("site-vacancies")

    context = _listing(request, [access.unit for access in units]) | {"are_linked": True}
    context["may_send"] = bool(hers) and Unit.objects.filter(kind=UnitKind.POOL).exists()
    return render(request, "vacancies/list.html", context)


def _listing(request: HttpRequest, wards: list[Unit]) -> dict[str, object]:
    """The open ones come first."""
    recent = Vacancy.objects.filter(period__unit__in=wards, end__gt=timezone.now() - SHOWN_AFTER)
    standing = recent.exclude(state=Vacancy.State.WITHDRAWN).in_full().order_by("-state", "start", "-severity", "pk")
    open_tiers = list(recent.open().values_list("tiers", flat=True))
    return {
        "page": Paginator(standing, ON_A_PAGE).get_page(request.GET.get("page")),
        "open": len(open_tiers),
        "not_with_the_pool": sum(Tier.POOL not in tiers for tiers in open_tiers),
        "names_units": len(wards) > 1 or "unit_id" not in request.resolver_match.kwargs,  # type: ignore[union-attr]
    }


def _report_posted(request: HttpRequest, vacancies: list[Vacancy]) -> None:
    if vacancies:
        flash.success(request, say_n("{count} vacancy is posted.", "{count} vacancies are posted.", len(vacancies)))
    else:
        flash.warning(request, say("Nothing is posted: no gap was ticked, or each has its vacancy already."))


def _report_sent(request: HttpRequest, count: int) -> None:
    text = say_n("{count} more vacancy is with the pool.", "{count} more vacancies are with the pool.", count)
    flash.success(request, text)


def post(request: HttpRequest, unit_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.FILL_GAPS)
    initial = {"day": request.GET.get("date") or access.unit.today(), "shift": request.GET.get("shift")}
    form = VacancyForm(posted(request), unit=access.unit, initial=initial)
    back = reverse("vacancies", args=[unit_id])
    if form.is_valid():
        with explained(request, form):
            vacancies = actions.post_vacancies(unit=access.unit, wanted=form.wanted, user=access.user)
            _report_posted(request, vacancies)
            return redirect(vacancies[0] if len(vacancies) == 1 else back)

    lead = say("It is offered only to those who can take it without breaking a must. The first to accept gets it.")
    context = {"access": access, "tab": "vacancies", "back": back, "lead": lead}
    return form_page(request, form, say("Post a vacancy"), submit=say("Post it"), **context)


def vacancy(request: HttpRequest, unit_id: int, vacancy_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.FILL_GAPS if request.method == "POST" else Can.SEE_TODAY)
    shown = get_object_or_404(Vacancy.objects.in_full(), period__unit=access.unit, pk=vacancy_id)
    if "open" in request.GET:  # her page asks whether it still is
        return HttpResponse(status=204) if shown.is_open else HttpResponseClientRedirect(shown.get_absolute_url())

    agency = AgencyBookingForm(request.POST if "agency" in request.POST else None, unit=access.unit)
    if request.method == "POST" and (agency.is_valid() or not agency.is_bound):
        with explained(request):
            _act(request, access, shown, agency)
        return redirect(shown)

    context = {"vacancy": shown, "agency": agency, "may_act": access.may(Can.FILL_GAPS)}
    if shown.is_open and context["may_act"]:
        answers = {offer.member_id: offer for offer in shown.offers.all()}
        candidates = Takers().of(shown, dict.fromkeys([*shown.tiers, Tier.OWN]))
        context["tiers"] = [
            (Tier(tier).label, [(each, answers.get(each.member.pk)) for each in those])
            for tier, those in groupby(candidates, attrgetter("tier"))
        ]
        context["next_tier"] = next((Tier(tier).label for tier in tiers_to_come(shown)), None)
        context["shift"] = read_floor(access.unit, shown.date).shift(shown.date, shown.shift_id)
    return render(request, "vacancies/vacancy.html", {"access": access, "tab": "vacancies", **context})


def _act(request: HttpRequest, access: Access, vacancy: Vacancy, agency: AgencyBookingForm) -> None:
    data = request.POST
    user = access.user
    if agency.is_bound:
        for breach in actions.book_agency(vacancy=vacancy, name=agency.cleaned_data["name"], user=user):
            flash.warning(request, say("This booking breaks a must. {breach}", breach=breach))
    elif "give" in data:
        actions.fill_vacancy(vacancy=vacancy, member=_rung(access, data["give"]), user=user)
    elif answer := next((each for each in (Offer.Answer.NONE, Offer.Answer.DECLINED) if each in data), None):
        offers.note_answer(vacancy=vacancy, member=_rung(access, data[answer]), answer=answer, user=user)
    elif "further" in data:
        offers.send_further(vacancy=vacancy, tiers_seen=str(data["further"]))
    elif "withdraw" in data:
        actions.withdraw_vacancy(vacancy=vacancy, user=user)
    elif "cancel" in data:
        actions.cancel_booking(vacancy=vacancy, taker_seen=str(data["cancel"]), user=user)


def _rung(access: Access, key: str) -> Membership:
    people = Membership.objects.filter(unit__in=[access.unit, *lenders_to(access.unit)]).select_related(
        "person", "unit"
    )
    if not (key.isascii() and key.isdecimal() and (member := people.filter(pk=key[:18]).first())):
        raise Refusal(say("The roster has changed since this page was made. Look again."))
    return member


def order(request: HttpRequest) -> HttpResponse:
    user = require_site_admin(request)
    form = OrderForm(posted(request), site=Site.objects.get())
    back = reverse("site-vacancies")
    if form.is_valid():
        offers.set_order(user=user, tiers=form.cleaned_data["tiers"], hours=form.cleaned_data["hours"])
        return redirect(back)

    lead = say(
        "A vacancy passes at once over any in which nobody could take it. Those who had it before can still take it."
    )
    return form_page(request, form, say("The order in which vacancies go out"), lead=lead, back=back)
