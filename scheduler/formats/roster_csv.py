"""The roster CSV: the header `nurse` and ISO dates, then a row for each nurse. A blank cell is a day off."""

import csv
import io
from collections.abc import Iterable

from scheduler.grid import Roster, to_cells
from scheduler.ward import Ward

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


def format_roster(ward: Ward, roster: Roster) -> str:
    to_cells(ward, roster)
    return format_csv([["nurse", *ward.period.dates], *([name, *roster[key]] for key, name in ward.names.items())])


def format_csv(rows: Iterable[Iterable[object]]) -> str:
    """An apostrophe keeps a spreadsheet from running a user's text as a formula."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell for cell in row]
        for row in rows
    )
    return text.getvalue()
