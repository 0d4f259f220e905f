"""A staff list's opening balances, entitlements and rates. A figure that the site has had already changes nothing."""

import re
from collections.abc import Iterable, Sequence
from datetime import date

from roster.actions.balances import enter_hours
from roster.actions.imports.employment import NOTHING
from roster.actions.leave_types import set_entitlement
from roster.actions.rates import set_rate
from roster.models.history import Timing
from roster.models.hours import BalanceEntry
from roster.models.leave_types import ANNUAL, Entitlement
from roster.models.units import Membership
from roster.reports.money import hourly
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.store.leave import leave_types
from scheduler import words
from scheduler.formats.spreadsheets import COLUMN_TITLES, Cell, Column, Report, folded
from scheduler.parts.fields import LARGEST_SUM
from scheduler.words import Words, nouns, say

Figures = dict[Column, float]

LIMITS = {
    Column.BALANCE: (-10_000, 10_000),
    Column.ENTITLEMENT: (0, 366 * 24),
    Column.CARRIED: (-366 * 24, 366 * 24),
    Column.RATE: (0.01, LARGEST_SUM),
}
MOST_DAYS = 45  # that a year's leave is likely to have
_OF_LEAVE = {Column.ENTITLEMENT: "amount", Column.CARRIED: "carried"}
_DAYS = re.compile(r"(?<![a-z])(d|days?|días|hari)\b|tage\b|일수")
_HOURS = re.compile(r"(?<![a-z])(h|hrs?|hours?|std|horas|jam)\b|stunden\b|시간")
_WORDS = re.compile(r"(?<![a-z])(h|hrs?|hours?|std|stunden|d|days?|tage|per|an?)\b\.?|/")
_CURRENCY = re.compile(r"[$£€¥₩₹]|(?<![a-z])([a-z]{3}|rp|kr)(?![a-z])")
_FIGURE = re.compile(r"([+-]?)(\d{1,12}|\d{1,3}(?:[.,]\d{3})+)(?:[.,](\d+)|:([0-5]\d)(?::00)?)?")
_SCIENTIFIC = re.compile(r"[+-]?\d([.,]\d+)?e[+-]?\d\d?")
_THOUSANDS_OR_NOT = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


class StaffFigures:
    def __init__(self, access: Access, report: Report, warnings: list[Words], timing: Timing) -> None:
        self._access = access
        self._unit = unit = access.unit
        self._report = report
        self._warnings = warnings
        self._timing = timing
        self._allowance = leave_types()[ANNUAL].allowance
        first = unit.periods.first()
        self._opening_day = timing.first_day or (first.start if first else unit.today())

    def read(self, cells: Iterable[Cell], member: Membership | None) -> Figures:
        """Those that are new."""
        found = {}
        for cell in cells:
            if cell.holds in LIMITS and folded(cell.text) not in NOTHING and self._is_wanted(cell.holds):
                figure = self._figure(cell, cell.holds)
                if figure is not None and not (member and figure in self._known(member, cell.holds)):
                    found[cell.holds] = figure
        return found

    def told(self, figures: Figures) -> list[Words]:
        return [words.at(COLUMN_TITLES[column], self._spelt(column, figure)) for column, figure in figures.items()]

    def apply(self, member: Membership, figures: Figures) -> None:
        user = self._access.user
        if Column.BALANCE in figures:
            kind = BalanceEntry.Kind.OPENING
            hours = figures[Column.BALANCE]
            enter_hours(
                user=user, member=member, kind=kind, day=self._opening_day, hours=hours, reason=self._timing.reason
            )
        if of_leave := {name: figures[column] for column, name in _OF_LEAVE.items() if column in figures}:
            set_entitlement(user=user, member=member, kind=ANNUAL, year=self._year, figures=of_leave)
        if Column.RATE in figures:
            starts = self._timing.first_day if member.rates.exists() else None
            set_rate(user=user, unit=self._unit, holder=member, starts=starts, amount=figures[Column.RATE])

    @property
    def _year(self) -> int:
        assert self._allowance is not None
        return self._allowance.year_of(self._unit.today())

    def _is_wanted(self, column: Column) -> bool:
        warning = None
        if column == Column.RATE and not self._access.may(Can.SET_UP):
            warning = say("Only an admin can set rates of pay, so those are left out.")
        elif column in _OF_LEAVE and self._allowance is None:
            warning = say("Annual leave is not drawn from an entitlement on this site, so those are left out.")
        if warning:
            self._warn(warning)
        return warning is None

    def _warn(self, warning: Words) -> None:
        if warning not in self._warnings:
            self._warnings.append(warning)

    def _figure(self, cell: Cell, column: Column) -> float | None:
        figure = _number(cell.text, is_money=column == Column.RATE)
        least, most = LIMITS[column]
        if figure is None or not least <= figure <= most:
            fault = say("{place}: {text!r} cannot be read as {what}; write a plain number, such as 12.5")
            self._report.faults.append(fault.having(place=cell.place, text=cell.text, what=COLUMN_TITLES[column]))
            return None
        if column == Column.BALANCE and _DAYS.search(folded(cell.text)):
            self._report.faults.append(say("{place}: {text!r} must be in hours", place=cell.place, text=cell.text))
            return None

        if self._allowance and column in _OF_LEAVE:
            for text in (folded(cell.text), folded(cell.title)):
                if _DAYS.search(text):
                    return round(self._allowance.of_hours(figure * self._allowance.hours_in_a_day), 2)
                if _HOURS.search(text):
                    return round(self._allowance.of_hours(figure), 2)
            if column == Column.ENTITLEMENT and self._allowance.counts_in == "hours" and 0 < figure <= MOST_DAYS:
                warning = say(
                    "Entitlements of {most} or less were read as hours."
                    " If they are days, end their heading with “(days)”."
                )
                self._warn(warning.having(most=MOST_DAYS))
        return round(figure, 4)

    def _known(self, member: Membership, column: Column) -> Sequence[float | None]:
        """A list that is imported again must not put a running balance back to where it began."""
        if column == Column.BALANCE:
            return [entry.hours for entry in member.balance_entries.filter(kind=BalanceEntry.Kind.OPENING)]
        if column == Column.RATE:
            rates = sorted(member.rates.all(), key=lambda rate: rate.starts or date.min)
            begun = [rate for rate in rates if (rate.starts or date.min) <= self._unit.today()]
            return [rate.hourly for rate in rates[max(0, len(begun) - 1) :]]
        rows = Entitlement.objects.filter(person=member.person_id, kind=ANNUAL, year__lte=self._year)
        if column == Column.CARRIED:
            return [row.carried for row in rows]
        return [row.amount for row in rows if row.amount is not None][-1:]

    def _spelt(self, column: Column, figure: float) -> Words:
        if column == Column.RATE:
            return hourly(self._unit, figure)
        if self._allowance and column in _OF_LEAVE:
            return self._allowance.noun.counted(figure)
        return say("{amount} from {day}", amount=nouns.HOURS.counted(figure), day=words.full_date(self._opening_day))


def _number(text: str, *, is_money: bool) -> float | None:
    """'-7:30', '(8)', '202,5 h' or '£18.50'. None if it is no number, or could be either of two."""
    text = _WORDS.sub("", folded(text).replace("−", "-").replace("–", "-"))
    if is_money:
        text = _CURRENCY.sub("", text)
    text = "".join(text.split())
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    elif text.endswith("-"):  # as some payroll systems write it
        text = f"-{text[:-1]}"
    if _SCIENTIFIC.fullmatch(text):
        return float(text.replace(",", "."))

    found = _FIGURE.fullmatch(text)
    if not found or (is_money and (found[4] or _THOUSANDS_OR_NOT.fullmatch(text))):
        return None
    sign, whole, decimals, minutes = found.groups()
    size = float(f"{re.sub('[.,]', '', whole)}.{decimals or 0}") + int(minutes or 0) / 60
    return -size if sign == "-" else size
