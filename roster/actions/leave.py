from datetime import date

from django.db import transaction
from django.urls import reverse

from roster.actions.notices import heads_of, notify
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.leave import Leave
from roster.models.units import Membership
from roster.store.locks import lock_member
from scheduler.words import say


@transaction.atomic
def request_leave(*, member: Membership, first: date, last: date, kind: str, reason: str) -> Leave:
    if first < member.unit.today():
        raise Refusal(say("That day has passed. Your head nurse can record leave that you have taken."), field="first")

    leave = _add(Leave(member=member, first=first, last=last, kind=kind, reason=reason, state=Leave.State.REQUESTED))
    notify(
        heads_of(member.unit),
        say("{member} asks for leave, {leave}", member=member, leave=leave),
        reverse("decide-leave", args=[member.unit_id, leave.pk]),
    )
    return leave


@transaction.atomic
def record_leave(*, member: Membership, first: date, last: date, kind: str, reason: str, user: User) -> Leave:
    """Leave that the head nurse enters needs no answer."""
    leave = _add(Leave(member=member, first=first, last=last, kind=kind, reason=reason, decided_by=user))
    notify([member], say("Leave is recorded for you, {leave}", leave=leave), reverse("leave", args=[member.unit_id]))
    return leave


@transaction.atomic
def decide_leave(*, leave: Leave, seen_as: str, approve: bool, answer: str, user: User) -> None:
    """`seen_as` is the state that it had on her page. Approved leave can still be declined."""
    if not approve and not answer:
        raise Refusal(say("Say why it is declined."), field="answer")

    lock_member(leave.member)
    leave.refresh_from_db(fields=["state"])
    state = Leave.State.APPROVED if approve else Leave.State.DECLINED
    if (
        leave.state != seen_as
        or leave.state not in (Leave.State.REQUESTED, Leave.State.APPROVED)
        or leave.state == state
    ):
        raise Refusal(say("This request has changed in the meantime ({state}).", state=leave.get_state_display()))
    leave.state = state
    leave.answer = answer
    leave.decided_by = user
    leave.save()
    title = say("Your leave for {leave} is approved") if approve else say("Your leave for {leave} is declined")
    notify(
        [leave.member],
        title.having(leave=leave),
        reverse("leave", args=[leave.member.unit_id]),
        answer,
    )


@transaction.atomic
def withdraw_leave(*, leave: Leave) -> None:
    member = leave.member
    lock_member(member)
    leave.refresh_from_db(fields=["state"])
    if not leave.can_be_withdrawn:
        raise Refusal(say("This leave can no longer be withdrawn. Speak to your head nurse."))

    if leave.state == Leave.State.APPROVED:
        notify(
            heads_of(member.unit),
            say("{member} has withdrawn the leave for {leave}", member=member, leave=leave),
            reverse("leave", args=[member.unit_id]),
        )
    leave.state = Leave.State.WITHDRAWN
    leave.save(update_fields=["state"])


def _add(leave: Leave) -> Leave:
    lock_member(leave.member)
    others = Leave.objects.standing().filter(member=leave.member, first__lte=leave.last, last__gte=leave.first)
    if other := others.first():
        text = say("That overlaps {member}'s leave for {other}, which is waiting.")
        if other.state == Leave.State.APPROVED:
            text = say("That overlaps {member}'s leave for {other}, which is approved.")
        raise Refusal(text.having(member=leave.member, other=other))
    leave.save()
    return leave
