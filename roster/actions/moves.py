"""For a ward that has too many: moving someone to another, or calling her off. Both go round in turn."""

from collections.abc import Collection
from datetime import date, datetime, time, timedelta
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from roster.actions.amending import amend, cut_short
from roster.actions.audit import Subject, audit
from roster.actions.drafts import write_draft
from roster.actions.notices import notify, notify_heads
from roster.actions.placing import drop_placement, mark_filled, position_for, release_vacancy, today_path
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.floor import Placement, Turn
from roster.models.notices import Topic
from roster.models.rosters import Period
from roster.models.units import Membership, Shift, Unit
from roster.models.vacancies import Vacancy
from roster.reports.floor import FloorShift, read_floor
from roster.store.drafts import read_draft
from roster.store.duties import URGENT, Published
from roster.store.locks import lock_people, lock_persons, locked_period, locked_vacancies
from roster.store.placements import is_cleared_for
from roster.store.skills import SkillsBrought
from roster.store.workers import Worker
from scheduler import words
from scheduler.words import say


@transaction.atomic
def move_to_ward(
    *,
    member: Membership,
    day: date,
    shift: int,
    host_shift: Shift,
    host_day: date,
    user: User,
    start: time | None = None,
    end: time | None = None,
) -> Placement:
    """For as long as the two shifts overlap, or between those times. One row changes the cover of both wards."""
    host = host_shift.unit
    period = _locked_on(member, day)
    lock_persons([member.person_id])
    worker = _worker(read_floor(member.unit, day).shift(day, shift), member)
    there = read_floor(host, host_day).shift(host_day, host_shift.pk)
    if there is None or host == member.unit or host.serves_wards:
        raise Refusal(say("No published roster has that shift on that day."), field="to")
    if not is_cleared_for(member, host, day):
        raise Refusal(say("{nurse} is not cleared for {ward}.", nurse=member, ward=host), field="member")

    first, last = _stretch(worker, there, start, end)
    if other := next((each for each in worker.departures if each.start < last and first < each.end), None):
        raise Refusal(
            say("{nurse} is in {ward} then already.", nurse=member, ward=other.host_shift.unit), field="member"
        )

    placement = Placement(period=period, member=member, date=day, shift_id=shift, start=first, end=last, is_move=True)
    placement.host_date = host_day
    placement.host_shift = host_shift
    if vacancy := _vacancy_that_it_fills(placement, there):
        mark_filled(vacancy, member, user)
        placement.vacancy = vacancy
        placement.position = position_for(vacancy, member)
    placement.save()

    _take_turn(member, day, Turn.Kind.FLOAT)
    _pin(period, member, day, shift, user)
    _tell_of_move(
        placement, user, say("You are moved to {ward}: {when}"), say("{nurse} moves from {home} to {ward}: {when}")
    )
    return placement


@transaction.atomic
def end_move(*, placement: Placement, user: User) -> None:
    """Calls it off, or ends it now if it has begun."""
    locked_period(placement.period)
    lock_persons([placement.member.person_id])
    now = timezone.now().replace(second=0, microsecond=0)
    current = Placement.objects.filter(pk=placement.pk, is_move=True, end__gt=now).first()
    if current is None:
        raise Refusal(say("That move has ended already."))

    _tell_of_move(
        current,
        user,
        say("You are back in {home}, and not in {ward}: {when}"),
        say("{nurse} is back in {home}, and not in {ward}: {when}"),
    )
    if current.start < now:
        release_vacancy(current)
        Placement.objects.filter(pk=current.pk).update(end=now, vacancy=None)
    else:
        drop_placement(current, user, is_told=True)


@transaction.atomic
def call_off(*, member: Membership, day: date, shift: int, user: User) -> None:
    """She loses the shift, or what is left of it."""
    period = _locked_on(member, day)
    lock_people(member.unit)
    here = read_floor(member.unit, day).shift(day, shift)
    worker = _worker(here, member)
    assert here is not None
    if worker.departures or not here.can_spare(worker):
        raise Refusal(say("{nurse} can no longer be spared. Look again.", nurse=member))

    entry = cut_short(Published(period.versions.latest("number")), member.pk, day, [shift], "part")
    amend(period=period, cells={(member.pk, day): entry}, user=user, label=say("A call-off"))
    _take_turn(member, day, Turn.Kind.CALL_OFF)
    audit(user, member.unit, Subject.VACANCIES, member, after=words.at(say("Called off"), here.in_words))
    if worker.start <= timezone.now():  # the new version tells her only of what has not begun
        notify([member], say("You are called off for the rest of {shift}", shift=here.in_words), _her_path(period))


@transaction.atomic
def volunteer(*, member: Membership, day: date, kinds: Collection[str]) -> None:
    """To be the first to go, should the ward have too many that day."""
    if not member.duties.filter(date=day, shift__isnull=False, end__gt=timezone.now()).exists():
        raise Refusal(say("You have no shift to come on that day."))
    for kind in Turn.Kind.values:
        member.turns.update_or_create(date=day, kind=kind, defaults={"is_voluntary": kind in kinds})
    member.turns.filter(date=day, is_voluntary=False, is_taken=False).delete()


def _locked_on(member: Membership, day: date) -> Period:
    if (period := member.unit.periods.filter(start__lte=day, end__gte=day).first()) is None:
        raise Refusal(say("No published roster has that shift on that day."))
    return locked_period(period)


def _worker(shift: FloorShift | None, member: Membership) -> Worker:
    for worker in shift.workers if shift else ():
        if worker.member == member and not (worker.is_absent or worker.arrival) and worker.end > timezone.now():
            return worker
    raise Refusal(say("{nurse} no longer has that shift.", nurse=member))


def _stretch(worker: Worker, there: FloorShift, start: time | None, end: time | None) -> tuple[datetime, datetime]:
    earliest = max(worker.start, there.start)
    latest = min(worker.end, there.end)
    now = timezone.now().replace(second=0, microsecond=0)
    if max(earliest, now) >= latest:
        raise Refusal(say("The two shifts have no hours left in common."), field="to")

    zone = worker.member.unit.zone
    shared = worker.member.unit.times(earliest, latest)
    first = _next_at(start, earliest.astimezone(zone)) if start is not None else max(earliest, now)
    if first >= latest:
        raise Refusal(say("Give a time within {times}, when both shifts are on.", times=shared), field="start")
    last = _next_at(end, first.astimezone(zone) + timedelta(minutes=1)) if end is not None else latest
    if last > latest:
        raise Refusal(say("Give a later time within {times}, when both shifts are on.", times=shared), field="end")
    return first, last


def _next_at(clock: time, since: datetime) -> datetime:
    moment = datetime.combine(since.date(), clock, since.tzinfo)
    return moment if moment >= since else moment + timedelta(days=1)


def _vacancy_that_it_fills(placement: Placement, there: FloorShift) -> Vacancy | None:
    since = max(there.start, timezone.now())
    if 2 * (placement.end - max(since, placement.start)) <= there.end - since:
        return None
    skills = SkillsBrought([placement.member])
    vacancies = locked_vacancies(Vacancy.objects.open().filter(pk__in=[each.pk for each in there.vacancies]))
    fitting = [each for each in vacancies if skills.has(each.skill, placement.member, placement.date)]
    return min(fitting, key=lambda each: each.skill_id is None, default=None)


def _take_turn(member: Membership, day: date, kind: Turn.Kind) -> None:
    member.turns.update_or_create(date=day, kind=kind, defaults={"is_taken": True})


def _pin(period: Period, member: Membership, day: date, shift: int, user: User) -> None:
    """So that no later search takes away the shift that the other ward now counts on."""
    drafted = read_draft(period, {member.pk}).get((member.pk, day))
    if drafted and shift in drafted.shift_ids:
        cells = {(member.pk, day): drafted._replace(pinned=True)}
        write_draft(period, cells, user=user, label=say("A move to another ward"), undoable=False)


def _tell_of_move(placement: Placement, user: User, to_her: words.Message, to_others: words.Message) -> None:
    member = placement.member
    home = member.unit
    host = placement.host_shift.unit

    def facts_for(unit: Unit) -> dict[str, Any]:
        when = [placement.start.astimezone(unit.zone).date(), unit.times(placement.start, placement.end)]
        return {"home": home, "ward": host, "when": words.joined(when)}

    topic = Topic.CHANGES if placement.start < timezone.now() + URGENT else None
    path = f"{_her_path(placement.period)}?date={placement.date}"
    notify([member], to_her.having(**facts_for(home)), path, topic=topic, until=placement.end)

    for unit, day in ((home, placement.date), (host, placement.host_date)):
        told = to_others.having(nurse=member, **facts_for(unit))
        audit(user, unit, Subject.VACANCIES, member if unit == home else home, after=told)
        notify_heads(unit, told, today_path(unit, day), but=user)


def _her_path(period: Period) -> str:
    return reverse("my-shifts", args=[period.unit_id, period.pk])
