"""Each step takes the period's lock and judges the swap afresh, so two people can never get one shift."""

from django.db import transaction
from django.urls import reverse

from roster.actions.drafts import write_draft
from roster.actions.notices import heads_of, notify
from roster.actions.publishing import freeze
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.entries import BLANK
from roster.models.rosters import Period
from roster.models.swaps import Swap
from roster.models.units import Membership
from roster.reports.swap_market import Market
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.store.drafts import read_draft
from roster.store.duties import Published
from roster.store.locks import lock_shared_people, locked_period


@transaction.atomic
def offer_swap(*, swap: Swap) -> Swap:
    """Saves an offer, a trade or an open shift, and tells those who can take it."""
    market = Market(locked_period(swap.period))
    if swap.giver and swap.period.swaps.filter(giver=swap.giver, day=swap.day, state__in=Swap.UNDECIDED).exists():
        raise Refusal("You have offered that shift already. Withdraw that offer first.")

    if swap.taker is None:
        takers = market.takers(swap)
    elif market.is_legal(swap):
        takers = [swap.taker]
    else:
        takers = []

    if not takers:
        raise Refusal("Nobody can take that shift without breaking a must, or it has begun.")

    swap.save()
    _tell(takers, swap, "On offer")
    return swap


@transaction.atomic
def accept_swap(*, swap: Swap, member: Membership, user: User) -> Swap:
    period, swap = _current(swap)
    if swap.state != Swap.State.OFFERED or swap.taker not in (None, member) or swap.giver == member:
        raise Refusal("That shift is no longer on offer.")

    swap.taker = member
    market = Market(period)
    if not market.is_legal(swap):
        raise Refusal("You can no longer take that shift: the roster has changed, or it would break a must.")

    if period.unit.swaps_need_approval:
        swap.state = Swap.State.ACCEPTED
        swap.save()
        _tell(heads_of(period.unit), swap, "To approve")
        _tell([swap.giver], swap, "Accepted, and waiting for the head nurse")
    else:
        _carry_out(swap, market, user)
        _tell(heads_of(period.unit), swap, "Swapped")
    return swap


@transaction.atomic
def approve_swap(*, swap: Swap, user: User) -> Swap:
    period, swap = _current(swap)
    if swap.state != Swap.State.ACCEPTED:
        raise Refusal(f"That swap is no longer waiting for you ({swap.get_state_display().lower()}).")
    market = Market(period)
    if (consequences := market.consequences(swap)) is None:
        raise Refusal("That swap can no longer be made: one of its shifts has begun, or has changed.")
    if not consequences.is_legal:
        raise Refusal(f"That swap would now break a must. {consequences.broken[0].message}.")
    _carry_out(swap, market, user)
    return swap


@transaction.atomic
def end_swap(*, swap: Swap, access: Access) -> Swap:
    """Its giver withdraws it. Its taker, or the head nurse, declines it."""
    _, swap = _current(swap)
    if swap.state not in Swap.UNDECIDED:
        raise Refusal(f"That swap is settled already ({swap.get_state_display().lower()}).")
    is_own = swap.giver == access.member if swap.giver else access.may(Can.PUBLISH) and swap.state == Swap.State.OFFERED
    swap.state = Swap.State.WITHDRAWN if is_own else Swap.State.DECLINED
    swap.save()
    _tell([each for each in (swap.giver, swap.taker) if each != access.member], swap, swap.get_state_display())
    return swap


@transaction.atomic
def settle_clash(*, swap: Swap, user: User, into_draft: bool) -> None:
    period, swap = _current(swap)
    if swap.clashes and into_draft:
        # A later swap may have moved the same shift on, so its cells are taken as they are published now.
        draft = read_draft(period)
        published = Published(period.versions.latest("number")).entries
        cells = {key: draft.get(key, BLANK).with_shift(published.get(key, BLANK).shift) for key in swap.moves()}
        write_draft(period, cells, user=user, label="A swap, over the draft")
    period.swaps.filter(pk=swap.pk).update(clashes=False)


def _carry_out(swap: Swap, market: Market, user: User) -> None:
    """Publishes it, and replays it onto the draft unless the draft has changed those cells."""
    period = market.period
    published = market.published
    draft = read_draft(market.period)
    swap.state = Swap.State.DONE
    swap.clashes = not swap.fits(draft) or any(draft.get(key, BLANK).work for key in swap.moves())
    swap.save()
    freeze(period, published.entries | swap.applied(published.entries), published.version.snapshot, user, is_swap=True)
    if swap.clashes:
        _tell(heads_of(period.unit), swap, "Clashes with your draft")
    else:
        write_draft(period, swap.applied(draft), user=user, label="A swap", undoable=False)


def _current(swap: Swap) -> tuple[Period, Swap]:
    period = locked_period(swap.period)
    lock_shared_people(period.unit)
    return period, period.swaps.get(pk=swap.pk)


def _tell(members: list[Membership] | list[Membership | None], swap: Swap, news: str) -> None:
    notify(filter(None, members), f"{news}: {swap}", reverse("swaps", args=[swap.period.unit_id]))
