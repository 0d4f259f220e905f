import io

import openpyxl
import pytest

from roster.bridge.building import build_ward
from tests.roster.conftest import Import, url
from tests.spreadsheets import turned, xlsx
from tests.wards import on

HEAD = ["Name", *map(on, range(7))]


def wishes(period, place=0):
    sheet = build_ward(period).nurses[place].wishes
    return sheet and sheet.model_dump(mode="json", exclude_defaults=True, exclude={"kind"})


def blank_filled_in(client, period, cells):
    book = openpyxl.load_workbook(io.BytesIO(client.get(url("blank-wishes", period.unit, period)).content))
    for address, value in cells.items():
        book.active[address] = value
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.fixture
def scores(unit):
    unit.sheet_kind = "scores"
    unit.save()


class TestFavourites:
    EXPECTED = {"shifts": {on(0): "N", on(3): "D"}, "days_off": {on(1): 3, on(2): 1, on(3): 1}}

    def test_the_blank_workbook_filled_in(self, head, period):
        data = blank_filled_in(head, period, {"B5": "N", "C5": "OFF1", "D5": "off2", "E5": "D OFF2"})
        Import(head, "wishes", period, data).apply()
        assert [wishes(period, 0), wishes(period, 1)] == [self.EXPECTED, None]
        assert Import(head, "wishes", period, data).changes == {}

    @pytest.mark.parametrize("lay_out", [list, turned])
    def test_her_own_words(self, head, period, lay_out):
        rows = [HEAD, ["ana", "Night", "X", "2nd", "d / 2nd choice", "-", "maybe"]]
        Import(head, "wishes", period, lay_out(rows)).answer(maybe="No wish").apply()
        assert wishes(period) == self.EXPECTED

    @pytest.mark.parametrize(("first", "second"), [(1, 2), (3, 1)])
    def test_shifts_and_days_off_in_two_files_or_two_tabs(self, head, period, first, second):
        shifts, days_off = [HEAD, ["Ana", "N", "", "", "D"]], [HEAD, ["Ana", "", first, second, second]]
        for rows in (shifts, days_off):
            Import(head, "wishes", period, rows).apply()
        assert wishes(period) == self.EXPECTED
        going = Import(head, "wishes", period, xlsx(shifts, Off=days_off))
        assert (going.changes, going.response.context["is_ready"]) == ({}, True)

    def test_a_list_changes_only_its_own_days(self, head, period):
        Import(head, "wishes", period, [HEAD, ["Ana", "N", "off", "", "D"]]).apply()
        Import(
            head, "wishes", period, [["Name", "From", "To", "Wish", "Choice"], ["Ana", on(2), on(3), "off", 2]]
        ).apply()
        assert wishes(period) == self.EXPECTED

    def test_a_1_alone_could_be_either_choice(self, head, period):
        assert "'1' is not a wish" in Import(head, "wishes", period, [HEAD, ["Ana", 1]]).text

    def test_days_off_past_the_quota_are_told_beforehand(self, head, period):
        going = Import(head, "wishes", period, [HEAD, ["Ana", *["off"] * 6]])
        assert "Ana has too many first choices. Left out: Fri 22 – Sat 23 Jan." in going.text
        going.apply()
        assert len(wishes(period)["days_off"]) == 4


@pytest.mark.usefixtures("scores")
class TestScores:
    EXPECTED = {"scores": {on(0): {"N": 5, "off": 1}, on(2): {"D": 2}}}

    def test_the_blank_workbook_filled_in(self, head, period):
        Import(head, "wishes", period, blank_filled_in(head, period, {"C7": 5, "C8": 1, "E5": 2, "F5": 0})).apply()
        assert wishes(period) == self.EXPECTED

    @pytest.mark.parametrize(
        "rows",
        [
            [HEAD, ["Ana", "N5, off 1", "", "Day: 2"]],
            [["Name", "Shift", *HEAD[1:]], ["Ana", "D", 0, 0, 2], ["", "N", 5], ["", "Off", 1]],
            [["Nurse", "Day", "D", "E", "N", "off"], ["Ana", 1, 0, 0, 5, 1], ["Ana", 3, 2, 0, 0, 0]],
            [
                ["Date", "Name", "Shift", "Score"],
                [on(0), "Ana", "N", 5],
                [on(0), "Ana", "off", 1],
                [on(2), "Ana", "D", 2],
            ],
        ],
    )
    def test_each_layout(self, head, period, rows):
        Import(head, "wishes", period, rows).apply()
        assert wishes(period) == self.EXPECTED

    def test_a_score_that_is_too_high(self, head, period):
        assert "Cell C2: 'N 9' is not a score" in Import(head, "wishes", period, [HEAD, ["Ana", "D 1", "N 9"]]).text
