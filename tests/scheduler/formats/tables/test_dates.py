from datetime import date, datetime, timedelta

import pytest
from babel.dates import format_date

from tests.scheduler.formats.tables.rosters import DATES, LINES, fault, grid, lines, read, ward_of
from tests.spreadsheets import turned, xlsx


@pytest.mark.parametrize(
    "pattern",
    [
        "%d/%m/%Y",
        "%m/%d/%Y",
        "%-m/%-d/%y",
        "%d.%m.",
        "%m/%d",
        "%Y/%m/%d",
        "%y-%m-%d",
        "%Y%m%d",
        "%d-%b-%y",
        "%d%b%Y",
        "%b %-d, %Y",
        "%A %-dth of %B",
        "%a %d",
        "%a\n%d/%m",
        "%-d (%a)",
        "%-d",
        "Day %-d",
        "%Y-%m-%dT00:00:00Z",
        "%m/%d/%Y 12:00 AM",
        "%Y年%-m月%-d日",
        "%d/%m/2570",
    ],
)
@pytest.mark.parametrize("lay_out", [list, turned])
def test_spellings(pattern, lay_out):
    assert lines(lay_out(grid(lambda when: when.strftime(pattern)))) == LINES


@pytest.mark.parametrize("language", ["de", "fr", "es", "pt", "nl", "sv", "pl", "ru", "el", "tr", "th", "fi"])
@pytest.mark.parametrize("pattern", ["EEE d MMM", "d. MMMM y"])
def test_languages(language, pattern):
    assert lines(grid(lambda when: format_date(when, pattern, language))) == LINES


@pytest.mark.parametrize(
    "spell", [lambda when: (when - date(1899, 12, 30)).days, lambda when: datetime(*when.timetuple()[:3], 7)]
)
def test_a_workbooks_own_dates(spell):
    assert lines(xlsx(grid(spell))) == LINES


@pytest.mark.parametrize("pattern", ["%d/%m", "%m/%d", "%d/%m/%y", "%m/%d/%y"])
def test_the_period_settles_day_and_month(pattern):
    ward = ward_of(["Ana"], days=7, start=date(2027, 3, 2))
    rows = [["", *(when.strftime(pattern) for when in ward.period.dates)], ["Ana", "D", "", "N"]]
    assert lines(rows, ward) == {"Ana": "D.N...."}


def test_where_it_cannot_the_cell_is_named():
    ward = ward_of(["Ana"], days=56, start=date(2027, 1, 1))
    rows = [["Date", "Name", "Shift"], ["01/02/2027", "Ana", "D"]]
    assert "cell A2: '01/02/2027' could be 1 Feb 2027 or 2 Jan 2027" in fault(rows, ward)


def test_a_period_over_the_new_year():
    ward = ward_of(["Ana"], days=4, start=date(2026, 12, 30))
    assert lines([["", "30 Dec", "31 Dec", "1 Jan", "2 Jan"], ["Ana", "D", "", "N"]], ward) == {"Ana": "D.N."}


def test_days_of_the_period_before_are_skipped_and_told():
    rows = grid(lambda when: when.day, head=("Name", 22, 23, 24), names=lambda name: [name, "N", "old code", ""])
    found, notes = read(rows)
    assert found == LINES
    assert "Skipped 2027-01-22 to 2027-01-24" in notes


def test_a_count_of_the_periods_days():
    assert lines(grid(lambda when: DATES.index(when) + 1)) == LINES


@pytest.mark.parametrize(
    "title",
    [
        "Roster for May 2027",
        "Dienstplan Mai",
        "05/2027",
        "25 May – 7 June",
        "Rota 25/05/2027 - 07/06/2027",
        "Dienstplan Mai 2027 (Stand 20.01.2027)",
        "5月勤務表",
    ],
)
def test_a_title_shows_that_day_numbers_are_another_months(title):
    assert "the sheet has 2027-05-25 to 2027-06-07" in fault([[title], *grid(lambda when: when.day)])


@pytest.mark.parametrize(
    "title", ["Printed 3 December 2026", "Manager: May Smith", "Jan–Feb 2027", "February", "Sister June", "12/12/2026"]
)
def test_a_title_that_does_not(title):
    assert lines([[title], *grid(lambda when: when.day)]) == LINES


@pytest.mark.parametrize("length", [1, 3])
def test_so_does_a_row_of_weekdays(length):
    def sheet(lead):
        return [["", *(f"{when + timedelta(lead):%a}"[:length] for when in DATES)], *grid(lambda when: when.day)]

    assert lines(sheet(0)) == LINES
    assert "and the period is 2027-01-25 to 2027-02-07" in fault(sheet(1))


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("2027-02-30", "cell E1: '2027-02-30' is not a date"),
        ("2027-01-27", "cell E1: 2027-01-27 appears twice"),
        ("Mon 28 Jan", "cell E1: it says 'Mon 28 Jan', but 28 Jan 2027 is a Thursday"),
    ],
)
def test_a_wrong_date_is_named(cell, message):
    rows = grid()
    rows[0][4] = cell
    assert message in fault(rows)


def test_a_sheet_that_stops_short():
    assert "has 2027-01-25 to 2027-02-06, and the period is 2027-01-25 to 2027-02-07" in fault(grid(days=slice(13)))


def test_a_template_that_runs_to_31_in_a_shorter_month():
    ward = ward_of(["Ana"], days=30, start=date(2027, 4, 1))
    assert lines([["April 2027"], ["", *range(1, 32)], ["Ana", "D"]], ward) == {"Ana": "D" + "." * 29}


def test_a_french_tuesday_is_not_march():
    assert lines(grid(lambda when: format_date(when, "EEE d", "fr"))) == LINES


def test_a_list_with_dates_on_either_side_and_none_inside():
    assert "and the period is" in fault([["2026-12-01", "Ana Silva", "D"], ["2027-06-01", "Ana Silva", "D"]])
