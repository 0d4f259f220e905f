from datetime import time, timedelta
from itertools import groupby

import pytest

from tests.scheduler.formats.tables.rosters import DATES, LINES, fault, grid, lines, read, shifts, ward_of
from tests.spreadsheets import turned, xlsx
from tests.wards import EIGHT_HOURS, make_ward

ORDER = list(LINES)
FOOT = [[], ["Total D", *[1] * 14], ["Day", *[1] * 14], [], ["Key", "D", "Day", "N", "Night"], ["Ana Silva", "Ext. 4"]]


def day_number(when):
    return when.day


@pytest.mark.parametrize("lay_out", [list, turned])
@pytest.mark.parametrize("spell", [str, day_number])
def test_a_wall_chart_with_all_its_trimmings(lay_out, spell):
    head, *rows = grid(spell, "-", lambda name: [ORDER.index(name) + 1, name, "RN"], ("No", "Name", "Grade"))
    rows = [[*row, 9, "ok"] for row in rows]
    weekdays = ["", "", "", *(f"{when:%a}"[0] for when in DATES)]
    foot = [["", row[0], "", *row[1:]] if row else [] for row in FOOT]
    sheet = [["Ward 4"], [], [*head, "Shifts", "Remarks"], weekdays, ["Seniors"], *rows[:2], [], ["Juniors"], *rows[2:]]
    found, notes = read(lay_out(sheet + foot))
    assert found == LINES
    assert all(text in notes for text in ("Ward 4", "Seniors", "Juniors", "Total D", "Key", "Remarks", "Grade"))


@pytest.mark.parametrize(
    "names",
    [
        lambda name: [name.upper()],
        lambda name: [name.replace("Å", "A").replace("á", "a")],
        lambda name: name.split()[::-1],
        lambda name: [f"{ORDER.index(name) + 1}7"],
        lambda name: [f"{ORDER.index(name) + 1}. {name} (RN)"],
        lambda name: [f"{name[0]}. {name.split()[1]}"],
    ],
)
def test_ways_to_name_people(names):
    assert lines(grid(names=names, head=[""] * len(names(ORDER[0])))) == LINES


def test_the_dates_at_the_far_side():
    assert lines(grid()[::-1]) == lines([row[::-1] for row in turned(grid())]) == LINES


def test_a_name_that_is_not_quite_hers_is_told():
    assert "Read 'Ana' as Ana Silva." in read(grid(names=lambda name: name.split()[:1]))[1]


def test_a_name_that_could_be_two_people_is_refused():
    rows = [["", *DATES], ["Ana", "D"], ["Ana Lind", "N"]]
    assert "cell A2: the ward has no nurse 'Ana'" in fault(rows, ward_of(["Ana Silva", "Ana Lind"]))


@pytest.mark.parametrize("off", ["OFF", "x", "–", "D/O", "Day off", "rest", "frei", 0, "A/L", "Leave"])
def test_words_for_a_blank(off):
    assert lines(grid(off=off)) == LINES


@pytest.mark.parametrize("night", ["night", "Nights", "Night shift", "23:00-07:00", "2300–0700", "11pm to 7am", "N*"])
def test_ways_to_name_a_shift(night):
    found, notes = read(grid(N=night))
    assert found == LINES
    assert f"{night!r} as Night" in notes


def test_a_wards_own_codes_come_first_even_if_they_are_numbers_or_names():
    codes = [{**shift, "code": code} for shift, code in zip(EIGHT_HOURS, "X12", strict=True)]
    ward = make_ward(days=4, start=DATES[0], shifts=codes, nurses=[{"name": "X"}, {"name": "Y"}])
    rows = [["", *DATES[:4]], ["X", 1, 2, "X", ""], ["Y", "x", "", 2, 1], ["Total", 2, 1, 2, 1]]
    assert lines(rows, ward) == lines(turned(rows), ward) == {"X": "12X.", "Y": "X.21"}


class TestBlocksAndTabs:
    @pytest.mark.parametrize("spell", [str, day_number])
    def test_a_block_for_each_week(self, spell):
        weeks = [grid(spell, days=days) for days in (slice(6), slice(6, 12), slice(12, 14))]
        assert lines([["January 2027"], *weeks[0], [], *weeks[1], [], *weeks[2]]) == LINES

    @pytest.mark.parametrize("spell", [str, day_number])
    def test_a_tab_for_each_week(self, spell):
        assert lines(xlsx(grid(spell, days=slice(7, 14)), First=grid(spell, days=slice(7)))) == LINES

    def test_a_tab_for_each_group(self):
        head, *rows = grid()
        assert lines(xlsx([head, *rows[:2]], Juniors=[head, *rows[2:]])) == LINES

    def test_tabs_that_hold_something_else_are_told(self):
        tabs = {
            "Notes": [["Ring Ana"]],
            "Old": grid(lambda when: when - timedelta(14), D="N"),
            "Hours": grid(D=8, E=8, N=8),
            "Other": [["", *DATES], ["Zed", "D"]],
            "Hidden": grid(D="N"),
        }
        found, notes = read(xlsx(grid(), hidden=["Hidden"], **tabs))
        assert found == LINES
        assert all(f"Skipped the tab {name!r}" in notes for name in tabs)

    @pytest.mark.parametrize("draft", [grid(D="N"), grid(D="")])
    def test_two_tabs_that_disagree_need_a_choice(self, draft):
        data = xlsx(grid(), Draft=draft)
        assert all(text in fault(data) for text in ("Ana Silva appears twice", "'Draft'", "'Roster'", "choose one tab"))
        assert lines(data, tab="roster") == LINES
        assert "it has 'Draft' and 'Roster'" in fault(data, tab="Final")


class TestARowForEachShift:
    @pytest.mark.parametrize(
        "head", [[], [["Who", "Ward", "What", "When"]], [["Export"], ["Name", "Unit", "Duty", "Day"]]]
    )
    def test_in_any_order_of_columns(self, head):
        rows = sorted([name, "4", code, f"{when:%d.%m.%y}"] for when, name, code in shifts())
        assert lines([*head, *rows, ["Total", "", len(rows)]]) == LINES

    def test_with_times_for_codes(self):
        hours = {"D": (7, 15), "E": (15, 23), "N": (23, 7)}
        rows = [[when, *name.split(), *map(time, hours[code])] for when, name, code in shifts()]
        assert lines(xlsx([["Date", "First name", "Surname", "Start", "End"], *rows])) == LINES

    def test_with_each_date_written_once(self):
        rows = shifts()
        rows = [
            ("" if last and last[0] == row[0] else row[0], *row[1:])
            for last, row in zip([None, *rows], rows, strict=False)
        ]
        assert lines([("Date", "Name", "Shift"), *rows]) == LINES

    @pytest.mark.parametrize(
        ("row", "message"),
        [
            ((DATES[0], "Ana Silva", "N"), "Ana Silva appears twice on Mon 25 Jan: 'N' in cell C2, and 'D' in cell C3"),
            ((DATES[3], "Ana Silva, Zed Key", "N"), "cell B2: the ward has no nurse 'Zed Key'"),
            (("soon", "Ana Silva", "N"), "cell A2: 'soon' is not a date"),
            ((DATES[3], "Zed", "N"), "cell B2: the ward has no nurse 'Zed'"),
            ((DATES[3], "Ana Silva", "Q"), "cell C2: no shift has the code 'Q'"),
        ],
    )
    def test_a_bad_row_is_named(self, row, message):
        assert message in fault([("Date", "Name", "Shift"), row, *shifts()])

    def test_with_each_shift_written_once(self):
        rows = []
        for _, group in groupby(sorted((when, code, name) for when, name, code in shifts()), lambda row: row[:2]):
            first, *others = group
            rows += [first, *((when, "", name) for when, _, name in others)]
        assert lines([("Date", "Shift", "Name"), *rows]) == LINES

    def test_with_a_column_for_each_person_on_it(self):
        groups = groupby(sorted((when, code, name) for when, name, code in shifts()), lambda row: row[:2])
        rows = [[*key, *(name for _, _, name in group)] for key, group in groups]
        assert lines([("Date", "Shift", "In charge", "Second"), *rows]) == LINES

    def test_from_one_day_to_another(self):
        runs = [
            (name, code, [d for d, _ in run])
            for name, line in LINES.items()
            for code, run in groupby(zip(DATES, line, strict=True), lambda day: day[1])
        ]
        rows = [(name, days[0], days[-1], code) for name, code, days in runs if code != "."]
        assert lines([("Name", "From", "To", "Shift"), *rows]) == LINES

    def test_a_row_that_is_called_off(self):
        rows = [(*row, "Confirmed") for row in shifts()] + [(DATES[3], "Ana Silva", "N", "Cancelled")]
        assert lines([("Date", "Name", "Shift", "Status"), *rows]) == LINES

    def test_someone_with_no_row_is_not_taken_to_be_off(self):
        assert "no row for Di Novák" in fault([row for row in shifts() if row[1] != "Di Novák"])

    def test_nor_is_everyone_if_the_shifts_are_missing(self):
        assert "column C has no shifts" in fault([("Date", "Name", "Shift"), *(row[:2] for row in shifts())])

    def test_nor_is_a_week_with_none(self):
        assert "the sheet has 2027-01-25 to 2027-01-31" in fault([row for row in shifts() if row[0] < DATES[7]])


@pytest.mark.parametrize("lay_out", [list, turned])
@pytest.mark.parametrize("joiner", [", ", "\n"])
def test_shifts_along_one_side_and_names_in_the_cells(lay_out, joiner):
    def on(code, day):
        return joiner.join(name for name, line in LINES.items() if line[day] == code)

    rows = [[shift["name"], *(on(shift["code"], day) for day in range(14))] for shift in EIGHT_HOURS]
    assert lines(lay_out([["", *DATES], *rows])) == LINES


@pytest.mark.parametrize(
    ("row", "down", "across"),
    [
        (["Zed", "D", "", "N"], "cell A6: the ward has no nurse 'Zed'", "cell F1: the ward has no nurse 'Zed'"),
        (["Zed", "Q", "Q", "Q"], "cell A6: the ward has no nurse 'Zed'", "cell F1"),
        (["Zoe Key", "D"], "cell A6: the ward has no nurse 'Zoe Key'", "cell F1"),
        (["Ana Silva", "AL", "AL", "AL"], "Ana Silva appears twice", "Ana Silva appears twice"),
        (["", "", "D", "N"], "cell C6: there are shifts here, but no name", "cell F3"),
        (grid()[1], "Ana Silva appears twice, in rows 2 and 6", "in columns B and F"),
    ],
)
def test_no_row_is_dropped(row, down, across):
    assert down in fault([*grid(), row])
    assert across in fault(turned([*grid(), row]))


def test_an_unknown_code_is_named_with_its_cell_and_the_wards_codes():
    assert "cell F2: no shift has the code 'Q7'; the ward has D, E and N" in fault(grid(N="Q7"))


def test_ticks_are_not_taken_for_days_off():
    assert "no cell holds a shift; 'x', as in cell B2" in fault(grid(D="x", E="x", N="x"))


def test_a_shift_under_no_date():
    rows = grid()
    rows[2].append("D")
    assert "cell P3: 'D' has no date" in fault(rows)


def test_only_someone_who_is_away_throughout_needs_no_row():
    assert "there is no row for Di Novák" in fault(grid()[:-1])
    ward = make_ward(start=DATES[0], days=14, nurses=[{"name": "Ana Silva"}, {"name": "Bo", "ends": "2027-01-01"}])
    assert lines(grid()[:2], ward)["Bo"] == "." * 14
