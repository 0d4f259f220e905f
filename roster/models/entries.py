"""What a draft holds for one nurse on one day, as the log and the versions store it too."""

from datetime import date, time
from typing import Annotated, NamedTuple

from roster.models.shaped import BY_NAME

Key = tuple[int, date]  # a membership's id, and a day

# A whole roster: for each membership's id, a shift's id or None for each day.
StoredCells = dict[str, list[int | None]]


class Work(NamedTuple):
    """Other work, such as a study day. Its fields are the engine's and the table's."""

    name: str
    start: time
    end: time
    paid_hours: float | None = None
    elsewhere: bool = False


class Entry(NamedTuple):
    """All that a draft says of one nurse on one day."""

    shift: int | None = None
    pinned: bool = False
    in_charge: bool = False
    note: str = ""
    work: Work | None = None

    @property
    def is_elsewhere(self) -> bool:
        return bool(self.work and self.work.elsewhere)

    def with_shift(self, shift: int | None) -> "Entry":
        """Being in charge goes with the shift."""
        return self if shift == self.shift else self._replace(shift=shift, in_charge=False)


Draft = dict[Key, Entry]

BLANK = Entry()


class PlacedEntry(NamedTuple):
    member: int
    date: date
    entry: Entry


class CellChange(NamedTuple):
    member: int
    date: date
    before: Entry
    after: Entry


StoredEntry = Annotated[Entry, BY_NAME]
PlacedEntries = list[Annotated[PlacedEntry, BY_NAME]]
CellChanges = list[Annotated[CellChange, BY_NAME]]
