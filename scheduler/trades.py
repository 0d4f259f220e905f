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
from scheduler.words import Message, Words, say, say_n
from scheduler.words.storing import to_json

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
    gains: list[Words]
    costs: list[Words]
    roster: Roster

    @property
    def text(self) -> Words:
        return say("{change} {does}.", change=self.easing.change, does=words.listed(self.gains[:MOST_NAMED]))

    def as_json(self) -> dict[str, Any]:
        return {
            "rule": self.easing.rule,
            "key": self.easing.key,
            "figure": self.easing.figure,
            "message": to_json(self.text),
            "costs": [{"message": to_json(say("It {does}.", does=cost))} for cost in self.costs],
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
                gains.append(say("improves “{rule}” ({outcome})", rule=old.rule, outcome=new.reached_text))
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
    text: Words  # what the easing does


def _steps(old: Quality, new: Quality) -> Iterator[_Step]:
    """Each figure that moves."""
    days_off = new.days_off_granted - old.days_off_granted
    counts = [
        (
            old.short_of_desired - new.short_of_desired,
            say_n("fills {count} more place in the cover", "fills {count} more places in the cover"),
            say_n(
                "leaves {count} more place in the cover unfilled", "leaves {count} more places in the cover unfilled"
            ),
        ),
        (
            days_off,
            say_n("grants {count} more day off", "grants {count} more days off"),
            say_n("grants {count} fewer day off", "grants {count} fewer days off"),
        ),
        (
            new.wishes_granted - old.wishes_granted - days_off,
            say_n("grants {count} more preferred shift", "grants {count} more preferred shifts"),
            say_n("grants {count} fewer preferred shift", "grants {count} fewer preferred shifts"),
        ),
        (
            old.with_no_free_weekend - new.with_no_free_weekend,
            say_n("gives {count} more nurse a free weekend", "gives {count} more nurses a free weekend"),
            say_n("gives {count} fewer nurse a free weekend", "gives {count} fewer nurses a free weekend"),
        ),
    ]
    for gain, better, worse in counts:
        if gain:
            yield _Step(gain, (better if gain > 0 else worse).having(count=abs(gain)))

    spreads = [
        (old.nights, new.nights, say("takes the widest gap from a fair share of nights from {old} to {new}")),
        (old.weekends, new.weekends, say("takes the widest gap from a fair share of weekends from {old} to {new}")),
    ]
    for was, now, text in spreads:
        if was and now and abs(was.widest_gap - now.widest_gap) >= NOTICED:
            yield _Step(was.widest_gap - now.widest_gap, _from_and_to(text, was.widest_gap, now.widest_gap))

    for pattern in Pattern:
        if gain := old.patterns[pattern] - new.patterns[pattern]:
            text = say("removes {patterns}") if gain > 0 else say("adds {patterns}")
            yield _Step(gain, text.having(patterns=pattern.counted(abs(gain))))

    was_hours = old.widest_gap_from_contract
    now_hours = new.widest_gap_from_contract
    if abs(was_hours - now_hours) >= NOTICED:
        text = say("takes the widest gap from a contract from {old} to {new} hours")
        yield _Step((was_hours - now_hours) / HOURS_TO_A_GAIN, _from_and_to(text, was_hours, now_hours))


def _from_and_to(text: Message, old: float, new: float) -> Words:
    return text.having(old=words.number(old, 1), new=words.number(new, 1))
