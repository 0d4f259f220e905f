"""What a cell of a roster means: a shift, the day off, leave or a study day."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Self

from scheduler import words
from scheduler.formats.tables.duty_words import TICKS, TITLES, meaning_of_word
from scheduler.formats.tables.table import folded, tokens, unaccented
from scheduler.parts.answers import LEFT_OUT, STUDY
from scheduler.parts.cells import CellReader, spelt
from scheduler.parts.references import LEAVE, OFF
from scheduler.parts.shifts import DAY_MINUTES, Shift, minute_of_day
from scheduler.parts.stretches import is_allowed
from scheduler.ward import Ward
from scheduler.words import Words, say

LEAVE_MARK = say("Lv")  # in our own grids and sheets
STUDY_MARK = "•"  # likewise
ELSEWHERE_MARK = "→"  # for work in another unit
ABSENCES = (OFF, LEAVE, STUDY)
_CLOCK = r"(\d\d?)[:.h]?(\d\d)?(?::00)? ?([ap])?\.?m?\.?"
_TIMES = re.compile(rf"{_CLOCK} ?(?:-|~|to|/| ) ?{_CLOCK}")


_HALF_A_CLOCK = re.compile(r"(?<!\d)\d:\d\d")  # 5:00 may be in the afternoon


class Codes:
    def __init__(
        self,
        shifts: Sequence[Shift],
        answers: Mapping[str, str] | None = None,
        grades: Iterable[str] = (),
        positions: Sequence[str] = (),
        combinations: Sequence[Sequence[str]] = (),
    ) -> None:
        """`answers` gives a shift's code, or one of ABSENCES or LEFT_OUT, for a folded text."""
        self.shifts = shifts
        self.codes = {shift.code for shift in shifts}
        self.answers = answers or {}
        self._grades = TITLES.union(*map(tokens, grades))
        self._spelt: list[dict[object, set[str]]] = [defaultdict(set) for _ in range(3)]
        for shift in shifts:
            start = minute_of_day(shift.start)
            end = minute_of_day(shift.end)
            self._spelt[0][folded(shift.code)].add(shift.code)
            self._spelt[1][_singular(shift.name)].add(shift.code)
            self._spelt[2][start, end].add(shift.code)
            if end - DAY_MINUTES // 2 in range(1, start):
                self._spelt[2][start, end - DAY_MINUTES // 2].add(shift.code)  # 8-4
            self._spelt[2][start, None].add(shift.code)
        self._combinations = combinations
        self._cells = CellReader(shifts, positions, self._one_shift)
        self.meaning = cache(self._meaning)

    @classmethod
    def of(cls, ward: Ward, answers: Mapping[str, str], grades: Iterable[str]) -> Self:
        return cls(ward.shifts, answers, grades, [position.name for position in ward.positions], ward.combinations)

    def is_shift(self, text: str) -> bool:
        return self.meaning(text) not in (None, *ABSENCES, LEFT_OUT)

    def combined(self, one: str, other: str) -> str | None:
        """One cell for two meanings of the same day, if the ward allows those shifts together."""
        if one in ABSENCES or other in ABSENCES:
            return None
        cell = self._cells.in_order(list({*self._cells.read(one), *self._cells.read(other)}))
        codes = {each.code for each in cell}
        is_allowed = len(codes) == len(cell) and any(codes <= set(each) for each in self._combinations)
        return spelt(cell) if is_allowed else None

    def fault_in(self, text: str) -> Words:
        """What is wrong with a cell that is meant to hold more than a shift. Blank for any other."""
        try:
            if self._one_shift(re.split(r"[&@ ]", text)[0]) and any(sign in text for sign in "&@:"):
                self._cells.read(text)
        except ValueError as error:
            return error.args[0]
        return ""

    def understands(self, text: str) -> bool:
        return self.meaning(text) is not None

    def is_telling(self, text: str) -> bool:
        """Whether a row that holds it is likely to be somebody's."""
        return self.is_shift(text)

    def heads(self, text: str) -> str:
        """The part of a heading that says what those under it are on: 'Day' of 'Day senior'. Blank if none does."""
        if not any(map(str.isalnum, text)):
            return ""
        if self.understands(text):
            return text
        parts = re.split(r"[\s,:()/–-]+", text[:80])
        rest = " ".join(
            part for part in parts if part and not part.isdecimal() and unaccented(part) not in self._grades
        )
        return rest if rest and self.understands(rest) else ""

    def is_grade(self, text: str) -> bool:
        """Whether a label only tells a shift's people apart, as 'Senior' and 'RN 2' do."""
        return not self.is_shift(text) and all(
            word.removesuffix("s") in self._grades or word in self._grades or word.isdecimal() for word in tokens(text)
        )

    def is_tick(self, text: str) -> bool:
        is_own = text in self.codes or folded(text) in self._spelt[0]
        return unaccented(text) in TICKS and not is_own

    def _meaning(self, text: str) -> str | None:
        """A cell's spelling, one of ABSENCES, or LEFT_OUT. None if it is unknown, or could be two shifts."""
        if text in self.codes:
            return text
        if (answer := self.answers.get(folded(text))) in (*self.codes, *ABSENCES, LEFT_OUT):
            return answer
        if not text:
            return OFF

        for index, form in zip(self._spelt, (folded(text), _singular(text), _times(text)), strict=True):
            if found := index.get(form):
                return next(iter(found)) if len(found) == 1 else None
        if not text.strip("-–—−_./\\·•*→ "):
            return OFF

        if meaning := meaning_of_word(text):
            return None if folded(text) == "x" and len(self.codes) == 1 else meaning  # there, a cross may mean work
        if text in words.in_every_language(LEAVE_MARK):
            return LEAVE
        return self._in_parts(text) or self._as_a_cell(text)

    def _one_shift(self, text: str) -> str | None:
        if text in self.codes:
            return text
        if (answer := self.answers.get(folded(text))) in self.codes:
            return answer
        for index, form in zip(self._spelt[:2], (folded(text), _singular(text)), strict=True):
            if found := index.get(form):
                return next(iter(found)) if len(found) == 1 else None
        return None

    def _as_a_cell(self, text: str) -> str | None:
        """'E&L', 'D@Charge' or 'D 08:00-22:00'. Our own sheets mark other work after it."""
        if _HALF_A_CLOCK.search(text):
            return None
        try:
            cell = self._cells.read(text.rstrip(f" {STUDY_MARK}{ELSEWHERE_MARK}"))
        except ValueError:
            return None
        is_loose = " & " in text and " & " not in str(spelt(cell))  # as two ticks are, which may be a slip
        if is_loose and not is_allowed([each.code for each in cell], self._combinations):
            return None
        usual = {shift.code: (shift.start, shift.end) for shift in self.shifts}
        return spelt(tuple(each._replace(times=None) if each.times == usual[each.code] else each for each in cell))

    def _in_parts(self, text: str) -> str | None:
        """'N*', '(N)', 'N shift' or 'N 23:00-07:00'."""
        code = re.sub(r"(?i)^shift |[ -](?:shift|duty)$", "", text)
        if code != text and self.is_shift(code):
            return self.meaning(code)
        bare = text.strip("*'()[]. ")
        if bare != text and bare and (meaning := self.meaning(bare)):
            return meaning
        parts = [part.strip("() ") for part in re.split(r"[\s(:=]+", text, maxsplit=1)]
        meanings = {self.meaning(part) for part in parts} if len(parts) == 2 and all(parts) and len(text) < 80 else ()
        return next(iter(meanings)) if len(meanings) == 1 else None


def _singular(name: str) -> str:
    return re.sub(r"s?( shifts?| duty)?$", "", unaccented(name)) or "\0"


def _times(text: str) -> tuple[int, int | None] | None:
    """Its start and end as minutes of the day, from '07:00-15:00', '0700–1500', '7am to 3pm' or just '07:00'."""
    text = unaccented(text)
    if found := _TIMES.fullmatch(text):
        return _minute(*found.groups()[:3]), _minute(*found.groups()[3:])
    found = re.fullmatch(_CLOCK, text) if re.search("[:m]", text) else None
    return found and (_minute(*found.groups()), None)


def _minute(hour: str, minute: str | None, half: str | None) -> int:
    hours = int(hour)
    if half:
        hours %= 12
    if half == "p":
        hours += 12
    return (hours * 60 + int(minute or 0)) % DAY_MINUTES
