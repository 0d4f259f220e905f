"""Who can legally take a vacancy: in her own unit's published roster, under that unit's rules."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from roster.base.refusal import Refusal
from roster.bridge.judges import judge_for
from roster.models.entries import BLANK, Assignment, Draft, Entry, packed
from roster.models.rosters import Period
from roster.models.site import Site, Tier
from roster.models.units import Membership, Unit
from roster.models.vacancies import FreeTime, Vacancy
from roster.store.bookings import Bookings
from roster.store.drafts import as_roster
from roster.store.duties import Duty, Published
from roster.store.placements import lenders_to, slot_for, wards_served
from roster.store.positions import speller_for
from roster.store.skills import SkillsBrought
from scheduler import words
from scheduler.asking import Taker
from scheduler.parts.cells import Times
from scheduler.words import Words, nouns, say


@dataclass(frozen=True)
class Candidate:
    member: Membership
    period: Period  # of her own unit
    date: date  # there
    entry: Entry  # her cell, with it
    taker: Taker
    is_free: bool  # a bank nurse, unless she has said so, is not
    cannot_be: Words  # the vacancy's position, if she may not fill that

    @property
    def tier(self) -> str:
        return tier_of(self.member)

    @property
    def reasons(self) -> Words:
        """In one line."""
        taker = self.taker
        parts: list[Words] = [say("as well as {shift}", shift=taker.beside) if taker.beside else say("off that day")]
        if self.tier == Tier.BANK:
            parts = [say("said to be free then") if self.is_free else say("has not said whether free")]
        if taker.overtime:
            parts.append(say("{hours} of overtime", hours=nouns.HOURS.counted(taker.overtime)))
        else:
            parts.append(say("no overtime"))
        if taker.tiring:
            parts.append(say("goes against {goals}", goals=words.listed(map(words.quoted, taker.tiring), most=3)))
        if taker.wish is not None:
            parts.append(say("as wished") if taker.wish else say("against a wish"))
        if self.cannot_be:
            parts.append(say("cannot be {position}", position=self.cannot_be))
        return words.sentence(words.joined(parts))


def tier_of(member: Membership) -> str:
    if member.is_agency:
        return Tier.AGENCY
    if member.unit.serves_wards:
        return Tier(member.unit.kind)
    return Tier.BANK if member.is_bank else Tier.OWN


def tiers_to_come(vacancy: Vacancy) -> list[Tier]:
    """Those that it has not gone out to, but for a pool or a bank that its ward does not have."""
    ward = vacancy.period.unit
    there = {Tier.OWN, Tier.AGENCY, *(lender.kind for lender in lenders_to(ward))}
    if ward.memberships.filter(is_bank=True).exists():
        there.add(Tier.BANK)
    return [tier for tier in Site.objects.get().tiers if tier in there and tier not in vacancy.tiers]


def offered_to(member: Membership) -> list[Vacancy]:
    """The open ones that have reached her tier, whether she could take them or not."""
    wards = list(wards_served(member.unit)) if member.unit.serves_wards else [member.unit_id]
    return [
        each
        for each in Vacancy.objects.open().filter(period__unit__in=wards).in_full()
        if tier_of(member) in each.tiers
    ]


class Takers:
    """It keeps each roster that it has read, so it is for one moment."""

    def __init__(self) -> None:
        self._rosters: dict[Period, _Roster | None] = {}

    def of(self, vacancy: Vacancy, tiers: Iterable[str] | None = None) -> list[Candidate]:
        """Tier by tier, and the best first. Unless given, the tiers are those that it has gone out to."""
        tiers = list(vacancy.tiers if tiers is None else tiers)
        ward = vacancy.period.unit
        found = self._in(ward, vacancy) if Tier.OWN in tiers or Tier.BANK in tiers else []
        for lender in lenders_to(ward):
            if lender.kind in tiers:
                found += self._in(lender, vacancy)
        reached = [each for each in found if each.tier in tiers]
        return sorted(reached, key=lambda each: (tiers.index(each.tier), not each.is_free))

    def find(self, vacancy: Vacancy, member: Membership) -> Candidate | None:
        return next(iter(self._in(member.unit, vacancy, only=member.pk)), None)

    def _in(self, unit: Unit, vacancy: Vacancy, only: int | None = None) -> list[Candidate]:
        if (place := place_in(unit, vacancy)) is None:
            return []
        period, when, given = place
        if period not in self._rosters:
            self._rosters[period] = None
            with suppress(Refusal):  # it has no staff, or must be published again first
                self._rosters[period] = _Roster(period)
        roster = self._rosters[period]
        return roster.takers(vacancy, when, given, only) if roster else []


def place_in(unit: Unit, vacancy: Vacancy) -> tuple[Period, date, Assignment] | None:
    """Where the vacancy would stand in that unit's roster, if it can."""
    if unit.pk == vacancy.period.unit_id:
        return vacancy.period, vacancy.date, Assignment(vacancy.shift_id, vacancy.position)

    position = wards_served(unit).get(vacancy.period.unit_id)
    if position is None or (slot := slot_for(vacancy, position, unit.shifts.all())) is None:
        return None
    period = unit.periods.filter(start__lte=slot.date, end__gte=slot.date).first()
    return (period, slot.date, Assignment(slot.shift, slot.position)) if period else None


def breaches_of(member: Membership, period: Period, day: date) -> list[Words]:
    """The musts that her published duty of that day has a part in breaking."""
    judge = judge_for(period, drafts=False)
    cells = Published(period.versions.latest("number")).cells
    judged = judge.read(as_roster(period, judge.ward, cells, speller_for(period.unit, judge.ward)))
    return [each.text for each in judged.score.violations if (str(member.pk), day) in each.cells]


class _Roster:
    def __init__(self, period: Period) -> None:
        self._period = period
        version = period.versions.last()
        self._published = Published(version) if version else None
        if not (version or period.unit.is_bank):  # whose roster is only ever made of bookings
            raise Refusal(say("It is not published."))

        self._entries = self._published.entries if self._published else Draft()
        judge = judge_for(period, drafts=False)
        self._ward = judge.ward
        if self._published:
            self._published.check_shifts_are_unchanged([shift.code for shift in judge.ward.shifts])
        self._speller = speller_for(period.unit, judge.ward)
        cells = self._published.cells if self._published else {}
        self._judged = judge.read(as_roster(period, judge.ward, cells, self._speller))
        self._bookings = Bookings(period)

    @cached_property
    def _members(self) -> dict[str, Membership]:
        unit = self._period.unit
        own = unit.memberships.filter(is_agency=False).select_related("person")
        if self._published and not unit.serves_wards:
            own = own.filter(pk__in=self._published.members)
        return {str(member.pk): member for member in own}

    @cached_property
    def _skills(self) -> SkillsBrought:
        return SkillsBrought(self._members.values())

    def takers(self, vacancy: Vacancy, when: date, given: Assignment, only: int | None) -> list[Candidate]:
        start = vacancy.joins_at
        if start >= vacancy.end or given.shift not in self._speller.shifts:
            return []
        if start > vacancy.start:
            zone = self._period.unit.zone
            times = Times(start.astimezone(zone).time(), vacancy.end.astimezone(zone).time())
            given = given._replace(times=times, reason="part")

        shift = self._speller.shifts[given.shift].on(when)
        duty = Duty(
            when, given.shift, shift.code, shift.title, "", start, vacancy.end, None, is_at_home=shift.is_at_home
        )
        entries = {}
        for nurse in self._ward.nurses:
            member = self._members.get(nurse.key)
            if member and only in (None, member.pk) and self._skills.has(vacancy.skill, member, when):
                is_busy = any(work.date == when for work in nurse.other_work) or self._bookings.clash(member.pk, duty)
                if not is_busy and (entry := self._with_it(member, when, given)):
                    entries[nurse.key] = entry

        free = FreeTime.objects.filter(member__unit=self._period.unit, date=when, is_night=shift.is_night)
        are_free = set(free.values_list("member", flat=True))
        texts = {key: self._speller.text(packed(entry.shifts)) for key, entry in entries.items()}
        found = []
        for taker in self._judged.takers_of_more(when, texts):
            member = self._members[self._ward.nurses[taker.nurse].key]
            entry = entries[str(member.pk)]
            is_free = tier_of(member) != Tier.BANK or member.pk in are_free
            cannot_be = "" if given in entry.shifts else self._speller.positions.get(given.position or 0, "")
            # A ward that has posted a vacancy wants one more, whatever its cover says.
            is_wanted = taker.consequences.only_passes_head_counts and not self._period.unit.serves_wards
            if taker.consequences.is_legal or is_wanted:
                found.append(Candidate(member, self._period, when, entry, taker, is_free, cannot_be))
        return found

    def _with_it(self, member: Membership, when: date, given: Assignment) -> Entry | None:
        """Her cell, if it can hold that too."""
        entry = self._entries.get((member.pk, when), BLANK)
        if not member.on(when).counts_toward_cover or not member.is_on_roster(when, when):
            return None

        name = self._speller.positions.get(given.position or 0)
        skills = [each.skill for each in self._ward.positions if each.name == name and each.skill]
        if skills and not self._skills.among(skills, member, when):
            if self._period.unit.serves_wards:
                return None  # she is not cleared for that ward
            given = given._replace(position=None)

        new = entry.with_shifts([*entry.shifts, given])
        if entry.shifts and not (self._published and self._published.allows(new)):
            return None
        return new
