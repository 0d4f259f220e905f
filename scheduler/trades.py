"""What easing one goal gains and costs, in ward words."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from scheduler import words
from scheduler.grid import Roster
from scheduler.judging import Score
from scheduler.patterns import Pattern
from scheduler.quality import Quality
from scheduler.rules.base import Easing

WORTH_A_TRADE = Fraction(1, 5)  # of a later priority's cost
NOTICED = 0.5  # in nights, weekends or hours
MOST_NAMED = 4


class Verdict(NamedTuple):
    """A roster, by the ward's rules as they are."""

    score: Score
    quality: Quality


@dataclass(frozen=True)
class Trade:
    easing: Easing
    gains: list[str]
    costs: list[str]
    roster: Roster

    def as_json(self) -> dict[str, Any]:
        return {
            "rule": self.easing.rule,
            "key": self.easing.key,
            "figure": self.easing.figure,
            "message": f"{self.easing.lead} {words.listed(self.gains[:MOST_NAMED])}.",
            "costs": [{"message": f"It {cost}."} for cost in self.costs],
            "roster": self.roster,
        }


def is_worth_it(before: Score, after: Score, priority: int) -> bool:
    """Whether a later priority gains a good part of its cost, with none between them worse off."""
    for old, new in zip(before.levels[priority:], after.levels[priority:], strict=True):
        if new > old:
            return False
        if old and old - new >= WORTH_A_TRADE * old:
            return True
    return False


def gains_and_costs(before: Verdict, after: Verdict, priority: int) -> tuple[list[str], list[str]]:
    """Each is the rest of a sentence. Where no plain figure shows the gain, the later goals that gain are named."""
    differences = list(_differences(before.quality, after.quality))
    gains = [text for is_gain, text in differences if is_gain]
    costs = [text for is_gain, text in differences if not is_gain]
    if not gains:
        for old, new in zip(before.score.goals, after.score.goals, strict=True):
            if old.priority > priority and new.cost < old.cost:
                gains.append(f"takes “{old.rule}” from {old.reached.lower()} to {new.reached.lower()}")
    return gains, costs


def _differences(old: Quality, new: Quality) -> Iterator[tuple[bool, str]]:
    """Each figure that moves, and whether for the better."""
    if step := old.short_of_desired - new.short_of_desired:
        places = words.counted(abs(step), "more place")
        yield step > 0, f"fills {places} in the cover" if step > 0 else f"leaves {places} in the cover unfilled"

    days_off = new.days_off_granted - old.days_off_granted
    if days_off:
        yield days_off > 0, f"grants {_more_or_fewer(days_off, 'day off', 'days off')}"
    if step := new.wishes_granted - old.wishes_granted - days_off:
        yield step > 0, f"grants {_more_or_fewer(step, 'preferred shift', 'preferred shifts')}"

    if step := old.with_no_free_weekend - new.with_no_free_weekend:
        yield step > 0, f"gives {_more_or_fewer(step, 'nurse', 'nurses')} a free weekend"
    for noun, was, now in (("nights", old.nights, new.nights), ("weekends", old.weekends, new.weekends)):
        if was and now and abs(was.widest_gap - now.widest_gap) >= NOTICED:
            gaps = _from_and_to(was.widest_gap, now.widest_gap)
            yield now.widest_gap < was.widest_gap, f"takes the widest gap from a fair share of {noun} {gaps}"

    for pattern in Pattern:
        if step := old.patterns[pattern] - new.patterns[pattern]:
            yield step > 0, f"{'removes' if step > 0 else 'adds'} {words.counted(abs(step), *pattern.value)}"

    was_hours, now_hours = old.widest_gap_from_contract, new.widest_gap_from_contract
    if abs(was_hours - now_hours) >= NOTICED:
        yield now_hours < was_hours, f"takes the widest gap from a contract {_from_and_to(was_hours, now_hours)} hours"


def _more_or_fewer(step: int, one: str, many: str) -> str:
    direction = "more" if step > 0 else "fewer"
    return words.counted(abs(step), f"{direction} {one}", f"{direction} {many}")


def _from_and_to(old: float, new: float) -> str:
    return f"from {words.number(old, 1)} to {words.number(new, 1)}"
