"""Posting a vacancy, filling it and withdrawing it. Whoever fills one holds its lock, so it has one taker."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import date

from django.db import transaction
from django.utils import timezone

from roster.actions.agency import agency_member
from roster.actions.amending import amend
from roster.actions.moves import end_move
from roster.actions.notices import notify_heads
from roster.actions.offers import is_urgent, open_and_locked, send_out
from roster.actions.placing import audit_vacancy, drop_placement, mark_filled, position_for, set_state
from roster.actions.webhooks import announce_vacancy
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.entries import BLANK, Assignment, Draft, Key
from roster.models.floor import Placement
from roster.models.history import A_DAY
from roster.models.notices import Topic
from roster.models.rosters import Period
from roster.models.units import Membership, Unit, UnitKind
from roster.models.vacancies import FreeTime, Vacancy
from roster.reports.floor import FloorShift, read_floor
from roster.reports.shortfalls import Wanted, coming_shortfalls, severity_of
from roster.reports.takers import Takers, breaches_of, place_in
from roster.store.duties import Published
from roster.store.locks import lock_people, locked_period, locked_vacancies
from roster.store.timing import published_periods
from roster.store.workers import Worker
from scheduler.parts.cells import Times
from scheduler.words import Words, say

FILLED = say("A filled vacancy")
NOT_LEGAL = say("{nurse} can no longer take that shift: the roster has changed, or it would break a must.")


@transaction.atomic
def post_vacancies(
    *, unit: Unit, wanted: Sequence[Wanted], user: User, absent: Membership | None = None, is_quiet: bool = False
) -> list[Vacancy]:
    """A quiet one goes to nobody, as she means to ring round. Each stands in for someone absent, if there is anyone."""
    if not wanted:
        return []
    first = min(each.date for each in wanted)
    last = max(each.date for each in wanted)
    periods = lock_published(unit, first, last)
    floor = read_floor(unit, first, last)

    posted = []
    shifts = {}
    replaced: list[Worker] = []
    for each in wanted:
        shift = shifts[each.date, each.shift] = _open_shift(floor.shift(each.date, each.shift))
        away = [] if absent else [w for w in shift.workers if w.is_absent and not w.arrival and w not in replaced]
        replaced += away[:1]
        facts = {"date": each.date, "shift": shift.row, "start": shift.start, "end": shift.end}
        facts |= {"skill_id": each.skill, "position": each.position, "absent": away[0].member if away else absent}
        vacancy = shift.period.vacancies.create(**facts)
        audit_vacancy(user, vacancy, say("Posted"))
        announce_vacancy(vacancy)
        shift.vacancies.append(vacancy)
        posted.append(vacancy.pk)

    for period in periods:
        take_off(period, [worker for worker in replaced if period.start <= worker.date <= period.end], user)
    locked_vacancies(Vacancy.objects.filter(pk__in=[each.pk for shift in shifts.values() for each in shift.vacancies]))
    for shift in shifts.values():
        for ahead, vacancy in enumerate(shift.vacancies):
            Vacancy.objects.filter(pk=vacancy.pk).update(severity=severity_of(shift, ahead))

    rows = Vacancy.objects.filter(pk__in=posted)
    if not is_quiet:
        send_out(list(rows.in_full()))
    return list(rows.in_full())


@transaction.atomic
def post_gaps(*, unit: Unit, keys: Collection[str], user: User) -> list[Vacancy]:
    """Those of the chosen gaps that have no vacancy yet, so that two people cannot post one twice."""
    lock_published(unit, unit.today() - A_DAY, date.max)
    gaps = [gap for gap in coming_shortfalls(unit) if gap.wanted.key in keys]
    guests = (worker for gap in gaps for worker in gap.shift.workers if worker.is_absent)
    arrivals = {each.arrival for each in guests if each.arrival and each.arrival.vacancy_id}
    for placement in arrivals:  # a sick guest's vacancy opens again, and needs no twin
        give_back(placement, user)
    if arrivals:
        gaps = [gap for gap in coming_shortfalls(unit) if gap.wanted.key in keys]

    reopened = Vacancy.objects.open().filter(pk__in=[each.vacancy_id for each in arrivals]).in_full()
    wanted = [gap.wanted for gap in gaps for _ in range(gap.people)]
    return [*reopened, *post_vacancies(unit=unit, wanted=wanted, user=user)]


def lock_published(unit: Unit, first: date, last: date) -> list[Period]:
    """Those that touch the days, in order of time."""
    touching = published_periods(unit).filter(end__gte=first, start__lte=last)
    return sorted(map(locked_period, touching.order_by("pk")), key=lambda period: period.start)


def _open_shift(shift: FloorShift | None) -> FloorShift:
    if shift is None:
        raise Refusal(say("No published roster has that shift on that day."), field="day")
    if shift.has_ended:
        raise Refusal(say("That shift has ended."), field="day")
    if shift.unit.serves_wards:
        raise Refusal(say("A pool or a bank fills vacancies, and posts none."))
    if shift.row.pk not in shift.period.versions.latest("number").snapshot.shift_ids.values():
        raise Refusal(say("{shift} is newer than the published roster. Publish that again first.", shift=shift.row))
    return shift


def take_off(period: Period, absent: Sequence[Worker], user: User) -> None:
    """The locked period's roster loses those shifts of its own people."""
    lost = defaultdict(set)
    for worker in absent:
        lost[worker.member.pk, worker.date].add(worker.shift)
    _publish_without(period, lost, user)


def give_back(placement: Placement, user: User) -> None:
    """An absent guest leaves the ward's shift, which opens again any vacancy that she had filled."""
    period = locked_period(placement.period)
    if placement.is_move:  # her own ward still has her shift to see to
        drop_placement(placement, user)
    else:
        _publish_without(period, {(placement.member_id, placement.date): {placement.shift_id}}, user)


def _publish_without(period: Period, lost: Mapping[Key, set[int]], user: User) -> None:
    if lost:
        entries = Published(period.versions.latest("number")).entries
        cells = {
            key: entries[key].with_shifts(s for s in entries[key].shifts if s.shift not in lost[key]) for key in lost
        }
        amend(period=period, cells=cells, user=user, label=say("An absence"))


@transaction.atomic
def fill_vacancy(*, vacancy: Vacancy, member: Membership, user: User) -> None:
    """She has accepted it, here or on the phone. It is published at once, in her own unit's roster."""
    if (place := place_in(member.unit, vacancy)) is None:
        raise Refusal(NOT_LEGAL.having(nurse=member))
    period = locked_period(place[0])
    lock_people(period.unit)
    vacancy = open_and_locked(vacancy)
    if (candidate := Takers().find(vacancy, member)) is None:
        raise Refusal(NOT_LEGAL.having(nurse=member))

    mark_filled(vacancy, member, user)
    amend(period=period, cells={(member.pk, candidate.date): candidate.entry}, user=user, label=FILLED)
    _tell_the_ward(vacancy, member, user)


@transaction.atomic
def book_agency(*, vacancy: Vacancy, name: str, user: User) -> list[Words]:
    """Returns the musts that she now breaks. They stop nothing, as the agency has confirmed her by then."""
    period = locked_period(vacancy.period)
    lock_people(period.unit)
    vacancy = open_and_locked(vacancy)
    skills = [vacancy.skill] if vacancy.skill else []
    member = agency_member(unit=period.unit, name=name, day=vacancy.date, skills=skills, user=user)

    given = Assignment(vacancy.shift_id, position_for(vacancy, member))
    if vacancy.start < (start := vacancy.joins_at) < vacancy.end:
        times = (moment.astimezone(period.unit.zone).time() for moment in (start, vacancy.end))
        given = given._replace(times=Times(*times), reason="part")
    mark_filled(vacancy, member, user)
    cells: Draft = {(member.pk, vacancy.date): BLANK.with_shifts([given])}
    amend(period=period, cells=cells, user=user, label=FILLED, pinned=True)
    _tell_the_ward(vacancy, member, user)
    return breaches_of(member, period, vacancy.date)


def _tell_the_ward(vacancy: Vacancy, member: Membership, user: User) -> None:
    title = say("{nurse} has taken {shift}", nurse=member, shift=vacancy.in_words)
    topic = Topic.SICK_CALLS if is_urgent(vacancy) else None
    notify_heads(vacancy.period.unit, title, vacancy.get_absolute_url(), but=user, topic=topic, until=vacancy.end)


@transaction.atomic
def withdraw_vacancy(*, vacancy: Vacancy, user: User) -> None:
    _mark_withdrawn(open_and_locked(vacancy), user, say("Withdrawn"))


@transaction.atomic
def cancel_booking(*, vacancy: Vacancy, taker_seen: str, user: User) -> None:
    """The ward no longer needs the taker whose id was on her page. A pool nurse keeps her hours."""
    member = vacancy.taker
    placement = vacancy.placements.first()
    period = locked_period(placement.period if placement else vacancy.period)
    lock_people(period.unit)
    (vacancy,) = locked_vacancies(Vacancy.objects.filter(pk=vacancy.pk))
    is_another = str(vacancy.taker_id) != taker_seen
    if member is None or vacancy.taker != member or vacancy.state != Vacancy.State.FILLED or is_another:
        raise Refusal(say("That booking has changed since this page was made. Look again."))
    if vacancy.start <= timezone.now():
        raise Refusal(say("That shift has begun."))

    _mark_withdrawn(vacancy, user, say("{nurse} is no longer needed", nurse=member))
    if placement and placement.is_move:
        end_move(placement=placement, user=user)
        return

    key = (member.pk, placement.date if placement else vacancy.date)
    shift = placement.shift_id if placement else vacancy.shift_id
    entry = Published(period.versions.latest("number")).entries.get(key, BLANK)
    kept = [each for each in entry.shifts if each.shift != shift]
    if period.unit.kind == UnitKind.POOL:
        kept += [each._replace(position=None) for each in entry.shifts if each.shift == shift]
    vacancy.placements.all().delete()
    if shift in entry.shift_ids:
        amend(period=period, cells={key: entry.with_shifts(kept)}, user=user, label=say("A cancelled booking"))


def _mark_withdrawn(vacancy: Vacancy, user: User, told: Words) -> None:
    set_state(vacancy, Vacancy.State.WITHDRAWN)
    audit_vacancy(user, vacancy, told)


@transaction.atomic
def set_free_times(*, member: Membership, days: Collection[date], free: Collection[tuple[date, bool]]) -> None:
    """Of those days, she is free for these, each a day and whether its night. Her other days stay as they are."""
    member.free_times.filter(date__in=days).delete()
    rows = (FreeTime(member=member, date=when, is_night=is_night) for when, is_night in free)
    FreeTime.objects.bulk_create(rows, ignore_conflicts=True)
