"""Questions to the table of published duties, which holds every unit's."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import date, timedelta

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from roster.models.leave import Leave
from roster.models.publishing import PublishedDuty
from roster.models.rosters import Cell, Period
from roster.models.units import Membership, Unit
from roster.store.duties import Duty, Published
from scheduler.words import Words, say

REACH = timedelta(days=2)  # a duty lasts a day at most, and another unit's clock can be a day away


class Bookings:
    """What a period's people are published for outside it. No duty may run into another."""

    def __init__(self, period: Period) -> None:
        self._unit = period.unit
        self._members = {member.pk: member for member in period.unit.memberships.select_related("person")}
        near = PublishedDuty.objects.filter(
            member__person__memberships__unit=period.unit, date__range=(period.start - REACH, period.end + REACH)
        )
        self._by_person: dict[int, list[PublishedDuty]] = defaultdict(list)
        for other in near.exclude(period=period.pk).select_related("member__unit"):
            self._by_person[other.member.person_id].append(other)

    def clash(self, member: int, duty: Duty, beside: Iterable[Duty] = ()) -> Words:
        """Why she cannot have that duty too; blank if she can. `beside` are her others in this period."""
        nurse = self._members[member]
        others: list[Duty | PublishedDuty] = [*beside, *self._by_person[nurse.person_id]]
        for other in [other for other in others if duty.start < other.end and other.start < duty.end]:
            unit = self._unit if isinstance(other, Duty) else other.member.unit
            may_overlap = unit == self._unit and (duty.is_at_home or other.is_at_home)  # she is there for one unit
            if not may_overlap:
                text = say("{nurse}, {day}: {duty} clashes with {other} in {unit} on {other_day}")
                if duty.is_call_out or other.is_call_out:
                    text = say(
                        "{nurse}, {day}: {duty} and {other} in {unit} on {other_day} overlap by a call-out,"
                        " which would be paid twice. End the call-out when the next duty starts."
                    )
                return text.having(
                    nurse=nurse, day=duty.date, duty=duty.title, other=other.title, other_day=other.date, unit=unit
                )
        return ""

    def clashes(self, new: Published, old: Published | None) -> list[Words]:
        """Those that a version would add. One that is out already must not bar every later change."""
        found = []
        for member in self._members:
            out = Counter((duty.start, duty.end) for duty in old.duties(member)) if old else Counter()
            passed: list[Duty] = []
            added: list[Duty] = []
            for duty in new.duties(member):
                out[duty.start, duty.end] -= 1
                (passed if out[duty.start, duty.end] >= 0 else added).append(duty)
            for duty in added:
                found.append(self.clash(member, duty, beside=passed))
                passed.append(duty)
        return [clash for clash in found if clash]


def duties_elsewhere(unit: Unit, people: list[int], first: date, last: date) -> QuerySet[PublishedDuty]:
    """Those people's published work in other units."""
    theirs = PublishedDuty.objects.filter(member__person__in=people, date__range=(first, last))
    return theirs.exclude(member__unit=unit).select_related("member__unit")


def on_leave() -> Exists:
    """A filter for rows that have a member and a date. Leave from any of her units counts."""
    day = OuterRef("date")
    hers = Leave.objects.approved().whole_days().filter(member__person=OuterRef("member__person"))
    return Exists(hers.filter(first__lte=day, last__gte=day))


def periods_to_cover(unit: Unit, leave: Leave | None = None) -> list[Period]:
    """Those that give someone who is away a shift, as published or as drafted: from today on, or during this leave."""
    has_left = Q(date__gt=F("member__ends"), member__ends__gte=F("period__start"))
    shifts = Q(period__unit=unit, shift__isnull=False)
    if leave:
        shifts &= Q(member__person=leave.member.person_id, date__range=(leave.first, leave.last))
    else:
        shifts &= Q(date__gte=unit.today())
    published = PublishedDuty.objects.filter(shifts, on_leave() | has_left).values("period")
    drafted = Cell.objects.filter(shifts, on_leave() | has_left).values("period")
    return list(unit.periods.filter(Q(pk__in=published) | Q(pk__in=drafted)))


def days_of_leave(member: Membership) -> set[date]:
    """Those on which she has a published duty all the same."""
    return set(member.duties.filter(on_leave()).values_list("date", flat=True))
