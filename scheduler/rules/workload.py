"""A nurse's shifts or hours over some days, and what her contract and her leave make of them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import reduce
from itertools import groupby
from operator import or_
from typing import Literal, NamedTuple

from scheduler.parts.days import WEEKDAYS
from scheduler.parts.fields import exact
from scheduler.parts.groups import spelt_out
from scheduler.parts.references import DOUBLES
from scheduler.parts.staff import Contract
from scheduler.tally import Cells, Term, members, new_term
from scheduler.timeline import Timeline
from scheduler.workdays import Choices, Duty, Workday, shifts_in

Measure = Literal["shifts", "hours", "days_off"]
PER_UNIT: dict[Measure, int] = {"shifts": 1, "hours": 60, "days_off": 1}


@dataclass(slots=True)
class Sum:
    """One nurse's side of a tally. Hours are in minutes."""

    nurse: int
    terms: list[Term] = field(default_factory=list)
    known: int = 0  # from days that are settled
    unknown: int = 0  # the most that unknown days could supply

    def add(self, coefficient: int, cells: Cells | None) -> None:
        if cells:
            self.terms.append(new_term((coefficient, self.nurse, cells)))
        elif cells is not None:
            self.known += coefficient

    def most_within(self, possible: list[int]) -> int:
        """The most that its one-cell terms can add, given the values that her cells can hold."""
        by_value: dict[tuple[int, int], int] = defaultdict(int)
        for coefficient, _, ((day, values),) in self.terms:
            for value in members(values & possible[day]):
                by_value[day, value] += coefficient
        return sum({day: amount for (day, _), amount in sorted(by_value.items(), key=lambda item: item[1])}.values())


class Counted(NamedTuple):
    """Which duties a sum counts, and in what."""

    measure: Measure
    codes: frozenset[str] | None = None  # None is all her work
    doubles: bool = False
    other_work: bool = True
    as_contracted: bool = False  # leaves out her shifts in other units, and the hour that a clock change adds or takes

    @classmethod
    def of(cls, timeline: Timeline, measure: Measure, names: Sequence[str] = (), **options: bool) -> "Counted":
        codes = frozenset(spelt_out(names, timeline.grouped_codes)) if names else None
        return cls(measure, codes, DOUBLES in names, **options)

    def amounts(self, choices: Choices) -> dict[int, int]:
        """The options that add each amount."""
        if self not in choices.amounts:
            found: dict[int, int] = defaultdict(int)
            for workday in choices.booked:
                if amount := self._amount(workday):
                    found[amount] |= workday.bit
            choices.amounts[self] = found
        return choices.amounts[self]

    def _amount(self, workday: Workday) -> int:
        is_double = self.doubles and workday.is_double
        duties = [duty for duty in workday.duties if self._takes(duty)]
        if self.measure == "hours":
            if is_double:
                duties = [duty for duty in workday.work if duty.code]
            return sum(duty.usually_paid if self.as_contracted else duty.paid for duty in duties)
        if self.codes is None:
            return shifts_in(duties)
        return max(sum(not duty.is_call_out for duty in duties), int(is_double))

    def _takes(self, duty: Duty) -> bool:
        if self.codes is not None:
            return duty.code in self.codes
        if duty.other_work:
            return self.other_work and not (self.as_contracted and duty.is_elsewhere)
        return True


class Adder:
    """Sums of one nurse's work. Windows that overlap share the terms of their days."""

    def __init__(self, timeline: Timeline, nurse: int, counted: Counted) -> None:
        self.timeline = timeline
        self.nurse = nurse
        self.counted = counted
        self._days: dict[int, Sum] = {}

    def over(self, days: Iterable[int]) -> Sum:
        total = Sum(self.nurse)
        for day in days:
            part = self._days.get(day) or self._on(day)
            total.terms += part.terms
            total.known += part.known
            total.unknown += part.unknown
        return total

    def _on(self, day: int) -> Sum:
        timeline, nurse, counted = self.timeline, self.nurse, self.counted
        total = self._days[day] = Sum(nurse)
        if not timeline.known(nurse, day):
            if not timeline.away(nurse, day):
                total.unknown = _most_in_a_day(timeline, day, counted)
        elif counted.measure == "days_off":
            total.add(1, timeline.match_day(nurse, day, timeline.off))
        else:
            for amount, mask in counted.amounts(timeline.choices(nurse, day)).items():
                total.add(amount, timeline.match_day(nurse, day, mask))
        return total


def add_up(timeline: Timeline, nurse: int, days: Iterable[int], counted: Counted) -> Sum:
    return Adder(timeline, nurse, counted).over(days)


def _most_in_a_day(timeline: Timeline, day: int, counted: Counted) -> int:
    if counted.measure != "hours":
        return 1
    return max(counted._replace(as_contracted=False).amounts(timeline.plain_choices(day)), default=0)


def contract_measure(timeline: Timeline, nurse: int, preferred: Measure) -> Measure | None:
    """The preferred measure if a contract of hers in the period has it, else the one that they have."""
    contracts = filter(None, (timeline.contract_on(nurse, day) for day in range(timeline.days)))
    measures = {_measure_of(contract, preferred) for contract in contracts}
    return preferred if preferred in measures else next(iter(measures), None)


def _measure_of(contract: Contract, preferred: Measure) -> Measure:
    if contract.shifts is None or (contract.hours is not None and preferred == "hours"):
        return "hours"
    return "shifts"


def contracted(timeline: Timeline, nurse: int, days: Iterable[int], measure: Measure) -> Fraction:
    """What her contract comes to, day by day, in shifts or minutes."""
    total = Fraction(0)
    for contract, stretch in groupby(timeline.contract_on(nurse, day) for day in days):
        if contract:
            own = _measure_of(contract, measure)
            size = exact((contract.hours if own == "hours" else contract.shifts) or 0) * PER_UNIT[own]
            total += converted(timeline, size * len(list(stretch)) / contract.days, own, measure)
    return total


def part_of_contract(timeline: Timeline, nurse: int, some: Sequence[int], days: Sequence[int]) -> Fraction:
    """The share of some days in them all. A day weighs what her contract asks on it, if she has one."""
    if len(some) < len(days) and (whole := contracted(timeline, nurse, days, "hours")):
        return contracted(timeline, nurse, some, "hours") / whole
    return Fraction(len(some), len(days))


def converted(timeline: Timeline, amount: Fraction, source: Measure, target: Measure) -> Fraction:
    if source == target:
        return amount
    return amount * timeline.usual_shift if target == "hours" else amount / timeline.usual_shift


def after_absence(timeline: Timeline, nurse: int, days: Sequence[int], measure: Measure, amount: Fraction) -> Fraction:
    """What is left to work of an amount for `days`, once her leave is credited.

    Days before she joins or after she leaves take their share of it away.
    """
    employed = [day for day in days if timeline.employed(nurse, day)]
    on_leave = [day for day in employed if timeline.leave_on(nurse, day)]
    usual = [day for day in on_leave if _is_usual_leave(timeline, nurse, day)]
    credited = sum((_own_credit(timeline, nurse, day, measure) for day in on_leave if day not in usual), Fraction(0))

    credit = timeline.ward.leave_credit
    figure = credit.hours if measure == "hours" else credit.shifts
    if figure is None:
        employed = [day for day in employed if day not in usual]
    else:
        earning = [day for day in usual if WEEKDAYS[timeline.date(timeline.wrap(day)).weekday()] in credit.on]
        credited += len(earning) * exact(figure) * PER_UNIT[measure]
    return max(Fraction(0), amount * part_of_contract(timeline, nurse, employed, days) - credited)


def _is_usual_leave(timeline: Timeline, nurse: int, day: int) -> bool:
    """A share of no contract would be nothing, and would leave her a whole target to meet."""
    leave = timeline.leave_on(nurse, day)
    assert leave is not None
    if leave.worth == "contract" and timeline.on_leave(nurse, day) and not timeline.contract_on(nurse, day):
        return True
    return leave.is_usual_on(timeline.date(timeline.wrap(day)))


def _own_credit(timeline: Timeline, nurse: int, day: int, measure: Measure) -> Fraction:
    return in_her_measure(timeline, nurse, day, leave_minutes(timeline, nurse, day), measure)


def in_her_measure(timeline: Timeline, nurse: int, day: int, minutes: Fraction, measure: Measure) -> Fraction:
    """A contract of both shifts and hours says how long her shift is."""
    if hours := contracted(timeline, nurse, [day], "hours"):
        return minutes * contracted(timeline, nurse, [day], measure) / hours
    return converted(timeline, minutes, "hours", measure)


def leave_minutes(timeline: Timeline, nurse: int, day: int) -> Fraction:
    """What her leave is worth that day, paid or not."""
    leave = timeline.leave_on(nurse, day)
    if leave is None or not timeline.employed(nurse, day):
        return Fraction(0)
    when = timeline.date(timeline.wrap(day))
    daily = contracted(timeline, nurse, [day], "hours")
    return leave.minutes_on(when, daily, timeline.ward.leave_credit.minutes_on(when, daily, timeline.usual_shift))


def repayment(timeline: Timeline, nurse: int) -> Fraction | None:
    """The minutes that this roster is to add to her contract, or take from it. None if no balance is repaid."""
    balance = timeline.ward.nurses[nurse].hours_balance
    most = timeline.ward.pay.most_repaid
    if balance is None or most == 0:
        return None
    limit = Fraction(timeline.longest_shift) if most is None else exact(most) * 60
    return max(-limit, min(limit, Fraction(round(-balance * 60))))


def due(timeline: Timeline, nurse: int, measure: Measure, days: Sequence[int] | None = None) -> Fraction | None:
    """What her contract asks of her, in the period or on some days, once her leave is credited."""
    days = [day for day in days or range(timeline.days) if timeline.contract_on(nurse, day)]
    if not days:
        return None
    return after_absence(timeline, nurse, days, measure, contracted(timeline, nurse, days, measure))


def whole_shifts(timeline: Timeline, amount: Fraction, measure: Measure, *, up: bool) -> int:
    """Rounds outward to what whole shifts can make, whichever length of shift she works."""
    lengths = _lengths(timeline, measure)
    if up:
        return max(math.ceil(amount / length) * length for length in lengths)
    return min(math.floor(amount / length) * length for length in lengths)


def within_reach(low: Fraction, high: Fraction, lengths: set[int]) -> tuple[int, int]:
    """The whole numbers between two limits. If whole shifts make none of them, it takes in the nearest that they do."""
    middle = max(Fraction(0), (low + high) / 2)
    nearest = min((round(middle / length) * length for length in sorted(lengths)), key=lambda each: abs(each - middle))
    return min(math.ceil(low), nearest), max(math.floor(high), nearest)


def lengths_open(timeline: Timeline, measure: Measure, values: int, possible: list[int]) -> set[int]:
    """What one of those shifts can add, of the ones that she may work."""
    if measure != "hours":
        return {1}
    open_to_her = values & timeline.plain & reduce(or_, possible)
    return {paid for value in members(open_to_her) for paid in timeline.paid_lengths[value]} - {0} or {1}


def fits_shifts(timeline: Timeline, amount: Fraction, measure: Measure) -> bool:
    return any(amount % length == 0 for length in _lengths(timeline, measure))


def _lengths(timeline: Timeline, measure: Measure) -> set[int]:
    return {paid for lengths in timeline.paid_lengths for paid in lengths if measure == "hours"} - {0} or {1}
