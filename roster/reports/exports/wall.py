"""The roster for the wall, as a PDF."""

import math
from collections.abc import Sequence
from typing import TypeVar

from roster.reports.exports.edition import Edition
from roster.reports.exports.paper import BLACK, DARK, GREY, MARGIN, PALE, WHITE, Paper
from roster.reports.grid import Row
from scheduler import words
from scheduler.formats.spreadsheets import STUDY_MARK
from scheduler.words import say

MOST_DAYS_ACROSS = 35
LOWEST_ROW = 5.0
TALLEST_ROW = 9.0
HEADER = 9.0
COVER_ROW = 4.2
LEGEND_ROW = 5.5
MOST_COVER_ROWS = 8

T = TypeVar("T")


def wall_pdf(edition: Edition, size: str) -> Paper:
    return _Wall(edition, size).draw()


def parts(items: Sequence[T], most: int, step: int = 1) -> list[Sequence[T]]:
    """As few as will do, and of about the same length, which is a multiple of `step`."""
    length = math.ceil(len(items) / max(1, math.ceil(len(items) / most)) / step) * step or 1
    return [items[start : start + length] for start in range(0, len(items) or 1, length)]


class _Wall:
    def __init__(self, edition: Edition, size: str) -> None:
        self.edition = edition
        self.grid = edition.grid
        self.ward = edition.ward
        self.paper = paper = Paper(size, edition.title, edition.subtitle)
        widest = max((paper.measure(row.nurse.name, 9.5, bold=True) for row in self.grid.rows), default=0)
        self.names = min(52, max(26, widest + 3))
        self.nights = {shift.code for shift in self.ward.shifts if shift.is_night}
        worked = {
            code for line in self.grid.roster.values() for cell in line for code in self.grid.looks.codes_in(cell)
        }
        used = [shift for shift in self.ward.shifts if shift.code in worked]
        self.cover = used if len(used) <= MOST_COVER_ROWS else []
        self.legend = self._legend_lines()

    def draw(self) -> Paper:
        paper = self.paper
        room = paper.h - 2 * MARGIN - 13 - HEADER - COVER_ROW * len(self.cover) - LEGEND_ROW * len(self.legend)
        groups = parts(self.grid.rows, max(1, int(room / LOWEST_ROW)))
        height = min(TALLEST_ROW, max(LOWEST_ROW, room / (len(groups[0]) or 1)))
        pages = [(days, rows) for days in parts(range(len(self.grid.days)), MOST_DAYS_ACROSS, 7) for rows in groups]
        for number, (days, rows) in enumerate(pages, 1):
            top = paper.start_page(number, len(pages))
            self._draw_legend(self._draw_table(top, days, rows, height) + 3)
        return paper

    def _draw_table(self, top: float, days: Sequence[int], rows: Sequence[Row], height: float) -> float:
        paper = self.paper
        left = MARGIN + self.names
        width = min(18, (paper.width - self.names) / len(days))
        foot = top + HEADER + height * len(rows)
        bottom = foot + COVER_ROW * len(self.cover)
        right = left + width * len(days)
        months = dict.fromkeys(str(words.short_month(self.grid.days[day].date)) for day in days)
        paper.box(MARGIN, top, self.names, HEADER)
        paper.write_in(MARGIN, top, self.names, HEADER, " – ".join(months), 9.5, align="left")
        for place, row in enumerate(rows):
            area = (MARGIN, top + HEADER + place * height, self.names, height)
            paper.box(*area)
            paper.write_in(*area, row.nurse.name, 9.5, bold=True, align="left")

        for place, shift in enumerate(self.cover):
            area = (MARGIN, foot + place * COVER_ROW, self.names, COVER_ROW)
            paper.box(*area)
            paper.write_in(*area, say("On duty: {shift}", shift=shift.title), 7.5, align="left")

        for column, number in enumerate(days):
            x = left + column * width
            day = self.grid.days[number]
            paper.box(x, top, width, HEADER, _shade(day.css))
            paper.write_in(x, top + 0.4, width, 4, words.weekday_letters(day.date.weekday()), 7.5)
            mark = "*" if day.date in self.grid.ward.holidays else ""
            paper.write_in(x, top + 4, width, 4.6, f"{day.date.day}{mark}", 9.5, bold=True)
            for place, row in enumerate(rows):
                cell = row.cells[number]
                self._draw_cell(x, top + HEADER + place * height, width, height, cell.css, cell.text, cell.mark)
            for place, shift in enumerate(self.cover):
                area = (x, foot + place * COVER_ROW, width, COVER_ROW)
                paper.box(*area, _shade(day.css))
                paper.write_in(*area, str(self.edition.on_duty(shift.code, number)), 7.5)

        for column, number in enumerate(days):
            if not column or "week-start" in self.grid.days[number].css:
                paper.rule(left + column * width, top, left + column * width, bottom)
        for y in (top + HEADER, foot):
            paper.rule(MARGIN, y, right, y)
        return bottom

    def _draw_cell(self, x: float, y: float, width: float, height: float, css: str, text: str, mark: str = "") -> None:
        paper = self.paper
        classes = css.split()
        is_shift = css.startswith("shift-")
        is_night = is_shift and text in self.nights
        paper.box(x, y, width, height, DARK if is_night else GREY if "absent" in classes else _shade(css))
        ink = WHITE if is_night else BLACK
        is_work = is_shift or "other-work" in classes or "elsewhere" in classes
        size = min(11, height * 1.9) if is_work else 8
        if text == STUDY_MARK:
            size *= 2  # a small dot would pass for a day off
        if mark:  # under the code, as a column is narrow
            paper.write_in(x, y + height * 0.58, width, height * 0.42, mark, size * 0.62, ink=ink)
            height *= 0.68
            size *= 0.85
        paper.write_in(x, y, width, height, text, size, bold=is_work, ink=ink)
        if "in-charge" in classes:
            paper.rule(x + 1.2, y + height / 2 + size * 0.18, x + width - 1.2, y + height / 2 + size * 0.18, ink)

    def _legend_lines(self) -> list[list[tuple[float, str, str, str]]]:
        """Each entry with its distance from the left."""
        lines: list[list[tuple[float, str, str, str]]] = [[]]
        x = 0.0
        for css, text, meaning in self.grid.legend:
            meaning = meaning if len(meaning) < 45 else f"{meaning[:30]}…{meaning[-12:]}"
            length = 13 + self.paper.measure(meaning, 8.5)
            if x + length > self.paper.width:
                lines = [*lines, []]
                x = 0
            mark = {"holiday": "*", "in-charge": self.ward.shifts[0].code}.get(css, text)
            lines[-1].append((x, css, mark, meaning))
            x += length
        return lines

    def _draw_legend(self, top: float) -> None:
        for number, line in enumerate(self.legend):
            for x, css, text, meaning in line:
                self._draw_cell(MARGIN + x, top + number * LEGEND_ROW, 8, 4.8, css, text)
                self.paper.write_in(MARGIN + x + 8, top + number * LEGEND_ROW, 120, 4.8, meaning, 8.5, align="left")


def _shade(css: str) -> int:
    return PALE if "weekend" in css or "holiday" in css else WHITE
