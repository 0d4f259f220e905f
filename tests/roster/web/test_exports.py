import csv
import io
import random
import re
from datetime import date, timedelta

import openpyxl
import pytest
from pypdf import PdfReader

from roster.actions.drafts import write_draft
from roster.bridge.building import ward_for_file
from roster.bridge.loading import create_unit_from_ward
from roster.models.units import Person, Role
from roster.store.drafts import with_shifts
from scheduler import load_roster
from scheduler.formats.json_files import WARD_FILE
from tests.roster.conftest import Import, edit, fill, join, page, publish, submit, url
from tests.wards import TWELVE_HOURS, make_ward, ward_data

LEGAL = ["DD....D", "..DD...", "....DD."]
AWKWARD_NAMES = ["=1+1", "<b>", "Total", "Ελένη", "Мария", "007", "'t Hart", "Lind, Ed", "D", "@home", "May", "Legend"]
AWKWARD_CODES = ["D", "d", "N*", "1", "2", "Lv", "X", "07", "1.5", "Ф", "L/D", "1E3"]


def get(client, route, period, **query):
    response = client.get(url(route, period.unit, period), query)
    assert response.status_code == 200
    return response


def pdf_pages(response):
    return PdfReader(io.BytesIO(response.content)).pages


def rename(name, new):
    Person.objects.filter(name=name).update(name=new)


def random_period(chance, nurses, days):
    """With a draft, leave and study days."""
    start = date(2027, 1, 1) + timedelta(chance.randrange(365))
    codes = chance.sample(AWKWARD_CODES, chance.randint(1, 5))
    shifts = [{"code": code, "start": f"{3 * n + 6}:00", "end": f"{3 * n + 10}:30"} for n, code in enumerate(codes)]
    names = chance.sample(AWKWARD_NAMES + [f"Nurse {number}" for number in range(max(4, nurses))], nurses)
    away = [str(start + timedelta(day)) for day in chance.sample(range(days), 2)]
    people = [{"name": name} for name in names]
    people[0] |= {"leave": [{"first": away[0], "last": away[0]}]}
    people[0] |= {"other_work": [{"date": away[1], "name": "=Study", "start": "09:00", "end": "12:00"}]}
    data = ward_data(days=days, start=start, shifts=shifts, holidays={away[0]: "Feast"}) | {"nurses": people}
    period = create_unit_from_ward(ward=WARD_FILE.validate(data, "test"))
    ids = [None, *period.unit.shifts.values_list("pk", flat=True)]
    cells = {str(member.pk): chance.choices(ids, k=days) for member in period.unit.memberships.all()}
    write_draft(period, with_shifts(period, cells), user=None, label="Random")
    codes = dict(zip(ids, [None, *codes], strict=True))
    return period, {name: tuple(codes[pk] for pk in line) for name, line in zip(names, cells.values(), strict=True)}


@pytest.mark.parametrize("seed", range(10))
def test_a_random_roster_comes_back_from_each_file(seed, tmp_path):
    chance = random.Random(seed)
    period, roster = random_period(chance, chance.randint(1, 12), chance.choice([7, 14, 28, 31, 56]))
    head = join(period.unit, Role.HEAD)
    for route in ("workbook", "roster-csv"):
        (tmp_path / "file").write_bytes(data := get(head, route, period).content)
        assert load_roster(ward_for_file(period), tmp_path / "file") == roster
        going = Import(head, "roster", period, data)
        assert (going.changes, going.response.context["is_ready"]) == ({}, True)
    printed = [text for each in pdf_pages(get(head, "wall-pdf", period)) for text in each.extract_text().split()]
    for code in {code for line in roster.values() for code in line if code}:
        assert printed.count(code) >= sum(line.count(code) for line in roster.values())


def test_the_workbook(head, period):
    fill(head, period, *LEGAL)
    rename("Ana", "=1+1")
    data = get(head, "workbook", period, paper="letter").content
    tab, values = (openpyxl.load_workbook(io.BytesIO(data), data_only=only).active for only in (False, True))
    assert (tab["A5"].value, tab["A5"].data_type) == ("=1+1", "s")
    assert (tab["B5"].value, tab["B5"].fill.fgColor.rgb) == ("D", "FFFDE49B")
    assert [(tab[cell].data_type, values[cell].value) for cell in ("I5", "J5", "B9")] == [("f", 3), ("f", 24), ("f", 1)]
    assert (tab.freeze_panes, tab.print_title_rows, tab.page_setup.orientation) == ("B5", "$1:$4", "landscape")
    assert tab.page_setup.paperSize == 1
    assert [tab[cell].value for cell in ("A13", "B14", "C14")] == ["Legend", "D", "Day 07:00–15:00"]


class TestTheWall:
    @pytest.mark.parametrize(("paper", "size"), [("a4", [842, 595]), ("letter", [792, 612])])
    def test_each_page_has_the_heading_the_dates_and_the_legend(self, paper, size):
        period, roster = random_period(random.Random(1), 70, 28)
        pages = pdf_pages(get(join(period.unit, Role.HEAD), "wall-pdf", period, paper=paper))
        assert len(pages) == 3
        texts = [each.extract_text() for each in pages]
        for each, whole in zip(pages, texts, strict=True):
            assert [round(side) for side in each.mediabox.upper_right] == size
            for text in ("Test ward", str(period), "Draft, not published", "Mo", "06:00–10:30"):
                assert text in whole
        assert all(name in "".join(texts) for name in roster)

    def test_letters_that_no_font_has_are_reported(self, head, period, settings, tmp_path):
        (tmp_path / "Damaged.ttf").write_bytes(b"no font")
        settings.FONT_FOLDERS = [tmp_path, tmp_path / "missing"]
        fill(head, period, *LEGAL)
        rename("Ana", "สมศรี <b>")
        told = get(head, "wall-pdf", period).text
        assert "สมศรี &lt;b&gt;" in told
        assert "สมศรี &lt;b&gt;" in page(head, re.search(r'href="([^"]*/print/[^"]*)"', told)[1])
        assert "????? <b>" in pdf_pages(get(head, "wall-pdf", period, anyway=""))[0].extract_text()

    @pytest.mark.parametrize("route", ["wall-pdf", "my-month", "print-view"])
    def test_a_nurse_gets_nothing_of_a_draft(self, head, nurse, period, route):
        fill(head, period, *LEGAL)
        assert nurse.get(url(route, period.unit, period)).status_code == 404
        publish(head, period)
        edit(head, period, "Ana", 3, shift="N", note="Secret")
        response = get(nurse, route, period, version="")
        text = response.text if route == "print-view" else pdf_pages(response)[0].extract_text()
        assert "Version 1" in text
        assert "Secret" not in text

    def test_her_own_month(self, head, nurse, period):
        fill(head, period, *LEGAL)
        publish(head, period)
        (only,) = pdf_pages(get(nurse, "my-month", period))
        text = only.extract_text()
        assert all(part in text for part in ("Ana · Test ward", "Version 1", "18 Jan"))
        assert (text.count("07:00–15:00"), text.count("Day off")) == (3, 4)


class TestPlannedHours:
    def rows(self, head, period, **query):
        return list(csv.DictReader(io.StringIO(get(head, "planned-hours", period, **query).text.lstrip("\ufeff"))))

    def test_overtime_follows_the_rule_book_until_the_unit_says_otherwise(self):
        overtime = {"kind": "count", "what": "hours", "per": "week", "most": 40, "goal": {}}
        period = create_unit_from_ward(ward=make_ward(overtime, shifts=TWELVE_HOURS))
        head = join(period.unit, Role.HEAD)
        fill(head, period, "DD...NN")
        rename("Ana", "=1+1")
        assert self.rows(head, period) == [
            {
                "nurse": "'=1+1",
                "staff_number": "",
                "pay_period_start": "2027-01-18",
                "pay_period_end": "2027-01-24",
                "days_rostered": "7",
                "planned_regular_hours": "40",
                "planned_overtime_hours": "8",
                "planned_night_hours": "24",
                "planned_weekend_hours": "24",
                "planned_holiday_hours": "0",
                "planned_leave_hours": "0",
                "roster": "Draft, not published",
            }
        ]
        submit(head, url("pay-rules", period.unit, period), overtime_past_day=8)
        assert self.rows(head, period)[0]["planned_overtime_hours"] == "16"
        period.unit.refresh_from_db()
        assert create_unit_from_ward(ward=ward_for_file(period)).unit.pay.overtime_past_day == 8

    def test_a_pay_period_takes_in_the_published_roster_beside_it(self, head, period):
        following = period.unit.periods.create(start="2027-01-25", end="2027-01-31")
        following.refresh_from_db()
        for each in (period, following):
            fill(head, each, *LEGAL)
        submit(head, url("pay-rules", period.unit, period), period="two_weeks", anchor="2027-01-04")
        assert [self.rows(head, period)[0][key] for key in ("days_rostered", "planned_regular_hours")] == ["7", "24"]
        publish(head, following)
        assert [self.rows(head, period)[0][key] for key in ("days_rostered", "planned_regular_hours")] == ["14", "48"]
