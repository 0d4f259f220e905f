"""A ward lowered to tallies, with its goals priced in whole numbers so that a proof is a proof."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property
from typing import NamedTuple

from scheduler.parts.fields import exact
from scheduler.rules.asked import Asked
from scheduler.rules.base import Rule
from scheduler.rules.fixed import BUILT_IN_RULES
from scheduler.rules.growing import surcharges
from scheduler.tally import Lines, Possible, Tally, Term, possible_values
from scheduler.timeline import Timeline
from scheduler.ward import Ward


class Priced(NamedTuple):
    """A goal's tally, with the deviation for each unit too few and too many."""

    tally: Tally
    under: int
    over: int

    def deviation(self, total: int) -> int:
        return self.under * self.tally.shortfall(total) + self.over * self.tally.excess(total)


@dataclass(frozen=True, eq=False)
class Objective:
    """One rule's goal. It costs weight × the deviation beyond the allowance."""

    rule: Rule
    tallies: tuple[Priced, ...]
    allowance: int
    unit: Fraction  # one of deviation, in the rule's own units
    weight: Fraction  # the cost of one of deviation

    def deviation(self, lines: Lines) -> int:
        return sum(priced.deviation(priced.tally.total(lines)) for priced in self.tallies)


@dataclass(frozen=True)
class Level:
    """The objectives of one priority. Its cost is a whole number of `unit`s."""

    priority: int
    objectives: tuple[Objective, ...]
    weights: tuple[int, ...]
    unit: Fraction

    @classmethod
    def of(cls, priority: int, objectives: Sequence[Objective]) -> "Level":
        unit = common_unit(objective.weight for objective in objectives)
        return cls(priority, tuple(objectives), tuple(int(o.weight / unit) for o in objectives), unit)

    def cost(self, lines: Lines) -> int:
        return sum(
            weight * max(0, objective.deviation(lines) - objective.allowance)
            for weight, objective in zip(self.weights, self.objectives, strict=True)
        )


@dataclass(frozen=True)
class Problem:
    timeline: Timeline
    musts: tuple[Tally, ...]
    levels: tuple[Level, ...]  # the most important first

    @property
    def ward(self) -> Ward:
        return self.timeline.ward

    @property
    def shape(self) -> tuple[int, int, int]:
        """The numbers of nurses, days and values."""
        return len(self.ward.nurses), self.ward.period.days, len(self.ward.shifts) + 1

    @property
    def tallies(self) -> Iterator[Tally]:
        """The musts, then the goals in order of priority."""
        yield from self.musts
        for level in self.levels:
            yield from (priced.tally for objective in level.objectives for priced in objective.tallies)

    @cached_property
    def places(self) -> dict[Tally, int]:
        return {tally: place for place, tally in enumerate(self.tallies)}

    @cached_property
    def prices(self) -> dict[Tally, tuple[Objective, Priced]]:
        objectives = (objective for level in self.levels for objective in level.objectives)
        return {priced.tally: (objective, priced) for objective in objectives for priced in objective.tallies}

    @cached_property
    def watchers(self) -> dict[tuple[int, int], list[tuple[Tally, int, Term]]]:
        """For each (nurse, day), the terms that look at it, each with its tally and its place there."""
        found: dict[tuple[int, int], list[tuple[Tally, int, Term]]] = {}
        for tally in self.tallies:
            for place, term in enumerate(tally.terms):
                watcher = (tally, place, term)
                for day, _ in term.cells:
                    found.setdefault((term.nurse, day), []).append(watcher)
        return found

    def is_legal(self, lines: Lines) -> bool:
        return all(tally.is_met(lines) for tally in self.musts)

    def costs(self, lines: Lines) -> tuple[int, ...]:
        return tuple(level.cost(lines) for level in self.levels)


def lower(ward: Ward, watch: Callable[[Tally], None] = lambda tally: None) -> Problem:
    """`watch` sees each tally as it is made, and can end the work by raising."""
    timeline = Timeline(ward)
    rules = [rule for rule in (*BUILT_IN_RULES, *ward.rules) if rule.enabled]
    lowered = _lowered(rules, timeline, watch)

    musts = [tally for rule, tallies in lowered if not rule.goal for tally in tallies]
    if timeline.repeats and any(nurse.known_days for nurse in ward.nurses):
        musts += _at_the_joins([rule for rule in rules if not rule.goal], timeline.single_turn, musts, watch)

    priorities: dict[int, list[Objective]] = {}
    for rule, tallies in lowered:
        if rule.goal:
            priorities.setdefault(rule.goal.priority, []).append(_objective(ward, rule, tallies))
    levels = tuple(Level.of(priority, priorities[priority]) for priority in sorted(priorities))
    return Problem(timeline, tuple(musts), levels)


def _lowered(rules: list[Rule], timeline: Timeline, watch: Callable[[Tally], None]) -> list[tuple[Rule, list[Tally]]]:
    lowered: list[tuple[Rule, list[Tally]]] = [(rule, []) for rule in rules]
    for stage in sorted({rule.stage for rule in rules}):
        musts = [tally for rule, tallies in lowered if not rule.goal for tally in tallies]
        possible = possible_values(musts, len(timeline.ward.nurses), timeline.days, len(timeline.bits) + 1)
        for rule, tallies in lowered:
            for tally in _tallies(rule, timeline, possible) if rule.stage == stage else ():
                watch(tally)
                tallies.append(tally)
    return lowered


def _at_the_joins(
    rules: list[Rule], turn: Timeline, wrapped: list[Tally], watch: Callable[[Tally], None]
) -> list[Tally]:
    """What a repeating period owes to its real neighbours, beyond what it owes to itself."""

    def asks(tally: Tally) -> tuple[object, ...]:
        return tally.rule.name, tally.terms, tally.low, tally.high, tally.known

    asked = set(map(asks, wrapped))
    found = []
    for _, tallies in _lowered(rules, turn, watch):
        for tally in tallies:
            outside = [day for day in (tally.days[0] - 1, *tally.days) if not turn.inside(day)]
            if any(turn.known(nurse, day) for nurse in tally.nurses for day in outside) and asks(tally) not in asked:
                found.append(replace(tally, is_at_a_join=True))
    return found


def _tallies(rule: Rule, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
    """The rule's own, as its goal changes them."""
    tallies = rule.lower(timeline, possible)
    if rule.gives_way:
        tallies = Asked.of(timeline).without_her_patterns(tallies)

    made = []
    for tally in tallies:
        made.append(tally)
        yield tally
    if rule.goal and rule.goal.growing and not rule.grows_by_itself:
        yield from surcharges(made)


def common_unit(amounts: Iterable[Fraction]) -> Fraction:
    """The largest fraction of which every amount is a whole multiple."""
    amounts = {amount for amount in amounts if amount} or {Fraction(1)}
    return Fraction(math.gcd(*(a.numerator for a in amounts)), math.lcm(*(a.denominator for a in amounts)))


def _objective(ward: Ward, rule: Rule, tallies: list[Tally]) -> Objective:
    goal = rule.goal
    assert goal is not None

    @cache
    def prices(nurses: tuple[int, ...], scale: int | Fraction) -> tuple[Fraction, Fraction]:
        people = (ward.nurses[nurse] for nurse in nurses)
        weight = max((exact(goal.weight_of(each)) * rule.favour(each) for each in people), default=Fraction(1))
        return exact(goal.under) * weight / scale, exact(goal.over) * weight / scale

    sides = {key: prices(*key) for key in {(tally.nurses, tally.scale) for tally in tallies}}
    unit = common_unit([exact(goal.allowance), *(price for pair in sides.values() for price in pair)])
    whole = {key: (int(under / unit), int(over / unit)) for key, (under, over) in sides.items()}
    targets = Fraction(0)
    if goal.normalised:
        targets += sum(Fraction(abs(t.low or t.high or 0)) / t.scale for t in tallies if not t.is_surcharge)
    return Objective(
        rule,
        tuple(Priced(tally, *whole[tally.nurses, tally.scale]) for tally in tallies),
        int(exact(goal.allowance) / unit),
        unit,
        exact(goal.weight) * unit / (targets or 1),
    )
