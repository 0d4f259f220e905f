from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

from django.utils import timezone

from roster.bridge.judged import JudgedDraft
from roster.models.entries import Assignment, packed
from roster.models.spelling import position_title
from roster.reports.money import Cost
from scheduler.asking import Consequences, Taker
from scheduler.parts.shifts import Shift
from scheduler.parts.staff import Nurse
from scheduler.words import Words


class Candidate(NamedTuple):
    nurse: Nurse
    taker: Taker
    keeps_the_post: bool  # whether she may fill the shift's position, if it has one
    roster_cost: Cost | None  # once she has it


@dataclass
class Gap:
    """A shift whose nurse is on leave, or has left."""

    draft: JudgedDraft
    nurse: Nurse
    date: date
    given: Assignment
    is_her_first: bool  # of that day

    @property
    def shift(self) -> Shift:
        return self.draft.speller.shifts[self.given.shift].on(self.date)

    @property
    def position(self) -> Words:
        return position_title(self.draft.speller.positions, self.given.position) if self.given.position else ""

    @property
    def key(self) -> str:
        day = f"{self.nurse.key}:{self.date}"
        return day if self.is_her_first else f"{day}:{self.given.shift}"

    @property
    def remainder(self) -> list[Assignment]:
        """Her other shifts that day."""
        return [each for each in self.draft.entries[int(self.nurse.key), self.date].shifts if each is not self.given]

    @property
    def has_begun(self) -> bool:
        return self.draft.judged.has_begun(self.shift.code, self.date, timezone.now())

    @property
    def if_empty(self) -> Consequences:
        left = self.draft.speller.text(packed(tuple(self.remainder)))
        return self.draft.judged.what_if({(self.nurse.key, self.date): left})

    @cached_property
    def candidates(self) -> list[Candidate]:
        draft = self.draft
        ward = draft.ward
        codes = [each.code for each in draft.judged.loads[self.nurse.key].cell(self.date)]
        skill = next((each.skill for each in ward.positions if each.name == self.position), None)

        cost = Cost.of(ward, draft.judged.reckonings.values())
        found = []
        for taker in draft.judged.takers(self.nurse.key, self.date, codes.index(self.shift.code)):
            her = ward.nurses[taker.nurse].on(self.date)
            found.append(Candidate(her, taker, ward.can_fill(her, skill), cost and cost.plus(taker.cost)))
        return sorted(found, key=lambda each: (len(each.taker.consequences.broken), not each.keeps_the_post))


def gaps_in(draft: JudgedDraft) -> list[Gap]:
    nurses = {nurse.key: nurse for nurse in draft.ward.nurses}
    cells = sorted((when, key) for each in draft.score.violations if each.is_while_away for key, when in each.cells)
    gaps = []
    for when, key in cells:
        for place, given in enumerate(draft.speller.by_time(draft.entries[int(key), when].shifts)):
            gaps.append(Gap(draft, nurses[key], when, given, is_her_first=not place))
    return gaps
