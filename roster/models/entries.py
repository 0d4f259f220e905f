"""What a draft holds for one nurse on one day, as the log and the versions store it too."""

from datetime import date
from typing import Any, NamedTuple

Key = tuple[int, date]  # a membership's id, and a day


class Entry(NamedTuple):
    """All that a draft says of one nurse on one day."""

    shift: int | None = None
    pinned: bool = False
    in_charge: bool = False
    note: str = ""
    work: tuple[Any, ...] | None = None  # other work: its name, start, end, paid hours and `elsewhere`

    @classmethod
    def from_json(cls, stored: list[Any]) -> "Entry":
        shift, pinned, in_charge, note, work = stored
        return cls(shift, pinned, in_charge, note, work and tuple(work))

    @property
    def is_elsewhere(self) -> bool:
        return bool(self.work and self.work[-1])

    def with_shift(self, shift: int | None) -> "Entry":
        """Being in charge goes with the shift."""
        return self if shift == self.shift else self._replace(shift=shift, in_charge=False)


Draft = dict[Key, Entry]

BLANK = Entry()
