"""xlsx, xls and ods files.

They are unpacked in a process of their own, with limits on its memory and time. The library that does it sets aside
room for whatever size a file claims, and ends the process if it cannot.
"""

import json
import subprocess

from scheduler import words
from scheduler.errors import InputError
from scheduler.formats.tables.table import Book, Table, tidied
from scheduler.processes import python_running
from scheduler.words import Words, say
from scheduler.words.storing import from_json

MOST_SECONDS = 30


def read_workbook(data: bytes, source: str) -> Book:
    command = python_running("scheduler.formats.tables.unpacking")
    try:
        ended = subprocess.run(command, input=data, capture_output=True, timeout=MOST_SECONDS, check=False)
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
    notes: list[Words] = [
        say("Skipped the tab {name!r}: it is hidden.", name=tab["name"]) for tab in answer["tabs"] if tab["is_hidden"]
    ]
    return Book(source, [_table(tab, is_named=len(shown) > 1) for tab in shown], notes)


def _table(tab: dict, *, is_named: bool) -> Table:
    rows = {
        row: filled
        for row, columns, texts in tab["rows"]
        if (filled := {column: cell for column, text in zip(columns, texts, strict=True) if (cell := tidied(text))})
    }
    merged = {
        (row, column): (top, left)
        for top, left, bottom, right in tab["merged"]
        for row in range(top, bottom + 1)
        for column in range(left, right + 1)
    }
    return Table(tidied(tab["name"]), rows, merged, has_siblings=is_named)
