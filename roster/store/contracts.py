"""How much people are employed for, in all of their units together."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from fractions import Fraction
from functools import cached_property

from roster.models.history import A_DAY
from roster.models.units import Contract, Membership, OnCall, Shift
from scheduler.parts import shifts as parts
from scheduler.parts.pay import Span


class Contracts:
    def __init__(self, people: Iterable[int]) -> None:
        self._members: dict[int, list[Membership]] = defaultdict(list)
        for member in Membership.objects.filter(person__in=people).select_related("unit"):
            self._members[member.person_id].append(member)
        self._by_id = {member.pk: member for members in self._members.values() for member in members}
        self._units = {member.unit_id for member in self._by_id.values()}

    def member(self, pk: int) -> Membership:
        return self._by_id[pk]

    def weekly_hours(self, person: int, day: date) -> float:
        return sum(self.weekly_hours_of(member, day) for member in self._members[person])

    def weekly_hours_of(self, member: Membership, day: date) -> float:
        pk = member.on(day).contract_id
        if pk is None or not _is_on_staff(member, day):
            return 0
        contract = self._contracts[pk].on(day)
        hours = contract.hours or (contract.shifts or 0) * float(self.usual_shift(member.unit_id, day)) / 60
        return hours * 7 / contract.days

    def is_employed(self, person: int, day: date) -> bool:
        return any(_is_on_staff(member, day) for member in self._members[person])

    def stretches(self, person: int, span: Span) -> list[Span]:
        """The span, cut wherever her terms may change."""
        days = set()
        for member in self._members[person]:
            days |= {*member.days_of_change, member.starts or span.first, (member.ends or span.last) + A_DAY}
            for pk in filter(None, member.ever("contract_id")):
                days.update(self._contracts[pk].days_of_change)
        return span.cut_before(days)

    def usual_shift(self, unit: int, day: date) -> Fraction:
        rows = (row.on(day) for row in self._shifts if row.unit_id == unit)
        worked = (row for row in rows if not row.archived and row.on_call != OnCall.HOME)
        return parts.usual_minutes(
            parts.Work(start=row.start, end=row.end, paid_hours=row.paid_hours) for row in worked
        )

    @cached_property
    def _contracts(self) -> dict[int, Contract]:
        return {contract.pk: contract for contract in Contract.with_archived.filter(unit__in=self._units)}

    @cached_property
    def _shifts(self) -> list[Shift]:
        return list(Shift.objects.filter(unit__in=self._units))


def _is_on_staff(member: Membership, day: date) -> bool:
    return (member.starts or day) <= day <= (member.ends or day) and member.on(day).on_staff
