"""Cells that hold more than a code, in a ward's sheets."""

import pytest

from scheduler import InputError, load_roster, load_ward, save_roster, save_ward
from tests.wards import NAMES, SENIOR, THEATRE, THEATRE_SHIFTS, cells, make_ward, on

LINE = "E&L | L@Charge&C +21:00-22:00 +03:00-04:30 | E@A&E desk 07:00-11:00&L | M"


def read(tmp_path, text, **options):
    path = tmp_path / "roster.csv"
    path.write_text(text)
    return load_roster(make_ward(days=2, **THEATRE | options), path)["Ana"]


def grid(first, second="E"):
    return f"nurse,{on(0)},{on(1)}\nAna,{first},{second}\n"


def test_a_roster_and_its_ward_come_back_the_same(tmp_path):
    her = SENIOR | {"pins": {on(0): "E&L"}, "known_days": {on(-1): "C +01:00-02:00"}}
    ward = make_ward(days=4, nurses=[her], **THEATRE)
    save_ward(ward, tmp_path / "ward.json")
    save_roster(ward, cells(LINE), tmp_path / "roster.csv")
    assert load_ward(tmp_path / "ward.json") == ward
    assert list(load_roster(ward, tmp_path / "roster.csv")["Ana"]) == cells(LINE)["Ana"]


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("late & early", "E&L"),
        ("e @ charge", "E@Charge"),
        ("Early 07:00–17:00", "E 07:00-17:00"),
        ("E 07:00-15:00", "E"),
        ("E •", "E"),
        ("→", None),
    ],
)
def test_it_may_be_typed_loosely(tmp_path, text, meaning):
    assert read(tmp_path, grid(text))[0] == meaning


def test_a_name_with_an_ampersand_stays_a_name(tmp_path):
    shifts = [*THEATRE_SHIFTS, {"code": "X1", "name": "E&L", "start": "10:00", "end": "11:00"}]
    assert read(tmp_path, grid("E&L"), shifts=shifts)[0] == "X1"


@pytest.mark.parametrize("text", ["E@Triage", "E&sick", "E 7:00-5:00", "E 07:00-17:00 sick"])
def test_a_doubt_is_refused_with_its_address(tmp_path, text):
    with pytest.raises(InputError, match="B2"):
        read(tmp_path, grid(text))


def test_two_rows_of_a_list_are_one_day_only_if_the_ward_allows_both(tmp_path):
    rows = f"Name,Date,Shift\nAna,{on(0)},E\nAna,{on(0)},L\nAna,{on(1)},E\n"
    assert read(tmp_path, rows) == ("E&L", "E")
    with pytest.raises(InputError, match="appears twice"):
        read(tmp_path, rows, combinations=[])


def test_spaces_after_the_separators_leave_the_last_rows_days_off(tmp_path):
    rows = [["nurse", *map(on, range(4))], *([name, "E&L", "L", "E", "L"] for name in NAMES[:5])]
    rows.append([NAMES[5], "L&C", "E", "", ""])
    (tmp_path / "roster.csv").write_text("".join(", ".join(row) + "\n" for row in rows))
    roster = load_roster(make_ward(days=4, nurses=6, **THEATRE), tmp_path / "roster.csv")
    assert roster[NAMES[5]] == ("L&C", "E", None, None)
