"""Sending vacancies out, tier by tier, and noting who has said what."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from roster.actions.audit import Subject, audit_facts
from roster.actions.notices import notify, notify_heads
from roster.actions.pools import make_room_for
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.notices import Topic
from roster.models.site import Site, Tier
from roster.models.units import Membership, Unit, UnitKind
from roster.models.vacancies import Offer, Vacancy
from roster.reports.facts import Facts
from roster.reports.takers import Candidate, Takers
from roster.store.duties import URGENT
from roster.store.locks import locked_vacancies
from roster.store.placements import lenders_to
from scheduler import words
from scheduler.words import Words, nouns, say, say_n

TOLD_AT_ONCE = 5  # in each tier. Anyone there who can take it sees it all the same.
SHORTEST_WAIT = timedelta(minutes=5)
SENT_IN_A_TICK = 20


def send_out(vacancies: Sequence[Vacancy], *, as_far_as: str | None = None) -> None:
    """Each goes to its next tier, and past any in which nobody could take it. They must be locked."""
    site = Site.objects.get()
    news = _News()
    going = list(vacancies)
    while going:
        for vacancy in going:
            _widen(vacancy, site, news)
        takers = Takers()  # only now do the pools' rosters know of them
        unanswered = []
        for vacancy in going:
            has_hope = _ask_around(vacancy, takers, news)
            is_too_near = as_far_as in site.tiers and as_far_as not in vacancy.tiers
            if vacancy.widens_at and (is_too_near or not has_hope):
                unanswered.append(vacancy)
        going = unanswered
    news.tell()


def send_out_due() -> None:
    due = Vacancy.objects.open().filter(widens_at__lte=timezone.now())
    if first := list(due.values_list("pk", flat=True)[:SENT_IN_A_TICK]):
        with transaction.atomic():
            send_out(locked_vacancies(due.filter(pk__in=first)))


@transaction.atomic
def send_further(*, vacancy: Vacancy, tiers_seen: str) -> None:
    """Now, and not when its time comes. `tiers_seen` is how many it had reached on her page."""
    vacancy = open_and_locked(vacancy)
    if str(len(vacancy.tiers)) == tiers_seen:
        send_out([vacancy])


@transaction.atomic
def send_to_the_pool(*, wards: Sequence[Unit]) -> int:
    """Those of their vacancies that it has not had yet. Returns how many."""
    if Tier.POOL not in Site.objects.get().tiers:
        raise Refusal(say("This site sends no vacancies to a pool. Its admin can change that."))
    vacancies = locked_vacancies(Vacancy.objects.open().filter(period__unit__in=wards))
    waiting = [vacancy for vacancy in vacancies if Tier.POOL not in vacancy.tiers]
    send_out(waiting, as_far_as=Tier.POOL)
    return len(waiting)


@transaction.atomic
def note_answer(*, vacancy: Vacancy, member: Membership, answer: Offer.Answer, user: User) -> None:
    """Once someone has declined, the next best is told."""
    vacancy = open_and_locked(vacancy)
    vacancy.offers.update_or_create(member=member, defaults={"answer": answer, "noted_by": user})
    if answer == Offer.Answer.DECLINED and vacancy.tiers:
        news = _News()
        has_hope = _ask_around(vacancy, Takers(), news)
        news.tell()
        if vacancy.widens_at and not has_hope:
            send_out([vacancy])


def open_and_locked(vacancy: Vacancy) -> Vacancy:
    (vacancy,) = locked_vacancies(Vacancy.objects.filter(pk=vacancy.pk))
    if vacancy.state == Vacancy.State.FILLED:
        raise Refusal(say("That shift has been taken already."))
    if not vacancy.is_open:
        raise Refusal(say("That shift is no longer on offer."))
    return vacancy


@transaction.atomic
def set_order(*, user: User, tiers: list[str], hours: int) -> None:
    def facts(site: Site) -> Facts:
        order = words.joined(str(Tier(tier).label) for tier in site.tiers)
        return {say("order"): order, say("each has at most"): nouns.HOURS.counted(site.tier_hours)}

    site = Site.objects.get()
    before = facts(site)
    site.tiers = list(map(Tier, tiers))
    site.tier_hours = hours
    site.save(update_fields=["tiers", "tier_hours"])
    audit_facts(user, None, Subject.VACANCIES, say("Vacancies"), before, facts(site))


def _widen(vacancy: Vacancy, site: Site, news: "_News") -> None:
    """The time before the shift is shared out, so that even the last tier hears before it starts."""
    now = timezone.now()
    left = [tier for tier in site.tiers if tier not in vacancy.tiers]
    vacancy.tiers = [*vacancy.tiers, *left[:1]]
    vacancy.widens_at = None
    if len(left) > 1:
        wait = min(timedelta(hours=site.tier_hours), (vacancy.start - now) / len(left))
        vacancy.widens_at = now + max(SHORTEST_WAIT, wait)
    vacancy.save(update_fields=["tiers", "widens_at"])

    for lender in lenders_to(vacancy.period.unit):
        if lender.kind in left[:1]:
            make_room_for(lender, vacancy)
    if Tier.AGENCY in left[:1]:
        news.for_an_agency[vacancy.period.unit].append(vacancy)


def _ask_around(vacancy: Vacancy, takers: Takers, news: "_News") -> bool:
    """Tells the best who have not heard. Returns whether anyone in its latest tier may yet take it."""
    answers = dict(vacancy.offers.values_list("member", "answer"))
    by_tier: dict[str, list[Candidate]] = defaultdict(list)
    for candidate in takers.of(vacancy):
        if answers.get(candidate.member.pk) != Offer.Answer.DECLINED:
            by_tier[candidate.tier].append(candidate)

    for candidates in by_tier.values():
        reachable = [each.member for each in candidates if each.is_free and each.member.person.user_id]
        for member in reachable[:TOLD_AT_ONCE]:
            if member.pk not in answers:
                vacancy.offers.create(member=member)
                news.for_takers[member].append(vacancy)

    latest = vacancy.tiers[-1] if vacancy.tiers else None
    return latest == Tier.AGENCY or latest in by_tier or (latest == Tier.POOL and _awaits_generate(vacancy))


def _awaits_generate(vacancy: Vacancy) -> bool:
    """A pool's next roster can still take in what is not urgent."""
    has_a_pool = any(lender.kind == UnitKind.POOL for lender in lenders_to(vacancy.period.unit))
    return has_a_pool and not is_urgent(vacancy)


def is_urgent(vacancy: Vacancy) -> bool:
    return vacancy.start < timezone.now() + URGENT


class _News:
    """One notice for each reader, however many vacancies."""

    def __init__(self) -> None:
        self.for_takers: dict[Membership, list[Vacancy]] = defaultdict(list)
        self.for_an_agency: dict[Unit, list[Vacancy]] = defaultdict(list)

    def tell(self) -> None:
        for member, hers in self.for_takers.items():
            title: Words = words.at(say("On offer"), hers[0].with_its_unit)
            if len(hers) > 1:
                title = say_n("{count} shift is on offer to you", "{count} shifts are on offer to you", len(hers))
            notify([member], title, reverse("extra-shifts", args=[member.unit_id]), **_about(hers, Topic.OFFERS))

        for unit, its in self.for_an_agency.items():
            title = say("Nobody has taken {shift}. Try an agency", shift=its[0].in_words)
            path = its[0].get_absolute_url()
            if len(its) > 1:
                text = say_n(
                    "Nobody has taken {count} shift. Try an agency", "Nobody has taken {count} shifts. Try an agency"
                )
                title = text.having(count=len(its))
                path = reverse("vacancies", args=[unit.pk])
            notify_heads(unit, title, path, **_about(its, Topic.SICK_CALLS))


def _about(vacancies: list[Vacancy], topic: Topic) -> dict[str, Any]:
    """The rest of a notice of them."""
    return {
        "detail": words.joined((each.with_its_unit for each in vacancies), "\n") if len(vacancies) > 1 else "",
        "topic": topic if any(map(is_urgent, vacancies)) else None,
        "until": max(each.end for each in vacancies),
    }
