"""A cell of a staff list is read as what it says, or she is asked; and she can overrule each skip and guess."""

import csv
import io

import openpyxl
import pytest

from roster.bridge.building import ward_for_file
from roster.models.rules import Rule
from roster.models.units import Membership, Unit
from tests.roster.conftest import Import, fill, member, url
from tests.spreadsheets import Formatted, xlsx


def bring(client, unit, content):
    return Import(client, "staff", unit, content)


def staff(unit, *fields):
    """Of those who were not there at first."""
    members = unit.memberships.filter(rostered=True)[3:]
    return {str(each): [str(getattr(each, field)) for field in fields] for each in members}


def is_ready(going):
    return going.response.context["is_ready"]


def give(unit, name, **facts):
    Membership.objects.filter(pk=member(unit, name).pk).update(**facts)


def number(unit, name):
    return member(unit, name).staff_number


class TestNamesakes:
    LIST = "Name,Staff no,Hours\nAna,4102,20"

    @pytest.fixture(autouse=True)
    def _numbered(self, unit):
        give(unit, "Ana", staff_number="4101")

    def test_someone_new_gets_a_name_of_her_own_and_keeps_it(self, head, unit):
        going = bring(head, unit, self.LIST)
        assert not is_ready(going)
        assert "Cell A2: Ana has the staff number 4101, and here it is 4102" in going.text
        going.answer(Ana="Someone new").apply()
        assert (number(unit, "Ana"), member(unit, "Ana").contract) == ("4101", None)
        assert staff(unit, "staff_number", "contract") == {"Ana (4102)": ["4102", "20 hours"]}
        again = bring(head, unit, f"{self.LIST}\nAna,4101,")
        assert (is_ready(again), again.changes) == (True, {})

    def test_a_corrected_number_holds_for_that_file_alone(self, head, unit):
        bring(head, unit, self.LIST).answer(Ana="Ana").apply()
        assert (number(unit, "Ana"), staff(unit)) == ("4102", {})
        give(unit, "Ana", staff_number="4101")
        assert not is_ready(bring(head, unit, self.LIST))

    def test_a_remembered_name_does_not_outweigh_a_number(self, head, unit):
        bring(head, unit, "Name\nAna Silva").answer(Silva="Ana").apply()
        assert "here it is 4102" in bring(head, unit, "Name,Staff no\nAna Silva,4102").text

    def test_a_first_number_can_be_said_to_be_a_namesakes(self, head, unit):
        going = bring(head, unit, "Name,Staff no\nBo,7")
        assert going.changes == {"Bo": ["staff number: 7"]}
        assert list(going.answer(Bo="Someone new").changes) == ["Bo (7)"]

    def test_two_in_one_file(self, head, unit):
        rows = "Name,Staff no\nDi,1\nDi,2\nBo,3\nBo,4"
        answers = {"Di (1)": "Someone new", "Di (2)": "Someone new", "Bo (3)": "Someone new", "Bo (4)": "Bo"}
        bring(head, unit, rows).answer(**answers).apply()
        assert (staff(unit, "staff_number"), number(unit, "Bo")) == (
            {"Di (1)": ["1"], "Di (2)": ["2"], "Bo (3)": ["3"]},
            "4",
        )
        assert bring(head, unit, rows).changes == {}
        assert "the unit has more than one Di" in bring(head, unit, "Name,Hours\nDi,20").text

    def test_another_address_is_asked_about_unless_the_number_is_hers(self, head, unit):
        bring(head, unit, "Ana, ana@example.org").apply()
        bring(head, unit, "Ana, lind@example.org").answer(Ana="Someone new").apply()
        assert (member(unit, "Ana").person.email, list(staff(unit))) == ("ana@example.org", ["Ana (lind)"])
        again = bring(head, unit, "Ana, lind@example.org\nAna, ana@example.org")
        assert (is_ready(again), again.changes) == (True, {})
        going = bring(head, unit, "Name,ID,E-mail\nAna,4101,new@example.org")
        assert going.changes == {"Ana": ["e-mail: new@example.org"]}


class TestZeros:
    @pytest.mark.parametrize(("code", "shown"), [("000000", "004101"), ("00-0000", "00-4101")])
    def test_they_are_put_back_never_taken_away_and_go_to_payroll(self, head, period, unit, code, shown):
        give(unit, "Ana", staff_number="4101")
        bring(head, unit, xlsx([["Name", "Staff no"], ["Ana", Formatted(4101, code, shown)]])).apply()
        lost = bring(head, unit, "Name,Staff no\nAna,4101")
        assert (is_ready(lost), lost.changes) == (True, {})
        fill(head, period, "D......")
        hours = csv.DictReader(io.StringIO(head.get(url("planned-hours", unit, period)).text))
        assert next(hours)["staff_number"] == shown

    def test_the_template_keeps_them_however_long_the_list(self, head, unit):
        tab = openpyxl.load_workbook(io.BytesIO(head.get(url("staff-template", unit)).content)).active
        assert (tab["B5"].number_format, tab.column_dimensions["B"].number_format) == ("@", "@")

    def test_of_two_numbers_payrolls_is_taken(self, head, unit):
        assert bring(head, unit, "Payroll no,Name,ID\n004101,Ana,1").changes == {"Ana": ["staff number: 004101"]}


class TestOverruling:
    def test_who_is_a_person(self, head, unit):
        rows = "Name,Grade\nJo Key,RN\nLi Sum,RN\nVacancy,RN\nBank,HCA\nMay Notes,RN\nTotal,4"
        going = bring(head, unit, rows)
        assert list(going.changes) == ["New skills", "Jo Key", "Li Sum"]
        assert "Skipped 'Vacancy' in cell A4, as a vacant post." in going.text
        going.answer(Notes="Someone new", Key="Nobody").apply()
        assert list(staff(unit)) == ["Li Sum", "May Notes"]

        again = bring(head, unit, rows)
        assert ("Skipped 'Jo Key'" in again.text, "Skipped 'May Notes'" in again.text) == (True, False)
        again.answer(Key="Someone new").apply()
        assert (list(staff(unit)), unit.aliases.count()) == (["Li Sum", "May Notes", "Jo Key"], 0)

    @pytest.mark.parametrize("name", ["Vacancy (maternity cover)", "Agency Medico"])
    def test_what_may_be_a_post_is_asked(self, head, unit, name):
        assert "could be a person or a post" in bring(head, unit, f"Name\n{name}").text

    def test_a_skipped_row_is_offered_however_many_are_new(self, head, unit):
        rows = [["Name"], *([f"Nurse {n}"] for n in range(160)), ["Bank"]]
        assert "Bank" in bring(head, unit, rows).answer(Bank="Someone new").changes

    def test_a_title_and_a_row_with_no_name(self, head, unit):
        give(unit, "Ana", staff_number="7")
        going = bring(head, unit, "Di,,\nName,ID,Hours\nEd,8,20\n,7,30").answer(
            **{"1: Di": "A person", "4: 7": "A person"}
        )
        going.apply()
        assert staff(unit, "contract") == {"Di": ["None"], "Ed": ["20 hours"]}
        assert (str(member(unit, "Ana").contract), unit.aliases.count()) == ("30 hours", 0)

    def test_a_person_who_was_taken_for_headings(self, head, unit):
        going = bring(head, unit, "Name,Grade\nDi,RN\nNavn,Level\nEd,RN").answer(**{"Row “3”": "A person"})
        assert list(going.changes) == ["New skills", "Di", "Navn", "Ed"]

    def test_headings_that_were_taken_for_a_title(self, head, unit):
        going = bring(head, unit, "Wie,Uren\nDi,20\nName,Hours\nEd,30").answer(Wie="The columns")
        assert list(going.answer(**{"“Wie”": "Name", "Uren": "Hours"}).changes)[1:] == ["Di", "Ed"]

    def test_columns(self, head, unit):
        going = bring(head, unit, "ID,Name,\n1,Di,0071").answer(ID="Unused", **{"“C”": "Staff number"})
        going.apply()
        assert staff(unit, "staff_number") == {"Di": ["0071"]}
        assert bring(head, unit, "ID,Name\n9,Ed").answer(ID="Staff number").changes["Ed"][1] == "staff number: 9"

    def test_a_number_before_the_name_in_a_list_with_no_headings(self, head, unit):
        going = bring(head, unit, "0071,Di\n0072,Ed")
        assert "Skipped column A" in going.text
        going.answer(**{"“A”": "Staff number"}).apply()
        assert staff(unit, "staff_number") == {"Di": ["0071"], "Ed": ["0072"]}

    def test_tabs(self, head, unit):
        data = xlsx([["Name", "ID"], ["Di", 1]], Leavers=[["Name", "ID"], ["Ed", 2]], Nights=[["Flo"]])
        going = bring(head, unit, data).answer(**{"“Leavers”": "Leave it out", "“Nights”": "Read it"})
        assert list(going.changes) == ["Flo", "Di"]

    def test_remembered_names_skills_and_contracts(self, head, unit):
        unit.skills.create(name="RN")
        unit.contracts.create(name="Short", hours=18)
        rows = "Name,Grade,Hours\nAna Silva,Sister,20"
        bring(head, unit, rows).answer(Silva="Ana", Sister="RN", **{"20 hours": "Short"}).apply()
        going = bring(head, unit, rows)
        assert all(f"Read '{text}' as" in going.text for text in ("Ana Silva", "Sister", "20 hours"))
        going.answer(Silva="Someone new", Sister="As it is written", **{"20 hours": "As it is written"}).apply()
        assert staff(unit, "contract") == {"Ana Silva": ["20 hours"]}
        assert (str(member(unit, "Ana Silva").skills.get()), unit.aliases.count()) == ("Sister", 0)


class TestFullTime:
    def test_it_is_asked_for_and_remembered(self, head, period, unit):
        going = bring(head, unit, "Name;WTE\nDi;0.8\nEd;0,8\nFlo;80\nGus;80%\nHal;1\nIda;-")
        assert "Cell B2: '0.8' is a share of full time, and nothing says how long that is" in going.text
        going.answer(FTE="37.5 hours").apply()
        assert [row[0] for row in staff(unit, "contract").values()] == [*["30 hours"] * 4, "37.5 hours", "None"]
        assert bring(head, unit, "Jo, 0.6 FTE").changes["Jo"][1] == "contract: 22.5 hours"
        assert "37.5 hours a week" in head.get(url("remembered", unit)).text
        assert [answer.meaning for answer in ward_for_file(period).answers] == ["37.5 hours"]

    @pytest.mark.parametrize("row", ["1,36", "0.75,27"])
    def test_the_list_says_what_it_is(self, head, unit, row):
        going = bring(head, unit, f"Name,FTE,Hours\nDi,{row}\nEd,0.5,")
        assert "Took full time as 36 hours a week, as the list has it." in going.text
        assert going.changes["Ed"][1] == "contract: 18 hours"

    def test_the_units_contract_says_what_it_is_until_she_says_otherwise(self, head, unit):
        unit.contracts.create(name="Full-time", hours=80, days=14)
        going = bring(head, unit, "Name,FTE\nDi,1.0\nEd,.5")
        assert [going.changes[name][1] for name in ("Di", "Ed")] == ["contract: Full-time", "contract: 20 hours"]
        assert going.answer(**{"Full time": "5 shifts"}).changes["Ed"][1] == "contract: 2.5 shifts"

    @pytest.mark.parametrize(
        ("rows", "doubt"),
        [
            ("Di,1,36\nEd,1,40\nFlo,0.5,", "nothing says how long"),
            ("Di,0.61,23\nFlo,0.5,", "nothing says how long"),
            ("Di,37.5,", "Cell B2: '37.5' is not a share"),
            ("Di,0,", "Cell B2: '0' is not a share"),
            ("Di,1,36\nEd,0.5,36", "Cell C3: '36' goes with more than one share"),
        ],
    )
    def test_what_is_not_plain_is_asked(self, head, unit, rows, doubt):
        unit.contracts.create(name="Standard", hours=37.5)
        going = bring(head, unit, f"Name,FTE,Hours\n{rows}")
        assert (doubt in going.text, is_ready(going)) == (True, False)


class TestAHeadNursesList:
    def lock(self, unit, kind="run", **parameters):
        Rule.objects.create(unit=unit, kind=kind, name="Agreed", locked=True, parameters={"most": 3, **parameters})

    def test_it_brings_its_grades_and_contracts(self, head, unit):
        self.lock(unit)
        unit.skills.create(name="Band 5")
        bring(head, unit, "Name,Grade,Hours\nDi,Band 6,30\nAna,HCA,20").apply()
        assert (staff(unit, "contract"), str(member(unit, "Di").skills.get())) == ({"Di": ["30 hours"]}, "Band 6")

    @pytest.mark.parametrize("who", ["skills", "contracts"])
    def test_it_takes_nobody_out_of_a_locked_rule(self, head, admin, unit, who):
        terms = {"skills": unit.skills.create(name="RN"), "contracts": unit.contracts.create(name="Long", hours=40)}
        member(unit, "Ana").skills.add(terms["skills"])
        give(unit, "Ana", contract=terms["contracts"])
        self.lock(unit, who={who: [str(terms[who].pk)]})
        rows = "Name,Grade,Hours\nDi,Sister,30\nAna,Sister,30"
        assert is_ready(bring(admin, unit, rows))
        going = bring(head, unit, rows)
        assert "Cell A3: That would take Ana out of the union's rule “Agreed”" in going.text
        assert "will not cover Di (cell A2)" in going.answer(Ana="Nobody").text
        going.apply()
        assert (list(staff(unit)), member(unit, "Ana").skills.get()) == (["Di"], terms["skills"])

    def test_it_does_not_stretch_a_locked_rule_with_a_longer_contract(self, head, unit):
        give(unit, "Ana", contract=unit.contracts.create(name="Long", hours=40))
        self.lock(unit, "count", what="hours", relative_to="contract")
        assert "Cell A1: The union's rule “Agreed” follows Ana's contract" in bring(head, unit, "Ana, 60 hours").text
        assert is_ready(bring(head, unit, "Ana, 30 hours\nDi, 45 hours"))

    def test_it_does_not_rename_a_nurse_of_another_unit(self, head, unit):
        give(unit, "Ana", staff_number="1")
        Unit.objects.create(name="Other").memberships.create(person=member(unit, "Ana").person)
        going = bring(head, unit, "Name,ID,Hours\nAna Lind,1,20")
        assert ("Cell A2: Ana is in other units too" in going.text, is_ready(going)) == (True, False)
        going.answer(Lind="Ana").apply()
        assert str(member(unit, "Ana").contract) == "20 hours"

    def test_it_does_not_lock_her_out(self, head, unit):
        going = bring(head, unit, f"Name,Last day\n{head.user.person},2020-01-31")
        assert ("Cell A2: That day has passed" in going.text, is_ready(going)) == (True, False)
