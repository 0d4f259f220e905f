"""A cell is read as what it says, or its owner is asked, with its address."""

import io
from datetime import date, timedelta

import pytest

from scheduler import InputError
from scheduler.formats.tables.blocks import Terms
from scheduler.formats.tables.calendar_words import LANGUAGES
from scheduler.formats.tables.codes import Codes
from scheduler.formats.tables.dates import Window
from scheduler.formats.tables.duty_words import LEAVE_WORDS, OFF_WORDS, meaning_of_word
from scheduler.formats.tables.opening import open_book
from scheduler.formats.tables.people import People
from scheduler.formats.tables.rosters import find_roster
from tests.scheduler.formats.tables import layouts
from tests.scheduler.formats.tables.layouts import Plan
from tests.scheduler.formats.tables.rosters import (
    DATES,
    LINES,
    WARD,
    fault,
    grid,
    lines,
    read,
    shifts,
    ward_of,
    with_absences,
)
from tests.spreadsheets import delimited, turned, xlsx

PLAN = Plan(DATES, LINES)
HEAD = ("Date", "Name", "Shift")


def answered(content, **guesses):
    """Its obstacles, and the days of Ana Silva."""
    said = {name.replace("_", " "): answer for name, answer in guesses.items()}
    terms = Terms(People(WARD.names, {}), Codes(WARD.shifts), Window(DATES[0], DATES[-1]), guesses=said)
    found = find_roster(
        open_book(io.BytesIO(content if isinstance(content, bytes) else delimited(content)), "file"), terms
    )
    assert set(said) <= {text for _, text in found.report.questions} or not found.report.obstacles
    return found.report.obstacles, found.days.get("017")


class TestBlanksInAList:
    def test_an_unfilled_shift_goes_to_nobody(self):
        rows = sorted([*shifts(), (DATES[3], "Ana Silva", "x")])
        rows = [(when, "", "E") if code == "x" else (when, name, code) for when, name, code in rows]
        found, notes = read([HEAD, *rows])
        assert (found, "as unfilled" in notes) == (LINES, True)

    def test_where_it_is_not_plain_she_is_asked_and_can_say_either(self):
        rows = [HEAD, (DATES[0], "Bo Åkesson", "D"), (DATES[1], "Ana Silva", "D"), (DATES[2], "", "N")]
        assert "cell B4: there is a shift here, but no name" in fault(rows)
        assert [answered(rows, blank_name=answer)[1][DATES[2]] for answer in ("yes", "no")] == ["N", "off"]

    def test_an_unknown_code_under_her_name_is_not_passed_over(self):
        rows = layouts.list_with_each_name_once(PLAN)
        rows[2][2] = "Q"
        assert "cell C3: no shift has the code 'Q'" in fault(rows)

    def test_one_missing_date_is_not_the_one_above(self):
        rows = shifts()
        rows[3] = ("", *rows[3][1:])
        assert "cell A5: has no date" in fault([HEAD, *rows])

    def test_nor_one_missing_shift(self):
        rows = [(when, code, name) for when, code, name in sorted((w, c, n) for w, n, c in shifts())]
        rows += [(DATES[-1], "N", "Ana Silva"), (DATES[-1], "", "Cy Okafor")]
        assert "there is a name here, but no shift" in fault(
            [("Date", "Shift", "Name"), *rows[:-4], rows[-3], *rows[-2:]]
        )


class TestWordsBesideAName:
    def with_cell(self, text):
        rows = layouts.names_in_cells(PLAN)
        rows[1][1] = text  # in place of Ana Silva
        return rows

    @pytest.mark.parametrize(
        "text",
        [
            *(
                "Ana Silva (sick)",
                "Ana Silva off",
                "Locum (instead of Ana Silva)",
                "Ana Silva, sick",
                "Ana Silva\n(late)",
            ),
            *("Ana Silva?", "(Ana Silva)", "Ana Silva 8-12", "Ana Silva krank", "Ana Silva S", "no Ana"),
        ],
    )
    def test_any_that_may_matter_is_asked_about(self, text):
        assert "cell B2: " in fault(self.with_cell(text))

    @pytest.mark.parametrize(
        "text", ["Ana Silva (RN)", "Sr Ana Silva", "1. Ana Silva", "Ana Silva (Band 6)", "Ana M. Silva"]
    )
    def test_a_harmless_one_is_not(self, text):
        assert lines(self.with_cell(text)) == LINES

    def test_the_wards_own_skills_are_harmless(self):
        assert lines(self.with_cell("Ana Silva (Triage)"), ward_of(skills=[{"name": "Triage"}])) == LINES

    def test_at_the_head_of_her_row_too(self):
        assert "cell A2: 'Ana Silva (left)' says more" in fault(grid(names=lambda name: [f"{name} (left)"]))

    @pytest.mark.parametrize("remark", ["off sick from ten", "no show", "swapped with Bo"])
    def test_and_in_a_column_of_remarks(self, remark):
        first, *rows = ((*row, "fine") for row in shifts())
        assert f"cell D2: {remark!r} may mean" in fault([(*HEAD, "Notes"), (*first[:3], remark), *rows])

    def test_a_stranger_on_a_row_of_her_own_is_not_passed_over(self):
        assert "the ward has no nurse 'Zed'" in fault(
            [*layouts.names_under_a_heading(PLAN)[:3], ["", "Zed"], ["Night"]]
        )

    def test_nor_a_heading_that_is_not_known(self):
        for layout in (
            layouts.names_under_a_banner,
            layouts.outline,
            layouts.a_column_for_each_grade,
            layouts.ticks_in_blocks,
        ):
            rows = [
                [cell.replace("Evening", "Twilight") if isinstance(cell, str) else cell for cell in row]
                for row in layout(PLAN)
            ]
            assert "Twilight" in fault(rows) or "no cell holds a shift" in fault(rows), layout.__name__


class TestDates:
    @pytest.mark.parametrize("lay_out", [lambda rows: rows, turned])
    def test_a_mistyped_year_in_a_grid(self, lay_out):
        assert "2026-01-28 is far from" in fault(
            lay_out(grid(lambda when: when.replace(2026) if when.day == 28 else when))
        )

    @pytest.mark.parametrize("typed", [date(2026, 1, 27), date(2072, 1, 27), date(2027, 10, 27)])
    def test_a_mistyped_year_or_month_in_a_list(self, typed):
        rows = [HEAD, *shifts()]
        rows[7] = (typed, *rows[7][1:])
        assert f"cell A8: {typed} is far from" in fault(rows)
        assert answered(rows, stray_dates="yes")[0] == []

    def test_a_heading_that_is_no_date_does_not_leave_its_names_to_the_one_above(self):
        rows = [["31/02/2027"] if row == ["Tuesday 26 January 2027"] else row for row in layouts.outline(PLAN)]
        assert "'31/02/2027' is not a date" in fault(rows)

    def test_the_weeks_around_the_period_are_just_skipped(self):
        earlier = [(when - timedelta(days), name, code) for days in (28, 14) for when, name, code in shifts()]
        assert lines([HEAD, *earlier, *shifts()]) == LINES

    @pytest.mark.parametrize("title", ["March 2027", "Mar-27", "Rota for March", date(2027, 3, 1), "März", "03/2027"])
    @pytest.mark.parametrize("where", ["above", "corner", "under a right tab"])
    def test_day_numbers_under_another_months_title(self, title, where):
        ward = ward_of(start=date(2027, 2, 1))
        rows = grid()[1:]
        sheet = [[title, *range(1, 15)], *rows] if where == "corner" else [[title], ["Name", *range(1, 15)], *rows]
        content = xlsx([["x"]], February=sheet) if where == "under a right tab" else sheet
        assert "the period is 2027-02-01" in fault(content, ward)

    def test_she_can_say_that_the_title_is_wrong(self):
        sheet = [["June 2027"], *grid(lambda when: when.day)]
        assert answered(sheet)[0]
        obstacles, hers = answered(sheet, other_month="yes")
        assert (obstacles, hers[DATES[0]]) == ([], "D")

    @pytest.mark.parametrize("lay_out", [lambda rows: rows, turned])
    @pytest.mark.parametrize(
        "title",
        [
            *("W/C {first:%d.%m.%y}", "Week of {first:%B %d, %Y}", "Week ending {last:%d %b}", "Week {number}"),
            *("{first:%d/%m} - {last:%d/%m}", "Week commencing {first:%A %d %B %Y}", "{first}", "KW {first:%V}"),
        ],
    )
    def test_weeks_under_their_titles(self, lay_out, title):
        assert lines(lay_out(layouts.weeks_commencing(PLAN, title))) == LINES

    def test_a_tab_for_each_week_by_its_name(self):
        weeks = [[["", *"MTWTFSS"], *PLAN.rows(week)] for week in PLAN.weeks]
        assert lines(xlsx([["x"]], **{"wc 25 Jan": weeks[0], "wc 1 Feb": weeks[1]})) == LINES

    def test_a_list_by_weekday(self):
        ward = ward_of(days=7)
        rows = [(f"{when:%A}", name, code) for when, name, code in shifts() if when in ward.period.dates]
        assert lines([("Day", "Name", "Shift"), *rows], ward) == {name: line[:7] for name, line in LINES.items()}

    @pytest.mark.parametrize(
        ("title", "message"),
        [
            ("Rota", "cell B2: 'Mon' could be in more than one week"),
            ("Week commencing 26/01/2027", "cell A1: by 'Week"),
        ],
    )
    def test_a_week_that_is_in_doubt(self, title, message):
        assert message in fault(layouts.weeks_commencing(PLAN, title))


class TestAFileThatIsCut:
    @pytest.mark.parametrize("length", range(4, 22, 3))
    def test_inside_its_last_row(self, length):
        assert "row 5: it is shorter than the rows above it" in fault(delimited(grid())[:-length])

    def test_with_a_line_break_after_the_cut_or_in_a_lists_last_cell(self):
        assert "row 5: it is shorter" in fault(delimited(grid())[:-12] + b"\n")
        assert "it is shorter" in fault(delimited([HEAD, *shifts()])[:-3])

    def test_inside_the_last_name(self):
        *rows, last = grid()
        assert "row 5: it is shorter" in fault(delimited(rows) + last[0][:2].encode())

    def test_she_can_say_that_it_is_whole(self):
        assert answered(delimited(grid())[:-4], short_row="yes")[0] == []

    def test_a_whole_one_needs_no_line_break(self):
        assert lines(delimited(grid(D="", N="")).rstrip()) == lines(delimited([*grid(D="", N=""), ["Signed"]]).rstrip())


class TestWords:
    def test_each_language_whose_dates_are_read_has_its_own(self):
        assert set(OFF_WORDS) == set(LEAVE_WORDS) == {"en", *LANGUAGES.split()}

    def test_none_means_two_things(self):
        for meaning, lists in (("off", OFF_WORDS), ("leave", LEAVE_WORDS)):
            assert {meaning_of_word(word) for text in lists.values() for word in text.split(", ")} == {meaning}

    def test_the_ward_files_answers_are_used(self):
        answers = [{"text": "u", "meaning": "leave"}, {"text": "FB", "meaning": "study day"}]
        answers.append({"subject": "name", "text": "Annie", "meaning": "017"})
        rows = grid(E="U", N="fb", names=lambda name: [name.replace("Ana Silva", "Annie")])
        expected = {name: line.replace("E", "L").replace("N", "S") for name, line in LINES.items()}
        assert with_absences(rows, ward_of(answers=answers)) == expected

    def test_an_answer_must_mean_something_in_the_ward(self):
        with pytest.raises(InputError, match=r"answers.*'U' cannot mean 'holiday'"):
            ward_of(answers=[{"text": "U", "meaning": "holiday"}])

    def test_two_ticks_on_one_day_are_asked_about(self):
        rows = layouts.ticks_in_columns(PLAN)
        rows[2][3] = "x"
        assert "cell B3: no shift has the code 'D & N'" in fault(rows)

    def test_a_time_in_with_no_time_out(self):
        rows = layouts.in_and_out(PLAN)
        rows[2][2] = ""
        assert "cell B3: no shift has the code '07:00-'" in fault(rows)
