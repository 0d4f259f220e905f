"""Lowering a ward takes far longer than judging an edit, so the lowered wards in use are kept."""

import hashlib
import threading
from collections import OrderedDict
from functools import cached_property
from typing import Any

from roster.base.refusal import Refusal
from roster.bridge.building import ward_facts
from roster.models.rosters import Period
from scheduler import Roster, Ward
from scheduler.advice.capacity import Capacity
from scheduler.advice.hazards import Hazard, hazards
from scheduler.advice.shortages import shortages
from scheduler.grid import to_lines
from scheduler.problem import Problem, lower
from scheduler.quality import Gauge
from scheduler.reading import Reading
from scheduler.summary import Summary
from scheduler.tally import Tally

MOST_CHOICES = 1_000_000  # people × days × shifts
MOST_TERMS = 2_000_000  # in one ward; 300 people with 40 shifts have about 750,000 in four weeks
MOST_TERMS_KEPT = 400_000  # in one process, unless the latest ward alone has more

_kept: OrderedDict[bytes, "Judge"] = OrderedDict()
_lock = threading.Lock()


class TooLarge(Refusal):
    def __init__(self) -> None:
        super().__init__("This roster is too large to check. Shorten the period, split the unit, or drop some rules.")


def lower_within_limits(ward: Ward) -> Problem:
    terms = 0

    def count(tally: Tally) -> None:
        nonlocal terms
        if (terms := terms + len(tally.terms) + 1) > MOST_TERMS:
            raise TooLarge

    if len(ward.nurses) * ward.period.days * len(ward.shifts) > MOST_CHOICES:
        raise TooLarge
    return lower(ward, count)


class Judge:
    def __init__(self, ward: Ward) -> None:
        self.ward = ward
        self.problem = lower_within_limits(ward)
        self.size = sum(len(tally.terms) + 1 for tally in self.problem.tallies)
        self.places = {key: place for place, key in enumerate(ward.names)}
        self.draft_rows: dict[str, Any] = {}  # what the draft's grid keeps from one edit to the next
        self._last: Reading | None = None

    def read(self, roster: Roster) -> Reading:
        lines = to_lines(self.ward, roster)
        last = self._last
        self._last = reading = last.moved_to(lines) if last else Reading.of(self.problem, lines)
        return reading

    @cached_property
    def summary(self) -> Summary:
        return Summary(self.problem)

    @cached_property
    def gauge(self) -> Gauge:
        return Gauge(self.problem)

    @cached_property
    def shortages(self) -> list[str]:
        return shortages(self._capacity)

    @cached_property
    def hazards(self) -> list[Hazard]:
        return hazards(self._capacity)

    @cached_property
    def _capacity(self) -> Capacity:
        return Capacity(self.problem)


def judge_for(period: Period, *, drafts: bool = True) -> Judge:
    """It is found by the ward's own facts, read afresh each time, so it is never out of date.

    Pins are left out: the draft keeps them by its nature.
    """
    facts = ward_facts(period, pins=False, drafts=drafts)
    key = hashlib.sha256(repr(facts).encode()).digest()
    with _lock:
        if key in _kept:
            _kept.move_to_end(key)
            return _kept[key]

    judge = Judge(Ward.model_validate(facts))
    with _lock:
        _kept[key] = judge
        while len(_kept) > 1 and sum(each.size for each in _kept.values()) > MOST_TERMS_KEPT:
            _kept.popitem(last=False)
    return judge
