"""How an offer ends without being made."""

from contextlib import suppress
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from roster.actions.notices import heads_of, tell_of_swap
from roster.base.refusal import Refusal
from roster.models.swaps import Swap
from roster.models.units import Membership
from roster.reports.swap_market import Market, cells_after
from roster.store.duties import Published
from roster.store.locks import locked_period
from scheduler.words import Message, Words, say


def call_off(swap: Swap, state: Swap.State, news: Words, *, by: Membership | None = None) -> None:
    """Ends it for everyone. Its period must be locked."""
    tell_of_swap(_concerned(swap, but_not=by), swap, news)
    swap.state = state
    swap.save()


def offer_again(swap: Swap, news: Message, *, by: Membership | None = None) -> None:
    """Its taker, the `nurse` of the news, has fallen through, and it is still for anyone. Its period must be locked."""
    concerned = _concerned(swap, but_not=by)
    former = swap.taker
    swap.taker = None
    swap.state = Swap.State.OFFERED
    swap.save()
    tell_of_swap(concerned, swap, news.having(nurse=former))

    takers: list[Membership] = []
    with suppress(Refusal):  # the market is closed until the roster is published again
        takers = Market(swap.period).takers(swap)
    tell_of_swap([member for member in takers if member != former], swap, say("On offer again"))


def lapse_unfitting(published: Published) -> None:
    """Those whose cells a new version has changed."""
    for swap in published.period.swaps.filter(state__in=Swap.UNDECIDED):
        if cells_after(swap, published) is not None:
            continue
        as_offered = Swap(giver_id=swap.giver_id, day=swap.day, shift_id=swap.shift_id)
        if swap.is_for_anyone and cells_after(as_offered, published) is not None:
            offer_again(swap, say("Lapsed for {nurse}, as the roster changed, and back on offer"))
        else:
            call_off(swap, Swap.State.LAPSED, say("Lapsed, as the roster changed"))


def expire_swaps() -> None:
    """Those that were still waiting when one of their shifts began."""
    soon = timezone.now().date() + timedelta(days=1)  # today, or earlier, on any clock
    waiting = Swap.objects.filter(Q(day__lte=soon) | Q(return_day__lte=soon), state__in=Swap.UNDECIDED)
    for seen in waiting.select_related("period__unit", "shift", "return_shift"):
        if _has_begun(seen):
            with transaction.atomic():
                locked_period(seen.period)
                if swap := waiting.filter(pk=seen.pk).first():
                    call_off(swap, Swap.State.EXPIRED, say("Lapsed, as the shift has begun"))


def _has_begun(swap: Swap) -> bool:
    zone = swap.period.unit.zone
    sides = ((swap.day, swap.shift), (swap.return_day, swap.return_shift))
    return any(
        datetime.combine(day, shift.on(day).start, zone) <= timezone.now() for day, shift in sides if day and shift
    )


def _concerned(swap: Swap, but_not: Membership | None) -> list[Membership]:
    """Its two sides, and the head nurses if it is an open shift or waits for them."""
    people = [swap.giver, swap.taker]
    if swap.giver is None or swap.waits_for_head:
        people += heads_of(swap.period.unit)
    return [member for member in dict.fromkeys(people) if member and member != but_not]
