"""What a draft holds for one nurse on one day, as the log and the versions store it too."""

from collections.abc import Container, Iterable
from datetime import date, time
from typing import Annotated, Literal, NamedTuple

from roster.models.shaped import BY_NAME
from scheduler.parts.cells import Times
from scheduler.words import Words, say

Key = tuple[int, date]  # a membership's id, and a day

IN_CHARGE = 1  # the number of the position that every unit has

Reason = Literal["", "stayed_late", "came_late", "part", "sick", "other"]
REASONS: dict[Reason, Words] = {
    "stayed_late": say("stayed late"),
    "came_late": say("came late"),
    "part": say("part of the shift only"),
    "sick": say("went home sick"),
    "other": say("as agreed"),
}


class Assignment(NamedTuple):
    """One shift of a cell. It is the engine's, with an id for the code and a number for the position."""

    shift: int
    position: int | None = None
    times: Times | None = None
    reason: Reason = ""  # for her own times. Colleagues never see it.
    call_outs: tuple[Times, ...] = ()

    @property
    def is_usual(self) -> bool:
        return not (self.times or self.call_outs)

    @property
    def as_usual(self) -> "Assignment":
        return Assignment(self.shift, self.position)

    def without_mark(self, asked: Container[int | None]) -> "Assignment":
        """A position that the cover does not ask for is only a mark."""
        return self if self.position in asked else self._replace(position=None)


Assignments = tuple[Assignment, ...]

# A whole roster: for each membership's id, a cell for each day. One shift alone is its id, and no shift is None.
StoredCell = int | tuple[Annotated[Assignment, BY_NAME], ...] | None
StoredCells = dict[str, list[StoredCell]]


def packed(shifts: Assignments) -> StoredCell:
    if len(shifts) == 1 and shifts[0] == Assignment(shifts[0].shift):
        return shifts[0].shift
    return shifts or None


def unpacked(cell: StoredCell) -> Assignments:
    return (Assignment(cell),) if isinstance(cell, int) else cell or ()


def in_order(shifts: Iterable[Assignment]) -> Assignments:
    """So that two cells with the same shifts are equal."""
    return tuple(sorted(shifts, key=lambda each: (each.shift, each.times or ())))


class Work(NamedTuple):
    """Other work, such as a study day. Its fields are the engine's and the table's."""

    name: str
    start: time
    end: time
    paid_hours: float | None = None
    elsewhere: bool = False
    on_call: bool = False


class Entry(NamedTuple):
    """All that a draft says of one nurse on one day."""

    shifts: Assignments = ()
    pinned: bool = False
    note: str = ""
    work: tuple[Work, ...] = ()

    @classmethod
    def of(cls, cell: StoredCell) -> "Entry":
        return cls(unpacked(cell))

    @property
    def shift_ids(self) -> list[int]:
        return [each.shift for each in self.shifts]

    @property
    def own_work(self) -> tuple[Work, ...]:
        """Work for another employer is not this unit's to move or end."""
        return tuple(each for each in self.work if not each.elsewhere)

    def with_own_work(self, work: Iterable[Work]) -> "Entry":
        elsewhere = (each for each in self.work if each.elsewhere)
        return self._replace(work=tuple(sorted([*elsewhere, *work], key=lambda each: each.start)))

    def with_shifts(self, shifts: Iterable[Assignment]) -> "Entry":
        return self._replace(shifts=in_order(shifts))

    def over(self, shifts: Iterable[Assignment], asked: Container[int] = ()) -> "Entry":
        """For shifts that were read from a roster's spelling, which has no reasons, and only some positions.

        A shift that stays keeps its reason, and its position unless that is `asked` for, and so spelt.
        """
        old = {each.shift: each for each in self.shifts}
        found = []
        for new in shifts:
            was = old.get(new.shift, new)
            if new.position is None and was.position and was.position not in asked:
                new = new._replace(position=was.position)
            if not new.reason and new.times == was.times:
                new = new._replace(reason=was.reason)
            found.append(new)
        return self.with_shifts(found)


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
