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
FEWEST_GAINS = 2  # days off, places and so on; in a large ward, one for every ten nurses
HOURS_TO_A_GAIN = 8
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


def trade_of(easing: Easing, priority: int, before: Verdict, after: Verdict, roster: Roster) -> Trade | None:
    """None unless the later goals gain a lot. Where no plain figure shows the gain, those goals are named."""
    # A roster that the rules allow as they are is the search's luck, and no trade.
    if after.score.levels[priority - 1] <= before.score.levels[priority - 1]:
        return None
    if not _gains_a_good_part(before.score, after.score, priority):
        return None

    steps = list(_steps(before.quality, after.quality))
    gains = [step.text for step in steps if step.gain > 0]
    costs = [step.text for step in steps if step.gain < 0]
    if gains and sum(step.gain for step in steps if step.gain > 0) < max(FEWEST_GAINS, len(roster) / 10):
        return None
    if not gains:
        for old, new in zip(before.score.goals, after.score.goals, strict=True):
            if old.priority > priority and new.cost < old.cost:
                gains.append(f"takes “{old.rule}” from {old.reached.lower()} to {new.reached.lower()}")
    return Trade(easing, gains, costs, roster)


def _gains_a_good_part(before: Score, after: Score, priority: int) -> bool:
    """Whether a later priority gains a good part of its cost, with none between them worse off."""
    for old, new in zip(before.levels[priority:], after.levels[priority:], strict=True):
        if new > old:
            return False
        if old and old - new >= WORTH_A_TRADE * old:
            return True
    return False


class _Step(NamedTuple):
    gain: float  # below 0, a loss
    text: str  # the rest of a sentence


def _steps(old: Quality, new: Quality) -> Iterator[_Step]:
    """Each figure that moves."""
    if gain := old.short_of_desired - new.short_of_desired:
        places = words.counted(abs(gain), "more place")
        yield _Step(gain, f"fills {places} in the cover" if gain > 0 else f"leaves {places} in the cover unfilled")

    days_off = new.days_off_granted - old.days_off_granted
    if days_off:
        yield _Step(days_off, f"grants {_more_or_fewer(days_off, 'day off', 'days off')}")
    if gain := new.wishes_granted - old.wishes_granted - days_off:
        yield _Step(gain, f"grants {_more_or_fewer(gain, 'preferred shift', 'preferred shifts')}")

    if gain := old.with_no_free_weekend - new.with_no_free_weekend:
        yield _Step(gain, f"gives {_more_or_fewer(gain, 'nurse', 'nurses')} a free weekend")
    for noun, was, now in (("nights", old.nights, new.nights), ("weekends", old.weekends, new.weekends)):
        if was and now and abs(was.widest_gap - now.widest_gap) >= NOTICED:
            gaps = _from_and_to(was.widest_gap, now.widest_gap)
            yield _Step(was.widest_gap - now.widest_gap, f"takes the widest gap from a fair share of {noun} {gaps}")

    for pattern in Pattern:
        if gain := old.patterns[pattern] - new.patterns[pattern]:
            yield _Step(gain, f"{'removes' if gain > 0 else 'adds'} {words.counted(abs(gain), *pattern.value)}")

    was_hours = old.widest_gap_from_contract
    now_hours = new.widest_gap_from_contract
    if abs(was_hours - now_hours) >= NOTICED:
        gaps = _from_and_to(was_hours, now_hours)
        yield _Step((was_hours - now_hours) / HOURS_TO_A_GAIN, f"takes the widest gap from a contract {gaps} hours")


def _more_or_fewer(step: int, one: str, many: str) -> str:
    direction = "more" if step > 0 else "fewer"
    return words.counted(abs(step), f"{direction} {one}", f"{direction} {many}")


def _from_and_to(old: float, new: float) -> str:
    return f"from {words.number(old, 1)} to {words.number(new, 1)}"
