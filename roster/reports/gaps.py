from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.utils import timezone

from roster.bridge.judged import JudgedDraft
from scheduler.asking import Consequences, Taker
from scheduler.parts.shifts import Shift
from scheduler.parts.staff import Nurse


@dataclass
class Gap:
    """A shift whose nurse is on leave."""

    draft: JudgedDraft
    nurse: Nurse
    date: date

    @property
    def shift(self) -> Shift:
        return self.draft.judged.loads[self.nurse.key].shifts[self.date]

    @property
    def key(self) -> str:
        return f"{self.nurse.key}:{self.date}"

    @property
    def has_begun(self) -> bool:
        return self.draft.judged.has_begun(self.shift.code, self.date, timezone.now())

    @property
    def if_empty(self) -> Consequences:
        return self.draft.judged.what_if({(self.nurse.key, self.date): None})

    @cached_property
    def takers(self) -> list[tuple[Nurse, Taker]]:
        takers = self.draft.judged.takers(self.nurse.key, self.date)
        return [(self.draft.ward.nurses[taker.nurse].on(self.date), taker) for taker in takers]


def gaps_in(draft: JudgedDraft) -> list[Gap]:
    nurses = {nurse.key: nurse for nurse in draft.ward.nurses}
    cells = sorted((when, key) for each in draft.score.violations if each.is_during_leave for key, when in each.cells)
    return [Gap(draft, nurses[key], when) for when, key in cells]
