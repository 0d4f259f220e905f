"""One nurse's shifts as a calendar, in a PDF."""

from datetime import date

from roster.models.entries import BLANK
from roster.models.spelling import position_phrase
from roster.reports.day_view import duty_times
from roster.reports.exports.edition import Edition
from roster.reports.exports.paper import MARGIN, PALE, WHITE, Paper
from roster.reports.exports.wall import parts
from roster.reports.grid import Row
from scheduler import words
from scheduler.asking import Duty, loads_of
from scheduler.parts.days import WEEKDAYS
from scheduler.words import Words, say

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
    load = loads_of(ward, edition.grid.roster)[row.nurse.key]
    for number, page in enumerate(pages, 1):
        top = paper.start_page(number, len(pages)) + 7
        height = min(TALLEST_WEEK, (paper.h - MARGIN - top) / -(-len(pages[0]) // 7))
        for column in range(7):
            paper.write_in(MARGIN + column * width, top - 7, width, 7, words.weekday((first + column) % 7), 10)
        for place, day in ((place, day) for place, day in enumerate(page) if day >= 0):
            x = MARGIN + place % 7 * width
            y = top + place // 7 * height
            when = days[day].date
            duties = [_lines(edition, row, when, duty) for duty in load.duties_on(when)]
            paper.box(x, y, width, height, PALE if duties else WHITE)
            paper.write_in(x, y, width, 6, words.day_and_month(when), 9, bold=True, align="left")
            if when in ward.holidays:
                paper.write_in(x + 12, y, width - 12, 6, ward.holidays[when] or say("Holiday"), 8, align="right")
            middle = y + height / 2
            if len(duties) == 1:
                paper.write_in(x, middle - 5, width, 8, duties[0][0], 15, bold=True)
                paper.write_in(x, middle + 3, width, 5, duties[0][1], 10)
            elif duties:
                step = min(10, (height - 7) / len(duties))
                for line, (title, details) in enumerate(duties):
                    paper.write_in(x, y + 6 + line * step, width, step / 2, title, step * 1.1, bold=True)
                    paper.write_in(x, y + 6 + (line + 0.5) * step, width, step / 2, details, step * 0.9)
            else:
                paper.write_in(x, middle - 3, width, 8, row.cells[day].label, 10, ink=90)
    return paper


def _lines(edition: Edition, row: Row, when: date, duty: Duty) -> tuple[Words, Words]:
    """What it is, and then its times and its position."""
    times = duty_times(duty, edition.ward)
    if duty.other_work:
        return duty.other_work.name, times
    if duty.is_call_out:
        return say("Call-out"), times

    speller = edition.grid.speller
    hers = edition.grid.entries.get((int(row.nurse.key), when), BLANK).shifts
    number = next((each.position for each in hers if speller.shifts[each.shift].code == duty.code), None)
    title = next(shift.title for shift in edition.ward.shifts if shift.code == duty.code)
    return title, words.joined([times, position_phrase(speller.positions, number)])
