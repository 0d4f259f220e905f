"""One tab of a spreadsheet as text, whatever kind of file it came from."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache

from scheduler import words
from scheduler.words import Words, say, say_n

MOST_CELLS = 1_000_000
LONGEST_CELL = 1000

Position = tuple[int, int]  # row and column, from 0

_INVISIBLE = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_PLAIN_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "’": "'", "–": "-", "—": "-"})


@dataclass(frozen=True)
class Table:
    name: str  # the tab's; none for delimited text
    rows: dict[int, dict[int, str]]  # only the cells that hold something, in order
    merged: dict[Position, Position] = field(default_factory=dict)  # each covered cell, and the cell that covers it
    has_siblings: bool = False
    is_turned: bool = False
    origins: dict[Position, Position] = field(default_factory=dict)  # where each cell that was moved stands in the file

    def at(self, row: int, column: int) -> str:
        """What a reader sees there."""
        row, column = self.merged.get((row, column), (row, column))
        return self.rows.get(row, {}).get(column, "")

    def turned(self) -> "Table":
        """With rows for columns. It still gives each place the name that it has in the file."""
        columns: dict[int, dict[int, str]] = {}
        for row, cells in self.rows.items():
            for column, text in cells.items():
                columns.setdefault(column, {})[row] = text
        merged = {(c, r): (top[1], top[0]) for (r, c), top in self.merged.items()}
        origins = {(c, r): (origin[1], origin[0]) for (r, c), origin in self.origins.items()}
        return Table(self.name, dict(sorted(columns.items())), merged, self.has_siblings, not self.is_turned, origins)

    def with_texts(self, texts: dict[Position, str]) -> "Table":
        """A copy in which those cells hold those texts."""
        changed: dict[int, dict[int, str]] = {}
        for (row, column), text in texts.items():
            changed.setdefault(row, dict(self.rows.get(row, {})))[column] = text
        for row, cells in changed.items():
            changed[row] = {column: cells[column] for column in sorted(cells) if cells[column]}
        rows = self.rows | changed
        return replace(self, rows={row: rows[row] for row in sorted(rows) if rows[row]})

    def cell(self, row: int, column: int) -> Words:
        row, column = self.origins.get((row, column), (row, column))
        row, column = (column, row) if self.is_turned else (row, column)
        return self._in_tab(say("cell {address}", address=f"{column_letters(column)}{row + 1}"))

    def name_rows(self, rows: Iterable[int]) -> Words:
        """'row 3', or 'rows 2 and 7–9'."""
        return self._name_lines(rows, are_columns=self.is_turned)

    def name_columns(self, columns: Iterable[int]) -> Words:
        return self._name_lines(columns, are_columns=not self.is_turned)

    def _name_lines(self, lines: Iterable[int], *, are_columns: bool) -> Words:
        runs: list[list[int]] = []
        for line in sorted(set(lines)):
            if runs and runs[-1][-1] == line - 1:
                runs[-1].append(line)
            else:
                runs.append([line])

        spell = column_letters if are_columns else lambda row: str(row + 1)
        names = [
            name for run in runs for name in ([f"{spell(run[0])}–{spell(run[-1])}"] if run[2:] else map(spell, run))
        ]
        text = say_n("column {names}", "columns {names}") if are_columns else say_n("row {names}", "rows {names}")
        return self._in_tab(text.having(count=sum(map(len, runs)), names=words.listed(names, most=30)))

    def _in_tab(self, place: Words) -> Words:
        return say("{place} of the tab {name!r}", place=place, name=self.name) if self.has_siblings else place


@dataclass(frozen=True)
class Book:
    source: str  # the file's name
    tables: list[Table]
    notes: list[Words] = field(default_factory=list)
    code_page: str = ""  # if one had to be chosen
    hidden_tabs: list[str] = field(default_factory=list)  # each is read only if it is asked for by name
    short_last_row: int | None = None  # of delimited text that may have been cut off in it


def column_letters(column: int) -> str:
    letters = ""
    column += 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters


@lru_cache(maxsize=4096)
def tidied(text: str) -> str:
    """A cell's text with plain spacing. Its line breaks stay, since they can part names."""
    lines = unicodedata.normalize("NFC", _INVISIBLE.sub("", text.strip()[:LONGEST_CELL])).splitlines()
    return "\n".join(" ".join(line.split()) for line in lines if line.strip())


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """The same for any letter case and spacing."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


@lru_cache(maxsize=4096)
def unaccented(text: str) -> str:
    """Folded, and the same with or without accents."""
    letters = unicodedata.normalize("NFD", folded(text).translate(_PLAIN_LETTERS))
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))


@lru_cache(maxsize=4096)
def tokens(text: str) -> tuple[str, ...]:
    """Its words and numbers, without their punctuation."""
    return tuple("".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in unaccented(text)).split())


def quoted(texts: Iterable[str], most: int = 5) -> Words:
    return words.listed(
        (repr(text if len(text) <= 60 else f"{text[:59]}…") for text in dict.fromkeys(texts)), most=most
    )


def skipped_rows(table: Table, by_reason: dict[Words, dict[int, str]]) -> list[Words]:
    """A note for each reason, from its rows and their labels."""
    note = say("Skipped {rows}, {reason}: {texts}.")
    return [
        note.having(rows=table.name_rows(rows), reason=reason, texts=quoted(rows.values()))
        for reason, rows in by_reason.items()
    ]


def skipped_columns(columns: Words, headings: Words) -> Words:
    if headings:
        return say("Skipped {columns}: {headings}.", columns=columns, headings=headings)
    return say("Skipped {columns}.", columns=columns)
