"""What a workbook's XML holds and calamine leaves out: errors, formulas that were never worked out, and some merges.

Each would come back as a blank cell, which in a roster is a day off. It also leaves out the zeros that a number format
puts in front of a staff number.
"""

import html
import io
import posixpath
import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from xml.etree import ElementTree
from zipfile import ZipFile

from scheduler.formats.tables.number_formats import is_padding, looks_padded
from scheduler.formats.tables.table import LONGEST_CELL, Position
from scheduler.formats.tables.unpacked import WIDEST_MERGE, Area, Rows

_ERROR = re.compile(rb'<c r="([A-Z]+\d+)"[^<>]* t="e"[^<>]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]*)')
_UNWORKED = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^<>]*t="str")[^<>]*><f[^<>/]*>([^<]+)</f>(?:<v ?/>|<v>(0?)</v>)?</c>'
)  # programs that cannot calculate leave no value, or a 0
_STEP = re.compile(r"(?:\$?([A-Z]{1,3})\$?(\d+)|DATE\((\d+),(\d+),(\d+)\))([+-]\d{1,4})?")
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ODS_VALUE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value"
_ODS_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


@dataclass
class Remarks:
    errors: dict[Position, str] = field(default_factory=dict)
    formulas: list[tuple[Position, str, bool]] = field(default_factory=list)  # each with whether it claims to be 0
    merged: list[Area] = field(default_factory=list)
    formats: dict[Position, str] = field(default_factory=dict)  # those that pad a number
    padded: dict[Position, str] = field(default_factory=dict)  # numbers as shown, where the file holds that

    def fill_in(self, rows: Rows) -> None:
        """Works out the formulas that headers use for dates. Any other shows as itself."""
        for (row, column), text in self.errors.items():
            rows.setdefault(row, {})[column] = text
        for (row, column), formula, claims_zero in self.formulas:
            value = _worked_out(formula, rows)
            if value is not None or not claims_zero:
                rows.setdefault(row, {})[column] = f"={formula}"[:LONGEST_CELL] if value is None else value


def remarks(archive: ZipFile) -> dict[str, Remarks]:
    """By the tab's name."""
    names = set(archive.namelist())
    if "content.xml" in names:
        return _in_ods(archive)
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= names:
        return {}

    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {link.get("Id"): posixpath.join("xl", link.get("Target", "")).lstrip("/") for link in links}
    padding = _padding_styles(archive.read("xl/styles.xml")) if "xl/styles.xml" in names else {}
    found = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        path = paths.get(next((value for key, value in sheet.items() if key.endswith("}id")), ""))
        if path in names:
            names.remove(path)
            found[sheet.get("name", "")] = _in_xlsx(archive.read(path), padding)
    return found


def _padding_styles(xml: bytes) -> dict[str, str]:
    """Their formats, by the number that a cell gives its style."""
    root = ElementTree.fromstring(xml)
    codes = {each.get("numFmtId"): each.get("formatCode", "") for each in root.iterfind("{*}numFmts/{*}numFmt")}
    formats = (codes.get(style.get("numFmtId"), "") for style in root.iterfind("{*}cellXfs/{*}xf"))
    return {str(style): code for style, code in enumerate(formats) if is_padding(code)}


def _formats(xml: bytes, padding: dict[str, str]) -> dict[Position, str]:
    """A row or a cell that gives no address follows the one before it."""
    found = {}
    row = -1
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.endswith("}row"):
            row = int(element.get("r", row + 2)) - 1
            column = -1
            for cell in element:
                row, column = _position(cell.attrib["r"]) if "r" in cell.attrib else (row, column + 1)
                if len(cell) and (code := padding.get(cell.get("s", "0"))):
                    found[row, column] = code
            element.clear()
    return found


def _in_xlsx(xml: bytes, padding: dict[str, str]) -> Remarks:
    errors = _ERROR.findall(xml) if b't="e"' in xml else []
    formulas = _UNWORKED.findall(xml) if b"</f>" in xml else []
    return Remarks(
        {_position(cell.decode()): text.decode() for cell, text in errors},
        [(_position(cell.decode()), html.unescape(text.decode()), bool(zero)) for cell, text, zero in formulas],
        formats=_formats(xml, padding) if padding else {},
    )


def _in_ods(archive: ZipFile) -> dict[str, Remarks]:
    found: dict[str, Remarks] = {}
    if not re.search(rb'-spanned=|value-type="error"|office:value=', archive.read("content.xml")):
        return found

    tab = Remarks()
    row = 0
    column = 0
    for _, element in ElementTree.iterparse(archive.open("content.xml")):
        kind = element.tag.removeprefix(_ODS)
        if kind.endswith("table-cell"):
            height, width = (int(element.get(f"{_ODS}number-{way}-spanned", 1)) for way in ("rows", "columns"))
            if height * width > 1:
                tab.merged.append((row, column, row + height - 1, column + width - 1))
            if element.get(_ODS_TYPE) == "error":
                tab.errors[row, column] = "".join(element.itertext())
            repeats = int(element.get(f"{_ODS}number-columns-repeated", 1))
            if (digits := element.get(_ODS_VALUE)) and looks_padded(digits, shown := element.findtext("{*}p", "")):
                tab.padded |= {(row, column + step): shown for step in range(min(repeats, WIDEST_MERGE))}
            column += repeats
        elif kind == "table-row":
            row += int(element.get(f"{_ODS}number-rows-repeated", 1))
            column = 0
            element.clear()
        elif kind == "table":
            found[element.get(f"{_ODS}name", "")] = tab
            tab = Remarks()
            row = 0
    return found


def _position(address: str) -> Position:
    letters = address.rstrip("0123456789")
    column = 0
    for letter in letters:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(address[len(letters) :]) - 1, column - 1


def _worked_out(formula: str, rows: Rows) -> str | None:
    """Another cell or a DATE(), plus or minus some days."""
    if not (found := _STEP.fullmatch(formula.upper().replace(" ", "").lstrip("="))):
        return None

    step = int(found[6] or 0)
    with suppress(ValueError, OverflowError):
        if not found[1]:
            return str(date(int(found[3]), int(found[4]), 1) + timedelta(int(found[5]) - 1 + step))
        row, column = _position(found[1] + found[2])
        base = rows.get(row, {}).get(column, "")
        if not step:
            return base
        return str(int(base) + step) if base.isdecimal() else str(date.fromisoformat(base) + timedelta(step))
    return None
