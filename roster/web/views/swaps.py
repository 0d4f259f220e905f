from functools import cache
from itertools import groupby

from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from roster.actions import swaps as actions
from roster.actions.units import change_unit
from roster.base.refusal import Refusal
from roster.models.rosters import Period
from roster.models.swaps import Swap
from roster.models.units import Membership
from roster.reports.swap_market import Market
from roster.store.capabilities import Can
from roster.web import flash
from roster.web.access import authorise, authorise_period
from roster.web.forms.editor import ShiftOfPeriodForm
from roster.web.pages import day_asked_for, form_page, posted
from roster.web.refusals import explained
from scheduler import words
from scheduler.asking import Consequences
from scheduler.words import Words, say

COLLEAGUES_SHOWN = 50  # whose trades are worked out for one page


@require_safe
def swaps(request: HttpRequest, unit_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.TAKE_PART)
    today = access.unit.today()
    member = access.nurse

    @cache
    def market(period: Period) -> Market | None:
        with explained(request):
            return Market(period)
        return None

    recent = Swap.objects.filter(period__unit=access.unit, period__end__gte=today)
    listed = list(recent.select_related("period__unit", "giver__person", "taker__person", "shift", "return_shift"))
    offered = (
        s
        for s in listed
        if member and s.state == Swap.State.OFFERED and s.giver != member and s.taker in (None, member)
    )
    to_take = [swap for swap in offered if member and (its := market(swap.period)) and its.is_legal(swap, member.pk)]
    waiting = [swap for swap in listed if access.may(Can.PUBLISH) and swap.waits_for_head]
    others = [
        s
        for s in listed
        if s not in (*to_take, *waiting) and (access.may(Can.PUBLISH) or (member and member in (s.giver, s.taker)))
    ]
    context = {
        "to_take": to_take,
        "to_approve": [(swap, *_verdict(market(swap.period), swap)) for swap in waiting],
        "others": [(swap, swap.state in Swap.UNDECIDED) for swap in others],
    }
    return render(request, "swaps/list.html", {"access": access, "tab": "swaps", **context})


def _verdict(market: Market | None, swap: Swap) -> tuple[Consequences | None, Words]:
    if market is None or (consequences := market.consequences(swap)) is None:
        return None, ""
    return consequences, market.double_booking(swap) if consequences.is_legal else ""


def offer(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    """She sees only what is legal, and never why the rest is not."""
    access, period = authorise_period(request, unit_id, period_id, Can.TAKE_PART)
    when = day_asked_for(request, period)
    market = Market(period)
    hers = market.published.duties_on(access.nurse.pk, when) if access.nurse else []
    duty = next((each for each in hers if each.shift and request.GET.get("shift") in (None, str(each.shift))), None)
    if not duty or not duty.shift:
        raise Refusal(say("You have no shift on that day to offer."))
    if not duty.can_be_swapped:
        raise Refusal(say("That shift has times of your own, so only your head nurse can move it."))

    given = Swap(period=period, giver=access.nurse, day=when, shift=market.shifts[duty.shift])
    takers = market.takers(given)
    page = Paginator(market.staff, COLLEAGUES_SHOWN).get_page(request.GET.get("page"))
    colleagues = list(page)
    if request.method == "POST":
        colleagues = [each for each in market.staff if request.POST.get("choice", "").startswith(f"{each.pk}:")]
    trades: dict[str, Swap] = {}
    for trade in market.trades(given, colleagues):
        key = f"{trade.taker_id}:{trade.return_day}"
        trades[f"{key}:{trade.return_shift_id}" if key in trades else key] = trade

    if request.method == "POST":
        choices: dict[str, tuple[Swap, Membership | None]] = {"anyone": (given, None)}
        choices |= {f"{member.pk}": (given, member) for member in takers}
        choices |= {key: (trade, trade.taker) for key, trade in trades.items()}
        with explained(request):
            if (choice := choices.get(request.POST.get("choice", ""))) is None:
                raise Refusal(say("That is no longer possible. Choose again."))
            choice[0].taker = choice[1]
            _make_offer(request, choice[0], say("Offered: {swap}.", swap=choice[0].told_to(access.member)))
            return redirect("swaps", unit_id)
        return redirect(request.get_full_path())

    by_colleague = [(taker, list(hers)) for taker, hers in groupby(trades.items(), lambda each: each[1].taker)]
    context = {"period": period, "duty": duty, "takers": takers, "trades": by_colleague, "page": page}
    return render(request, "swaps/offer.html", {"access": access, "tab": "swaps", **context})


def open_shift(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    """No page leads here, as vacancies do more. It is a released route."""
    access, period = authorise_period(request, unit_id, period_id, Can.PUBLISH)
    form = ShiftOfPeriodForm(posted(request), period=period)
    if form.is_valid():
        with explained(request):
            swap = Swap(period=period, **form.cleaned_data)
            _make_offer(request, swap, say("{swap} is on offer.", swap=swap))
            return redirect("swaps", unit_id)

    lead = say("It is offered to everyone who can take it without breaking a must.")
    return form_page(
        request,
        form,
        say("Post an open shift"),
        lead=lead,
        submit=say("Post it"),
        access=access,
        tab="swaps",
        back=period.get_absolute_url(),
    )


def _make_offer(request: HttpRequest, swap: Swap, success: Words) -> None:
    takers = actions.offer_swap(swap=swap)
    if any(member.person.user_id for member in takers):
        flash.success(request, success)
        return

    if swap.taker:
        warning = say("{people} has no account, and cannot answer here. Your head nurse has been told, and can ask.")
    elif swap.giver:
        warning = say(
            "Nobody who can take it has an account, so nobody has been told. Ask {people} yourself."
            " If one agrees, call this offer off, and offer the shift to them by name."
        )
    else:
        warning = say(
            "Nobody who can take it has an account, so nobody has been told. Ask {people} yourself."
            " If one agrees, call this offer off, put the shift in the grid, and publish."
        )
    flash.warning(request, warning.having(people=words.listed(takers, "or", most=6)))


@require_POST
def answer(request: HttpRequest, unit_id: int, swap_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.TAKE_PART)
    swap = get_object_or_404(Swap, period__unit=access.unit, pk=swap_id)
    step = request.POST.get("step")
    # A page names the taker that it showed. If that has changed, she may have been a party until just now.
    is_party = "taker" in request.GET or (access.member is not None and access.member in (swap.giver, swap.taker))
    if not access.may(Can.PUBLISH) and (
        step in ("approve", "into-draft", "keep-draft") or (step == "end" and not is_party)
    ):
        raise PermissionDenied(say("That swap is not yours to settle."))

    with explained(request):
        if step in ("into-draft", "keep-draft"):
            actions.settle_clash(swap=swap, user=access.user, into_draft=step == "into-draft")
            return redirect(swap.period)
        if step == "accept" and access.nurse:
            swap = actions.accept_swap(swap=swap, member=access.nurse, user=access.user)
        elif step == "approve":
            swap = actions.approve_swap(swap=swap, user=access.user, taker_seen=request.GET.get("taker"))
        elif step == "end":
            swap = actions.end_swap(swap=swap, access=access, taker_seen=request.GET.get("taker"))
        else:
            return redirect("swaps", unit_id)
        outcome = say("Back on offer") if swap.state == Swap.State.OFFERED else swap.get_state_display()
        flash.success(request, words.sentence(words.at(outcome, swap.told_to(access.member))))
    return redirect("swaps", unit_id)


@require_POST
def policy(request: HttpRequest, unit_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.PUBLISH)
    change_unit(
        user=access.user, unit=access.unit, facts={"swaps_need_approval": request.POST.get("approval") != "off"}
    )
    return redirect("swaps", unit_id)
