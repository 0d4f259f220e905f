"""One nurse's shifts as a calendar, in a PDF."""

from roster.reports.exports.edition import Edition
from roster.reports.exports.paper import MARGIN, PALE, WHITE, Paper
from roster.reports.exports.wall import parts
from roster.reports.grid import Row
from scheduler import words
from scheduler.parts.days import WEEKDAYS
from scheduler.words import say

MOST_WEEKS = 6
TALLEST_WEEK = 36.0


def month_pdf(edition: Edition, row: Row, size: str) -> Paper:
    ward = edition.ward
    days = edition.grid.days
    paper = Paper(size, f"{row.nurse.name} · {edition.title}", edition.subtitle)
    first = WEEKDAYS.index(ward.week_starts)
    lead = (days[0].date.weekday() - first) % 7
    pages = parts(range(-lead, len(days)), MOST_WEEKS * 7, 7)
    width = paper.width / 7
    shifts = {shift.code: shift for shift in ward.shifts}
    for number, page in enumerate(pages, 1):
        top = paper.start_page(number, len(pages)) + 7
        height = min(TALLEST_WEEK, (paper.h - MARGIN - top) / -(-len(pages[0]) // 7))
        for column in range(7):
            paper.write_in(MARGIN + column * width, top - 7, width, 7, words.weekday((first + column) % 7), 10)
        for place, day in ((place, day) for place, day in enumerate(page) if day >= 0):
            x = MARGIN + place % 7 * width
            y = top + place // 7 * height
            when = days[day].date
            shift = shifts.get(edition.grid.roster[row.nurse.key][day] or "")
            paper.box(x, y, width, height, PALE if shift else WHITE)
            paper.write_in(x, y, width, 6, words.day_and_month(when), 9, bold=True, align="left")
            if when in ward.holidays:
                paper.write_in(x + 12, y, width - 12, 6, ward.holidays[when] or say("Holiday"), 8, align="right")
            middle = y + height / 2
            if shift:
                times = shift.on(when).times
                if edition.is_in_charge(row.nurse.key, when):
                    times = words.joined([times, say("in charge")])
                paper.write_in(x, middle - 5, width, 8, shift.title, 15, bold=True)
                paper.write_in(x, middle + 3, width, 5, times, 10)
            else:
                paper.write_in(x, middle - 3, width, 8, row.cells[day].label, 10, ink=90)
    return paper
