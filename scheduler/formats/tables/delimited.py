"""CSV and its kin: any separator, in any encoding."""

import csv
import io
import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from scheduler.errors import InputError
from scheduler.formats.tables.table import MOST_CELLS, Book, Table, tidied, unaccented
from scheduler.formats.text import plain_lines, unicode_encoding
from scheduler.words import Words, say

SEPARATORS = "\t;|,"  # of two that fit equally well, the earlier is less likely to be part of a name
CODE_PAGES = {
    "cp1252": say("Western European (Windows)"),
    "cp1250": say("Central European (Windows)"),
    "cp1251": say("Cyrillic (Windows)"),
    "cp1253": say("Greek (Windows)"),
    "cp1254": say("Turkish (Windows)"),
    "cp1257": say("Baltic (Windows)"),
    "cp1255": say("Hebrew (Windows)"),
    "cp1256": say("Arabic (Windows)"),
    "cp1258": say("Vietnamese (Windows)"),
    "cp874": say("Thai (Windows)"),
    "cp932": say("Japanese (Shift JIS)"),
    "cp949": say("Korean (Windows)"),
    "gb18030": say("Simplified Chinese (GB)"),
    "cp950": say("Traditional Chinese (Big5)"),
    "mac-roman": say("Western European (Mac)"),
    "cp850": say("Western European (DOS)"),
    "cp866": say("Cyrillic (DOS)"),
    "iso8859-2": say("Central European (ISO)"),
    "iso8859-7": say("Greek (ISO)"),
    "iso8859-15": say("Western European (ISO)"),
    "koi8-r": say("Cyrillic (KOI8)"),
}
_SAMPLE = 200_000
_LONGEST_SPACED = 1_000_000
_END = "\ue000"  # a last line of our own, which a quote that is never closed would swallow


def read_delimited(data: bytes, source: str, expected: Iterable[str], code_page: str) -> Book:
    notes: list[Words] = []
    try:
        text = data.decode(unicode_encoding(data))
        code_page = ""
    except UnicodeDecodeError as error:
        if error.encoding != "utf-8" or b"\0" in data:
            raise InputError(say("{source}: is damaged, or is not a spreadsheet", source=source)) from None
        code_page = code_page if code_page in CODE_PAGES else likely_code_page(data[:_SAMPLE], expected)
        text = data.decode(code_page, "replace")
        notes.append(
            say(
                "The file does not say how its letters are stored. It was read as {code_pages}.",
                code_pages=CODE_PAGES[code_page],
            )
        )

    text = plain_lines(text)
    if text.count("\0") > len(text) / 3:  # a few are the padding of a fixed-width export
        raise InputError(say("{source}: is damaged, or is not a spreadsheet", source=source))
    rows, short_last_row = _filled_rows(text.replace("\0", ""), source)
    return Book(source, [Table("", rows)], notes, code_page, short_last_row=short_last_row)


def likely_code_page(data: bytes, expected: Iterable[str]) -> str:
    """The one that spells the most of the expected text, and else the one that its letters suggest."""
    import chardet  # slow to load, and seldom needed

    telling = {word.casefold() for text in expected for word in text.split() if not word.isascii()}
    found = {page: data.decode(page, "replace").casefold() for page in CODE_PAGES} if telling else {}
    votes = {page: sum(text in whole for text in telling) for page, whole in found.items()}
    if any(votes.values()):
        return max(votes, key=votes.__getitem__)
    western = data.decode("cp1252", "replace")
    unusual = [word for word in re.findall(r"[^\s\d!-@]+", western) if not word.isascii()]
    if all(_looks_western(word) for word in unusual):
        return "cp1252"
    sample = b" ".join(word for word in re.split(rb"[\t\r\n;,]+", data) if not word.isascii())
    guess = chardet.detect(sample, include_encodings=CODE_PAGES, compat_names=False)["encoding"]
    return guess if guess in CODE_PAGES else "cp1252"


def _looks_western(word: str) -> bool:
    """Too little text misleads a detector, and a few accents among plain letters are nearly always these."""
    letters = word.strip("–—•·’‘“”€°ºª§½…\xa0").replace("’", "").replace("–", "")
    accents = sum(not letter.isascii() for letter in letters)
    return not letters or (letters.isalpha() and unaccented(letters).isascii() and accents <= (len(letters) + 1) / 2)


def _filled_rows(text: str, source: str) -> tuple[dict[int, dict[int, str]], int | None]:
    """Also gives the last row's number, if the text may have been cut off in it."""
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        separator = declared[1]
        text = text[declared.end() :]  # a spreadsheet does not count that line
    else:
        separator = _likely_separator(text[:_SAMPLE])
    is_delimited = separator not in ' "'
    ends_in_a_row = not text.endswith("\n")
    last_line = text.rstrip("\n").rpartition("\n")[2]
    blanks_at_end = last_line.count(separator) - last_line.rstrip(f" {separator}").count(separator)
    if separator in ' "':
        separator = "\t"
        text = _spaces_as_tabs(text, source)

    text = text.rstrip(f"\n {separator}")
    if len(text) > MOST_CELLS and max(text.count("\n"), _count_filled(text, separator)) > MOST_CELLS:
        raise InputError(
            say("{source}: has more than the limit of {limit} rows or filled cells", source=source, limit=MOST_CELLS)
        )

    rows: dict[int, dict[int, str]] = {}
    number = 0
    lengths: list[int] = []
    try:
        for number, row in enumerate(_parsed(f"{text}\n{_END}", separator)):
            lengths.append(len(row))
            if cells := {column: cell for column, raw in enumerate(row) if raw and (cell := tidied(raw))}:
                rows[number] = cells
    except csv.Error:
        raise InputError(
            say(
                "{source}, row {number}: has a cell that is too long, or an unclosed quote",
                source=source,
                number=str(number + 2),
            )
        ) from None

    if rows.pop(number) != {0: _END}:
        raise InputError(
            say(
                "{source}, row {number}: has a quotation mark that is never closed",
                source=source,
                number=str(number + 1),
            )
        )

    last = number - 1
    if not is_delimited or last not in rows:
        return rows, None
    lengths[last] += blanks_at_end
    return rows, last if _is_cut(rows, lengths, last, ends_in_a_row) else None


def _is_cut(rows: dict[int, dict[int, str]], lengths: list[int], last: int, ends_in_a_row: bool) -> bool:
    """Programs write rows of one length. People may not, so a row that has its line break needs more to be doubted."""
    above = [row for row in range(max(0, last - 30), last) if row in rows and lengths[row] > 1]
    if ends_in_a_row:
        above = above[-5:]
    if len({lengths[row] for row in above}) != 1 or len(above) < (1 if ends_in_a_row else 3):
        return False

    full = lengths[above[0]]
    lacks_last_cell = full - 1 not in rows[last] and len(above) > 4 and all(full - 1 in rows[row] for row in above)
    return lengths[last] < full or (ends_in_a_row and lacks_last_cell and full < 7)


def _spaces_as_tabs(text: str, source: str) -> str:
    """Where rows differ in length, some cells are blank, and only their places on the line can say which."""
    if len(text) > _LONGEST_SPACED:
        raise InputError(say("{source}: has no separator between its cells", source=source))

    piece = r"\S+(?: \S+)*" if re.search(r"\S  +\S", text) else r"\S+"
    lines = [list(re.finditer(piece, line)) for line in text.split("\n")]
    if len({len(line) for line in lines if len(line) > 1}) == 1:
        return "\n".join("\t".join(each[0] for each in line) for line in lines)

    lines = [list(re.finditer(r"\S+", line)) for line in text.split("\n")]
    fullest = max(map(len, lines))
    full = [line for line in lines if 2 * len(line) > fullest]
    inked = {at for line in full for each in line for at in range(*each.span())}
    starts = sorted(at for at in inked if at - 1 not in inked)
    if len(starts) < 0.7 * fullest:
        raise InputError(
            say("{source}: its cells have only spaces between them, and do not line up; save it as CSV", source=source)
        )

    rows = []
    for line in lines:
        cells: dict[int, list[str]] = {}
        is_prose = any(not inked.issuperset(range(*each.span())) for each in line[2:])
        for each in line:
            cells.setdefault(0 if is_prose else max(0, bisect(starts, each.start()) - 1), []).append(each[0])
        rows.append("\t".join(" ".join(cells.get(column, ())) for column in range(max(cells, default=0) + 1)))
    return "\n".join(rows)


def _count_filled(text: str, separator: str) -> int:
    """Roughly, and with no need to parse."""
    kinds = bytes(ord(" " if chr(byte) in (separator, "\n") else "x") for byte in range(256))
    return text.encode().translate(kinds).count(b" x")


def _parsed(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _likely_separator(sample: str) -> str:
    """One that far outnumbers the others, or else the one that gives the most rows the same length."""
    lengths: dict[str, list[int]] = {separator: [] for separator in SEPARATORS}
    for separator, found in lengths.items():
        with suppress(csv.Error):
            found += (len(row) - 1 for row in islice(_parsed(sample, separator), 500) if len(row) > 1)
    most = max(sum(found) for found in lengths.values())
    is_spaced = sum(len(line.split()) > 7 for line in sample.split("\n", 500)[:500]) > max(1, most)
    if is_spaced or not most:
        return " " if is_spaced else "\t"
    rivals = [separator for separator, found in lengths.items() if 3 * sum(found) > most]
    return max(rivals, key=lambda separator: max(Counter(lengths[separator]).values()))
