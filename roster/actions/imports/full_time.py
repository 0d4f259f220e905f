"""Shares of full time, and what full time is. It is never assumed."""

import re
from functools import cached_property

from roster.actions.imports.employment import Employment, week_in
from roster.actions.imports.meanings import Answers
from roster.actions.imports.staff_subjects import FULL_TIME, Week, chosen_week, week_in_words, weeks_of
from roster.models.units import Contract
from scheduler.formats.spreadsheets import Cell, Column, Question, StaffRow, folded, tokens
from scheduler.words import Words, say

MEASURES = {Column.HOURS: "hours", Column.SHIFTS: "shifts"}
LARGEST_SHARE = 1.25
SMALLEST_PERCENTAGE = 5  # without its sign
ROUNDING = 0.011  # a share is written with two decimals
ASKED_AS = "FTE"

_SHARE = re.compile(r"([0-9]{1,3}(?:[.,][0-9]+)?|[.,][0-9]+) ?(%)? ?(fte|wte)?")
_NAMES = {"fulltime", "wholetime", "ft", "vollzeit", "tempsplein", "voltijd", "heltid", "tiempocompleto", "tempopieno"}


def is_share(text: str) -> bool:
    """Whether it says so itself, as '80%' and '0.8 FTE' do."""
    found = _SHARE.fullmatch(folded(text))
    return bool(found and (found[2] or found[3]))


def share_in(text: str) -> float | None:
    """A bare 37.5 is more likely to be hours than a percentage, and so is none."""
    if not (found := _SHARE.fullmatch(folded(text))):
        return None
    share = float(found[1].replace(",", "."))
    if found[2] or (share >= SMALLEST_PERCENTAGE and share.is_integer()):
        share /= 100
    return share if 0 < share <= LARGEST_SHARE else None


class FullTime:
    def __init__(self, answers: Answers, employment: Employment, rows: list[StaffRow], given: str) -> None:
        """`given` is her answer for this file, which comes before what the file and the unit suggest."""
        self.answers = answers
        self.employment = employment
        self.report = employment.report
        self.rows = rows
        self.given = given

    def contract(self, cell: Cell) -> tuple[Contract, str] | None:
        """For a share, with the measure that it was sized in."""
        if (share := share_in(cell.text)) is None:
            fault = say("{text!r} is not a share of full time, such as 0.8 or 80%", text=cell.text)
            contract = self.employment.answered(f"{cell.text} {ASKED_AS}", cell, fault)
            return (contract, weeks_of(contract)[0][0]) if contract and weeks_of(contract) else None

        if self._settled is None:
            fault = say("{text!r} is a share of full time, and nothing says how long that is", text=cell.text)
            self.report.ask(Question(FULL_TIME, ASKED_AS, cell.place, fault))
            return None

        self.report.ask(Question(FULL_TIME, ASKED_AS, cell.place))
        measure, size = self._settled
        contract = self.employment.contract(cell._replace(text=f"{round(size * share, 2):g}"), measure)
        return (contract, measure) if contract else None

    def check_sizes(self) -> None:
        """A row's hours come before its share, unless they may be those of the full-time post."""
        shares: dict[Week, float] = {}
        for share, week, cell in self._sized_rows:
            if cell.holds not in MEASURES or folded(cell.title) in self.answers.of("column"):
                continue
            if abs(shares.setdefault(week, share) - share) > 10 * ROUNDING:
                fault = say(
                    "{text!r} goes with more than one share of full time; say whether this column is to be used",
                    text=cell.text,
                )
                self.report.questions["column", folded(cell.title)] = Question("column", cell.title, cell.place, fault)
                return

    @cached_property
    def _settled(self) -> Week | None:
        remembered = self.answers.of(FULL_TIME).get(folded(ASKED_AS), "")
        sources: list[tuple[Week | None, Words]] = [
            (chosen_week(self.given), say("as you chose")),
            (self._in_the_list(), say("as the list has it")),
            (chosen_week(remembered), say("as the unit remembers")),
            (self._in_the_contracts(), say("as the unit's full-time contract has it")),
        ]
        for week, why in sources:
            if week:
                self.report.notes.append(say("Took full time as {week}, {why}.", week=week_in_words(week), why=why))
                return week
        return None

    @cached_property
    def _sized_rows(self) -> list[tuple[float, Week, Cell]]:
        """Those that give both a share and a week, with the cell of the week."""
        found = []
        for row in self.rows:
            share = next((share_in(cell.text) for cell in row.cells if cell.holds == Column.FTE), None)
            sizes = [(week_in(cell.text, MEASURES[cell.holds]), cell) for cell in row.cells if cell.holds in MEASURES]
            for cell in row.cells:
                if share == 1 and cell.holds == Column.CONTRACT and (named := self.employment.named(cell)):
                    sizes += [(week, cell) for week in weeks_of(named)]
            if share and not row.why_nobody:
                found += [(share, week, cell) for week, cell in sizes if week and week[1]][:1]
        return found

    def _in_the_list(self) -> Week | None:
        """The one round figure that fits every row."""
        rows = [(share, week) for share, week, _ in self._sized_rows]
        whole = {week for share, week in rows if share == 1}
        implied = {(measure, round(size / share, 2)) for share, (measure, size) in rows}
        fitting = [
            (measure, full)
            for measure, full in whole or {week for week in implied if (week[1] * 4).is_integer()}
            if all(each == measure and abs(size / full - share) < ROUNDING for share, (each, size) in rows)
        ]
        return fitting[0] if len(fitting) == 1 else None

    def _in_the_contracts(self) -> Week | None:
        contracts = self.answers.catalogue.contracts.values()
        weeks = {week for each in contracts if _is_full_time(each.name) for week in weeks_of(each)[:1]}
        return weeks.pop() if len(weeks) == 1 else None


def _is_full_time(name: str) -> bool:
    parts = tokens(name)
    is_part = "%" in name and "100" not in parts
    return not is_part and any("".join(parts[:count]) in _NAMES for count in (1, 2))
