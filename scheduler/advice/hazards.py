"""Tiring patterns that a ward's musts allow, each with a rule that would prevent it.

A hazard is named only once a whole line has been found that has it, and keeps all of that nurse's own musts.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from scheduler import words
from scheduler.advice.capacity import Capacity
from scheduler.advice.witness import Effort, Witness
from scheduler.parts.references import NIGHTS
from scheduler.parts.shifts import DAY_MINUTES, Shift, minute_of_day
from scheduler.rules import AnyRule
from scheduler.rules.rest import Rest
from scheduler.rules.run import Run
from scheduler.tally import Rank
from scheduler.words import Words, english, nouns, say

STEPS_FOR_A_HAZARD = 120_000
MOST_DAYS = 7
MOST_NIGHTS = 5

REMEDIES: dict[str, AnyRule] = {
    "no-rest": Rest(kind="rest", name=english(say("8 hours of rest")), hours=8),
    "quick-return": Rest(kind="rest", name=english(say("11 hours of rest")), hours=11),
    "long-run": Run(kind="run", name=english(say("6 days in a row")), most=6),
    "many-nights": Run(kind="run", name=english(say("4 nights in a row")), of=(NIGHTS,), most=4),
}


@dataclass(frozen=True)
class Hazard:
    key: str
    text: Words
    is_discouraged: bool  # a goal works against it

    @property
    def remedy(self) -> AnyRule:
        return REMEDIES[self.key]


class _Case(NamedTuple):
    """A line in which a hazard happens."""

    nurse: int
    line: list[int]
    days: range


def hazards(capacity: Capacity) -> list[Hazard]:
    return [*_short_rests(capacity), *_long_runs(capacity)]


def _short_rests(capacity: Capacity) -> Iterator[Hazard]:
    shifts = capacity.problem.ward.shifts
    worked = [place for place, shift in enumerate(shifts) if not shift.is_at_home]
    rests = sorted((_rest_between(shifts[a], shifts[b]), a, b) for a, b in product(worked, repeat=2))
    for key, least, below in (("no-rest", 0, 8), ("quick-return", 8, 10)):
        pairs = [(a, b) for rest, a, b in rests if least * 60 <= rest < below * 60]
        cases = _successions(capacity, pairs)
        if cases:
            texts = [_succession(shifts[a], shifts[b]) for a, b in pairs if (a, b) in cases]
            is_discouraged = all(_is_discouraged(capacity, case) for case in cases.values())
            yield Hazard(key, words.sentence(words.listed(texts, most=3)), is_discouraged)


def _rest_between(first: Shift, then: Shift) -> int:
    return DAY_MINUTES + minute_of_day(then.start) - minute_of_day(first.start) - first.clock_minutes


def _succession(first: Shift, then: Shift) -> Words:
    if minutes := _rest_between(first, then):
        text = say("{first} into the next day's {second} leaves {hours} of rest")
    else:
        minutes = first.clock_minutes + then.clock_minutes
        text = say("{first} into the next day's {second} is {hours} without a break")
    return text.having(first=first.title, second=then.title, hours=nouns.HOURS.counted(minutes / 60))


def _successions(capacity: Capacity, pairs: list[tuple[int, int]]) -> dict[tuple[int, int], _Case]:
    """Those pairs of shifts that some nurse may work on consecutive days."""
    timeline = capacity.problem.timeline
    plain_days = [
        day
        for day in range(timeline.days - 1)
        if timeline.instant(day + 2, 0) - timeline.instant(day, 0) == 2 * DAY_MINUTES
    ]
    effort = Effort(STEPS_FOR_A_HAZARD)
    cases: dict[tuple[int, int], _Case] = {}
    for nurse in _unlike_nurses(capacity) if pairs else ():
        witness = Witness(capacity.own[nurse], capacity.possible[nurse], timeline.blank, effort)
        for (a, b), day in product(pairs, plain_days):
            if effort.left <= 0 or len(cases) == len(pairs):
                return cases
            if (a, b) not in cases and (line := witness.line_with({day: 1 << a, day + 1: 1 << b})):
                cases[a, b] = _Case(nurse, line, range(day, day + 2))
    return cases


def _long_runs(capacity: Capacity) -> Iterator[Hazard]:
    timeline = capacity.problem.timeline
    kinds = (
        (
            "long-run",
            timeline.shifts & timeline.work,
            MOST_DAYS,
            say("A nurse can be given {count} working days in a row."),
        ),
        ("many-nights", timeline.values([NIGHTS]), MOST_NIGHTS, say("A nurse can be given {count} nights in a row.")),
    )
    for key, shifts, most, text in kinds:
        if case := _longest_run(capacity, shifts, most):
            yield Hazard(key, text.having(count=len(case.days)), _is_discouraged(capacity, case))


def _longest_run(capacity: Capacity, shifts: int, harmless: int) -> _Case | None:
    """The longest that is found, if it is longer than `harmless`."""
    effort = Effort(STEPS_FOR_A_HAZARD)
    longest = None
    length = harmless
    for nurse in _unlike_nurses(capacity):
        stretches = _stretches(capacity, nurse, shifts)
        if max(map(len, stretches)) <= length:
            continue
        witness = Witness(capacity.own[nurse], capacity.possible[nurse], capacity.problem.timeline.blank, effort)
        for stretch in sorted(stretches, key=len, reverse=True):
            # One day more is tried first, as it usually fails. After that the gap is halved.
            trying = length + 1
            too_long = len(stretch) + 1
            while length < trying < too_long and effort.left > 0:
                days = stretch[-trying:]
                if line := witness.line_with(dict.fromkeys(days, shifts)):
                    longest = _Case(nurse, line, days)
                    length = trying
                else:
                    too_long = trying
                trying = (length + too_long) // 2
        if effort.left <= 0:
            break
    return longest


def _stretches(capacity: Capacity, nurse: int, shifts: int) -> list[range]:
    """For each day, the longest run of those shifts that can end on it, by plain counting."""
    stretches = []
    start = 0
    for day, values in enumerate(capacity.possible[nurse]):
        if not values & shifts:
            start = day + 1
        for capped, most in capacity.caps(nurse, shifts):
            if day in capped and len(so_far := sorted(d for d in capped if d <= day)) > most:
                start = max(start, so_far[-most - 1] + 1)
        stretches.append(range(start, day + 1))
    return stretches


def _unlike_nurses(capacity: Capacity) -> list[int]:
    """One of each set of nurses who have the same musts. Those under the fewest rules come first."""
    firsts: dict[object, int] = {}
    for nurse, possible in enumerate(capacity.possible):
        limits = tuple((tally.rule.name, tally.low, tally.high, tally.known) for tally in capacity.own[nurse])
        firsts.setdefault((limits, tuple(possible)), nurse)
    return sorted(firsts.values(), key=lambda nurse: len({tally.rule.name for tally in capacity.own[nurse]}))


def _is_discouraged(capacity: Capacity, case: _Case) -> bool:
    """Whether a goal about rest counts a pattern that lies within those days."""
    lines = [case.line] * len(capacity.possible)
    for tally in capacity.problem.prices:
        if tally.nurses != (case.nurse,) or tally.rule.rank(short=False) != Rank.REST or not tally.only_counts_up:
            continue
        if any(all(day in case.days for day, _ in term.cells) for term in tally.held(lines)):
            return True
    return False
