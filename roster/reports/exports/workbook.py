"""A roster as a workbook that looks like the grid, and whose totals follow what is typed into it."""

from datetime import date

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from roster.reports.cell_looks import GridCell
from roster.reports.exports.edition import Edition
from roster.reports.exports.excel import DATES_ROW, Workbook, leave_mark, name_width
from roster.reports.exports.palette import MUTED, colours
from roster.reports.grid import Row
from scheduler import words
from scheduler.asking import loads_of
from scheduler.formats.spreadsheets import ELSEWHERE_MARK, STUDY_MARK
from scheduler.parts.colours import shift_colours
from scheduler.parts.fields import plain
from scheduler.parts.shifts import Shift
from scheduler.rules import covers
from scheduler.words import say

TOP = DATES_ROW + 1
LONGEST_LINE = 6  # of a cell that holds more than a code
NO_UNDERLINE = 0
DOUBLE_UNDERLINE = 2  # marks who is in charge


def roster_workbook(edition: Edition, paper: str) -> bytes:
    return _Writer(edition, paper).write()


class _Writer:
    def __init__(self, edition: Edition, paper: str) -> None:
        self.edition = edition
        self.grid = edition.grid
        self.ward = edition.ward
        self.book = Workbook(words.joined([edition.title, edition.subtitle]))
        self.tab = self.book.tab(say("Roster"), edition.title, edition.subtitle, paper)
        self.days = len(self.grid.days)
        self.bottom = TOP + max(1, len(self.grid.rows)) - 1
        self.loads = loads_of(self.ward, self.grid.roster)
        self.texts = {row.place: list(map(self._text, row.cells)) for row in self.grid.rows}
        shifts = (cell for row in self.grid.rows for cell in row.cells if cell.holds == "shift")
        self.is_plain = all(self._text(cell) == cell.text and "&" not in cell.text for cell in shifts)

    def write(self) -> bytes:
        tab = self.tab
        book = self.book
        longest = max(len(shift.code) for shift in self.ward.shifts) if self.is_plain else LONGEST_LINE
        book.date_header(tab, [say("Nurse")], self.grid.days, max(4.2, 1.4 * longest + 1))
        tab.set_column(0, 0, name_width(self.ward))
        tab.write_row(DATES_ROW, self.days + 1, [str(say("Shifts")), str(say("Hours"))], book.heading(align="right"))
        tab.set_column(self.days + 1, self.days + 2, 7)
        for number, row in enumerate(self.grid.rows, TOP):
            self._write_line(number, row)
            self._write_totals(number, row)

        self._colour_what_is_typed()
        end = self._write_legend(self._write_cover(self.bottom + 2) + 1)
        tab.print_area(0, 0, end, self.days + 2)
        return book.finished()

    def _text(self, cell: GridCell) -> str:
        """A shift is spelt in full, so that it can be read back."""
        if cell.holds == "leave":
            return leave_mark(self.ward)
        if cell.holds != "shift":
            return cell.text
        beside = "".join(mark for mark in cell.marks if mark in (STUDY_MARK, ELSEWHERE_MARK))
        return f"{cell.spelling} {beside}".strip()

    def _write_line(self, number: int, row: Row) -> None:
        self.tab.set_row(number, 18 if self.is_plain else 36)
        self.tab.write_string(number, 0, row.nurse.name, self.book.boxed(bold=True))
        for column, cell in enumerate(row.cells, 1):
            underline = DOUBLE_UNDERLINE if cell.is_in_charge else NO_UNDERLINE
            text = self.texts[row.place][column - 1]
            small = {"font_size": 8, "text_wrap": True} if cell.holds == "shift" and len(text) > LONGEST_LINE else {}
            style = self.book.cell(cell.css, bold=True, underline=underline, num_format="@", **small)
            if text:
                self.tab.write_string(number, column, text, style)
            else:
                self.tab.write_blank(number, column, None, style)

    def _write_totals(self, number: int, row: Row) -> None:
        """Study days, call-outs, and what a clock change or other times add, are added as plain figures."""
        cells = xl_range(number, 1, number, self.days)
        load = self.loads[row.nurse.key]
        worked = [shift for _, shift in load.shifts_worked]
        minutes = load.minutes
        paid_shifts = [shift for shift in self.ward.shifts if not shift.is_at_home]
        counts = [(self._count(cells, shift), plain(round(shift.paid_minutes / 60, 6))) for shift in paid_shifts]
        more_shifts = load.shifts - len(worked)
        usually_paid = {shift.code: shift.paid_minutes for shift in self.ward.shifts}
        more_hours = (minutes - sum(usually_paid[shift.code] for shift in worked)) / 60
        shifts = "+".join(count for count, _ in counts) or "0"
        if more_shifts:
            shifts += f"+{more_shifts}"

        hours = "+".join(f"{count}*{paid}" for count, paid in counts) or "0"
        if more_hours:
            hours += f"{more_hours:+g}"
        self.tab.write_formula(number, self.days + 1, f"={shifts}", self.book.boxed(), load.shifts)
        self.tab.write_formula(number, self.days + 2, f"=ROUND({hours},2)", self.book.boxed(), round(minutes / 60, 2))

    def _colour_what_is_typed(self) -> None:
        first = xl_rowcol_to_cell(TOP, 1)
        for code, colour in shift_colours(self.ward.shifts).items():
            fill, text = colours(f"shift-{colour}")
            style = self.book.book.add_format({"bg_color": fill, "font_color": text})
            rule = {"type": "formula", "criteria": f'=EXACT({first},"{code}")', "format": style}
            self.tab.conditional_format(TOP, 1, self.bottom, self.days, rule)
        for column, day in enumerate(self.grid.days, 1):
            emptied = {"type": "blanks", "format": self.book.book.add_format({"bg_color": colours(day.css)[0]})}
            self.tab.conditional_format(TOP, column, self.bottom, column, emptied)
        self.tab.ignore_errors({"number_stored_as_text": xl_range(TOP, 0, self.bottom, self.days)})

    def _write_cover(self, number: int) -> int:
        """A row for each shift, and again for each skill that the cover asks for. Hidden columns say who counts."""
        skills = dict.fromkeys([None, *(need.skill for rule in covers(self.ward.rules) for need in rule.needs)])
        hidden: dict[tuple[str | None, tuple[bool, ...]], int] = {}  # a skill has several if it changes hands
        for skill in skills:
            counting = [self._counting(skill, day.date) for day in self.grid.days]
            for counts in dict.fromkeys(counting):
                hidden[skill, counts] = flags = self.days + 4 + len(hidden)
                self.tab.set_column(flags, flags, None, None, {"hidden": True})
                heading = say("Counts as {skill}", skill=skill) if skill else say("Counts toward cover")
                self.tab.write_string(DATES_ROW, flags, str(heading))
                self.tab.write_column(TOP, flags, list(map(int, counts)))

            for shift in self.ward.shifts:
                title = str(words.joined([say("On duty: {shift}", shift=shift.title), skill]))
                self.tab.write_string(number, 0, title, self.book.boxed(font_color=MUTED, font_size=9, shrink=True))
                for column, (day, counts) in enumerate(zip(self.grid.days, counting, strict=True), 1):
                    cells, who = (xl_range(TOP, each, self.bottom, each) for each in (column, hidden[skill, counts]))
                    lines = (self.grid.roster[row.nurse.key] for row in self.grid.rows)
                    value = sum(
                        does and shift.code in self.grid.looks.codes_in(line[column - 1])
                        for does, line in zip(counts, lines, strict=True)
                    )
                    style = self.book.cell(day.css, font_color=MUTED, font_size=9)
                    self.tab.write_formula(number, column, f"={self._count(cells, shift, who)}", style, value)
                number += 1
        return number

    def _counting(self, skill: str | None, when: date) -> tuple[bool, ...]:
        nurses = (row.nurse.on(when) for row in self.grid.rows)
        return tuple(nurse.counts_toward_cover and self.ward.can_fill(nurse, skill) for nurse in nurses)

    def _write_legend(self, first: int) -> int:
        legend = [entry for entry in self.grid.legend if entry[0] != "mark"]  # here those are spelt out
        self.tab.write_string(first, 0, str(say("Legend")), self.book.style(bold=True, font_size=9))
        for number, (css, text, meaning) in enumerate(legend, first + 1):
            style = self.book.cell(css, bold=True, underline=DOUBLE_UNDERLINE if css == "in-charge" else NO_UNDERLINE)
            self.tab.write_string(number, 1, leave_mark(self.ward) if css == "leave" else text, style)
            self.tab.write_string(number, 2, meaning, self.book.style(font_size=9, indent=1))
        return first + len(legend)

    def _count(self, cells: str, shift: Shift, who: str = "") -> str:
        """Not COUNTIF, which ignores letter case and takes a * in a code for a wildcard."""
        matches = f'--EXACT({cells},"{shift.code}")'
        if not self.is_plain:  # a code ends at an &, an @ or a space
            ended = f'SUBSTITUTE(SUBSTITUTE("&"&{cells}&"&","@","&@")," ","& ")'
            matches = f'--ISNUMBER(FIND("&{shift.code}&",{ended}))'
        return f"SUMPRODUCT({matches},{who})" if who else f"SUMPRODUCT({matches})"
