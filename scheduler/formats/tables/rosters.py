"""A roster, from any sheet that holds one."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from scheduler import words
from scheduler.formats.tables.absences import STUDY_HOURS, Absences, other_work_days
from scheduler.formats.tables.blocks import FilledCell, Question, Terms
from scheduler.formats.tables.codes import ABSENCES, STUDY_MARK, Codes
from scheduler.formats.tables.dates import Window, ranges
from scheduler.formats.tables.people import NOBODY, People
from scheduler.formats.tables.survey import Report, Survey
from scheduler.formats.tables.table import Book, folded
from scheduler.grid import Roster
from scheduler.parts.answers import LEFT_OUT, STUDY
from scheduler.parts.references import LEAVE, OFF
from scheduler.parts.staff import Nurse
from scheduler.ward import Ward
from scheduler.words import Words, say

LONGEST_GAP = 6  # days on which a list of shifts may have none
WEEKEND = 2  # and at either end, where it could as well have been cut off


MEANING_TITLES = {OFF: say("a day off"), LEAVE: say("leave"), STUDY: say("a study day"), LEFT_OUT: say("no duty")}


@dataclass(frozen=True)
class FoundRoster:
    survey: Survey
    days: dict[str, dict[date, str]]  # by person, for each day that the sheet speaks of: a cell, or one of ABSENCES
    with_study_mark: set[tuple[str, date]]  # as our own sheets put beside a shift

    @property
    def report(self) -> Report:
        return self.survey.report


def find_roster(
    book: Book, terms: Terms, tab: str = "", at_other_work: Container[tuple[str, date]] = ()
) -> FoundRoster:
    """`at_other_work` has the days on which our own sheets show STUDY_MARK."""
    survey = Survey(book, terms, tab)
    report = survey.report
    codes = terms.codes
    days: dict[str, dict[date, str]] = {key: {} for key in survey.people}
    said: dict[tuple[str, date], FilledCell] = {}
    readings: dict[str, str] = {}
    for entry in survey.entries:
        if (meaning := codes.meaning(entry.text)) is None:
            report.ask(unknown_code(entry, codes))
            continue
        if entry.text == STUDY_MARK and (entry.person, entry.date) in at_other_work:
            meaning = STUDY
        readings[entry.text] = meaning
        if meaning == LEFT_OUT:
            continue
        earlier = said.setdefault((entry.person, entry.date), entry)
        is_one_tab = earlier.table.name == entry.table.name
        if earlier is not entry and is_one_tab and (both := codes.combined(days[entry.person][entry.date], meaning)):
            meaning = both
        elif codes.meaning(earlier.text) != codes.meaning(entry.text):
            report.faults.append(clash(earlier, entry, terms.people))
        days[entry.person][entry.date] = meaning

    for block in survey.blocks:
        spoken_of = _spanned(block.dates, terms.window) if block.is_sparse else block.wanted_dates
        for key in block.people if block.wanted_dates else ():
            days[key] = dict.fromkeys(spoken_of, OFF) | days[key]

    if not report.obstacles:
        report.faults += _ticks_as_days_off(survey, readings)
    report.faults += _blanks_against_shifts(survey, said)
    note_readings(report, readings, {**MEANING_TITLES, **{s.code: s.title for s in codes.shifts}})
    return FoundRoster(survey, days, {key for key, entry in said.items() if STUDY_MARK in entry.text})


def read_roster(ward: Ward, book: Book, tab: str = "") -> tuple[Ward, Roster, list[Words]]:
    """The ward with the sheet's leave and study days, its whole roster, and notes on what was skipped.

    Raises InputError if anything is in doubt.
    """
    grades = [skill.name for skill in ward.skills] + [contract.name for contract in ward.contracts]
    people = People(ward.names, {nurse.key: nurse.id for nurse in ward.nurses}, _answers(ward, "name"), grades)
    codes = Codes.of(ward, _answers(ward, "code"), grades)
    dates = ward.period.dates
    found = find_roster(
        book, Terms(people, codes, Window(dates[0], dates[-1]), _answers(ward, "column")), tab, other_work_days(ward)
    )
    report = found.report
    days = found.days
    if found.survey.dates:
        if fault := lacking_dates(found.survey):
            report.faults.append(fault)
        elif found.survey.is_sparse:
            days = {key: dict.fromkeys(dates, OFF) | line for key, line in days.items()}
        if not report.obstacles:
            report.faults += _missing(ward.nurses, days, dates)

    report.insist()
    lines = {key: [days.get(key, {}).get(when, OFF) for when in dates] for key in ward.names}
    roster = {key: tuple(None if code in ABSENCES else code for code in line) for key, line in lines.items()}
    absences = Absences.new_in(days, ward)
    if absences.study_days:
        report.notes.append(say("A study day counts as work from {times}.", times=words.times(*STUDY_HOURS)))
    return absences.added_to(ward), roster, report.notes


def _answers(ward: Ward, subject: str) -> dict[str, str]:
    found = {folded(each.text): each.meaning for each in ward.answers if each.subject == subject}
    if subject == "name":
        return {text: NOBODY if meaning == LEFT_OUT else meaning for text, meaning in found.items()}
    return found


def lacking_dates(survey: Survey) -> Words:
    """The fault of a sheet that does not reach over the whole period."""
    window = survey.terms.window
    gaps = words.stretches(set(window.dates) - survey.dates)
    if not gaps:
        return ""
    is_short = all((last - first).days < LONGEST_GAP for first, last in gaps)
    edges = [(last - first).days + 1 for first, last in gaps if window.first == first or window.last == last]
    is_moved = bool(edges) and (survey.all_dates != survey.dates or max(edges) > WEEKEND)
    if survey.is_sparse and is_short and not is_moved and len(survey.dates) >= len(window.dates) / 2:
        survey.report.notes.append(
            say("Nobody has a shift on {dates}.", dates=ranges(set(window.dates) - survey.dates))
        )
        return ""
    return survey.other_dates


def unknown_code(entry: FilledCell, codes: Codes) -> Question:
    if entry.text.startswith("=") and len(entry.text) > 1:
        fault = say(
            "the formula {text!r} was saved without its result; open the file and save it again", text=entry.text
        )
    elif cause := codes.fault_in(entry.text):
        fault = say("{text!r} cannot be read: {cause}", text=entry.text, cause=cause)
    else:
        known = words.listed(shift.code for shift in codes.shifts)
        fault = say("no shift has the code {text!r}; the ward has {known}", text=entry.text, known=known)
    return Question("code", entry.text, entry.place, fault)


def clash(one: FilledCell, other: FilledCell, people: People) -> Words:
    fault = say(
        "{name} appears twice on {day}: {text!r} in {place}, and {other_text!r} in {other_place}",
        name=people.names[one.person],
        day=words.day(one.date),
        text=one.text,
        place=one.place,
        other_text=other.text,
        other_place=other.place,
    )
    return fault if one.table.name == other.table.name else say("{fault}; choose one tab", fault=fault)


def note_readings(report: Report, readings: Mapping[str, str], titles: Mapping[str, Words]) -> None:
    """Says how each text that is not a plain code was taken, and lets its owner say otherwise."""
    told = {folded(text): (text, meaning) for text, meaning in readings.items() if folded(text) != folded(meaning)}
    if phrases := [
        say("{text!r} as {meaning}", text=text, meaning=titles.get(meaning, meaning)) for text, meaning in told.values()
    ]:
        report.notes.append(say("Read {phrases}.", phrases=words.listed(phrases, most=20)))
    for text, _ in told.values():
        report.ask(Question("code", text, ""))


def _spanned(dates: set[date], window: Window) -> set[date]:
    return {when for when in window.dates if min(dates) <= when <= max(dates)} if dates else set()


def _ticks_as_days_off(survey: Survey, readings: Mapping[str, str]) -> list[Words]:
    """Where there are crosses and no shifts, the crosses most likely are the shifts."""
    codes = survey.terms.codes
    has_shifts = any(map(codes.is_shift, readings))
    for block in survey.blocks:
        marks = [
            entry
            for entry in block.entries
            if codes.meaning(entry.text) == OFF and folded(entry.text) not in codes.answers
        ]
        ticks = [entry for entry in marks if codes.is_tick(entry.text) or (entry.text.isalnum() and not has_shifts)]
        ticks = [entry for entry in ticks if readings.get(entry.text) != STUDY]
        if ticks and not any(codes.is_shift(entry.text) for entry in block.entries):
            fault = say("no cell holds a shift; {text!r}, as in {place}, is a day off")
            return [fault.having(text=ticks[0].text, place=ticks[0].place)]
    return []


def _blanks_against_shifts(survey: Survey, said: Mapping[tuple[str, date], FilledCell]) -> list[Words]:
    """Where one tab's grid gives a day off and another's a shift, neither can be preferred."""
    if len({block.table.name for block in survey.blocks}) < 2:
        return []

    for block in (block for block in survey.blocks if not block.is_sparse):
        filled = {(entry.person, entry.date) for entry in block.entries}
        dates = block.wanted_dates
        for (key, when), entry in said.items():
            is_blank = key in block.people and when in dates and (key, when) not in filled
            if is_blank and block.entries and survey.terms.codes.is_shift(entry.text):
                name = survey.terms.people.names[key]
                row = block.table.name_rows([block.people[key]])
                return [
                    say(
                        "{name} appears twice on {day}: {text!r} in {place}, and nothing in {row}; choose one tab",
                        name=name,
                        day=words.day(when),
                        text=entry.text,
                        place=entry.place,
                        row=row,
                    )
                ]
    return []


def _missing(nurses: Sequence[Nurse], days: Mapping[str, Mapping[date, str]], dates: list[date]) -> list[Words]:
    """Someone who is away throughout needs no row."""
    absent = []
    faults: list[Words] = []
    for nurse in nurses:
        at_work = {d for d in dates if nurse.employed(d) and not any(a.first <= d <= a.last for a in nurse.leave)}
        if nurse.key not in days and at_work:
            absent.append(nurse.name)
        elif lacking := at_work - set(days.get(nurse.key, ())):
            faults.append(say("there is no row for {nurse} on {dates}", nurse=nurse.name, dates=ranges(lacking)))
    if absent:
        faults.insert(0, say("there is no row for {absent}", absent=words.listed(absent, most=10)))
    return faults
