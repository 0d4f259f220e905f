"""The process that unpacks a workbook: its bytes on standard input, its cells as JSON on standard output."""

import io
import json
import resource
import sys
import zipfile
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from scheduler.formats.tables import markup
from scheduler.formats.tables.table import LONGEST_CELL, MOST_CELLS
from scheduler.words import say
from scheduler.words.storing import to_json

MOST_UNPACKED_MB = 50
MOST_MEMORY_MB = 200
MOST_TABS = 400
WIDEST_MERGE = 1000  # cells; a larger one is a banner


class _Refused(Exception):
    pass


def main() -> None:
    for limit, most in ((resource.RLIMIT_AS, MOST_MEMORY_MB << 20), (resource.RLIMIT_CORE, 0)):
        with suppress(ValueError, OSError):  # macOS has no limit on memory
            resource.setrlimit(limit, (most, most))
    answer: dict[str, Any]
    try:
        answer = {"tabs": _tabs(sys.stdin.buffer.read())}
    except _Refused as refusal:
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


def _tabs(data: bytes) -> list[dict[str, Any]]:
    archive = _checked_archive(data) if data.startswith(b"PK") else None
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if len(sheets) > MOST_TABS:
        raise _Refused(say("has more than the limit of {limit} tabs", limit=MOST_TABS))

    remarks = markup.remarks(archive) if archive else {}
    tabs: list[dict[str, Any]] = []
    room = MOST_CELLS
    for about in sheets:
        tabs.append({"name": about.name, "is_hidden": about.visible != SheetVisibleEnum.Visible})
        if tabs[-1]["is_hidden"]:
            continue
        sheet = book.get_sheet_by_name(about.name)
        more = remarks.get(about.name, markup.Remarks())
        merged = [(*first, *last) for first, last in sheet.merged_cell_ranges or ()] + more.merged
        sizes = {area: size for area in merged if 1 < (size := _size(*area)) <= WIDEST_MERGE}
        room -= sheet.height * sheet.width + sum(sizes.values()) + len(more.formulas)
        if room < 0:
            raise _Refused(
                say("the tab {name!r} takes it past the limit of {limit} cells", name=about.name, limit=MOST_CELLS)
            )
        rows: markup.Rows = {}
        if sheet.start:
            for row, values in enumerate(sheet.to_python(), sheet.start[0]):
                if cells := {at: _text(value) for at, value in enumerate(values, sheet.start[1]) if value != ""}:
                    rows[row] = cells
        more.fill_in(rows)
        ordered = ((row, sorted(rows[row])) for row in sorted(rows))
        lines = [(row, columns, [rows[row][column] for column in columns]) for row, columns in ordered]
        tabs[-1] |= {"rows": lines, "merged": list(sizes)}
    return tabs


def _size(top: int, left: int, bottom: int, right: int) -> int:
    return max(0, bottom - top + 1) * max(0, right - left + 1)


def _checked_archive(data: bytes) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_MB << 20:
        raise _Refused(say("unpacks to more than the limit of {limit} MB", limit=MOST_UNPACKED_MB))
    if archive.testzip():  # which also finds a member that is longer than it claims
        raise zipfile.BadZipFile
    return archive


def _text(value: object) -> str:
    if isinstance(value, float):
        return sys.intern(f"{value:.15g}")
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M}".removesuffix(" 00:00")
    if isinstance(value, date):
        return sys.intern(value.isoformat())
    if isinstance(value, time):
        return f"{value:%H:%M}"
    if isinstance(value, timedelta):
        return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return sys.intern(str(value).strip()[:LONGEST_CELL])
