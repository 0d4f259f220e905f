"""The tabs of a workbook in Excel's XML of 2003, which is also often saved under the name of an xls file."""

import re
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element, fromstring

from scheduler.formats.tables.number_formats import is_padding, padded
from scheduler.formats.tables.unpacked import Room, Tab, as_text, check_tabs, is_called

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_DAY_ZERO = datetime(1899, 12, 31)  # a time alone is on this day


def is_xml_workbook(text: str) -> bool:
    return bool(re.search(r"<(\w+:)?Workbook\s", text[:2000]))


def xml_tabs(text: str, wanted: str) -> list[Tab]:
    book = fromstring(text)
    sheets = book.findall(f"{_SS}Worksheet")
    check_tabs(len(sheets))
    formats = {
        _attribute(style, "ID"): _attribute(each, "Format")
        for style in book.iter(f"{_SS}Style")
        for each in style.iter(f"{_SS}NumberFormat")
    }

    tabs = []
    room = Room()
    for sheet in sheets:
        name = _attribute(sheet, "Name")
        tabs.append(Tab(name, "Hidden" in sheet.findtext("*/{*}Visible", "") and not is_called(name, wanted)))
        if not tabs[-1].is_hidden:
            _fill(tabs[-1], sheet, formats, room)
    return tabs


def _fill(tab: Tab, sheet: Element, formats: dict[str, str], room: Room) -> None:
    column_styles: dict[int, str] = {}
    column = 0
    for each in sheet.iter(f"{_SS}Column"):
        first = _index(each, column)
        column = first + _count(each, "Span") + 1
        column_styles |= dict.fromkeys(range(first, min(column, first + 256)), _attribute(each, "StyleID"))

    row = 0
    for line in sheet.iter(f"{_SS}Row"):
        row = _index(line, row)
        column = 0
        for cell in line.iterfind(f"{_SS}Cell"):
            column = _index(cell, column)
            room.take(1, tab.name)
            value = _value(cell)
            if text := as_text(value):
                tab.rows.setdefault(row, {})[column] = text

            style = _attribute(cell, "StyleID") or _attribute(line, "StyleID") or column_styles.get(column, "")
            if isinstance(value, float) and text.isdecimal() and is_padding(formats.get(style, "")):
                tab.padded[row, column] = padded(text, formats[style])

            right = column + _count(cell, "MergeAcross")
            room.merge([(row, column, row + _count(cell, "MergeDown"), right)], tab)
            column = right + 1
        row += _count(line, "Span") + 1


def _value(cell: Element) -> object:
    """A formula that was saved without its result shows as itself."""
    data = cell.find(f"{_SS}Data")
    text = "" if data is None else "".join(data.itertext()).strip()
    if data is None or not text:
        return _attribute(cell, "Formula") if data is None else ""

    kind = _attribute(data, "Type")
    try:
        if kind == "DateTime":
            moment = datetime.fromisoformat(text)
            return moment - _DAY_ZERO if timedelta() <= moment - _DAY_ZERO < timedelta(days=7) else moment
        return float(text) if kind == "Number" else text
    except (ValueError, TypeError):
        return text


def _attribute(element: Element, name: str) -> str:
    return element.get(f"{_SS}{name}") or element.get(name, "")


def _count(element: Element, name: str) -> int:
    return max(0, int(_attribute(element, name) or 0))


def _index(element: Element, following: int) -> int:
    """It gives its place only if it does not follow the one before it."""
    given = _count(element, "Index")
    if given > 2**20:
        raise ValueError(given)
    return given - 1 if given else following
