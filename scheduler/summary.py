"""The figures around a roster's grid: each nurse against her targets, and the cover of each day."""

import statistics
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from scheduler import words
from scheduler.problem import Problem
from scheduler.reading import Reading
from scheduler.rules import workload
from scheduler.rules.wish_verdicts import wish_verdicts
from scheduler.tally import Tally
from scheduler.timeline import Timeline
from scheduler.wording import Amount
from scheduler.words import Noun, Words, say
from scheduler.workdays import Duty, shifts_in

State = Literal["met", "missed", "broken"]  # a missed goal, a broken must

# What a nurse's column is known by: one of these three, or the noun that a rule counts.
Column = Literal["shifts", "hours", "wishes"] | Noun
_TITLES = {"shifts": say("shifts"), "hours": say("hours"), "wishes": say("wishes granted")}


@dataclass(frozen=True)
class Figure:
    value: Fraction
    target: Words = ""
    state: State = "met"


@dataclass(frozen=True)
class Series:
    """A figure for each nurse, or for each day. None where it does not apply."""

    title: Words
    figures: list[Figure | None]
    left_out: frozenset[int] = frozenset()  # of its range and its mean, as agency nurses are

    @property
    def values(self) -> list[float]:
        return [
            float(figure.value) for place, figure in enumerate(self.figures) if figure and place not in self.left_out
        ]

    @property
    def lowest(self) -> float:
        return min(self.values, default=0)

    @property
    def highest(self) -> float:
        return max(self.values, default=0)

    @property
    def mean(self) -> float:
        return statistics.fmean(self.values or [0])

    @property
    def spread(self) -> float:
        """The standard deviation."""
        return statistics.pstdev(self.values or [0])


class Summary:
    """What can be worked out once for a problem is, and each nurse's figures are kept until her line changes."""

    def __init__(self, problem: Problem, among: Iterable[Tally] | None = None) -> None:
        """`among` spares it looking at the tallies that are known to be of no use to it."""
        self.problem = problem
        self.timeline = problem.timeline
        self._counted: dict[Column, dict[int, list[Tally]]] = {"shifts": {}, "hours": {}, "wishes": {}}
        self._cover: dict[tuple[Words, str], dict[int, list[Tally]]] = {}
        for tally in problem.tallies if among is None else among:
            if tally.is_surcharge or tally.rule.binds_only_searches:
                continue
            wording = tally.wording
            if tally.cover:
                row = self._cover.setdefault((tally.cover.place, tally.cover.skill or ""), {})
                row.setdefault(tally.days[0], []).append(tally)
            elif isinstance(wording, Amount) and len(tally.nurses) == 1 and tally.days == range(self.timeline.days):
                self._counted.setdefault(tally.totals or wording.noun, {}).setdefault(tally.nurses[0], []).append(tally)
        self._kept: dict[int, tuple[list[int], list[Figure | None]]] = {}
        self._asked: dict[Tally, Words] = {}  # of a day's cover, by its first tally

    def under(self, problem: Problem, changed: Collection[int] = ()) -> "Summary":
        """For a later problem, in which the same line has the same figures, unless she or her tallies have changed."""
        rows = (*self._cover.values(), *self._counted.values())
        used = {tally for row in rows for tallies in row.values() for tally in tallies}
        places = problem.places
        new = places.keys() - self.problem.places.keys()
        among = (used & places.keys()) | new
        later = Summary(problem, sorted(among, key=places.__getitem__))
        moved = new | (used - places.keys())
        if not any(tally.cover for tally in moved):
            later._asked = self._asked
        if list(later._counted) == list(self._counted):
            stale = {*changed, *(nurse for tally in moved for nurse in tally.nurses)}
            later._kept = {nurse: kept for nurse, kept in self._kept.copy().items() if nurse not in stale}
        return later

    def nurses(self, reading: Reading) -> list[Series]:
        """Shifts, hours and granted wishes, then whatever else a rule counts for her over the period."""
        rows = []
        for nurse, line in enumerate(reading.lines):
            kept = self._kept.get(nurse)
            if kept is None or kept[0] != list(line):
                kept = self._kept[nurse] = (list(line), [self._figure(reading, nurse, t) for t in self._counted])
            rows.append(kept[1])
        titles = [column.many if isinstance(column, Noun) else _TITLES[column] for column in self._counted]
        agency = frozenset(place for place, nurse in enumerate(self.problem.ward.nurses) if nurse.is_agency)
        series = (Series(title, [row[place] for row in rows], agency) for place, title in enumerate(titles))
        return [each for each in series if any(each.figures)]

    def cover(self, reading: Reading) -> list[Series]:
        """The people on duty wherever a cover rule looks, or on each shift if none does."""
        days = range(self.timeline.days)
        lines = reading.lines
        if not self._cover:
            masks = {shift.title: self.timeline.values([shift.code]) for shift in self.problem.ward.shifts}
            return [
                Series(title, [Figure(Fraction(sum(mask >> line[day] & 1 for line in lines))) for day in days])
                for title, mask in masks.items()
            ]
        return [
            Series(words.joined(key), [self._on_duty(row[day], reading) if day in row else None for day in days])
            for key, row in sorted(self._cover.items(), key=lambda item: bool(item[0][1]))
        ]

    def _on_duty(self, tallies: list[Tally], reading: Reading) -> Figure:
        first = tallies[0]
        if first not in self._asked:
            self._asked[first] = words.joined(dict.fromkeys(tally.wording.asks(tally) for tally in tallies), "; ")
        people = reading.totals[first]
        if first.cover and first.cover.share_of is not None:
            people = first.cover.people(first.held(reading.lines))
        return Figure(Fraction(people), self._asked[first], _state(tallies, reading))

    def _figure(self, reading: Reading, nurse: int, column: Column) -> Figure | None:
        line = reading.lines[nurse]
        if column == "wishes":
            verdicts = wish_verdicts(self.timeline, nurse, line)
            return Figure(Fraction(sum(verdicts.values())), words.number(len(verdicts))) if verdicts else None

        tallies = self._counted[column].get(nurse)
        ruled = _against(tallies, reading) if tallies else None
        if isinstance(column, Noun):
            return ruled

        value = Fraction(shifts_of(self.timeline, nurse, line))
        if column == "hours":
            value = Fraction(minutes_of(self.timeline, nurse, line), 60)
        if ruled:
            return Figure(value, ruled.target, ruled.state)
        if workload.contract_measure(self.timeline, nurse, column) != column:
            return Figure(value)

        due = workload.due(self.timeline, nurse, column) or 0
        return Figure(value, words.number(due / workload.PER_UNIT[column], 1))


def work_on(timeline: Timeline, nurse: int, day: int, value: int) -> list[Duty]:
    """Her work in this unit, study days included."""
    return [duty for duty in timeline.duties(nurse, day, value) if duty.is_work and not duty.is_elsewhere]


def shifts_of(timeline: Timeline, nurse: int, line: Sequence[int]) -> int:
    days = (work_on(timeline, nurse, day, value) for day, value in enumerate(line))
    return sum(shifts_in(work) for work in days if work)


def minutes_of(timeline: Timeline, nurse: int, line: Sequence[int]) -> int:
    return sum(duty.paid for day, value in enumerate(line) for duty in work_on(timeline, nurse, day, value))


def _against(tallies: list[Tally], reading: Reading) -> Figure:
    """Her amount, with the narrowest limits that the tallies on it set."""
    wording = tallies[0].wording
    assert isinstance(wording, Amount)
    low = max((tally.low for tally in tallies if tally.low), default=None)
    high = min((tally.high for tally in tallies if tally.high is not None), default=None)
    least, most = (words.number(wording.figure(limit or 0), 1) for limit in (low, high))
    target: Words
    if low is None:
        target = words.joined(["≤", most], " ") if high else ""
    elif high is None:
        target = words.joined(["≥", least], " ")
    else:
        target = least if low >= high else words.joined([least, most], "–")

    state = _state([tally for tally in tallies if target or not tally.rule.goal], reading)
    return Figure(wording.figure(reading.totals[tallies[0]]), target, state)


def _state(tallies: list[Tally], reading: Reading) -> State:
    unmet = reading.unmet.intersection(tallies)
    return "broken" if any(not tally.rule.goal for tally in unmet) else "missed" if unmet else "met"
