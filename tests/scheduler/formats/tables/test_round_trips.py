"""A roster, written in any layout, is read back the same or refused. It is never read differently."""

import os
import random
from datetime import date, timedelta

import pytest

from scheduler import InputError
from tests.scheduler.formats.tables.layouts import LAYOUTS, Plan
from tests.scheduler.formats.tables.rosters import DATES, LINES, ward_of, with_absences

SEEDS = int(os.environ.get("SHEET_SEEDS", "12"))
NAMES = ["Ana Silva", "Bo", "Cy Okafor", "Jo Key", "Li Sum", "May Day"]
REMARKS = ["{} (sick)", "{} off", "Locum (instead of {})", "{}?", "{} - cancelled", "{} 08-12", "Vacant", "not {}"]


def by_name(layout):
    return layout.__name__


@pytest.mark.parametrize("layout", LAYOUTS, ids=by_name)
def test_an_ordinary_sheet_is_read(layout):
    lines = LINES | {"Ana Silva": "DDE.NNLLLDEE.."}
    assert with_absences(layout(Plan(DATES, lines))) == lines


def random_plan(chance):
    start = date(2027, 1, 1) + timedelta(chance.randrange(365))
    days = chance.choice([7, 14, 28])
    names = chance.sample(NAMES, chance.randint(2, 6))
    codes = chance.choice(["DEN..L", "DDDN....", "DENDEN.", "DEN.........L"])
    lines = {name: "".join(chance.choices(codes, k=days)) for name in names}

    places = [(day, code) for day in range(days) for code in "DEN"]
    remarks = set()
    for day, code in chance.sample(places, chance.choice([0, 0, 1, 2])):
        absent = [name for name in names if lines[name][day] in ".L"]
        if absent:
            remarks.add((day, code, chance.choice(REMARKS).format(chance.choice(absent))))
    return Plan(
        [start + timedelta(day) for day in range(days)],
        lines,
        leave_word=chance.choice(["AL", "Leave", "Urlaub", "휴가", "sick"]),
        off_word=chance.choice(["", "", "off", "-"]),
        tick=chance.choice("x✓1"),
        gaps=frozenset(chance.sample(places, chance.choice([0, 1, 3, days]))),
        remarks=frozenset(remarks),
    )


@pytest.mark.parametrize("layout", LAYOUTS, ids=by_name)
def test_a_roster_with_gaps_leave_and_remarks_is_never_misread(layout):
    read = 0
    for seed in range(SEEDS // 3 if "tab" in by_name(layout) else SEEDS):  # each workbook starts a process
        plan = random_plan(random.Random(f"{by_name(layout)} {seed}"))
        ward = ward_of(plan.lines, len(plan.dates), plan.dates[0])
        try:
            found = with_absences(layout(plan), ward)
        except InputError:
            continue
        assert found == plan.lines, f"seed {seed}"
        read += 1
    assert read, "every sheet was refused"
