"""Each nurse's planned hours in each pay period."""

import calendar
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from fractions import Fraction
from typing import Any

from scheduler.grid import Roster, to_lines
from scheduler.parts.days import WEEKDAYS
from scheduler.parts.fields import exact
from scheduler.parts.pay import PAY_PERIOD_DAYS, PayRules
from scheduler.parts.shifts import DAY_MINUTES, minute_of_day
from scheduler.rules import AnyRule, workload
from scheduler.rules.count import Count
from scheduler.summary import work_on
from scheduler.timeline import Timeline
from scheduler.ward import Ward
from scheduler.workdays import Duty

KINDS = ("regular", "overtime", "night", "weekend", "holiday", "leave")
LONGEST_PAY_PERIOD = 31

Span = tuple[date, date]
Minutes = dict[str, Fraction]


@dataclass
class PlannedHours:
    """Regular and overtime add up to all her work. Night, weekend and holiday are parts of that, and may overlap."""

    nurse: str
    first: date
    last: date
    days_rostered: int = 0  # fewer than it has, where no roster covers the rest
    minutes: Minutes = field(default_factory=lambda: dict.fromkeys(KINDS, Fraction(0)))


@dataclass(frozen=True)
class _Day:
    pay_period: Span
    worked: int
    contracted: Fraction | None
    extras: Minutes


def planned_hours(ward: Ward, roster: Roster, around: Iterable[tuple[Ward, Roster]] = ()) -> list[PlannedHours]:
    """For the pay periods that touch the ward's period. The rosters `around` it supply their other days."""
    days: dict[str, dict[date, _Day]] = {}
    for each, its_roster in (*around, (ward, roster)):
        timeline = Timeline(each)
        for nurse, (key, line) in enumerate(zip(each.names, to_lines(timeline, its_roster), strict=True)):
            days.setdefault(key, {}).update(_days(ward, timeline, nurse, line))
    wanted = {_pay_period(ward, ward, when) for when in ward.period.dates}
    found = (hours for key, hers in days.items() for hours in _added_up(ward, key, hers))
    return sorted((hours for hours in found if (hours.first, hours.last) in wanted), key=lambda hours: hours.first)


def _added_up(ward: Ward, key: str, days: dict[date, _Day]) -> Iterable[PlannedHours]:
    """An hour is overtime once it passes any limit, and then counts toward no other."""
    rules = ward.pay
    totals = {day.pay_period: PlannedHours(key, *day.pay_period) for day in days.values()}
    owed: dict[Span, Fraction] = {}
    for day in days.values():
        if day.contracted is not None and rules.overtime_past_contract:
            owed[day.pay_period] = owed.get(day.pay_period, Fraction(0)) + day.contracted - day.extras["leave"]

    for span in owed:  # days that no roster covers may yet be days off, so they make no overtime
        known = [day.contracted or Fraction(0) for day in days.values() if day.pay_period == span]
        owed[span] += max(known) * ((span[1] - span[0]).days + 1 - len(known))
    in_week: Counter[date] = Counter()
    for when, day in sorted(days.items()):
        hours = totals[day.pay_period]
        week = _week_of(ward, when)[0]
        so_far = hours.minutes["regular"]
        limits = (rules.overtime_past_day, rules.overtime_past_week, rules.overtime_past_period)
        counted: tuple[Fraction | int, ...] = (0, in_week[week], so_far)
        room = [exact(limit) * 60 - used for limit, used in zip(limits, counted, strict=True) if limit]
        room += [owed[day.pay_period] - so_far] if day.pay_period in owed else []
        regular = max(0, round(min([Fraction(day.worked), *room])))
        in_week[week] += regular
        hours.days_rostered += 1
        split = {"regular": Fraction(regular), "overtime": Fraction(day.worked - regular)}
        for kind, minutes in (day.extras | split).items():
            hours.minutes[kind] += minutes
    return [hours for span, hours in totals.items() if any(hours.minutes.values()) or owed.get(span)]


def _days(paying: Ward, timeline: Timeline, nurse: int, line: list[int]) -> Iterator[tuple[date, _Day]]:
    for day, value in enumerate(line):
        when = timeline.date(day)
        daily = workload.contracted(timeline, nurse, [day], "hours")
        work = work_on(timeline, nurse, day, value)
        is_employed = timeline.employed(nurse, day)
        extras: Minutes = defaultdict(Fraction)
        for duty in work:
            for kind, minutes in _premiums(paying.pay, timeline, day, duty).items():
                extras[kind] += minutes
        is_on_leave = is_employed and timeline.on_leave(nurse, day) and not work
        extras["leave"] = _leave_credit(timeline, when, daily) if is_on_leave else Fraction(0)
        contracted = None
        if timeline.contract_on(nurse, day):
            contracted = daily if is_employed else Fraction(0)
        yield when, _Day(_pay_period(paying, timeline.ward, when), sum(duty.paid for duty in work), contracted, extras)


def _leave_credit(timeline: Timeline, when: date, daily: Fraction) -> Fraction:
    credit = timeline.ward.leave_credit
    if credit.hours is None and credit.shifts is None:
        return daily
    minutes = exact(credit.shifts or 0) * timeline.usual_shift if credit.hours is None else exact(credit.hours) * 60
    return minutes if WEEKDAYS[when.weekday()] in credit.on else Fraction(0)


def _premiums(rules: PayRules, timeline: Timeline, day: int, duty: Duty) -> Minutes:
    ward = timeline.ward

    def is_weekend(day: int) -> bool:
        return WEEKDAYS[timeline.date(day).weekday()] in ward.weekend.days

    if not rules.by_clock and not duty.is_call_out:  # which is no shift, so only the clock can tell
        shift = timeline.clock_on(day).shifts.get(duty.code)
        is_eve = shift is not None and shift.code in ward.weekend.eve_shifts and is_weekend(day + 1)
        counts = {
            "night": shift is not None and shift.is_night,
            "weekend": is_weekend(day) or is_eve,
            "holiday": timeline.date(day) in ward.holidays,
        }
        return {kind: Fraction(duty.paid if does else 0) for kind, does in counts.items()}

    def share(days: Iterable[int], start: int = 0, length: int = DAY_MINUTES) -> Fraction:
        """An unpaid break is spread over the whole shift."""
        spans = ((timeline.instant(each, start), timeline.instant(each, start + length)) for each in days)
        inside = sum(max(0, min(duty.end, last) - max(duty.start, first)) for first, last in spans)
        return Fraction(inside * duty.paid, duty.end - duty.start or 1)

    near = (day - 1, day, day + 1)
    dusk = minute_of_day(rules.night_starts)
    return {
        "night": share(near, dusk, (minute_of_day(rules.night_ends) - dusk) % DAY_MINUTES),
        "weekend": share(filter(is_weekend, near)),
        "holiday": share(each for each in near if timeline.date(each) in ward.holidays),
    }


def _pay_period(paying: Ward, rostered: Ward, when: date) -> Span:
    match paying.pay.period:
        case "roster":
            return rostered.period.start, rostered.period.end
        case "week":
            return _week_of(paying, when)
        case "month":
            return when.replace(day=1), when.replace(day=calendar.monthrange(when.year, when.month)[1])
    length = PAY_PERIOD_DAYS[paying.pay.period]
    first = when - timedelta((when - (paying.pay.anchor or when)).days % length)
    return first, first + timedelta(length - 1)


def _week_of(ward: Ward, when: date) -> Span:
    first = when - timedelta((when.weekday() - WEEKDAYS.index(ward.week_starts)) % 7)
    return first, first + timedelta(6)


def pay_rules_implied_by(rules: Iterable[AnyRule]) -> PayRules:
    """They follow the goals on everyone's most hours, such as 'overtime past 40'."""
    periods = {days: name for name, days in PAY_PERIOD_DAYS.items()}
    found: dict[str, Any] = {}
    for rule in rules:
        if not (isinstance(rule, Count) and rule.enabled and rule.what == "hours"):
            continue

        span = {("any_days", 1): "day", ("week", None): "week"}.get((rule.per, rule.days))
        if rule.per == "pay_period" and rule.days in periods:
            span = "period"
            found |= {"period": periods[rule.days], "anchor": rule.anchor}

        is_for_all = rule.who.is_everyone and not (rule.who.excluding_skills or rule.who.excluding_contracts)
        is_general = is_for_all and not (rule.relative_to or rule.shifts or rule.on or rule.not_on)
        if rule.goal and rule.most and is_general and span:
            found |= {f"overtime_past_{span}": rule.most, "overtime_past_contract": False}
    return PayRules(**found)
