"""How much better than the best roster so far another could at most be, in ward words."""

import math
from collections.abc import Sequence
from fractions import Fraction

from scheduler import words
from scheduler.problem import Level, Problem
from scheduler.solver.search_state import Candidate
from scheduler.tally import Lines
from scheduler.words import Noun, Words, nouns, say, say_n

MOST_NAMED = 3
MISSES = Noun(say_n("{count} miss", "{count} misses"), say("misses"))


def headroom(problem: Problem, best: Candidate[Lines], bounds: Sequence[int]) -> Words:
    """It tells of the first priority that is not proven. It is blank if there is none."""
    costs = best.costs
    place = next((place for place, cost in enumerate(costs) if bounds[place] < cost), None)
    if place is None:
        return ""

    level = problem.levels[place]
    gap = costs[place] - bounds[place]
    text = say("On {goals}, no roster can be more than {percent} better.")
    if not bounds[place]:
        text = say("On {goals}, a roster with no miss at all is not ruled out.")
    percent = words.percent(Fraction(math.ceil(1000 * Fraction(gap, costs[place])), 1000))
    sentences = [text.having(goals=_goals([level]), percent=percent), _worth(level, best.answer, gap * level.unit)]
    if any(costs[place + 1 :]):
        sentences.append(say("The goals after that may be much further from their best."))
    if place:
        sentences.insert(0, say("No roster does better on {goals}.", goals=_goals(problem.levels[:place])))
    return words.joined(sentences, " ")


def _goals(levels: Sequence[Level]) -> Words:
    titles = [words.quoted(objective.rule.title) for level in levels for objective in level.objectives]
    return words.listed(titles, most=MOST_NAMED)


def _worth(level: Level, lines: Lines, gap: Fraction) -> Words:
    """In the weightiest goal that is missed, and of which it is a whole unit or more, so that the figure is small."""
    missed = [each for each in level.objectives if any(not priced.tally.is_met(lines) for priced in each.tallies)]
    by_price = sorted(((each.weight / each.unit, each.rule) for each in missed), key=lambda pair: pair[0])
    price, rule = next((pair for pair in reversed(by_price) if pair[0] <= gap), by_price[0])
    amount = Fraction(math.ceil(10 * gap / price), 10)
    unit = MISSES if rule.unit is nouns.TIMES else rule.unit
    text = say("Measured in {goal}, the difference is {amount}.")
    return text.having(goal=words.quoted(rule.title), amount=unit.counted(amount))
