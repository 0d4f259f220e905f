"""The rows of a public benchmark's text file, each of which knows its place."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date

from scheduler import words
from scheduler.errors import InputError
from scheduler.words import Words, say

FIRST_DAY = date(2027, 1, 18)  # such a file has no dates, but its day 0 is a Monday


@dataclass(frozen=True)
class Row:
    place: Words
    fields: list[str]

    def number(self, text: str, meaning: Words, least: int = 0, most: int = 1_000_000) -> int:
        if not re.fullmatch(r"-?[0-9]{1,9}", text) or not least <= int(text) <= most:
            raise InputError(
                say(
                    "{place}: {meaning} must be a whole number from {least} to {most}, not {text!r}",
                    place=self.place,
                    meaning=meaning,
                    least=least,
                    most=most,
                    text=text,
                )
            )
        return int(text)

    def one_of(self, text: str, meaning: Words, known: list[str]) -> str:
        if text not in known:
            raise InputError(
                say(
                    "{place}: there is no {meaning} {text!r}; {hint}",
                    place=self.place,
                    meaning=meaning,
                    text=text,
                    hint=words.hint(text, known),
                )
            )
        return text

    def fitting(self, fields: int) -> "Row":
        if len(self.fields) != fields:
            cause = say("this row must have {fields} fields, not {count}", fields=fields, count=len(self.fields))
            raise InputError(words.at(self.place, cause))
        return self

    def counted_from(self, at: int) -> list[str]:
        """Its fields but for the one at that place, which says how many follow it."""
        if len(self.fields) <= at:
            self.fitting(at + 1)
        self.fitting(at + 1 + self.number(self.fields[at], say("the number of names")))
        return self.fields[:at] + self.fields[at + 1 :]


def rows_of(text: str, source: str, first_line: int, split: Callable[[str], list[str]]) -> Iterator[Row]:
    """Without blank lines and comments."""
    for number, raw in enumerate(text.split("\n"), first_line):
        if (line := raw.strip()) and not line.startswith("#"):
            yield Row(say("{source}, line {number}", source=source, number=str(number)), split(line))
