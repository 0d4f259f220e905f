import io
from datetime import timedelta

import openpyxl
import pytest
from django.utils import timezone

from roster.actions.imports.uploads import forget_old_uploads
from roster.bridge.building import build_ward, ward_for_file
from roster.bridge.loading import create_unit_from_ward
from roster.models.imports import Upload
from roster.models.leave import Leave
from roster.models.rosters import OtherWork
from scheduler import load_roster
from tests.forms import OpenForm
from tests.roster.conftest import Import, command, draft_of, edit, errors, fill, generate, member, page, url
from tests.spreadsheets import delimited, xlsx
from tests.wards import on, roster
from tests.words import read

LEGAL = ["DD....D", "..DD...", "....DD."]


def sheet(*lines, names=("Ana", "Bo", "Cy"), first=0, **codes):
    cells = {".": "", **codes}
    rows = ([name, *(cells.get(code, code) for code in line)] for name, line in zip(names, lines, strict=False))
    return [["Ward 4"], ["Name", *(on(first + day) for day in range(len(lines[0])))], *rows, ["Total", 1, 1, 1]]


def test_it_is_previewed_and_judged_and_then_becomes_one_edit(head, period):
    fill(head, period, "N......", ".......", ".......")
    going = Import(head, "roster", period, xlsx(sheet("DD.....", *LEGAL[1:])))
    assert all(text in going.text for text in ("3 people over 7 days", "'Total'", "Sun 24 Jan, Day: 0 nurses"))
    assert going.changes["Ana"] == ["Mon 18 Jan: N → D", "Tue 19 Jan: off → D"]
    assert draft_of(period)[0] == "N......"
    going.apply()
    assert draft_of(period) == ["DD.....", *LEGAL[1:]]
    assert not Upload.objects.exists()
    command(head, period, action="undo")
    assert draft_of(period)[0] == "N......"


def test_a_second_time_changes_nothing(head, period):
    rows = sheet("DD..LLD", *LEGAL[1:], L="A/L")
    Import(head, "roster", period, rows).apply()
    again = Import(head, "roster", period, rows)
    assert again.changes == {}
    again.apply()
    period.refresh_from_db()
    assert (period.revision, period.proposals.count()) == (1, 1)
    assert [(str(each.member), str(each.first), str(each.last)) for each in Leave.objects.all()] == [
        ("Ana", on(4), on(5))
    ]


def test_she_explains_codes_and_names_once(head, period):
    rows = sheet(*LEGAL, "D......", names=("Ana", "Bosse", "Cy", "Agency"), D="Early")
    going = Import(head, "roster", period, rows)
    assert "Make it the draft" not in going.text
    going.apply()
    assert draft_of(period) == ["......."] * 3
    going.answer(Early="D", Bosse="Bo", Agency="Nobody").apply()
    assert draft_of(period) == LEGAL

    period.unit.shifts.filter(code="D").update(code="T")
    assert Import(head, "roster", period, rows).response.context["is_ready"]
    head.post(url("remembered", period.unit), {"forget": period.unit.aliases.get(text="early").pk})
    assert "no shift has the code 'Early'" in Import(head, "roster", period, rows).text


def test_she_says_which_column_is_which(head, period):
    rows = [["Wanneer", "Wie", "Wat"], *([on(day), "Ana", "vroeg"] for day in range(7))]
    going = Import(head, "roster", period, rows)
    assert "cannot tell which column holds the shifts" in going.text
    going.answer(Wat="Shift").answer(vroeg="D").apply()
    assert draft_of(period)[0] == "DDDDDDD"


def test_she_chooses_a_tab(head, period):
    going = Import(head, "roster", period, xlsx(sheet(*LEGAL), Other=sheet(*LEGAL, D="N")))
    assert "choose one tab" in going.text
    going.answer(tab="Other").apply()
    assert draft_of(period)[0] == "NN....N"


def test_what_the_sheet_lacks_stays_and_is_told(head, period):
    fill(head, period, "......N", ".......", "N......")
    going = Import(head, "roster", period, "\n".join("\t".join(map(str, row)) for row in sheet("DD..", "..DD")))
    assert "lacks Fri 22 – Sun 24 Jan" in going.text
    assert "no row for Cy" in going.text
    going.apply()
    assert draft_of(period) == ["DD....N", "..DD...", "N......"]


def test_so_do_the_days_that_a_list_lacks(head, period):
    fill(head, period, "DDDDDDD", ".......", ".......")
    Import(head, "roster", period, [[on(0), "Ana", "N"], [on(6), "Ana", "N"]]).apply()
    assert draft_of(period)[0] == "NDDDDDN"


def test_nothing_is_applied_that_she_has_not_seen(head, period):
    fill(head, period, ".......", ".......", ".......")
    going = Import(head, "roster", period, sheet("DD..LLD", *LEGAL[1:], L="AL"))
    edit(head, period, "Cy", 0, shift="N")
    assert "Something changed while you were looking" in going.apply().text
    assert (draft_of(period), Leave.objects.count()) == ([".......", ".......", "N......"], 0)


def test_it_stands_beside_a_generated_roster(head, period):
    generate(head, period)
    generated = draft_of(period)
    going = Import(head, "roster", period, sheet("DDDDDD.", ".......", ".......")).apply(beside="")
    assert draft_of(period) == generated
    draft, imported = going.response.context["cards"]
    assert read((draft.title, imported.title)) == ("The draft (as generated)", "Imported: ours.xlsx")
    assert [str(read(card.marks)["Rules", "Musts broken"].text) for card in (draft, imported)] == ["None", "1"]
    assert read(read(imported.marks)["Workload for each nurse", "Hours"][:3:2]) == ("16 ± 22.6", "0 to 48")
    assert "Make it the draft" in page(head, imported.url)


def test_the_days_before_come_from_the_last_roster(head, period):
    rows = sheet("..DN.", "E....", first=-4)
    Import(head, "history", period, rows).apply()
    ana, bo, cy = build_ward(period).nurses
    assert [list(nurse.known_days.values()) for nurse in (ana, bo, cy)] == [
        ["off", "off", "D", "N"],
        ["E", "off", "off", "off"],
        [],
    ]
    assert Import(head, "history", period, rows).changes == {}
    Import(head, "history", period, sheet("..DD", first=-4)).apply()
    assert member(period.unit, "Ana").known_days.get(date=on(-1)).shift.code == "D"


@pytest.mark.parametrize("kind", ["roster", "history", "wishes"])
def test_a_sheet_of_other_dates(head, period, kind):
    going = Import(head, kind, period, sheet(*LEGAL, first=70))
    assert "The sheet has 2027-03-29 to 2027-04-04" in going.text
    assert not going.response.context["is_ready"]


def test_a_damaged_file_is_refused_at_once(head, period):
    going = Import(head, "roster", period, xlsx(sheet(*LEGAL))[:900])
    assert errors(going.response)["file"].startswith("ours.xlsx: is damaged")
    assert not Upload.objects.exists()


def test_a_forgotten_upload_is_deleted(head, period):
    Import(head, "roster", period, sheet(*LEGAL))
    forget_old_uploads()
    assert Upload.objects.update(created_at=timezone.now() - timedelta(days=2)) == 1
    forget_old_uploads()
    assert not Upload.objects.exists()


def leave_of(period, name="Ana"):
    rows = member(period.unit, name).leave.approved().order_by("first")
    return [((each.first - period.start).days, (each.last - period.start).days) for each in rows]


def study_days(period):
    return [(str(work.member), (work.date - period.start).days) for work in OtherWork.objects.all()]


def test_kept_to_compare_its_leave_holds_for_every_roster(head, period):
    going = Import(head, "roster", period, sheet("DDLLLLL", "..DDD..", ".....DD", L="AL"))
    assert "even if you keep it only to compare" in going.text
    going.apply(beside="")
    generate(head, period)
    assert (leave_of(period), draft_of(period)[0][2:]) == ([(2, 6)], ".....")
    OpenForm(head, period.proposals.get(is_imported=True).get_absolute_url()).send()
    assert (leave_of(period), draft_of(period)[0]) == ([(2, 6)], "DD.....")


def test_a_code_is_answered_as_a_study_day_and_a_corrected_file_takes_that_and_leave_away(head, period):
    Import(head, "roster", period, sheet("DDLLLSD", *LEGAL[1:], L="AL", S="FB")).answer(FB="A study day").apply()
    assert (leave_of(period), study_days(period)) == ([(2, 4)], [("Ana", 5)])
    assert Import(head, "roster", period, sheet("DDLLLSD", *LEGAL[1:], L="AL", S="FB")).changes == {}

    going = Import(head, "roster", period, sheet("DDL.L.D", *LEGAL[1:], L="AL"))
    assert going.changes == {"Ana": ["no more leave on Thu 21 Jan", "no more study day on Sat 23 Jan"]}
    going.apply()
    assert (leave_of(period), study_days(period)) == ([(2, 2), (4, 4)], [])
    Import(head, "roster", period, sheet(*LEGAL)).apply()
    assert leave_of(period) == []
    command(head, period, action="undo")
    assert study_days(period) == [("Ana", 5)]


class TestAbsencesThatNoSheetBrought:
    @pytest.fixture(autouse=True)
    def _absent(self, head, period):
        fill(head, period, *LEGAL)
        member(period.unit, "Ana").leave.create(first=on(2), last=on(3), kind="Annual")
        edit(head, period, "Ana", 5, work={"name": "Course", "start": "10:00", "end": "12:00"})

    def test_they_stay_if_the_sheet_has_no_mark_for_them_unless_she_says(self, head, period):
        going = Import(head, "roster", period, sheet(*LEGAL))
        assert (going.changes, "does not show the leave of Ana" in going.text) == ({}, True)
        going.answer(**{"Is leave cancelled": "Yes", "Are study days": "Yes"}).apply()
        assert (leave_of(period), study_days(period), period.unit.aliases.count()) == ([], [], 0)

    def test_our_own_workbook_comes_back_unchanged_and_a_cleared_cell_counts(self, head, period):
        exported = head.get(url("workbook", period.unit, period)).content
        assert Import(head, "roster", period, exported).changes == {}

        book = openpyxl.load_workbook(io.BytesIO(exported))
        (hers,) = [row for row in book.active.iter_rows() if row[0].value == "Ana"]
        for cell in hers:
            cell.value = None if cell.value in ("Lv", "•") else cell.value
        book.save(corrected := io.BytesIO())
        going = Import(head, "roster", period, corrected.getvalue())
        assert going.changes == {"Ana": ["no more leave on Wed 20 – Thu 21 Jan", "no more study day on Sat 23 Jan"]}
        going.answer(**{"Is leave cancelled": "No"}).apply()
        assert (leave_of(period), study_days(period)) == ([(2, 3)], [])


def test_a_row_that_was_skipped_can_be_somebodys(head, period):
    going = Import(head, "roster", period, sheet(*LEGAL, names=("Ana", "Bo", "Vacancy")))
    assert "as unfilled: 'Vacancy'" in going.text
    going.answer(Vacancy="Cy").apply()
    assert draft_of(period) == LEGAL
    assert (
        "Cy"
        not in Import(head, "roster", period, sheet("DD....D", "..DD...", "D......", names=("Ana", "Bo", "Vacancy")))
        .answer(Vacancy="Nobody")
        .changes
    )


def test_she_says_that_a_title_is_out_of_date(head, period):
    rows = [["March 2027"], ["Name", *range(18, 25)], *sheet(*LEGAL)[2:]]
    going = Import(head, "roster", period, rows)
    assert not going.response.context["is_ready"]
    going.answer(**{"whatever the title says": "Yes"}).apply()
    assert draft_of(period) == LEGAL


def test_the_ward_file_carries_her_answers_to_score_and_to_another_site(head, period, tmp_path):
    rows = sheet("DDU...D", *LEGAL[1:], "D......", names=("Ana", "Bosse", "Cy", "Agency"), D="Early")
    Import(head, "roster", period, rows).answer(Early="D", Bosse="Bo", Agency="Nobody", **{"“U”": "Leave"}).apply()
    ward = ward_for_file(period)
    (tmp_path / "ours.csv").write_bytes(delimited(rows))
    assert load_roster(ward, tmp_path / "ours.csv") == {name: tuple(line) for name, line in roster(*LEGAL).items()}
    assert ward_for_file(create_unit_from_ward(ward=ward)).answers == ward.answers


def test_a_study_day_among_the_days_before_is_work(head, period):
    Import(head, "history", period, sheet("DS", "..", "..", first=-2, S="Study day")).apply()
    assert study_days(period) == [("Ana", -1)]


def test_she_chooses_a_hidden_tab(head, period):
    going = Import(head, "roster", period, xlsx(sheet(*LEGAL), hidden=["Roster"], Notes=[["Ring Ana"]]))
    going.answer(**{"The tab": "Roster"}).apply()
    assert draft_of(period) == LEGAL
