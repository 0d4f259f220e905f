"""Who is published for a day, in any number of units. It makes no model for a person until one is asked for."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property
from typing import NamedTuple

from django.db.models import QuerySet

from roster.models.floor import Placement
from roster.models.leave import Leave
from roster.models.publishing import PublishedDuty
from roster.models.units import Membership
from roster.store.skills import load_skills


class Terms(NamedTuple):
    """Hers on that day."""

    counts_toward_cover: bool
    contract: int | None
    skills: list[int]

    @classmethod
    def of(cls, member: Membership, day: date) -> "Terms":
        her = member.on(day)
        return cls(her.counts_toward_cover, her.contract_id, member.valid_skill_ids(day))


@dataclass
class Worker:
    """Someone's stretch of a shift. Her membership is of the unit that rosters her."""

    key: str  # that membership's id
    name: str
    terms: Terms
    date: date
    shift: int
    start: datetime
    end: datetime
    position: int | None
    is_call_out: bool = False
    is_absent: bool = False
    colleagues: "_People | None" = None
    arrival: Placement | None = None  # if she is a guest
    guest_skills: tuple[str, ...] = ()
    departures: list[Placement] = field(default_factory=list)

    @property
    def member(self) -> Membership:
        if self.arrival:
            return self.arrival.member
        assert self.colleagues is not None
        return self.colleagues.members[int(self.key)]

    @property
    def stretches(self) -> list[tuple[datetime, datetime]]:
        """Those that she spends here."""
        found = []
        start = self.start
        for placement in self.departures:
            found.append((start, min(self.end, placement.start)))
            start = max(start, placement.end)
        found.append((start, self.end))
        return [(start, end) for start, end in found if start < end and not self.is_absent]


class _People:
    def __init__(self, rows: QuerySet[Membership]) -> None:
        self._rows = rows

    @cached_property
    def members(self) -> dict[int, Membership]:
        members = {member.pk: member for member in self._rows.select_related("person")}
        load_skills(members.values())
        return members


def workers_on(day: date, periods: Collection[int]) -> dict[int, list[Worker]]:
    """By unit, its own people in those periods."""
    duties = PublishedDuty.objects.filter(period__in=periods, date=day, shift__isnull=False)
    people = Membership.objects.filter(pk__in=duties.values("member"))
    skills = defaultdict(list)
    links = Membership.skills.through.objects.filter(membership__in=duties.values("member")).order_by("pk")
    for pk, skill in links.values_list("membership", "skill"):
        skills[pk].append(skill)

    dated = {}
    for member in people.exclude(history=[], expiries={}):
        member.skill_ids = skills[member.pk]
        dated[member.pk] = Terms.of(member, day)

    leave = Leave.objects.approved().whole_days().filter(first__lte=day, last__gte=day)
    away = set(leave.values_list("member__person", flat=True))
    colleagues = _People(people)
    found = defaultdict(list)
    hers = ("member", "member__unit", "member__person", "member__person__name")
    terms = ("member__counts_toward_cover", "member__contract")
    rows = duties.values_list(*hers, "member__ends", *terms, "shift", "start", "end", "position", "is_call_out")
    for pk, unit, person, name, last_day, counts, contract, *duty in rows:
        worker = Worker(str(pk), name, dated.get(pk) or Terms(counts, contract, skills[pk]), day, *duty)
        worker.is_absent = person in away or day > (last_day or day)
        worker.colleagues = colleagues
        found[unit].append(worker)
    return found
