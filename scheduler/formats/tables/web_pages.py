"""Telling a file of HTML or XML, and how its letters are stored."""

import codecs
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from scheduler.formats.tables.delimited import CODE_PAGES, likely_code_page
from scheduler.formats.tables.table import Book
from scheduler.formats.tables.workbooks import read_workbook
from scheduler.formats.text import unicode_encoding
from scheduler.words import say

_SAMPLE = 200_000
_START = re.compile(r"<(!doctype|\?xml|html|workbook)|(?=<).*?<table[\s>]", re.IGNORECASE | re.DOTALL)
_DECLARED = re.compile(rb"<(?:meta[^<>]{0,200}charset|\?xml[^<>]{0,200}encoding)\s*=\s*[\"']?([\w-]+)", re.IGNORECASE)
# What browsers take these names to mean.
_MEANT = {"iso8859-1": "cp1252", "shift_jis": "cp932", "gb2312": "gb18030", "euc_kr": "cp949", "tis-620": "cp874"}


def is_web_page(data: bytes) -> bool:
    return bool(_START.match(_trimmed(data[:_SAMPLE].decode(unicode_encoding(data), "replace"))))


def read_web_page(data: bytes, source: str, expected: Iterable[str], code_page: str, tab: str) -> Book:
    """Text that is sound Unicode is taken for that, whatever the page declares."""
    for encoding in (unicode_encoding(data), _declared(data)):
        with suppress(UnicodeError, LookupError):
            return read_workbook(_trimmed(data.decode(encoding)).encode(), source, tab)

    code_page = code_page if code_page in CODE_PAGES else likely_code_page(data[:_SAMPLE], expected)
    book = read_workbook(_trimmed(data.decode(code_page, "replace")).encode(), source, tab)
    note = say("The file does not say how its letters are stored. It was read as {code_pages}.")
    return replace(book, notes=[note.having(code_pages=CODE_PAGES[code_page]), *book.notes], code_page=code_page)


def _declared(data: bytes) -> str:
    found = _DECLARED.search(data[:_SAMPLE])
    try:
        name = codecs.lookup(found[1].decode().lower().replace("windows-", "cp") if found else "utf-8").name
    except LookupError:
        return "utf-8"
    return "utf-8" if name.startswith("utf") else _MEANT.get(name, name)


def _trimmed(text: str) -> str:
    return text.lstrip("\ufeff \t\r\n").rstrip("\x1a\0")
