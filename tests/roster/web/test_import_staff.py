import io
from datetime import date

import openpyxl
import pytest

from roster.actions import staff as staff_actions
from roster.actions.imports import staff as staff_import
from roster.models.rules import Rule
from roster.models.units import Person
from tests.roster.conftest import Import, member, url
from tests.spreadsheets import delimited, ods, turned, xls, xlsx

LIST = [
    ["Ward 4 staff"],
    [],
    ["Staff no", "Surname", "First name", "Grade", "Hours", "E-mail", "Start date", "Locker"],
    ["007", "Novák", "Di", "RN, Senior", "37,5", "di@example.org", "25/01/2027", 12],
    [8, "Lind", "Ed", "rn", 37.5, "", date(2027, 2, 1), 13],
    ["", "Total", "", "", 75],
]


def added(unit):
    members = unit.memberships.filter(rostered=True)[3:]
    return [(str(m), m.person.email, str(m.contract), [str(skill) for skill in m.skills.all()]) for m in members]


@pytest.mark.parametrize("save", [delimited, xlsx, xls, ods, lambda rows: xlsx(turned(rows), Notes=[["Ring Di"]])])
def test_a_list_with_headings(admin, unit, save):
    going = Import(admin, "staff", unit, save(LIST))
    assert all(text in going.text for text in ("'Ward 4 staff'", "'Locker'", "'Total'", "2 new to the unit"))
    assert added(unit) == []
    going.apply()
    assert added(unit) == [
        ("Di Novák", "di@example.org", "37.5 hours", ["RN", "Senior"]),
        ("Ed Lind", "", "37.5 hours", ["RN"]),
    ]
    di = member(unit, "Di Novák")
    assert (di.staff_number, di.starts) == ("007", date(2027, 1, 25))
    assert Import(admin, "staff", unit, save(LIST)).changes == {}


@pytest.mark.parametrize("separator", [", ", "\t", ";"])
def test_pasted_names_with_anything_after_them(admin, unit, separator):
    text = "Di Novak|RN|37.5 hours|di@example.org\r\n\r\nEd|3 shifts|rn\r\nFlo|37.5\r\nana\nGus".replace("|", separator)
    Import(admin, "staff", unit, text).apply()
    assert added(unit) == [
        ("Di Novak", "di@example.org", "37.5 hours", ["RN"]),
        ("Ed", "", "3 shifts", ["RN"]),
        ("Flo", "", "37.5 hours", []),
        ("Gus", "", "None", []),
    ]


def test_it_updates_those_who_are_there_and_a_blank_changes_nothing(admin, unit):
    Import(admin, "staff", unit, "Name,ID,Level,Hours\nAna,1,2,36").apply()
    going = Import(admin, "staff", unit, "Name,ID,Level,Hours\nAna Lind,1,,30")
    assert going.changes["Ana"] == ["name: Ana Lind", "contract: 30 hours"]
    going.apply()
    assert [str(skill) for skill in member(unit, "Ana Lind").skills.all()] == ["Level 2"]


def test_skills_as_ticks_and_columns_that_she_explains(admin, unit):
    unit.skills.create(name="Triage")
    rows = [["Collega", "Triage", "Uren"], ["Di", "x", 24], ["Ed", "no", 24]]
    Import(admin, "staff", unit, rows).answer(first="The columns").answer(Collega="Name", Uren="Hours").apply()
    assert added(unit) == [("Di", "", "24 hours", ["Triage"]), ("Ed", "", "24 hours", [])]
    assert Import(admin, "staff", unit, rows).changes == {}


def test_a_tick_adds_one_skill_and_a_cross_takes_one(admin, unit):
    member(unit, "Ana").skills.set([unit.skills.create(name=name) for name in ("RN", "Triage")])
    unit.skills.create(name="ICU")
    Import(admin, "staff", unit, "Name,ICU,Triage,E-mail\nAna,1,0,n/a").apply()
    assert [str(skill) for skill in member(unit, "Ana").skills.all()] == ["RN", "ICU"]


def test_a_number_alone_does_not_make_her_someone_else(admin, unit):
    Import(admin, "staff", unit, "ID,Name\n1,Grace Key").apply()
    assert "Zoe Quinn has the staff number of Grace Key" in Import(admin, "staff", unit, "ID,Name\n1,Zoe Quinn").text


def test_what_could_be_two_things_is_asked(admin, unit):
    rows = [["Name", "First day"], ["Night staff"], *([name, "01/02/2027"] for name in ("Ana Silva", "Di", "Ed"))]
    going = Import(admin, "staff", unit, rows)
    for doubt in ("a person or a heading", "could be Ana, or someone new", "1 Feb 2027 or 2 Jan 2027"):
        assert doubt in going.text
    going.answer(Night="Nobody", Silva="Ana", Date="The month").apply()
    assert [row[0] for row in added(unit)] == ["Di", "Ed"]
    assert member(unit, "Ana").starts == date(2027, 1, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Di\nEd, ed@", "Cell B2: 'ed@' is not an e-mail address"),
        ("Di, 4711", "Cell B1: '4711' cannot be the hours of a week"),
        ("Name,Hours\nDi,20\ndi,30", "appears twice, in cell A2 and cell A3"),
        ("Name,ID\nDi,1\nEd,01", "Ed has the staff number of Di"),
        ("Name,Start date\nDi,soon", "Cell B2: 'soon' is not a date"),
        ("Silva, Di\nLind, Ed\nNovak, Flo", "parts of names"),
    ],
)
def test_a_fault_is_named_and_nobody_is_added(admin, unit, text, message):
    going = Import(admin, "staff", unit, text)
    assert message in going.text
    going.apply()
    assert added(unit) == []


def test_a_head_nurse_is_asked_about_a_skill_that_may_be_misspelt(head, unit):
    unit.skills.create(name="Senior")
    going = Import(head, "staff", unit, "Di, Senoir")
    assert "did you mean 'Senior'?" in going.text
    going.answer(Senoir="Senior").apply()
    assert added(unit) == [("Di", "", "None", ["Senior"])]


def test_she_cannot_change_an_admin_or_an_accounts_address(head, admin, nurse, unit):
    rows = [["Name", "E-mail"], [admin.user.person.name, "x@example.org"], ["Ana", "y@example.org"]]
    Import(head, "staff", unit, rows).apply()
    assert not Person.objects.exclude(email="").exists()


def test_it_applies_wholly_or_not_at_all(head, unit):
    senior, _ = (unit.skills.create(name=name) for name in ("Senior", "Junior"))
    member(unit, "Ana").skills.add(senior)
    parameters = {"most": 3, "who": {"skills": [str(senior.pk)]}}
    Rule.objects.create(unit=unit, kind="run", name="Seniors' runs", locked=True, parameters=parameters)
    assert "only an admin can do it" in Import(head, "staff", unit, "Di, Junior\nAna, Junior").apply().text
    assert added(unit) == []


def test_a_code_page_can_be_put_right(admin, unit):
    Import(admin, "staff", unit, "Name\nLőrinc".encode("cp1250")).answer(letters="Central European (W").apply()
    assert added(unit)[0][0] == "Lőrinc"


def test_the_template_filled_in(admin, unit):
    book = openpyxl.load_workbook(io.BytesIO(admin.get(url("staff-template", unit)).content))
    for column, value in enumerate(["<b>Di", "", "", "RN", "", "", 3], 1):
        book.active.cell(5, column, value)
    book.save(saved := io.BytesIO())
    going = Import(admin, "staff", unit, saved.getvalue())
    assert "<b>" not in going.response.text
    going.apply()
    assert added(unit) == [("<b>Di", "", "3 shifts", ["RN"])]


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        ([["Name", "Start date", "End date"], ["Di", "2027-02-01", "2027-01-01"]], "last day is before the first"),
        ([["Name", "Contract"], ["Di", "Whenever"]], "is none of the unit's contracts"),
    ],
)
def test_a_row_that_cannot_be_taken_holds_the_list_back(head, unit, rows, fault):
    going = Import(head, "staff", unit, rows)
    assert (fault in going.text, going.response.context["is_ready"]) == (True, False)


def test_a_list_of_more_people_than_a_unit_can_have_is_refused_at_its_preview(admin, unit):
    going = Import(admin, "staff", unit, [["Name", "ID"], *([f"Nurse {n}", n] for n in range(1, 1501))])
    assert "would add 1,500 people, and a unit can have 1,000 people at most" in going.text
    assert "Import it" not in going.text


@pytest.mark.parametrize(
    ("rows", "fits"),
    [
        ("Di,\nEd,\nAna,", True),
        ("Di,\nEd,\nFlo,", False),
        ("Flo,2020-01-31\nDi,\nEd,", True),
        ("Ana,2020-01-31\nDi,\nEd,\nFlo,", True),
    ],
)
def test_the_preview_counts_those_who_are_there_and_not_those_who_have_left(admin, unit, monkeypatch, rows, fits):
    most = unit.memberships.count() + 2
    for module in (staff_import, staff_actions):
        monkeypatch.setattr(module, "MOST_NURSES", most)
    going = Import(admin, "staff", unit, f"Name,Last day\n{rows}")
    assert ("people at most" not in going.text) == fits
    going.apply()
    assert unit.memberships.filter(person__name="Ed").exists() == fits
