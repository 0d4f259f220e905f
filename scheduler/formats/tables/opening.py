"""From a file's bytes to its tables. The kind of file is told by its content, not by its name."""

from collections.abc import Iterable
from typing import IO

from scheduler.errors import InputError
from scheduler.formats.tables.delimited import read_delimited
from scheduler.formats.tables.table import Book
from scheduler.formats.tables.web_pages import is_web_page, read_web_page
from scheduler.formats.tables.workbooks import read_workbook
from scheduler.formats.text import read_bytes
from scheduler.words import say

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_KINDS = {
    say("a PDF"): (b"%pdf",),
    say("a picture"): (b"\x89png", b"\xff\xd8\xff", b"gif8"),
    say("an e-mail or a web archive"): (b"mime-version:",),
    say("a text document"): (b"{\\rtf",),
}


def open_book(
    file: IO[bytes], source: str, *, expected: Iterable[str] = (), code_page: str = "", tab: str = ""
) -> Book:
    """`expected` is text that it probably holds, such as people's names, which helps to tell its code page.

    The tab that `tab` names is among its tables even if it is hidden, and then is not among its `hidden_tabs`.
    """
    data = read_bytes(file, source)
    if data.startswith(_WORKBOOK_MARKS):
        book = read_workbook(data, source, tab)
    elif is_web_page(data):
        book = read_web_page(data, source, expected, code_page, tab)
    else:
        opening = data[:200].removeprefix(b"\xef\xbb\xbf").lstrip().lower()
        if kind := next((kind for kind, marks in _OTHER_KINDS.items() if opening.startswith(marks)), None):
            raise InputError(
                say(
                    "{source}: is {kind}, not a spreadsheet; save it as xlsx, xls, ods or CSV", source=source, kind=kind
                )
            )
        book = read_delimited(data, source, expected, code_page)
    if not any(table.rows for table in book.tables) and not book.hidden_tabs:
        raise InputError(say("{source}: is empty", source=source))
    return book
