from datetime import date, timedelta

from django.db import transaction
from django.urls import reverse

from roster.actions.audit import Subject, audit
from roster.actions.books import restate
from roster.actions.notices import notify, notify_heads
from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.models.accounts import User
from roster.models.leave import Leave
from roster.models.units import Membership
from roster.models.vacancies import Vacancy
from roster.store.entitlements import overdraft
from roster.store.leave import lost_to, unsaved_leave
from roster.store.locks import lock_persons
from scheduler import words
from scheduler.parts.pay import Span
from scheduler.words import Words, say

STATES: dict[str, Words] = {
    Leave.State.REQUESTED: say("asked for"),
    Leave.State.APPROVED: say("approved"),
    Leave.State.DECLINED: say("declined"),
    Leave.State.CANCELLED: say("cancelled"),
    Leave.State.WITHDRAWN: say("withdrawn"),
}
ANSWERS = {
    Leave.State.APPROVED: say("Your leave for {leave} is approved"),
    Leave.State.DECLINED: say("Your leave for {leave} is declined"),
    Leave.State.CANCELLED: say("Your leave for {leave} is cancelled"),
}


@transaction.atomic
def request_leave(
    *,
    member: Membership,
    first: date,
    last: date,
    kind: str,
    reason: str,
    is_half: bool = False,
    hours: float | None = None,
) -> Leave:
    if first < member.unit.today():
        raise Refusal(say("That day has passed. Your head nurse can record leave that you have taken."), field="first")

    leave = unsaved_leave(member=member, first=first, last=last, kind=kind, reason=reason, is_half=is_half, hours=hours)
    if twin := _add(leave):
        return twin
    _audit(leave, member.person.user)
    notify_heads(
        member.unit,
        say("{member} asks for leave, {leave}", member=member, leave=leave),
        reverse("decide-leave", args=[member.unit_id, leave.pk]),
    )
    return leave


@transaction.atomic
def record_leave(
    *,
    member: Membership,
    first: date,
    last: date,
    kind: str,
    reason: str,
    user: User,
    is_half: bool = False,
    hours: float | None = None,
    may_overdraw: bool = False,
) -> Leave:
    """Leave that the head nurse enters needs no answer."""
    leave = unsaved_leave(member=member, first=first, last=last, kind=kind, reason=reason, is_half=is_half, hours=hours)
    if twin := _add_as_approved(leave, user, may_overdraw):
        return twin
    _ask_for_cover(leave, user)
    _tell_her(leave)
    return leave


@transaction.atomic
def record_absence(*, member: Membership, first: date, last: date, kind: str, user: User) -> bool:
    """For those of the days on which she is not on leave already. Returns whether there were any.

    Nothing stands in its way: a request that is waiting, or leave for a part of a day, loses those days.
    """
    lock_persons([member.person_id])
    days = set(Span(first, last).dates)
    others = Leave.objects.standing().filter(member__person=member.person_id, first__lte=last, last__gte=first)
    for other in others.approved().whole_days():
        days.difference_update(other.dates)
    for other in others.filter(member=member):
        if overlap := days.intersection(other.dates):
            cancel_days(leave=other, days=overlap, answer=member.unit.spell(say("Absent that day.")), user=user)

    for since, until in words.stretches(days):
        leave = unsaved_leave(member=member, first=since, last=until, kind=kind)
        _add_as_approved(leave, user, may_overdraw=True)
        if user != member.person.user:
            _tell_her(leave)
    return bool(days)


def record_hours_lost(*, member: Membership, day: date, hours: float, kind: str, user: User) -> None:
    """The rest of a day that she has begun. Other leave for a part of it stays, and these are then not added."""
    others = member.leave.standing().filter(first__lte=day, last__gte=day)
    for other in others.filter(state=Leave.State.REQUESTED):
        cancel_days(leave=other, days={day}, answer=member.unit.spell(say("Absent that day.")), user=user)
    if not others.exists():
        leave = unsaved_leave(member=member, first=day, last=day, kind=kind, hours=min(hours, _longest_shift(member)))
        _add_as_approved(leave, user, may_overdraw=True)


def _longest_shift(member: Membership) -> float:
    return max((shift.paid_minutes for shift in Catalogue(member.unit).shifts), default=0) / 60


def _add_as_approved(leave: Leave, user: User, may_overdraw: bool) -> Leave | None:
    """Returns the very same, if that is there already."""
    leave.state = Leave.State.APPROVED
    leave.decided_by = user
    if twin := _add(leave):
        return twin
    leave.lost = lost_to(leave)
    leave.save(update_fields=["lost"])
    _check_entitlement(leave, may_overdraw)
    restate([leave.member.person_id], leave.first)
    _audit(leave, user)
    return None


def _tell_her(leave: Leave) -> None:
    member = leave.member
    notify([member], say("Leave is recorded for you, {leave}", leave=leave), reverse("leave", args=[member.unit_id]))


@transaction.atomic
def decide_leave(
    *, leave: Leave, seen_as: str, approve: bool, answer: str, user: User, may_overdraw: bool = False
) -> None:
    """`seen_as` is the state that it had on her page. Approved leave can still be cancelled."""
    if not approve and not answer:
        raise Refusal(
            say("Give your reason.") if seen_as == Leave.State.APPROVED else say("Say why it is declined."),
            field="answer",
        )

    lock_persons([leave.member.person_id])
    leave.refresh_from_db(fields=["state", "terms", "lost"])
    state = Leave.State.APPROVED
    if not approve:
        state = Leave.State.CANCELLED if leave.state == Leave.State.APPROVED else Leave.State.DECLINED
    if (
        leave.state != seen_as
        or leave.state not in (Leave.State.REQUESTED, Leave.State.APPROVED)
        or leave.state == state
    ):
        raise Refusal(say("This request has changed in the meantime ({state}).", state=leave.get_state_display()))
    if approve:
        _check_entitlement(leave, may_overdraw)
        leave.lost = lost_to(leave)
    leave.state = state
    leave.answer = answer
    leave.decided_by = user
    leave.save()
    restate([leave.member.person_id], leave.first)
    _audit(leave, user, was=seen_as)
    if approve:
        _ask_for_cover(leave, user)
    elif state == Leave.State.CANCELLED:
        _be_absent_no_more(leave)
    notify(
        [leave.member],
        ANSWERS[state].having(leave=leave),
        reverse("leave", args=[leave.member.unit_id]),
        answer,
    )


@transaction.atomic
def withdraw_leave(*, leave: Leave) -> None:
    member = leave.member
    lock_persons([member.person_id])
    leave.refresh_from_db(fields=["state"])
    if not leave.can_be_withdrawn:
        raise Refusal(say("This leave can no longer be withdrawn. Speak to your head nurse."))

    if leave.state == Leave.State.APPROVED:
        _be_absent_no_more(leave)
        notify_heads(
            member.unit,
            say("{member} has withdrawn the leave for {leave}", member=member, leave=leave),
            reverse("leave", args=[member.unit_id]),
        )
    was = leave.state
    leave.state = Leave.State.WITHDRAWN
    leave.save(update_fields=["state"])
    restate([member.person_id], leave.first)
    _audit(leave, member.person.user, was=was)


@transaction.atomic
def cancel_days(*, leave: Leave, days: set[date], answer: str, user: User) -> None:
    """Cancels or declines those days of it. The others stay, as leave of their own."""
    kept = {leave.first + timedelta(day) for day in range(leave.days)} - days
    facts = {name: getattr(leave, name) for name in ("member", "kind", "terms", "lost", "reason", "decided_by")}
    facts |= {name: getattr(leave, name) for name in ("state", "is_half", "hours")}
    lock_persons([leave.member.person_id])
    if (
        not Leave.objects.standing()
        .filter(pk=leave.pk, state=leave.state, first=leave.first, last=leave.last)
        .delete()[0]
    ):
        raise Refusal(say("{member}'s leave has just been changed.", member=leave.member))

    for first, last in words.stretches(kept):
        Leave.objects.create(first=first, last=last, answer=leave.answer, **facts)
    for first, last in words.stretches(days):
        part = Leave.objects.create(first=first, last=last, **facts)
        decide_leave(leave=part, seen_as=part.state, approve=False, answer=answer, user=user)


def _be_absent_no_more(leave: Leave) -> None:
    """A shift that she has lost to it stays vacant, and she can take it like anyone else."""
    hers = Vacancy.objects.filter(absent__person=leave.member.person_id, date__range=(leave.first, leave.last))
    hers.update(absent=None)


def _audit(leave: Leave, user: User | None, was: str = "") -> None:
    """Its type and her note stay out of the trail, which is kept for good."""
    days = words.with_aside(leave.in_words, leave.length if leave.is_part_day else "")
    before = words.at(days, STATES[was]) if was else ""
    after = words.at(days, STATES[leave.state])
    audit(user, leave.member.unit, Subject.LEAVE, leave.member, before=before, after=after, reason=leave.answer)


def _add(leave: Leave) -> Leave | None:
    """Saves it, unless the very same is there already. That one is then returned."""
    if leave.hours and 0 < _longest_shift(leave.member) < leave.hours:
        raise Refusal(say("That is longer than any shift. Choose the whole day."), field="hours")

    lock_persons([leave.member.person_id])
    others = Leave.objects.standing().filter(member=leave.member, first__lte=leave.last, last__gte=leave.first)
    facts = ("first", "last", "kind", "reason", "state", "is_half", "hours")
    if twin := others.filter(**{name: getattr(leave, name) for name in facts}):
        return twin[0]
    if other := others.first():
        text = say("That overlaps {member}'s leave for {other}, which is waiting.")
        if other.state == Leave.State.APPROVED:
            text = say("That overlaps {member}'s leave for {other}, which is approved.")
        raise Refusal(text.having(member=leave.member, other=other))
    leave.save()
    return None


def _check_entitlement(leave: Leave, may_overdraw: bool) -> None:
    if not (may_overdraw or leave.member.unit.scenario_of_id) and (excess := overdraft(leave)):
        raise Refusal(excess, field="may_overdraw")


def _ask_for_cover(leave: Leave, user: User) -> None:
    """Tells the other head nurses, in any unit of hers, of the published shifts that it leaves empty."""
    if leave.is_part_day:
        return
    for member in leave.member.person.memberships.select_related("unit"):
        first = max(leave.first, member.unit.today())
        if lost := list(member.duties.filter(date__range=(first, leave.last), shift__isnull=False)):
            title = say(
                "{member} is on leave. Find cover for {days}",
                member=member,
                days=words.days(each.date for each in lost),
            )
            notify_heads(member.unit, title, reverse("repair", args=[member.unit_id, lost[0].period_id]), but=user)
