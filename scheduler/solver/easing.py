"""What would ease it? Each earlier goal is eased a little in turn, and the roster is searched again."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import zip_longest
from threading import Event
from typing import Any

from scheduler.grid import Roster, to_lines
from scheduler.judging import Score, score_reading
from scheduler.lowering import lower
from scheduler.problem import Problem
from scheduler.quality import Gauge
from scheduler.reading import Reading
from scheduler.rules.base import Easing
from scheduler.solver.budget import Budget
from scheduler.solver.solving import solve
from scheduler.trades import Trade, Verdict, trade_of
from scheduler.ward import Ward
from scheduler.words import Words, say

MOST_TRIALS = 7


@dataclass(frozen=True)
class Trades:
    found: list[Trade]
    tried: list[str]  # the names of the goals
    has_roster: bool = True

    def as_json(self) -> dict[str, Any]:
        return {
            "status": "feasible" if self.has_roster else "unknown",
            "trades": [trade.as_json() for trade in self.found],
            "tried": [{"rule": name} for name in self.tried],
        }


def find_trades(
    ward: Ward,
    draft: Roster,
    *,
    time_limit: float,
    stop: Event | None = None,
    on_activity: Callable[[Words], None] = lambda activity: None,
) -> Trades:
    """The rules as they are get a search of their own first, so that an easing is not credited with the extra time."""
    budget = Budget.of(time_limit, stop)
    problem = lower(ward, draft)
    gauge = Gauge(problem)

    def verdict(roster: Roster) -> Verdict:
        reading = Reading.of(problem, to_lines(problem.timeline, roster))
        return Verdict(score_reading(reading), gauge.measure(reading))

    def search(each: Ward, start: Roster, searches_left: int) -> Roster | None:
        if not (seconds := budget.left / searches_left):
            return None
        return solve(each, start=start, time_limit=seconds, stop=budget.stop).roster

    on_activity(say("Searching with the rules as they are"))
    best = search(ward, draft, len(_trials(problem, verdict(draft).score)) + 1)
    if best is None:
        return Trades([], [], has_roster=False)
    before = verdict(best)

    trials = _trials(problem, before.score)
    found: list[Trade] = []
    tried = []
    for place, (priority, easing) in enumerate(trials):
        if any(trade.easing.rule == easing.rule for trade in found):
            continue  # a smaller step has paid already
        on_activity(easing.change)
        roster = search(_eased(ward, easing), best, len(trials) - place)
        if roster is None:
            break
        tried.append(easing.rule)
        if trade := trade_of(easing, priority, before, verdict(roster), roster):
            found.append(trade)
    return Trades(found, list(dict.fromkeys(tried)))


def _trials(problem: Problem, score: Score) -> list[tuple[int, Easing]]:
    """For the goals that come before one that is missed, the first way to ease each, and then the second.

    The union's goals are not hers to ease.
    """
    last_missed = max((goal.priority for goal in score.goals if goal.cost), default=0)
    rules = {rule.name: rule for rule in problem.ward.rules}
    ways = []
    for goal in score.goals:
        rule = rules[goal.rule]
        if goal.priority < last_missed and not rule.locked:
            ways.append([(goal.priority, easing) for easing in rule.easings(problem.timeline, goal.deviation)])
    return [trial for turn in zip_longest(*ways) for trial in turn if trial][:MOST_TRIALS]


def _eased(ward: Ward, easing: Easing) -> Ward:
    rules = tuple(rule.eased(easing) if rule.name == easing.rule else rule for rule in ward.rules)
    return ward.model_copy(update={"rules": rules})
