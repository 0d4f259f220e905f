"""What is overtime, and what goes into the balance. Every hour of work is overtime at most once."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from scheduler.hours.timesheets import Day, Hours
from scheduler.parts.pay import PayRules, Span

OtherRules = Mapping[date, Sequence[PayRules]]  # of the other units that she works in, by the first day of the week


class Movement(NamedTuple):
    """Of a balance. An opening figure replaces it, as its day begins."""

    date: date
    minutes: float
    is_opening: bool = False


class Settled(NamedTuple):
    hours: dict[date, Hours]  # of the pay periods' rostered days
    overtime_beyond: float  # what passes a limit in her other units, or on the days around: theirs to pay


def balance_after(balance: float, movements: Iterable[Movement]) -> float:
    for movement in sorted(movements, key=lambda each: (each.date, not each.is_opening)):
        balance = movement.minutes if movement.is_opening else balance + movement.minutes
    return balance


def settle(
    days: Mapping[date, Day],
    pay_periods: Sequence[Span],
    balance: float = 0,
    movements: Sequence[Movement] = (),
    other_rules: OtherRules | None = None,
) -> Settled:
    """One nurse's days in one unit.

    Args:
        days: Those of the pay periods, and of the weeks in which they begin and end.
        pay_periods: In order.
        balance: As the first of them begins.
        movements: What is entered by hand from then on.
        other_rules: Their limits for a day and a week follow her here.
    """
    own, elsewhere = _past_the_limits(days, pay_periods, other_rules or {})
    found: dict[date, Hours] = {}
    for span in _cut_at_openings(pay_periods, movements):
        entered = [each for each in movements if each.date <= span.last]
        movements = [each for each in movements if each.date > span.last]
        debt = max(0, -balance_after(balance, entered))
        settled = _against_the_contract([days[when] for when in span.dates if when in days], own, debt)
        balance = balance_after(balance, [*entered, *(Movement(day, each.to_balance) for day, each in settled.items())])
        found |= settled
    return Settled(found, elsewhere + sum(minutes for when, minutes in own.items() if when not in found))


def _cut_at_openings(pay_periods: Sequence[Span], movements: Sequence[Movement]) -> Iterator[Span]:
    """The days before an opening figure are settled by themselves, or it would wipe out their extra hours."""
    openings = [each.date for each in movements if each.is_opening]
    for span in pay_periods:
        yield from span.cut_before(openings)


def _past_the_limits(
    days: Mapping[date, Day], pay_periods: Sequence[Span], other_rules: OtherRules
) -> tuple[Counter[date], int]:
    """Here by day, and elsewhere in all. An hour that passes one limit counts toward no other."""
    period_of = {when: span for span in pay_periods for when in span.dates}
    used: Counter[tuple[str, object]] = Counter()
    own: Counter[date] = Counter()
    elsewhere = 0
    for when, day in sorted(days.items()):
        rules = (day.pay, *other_rules.get(day.week, ()))
        limits: dict[tuple[str, object], list[float | None]] = {
            ("day", when): [each.overtime_past_day for each in rules],
            ("week", day.week): [each.overtime_past_week for each in rules],
            ("period", period_of.get(when)): [day.pay.overtime_past_period] if when in period_of else [],
        }
        for spell in day.spells:
            rooms = [round(hours * 60) - used[window] for window, each in limits.items() for hours in each if hours]
            within = max(0, min([spell.minutes, *rooms]))
            used.update(dict.fromkeys(limits, within))
            if spell.is_elsewhere:
                elsewhere += spell.minutes - within
            else:
                own[when] += spell.minutes - within
    return own, elsewhere


def _against_the_contract(days: Sequence[Day], past_limits: Counter[date], debt: float) -> dict[date, Hours]:
    """One pay period. A day that no roster covers may yet be a day off, so what is due on it makes room too."""
    contracted = [day for day in days if day.has_contract]
    due = sum(day.hours.due - day.hours.credited for day in contracted)
    if any(day.has_balance for day in days):
        due += debt
    room = max(0, round(due))
    room_before_overtime = max(0, round(due + sum(day.hours.unpaid_leave for day in contracted)))

    found = {}
    so_far = 0.0
    for day in (day for day in days if day.is_rostered):
        hours = day.hours
        overtime: float = past_limits[day.date]
        plain = hours.worked - overtime
        if not day.has_contract:
            found[day.date] = hours._replace(overtime=overtime, additional=plain)
            continue

        so_far += plain
        additional = 0.0
        if not (day.pay.banks_hours and day.has_balance):
            additional = min(plain, max(0, so_far - room))
        if additional and day.pay.overtime_past_contract:
            past_contract = min(additional, max(0, so_far - room_before_overtime))
            overtime += past_contract
            additional -= past_contract

        left = hours.worked + hours.credited - hours.due - overtime - additional
        found[day.date] = hours._replace(
            overtime=overtime, additional=additional, to_balance=left if day.has_balance else 0
        )
    return found
