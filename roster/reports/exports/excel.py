"""What the site's workbooks share."""

import io
import re
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from roster.reports.exports.palette import HEADING, INK, LINE, MUTED, colours
from roster.reports.grid import Day
from scheduler import Ward
from scheduler.formats.spreadsheets import LEAVE_MARK
from scheduler.parts.references import LEAVE
from scheduler.words import Words, say

CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
PAPERS = {"a4": 9, "letter": 1}
DATES_ROW = 3  # under the title, the subtitle and the weekdays
_NOT_IN_A_TAB_NAME = re.compile(r"[\[\]:*?/\\]")


class Workbook:
    def __init__(self, title: Words) -> None:
        self._out = io.BytesIO()
        options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        self.book = xlsxwriter.Workbook(self._out, options)
        self.book.set_properties({"title": str(title)})
        self._styles: dict[str, Any] = {}

    def style(self, **properties: Any) -> Any:
        if (key := repr(properties)) not in self._styles:
            self._styles[key] = self.book.add_format({"font_color": INK, "valign": "vcenter", **properties})
        return self._styles[key]

    def boxed(self, **properties: Any) -> Any:
        return self.style(**{"border": 1, "border_color": LINE, **properties})

    def heading(self, **properties: Any) -> Any:
        return self.boxed(**{"bold": True, "bg_color": HEADING, **properties})

    def cell(self, css: str, **properties: Any) -> Any:
        """Like a cell of the grid that has these classes."""
        fill, text = colours(css)
        edge = {"left_color": MUTED} if "week-start" in css else {}
        return self.boxed(**{"align": "center", "bg_color": fill, "font_color": text, **edge, **properties})

    def tab(self, name: Words, title: Words, subtitle: Words, paper: str = "a4") -> Any:
        """A landscape tab, one page wide."""
        tab = self.book.add_worksheet(_NOT_IN_A_TAB_NAME.sub(" ", str(name))[:31])
        tab.hide_gridlines(2)
        tab.set_landscape()
        tab.set_paper(PAPERS[paper])
        tab.fit_to_pages(1, 0)
        tab.set_margins(0.4, 0.4, 0.5, 0.6)
        tab.set_footer("&R" + str(say("Page {number} of {pages}", number="&P", pages="&N")))
        tab.set_row(0, 22)
        tab.write_string(0, 0, str(title), self.style(bold=True, font_size=15))
        tab.write_string(1, 0, str(subtitle), self.style(font_color=MUTED))
        return tab

    def date_header(self, tab: Any, labels: Sequence[Words], days: Sequence[Day], width: float) -> None:
        """Whole dates that show as days of the month, kept in view and on each page."""
        for column, label in enumerate(labels):
            tab.write_string(DATES_ROW, column, str(label), self.heading())
        for column, day in enumerate(days, len(labels)):
            weekday = self.cell(day.css, font_size=9, font_color=MUTED, bottom=0)
            tab.write_string(DATES_ROW - 1, column, str(day.weekday), weekday)
            tab.write_datetime(DATES_ROW, column, day.date, self.cell(day.css, bold=True, num_format="d", top=0))
        tab.set_column(len(labels), len(labels) + len(days) - 1, width)
        tab.freeze_panes(DATES_ROW + 1, len(labels))
        tab.repeat_rows(0, DATES_ROW)

    def finished(self) -> bytes:
        self.book.close()
        return self._out.getvalue()


def leave_mark(ward: Ward) -> str:
    mark = str(LEAVE_MARK)
    is_taken = any(mark.casefold() in (shift.code.casefold(), shift.name.casefold()) for shift in ward.shifts)
    return LEAVE if is_taken else mark


def name_width(ward: Ward) -> int:
    return min(40, max(20, *(len(name) + 3 for name in ward.names.values())))
