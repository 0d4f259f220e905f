"""The sick call. It is a fact, and no request: it holds at once, and the wards that lose her are alerted."""

from datetime import date, timedelta
from typing import NamedTuple

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from roster.actions.amending import amend, cut_short
from roster.actions.leave import record_absence, record_hours_lost
from roster.actions.notices import notify_heads
from roster.actions.placing import today_path
from roster.actions.vacancies import post_vacancies
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.entries import Entry, Reason
from roster.models.floor import Placement
from roster.models.history import A_DAY
from roster.models.leave_types import SICK
from roster.models.notices import Topic
from roster.models.publishing import PublishedDuty
from roster.models.rosters import Period
from roster.models.units import Membership, Unit
from roster.reports.floor import read_floor
from roster.reports.shortfalls import in_place_of
from roster.store.bookings import on_leave
from roster.store.duties import Published
from roster.store.locks import lock_people, locked_period
from roster.store.workers import Terms
from scheduler import words
from scheduler.words import Words, say

AHEAD = timedelta(hours=36)  # how early she can report for a shift
LONGEST = timedelta(days=7)  # anything longer is leave, with its checks


class Absence(NamedTuple):
    first: date
    last: date
    kind: str = SICK
    has_come: bool = False  # to a shift that has begun


def duties_of(member: Membership) -> QuerySet[PublishedDuty]:
    """In all of her units."""
    return PublishedDuty.objects.filter(~on_leave(), member__person=member.person_id, is_call_out=False)


def reportable(member: Membership) -> list[PublishedDuty]:
    """Her next duties: one for each day."""
    now = timezone.now()
    coming = duties_of(member).filter(end__gt=now, start__lte=now + AHEAD).select_related("member__unit")
    return sorted({duty.date: duty for duty in coming.order_by("-start")}.values(), key=lambda duty: duty.start)


def first_day_left(member: Membership) -> date:
    """Today, unless she has done today's work."""
    today = member.unit.today()
    ends = duties_of(member).filter(date=today, shift__isnull=False).values_list("end", flat=True)
    return today + A_DAY if ends and max(ends) <= timezone.now() else today


@transaction.atomic
def report_sick(*, member: Membership, absence: Absence, user: User) -> None:
    today = member.unit.today()
    if absence.first not in (today, today + A_DAY, *(duty.date for duty in reportable(member))):
        raise Refusal(say("That day is too far off, or has passed. Ring the ward."))
    if absence.last == today < first_day_left(member):
        raise Refusal(say("Today's work is done. Choose a later day."))
    mark_absent(member=member, absence=absence, user=user)


@transaction.atomic
def mark_absent(*, member: Membership, absence: Absence, user: User) -> None:
    """What she has worked of the first day stays hers, in any unit, and the rest of that day is leave by the hour."""
    first, last, kind, has_come = absence
    if not first <= last < first + LONGEST:
        text = say("Give a day from {first} to {last}. Anything longer is recorded as leave, by the head nurse.")
        raise Refusal(text.having(first=first, last=first + LONGEST - A_DAY), field="last")

    hers = duties_of(member).filter(shift__isnull=False)
    that_day = Period.objects.filter(pk__in=hers.filter(date=first).values("period")).order_by("pk")
    periods = [locked_period(period) for period in that_day]
    lock_people(member.unit)
    now = timezone.now()
    lost = list(hers.filter(date__range=(first, last), end__gt=now).select_related("member__unit"))
    placements = Placement.objects.filter(member__person=member.person_id, date__range=(first, last), end__gt=now)
    elsewhere = list(placements.filter(~on_leave()).select_related("host_shift__unit"))

    if any(duty.end <= now or (has_come and duty.start < now) for duty in hers.filter(date=first)):
        for period in periods:
            _end_her_day(period, period.unit.memberships.get(person=member.person_id), absence, user)
        first += A_DAY
    is_new = first <= last and record_absence(member=member, first=first, last=last, kind=kind, user=user)

    shifts: dict[Unit, list[tuple[date, Words]]] = {member.unit: []} if is_new else {}
    for duty in lost:
        shifts.setdefault(duty.member.unit, []).append((duty.date, duty.title))
    for placement in elsewhere:
        shifts.setdefault(placement.host_shift.unit, []).append((placement.host_date, str(placement.host_shift)))
    for unit, its in shifts.items():
        _alert(unit, member, its or [(first, "")], user, is_urgent=bool(its))


def _end_her_day(period: Period, member: Membership, absence: Absence, user: User) -> None:
    day = absence.first
    published = Published(period.versions.latest("number"))
    before = published.entries[member.pk, day]
    reason: Reason = "sick" if absence.kind == SICK else "part"
    after = cut_short(published, member.pk, day, before.shift_ids, reason, has_come=absence.has_come)
    if after == before:
        return

    def paid_hours(entry: Entry) -> float:
        return sum(duty.usual_hours for duty in published.duties_for(Entry(entry.shifts), day))

    if (hours := round(paid_hours(before) - paid_hours(after), 2)) > 0:
        record_hours_lost(member=member, day=day, hours=hours, kind=absence.kind, user=user)
    amend(period=period, cells={(member.pk, day): after}, user=user, label=say("An absence"))
    if period.unit.serves_wards:
        return

    # The roster no longer shows whose the gap is, so a vacancy has to. It goes to nobody yet.
    for given in (each for each in before.shifts if each not in after.shifts):
        floor = read_floor(period.unit, day)
        shift = floor.shift(day, given.shift)
        if shift and not shift.has_ended and shift.short > len(shift.vacancies):
            skills = tuple(floor.catalogue.every_skill[pk].name for pk in Terms.of(member, day).skills)
            wanted = in_place_of(shift, skills, given.position)
            post_vacancies(unit=period.unit, wanted=[wanted], user=user, absent=member, is_quiet=True)


def _alert(unit: Unit, member: Membership, shifts: list[tuple[date, Words]], user: User, *, is_urgent: bool) -> None:
    """It can show on a locked phone, so it does not say why."""
    title = say("{nurse} cannot come: {shifts}", nurse=member, shifts=words.joined(map(words.joined, shifts[:3]), "; "))
    notify_heads(unit, title, today_path(unit, shifts[0][0]), but=user, topic=Topic.SICK_CALLS if is_urgent else None)
