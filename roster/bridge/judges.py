"""Lowering a ward takes far longer than judging an edit, so the lowered wards in use are kept."""

import hashlib
import threading
from collections import OrderedDict
from functools import cached_property
from typing import Any

from pydantic_core import to_json

from roster.base.refusal import Refusal
from roster.bridge.building import ward_facts
from roster.bridge.snapshots import Parts, parts_of
from roster.models.rosters import Period
from scheduler import Ward
from scheduler.asking import Judge, WardTooLarge
from scheduler.words import say

MOST_CHOICES = 1_000_000  # people × days × shifts
MOST_TERMS = 2_000_000  # in one ward; 300 people with 40 shifts have about 750,000 in four weeks
MOST_TERMS_KEPT = 400_000  # in one process, unless the latest ward alone has more

_kept: OrderedDict[str, "SiteJudge"] = OrderedDict()
_lock = threading.Lock()


class TooLarge(Refusal):
    def __init__(self) -> None:
        super().__init__(
            say("This roster is too large to check. Shorten the period, split the unit, or drop some rules.")
        )


class SiteJudge(Judge):
    """One that keeps within the memory of a web process."""

    key = ""  # the hash of its facts, if it is kept

    def __init__(self, ward: Ward) -> None:
        if len(ward.nurses) * ward.period.days * len(ward.shifts) > MOST_CHOICES:
            raise TooLarge
        try:
            super().__init__(ward, largest_size=MOST_TERMS)
        except WardTooLarge:
            raise TooLarge from None
        self.draft_rows: dict[tuple[str, str], Any] = {}  # what the draft's grid keeps from one edit to the next

    @cached_property
    def parts(self) -> Parts:
        return parts_of(self.ward)


def judge_for(period: Period, *, drafts: bool = True) -> SiteJudge:
    """It is found by the ward's own facts, read afresh each time, so it is never out of date.

    Pins are left out: the draft keeps them by its nature.
    """
    facts = ward_facts(period, pins=False, drafts=drafts)
    key = hashlib.sha256(to_json(facts, fallback=repr)).hexdigest()[:32]
    with _lock:
        if key in _kept:
            _kept.move_to_end(key)
            return _kept[key]

    judge = SiteJudge(Ward.model_validate(facts))
    judge.key = key
    with _lock:
        _kept[key] = judge
        while len(_kept) > 1 and sum(each.size for each in _kept.values()) > MOST_TERMS_KEPT:
            _kept.popitem(last=False)
    return judge
