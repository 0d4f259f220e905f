from dataclasses import dataclass
from datetime import date
from functools import cached_property

from roster.bridge.judged import JudgedDraft
from scheduler.advice.takers import Taker, takers
from scheduler.consequences import Consequences
from scheduler.parts.shifts import Shift
from scheduler.parts.staff import Nurse


@dataclass
class Gap:
    """A shift whose nurse is on leave."""

    draft: JudgedDraft
    place: int
    day: int

    @property
    def nurse(self) -> Nurse:
        return self.draft.ward.nurses[self.place]

    @property
    def date(self) -> date:
        return self.draft.period.dates[self.day]

    @property
    def shift(self) -> Shift:
        return self.draft.ward.shifts[self.draft.reading.lines[self.place][self.day]]

    @property
    def key(self) -> str:
        return f"{self.nurse.key}:{self.date}"

    @property
    def if_empty(self) -> Consequences:
        return Consequences(self.draft.reading, {(self.place, self.day): len(self.draft.ward.shifts)})

    @cached_property
    def takers(self) -> list[tuple[Nurse, Taker]]:
        return [(self.draft.ward.nurses[each.nurse], each) for each in takers(self.draft.reading, self.place, self.day)]


def gaps_in(draft: JudgedDraft) -> list[Gap]:
    cells = sorted((when, key) for each in draft.score.violations if each.kind == "leave" for key, when in each.cells)
    return [Gap(draft, draft.judge.places[key], (when - draft.period.start).days) for when, key in cells]
