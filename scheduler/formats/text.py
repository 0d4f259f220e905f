"""From a user's file to text, whatever saved it."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import IO

from scheduler.errors import InputError
from scheduler.words import say

LARGEST_FILE_MB = 10

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@contextmanager
def opened(path: str | PathLike[str]) -> Iterator[IO[bytes]]:
    try:
        with Path(path).open("rb") as file:
            yield file
    except OSError as error:
        raise InputError(say("{path}: cannot be read: {strerror}", path=path, strerror=error.strerror)) from None


def read_bytes(file: IO[bytes], source: str) -> bytes:
    limit = LARGEST_FILE_MB * 1024 * 1024
    data = file.read(limit + 1)
    if len(data) > limit:
        raise InputError(say("{source}: is larger than the limit of {limit} MB", source=source, limit=LARGEST_FILE_MB))
    return data


def read_text(file: IO[bytes], source: str) -> str:
    """Reads any Unicode encoding. A legacy code page is refused, since it could only be guessed."""
    data = read_bytes(file, source)
    try:
        text = plain_lines(data.decode(unicode_encoding(data)))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            say("{source}, line {line}: is not Unicode text; save the file as UTF-8", source=source, line=str(line))
        ) from None
    if not text.strip():
        raise InputError(say("{source}: is empty", source=source))
    return text


def unicode_encoding(data: bytes) -> str:
    """The one that its first bytes mark, or else UTF-8."""
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return marked
    even = data[:400:2].count(0)
    odd = data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) / 8 > min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def plain_lines(text: str) -> str:
    return re.sub("\r\r?\n|\r", "\n", text).lstrip("\ufeff").rstrip("\x1a\0")
