"""Keeping placements and vacancies true to what is published. Every new version comes through here."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime

from django.urls import reverse
from django.utils import timezone

from roster.actions.audit import Subject, audit
from roster.actions.notices import notify_heads
from roster.actions.webhooks import announce_vacancy
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.duties import Position
from roster.models.entries import BLANK, Entry
from roster.models.floor import Placement, Turn
from roster.models.notices import Topic
from roster.models.units import Membership, Unit
from roster.models.vacancies import Vacancy
from roster.reports.floor import read_floor
from roster.store.duties import URGENT, Duty, Published
from roster.store.locks import locked_vacancies
from roster.store.placements import Slot, vacancies_for
from roster.store.skills import SkillsBrought
from scheduler import words
from scheduler.words import Words, say, say_n


def follow_version(new: Published, old: Published | None, user: User) -> None:
    """Call it with the period and its people locked."""
    if new.period.unit.serves_wards:
        _Postings(new, user).settle()
    elif old:
        _follow_takers(new, old)
        _follow_vacancies(new, old, user)
    _follow_moves(new, user)


def mark_filled(vacancy: Vacancy, member: Membership, user: User) -> None:
    """The vacancy must be locked."""
    vacancy.taker = member
    set_state(vacancy, Vacancy.State.FILLED)
    audit_vacancy(user, vacancy, say("Filled by {nurse}", nurse=member))


def set_state(vacancy: Vacancy, state: Vacancy.State) -> None:
    """With its taker. One that is open again goes out at once."""
    vacancy.state = state
    vacancy.widens_at = timezone.now() if state == Vacancy.State.OPEN else None
    vacancy.save(update_fields=["state", "taker", "widens_at"])
    announce_vacancy(vacancy)


def audit_vacancy(user: User, vacancy: Vacancy, told: Words) -> None:
    audit(user, vacancy.period.unit, Subject.VACANCIES, vacancy.shift, after=words.at(vacancy.in_words, told))


def position_for(vacancy: Vacancy, member: Membership) -> int | None:
    """The vacancy's, if a guest may fill that."""
    position = Position.objects.filter(unit=vacancy.period.unit_id, number=vacancy.position or 0).first()
    if position and not SkillsBrought([member]).has(position.skill, member, vacancy.date):
        return None
    return vacancy.position


def drop_placement(placement: Placement, user: User, *, is_told: bool = False) -> None:
    """Its vacancy is open again. The host is told, unless it has been."""
    host = placement.host_shift.unit
    release_vacancy(placement)
    if placement.is_move and placement.start > timezone.now():
        Turn.objects.filter(member=placement.member, date=placement.date, kind=Turn.Kind.FLOAT).update(is_taken=False)
    placement.delete()
    if is_told:
        return

    title = say("{nurse} is no longer coming for {shift}", nurse=placement.member, shift=_hosts_shift(placement))
    audit(user, host, Subject.VACANCIES, placement.host_shift, after=title)
    if placement.end > timezone.now():
        topic = Topic.SICK_CALLS if placement.start < timezone.now() + URGENT else None
        notify_heads(host, title, today_path(host, placement.host_date), but=user, topic=topic, until=placement.end)


def release_vacancy(placement: Placement) -> None:
    for vacancy in locked_vacancies(Vacancy.objects.filter(pk=placement.vacancy_id or 0, state=Vacancy.State.FILLED)):
        _reopen(vacancy)


def today_path(unit: Unit, when: date) -> str:
    return f"{reverse('unit-today', args=[unit.pk])}?date={when}"


def _hosts_shift(placement: Placement) -> Words:
    return words.joined([placement.host_date, placement.host_shift])


def _reopen(vacancy: Vacancy) -> None:
    vacancy.taker = None
    set_state(vacancy, Vacancy.State.OPEN)


def _follow_moves(new: Published, user: User) -> None:
    """A move lasts only as long as the duty that it is a part of."""
    for placement in new.period.placements.filter(is_move=True).select_related("member__person", "host_shift__unit"):
        hers = (duty for duty in new.duties_on(placement.member_id, placement.date) if not duty.is_call_out)
        duty = next((each for each in hers if each.start < placement.end and placement.start < each.end), None)
        if duty is None or duty.shift is None or duty.is_at_home:
            drop_placement(placement, user)
        else:
            _retime(placement, max(placement.start, duty.start), min(placement.end, duty.end), duty.shift)


def _retime(placement: Placement, start: datetime, end: datetime, shift: int) -> None:
    if (start, end, shift) != (placement.start, placement.end, placement.shift_id):
        Placement.objects.filter(pk=placement.pk).update(start=start, end=end, shift=shift)


def _follow_takers(new: Published, old: Published) -> None:
    """A vacancy whose taker has lost the shift is open again, unless the ward does without her."""
    period = new.period
    filled = period.vacancies.filter(state=Vacancy.State.FILLED, taker__unit=period.unit_id, end__gt=timezone.now())
    for vacancy in locked_vacancies(filled):
        before, after = (_on_shift(each, vacancy.date, vacancy.shift_id) for each in (old, new))
        if vacancy.taker_id not in before - after:
            continue
        shift = read_floor(period.unit, vacancy.date).shift(vacancy.date, vacancy.shift_id)
        if shift and shift.short > len(shift.vacancies):
            _reopen(vacancy)
        else:
            set_state(vacancy, Vacancy.State.WITHDRAWN)


def _follow_vacancies(new: Published, old: Published, user: User) -> None:
    """Someone whom the grid adds to a shift fills its vacancy, so that nobody else comes for it too."""
    period = new.period
    vacancies = locked_vacancies(period.vacancies.open())
    if not vacancies:
        return

    members = {member.pk: member for member in period.unit.memberships.select_related("person")}
    skills = SkillsBrought(members.values())
    takers = set(period.vacancies.filter(state=Vacancy.State.FILLED).values_list("taker", "date", "shift"))
    for vacancy in vacancies:
        when = vacancy.date
        usual = new.duties_for(Entry.of(vacancy.shift_id), when) if vacancy.shift_id in new.speller.shifts else []
        if usual and (usual[0].start, usual[0].end) != (vacancy.start, vacancy.end):
            Vacancy.objects.filter(pk=vacancy.pk).update(start=usual[0].start, end=usual[0].end)

        before, after = (_on_shift(each, when, vacancy.shift_id) - _absent(new, when) for each in (old, new))
        added = [members[pk] for pk in sorted(after - before) if (pk, when, vacancy.shift_id) not in takers]
        gain = len(added) - len(before - after)
        able = [her for her in added if her.on(when).counts_toward_cover and skills.has(vacancy.skill, her, when)]
        if gain > 0 and able:
            mark_filled(vacancy, able[0], user)
            takers.add((able[0].pk, when, vacancy.shift_id))


def _on_shift(published: Published, when: date, shift: int) -> set[int]:
    return {member for member in published.members if shift in published.entries.get((member, when), BLANK).shift_ids}


def _absent(published: Published, when: date) -> set[int]:
    return {member for member, day in published.leave_days if day == when}


class _Postings:
    """Each duty of a pool or a bank that names a ward is a placement there, and fills one of its vacancies."""

    def __init__(self, new: Published, user: User) -> None:
        self._new = new
        self._user = user
        self._period = new.period
        unit = new.period.unit
        self._wards = {each.number: each.host for each in Position.with_archived.filter(unit=unit) if each.host}
        self._members = {member.pk: member for member in unit.memberships.select_related("person")}
        self._skills = SkillsBrought(self._members.values())
        self._filled: dict[Unit, list[Vacancy]] = defaultdict(list)

    def settle(self) -> None:
        period = self._period
        wanted: dict[Slot, dict[int, Duty]] = defaultdict(dict)
        for member in self._new.members:
            for duty in self._new.duties(member):
                if duty.shift and duty.position in self._wards and not duty.is_call_out:
                    wanted[Slot(duty.date, duty.shift, duty.position)][member] = duty

        seen = [each.pk for those in self._vacancies().values() for each in those]
        locked_vacancies(Vacancy.objects.filter(pk__in=seen))
        vacancies = self._vacancies()
        stored = period.placements.filter(is_move=False).select_related("member__person", "host_shift__unit")
        placements = {each.vacancy_id: each for each in stored}
        for slot in sorted({*wanted, *vacancies}):
            those = [each for each in vacancies.get(slot, []) if each.pk in seen]
            self._settle_slot(slot, wanted[slot], those, placements)

        for ward, filled in self._filled.items():
            title = say_n("{unit} has filled {count} vacancy", "{unit} has filled {count} vacancies", len(filled))
            lines = words.joined((words.at(each.in_words, each.progress) for each in filled), "\n")
            notify_heads(ward, title.having(unit=period.unit), reverse("vacancies", args=[ward.pk]), lines)

    def _vacancies(self) -> dict[Slot, list[Vacancy]]:
        return vacancies_for(self._period.unit, self._period.start, self._period.end)

    def _settle_slot(
        self, slot: Slot, duties: dict[int, Duty], vacancies: list[Vacancy], placements: dict[int | None, Placement]
    ) -> None:
        takers = self._matched(slot, list(duties), vacancies)
        for vacancy in vacancies:
            member = takers.get(vacancy)
            placement = placements.get(vacancy.pk)
            if placement and member and placement.member_id == member:
                _retime(placement, duties[member].start, duties[member].end, slot.shift)
            elif placement and member is None:
                drop_placement(placement, self._user)
            elif member:
                if placement:
                    placement.delete()
                self._place(vacancy, self._members[member], duties[member])

    def _matched(self, slot: Slot, members: list[int], vacancies: Sequence[Vacancy]) -> dict[Vacancy, int]:
        """A vacancy for each. Whoever has one keeps it, unless that leaves someone without."""
        takers = {each: each.taker_id for each in vacancies if each.taker_id in members}
        preferred = sorted(vacancies, key=lambda each: (each in takers, each.skill_id is None, -each.severity, each.pk))

        def find_one(member: int, tried: set[Vacancy]) -> bool:
            for vacancy in preferred:
                if vacancy not in tried and self._skills.has(vacancy.skill, self._members[member], slot.date):
                    tried.add(vacancy)
                    if vacancy not in takers or find_one(takers[vacancy], tried):
                        takers[vacancy] = member
                        return True
            return False

        for member in [each for each in members if each not in takers.values()]:
            if not find_one(member, set()):
                text = say(
                    "{nurse}, {day}: {ward} has no vacancy left that they could fill on that shift."
                    " Take it out of the draft, or press Generate again."
                )
                raise Refusal(text.having(nurse=self._members[member], day=slot.date, ward=self._wards[slot.position]))
        return takers

    def _place(self, vacancy: Vacancy, member: Membership, duty: Duty) -> None:
        assert duty.shift is not None
        self._period.placements.create(
            member=member,
            date=duty.date,
            shift_id=duty.shift,
            start=duty.start,
            end=duty.end,
            host_date=vacancy.date,
            host_shift=vacancy.shift,
            position=position_for(vacancy, member) if vacancy.position else None,
            vacancy=vacancy,
        )
        if vacancy.taker != member:
            mark_filled(vacancy, member, self._user)
            self._filled[vacancy.period.unit].append(vacancy)
