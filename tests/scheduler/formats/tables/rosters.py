"""One roster, over the end of a month, and the means to read it back."""

import io
from datetime import date

import pytest

from scheduler import InputError
from scheduler.formats.tables.opening import open_book
from scheduler.formats.tables.rosters import read_roster
from tests.spreadsheets import delimited
from tests.wards import make_ward

LINES = {
    "Ana Silva": "DDE.NN..DDEE..",
    "Bo Åkesson": ".EENN..DD..DDE",
    "Cy Okafor": "N..DDEEN..DN.D",
    "Di Novák": "EN..ED.EEN...N",
}
START = date(2027, 1, 25)


def ward_of(names=LINES, days=14, start=START, **more):
    nurses = [{"name": name, "id": f"0{number}7"} for number, name in enumerate(names, 1)]
    return make_ward(days=days, start=start, nurses=nurses, **more)


WARD = ward_of()
DATES = WARD.period.dates


def grid(spell=lambda when: when, off="", names=lambda name: [name], head=("Name",), days=slice(None), **codes):
    cells = {".": off, **codes}
    rows = [[*names(name), *(cells.get(code, code) for code in line[days])] for name, line in LINES.items()]
    return [[*head, *map(spell, DATES[days])], *rows]


def shifts():
    return [
        (when, name, line[day]) for day, when in enumerate(DATES) for name, line in LINES.items() if line[day] != "."
    ]


def read(content, ward=WARD, tab=""):
    """The lines by name, and the notes. Rows are saved as CSV."""
    data = content if isinstance(content, bytes) else delimited(content)
    _, found, notes = read_roster(ward, open_book(io.BytesIO(data), "file", expected=ward.names.values()), tab)
    return {ward.names[key]: "".join(code or "." for code in line) for key, line in found.items()}, " ".join(
        map(str, notes)
    )


def with_absences(content, ward=WARD):
    """The lines by name, with L for the leave and S for the study days that the sheet adds."""
    data = content if isinstance(content, bytes) else delimited(content)
    ward, found, _ = read_roster(ward, open_book(io.BytesIO(data), "file"))

    def mark(nurse, when):
        if any(leave.first <= when <= leave.last for leave in nurse.leave):
            return "L"
        return "S" if any(work.date == when for work in nurse.other_work) else "."

    return {
        nurse.name: "".join(
            code or mark(nurse, when) for when, code in zip(ward.period.dates, found[nurse.key], strict=True)
        )
        for nurse in ward.nurses
    }


def lines(content, ward=WARD, tab=""):
    return read(content, ward, tab)[0]


def fault(content, ward=WARD, tab=""):
    with pytest.raises(InputError) as raised:
        read(content, ward, tab)
    return str(raised.value)
