"""Wards, rosters and plans, to and from paths."""

import re
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import IO

from scheduler.formats.benchmark import parse_benchmark
from scheduler.formats.competition import is_competition, parse_competition
from scheduler.formats.json_files import PLAN_FILE, WARD_FILE
from scheduler.formats.roster_csv import format_roster
from scheduler.formats.tables.opening import open_book
from scheduler.formats.tables.rosters import read_roster
from scheduler.formats.text import opened, read_text
from scheduler.grid import Roster
from scheduler.staffing.plan import Plan
from scheduler.ward import Ward
from scheduler.words import english


def load_ward(path: str | PathLike[str]) -> Ward:
    """Reads a ward.

    Args:
        path: A ward file, or an instance in the text format of Curtois and Qu's benchmark or of the second
            nurse rostering competition. See docs/files-and-commands.md.

    Raises:
        InputError: The file cannot be read, or is no valid ward. The message names the place and the cause.
    """
    if parts := competition_files(Path(path)):
        return parse_competition([(_text_of(part), str(part)) for part in parts], str(path))
    with opened(path) as file:
        return read_ward(file, str(path))


def competition_files(path: Path) -> list[Path]:
    """Those that a name such as `n030w4_1_6-2-9-1` stands for, if it is no file itself."""
    name = re.fullmatch(r"(n\d+w\d+)_(\d+)_(\d+(?:-\d+)*)", path.name)
    if not name or path.exists():
        return []
    scenario, history, weeks = name.groups()
    folder = path.parent / scenario if (path.parent / scenario).is_dir() else path.parent
    names = [f"Sc-{scenario}", f"H0-{scenario}-{history}", *(f"WD-{scenario}-{week}" for week in weeks.split("-"))]
    return [folder / f"{name}.txt" for name in names]


def _text_of(path: Path) -> str:
    with opened(path) as file:
        return read_text(file, str(path))


def read_ward(file: IO[bytes], source: str) -> Ward:
    text = read_text(file, source)
    is_json = source.lower().endswith(".json") or text.lstrip().startswith("{")
    if not is_json and is_competition(text):
        return parse_competition([(text, source)], source)
    return (WARD_FILE.parse if is_json else parse_benchmark)(text, source)


def load_plan(path: str | PathLike[str]) -> Plan:
    with opened(path) as file:
        return read_plan(file, str(path))


def read_plan(file: IO[bytes], source: str) -> Plan:
    return PLAN_FILE.parse(read_text(file, source), source)


def save_ward(ward: Ward, path: str | PathLike[str]) -> None:
    """Writes a ward file, which `load_ward` reads back.

    Args:
        ward: The ward.
        path: Where to write. A file that is there is replaced.

    Raises:
        OSError: The file cannot be written.
    """
    Path(path).write_text(WARD_FILE.format(ward), encoding="utf-8")


def load_roster(
    ward: Ward, path: str | PathLike[str], *, tab: str = "", on_note: Callable[[str], object] | None = None
) -> Roster:
    """Reads a roster from any spreadsheet that holds one. Leave in it is None, as a day off is.

    Args:
        ward: The ward whose people, shifts and dates are looked for.
        path: A workbook, or delimited text.
        tab: The tab to read. By default it is found.
        on_note: Is told of each thing that was skipped or interpreted.

    Raises:
        InputError: The file cannot be read, or does not hold one whole roster of this ward. The message names cells.
    """
    return load_roster_and_leave(ward, path, tab=tab, on_note=on_note)[0]


def load_roster_and_leave(
    ward: Ward, path: str | PathLike[str], *, tab: str = "", on_note: Callable[[str], object] | None = None
) -> tuple[Roster, Ward]:
    """Reads a roster as `load_roster` does, and also the leave and study days in its sheet.

    Args:
        ward: The ward whose people, shifts and dates are looked for.
        path: A workbook, or delimited text.
        tab: The tab to read. By default it is found.
        on_note: Is told of each thing that was skipped or interpreted.

    Returns:
        The roster, and the ward with that leave and those study days added, by which to judge it.

    Raises:
        InputError: The file cannot be read, or does not hold one whole roster of this ward. The message names cells.
    """
    with opened(path) as file:
        expected = [*ward.names.values(), *(shift.name for shift in ward.shifts)]
        book = open_book(file, str(path), expected=expected, tab=tab)
    with_leave, roster, notes = read_roster(ward, book, tab)
    for note in notes:
        if on_note:
            on_note(english(note))
    return roster, with_leave


def save_roster(ward: Ward, roster: Roster, path: str | PathLike[str]) -> None:
    """Writes a roster as CSV, with a row for each nurse and a column for each day.

    Args:
        ward: The roster's ward.
        roster: The roster.
        path: Where to write. A file that is there is replaced.

    Raises:
        OSError: The file cannot be written.
    """
    Path(path).write_text(format_roster(ward, roster), encoding="utf-8")
