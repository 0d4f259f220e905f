"""Workbooks for people to fill in, and for the site to import."""

from roster.bridge.building import build_ward
from roster.models.rosters import Period
from roster.models.units import Unit
from roster.reports.exports.excel import DATES_ROW, Workbook, leave_mark, name_width
from roster.reports.exports.palette import MUTED
from roster.reports.grid import Grid
from scheduler import words
from scheduler.formats.spreadsheets import Column
from scheduler.parts.references import OFF
from scheduler.parts.sheets import WORST_SCORE

STAFF_COLUMNS = {
    Column.NAME: 28,
    Column.NUMBER: 14,
    Column.EMAIL: 30,
    Column.SKILLS: 24,
    Column.CONTRACT: 18,
    Column.HOURS: 14,
    Column.SHIFTS: 14,
    Column.FIRST_DAY: 13,
    Column.LAST_DAY: 13,
}
STAFF_ROWS = 40
LONGEST_LIST = 255  # characters, in a cell's list of choices


def wishes_workbook(period: Period, paper: str) -> bytes:
    ward = build_ward(period)
    grid = Grid(ward, dict.fromkeys(ward.names, [None] * period.days))
    codes = [shift.code for shift in ward.shifts]
    has_scores = ward.sheets.kind == "scores"
    if has_scores:
        advice = f"Score each shift, and the day off, from 0 (gladly) to {WORST_SCORE} (please not). A blank is 0."
    else:
        advice = (
            f"Write the shift that you prefer, OFF1 for a first-choice day off ({ward.sheets.first_choices} at most),"
            f" or OFF2 for a second choice ({ward.sheets.second_choices} at most). '{codes[0]} OFF1' says both."
        )

    book = Workbook(f"Wishes for {ward.name}, {period}")
    tab = book.tab("Wishes", f"{ward.name}: wishes for {period}", advice, paper)
    labels = ["Nurse", "Shift"] if has_scores else ["Nurse"]
    number = DATES_ROW + 1
    book.date_header(tab, labels, grid.days, 4.2 if has_scores else max(5.8, 1.4 * max(map(len, codes)) + 1))
    tab.set_column(0, 0, name_width(ward))
    for row in grid.rows:
        for place, scored in enumerate([*codes, OFF] if has_scores else [""]):
            edge = {} if place or not has_scores else {"top_color": MUTED}
            tab.set_row(number, 16 if has_scores else 22)
            tab.write_string(
                number, 0, row.nurse.name, book.boxed(**edge, **{"font_color": MUTED} if place else {"bold": True})
            )
            if scored:
                tab.write_string(number, 1, scored, book.boxed(**edge))
            for column, cell in enumerate(row.cells, len(labels)):
                text = leave_mark(ward) if cell.holds == "leave" else ""
                tab.write(number, column, text, book.cell(cell.css, shrink=True, **edge))
            number += 1

    choices = list(map(str, range(WORST_SCORE + 1))) if has_scores else [*codes, "OFF1", "OFF2"]
    if len(",".join(choices)) <= LONGEST_LIST:
        offer = {"validate": "list", "source": choices, "show_error": has_scores}
        tab.data_validation(
            DATES_ROW + 1, len(labels), max(number - 1, DATES_ROW + 1), len(labels) + period.days - 1, offer
        )

    key = "; ".join(f"{shift.code} = {shift.name} {shift.times}" for shift in ward.shifts)
    tab.write_string(number + 1, 0, f"Legend: {key}", book.style(font_color=MUTED))
    return book.finished()


def staff_workbook(unit: Unit) -> bytes:
    book = Workbook(f"Staff of {unit}")
    advice = (
        "Only the name is needed. Put commas between skills. Give a contract, or else the hours or shifts of a week."
    )
    tab = book.tab("Staff", f"{unit}: staff", advice)
    known = {
        "Skills": list(unit.skills.values_list("name", flat=True)),
        "Contracts": list(unit.contracts.values_list("name", flat=True)),
    }
    told = (f"{subject}: {words.listed(names, most=20)}." for subject, names in known.items() if names)
    tab.write_string(2, 0, " ".join(told), book.style(font_color=MUTED))
    for column, (title, width) in enumerate(STAFF_COLUMNS.items()):
        shown_as = "yyyy-mm-dd" if title in (Column.FIRST_DAY, Column.LAST_DAY) else "@"
        style = book.boxed(num_format="General" if title in (Column.HOURS, Column.SHIFTS) else shown_as)
        tab.set_column(column, column, width)
        tab.write_string(DATES_ROW, column, words.capitalised(title), book.heading())
        for row in range(DATES_ROW + 1, DATES_ROW + 1 + STAFF_ROWS):
            tab.write_blank(row, column, None, style)
    tab.freeze_panes(DATES_ROW + 1, 1)
    return book.finished()
