"""What each of a nurse's days comes to by itself, before anything is known to be overtime."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from scheduler.grid import Roster, to_lines
from scheduler.parts.cells import Assignment, Cell
from scheduler.parts.leave import Leave
from scheduler.parts.pay import PayRules, Span, week_of
from scheduler.parts.staff import Contract
from scheduler.rules import workload
from scheduler.timeline import Timeline
from scheduler.ward import Ward
from scheduler.workdays import Duty
from scheduler.worth import Worth, price_of, rate_of, worth_of


class Hours(NamedTuple):
    """Of a day, or of many. Where she has a balance, worked + leave + unpaid_leave - due is split three ways:
    into overtime, additional and to_balance.
    """

    due: float = 0
    worked: float = 0
    overtime: float = 0
    additional: float = 0  # past what is due, and paid at the plain rate
    to_balance: float = 0
    leave: float = 0
    unpaid_leave: float = 0
    night: float = 0
    weekend: float = 0
    sunday: float = 0
    holiday: float = 0
    on_call: float = 0
    on_site: float = 0
    call_out: float = 0
    paid_out: float = 0  # of her balance

    @classmethod
    def total(cls, many: Iterable["Hours"]) -> "Hours":
        return cls(*map(sum, zip(*many, strict=True)))

    @property
    def regular(self) -> float:
        return self.worked - self.overtime

    @property
    def credited(self) -> float:
        return self.leave + self.unpaid_leave

    def less(self, other: "Hours") -> "Hours":
        return Hours(*(mine - theirs for mine, theirs in zip(self, other, strict=True)))


class Spell(NamedTuple):
    start: int
    minutes: int
    is_elsewhere: bool


class Day(NamedTuple):
    week: date  # its first day
    date: date
    pay: PayRules
    hours: Hours
    spells: tuple[Spell, ...]  # her work in any unit, in order
    cell: Cell
    leave: Leave | None
    has_contract: bool
    has_balance: bool
    cost: float  # before any overtime
    overtime_premium: float  # for a minute of it
    is_rostered: bool = True

    def cost_with(self, overtime: float) -> float:
        return self.cost + overtime * self.overtime_premium


class Timesheet:
    """One nurse's line of a roster."""

    def __init__(self, timeline: Timeline, nurse: int, line: Sequence[int]) -> None:
        self._timeline = timeline.whole.single_turn if timeline.repeats else timeline
        self._nurse = nurse
        self._line = line
        self.nurse = timeline.ward.nurses[nurse]
        self.starts = timeline.ward.period.start

    @property
    def days(self) -> dict[date, Day]:
        """Those of the period."""
        return {when: self.on(when) for when in self._timeline.ward.period.dates}

    def on(self, when: date) -> Day:
        """Any day, as far as the ward knows it."""
        timeline = self._timeline
        day = timeline.day_of(when)
        value = timeline.value_on(self._nurse, day, self._line)
        key = ("timesheet", self._nurse, day, value)
        if key not in timeline.remembered:
            timeline.remembered[key] = self._day(day, value)
        return timeline.remembered[key]

    def unrostered(self, when: date) -> Day:
        """A day that no roster covers: what is due on it, her leave, and her work elsewhere."""
        day = self._day(self._timeline.day_of(when), self._timeline.options.blank_value)
        return day._replace(spells=tuple(each for each in day.spells if each.is_elsewhere), is_rostered=False)

    def _day(self, day: int, value: int) -> Day:
        timeline = self._timeline
        nurse = self._nurse
        ward = timeline.ward
        cell = timeline.options.cells[value]
        leave = timeline.leave_on(nurse, day) if timeline.employed(nurse, day) else None
        duties = list(timeline.duties(nurse, day, value))
        credit = 0.0
        if leave:
            duties, credit = self._beside_leave(day, cell, duties)

        own = [duty for duty in duties if not duty.is_elsewhere]
        worth = Worth(*map(sum, zip(*(worth_of(timeline, day, duty) for duty in own), strict=True)))._asdict()
        del worth["priced"]
        paid_leave = credit if leave and leave.paid else 0

        contract = timeline.contract_on(nurse, day)
        due = self._due(day, contract) if timeline.employed(nurse, day) else 0
        rate = rate_of(timeline, nurse, day)
        return Day(
            date=timeline.date(day),
            week=week_of(timeline.date(day), ward.week_starts).first,
            pay=ward.pay,
            hours=Hours(due=due, leave=paid_leave, unpaid_leave=credit - paid_leave, **worth),
            spells=tuple(Spell(duty.start, duty.paid, duty.is_elsewhere) for duty in duties if duty.paid),
            cell=tuple(each for each in cell if any(duty.code == each.code for duty in own)),
            leave=leave,
            has_contract=contract is not None,
            has_balance=contract is not None and (contract.hours is not None or _has_one_length(timeline)),
            cost=price_of(timeline, nurse, day, own) + paid_leave * rate,
            overtime_premium=rate * ward.costs.overtime / 100,
            is_rostered=timeline.known(nurse, day),
        )

    def _due(self, day: int, contract: Contract | None) -> float:
        key = ("due", contract)
        remembered = self._timeline.remembered
        if key not in remembered:
            remembered[key] = float(workload.contracted(self._timeline, self._nurse, [day], "hours"))
        return remembered[key]

    def _beside_leave(self, day: int, cell: Cell, duties: Sequence[Duty]) -> tuple[list[Duty], float]:
        """What she worked, and what her leave is credited."""
        timeline = self._timeline
        credit = float(workload.leave_minutes(timeline, self._nurse, day))
        if not timeline.on_leave(self._nurse, day):
            return self._less_leave(day, cell, duties, round(credit)), credit

        # She may have been called out, or have gone home after a part of what she lost.
        with_own_times = {each.code for each in cell if each.times}
        worked = [duty for duty in duties if duty.is_call_out or (duty.code in with_own_times and duty.paid < credit)]
        return worked, max(0, credit - sum(duty.paid for duty in worked))

    def _less_leave(self, day: int, cell: Cell, duties: Sequence[Duty], minutes: int) -> list[Duty]:
        """Some hours of leave come out of her shift, as far as the roster has not left them out already."""
        timeline = self._timeline
        usual_duties = timeline.clock_on(day).duties(tuple(Assignment(each.code) for each in cell), ())
        leave = timeline.leave_on(self._nurse, day)
        was_to_work = round(60 * leave.lost.get(timeline.date(day), 0)) if leave else 0
        minutes -= max(0, was_to_work - sum(usual.paid for usual in usual_duties))
        for usual in usual_duties:
            hers = (duty for duty in duties if duty.code == usual.code and duty.is_work and not duty.is_call_out)
            kept = sum(max(0, min(usual.end, duty.end) - max(usual.start, duty.start)) for duty in hers)
            minutes -= max(0, usual.end - usual.start - kept) if usual.is_work else 0

        found = []
        for duty in duties:
            taken = 0 if duty.is_elsewhere or duty.is_call_out else max(0, min(minutes, duty.paid))
            found.append(duty._replace(paid=duty.paid - taken))
            minutes -= taken
        return found


def timesheets(ward: Ward, roster: Roster) -> dict[str, Timesheet]:
    """By each nurse's key."""
    timeline = Timeline(ward)
    lines = to_lines(timeline, roster)
    return {key: Timesheet(timeline, nurse, lines[nurse]) for nurse, key in enumerate(ward.names)}


def days_around(pay_periods: Sequence[Span], week_starts: str) -> list[date]:
    """All that bear on their overtime."""
    return Span(week_of(pay_periods[0].first, week_starts).first, week_of(pay_periods[-1].last, week_starts).last).dates


def _has_one_length(timeline: Timeline) -> bool:
    """Only then does a contract in shifts say how many hours are due."""
    return len({paid for lengths in timeline.paid_lengths for paid in lengths if paid}) == 1
