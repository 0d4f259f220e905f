"""Wards, rosters and plans, to and from paths."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import IO

from scheduler.formats.benchmark import parse_benchmark
from scheduler.formats.json_files import PLAN_FILE, WARD_FILE
from scheduler.formats.roster_csv import format_roster
from scheduler.formats.tables.opening import open_book
from scheduler.formats.tables.rosters import read_roster
from scheduler.formats.text import opened, read_text
from scheduler.grid import Roster
from scheduler.staffing.plan import Plan
from scheduler.ward import Ward


def load_ward(path: str | PathLike[str]) -> Ward:
    """Reads a ward file, or a benchmark instance. Raises InputError, which names the place and the cause."""
    with opened(path) as file:
        return read_ward(file, str(path))


def read_ward(file: IO[bytes], source: str) -> Ward:
    text = read_text(file, source)
    is_json = source.lower().endswith(".json") or text.lstrip().startswith("{")
    return (WARD_FILE.parse if is_json else parse_benchmark)(text, source)


def load_plan(path: str | PathLike[str]) -> Plan:
    with opened(path) as file:
        return read_plan(file, str(path))


def read_plan(file: IO[bytes], source: str) -> Plan:
    return PLAN_FILE.parse(read_text(file, source), source)


def save_ward(ward: Ward, path: str | PathLike[str]) -> None:
    Path(path).write_text(WARD_FILE.format(ward), encoding="utf-8")


def load_roster(
    ward: Ward, path: str | PathLike[str], *, tab: str = "", on_note: Callable[[str], object] | None = None
) -> Roster:
    """Reads any spreadsheet that holds the ward's roster. `on_note` is told what was skipped or interpreted."""
    with opened(path) as file:
        book = open_book(file, str(path), expected=[*ward.names.values(), *(shift.name for shift in ward.shifts)])
    roster, notes = read_roster(ward, book, tab)
    for note in notes:
        if on_note:
            on_note(note)
    return roster


def save_roster(ward: Ward, roster: Roster, path: str | PathLike[str]) -> None:
    Path(path).write_text(format_roster(ward, roster), encoding="utf-8")
