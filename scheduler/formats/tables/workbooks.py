"""xlsx, xls and ods files, and HTML or XML in UTF-8.

They are unpacked in a process of their own, with limits on its memory and time. The library that does it sets aside
room for whatever size a file claims, and ends the process if it cannot.
"""

import json
import subprocess
from itertools import islice

from scheduler import words
from scheduler.errors import InputError
from scheduler.formats.tables.headings import HEADER_ROWS, Column, heading
from scheduler.formats.tables.table import Book, Table, tidied
from scheduler.formats.tables.unpacked import Rows
from scheduler.processes import python_running
from scheduler.words import Words, say
from scheduler.words.storing import from_json

MOST_SECONDS = 30
LONGEST_DAY_NUMBER = 2  # digits


def read_workbook(data: bytes, source: str, wanted_tab: str) -> Book:
    command = python_running("scheduler.formats.tables.unpacking")
    given = json.dumps(wanted_tab).encode() + b"\n" + data
    try:
        ended = subprocess.run(command, input=given, capture_output=True, timeout=MOST_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise InputError(
            say("{source}: could not be read in {limit} seconds", source=source, limit=MOST_SECONDS)
        ) from None

    if ended.returncode:
        raise InputError(
            say(
                "{source}: unpacks to a sheet that is too large, or is damaged; copy the table to a new file",
                source=source,
            )
        )

    answer = json.loads(ended.stdout)
    if "fault" in answer:
        raise InputError(words.at(source, from_json(answer["fault"])))

    shown = [tab for tab in answer["tabs"] if not tab["is_hidden"]]
    hidden = [tidied(tab["name"]) for tab in answer["tabs"] if tab["is_hidden"]]
    notes: list[Words] = [say("Skipped the tab {name!r}: it is hidden.", name=name) for name in hidden]
    if any(tab["lacks_formats"] for tab in shown):
        notes.append(
            say("The file's number formats could not be read, so 004101 may come as 4101. If so, save it as xlsx.")
        )
    return Book(source, [_table(tab, is_named=len(shown) > 1) for tab in shown], notes, hidden_tabs=hidden)


def _table(tab: dict, *, is_named: bool) -> Table:
    rows = {
        row: filled
        for row, columns, texts in tab["rows"]
        if (filled := {column: cell for column, text in zip(columns, texts, strict=True) if (cell := tidied(text))})
    }
    _pad(rows, tab["padded"])
    merged = {
        (row, column): (top, left)
        for top, left, bottom, right in tab["merged"]
        for row in range(top, bottom + 1)
        for column in range(left, right + 1)
    }
    return Table(tidied(tab["name"]), rows, merged, has_siblings=is_named)


def _pad(rows: Rows, padded: list[tuple[int, int, str]]) -> None:
    """What is as short as 07 could be a day, an hour or a shift's code, unless it is headed as a staff number."""
    if not padded:
        return

    top = (cell for cells in islice(rows.values(), HEADER_ROWS) for cell in cells.items())
    columns = {column for column, text in top if heading(text, {}) == Column.NUMBER}
    for row, column, text in padded:
        is_long = sum(map(str.isdecimal, text)) > LONGEST_DAY_NUMBER
        if column in rows.get(row, {}) and (is_long or column in columns):
            rows[row][column] = tidied(text) or rows[row][column]
