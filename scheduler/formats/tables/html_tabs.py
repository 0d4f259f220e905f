"""The tables of a web page, which many systems save under the name of an xls file. Each is a tab."""

import re
from collections import Counter
from html.parser import HTMLParser

from scheduler.formats.tables.table import LONGEST_CELL
from scheduler.formats.tables.unpacked import Area, Refused, Room, Tab, check_tabs
from scheduler.words import say

_UNSEEN = {"script", "style", "title", "xml", "template"}
_BREAKS = {"br", "p", "div", "li", "hr", "caption", "h1", "h2", "h3", "h4", "h5", "h6"}
_ROW_GROUPS = {"thead", "tbody", "tfoot"}
_WIDEST_SPAN = 1000
_TALLEST_SPAN = 65534

Attributes = dict[str, str | None]


def html_tabs(text: str) -> list[Tab]:
    page = _Page()
    page.feed(text)
    page.close()
    if not page.tabs:
        raise Refused(say("is a web page or XML with no table in it; save it as xlsx, xls, ods or CSV"))

    names = Counter(tab.name for tab in page.tabs)
    for number, tab in enumerate(page.tabs, 1):
        if not tab.name or names[tab.name] > 1:
            tab.name = f"{tab.name} {number}".strip()
    return page.tabs


class _Grid:
    """A table that is being read. Text around it comes in rows of its own, where a title may give the month."""

    def __init__(self, room: Room, titles: str) -> None:
        self.tab = Tab("")
        self.room = room
        self.row = -1
        self.column = 0
        self.is_in_row = False
        self.is_in_cell = False
        self.text = titles  # of the open cell, or else from outside any cell
        self.areas: list[Area] = []  # of the cells that span others, in this group of rows
        self.covered_until: dict[int, int] = {}  # the last row, by column
        self.width = 0
        self.picture = ""  # the file of one in the open cell that has no words

    def start_row(self) -> None:
        self.end_row()
        self.add_lines()
        self.row += 1
        self.column = 0
        self.is_in_row = True

    def start_cell(self, attributes: Attributes) -> None:
        self.end_cell()
        if not self.is_in_row:
            self.start_row()
        while self.covered_until.get(self.column, -1) >= self.row:
            self.column += 1

        self.width = _span(attributes.get("colspan"), _WIDEST_SPAN) or 1
        bottom = self.row + (_span(attributes.get("rowspan"), _TALLEST_SPAN) or _TALLEST_SPAN) - 1
        right = self.column + self.width - 1
        self.room.take(self.width, self.tab.name or "1")
        if bottom > self.row:
            self.covered_until |= dict.fromkeys(range(self.column, right + 1), bottom)
        # Excel also spans the empty cells that long text runs over.
        runs_over = "mso-ignore:colspan" in (attributes.get("style") or "")
        if (bottom, right) != (self.row, self.column) and not runs_over:
            self.areas.append((self.row, self.column, bottom, right))
        self.is_in_cell = True

    def end_cell(self) -> None:
        if self.is_in_cell:
            if text := self.text.strip() or self.picture:
                self.tab.rows.setdefault(self.row, {})[self.column] = text[:LONGEST_CELL]
            self.text = ""
            self.picture = ""
            self.column += self.width
        self.is_in_cell = False

    def end_row(self) -> None:
        self.end_cell()
        self.is_in_row = False

    def end_group(self) -> None:
        """No cell reaches past the last row of its head, body or foot."""
        self.end_row()
        self.room.merge([(top, left, min(end, self.row), right) for top, left, end, right in self.areas], self.tab)
        self.areas.clear()
        self.covered_until.clear()

    def add_lines(self) -> None:
        for line in filter(str.strip, self.text.split("\n")):
            self.row += 1
            self.tab.rows[self.row] = {0: line}
        self.text = ""


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tabs: list[Tab] = []
        self.room = Room()
        self.open: list[_Grid] = []
        self.last: _Grid | None = None
        self.outside = ""  # the text since the last table
        self.unseen = ""  # the tag that it is within

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self.unseen:
            return
        if tag in _UNSEEN:
            self.unseen = tag
        elif tag == "table":
            self.open.append(_Grid(self.room, self.outside))
            self.outside = ""
        elif tag in _BREAKS:
            self._write("\n")
        elif tag in ("img", "input"):
            self._write_shown(tag, dict(attrs))
        elif self.open and tag == "tr":
            self.open[-1].start_row()
        elif self.open and tag in ("td", "th"):
            self.open[-1].start_cell(dict(attrs))
        elif self.open and tag in _ROW_GROUPS:
            self.open[-1].end_group()

    def handle_endtag(self, tag: str) -> None:
        if self.unseen:
            self.unseen = "" if tag == self.unseen else self.unseen
        elif self.open and tag == "caption":
            self.open[-1].tab.name = self.open[-1].text.strip().rpartition("\n")[2][:60]
        elif tag in _BREAKS:
            self._write("\n")
        elif self.open and tag == "table":
            self._end_table()
        elif self.open and tag == "tr":
            self.open[-1].end_row()
        elif self.open and tag in ("td", "th"):
            self.open[-1].end_cell()

    def handle_data(self, data: str) -> None:
        if not self.unseen:
            self._write(re.sub(r"\s+", " ", data))

    def close(self) -> None:
        super().close()
        if any(grid.tab.rows or grid.text.strip() for grid in self.open):
            raise Refused(say("ends in the middle of a table, so it may have been cut off; save it again"))
        if self.last:
            self.last.row += 1
            self.last.text = self.outside
            self.last.add_lines()

    def _write_shown(self, tag: str, attributes: Attributes) -> None:
        """A picture or a box in a cell must not come as a blank, which in a roster is a day off."""
        kind = attributes.get("type") or "text"
        if not (self.open and self.open[-1].is_in_cell):
            return
        if tag == "img":
            self.handle_data(attributes.get("alt") or attributes.get("title") or "")
            if "alt" not in attributes:
                self.open[-1].picture = (attributes.get("src") or "").rpartition("/")[2][-60:]
        elif "checked" in attributes:
            self.handle_data("✓")
        elif kind.lower() in ("text", "number", "date", "time"):
            self.handle_data(attributes.get("value") or "")

    def _write(self, text: str) -> None:
        if self.open:
            self.open[-1].text = (self.open[-1].text + text).lstrip()[:LONGEST_CELL]
        else:
            self.outside = (self.outside + text)[-LONGEST_CELL:]

    def _end_table(self) -> None:
        """One within a cell is that cell's text. It is a tab as well if it has several rows, and several columns."""
        grid = self.open.pop()
        grid.end_group()
        grid.add_lines()
        rows = grid.tab.rows.values()
        if self.open:
            self._write("".join(f"\n{' '.join(cells.values())}\n" for cells in rows))
        if rows and (not self.open or (len(rows) > 1 and max(map(len, rows)) > 2)):
            self.tabs.append(grid.tab)
            self.last = grid
            check_tabs(len(self.tabs))


def _span(text: str | None, most: int) -> int:
    found = re.match(r"\s*([0-9]{1,9})", text or "")
    return min(int(found[1]), most) if found else 1
