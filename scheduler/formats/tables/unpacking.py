"""The process that unpacks a workbook.

Standard input has a line of JSON that names a tab to unpack even if it is hidden, and then the file's bytes. Its cells
go to standard output as JSON.
"""

import io
import json
import resource
import sys
import zipfile
from contextlib import suppress
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from scheduler.formats.tables import markup
from scheduler.formats.tables.html_tabs import html_tabs
from scheduler.formats.tables.number_formats import padded
from scheduler.formats.tables.unpacked import Refused, Room, Tab, as_text, check_tabs, is_called
from scheduler.formats.tables.xls_formats import xls_formats
from scheduler.formats.tables.xml_tabs import is_xml_workbook, xml_tabs
from scheduler.words import say
from scheduler.words.storing import to_json

MOST_UNPACKED_MB = 50
MOST_MEMORY_MB = 200


def main() -> None:
    for limit, most in ((resource.RLIMIT_AS, MOST_MEMORY_MB << 20), (resource.RLIMIT_CORE, 0)):
        with suppress(ValueError, OSError):  # macOS has no limit on memory
            resource.setrlimit(limit, (most, most))
    wanted = json.loads(sys.stdin.buffer.readline())
    answer: dict[str, Any]
    try:
        answer = {"tabs": [_as_json(tab) for tab in _tabs(sys.stdin.buffer.read(), wanted)]}
    except Refused as refusal:
        answer = {"fault": refusal.args[0]}
    except PasswordError:
        answer = {"fault": say("is protected by a password; save a copy without one")}
    except MemoryError:
        raise
    except BaseException as error:  # a panic in the library is no Exception
        if "limit exceeded" in str(error):
            raise
        answer = {"fault": say("is damaged, or is not a spreadsheet; open it and save it again as xlsx or CSV")}
    sys.stdout.write(json.dumps(answer, default=to_json))


def _tabs(data: bytes, wanted: str) -> list[Tab]:
    if not data.startswith(b"<"):
        return _workbook_tabs(data, wanted)
    text = data.decode()
    return xml_tabs(text, wanted) if is_xml_workbook(text) else html_tabs(text)


def _as_json(tab: Tab) -> dict[str, Any]:
    ordered = ((row, sorted(tab.rows[row])) for row in sorted(tab.rows))
    lines = [(row, columns, [tab.rows[row][column] for column in columns]) for row, columns in ordered]
    tab.rows.clear()  # to make room for the answer
    return vars(tab) | {"rows": lines, "padded": [(*position, text) for position, text in tab.padded.items()]}


def _workbook_tabs(data: bytes, wanted: str) -> list[Tab]:
    archive = _checked_archive(data) if data.startswith(b"PK") else None
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    check_tabs(len(sheets))

    remarks = markup.remarks(archive) if archive else _xls_remarks(data)
    tabs = []
    room = Room()
    for about in sheets:
        tab = Tab(about.name, about.visible != SheetVisibleEnum.Visible and not is_called(about.name, wanted))
        tabs.append(tab)
        if not tab.is_hidden:
            tab.lacks_formats = not archive and about.name not in remarks
            _fill(tab, book.get_sheet_by_name(about.name), remarks.get(about.name, markup.Remarks()), room)
    return tabs


def _xls_remarks(data: bytes) -> dict[str, markup.Remarks]:
    return {name: markup.Remarks(formats=formats) for name, formats in xls_formats(data).items()}


def _fill(tab: Tab, sheet: Any, more: markup.Remarks, room: Room) -> None:
    room.take(sheet.height * sheet.width + len(more.formulas), tab.name)
    room.merge([(*first, *last) for first, last in sheet.merged_cell_ranges or ()] + more.merged, tab)
    if sheet.start:
        top, left = sheet.start
        grid = sheet.to_python()
        for row, values in enumerate(grid, top):
            if cells := {at: as_text(value) for at, value in enumerate(values, left) if value != ""}:
                tab.rows[row] = cells

        for (row, column), code in more.formats.items():
            digits = tab.rows.get(row, {}).get(column, "")
            if digits.isdecimal() and not isinstance(grid[row - top][column - left], str):
                tab.padded[row, column] = padded(digits, code)
    tab.padded |= more.padded
    more.fill_in(tab.rows)


def _checked_archive(data: bytes) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_MB << 20:
        raise Refused(say("unpacks to more than the limit of {limit} MB", limit=MOST_UNPACKED_MB))
    if archive.testzip():  # which also finds a member that is longer than it claims
        raise zipfile.BadZipFile
    return archive
