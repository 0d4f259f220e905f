"""How much better than the best roster so far another could at most be, in ward words."""

import math
from collections.abc import Sequence
from fractions import Fraction

from scheduler import words
from scheduler.problem import Level, Problem
from scheduler.words import Words, nouns, say

MOST_NAMED = 3


def headroom(problem: Problem, costs: Sequence[int], bounds: Sequence[int]) -> Words:
    """It tells of the first priority that is not proven. It is blank if there is none."""
    place = next((place for place, cost in enumerate(costs) if bounds[place] < cost), None)
    if place is None:
        return ""

    level = problem.levels[place]
    gap = costs[place] - bounds[place]
    text = say("On {goals}, no roster can be more than {percent} better, which is worth {worth}.")
    if not bounds[place]:
        text = say("On {goals}, a roster with no miss at all is not ruled out. The misses left are worth {worth}.")
    percent = words.percent(Fraction(math.ceil(1000 * Fraction(gap, costs[place])), 1000))
    said: Words = text.having(goals=_goals([level]), percent=percent, worth=_worth(level, gap * level.unit))
    if place:
        proven = say("No roster does better on {goals}.", goals=_goals(problem.levels[:place]))
        said = words.joined([proven, said], " ")
    return said


def _goals(levels: Sequence[Level]) -> Words:
    titles = [words.quoted(objective.rule.title) for level in levels for objective in level.objectives]
    return words.listed(titles, most=MOST_NAMED)


def _worth(level: Level, gap: Fraction) -> Words:
    """In the weightiest goal of which it is a whole unit or more, so that the figure is a small one."""
    prices = {each.rule.name: (each.weight / each.unit, each.rule) for each in level.objectives if each.tallies}
    by_price = sorted(prices.values(), key=lambda pair: pair[0])
    price, rule = next((pair for pair in reversed(by_price) if pair[0] <= gap), by_price[0])
    amount = Fraction(math.ceil(10 * gap / price), 10)
    text = say("missing {goal} {amount}") if rule.unit is nouns.TIMES else say("missing {goal} by {amount}")
    return text.having(goal=words.quoted(rule.title), amount=rule.unit.counted(amount))
