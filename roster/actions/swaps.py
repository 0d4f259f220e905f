"""Each step takes the period's lock and judges the swap afresh, so two people can never get one shift."""

from django.db import transaction

from roster.actions.drafts import write_draft
from roster.actions.notices import tell_heads_of_swap, tell_of_swap
from roster.actions.publishing import issue_version
from roster.actions.swap_endings import call_off, offer_again
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.entries import BLANK, Assignments, Draft, Key, Work
from roster.models.rosters import Period
from roster.models.swaps import Swap
from roster.models.units import Membership
from roster.reports.swap_market import Market
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.store.drafts import read_draft
from roster.store.duties import Published, next_version
from roster.store.locks import lock_people, locked_period
from roster.store.positions import asked_positions
from scheduler.words import say


@transaction.atomic
def offer_swap(*, swap: Swap) -> list[Membership]:
    """Saves an offer, a trade or an open shift. Returns those who can take it, and tells those whom it can."""
    market = Market(locked_period(swap.period))
    same = swap.period.swaps.filter(giver=swap.giver, day=swap.day, shift=swap.shift, state__in=Swap.UNDECIDED)
    if swap.giver and same.exists():
        raise Refusal(say("You have offered that shift already. Withdraw that offer first."))

    if swap.taker is None:
        takers = market.takers(swap)
    elif market.is_legal(swap):
        takers = [swap.taker]
    else:
        takers = []

    if not takers:
        raise Refusal(say("Nobody can take that shift without breaking a must, or it has begun."))

    swap.is_for_anyone = swap.taker is None
    swap.save()
    tell_of_swap(takers, swap, say("On offer"))
    if swap.waits_for_head:
        tell_heads_of_swap(swap, say("To ask in person, as the taker has no account"))
    return takers


@transaction.atomic
def accept_swap(*, swap: Swap, member: Membership, user: User) -> Swap:
    period, swap = _current(swap)
    if swap.state != Swap.State.OFFERED or swap.taker not in (None, member) or swap.giver == member:
        raise Refusal(say("That shift is no longer on offer."))

    swap.taker = member
    market = Market(period)
    if not market.is_legal(swap):
        raise Refusal(say("You can no longer take that shift: the roster has changed, or it would break a must."))

    if period.unit.swaps_need_approval:
        swap.state = Swap.State.ACCEPTED
        swap.save()
        tell_heads_of_swap(swap, say("To approve"))
        tell_of_swap([swap.giver], swap, say("Accepted, and waiting for the head nurse"))
    else:
        _carry_out(swap, market, user)
        tell_heads_of_swap(swap, say("Swapped"))
    return swap


@transaction.atomic
def approve_swap(*, swap: Swap, user: User, taker_seen: str | None = None) -> Swap:
    period, swap = _current(swap)
    _check_taker(swap, taker_seen)
    if not swap.waits_for_head:
        raise Refusal(say("That swap is no longer waiting for you ({state}).", state=swap.get_state_display()))
    market = Market(period)
    if (consequences := market.consequences(swap)) is None:
        raise Refusal(say("That swap can no longer be made: one of its shifts has begun, or has changed."))
    if not consequences.is_legal:
        raise Refusal(say("That swap would now break a must. {message}.", message=consequences.broken[0].text))
    _carry_out(swap, market, user)
    return swap


@transaction.atomic
def end_swap(*, swap: Swap, access: Access, taker_seen: str | None = None) -> Swap:
    """Whoever offered it withdraws it. Its taker, or the head nurse, declines it."""
    _, swap = _current(swap)
    if swap.state not in Swap.UNDECIDED:
        raise Refusal(say("That swap is settled already ({state}).", state=swap.get_state_display()))

    her = access.member
    is_giver = her is not None and her == swap.giver
    is_taker = her is not None and her == swap.taker
    if not is_giver:
        _check_taker(swap, taker_seen)
    if not (is_giver or is_taker or access.may(Can.PUBLISH)):
        raise Refusal(say("That swap is not yours to settle."))

    if is_giver or (swap.giver is None and swap.taker is None):
        call_off(swap, Swap.State.WITHDRAWN, say("Withdrawn"), by=her)
    elif swap.is_for_anyone and swap.taker:
        news = say("Declined for {nurse}, and back on offer")
        if is_taker:
            news = say("Given back by {nurse}, and on offer again")
        offer_again(swap, news, by=her)
    else:
        call_off(swap, Swap.State.DECLINED, say("Declined"), by=her)
    return swap


@transaction.atomic
def settle_clash(*, swap: Swap, user: User, into_draft: bool) -> None:
    period, swap = _current(swap)
    if swap.clashes and into_draft:
        # A later swap may have moved the same shift on, so its cells are taken as they are published now.
        draft = read_draft(period)
        published = Published(period.versions.latest("number")).entries
        cells = {key: draft.get(key, BLANK).with_shifts(published.get(key, BLANK).shifts) for key in swap.cells}
        write_draft(period, cells, user=user, label=say("A swap, over the draft"))
    period.swaps.filter(pk=swap.pk).update(clashes=False)


def _carry_out(swap: Swap, market: Market, user: User) -> None:
    """Publishes it, and replays it onto the draft unless the draft has changed those cells."""
    period = market.period
    published = market.published
    draft = read_draft(market.period)
    swap.state = Swap.State.DONE
    asked = asked_positions(period)
    swap.clashes = any(_as_worked(draft, key, asked) != _as_worked(published.entries, key, asked) for key in swap.cells)
    swap.save()
    swapped = swap.applied(published.entries) or {}
    version = next_version(period, published.entries | swapped, published.version.snapshot, published.version.pay)
    version.is_swap = True
    issue_version(version, user)
    if swap.clashes:
        tell_heads_of_swap(swap, say("Clashes with your draft"))
    else:
        write_draft(period, swap.applied(draft) or {}, user=user, label=say("A swap"), undoable=False)


def _as_worked(entries: Draft, key: Key, asked: set[int]) -> tuple[Assignments, tuple[Work, ...]]:
    entry = entries.get(key, BLANK)
    return tuple(each.without_mark(asked) for each in entry.shifts), entry.work


def _check_taker(swap: Swap, seen: str | None) -> None:
    """An offer can change hands while her page is open. `seen` is the id of the taker that it showed, or blank."""
    if seen is not None and seen != str(swap.taker_id or ""):
        raise Refusal(say("That offer has changed since this page was made. Look again."))


def _current(swap: Swap) -> tuple[Period, Swap]:
    period = locked_period(swap.period)
    lock_people(period.unit)
    return period, period.swaps.get(pk=swap.pk)
