from collections import defaultdict
from collections.abc import Callable, Mapping
from datetime import date, datetime
from functools import cached_property

from scheduler.advice.risks import SickCall, sick_calls
from scheduler.advice.takers import Taker, takers
from scheduler.asking.loads import Load, loads_in
from scheduler.consequences import Consequences
from scheduler.findings import Finding, breaches
from scheduler.judging import Score, score_reading
from scheduler.past import forgiven, still_open
from scheduler.quality import Gauge, Quality
from scheduler.reading import Reading
from scheduler.summary import Series, Summary

NewShifts = Mapping[tuple[str, date], str | None]  # a shift's code, or None for no shift, by a nurse's key and a date


class JudgedRoster:
    """One roster under one ward. `Judge.read` makes it, and each answer is worked out when it is asked for."""

    def __init__(self, reading: Reading, summary: Callable[[], Summary], gauge: Callable[[], Gauge]) -> None:
        self._reading = reading
        self._timeline = reading.problem.timeline
        self._summary = summary
        self._gauge = gauge

    @cached_property
    def score(self) -> Score:
        return score_reading(self._reading)

    @cached_property
    def loads(self) -> dict[str, Load]:
        """By each nurse's key."""
        return loads_in(self._timeline, self._reading.lines)

    @cached_property
    def figures(self) -> list[Series]:
        """For each nurse: shifts, hours and granted wishes, then whatever else a rule counts."""
        return self._summary().nurses(self._reading)

    @cached_property
    def cover(self) -> list[Series]:
        """For each day: the people on duty."""
        return self._summary().cover(self._reading)

    @cached_property
    def quality(self) -> Quality:
        return self._gauge().measure(self._reading)

    @property
    def misses(self) -> dict[str, float]:
        """How far each goal is missed, by its name, in its own units: two wards may weigh it differently."""
        prices = self._reading.problem.prices
        missed: dict[str, float] = defaultdict(float)
        for tally in self._reading.unmet.intersection(prices):
            if tally.is_surcharge:
                continue
            total = self._reading.totals[tally]
            _, priced = prices[tally]
            gap = 0
            if priced.under:
                gap += tally.shortfall(total)
            if priced.over:
                gap += tally.excess(total)
            missed[tally.rule.name] += float(gap / tally.scale)
        return {name: round(amount, 4) for name, amount in missed.items()}

    def breaches_ahead(self, now: datetime) -> list[Finding]:
        """The musts that it breaks, less those that lie wholly in the past."""
        reading = self._reading
        problem = reading.problem
        broken = sorted(reading.unmet.difference(problem.prices), key=problem.places.__getitem__)
        if not broken:
            return []
        possible = still_open(self._timeline, reading.lines, now)
        ahead = [t for t in broken if not forgiven(t, possible, self._timeline).allows(reading.totals[t])]
        return breaches(self._timeline, ahead, reading.lines)

    def what_if(self, new_shifts: NewShifts) -> Consequences:
        """What those shifts would break, ease or cost, in place of the roster's own."""
        codes = [*self._timeline.bits, None]
        changes = {self._cell(key, when): codes.index(code) for (key, when), code in new_shifts.items()}
        return Consequences(self._reading, changes)

    def takers(self, key: str, when: date) -> list[Taker]:
        """Who could take that nurse's shift of that day, the best first."""
        return takers(self._reading, *self._cell(key, when))

    def sick_calls(self) -> list[SickCall]:
        """For each shift that is worked, who could step in."""
        return sick_calls(self._reading)

    def has_begun(self, code: str, when: date, now: datetime) -> bool:
        """Whether that day's shift has started."""
        timeline = self._timeline
        duties = timeline.choices(0, timeline.day_of(when)).duties  # these are kept, and anyone's have every shift
        start = next(duty.start for duty in duties if duty.bit == timeline.bits[code])
        return start <= now.timestamp() / 60

    def _cell(self, key: str, when: date) -> tuple[int, int]:
        return list(self._timeline.ward.names).index(key), self._timeline.day_of(when)
