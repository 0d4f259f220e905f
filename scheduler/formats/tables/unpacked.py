"""A tab as the unpacking process hands it over, whatever kind of file it came from, and the limits on all of them."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

from scheduler.formats.tables.table import LONGEST_CELL, MOST_CELLS, Position, folded, tidied
from scheduler.words import say

MOST_TABS = 400
WIDEST_MERGE = 1000  # cells; a larger one is a banner

Rows = dict[int, dict[int, str]]
Area = tuple[int, int, int, int]  # top, left, bottom and right


class Refused(Exception):
    pass


@dataclass
class Tab:
    name: str
    is_hidden: bool = False  # and so not unpacked
    rows: Rows = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    padded: dict[Position, str] = field(default_factory=dict)  # whole numbers as their formats show them
    lacks_formats: bool = False


class Room:
    """What is left of a file's limit on cells."""

    def __init__(self) -> None:
        self.left = MOST_CELLS

    def take(self, cells: int, tab: str) -> None:
        self.left -= cells
        if self.left < 0:
            raise Refused(say("the tab {name!r} takes it past the limit of {limit} cells", name=tab, limit=MOST_CELLS))

    def merge(self, areas: Iterable[Area], tab: Tab) -> None:
        for top, left, bottom, right in areas:
            size = max(0, bottom - top + 1) * max(0, right - left + 1)
            if 1 < size <= WIDEST_MERGE:
                self.take(size, tab.name)
                tab.merged.append((top, left, bottom, right))


def check_tabs(count: int) -> None:
    if count > MOST_TABS:
        raise Refused(say("has more than the limit of {limit} tabs", limit=MOST_TABS))


def is_called(name: str, wanted: str) -> bool:
    return folded(tidied(name)) == folded(wanted)


def as_text(value: object) -> str:
    if isinstance(value, float):
        return sys.intern(f"{value:.15g}")
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M}".removesuffix(" 00:00")
    if isinstance(value, date):
        return sys.intern(value.isoformat())
    if isinstance(value, time):
        return f"{value:%H:%M}"
    if isinstance(value, timedelta):
        return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return sys.intern(str(value).strip()[:LONGEST_CELL])
