"""The formulas of the exported workbooks, worked out by LibreOffice, against the product's own figures."""

import io
import random
import shutil
import subprocess
from datetime import date, timedelta

import openpyxl
import pytest

from roster.actions.drafts import write_draft
from roster.actions.plans import create_plan
from roster.bridge.loading import create_unit_from_ward
from roster.models.accounts import User
from roster.models.jobs import Job
from roster.store.drafts import with_shifts
from roster.worker.running import run_job
from scheduler.formats.json_files import WARD_FILE
from tests.roster.conftest import client_of, url
from tests.wards import example_plan, ward_data

START = date(2027, 3, 22)  # the clocks go forward in the night before its seventh day
SHIFTS = [
    {"code": "D", "start": "07:00", "end": "14:20"},
    {"code": "d", "start": "08:00", "end": "12:00"},
    {"code": "D*", "start": "07:00", "end": "19:30", "paid_hours": 11.5},
    {"code": "1", "start": "13:00", "end": "21:00"},
    {"code": "01", "start": "21:00", "end": "07:00"},
]
COVER = {"kind": "cover", "needs": [{"shifts": ["D"], "target": 2}, {"shifts": ["01"], "skill": "RN", "target": 1}]}


def ward():
    study = {"date": str(START + timedelta(9)), "name": "Study", "start": "09:00", "end": "12:20"}
    nurses = [
        {"name": "Ana", "skills": ["Senior"], "other_work": [study]},
        {
            "name": "Bo",
            "skills": ["RN"],
            "leave": [{"first": str(START + timedelta(2)), "last": str(START + timedelta(3))}],
        },
        {"name": "Cy", "skills": ["RN"], "counts_toward_cover": False},
        *({"name": f"Nurse {number}"} for number in range(4)),
    ]
    skills = [{"name": "RN"}, {"name": "Senior", "includes": ["RN"]}]
    data = ward_data(COVER, days=14, start=START, shifts=SHIFTS, skills=skills, time_zone="Europe/London")
    return WARD_FILE.validate(data | {"nurses": nurses}, "test")


def figures(formulas, results):
    """What each formula of one workbook comes to in another."""
    values = openpyxl.load_workbook(io.BytesIO(results), data_only=True)
    return {
        f"{tab.title}!{cell.coordinate}": values[tab.title][cell.coordinate].value
        for tab in openpyxl.load_workbook(io.BytesIO(formulas))
        for row in tab.iter_rows()
        for cell in row
        if cell.data_type == "f"
    }


def without_results(data, **typed):
    """Saved by a library that cannot calculate, so that LibreOffice finds no result to copy."""
    book = openpyxl.load_workbook(io.BytesIO(data))
    for address, text in typed.items():
        book.active[address] = text
    book.save(saved := io.BytesIO())
    assert set(figures(data, saved.getvalue()).values()) == {None}
    return saved.getvalue()


def recalculated(folder, books):
    assert shutil.which("soffice"), "install LibreOffice Calc, which is libreoffice-calc-nogui in Debian"
    paths = [folder / f"{number}.xlsx" for number in range(len(books))]
    for path, data in zip(paths, books, strict=True):
        path.write_bytes(data)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out", *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    return [(folder / "out" / path.name).read_bytes() for path in paths]


def test_the_totals_are_ours_and_follow_what_is_typed(db, clock, tmp_path):
    client = client_of(User.objects.create_superuser("root"))
    period = create_unit_from_ward(ward=ward())
    ids = dict(period.unit.shifts.values_list("code", "pk"))
    chance = random.Random(3)
    lines = {str(each.pk): chance.choices([None, *ids.values()], k=14) for each in period.unit.memberships.all()}
    ana, bo, *_ = lines.values()
    ana[0], ana[1], ana[5], ana[9] = ids["D"], ids["d"], ids["01"], None
    bo[2:6] = [None] * 4

    def exported():
        write_draft(period, with_shifts(period, lines), user=None, label="Test")
        return client.get(url("workbook", period.unit, period)).content

    before = exported()
    ana[:2] = [ids["01"], None]
    after = exported()
    saved = create_plan(plan=example_plan())
    client.post(saved.get_absolute_url())
    run_job(Job.objects.get().pk)
    plan = client.get(url("plan-workbook", saved)).content

    books = [without_results(before), without_results(before, B5="01", C5=None), without_results(plan)]
    assert figures(before, before) != figures(after, after)
    for ours, theirs in zip((before, after, plan), recalculated(tmp_path, books), strict=True):
        assert figures(ours, theirs) == pytest.approx(figures(ours, ours))
