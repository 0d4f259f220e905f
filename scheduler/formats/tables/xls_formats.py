"""Which cells of an xls file have a format that pads their number. Calamine gives only the number.

The file is a small file system ([MS-CFB]), and the workbook is a stream of records in it ([MS-XLS]).
"""

import struct
from collections.abc import Iterator, Sequence

from scheduler.formats.tables.number_formats import is_padding
from scheduler.formats.tables.table import Position

_START = 0x809
_END = 0x0A
_TAB = 0x85
_FORMAT = 0x41E
_STYLE = 0xE0
_NUMBERS = (0x203, 0x27E, 0x06)  # long, short, and a formula's result
_ROW_OF_NUMBERS = 0xBD
_EXCEL_97 = b"\x00\x06"
_LAST_SECTOR = 0xFFFFFFFA
_SMALL_STREAM = 4096
_SMALL_SECTOR = 64


def xls_formats(data: bytes) -> dict[str, dict[Position, str]]:
    """By the tab's name. It has no tabs if the file is older than Excel 97, or is damaged."""
    try:
        return _formats(_workbook_stream(data))
    except (struct.error, LookupError, ValueError):
        return {}


def _formats(stream: bytes) -> dict[str, dict[Position, str]]:
    if stream[4:6] != _EXCEL_97:
        return {}

    codes: dict[int, str] = {}
    styles: list[int] = []
    starts: dict[str, int] = {}
    for kind, body in _records(stream, 0):
        if kind == _FORMAT:
            number, length = struct.unpack_from("<HH", body)
            codes[number] = _text(body[4:], length)
        elif kind == _STYLE:
            styles += struct.unpack_from("<H", body, 2)
        elif kind == _TAB:
            starts[_text(body[7:], body[6])] = int.from_bytes(body[:4], "little")

    padding = {style: codes[number] for style, number in enumerate(styles) if is_padding(codes.get(number, ""))}
    return {
        name: {cell: padding[style] for cell, style in _numbers(stream, start) if style in padding} if padding else {}
        for name, start in starts.items()
    }


def _numbers(stream: bytes, start: int) -> Iterator[tuple[Position, int]]:
    """A tab's, each with its style."""
    for kind, body in _records(stream, start):
        if kind in _NUMBERS:
            row, column, style = struct.unpack_from("<HHH", body)
            yield (row, column), style
        elif kind == _ROW_OF_NUMBERS:
            row, first = struct.unpack_from("<HH", body)
            for column, (style, _) in enumerate(struct.iter_unpack("<HI", body[4:-2]), first):
                yield (row, column), style


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of the part that starts there, without those of a chart within it."""
    depth = 0
    while True:
        kind, length = struct.unpack_from("<HH", stream, at)
        if kind == _START:
            depth += 1
        elif kind == _END:
            depth -= 1
        elif depth == 1:
            yield kind, stream[at + 4 : at + 4 + length]
        if depth < 1:
            return
        at += 4 + length


def _text(body: bytes, length: int) -> str:
    is_wide = body[0] & 1
    return body[1 : 1 + 2 * length].decode("utf-16-le") if is_wide else body[1 : 1 + length].decode("latin-1")


def _workbook_stream(data: bytes) -> bytes:
    size = 4096 if data[30] == 12 else 512
    sectors = _cut(data[size:], size)
    directory_at, _, _, small_links_at, _, more_at = struct.unpack_from("<6I", data, 48)

    # Some sectors hold each sector's link to the next. The header lists the first 109, and a chain lists the rest.
    listed = _links(data[76:512])
    for _ in range(len(sectors) // (size // 4) ** 2 + 1):
        if more_at <= _LAST_SECTOR:
            *more, more_at = _links(sectors[more_at])
            listed += more
    links = _links(b"".join(sectors[at] for at in listed if at < len(sectors)))

    entries = _cut(_chain(sectors, links, directory_at), 128)
    names = [entry[:64].decode("utf-16-le", "replace").partition("\0")[0].lower() for entry in entries]
    start, length = struct.unpack_from("<II", entries[names.index("workbook")], 116)
    if length >= _SMALL_STREAM:
        return _chain(sectors, links, start)

    small_sectors = _cut(_chain(sectors, links, *struct.unpack_from("<I", entries[0], 116)), _SMALL_SECTOR)
    return _chain(small_sectors, _links(_chain(sectors, links, small_links_at)), start)


def _chain(sectors: Sequence[bytes], links: Sequence[int], at: int) -> bytes:
    found: dict[int, bytes] = {}
    while at <= _LAST_SECTOR and at not in found:
        found[at] = sectors[at]
        at = links[at]
    return b"".join(found.values())


def _cut(data: bytes, size: int) -> list[bytes]:
    return [data[at : at + size] for at in range(0, len(data), size)]


def _links(data: bytes) -> list[int]:
    return [link for (link,) in struct.iter_unpack("<I", data)]
