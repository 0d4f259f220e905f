"""The tallies that hold a search to a roster that is there already."""

from collections.abc import Iterator
from fractions import Fraction
from typing import ClassVar

from scheduler.problem import Level, Objective, Priced
from scheduler.rules.base import Rule
from scheduler.tally import Lines, Possible, Rank, Tally, Term
from scheduler.timeline import Timeline
from scheduler.wording import Phrase, Vocabulary
from scheduler.words import Words, say


class _Past(Rule):
    built_in_title: ClassVar[Words] = say("The past")

    def rank(self, short: bool) -> Rank:
        return Rank.FIXED


class _Fewest(Rule):
    built_in_title: ClassVar[Words] = say("As few changes as possible")

    def statement(self, ward: Vocabulary) -> Words:
        return self.built_in_title


_PAST = _Past(kind="past", name="The past")
_FEWEST = _Fewest(kind="changes", name="As few changes as possible")


def barring(rule: Rule, nurse: int, day: int, values: int, text: Words) -> Tally:
    return Tally(rule, (Term(1, nurse, ((day, values),)),), None, 0, Phrase(text, text), (nurse,), (day,))


def only_what_is_open(timeline: Timeline, possible: Possible) -> Iterator[Tally]:
    anything = timeline.shifts | timeline.off
    for nurse, cells in enumerate(possible):
        for day, values in enumerate(cells):
            if values != anything:
                yield barring(_PAST, nurse, day, anything & ~values, say("it is too late to change"))


def fewest_changes(timeline: Timeline, lines: Lines) -> Level:
    anything = timeline.shifts | timeline.off
    cells = ((nurse, day, value) for nurse, line in enumerate(lines) for day, value in enumerate(line))
    return level_of(_FEWEST, [barring(_FEWEST, n, day, anything & ~(1 << value), "") for n, day, value in cells])


def level_of(rule: Rule, tallies: list[Tally]) -> Level:
    """In which each one that is too few or too many costs 1."""
    priced = tuple(Priced(tally, 1, 1) for tally in tallies)
    return Level.of(0, [Objective(rule, priced, 0, Fraction(1), Fraction(1))])
