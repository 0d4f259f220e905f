"""A nurse reports a late finish or a call-out. Once it is approved, it is a correction of the published roster."""

from datetime import date, datetime, time, timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from roster.actions.amending import correct_cells
from roster.actions.audit import Subject, audit
from roster.actions.cell_duties import DutyEditor
from roster.actions.notices import notify, notify_heads
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.entries import BLANK, REASONS, Entry
from roster.models.hours import Claim
from roster.models.rosters import Period
from roster.models.units import Membership
from roster.store.bookings import days_of_leave
from roster.store.duties import Duty, Published
from roster.store.locks import lock_people, locked_period
from scheduler import words
from scheduler.parts.cells import MOST_CALL_OUTS, Times
from scheduler.words import say

LONGEST_DUTY = timedelta(hours=24)
NOT_HERS = say("The published roster no longer has that duty.")


@transaction.atomic
def report_hours(
    *, member: Membership, period: Period, day: date, shift: int, start: time | None, end: time, note: str
) -> Claim:
    """With a `start`, it is a call-out."""
    period = locked_period(period)
    claim = Claim(period=period, member=member, date=day, shift_id=shift, start=start, end=end, note=note)
    waiting = member.claims.filter(state=Claim.State.WAITING, date=day, shift=shift)
    if twin := waiting.filter(start=start, end=end).first():
        return twin
    if start is None and waiting.exists():
        raise Refusal(say("You have reported that shift already. Withdraw that report first."), field="duty")

    published = Published(period.versions.latest("number"))
    before = published.duties_on(member.pk, day)
    after = published.duties_for(_with_claim(published, claim), day)
    if any(duty.end > timezone.now() for duty in after if duty not in before and duty.shift == shift):
        raise Refusal(say("That time has not come yet."), field="end")
    claim.minutes = max(0, round(60 * (sum(d.usual_hours for d in after) - sum(d.usual_hours for d in before))))
    claim.save()

    audit(member.person.user, member.unit, Subject.HOURS, member, after=words.at(say("Reported"), claim.in_words))
    title = say("{member} reports {claim}", member=member, claim=claim)
    notify_heads(member.unit, title, reverse("answer-claim", args=[member.unit_id, claim.pk]))
    return claim


@transaction.atomic
def answer_claim(*, claim: Claim, approve: bool, answer: str, user: User) -> None:
    if not approve and not answer:
        raise Refusal(say("Say why it is declined."), field="answer")
    period = _locked_if_waiting(claim)
    member = claim.member
    if approve:
        lock_people(period.unit)
        published = Published(period.versions.latest("number"))
        reason = period.unit.spell(words.sentence(REASONS["stayed_late"] if claim.start is None else say("called out")))
        entry = _with_claim(published, claim)
        correct_cells(published=published, cells={(member.pk, claim.date): entry}, reason=reason, user=user)

    claim.state = Claim.State.APPROVED if approve else Claim.State.DECLINED
    claim.answer = answer
    claim.save()
    told = words.at(say("Approved") if approve else say("Declined"), claim.in_words)
    audit(user, period.unit, Subject.HOURS, member, after=told, reason=answer)
    notify([member], told, reverse("hours", args=[member.unit_id]), answer)


@transaction.atomic
def withdraw_claim(*, claim: Claim) -> None:
    period = _locked_if_waiting(claim)
    claim.state = Claim.State.WITHDRAWN
    claim.save(update_fields=["state"])
    told = words.at(say("Withdrawn"), claim.in_words)
    audit(claim.member.person.user, period.unit, Subject.HOURS, claim.member, after=told)


def _locked_if_waiting(claim: Claim) -> Period:
    period = locked_period(claim.period)
    claim.refresh_from_db(fields=["state"])
    if claim.state != Claim.State.WAITING:
        raise Refusal(say("That report is settled already ({state}).", state=claim.get_state_display()))
    return period


def _with_claim(published: Published, claim: Claim) -> Entry:
    """Her published cell, as the report would have it."""
    entry = published.entries.get((claim.member_id, claim.date), BLANK)
    duties = published.duties_for(entry, claim.date)
    duty = next((each for each in duties if each.shift == claim.shift_id and not each.is_call_out), None)
    if duty is None or claim.date in days_of_leave(claim.member) or duty.is_at_home != (claim.start is not None):
        raise Refusal(NOT_HERS)

    shifts = []
    for given in entry.shifts:
        if given.shift == claim.shift_id and claim.start is not None:
            if len(given.call_outs) >= MOST_CALL_OUTS:
                raise Refusal(say("A shift can have {limit} call-outs at most.", limit=MOST_CALL_OUTS))
            if Times(claim.start, claim.end) in given.call_outs:
                raise Refusal(say("The roster has that call-out already."))
            given = given._replace(call_outs=(*given.call_outs, Times(claim.start, claim.end)))
        elif given.shift == claim.shift_id:
            _check_later(duty, claim.end)
            start = given.times.start if given.times else published.speller.shifts[given.shift].on(claim.date).start
            given = given._replace(times=Times(start, claim.end), reason="stayed_late")
        shifts.append(given)
    return DutyEditor(claim.period.unit).with_shifts(entry, (claim.member_id, claim.date), shifts)


def _check_later(duty: Duty, end: time) -> None:
    finish = datetime.combine(duty.end.date(), end, duty.end.tzinfo)
    if finish <= duty.end:
        finish += timedelta(days=1)
    if finish - duty.start >= LONGEST_DUTY:
        text = say("The roster has it ending at {time}. Give a later time.", time=words.clock(duty.end.time()))
        raise Refusal(text, field="end")
