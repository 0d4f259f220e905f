"""What a unit's pay period sends to payroll: as it was signed off, or as it stands."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date
from functools import cached_property
from typing import NamedTuple

from django.utils import timezone

from roster.base.refusal import Refusal
from roster.bridge.books import BookedDay, Books
from roster.bridge.building import build_ward
from roster.bridge.snapshots import snapshot_ward
from roster.models.history import A_DAY
from roster.models.hours import BalanceEntry, Claim, Payee, PayLine, SignOff
from roster.models.leave import Leave
from roster.models.publishing import PublishedDuty
from roster.models.rosters import Period
from roster.models.units import Membership, Unit
from roster.reports.money import Cost
from roster.reports.publication import days_with_other_terms
from roster.store.drafts import read_draft
from roster.store.leave import leave_types
from roster.store.record import record_of
from scheduler import words
from scheduler.hours import Hours
from scheduler.parts.cells import spelt
from scheduler.parts.pay import Span
from scheduler.words import Words, say, say_n

LEAST_ADJUSTED = 0.01  # of a minute, below which a difference is only rounding


class Total(NamedTuple):
    """Someone's own days, or her adjustments."""

    member: int
    payee: Payee
    is_adjustment: bool
    hours: Hours
    leave: dict[str, float]  # by its type's name


class Payroll:
    def __init__(self, unit: Unit, span: Span, spans: Sequence[Span]) -> None:
        """`spans` are all of the unit's pay periods."""
        self.unit = unit
        self.span = span
        self._spans = spans
        self.signed = unit.sign_offs.filter(first=span.first).first()

    @cached_property
    def books(self) -> Books:
        return Books(self.unit, [self.span])

    @cached_property
    def sheet(self) -> SignOff:
        """Unsaved, until it is signed off."""
        if self.signed:
            return self.signed
        lines = [
            *lines_of(self.books, self._spans),
            *(adjustments(self.unit, self._spans) if self.takes_adjustments else []),
        ]
        members = self.books.members
        types = {key: self.unit.spell(each.in_words) for key, each in leave_types().items()}
        booked = [each for days in self.books.days.values() for each in days.values()]
        return SignOff(
            unit=self.unit,
            first=self.span.first,
            last=self.span.last,
            unit_name=self.unit.name,
            people={pk: _payee(members[pk]) for pk in sorted({line.member for line in lines})},
            leave_types={key: types.get(key, key) for key in sorted({line.leave_type for line in lines} - {""})},
            lines=lines,
            cost=sum(each.day.cost_with(each.hours.overtime) for each in booked) if self.unit.rates.exists() else None,
        )

    @cached_property
    def takes_adjustments(self) -> bool:
        """The first pay period after all that are signed off does."""
        signed = self.unit.sign_offs.values_list("last", flat=True).last()
        return signed is not None and self.span == next((span for span in self._spans if span.first > signed), None)

    @property
    def cost(self) -> Cost | None:
        amount = self.sheet.cost
        return None if amount is None else Cost(amount, self.unit.costs, len(self.span.dates))

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(repr((self.span, self.sheet.lines)).encode()).hexdigest()[:32]

    @cached_property
    def waiting_claims(self) -> list[Claim]:
        waiting = Claim.objects.filter(period__unit=self.unit, state=Claim.State.WAITING, date__range=self.span)
        return list(waiting.select_related("member__person", "shift"))

    @property
    def obstacle(self) -> Words:
        """Why it cannot be signed off; blank if it can."""
        if self.signed:
            return say("This pay period is signed off already.")
        if self.span.last >= self.unit.today():
            return say("This pay period can be signed off from {day}, once it has ended.", day=self.span.last + A_DAY)
        duties = PublishedDuty.objects.filter(period__unit=self.unit, date=self.span.last, end__gt=timezone.now())
        if ends := duties.order_by("end").values_list("end", flat=True).last():
            text = say("Its last duty ends at {time}. It can be signed off after that.")
            return text.having(time=ends.astimezone(self.unit.zone).time())
        if count := len(self.waiting_claims):
            text = say_n(
                "Answer the report of hours first, since it bears on this pay period.",
                "Answer the {count} reports of hours first, since they bear on this pay period.",
            )
            return text.having(count=count)
        return ""

    @property
    def is_corrected_since(self) -> bool:
        """Whether it is signed off, and has adjustments that are still to be sent."""
        if not (self.signed and self.signed.is_restated):
            return False
        return any(self.span.holds(line.date) for line in adjustments(self.unit, self._spans))

    @property
    def unpublished_corrections(self) -> list[Period]:
        """The rosters whose drafts have some, for its days."""
        found = []
        for period in (version.period for version in self.books.versions):
            record = record_of(period)
            if record and any(self.span.holds(when) for _, when in record.corrections(read_draft(period))):
                found.append(period)
        return found

    @property
    def unpublished_terms(self) -> list[tuple[Period, Words]]:
        """The rosters whose terms for its days are no longer some people's, and who those are."""
        found = []
        for version in self.books.versions:
            with suppress(Refusal):  # its ward can no longer be built
                days = [when for when in version.period.dates if self.span.holds(when)]
                published = snapshot_ward(version.snapshot)
                if differing := days_with_other_terms(published, build_ward(version.period), days):
                    found.append((version.period, words.listed((self.books.members[pk] for pk in differing), most=5)))
        return found

    @property
    def waiting_leave(self) -> int:
        asked = Leave.objects.filter(member__unit=self.unit, state=Leave.State.REQUESTED)
        return asked.filter(first__lte=self.span.last, last__gte=self.span.first).count()

    @property
    def days_with_no_roster(self) -> list[date]:
        published = {when for version in self.books.versions for when in version.period.dates}
        return [when for when in self.span.dates if when not in published]


def lines_of(books: Books, spans: Sequence[Span]) -> list[PayLine]:
    """For each day, and for each pay-out. One that is dated between two pay periods goes with the later."""
    lines = [_line(member, each) for member, days in books.days.items() for each in days.values() if any(each.hours)]
    first, last = books.pay_periods[0].first, books.pay_periods[-1].last
    after = max((span.last for span in spans if span.last < first), default=date.min)
    pay_outs = BalanceEntry.objects.filter(member__unit=books.unit, kind=BalanceEntry.Kind.PAY_OUT)
    for entry in pay_outs.filter(date__gt=after, date__lte=last):
        when = max(entry.date, next(span.first for span in books.pay_periods if span.last >= entry.date))
        lines.append(PayLine(entry.member_id, when, Hours(paid_out=-entry.hours * 60)))
    return sorted(lines, key=lambda line: (line.member, line.date))


def adjustments(unit: Unit, spans: Sequence[Span]) -> list[PayLine]:
    """What the days that are signed off now come to, less all that has been sent for them."""
    restated = [Span(*each) for each in unit.sign_offs.filter(is_restated=True).values_list("first", "last")]
    if not restated:
        return []
    days = {when for span in restated for when in span.dates}
    books = Books(unit, [span for span in spans if restated[0].first <= span.first <= restated[-1].first])
    sent = [line for each in unit.sign_offs.filter(last__gte=restated[0].first) for line in each.lines]
    return list(
        _differences(
            [line for line in lines_of(books, spans) if line.date in days], [line for line in sent if line.date in days]
        )
    )


def _differences(now: list[PayLine], sent: list[PayLine]) -> Iterator[PayLine]:
    owed: dict[tuple[int, date, str], Hours] = defaultdict(Hours)
    for line in now:
        key = (line.member, line.date, line.leave_type)
        owed[key] = Hours.total([owed[key], line.hours])
    for line in sent:
        key = (line.member, line.date, line.leave_type)
        owed[key] = owed[key].less(line.hours)

    duties = {(line.member, line.date): line.duties for line in now if line.duties}
    for (member, when, leave_type), hours in sorted(owed.items()):
        if any(abs(minutes) >= LEAST_ADJUSTED for minutes in hours):
            yield PayLine(member, when, _rounded(hours), duties.get((member, when), ""), leave_type, is_adjustment=True)


def totals_of(sheet: SignOff) -> list[Total]:
    """By name, with someone's adjustments after her own days."""
    grouped: dict[tuple[int, bool], list[PayLine]] = defaultdict(list)
    for line in sheet.lines:
        grouped[line.member, line.is_adjustment].append(line)

    totals = []
    for (member, is_adjustment), lines in grouped.items():
        hours = Hours.total(line.hours for line in lines)
        totals.append(Total(member, sheet.people[member], is_adjustment, hours, _leave_by_type(sheet, lines)))
    return sorted(totals, key=lambda each: (each.payee.name.casefold(), each.member, each.is_adjustment))


def _leave_by_type(sheet: SignOff, lines: Iterable[PayLine]) -> dict[str, float]:
    """That of another unit, or from a spreadsheet, has no type."""
    found: dict[str, float] = defaultdict(float)
    for line in lines:
        if line.hours.credited:
            found[sheet.leave_types.get(line.leave_type, "")] += line.hours.credited
    return dict(found)


def _line(member: int, booked: BookedDay) -> PayLine:
    day = booked.day
    duties = spelt(tuple(each._replace(position="") for each in day.cell)) or ""
    leave_type = day.leave.kind if day.leave and booked.hours.credited else ""
    return PayLine(member, day.date, _rounded(booked.hours), duties, leave_type)


def _rounded(hours: Hours) -> Hours:
    return Hours(*(round(minutes, 4) + 0.0 for minutes in hours))


def _payee(member: Membership) -> Payee:
    if member.is_agency:
        return Payee(member.person.name, member.staff_number, "agency")
    return Payee(member.person.name, member.staff_number, "bank" if member.is_bank else "")
