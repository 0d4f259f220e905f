"""Payroll's two files, and the same figures for a page."""

from collections.abc import Sequence
from typing import NamedTuple

from roster.models.hours import Payee, SignOff
from roster.reports.payroll import Total, totals_of
from scheduler import words
from scheduler.formats.roster_csv import format_csv
from scheduler.hours import Hours
from scheduler.parts.fields import plain
from scheduler.words import Words, say

# Each figure of `Hours`, with its title on a page.
TITLES = {
    "due": say("Due"),
    "worked": say("Worked"),
    "regular": say("Regular"),
    "overtime": say("Overtime"),
    "additional": say("Additional"),
    "night": say("Nights"),
    "weekend": say("Weekends"),
    "sunday": say("Sundays"),
    "holiday": say("Holidays"),
    "on_call": say("On call at home"),
    "on_site": say("On call on site"),
    "call_out": say("Call-outs"),
    "leave": say("Paid leave"),
    "unpaid_leave": say("Unpaid leave"),
    "to_balance": say("To the balance"),
    "paid_out": say("Paid out"),
}
DAILY = [kind for kind in TITLES if kind not in ("due", "to_balance")]  # those two mean little for a single day
WHO = ["unit", "nurse", "staff_number", "employment", "pay_period_start", "pay_period_end", "signed_off", "line"]


class Table(NamedTuple):
    titles: Sequence[Words]
    rows: list[tuple[Total, list[float]]]
    sums: list[float]


def totals_table(sheet: SignOff) -> Table:
    """With only the columns that have something in them, and with leave by its type."""
    totals = totals_of(sheet)
    kinds = [kind for kind in TITLES if kind not in ("regular", "leave", "unpaid_leave")]
    kinds = [kind for kind in kinds if any(round(getattr(each.hours, kind)) for each in totals)]
    types = _types_in(totals)
    rows = [
        (each, [*(getattr(each.hours, kind) for kind in kinds), *(each.leave.get(name, 0) for name in types)])
        for each in totals
    ]
    titles = [
        *(TITLES[kind] for kind in kinds),
        *(say("Leave: {type}", type=name) if name else say("Leave") for name in types),
    ]
    return Table(titles, rows, [sum(column) for column in zip(*(figures for _, figures in rows), strict=True)])


def adjustments_told(sheet: SignOff) -> list[tuple[Payee, Words, Words]]:
    """For each person, the days that differ and what they come to together. The daily file has each day."""
    found = []
    for total in (each for each in totals_of(sheet) if each.is_adjustment):
        days = [line.date for line in sheet.lines if line.is_adjustment and line.member == total.member]
        changes = {title: getattr(total.hours, kind) for kind, title in TITLES.items() if kind != "regular"}
        told = (words.joined([title, words.signed(each / 60)], " ") for title, each in changes.items() if round(each))
        if text := words.joined(told):
            found.append(
                (total.payee, words.days(days), words.with_aside(text, words.listed(filter(None, total.leave))))
            )
    return found


def totals_csv(sheets: Sequence[SignOff]) -> str:
    totals = [(sheet, total) for sheet in sheets for total in totals_of(sheet)]
    types = [name for name in _types_in([total for _, total in totals]) if name]
    rows: list[list[object]] = [
        [*WHO, *(f"{kind}_hours" for kind in TITLES), *(f"leave_hours: {name}" for name in types)]
    ]
    for sheet, total in totals:
        by_type = (_hours(total.leave.get(name, 0)) for name in types)
        rows.append([*_who(sheet, total.payee, total.is_adjustment), *_figures(total.hours, list(TITLES)), *by_type])
    return format_csv(rows)


def daily_csv(sheets: Sequence[SignOff]) -> str:
    rows: list[list[object]] = [[*WHO, "date", "duties", "leave_type", *(f"{kind}_hours" for kind in DAILY)]]
    for sheet in sheets:
        for line in sorted(sheet.lines, key=lambda each: (sheet.people[each.member].name.casefold(), each.member)):
            if any(figures := _figures(line.hours, DAILY)):
                day = [line.date, line.duties, sheet.leave_types.get(line.leave_type, "")]
                rows.append([*_who(sheet, sheet.people[line.member], line.is_adjustment), *day, *figures])
    return format_csv(rows)


def _types_in(totals: Sequence[Total]) -> list[str]:
    return sorted({name for total in totals for name in total.leave})


def _who(sheet: SignOff, payee: Payee, is_adjustment: bool) -> list[object]:
    line = "adjustment" if is_adjustment else "period"
    return [sheet.unit_name, *payee, sheet.first, sheet.last, "yes" if sheet.pk else "no", line]


def _figures(hours: Hours, kinds: Sequence[str]) -> list[float]:
    return [_hours(getattr(hours, kind)) for kind in kinds]


def _hours(minutes: float) -> float:
    return plain(round(minutes / 60, 2))
