"""Preference sheets of either kind, from any sheet that holds them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from scheduler import words
from scheduler.formats.tables.blocks import FilledCell, Question, Terms
from scheduler.formats.tables.codes import Codes
from scheduler.formats.tables.rosters import clash, note_readings
from scheduler.formats.tables.survey import Survey
from scheduler.formats.tables.table import Book, folded, unaccented
from scheduler.parts.answers import LEFT_OUT, STUDY
from scheduler.parts.references import LEAVE, OFF
from scheduler.parts.sheets import FIRST_CHOICE, SECOND_CHOICE, WORST_SCORE
from scheduler.parts.shifts import Shift
from scheduler.words import Words, say

# A wish that is no shift. None of them can be a shift's code.
FIRST = "off 1"
SECOND = "off 2"
NO_WISH = "no wish"
TITLES = {FIRST: say("a first-choice day off"), SECOND: say("a second-choice day off"), NO_WISH: say("no wish")}

Day = dict[str, int]  # by code or OFF: a score; or 1 for the preferred shift, and the points of a day off

_RANKED = {
    FIRST: re.compile(r"(?:(?:day )?off|[ox]) ?1|1st(?: choice)?|first(?: choice)?|★"),
    SECOND: re.compile(r"(?:(?:day )?off|[ox]) ?2|2nd(?: choice)?|second(?: choice)?|☆"),
}


class WishCodes(Codes):
    """Adds what only a preference sheet says."""

    def __init__(self, shifts: Sequence[Shift], answers: Mapping[str, str], *, has_scores: bool) -> None:
        super().__init__(shifts, answers)
        self.has_scores = has_scores

    def _meaning(self, text: str) -> str | None:
        meaning = super()._meaning(text)
        return LEAVE if meaning in (STUDY, LEFT_OUT) else meaning  # neither is a wish

    def _as_a_cell(self, text: str) -> str | None:
        return None  # a wish is for one shift

    def is_tick(self, text: str) -> bool:
        return not text.isdecimal() and super().is_tick(text)

    def understands(self, text: str) -> bool:
        return text.isdecimal() or bool(self.scores(text) if self.has_scores else self.favourites(text))

    def is_telling(self, text: str) -> bool:
        return text != "0" and self.understands(text)

    def favourites(self, text: str) -> list[str]:
        """A shift's code, FIRST or SECOND, or one of each; NO_WISH or LEAVE. Nothing if it is unknown."""
        if one := self._favourite(text):
            return [one]
        for gap in re.finditer(r"[\s,;+/&]+", text[:80]):
            pair = [self._favourite(text[: gap.start()]), self._favourite(text[gap.end() :])]
            if sum(each in self.codes for each in pair) == sum(each in (FIRST, SECOND) for each in pair) == 1:
                return pair
        return []

    def _favourite(self, text: str) -> str:
        if text not in self.codes and (answer := self.answers.get(folded(text), "")) in TITLES:
            return answer
        meaning = self.meaning(text)
        if meaning == OFF:
            return FIRST if any(map(str.isalpha, text)) else NO_WISH
        return meaning or next((rank for rank, spelt in _RANKED.items() if spelt.fullmatch(unaccented(text))), "")

    def scores(self, text: str) -> Day:
        """From a cell such as 'N 5, off 2'."""
        pairs = [re.fullmatch(r"(.+?) ?[ :=]? ?(\d)", part.strip()) for part in re.split(r"[,;\n]", text)]
        found = {self.meaning(pair[1]) if pair else None: int(pair[2]) if pair else 0 for pair in pairs}
        return {} if None in found or LEAVE in found else {code: n for code, n in found.items() if code}


@dataclass(frozen=True)
class FoundWishes:
    survey: Survey
    days: dict[str, dict[date, Day]]  # only of those who wished something


def find_wishes(book: Book, terms: Terms, tab: str = "") -> FoundWishes:
    codes = terms.codes
    assert isinstance(codes, WishCodes)
    survey = Survey(book, terms, tab)
    report = survey.report
    numbers = _numbers_as_ranks(survey.entries, codes)
    days: dict[str, dict[date, Day]] = {}
    said: dict[tuple[str, date, str], tuple[FilledCell, tuple[str, int]]] = {}
    readings: dict[str, str] = {}
    for entry in survey.entries:
        wishes = _scores(entry, codes) if codes.has_scores else _favourites(entry, codes, numbers, readings)
        if isinstance(wishes, Question):
            report.ask(wishes)
            continue
        for code, value in wishes.items():
            slot = code if codes.has_scores or code == OFF else ""
            earlier, wish = said.setdefault((entry.person, entry.date, slot), (entry, (code, value)))
            if wish != (code, value):
                report.faults.append(clash(earlier, entry, terms.people))
            day = days.setdefault(entry.person, {}).setdefault(entry.date, {})
            day |= {code: value} if value else {}

    titles: dict[str, Words] = {**TITLES, LEAVE: say("leave, which is no wish")}
    titles |= {shift.code: shift.title for shift in codes.shifts}
    note_readings(report, readings, titles)
    return FoundWishes(survey, days)


def _numbers_as_ranks(entries: list[FilledCell], codes: WishCodes) -> dict[str, str]:
    """Days off are given either as choices, 1 and 2, or as points, 3 and 1. A sheet with only 1s does not say which."""
    used = {entry.text for entry in entries if entry.text in ("1", "2", "3")} - codes.codes
    if "3" in used and "2" not in used:
        return {"3": FIRST, "1": SECOND}
    return {"1": FIRST, "2": SECOND} if "2" in used and "3" not in used else {}


def _favourites(
    entry: FilledCell, codes: WishCodes, numbers: dict[str, str], readings: dict[str, str]
) -> Day | Question:
    text = entry.text
    meanings = codes.favourites(text) or ([numbers[text]] if text in numbers else [])
    if not meanings:
        known = words.listed([*(shift.code for shift in codes.shifts), "OFF1", "OFF2"], "or")
        return Question("code", text, entry.place, say("{text!r} is not a wish; write {known}", text=text, known=known))
    if len(meanings) == 1 and folded(text) not in ("off1", "off2", "lv"):
        readings[text] = meanings[0]
    points = {FIRST: FIRST_CHOICE, SECOND: SECOND_CHOICE}
    return {OFF if m in points else m: points.get(m, 1) for m in meanings if m not in (NO_WISH, LEAVE)}


def _scores(entry: FilledCell, codes: WishCodes) -> Day | Question:
    text = entry.text
    scored = codes.meaning(entry.scored) if entry.scored else None
    if entry.scored and scored in (None, LEAVE):
        return Question("code", entry.scored, entry.place, say("no shift has the code {scored!r}", scored=entry.scored))
    if not text.isdecimal() and (codes.meaning(text) == LEAVE or not any(map(str.isalnum, text))):
        return {}
    found = {scored: int(text)} if scored and text.isdecimal() else {} if scored else codes.scores(text)
    if found and max(found.values()) <= WORST_SCORE:
        return found
    fault = say("{text!r} is not a score; write 0 to {worst}")
    if not scored:
        fault = say("{text!r} is not a score; write 0 to {worst}, after its shift, as in '{code} 3'")
    return Question("score", text, entry.place, fault.having(text=text, worst=WORST_SCORE, code=codes.shifts[0].code))
