"""How good a roster is to live with, in a few figures that need no knowledge of its goals."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from scheduler import ledger
from scheduler.patterns import TIRING, Pattern, patterns_in
from scheduler.problem import Problem
from scheduler.reading import Reading
from scheduler.rules import workload
from scheduler.rules.weekend_work import weekend_starts
from scheduler.rules.wish_verdicts import wish_verdicts
from scheduler.summary import minutes_of
from scheduler.words import Words


class Spread(NamedTuple):
    """A burden among those who can have it."""

    fewest: int
    most: int
    widest_gap: float  # from anyone's fair share, which goes by her contract and her days


@dataclass(frozen=True)
class Quality:
    short_of_minimum: int  # places that a must asks for
    short_of_desired: int  # places that a goal asks for
    has_cover: bool
    wishes: int
    wishes_granted: int
    days_off_wished: int
    days_off_granted: int
    nights: Spread | None
    weekends: Spread | None
    with_no_free_weekend: int  # people
    widest_gap_from_contract: float  # in hours
    patterns: Counter[Pattern]

    @property
    def tiring(self) -> dict[Pattern, int]:
        return {pattern: self.patterns[pattern] for pattern in TIRING if self.patterns[pattern]}


class _Hers(NamedTuple):
    line: list[int]
    patterns: Counter[Pattern]
    wishes: dict[int, bool]  # by day, whether it was granted
    days_off: list[bool]
    gap_from_contract: Fraction


class Gauge:
    """Measures the rosters of one ward. Each nurse's figures are kept until her line changes."""

    def __init__(self, problem: Problem) -> None:
        self._timeline = problem.timeline
        self._open = ledger.open_to_her(problem.timeline)
        self._has_cover = any(tally.cover and tally.low is not None for tally in problem.tallies)
        self._kept: dict[int, _Hers] = {}

    def learn_from(self, earlier: "Gauge", changed: Collection[int]) -> None:
        """Takes over the figures of everyone else."""
        self._kept = {nurse: hers for nurse, hers in earlier._kept.copy().items() if nurse not in changed}

    def measure(self, reading: Reading) -> Quality:
        timeline = self._timeline
        lines = reading.lines
        nurses = timeline.ward.nurses
        people = [self._hers(nurse, line) for nurse, line in enumerate(lines) if not nurses[nurse].is_agency]
        patterns = Counter[Pattern]()
        for hers in people:
            patterns.update(hers.patterns)

        weekends = ledger.weekends_against_shares(timeline, lines, self._open)
        return Quality(
            short_of_minimum=_places_short(reading, of_goals=False),
            short_of_desired=_places_short(reading, of_goals=True),
            has_cover=self._has_cover,
            wishes=sum(len(hers.wishes) for hers in people),
            wishes_granted=sum(sum(hers.wishes.values()) for hers in people),
            days_off_wished=sum(len(hers.days_off) for hers in people),
            days_off_granted=sum(sum(hers.days_off) for hers in people),
            nights=_spread(ledger.nights_against_shares(timeline, lines, self._open)),
            weekends=_spread(weekends),
            with_no_free_weekend=sum(self._has_no_free_weekend(nurse, line) for nurse, line in enumerate(lines)),
            widest_gap_from_contract=float(max((hers.gap_from_contract for hers in people), default=0)),
            patterns=patterns,
        )

    def _has_no_free_weekend(self, nurse: int, line: Sequence[int]) -> bool:
        """In a roster of four weekends or more. Someone who may work only at weekends does not count."""
        timeline = self._timeline
        open_days = (day for day, values in enumerate(self._open[nurse]) if values & timeline.shifts)
        if timeline.ward.nurses[nurse].is_agency or all("weekend" in timeline.keys(day) for day in open_days):
            return False

        length = len(timeline.ward.weekend.days)
        whole = [first for first in weekend_starts(timeline) if 0 <= first <= timeline.days - length]
        worked = [any(timeline.work >> value & 1 for value in line[first : first + length]) for first in whole]
        return len(worked) >= 4 and all(worked)

    def _hers(self, nurse: int, line: Sequence[int]) -> _Hers:
        kept = self._kept.get(nurse)
        if kept is not None and kept.line == list(line):
            return kept

        timeline = self._timeline
        sheet = timeline.ward.nurses[nurse].wishes
        wishes = wish_verdicts(timeline, nurse, line)
        codes = list(timeline.bits)
        days_off = [wishes[day] for day in wishes if sheet and sheet.wants_off(timeline.date(day), codes)]
        due = workload.due(timeline, nurse, "hours")
        gap = Fraction(0) if due is None else abs(minutes_of(timeline, nurse, line) - due) / 60
        kept = self._kept[nurse] = _Hers(list(line), patterns_in(timeline, nurse, line), wishes, days_off, gap)
        return kept


def _places_short(reading: Reading, *, of_goals: bool) -> int:
    """Where several rules ask for people on one shift, the widest gap stands for them all."""
    gaps: dict[tuple[Words, int], int] = {}
    for tally in reading.unmet:
        if tally.cover and (tally.rule.goal is not None) == of_goals:
            place = (tally.where, tally.days[0])
            people = -(-tally.shortfall(reading.totals[tally]) // tally.step)
            gaps[place] = max(gaps.get(place, 0), people)
    return sum(gaps.values())


def _spread(shares: dict[int, ledger.Portion]) -> Spread | None:
    if not shares:
        return None
    had = [round(line.had) for line in shares.values()]
    return Spread(min(had), max(had), max(abs(line.owed) for line in shares.values()))
