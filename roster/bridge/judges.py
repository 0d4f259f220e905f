"""Lowering a ward takes far longer than judging an edit, so the lowered wards in use are kept."""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from pydantic_core import to_json

from roster.base.refusal import Refusal
from roster.bridge.building import ward_facts
from roster.bridge.snapshots import Parts, names_now, parts_of
from roster.models.publishing import Version
from roster.models.rosters import Period
from scheduler import Ward
from scheduler.asking import Judge, WardTooLarge
from scheduler.words import say

MOST_CHOICES = 1_000_000  # people × days × shifts
MOST_TERMS = 2_000_000  # in one ward; 300 people with 40 shifts have about 750,000 in four weeks
MOST_TERMS_KEPT = 400_000  # in one process, unless the latest period alone has more
KEPT_OF_ONE_PERIOD = 3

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
    period = 0  # the id of the one that it is kept for
    use = ""  # which of that period's wards it is

    def __init__(self, ward: Ward, like: Sequence["SiteJudge"] = ()) -> None:
        if len(ward.nurses) * ward.period.days * len(ward.shifts) > MOST_CHOICES:
            raise TooLarge
        try:
            super().__init__(ward, largest_size=MOST_TERMS, like=like)
        except WardTooLarge:
            raise TooLarge from None

        # What the draft's grid keeps from one edit to the next, by language and nurse.
        self.draft_rows: dict[tuple[str, str], Any] = {}
        if earlier := next((each for each in like if each.origin is self.origin), None):
            same = {old.key for old, new in zip(earlier.ward.nurses, ward.nurses, strict=True) if old == new}
            self.draft_rows = {key: row for key, row in earlier.draft_rows.copy().items() if key[1] in same}

    @cached_property
    def parts(self) -> Parts:
        return parts_of(self.ward)


def judge_for(period: Period, *, drafts: bool = True) -> SiteJudge:
    """It is found by the ward's own facts, read afresh each time, so it is never out of date.

    Pins are left out: the draft keeps them by its nature.
    """
    facts = ward_facts(period, pins=False, drafts=drafts)
    return _judge(period.pk, "draft" if drafts else "published", facts, lambda: Ward.model_validate(facts))


def judge_of(version: Version) -> SiteJudge:
    """By the rules that it was made with."""
    snapshot = version.snapshot
    names = names_now(snapshot)
    return _judge(version.period_id, "version", [snapshot.ward, names], lambda: snapshot.with_names(names))


def _judge(period: int, use: str, facts: object, ward: Callable[[], Ward]) -> SiteJudge:
    key = hashlib.sha256(to_json(facts, fallback=repr)).hexdigest()[:32]
    with _lock:
        if key in _kept:
            _kept.move_to_end(key)
            return _kept[key]
        like = [each for each in reversed(_kept.values()) if each.period == period]

    judge = SiteJudge(ward(), like)
    judge.key = key
    judge.period = period
    judge.use = use
    with _lock:
        for each in like:
            if each.use == use and each.key in _kept:
                _kept.move_to_end(each.key, last=False)  # it is out of date, and so the first to go
        _kept[key] = judge
        while _is_too_much(list(_kept.values())):
            _kept.popitem(last=False)
    return judge


def _is_too_much(judges: list[SiteJudge]) -> bool:
    """A period's draft, its swaps and a version may each have one, and a large ward needs them all to be kept."""
    if len(judges) <= KEPT_OF_ONE_PERIOD and len({each.period for each in judges}) == 1:
        return sum({each.origin: each.size for each in judges}.values()) > MOST_TERMS
    return sum(each.size for each in judges) > MOST_TERMS_KEPT
