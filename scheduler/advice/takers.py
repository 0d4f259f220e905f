"""Who could take a shift that has lost its nurse, or never had one."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from scheduler.advice.handovers import ways_to_take, without
from scheduler.consequences import Consequences
from scheduler.hours.reckoning import reckon
from scheduler.parts.cells import cell_title
from scheduler.parts.references import OFF
from scheduler.reading import Reading
from scheduler.rules import workload
from scheduler.rules.base import Rule
from scheduler.rules.rest import Rest
from scheduler.rules.run import Run
from scheduler.rules.wish_verdicts import wish_verdicts
from scheduler.summary import minutes_of
from scheduler.words import Words


@dataclass(frozen=True)
class Taker:
    nurse: int
    moves_from: Words  # what she would leave for it, if anything
    beside: Words  # or what she would have as well
    consequences: Consequences
    overtime: float  # the hours of it that the shift would add, in any of her units
    tiring: tuple[Words, ...]  # the goals of rest and of runs that it would set back
    cost: float  # what it would add
    unevenness: Fraction  # what it would add to the goals of balance
    load: Fraction  # her hours as a share of her contract, or of the busiest nurse's
    wish: bool | None  # whether it is what she wished, if she had a wish that day


def takers(reading: Reading, absent: int, day: int, place: int = 0) -> list[Taker]:
    """For one shift of her cell, whose remainder the reading must know.

    The best come first: by the musts that it breaks, then overtime, rest, fairness and wishes. Someone with another
    shift that day is listed only if that is legal, and after those who are off and legal.
    """
    timeline = reading.problem.timeline
    lines = reading.lines
    cells = timeline.options.cells
    given = cells[lines[absent][day]][place]
    left = without(timeline, lines[absent][day], place)
    busiest = _busiest(reading)
    found = []
    for nurse, line in enumerate(lines):
        if nurse == absent or not timeline.available(nurse, day):
            continue
        for value, is_moved in ways_to_take(timeline, nurse, day, line[day], given):  # noqa: B007
            consequences = Consequences(reading, {(absent, day): left, (nurse, day): value})
            if not cells[line[day]] or consequences.is_legal:
                break
        else:
            continue

        own = cell_title(cells[line[day]], timeline.ward.shifts)
        moves_from, beside = (own, "") if is_moved else ("", own)
        found.append(replace(_weighed(consequences, nurse, day, busiest), moves_from=moves_from, beside=beside))
    return sorted(found, key=_rank)


def takers_of_more(reading: Reading, day: int, values: Mapping[int, int]) -> list[Taker]:
    """For a shift that is nobody's. `values` has, by nurse, the option that she would have with it."""
    timeline = reading.problem.timeline
    busiest = _busiest(reading)
    found = []
    for nurse, value in values.items():
        beside = cell_title(timeline.options.cells[reading.lines[nurse][day]], timeline.ward.shifts)
        taker = _weighed(Consequences(reading, {(nurse, day): value}), nurse, day, busiest)
        found.append(replace(taker, beside=beside))
    return sorted(found, key=_rank)


def _busiest(reading: Reading) -> int:
    return max(minutes_of(reading.problem.timeline, nurse, line) for nurse, line in enumerate(reading.lines)) or 1


def _weighed(consequences: Consequences, nurse: int, day: int, busiest: int) -> Taker:
    timeline = consequences.reading.problem.timeline
    line = consequences.reading.lines[nurse]
    taken = [*line[:day], consequences.changes[nurse, day], *line[day + 1 :]]
    before = reckon(timeline, nurse, line)
    after = reckon(timeline, nurse, taken)
    balances = (step * goal.weight / goal.unit for goal, step in consequences.goals if goal.rule.kind == "balance")
    return Taker(
        nurse=nurse,
        moves_from="",
        beside="",
        consequences=consequences,
        overtime=round((after.all_overtime - before.all_overtime) / 60, 4),
        tiring=tuple(goal.rule.title for goal, step in consequences.goals if step > 0 and _is_about_rest(goal.rule)),
        cost=after.all_cost - before.all_cost,
        unevenness=sum(balances, Fraction(0)),
        load=minutes_of(timeline, nurse, line) / Fraction(workload.due(timeline, nurse, "hours") or busiest),
        wish=wish_verdicts(timeline, nurse, taken).get(day),
    )


def _is_about_rest(rule: Rule) -> bool:
    return isinstance(rule, Rest) or (isinstance(rule, Run) and rule.most is not None and OFF not in rule.of)


def _rank(taker: Taker) -> tuple[object, ...]:
    return (
        len(taker.consequences.broken),
        bool(taker.moves_from or taker.beside),
        taker.overtime,
        len(taker.tiring),
        taker.unevenness,
        taker.load,
        {True: 0, None: 1, False: 2}[taker.wish],
    )
