"""Short sheets, in which one layout easily passes for another, and the marks and remarks that wards add to them."""

from datetime import date

import pytest

from tests.scheduler.formats.tables.rosters import fault, lines, ward_of, with_absences
from tests.spreadsheets import xlsx
from tests.wards import EIGHT_HOURS

MONDAY = date(2027, 3, 29)
WARD = ward_of(["Ana Silva", "Bo Berg"], days=4, start=MONDAY)
DATES = WARD.period.dates
ANA = ["Ana Silva", "D", "D", "", "N"]
BO = ["Bo Berg", "E", "", "E", "E"]
LINES = {"Ana Silva": "DD.N", "Bo Berg": "E.EE"}


def listed(title, remark):
    names = ["Ana Silva", "Bo Berg", "Ana Silva", "Bo Berg"]
    rows = [[when, "D", name, ""] for when, name in zip(DATES, names, strict=True)]
    rows[1][3] = remark
    return [["Date", "Shift", "Nurse", title], *rows]


@pytest.mark.parametrize("text", ["Bo Berg ✗", "❌ Bo Berg", "Bo Berg 🤒", "Bo Berg →", "~~Bo Berg~~", "B̶o̶ Berg"])
def test_a_name_that_is_marked_or_struck_out_is_asked_about(text):
    assert "cell C2" in fault([["Shift", *DATES], ["Day", "Ana Silva", text, "Bo Berg", "Ana Silva"]], WARD)


@pytest.mark.parametrize(
    ("title", "remark", "line"),
    [
        ("Notes", "sick", ".L.D"),
        ("Sick", "x", ".L.D"),
        ("Status", "Cancelled", "...D"),
        ("Cancelled", "yes", "...D"),
        ("Bemerkung", "entfällt", "...D"),
        ("Leave left", "12", ".D.D"),
    ],
)
def test_a_list_with_each_date_once_has_its_remarks_read(title, remark, line):
    assert with_absences(listed(title, remark), WARD) == {"Ana Silva": "D.D.", "Bo Berg": line}


@pytest.mark.parametrize(
    ("title", "remark"), [("Covered by", "Ana Silva"), ("Notes", "did not attend"), ("Worked?", "No")]
)
def test_a_listed_shift_that_may_not_be_worked_is_asked_about(title, remark):
    assert "cell D3" in fault(listed(title, remark), WARD)


@pytest.mark.parametrize("remark", [["", "", "sick"], ["Sick", "", "Ana Silva"], ["Notes", "", "Ana off sick"]])
def test_a_remark_of_absence_under_a_date_is_asked_about(remark):
    assert "cell C3" in fault(xlsx([["Name", *DATES], ANA, remark, BO]), WARD)


@pytest.mark.parametrize("legend", [["", "AL", "Annual leave"], ["Key", "AL = leave"], ["On leave", 0, 1, 0, 0]])
def test_a_legend_of_absences_is_no_remark(legend):
    assert lines(xlsx([["Name", *DATES], ANA, BO, legend]), WARD) == LINES


def test_a_row_that_repeats_who_is_on_leave_is_no_remark():
    rows = [["Name", *DATES], ["Ana Silva", "D", "D", "AL", "N"], BO, ["On leave", "", "", "Ana Silva", ""]]
    assert with_absences(rows, WARD)["Ana Silva"] == "DDLN"


@pytest.mark.parametrize("title", ["May 2027", "KW 20", "Week 14"])
def test_weekdays_under_another_month_or_week_are_asked_about(title):
    rows = [["Name", "Mon", "Tue", "Wed", "Thu"], ANA, BO]
    assert f"it says {title!r}" in fault([[title], *rows], WARD)
    assert lines([["Week 13"], *rows], WARD) == LINES


def test_a_week_s_date_may_have_its_own_cell_and_end_a_short_week():
    ward = ward_of(["Ana Silva"], days=19, start=MONDAY)
    weekdays = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
    rows = []
    for last, line in ((4, "DDDDDEE"), (11, "NNNEEEE"), (16, "EEDDD")):
        rows += [["Week ending", date(2027, 4, last)], ["Name", *weekdays[: len(line)]], ["Ana Silva", *line]]
    assert lines(xlsx(rows), ward) == {"Ana Silva": "DDDDDEENNNEEEEEEDDD"}


@pytest.mark.parametrize("last", ["01/04/207", "31/04/2027", "01/05/2027"])
def test_a_mistyped_last_date_is_named(last):
    assert "cell E1" in fault([["Name", "29/03/2027", "30/03/2027", "31/03/2027", last], ANA, BO], WARD)


def test_ticks_under_a_ward_s_only_shift():
    ward = ward_of(["Ana Silva"], days=4, start=MONDAY, shifts=EIGHT_HOURS[:1])
    assert lines([["Name", *DATES], ["", *"DDDD"], ["Ana Silva", "X", "", "", "X"]], ward) == {"Ana Silva": "D..D"}


def test_a_heading_may_be_a_code_and_the_word_shift():
    rows = [["", *DATES], ["E shift"], ["", "Ana Silva", "Bo Berg", "Bo Berg", "Ana Silva"]]
    assert lines(rows, WARD) == {"Ana Silva": "E..E", "Bo Berg": ".EE."}


def test_her_own_tab_may_have_her_name_over_its_weekdays():
    ward = ward_of(["Ana Silva"], days=7, start=MONDAY)
    days = [[when, f"{when:%a}", "07:00", "15:00"] for when in ward.period.dates]
    assert lines(xlsx([["Name:", "Ana Silva"], [], ["Date", "Day", "In", "Out"], *days]), ward) == {
        "Ana Silva": "D" * 7
    }
