"""Names under a shift's start and end, with its columns moved, added to or lacking."""

from itertools import permutations

import pytest

from tests.scheduler.formats.tables import layouts
from tests.scheduler.formats.tables.rosters import DATES, LINES, fault, lines, read, with_absences

ROWS = [[*row, "", ""][:3] for row in layouts.outline_with_times(layouts.Plan(DATES, LINES))]
ROWS = [row for row in ROWS if ":" in str(row[0]) or row[2]]  # without the headings for leave


def with_columns(*order):
    return [[row[column] for column in order] for row in ROWS]


def with_remark(text, at, title="Remarks"):
    return [[*row, {0: title, at: text}.get(number, "")] for number, row in enumerate(ROWS)]


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_titled_columns_come_in_any_order(order):
    assert lines(with_columns(*order)) == LINES


def test_so_do_times_beside_a_date():
    rows = [[start[:10], end[11:], start[11:], name] for start, end, name in ROWS[1:]]
    assert lines([["Date", "End", "Start", "Employee"], *rows]) == LINES


def test_without_titles_an_end_before_its_start_is_refused():
    assert "cell B1: this shift ends before it starts" in fault(with_columns(2, 1, 0)[1:])


@pytest.mark.parametrize("title", ["Remarks", "Info", ""])
@pytest.mark.parametrize("at", [1, 2])
def test_a_column_of_remarks_is_skipped_and_listed(title, at):
    found, notes = read(with_remark("has the keys", at, title))
    assert (found, "Skipped column D" in notes) == (LINES, True)


def test_a_remark_that_she_is_away_counts_and_a_doubtful_one_is_asked_about():
    assert with_absences(with_remark("sick", 2))["Ana Silva"] == "L" + LINES["Ana Silva"][1:]
    assert "cell D3: 'swapped with Bo' may mean" in fault(with_remark("swapped with Bo", 2))
    assert "cell D2: 'cancelled' may mean" in fault(with_remark("cancelled", 1))


def test_a_stranger_in_a_second_column_of_names_is_no_remark():
    assert "no nurse 'Zed Quill'" in fault(with_remark("Zed Quill", 2, "Nurse 2"))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (with_columns(1, 2), "cell A2: this shift has an end, but no start"),
        ([ROWS[0], *(["", *row[1:]] for row in ROWS[1:])], "cell B2: this shift has an end, but no start"),
        ([ROWS[0], ["", *ROWS[1][1:]], *ROWS[2:]], "cell B2: this shift has an end, but no start"),
        (with_columns(0, 1), "row 1: there are shifts under this, but no names"),
        ([ROWS[0], *([*row[:2], ""] for row in ROWS[1:])], "row 1: there are shifts under this, but no names"),
    ],
)
def test_a_column_that_is_missing_or_blank_is_named(rows, cause):
    assert (cause in fault(rows), "twice" in fault(rows)) == (True, False)
