"""How a tally says, in a ward's words, what it asks for and what went wrong."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, Protocol

from scheduler import words
from scheduler.parts.shifts import Shift
from scheduler.tally import Tally, Term
from scheduler.words import Noun, Words, say


class Vocabulary(Protocol):
    """All that a rule needs in order to read itself out. A Ward has it."""

    @property
    def shifts(self) -> tuple[Shift, ...]: ...

    @property
    def grouped_codes(self) -> dict[str, tuple[str, ...]]:
        """The shifts of each group, by what a rule calls it."""

    def person(self, key: str) -> Words:
        """Her name; or YOU, if she is the reader."""


@dataclass(frozen=True)
class Wording:
    is_pattern: ClassVar[bool] = False  # whether it either happens or does not, as against being counted

    def asks(self, tally: Tally) -> Words:
        raise NotImplementedError

    def found(self, tally: Tally, held: Sequence[Term]) -> Words:
        """What is wrong, given the terms that hold."""
        raise NotImplementedError


@dataclass(frozen=True)
class Phrase(Wording):
    demand: Words
    breach: Words

    is_pattern: ClassVar[bool] = True

    def asks(self, tally: Tally) -> Words:
        return self.demand

    def found(self, tally: Tally, held: Sequence[Term]) -> Words:
        return self.breach


@dataclass(frozen=True)
class Amount(Wording):
    """So many of something: '1 RN, needs 2'."""

    noun: Noun
    per_unit: int = 1  # the total that makes one, such as 60 for an hour

    def figure(self, total: int) -> Fraction:
        return Fraction(total, self.per_unit)

    def counted(self, total: int) -> Words:
        return self.noun.counted(self.figure(total))

    def asks(self, tally: Tally) -> Words:
        if tally.high is None:
            return limits_phrase(self.figure(tally.low or 0), None, counted=self.noun.counted)
        if tally.high == 0:
            return say("no {things}", things=self.noun.many)
        least = self.figure(tally.low) if tally.low else None
        return limits_phrase(least, self.figure(tally.high), counted=self.noun.counted)

    def found(self, tally: Tally, held: Sequence[Term]) -> Words:
        total = tally.known + sum(term.coefficient for term in held)
        is_goal = tally.rule.goal is not None
        if tally.low is not None and total < tally.low:
            text = say("{amount}, should have {limit}") if is_goal else say("{amount}, needs {limit}")
            return text.having(amount=self.counted(total), limit=self.figure(tally.low))
        if tally.high:
            text = say("{amount}, should have at most {limit}") if is_goal else say("{amount}, at most {limit}")
            return text.having(amount=self.counted(total), limit=self.figure(tally.high))
        text = say("{amount}, should have none") if is_goal else say("{amount}, none allowed")
        return text.having(amount=self.counted(total))


@dataclass(frozen=True)
class Share(Wording):
    """A skill's share of the people on duty."""

    limit: Words

    def asks(self, tally: Tally) -> Words:
        assert tally.cover is not None
        return say("{limit} {skill}", limit=self.limit, skill=tally.cover.skill)

    def found(self, tally: Tally, held: Sequence[Term]) -> Words:
        assert tally.cover is not None
        if tally.rule.goal:
            text = say("{people} {skill} among {everyone}, should have {limit}")
        else:
            text = say("{people} {skill} among {everyone}, needs {limit}")
        people = tally.cover.people(held)
        return text.having(people=people, skill=tally.cover.skill, everyone=len(held), limit=self.limit)


def limits_phrase(
    least: float | Fraction | None,
    most: float | Fraction | None,
    target: float | None = None,
    counted: Callable[[float | Fraction], Words] = words.number,
) -> Words:
    """'at least 2 hours', 'at most 4 hours', '2 to 4 hours' or, for a target, '3 hours'."""
    if target is not None:
        return counted(target)
    if least is None:
        return say("at most {amount}", amount=counted(most or 0))
    if most is None:
        return say("at least {amount}", amount=counted(least))
    if least == most:
        return say("exactly {amount}", amount=counted(most))
    return say("{least} to {amount}", least=least, amount=counted(most))


def too_long_a_row(noun: Noun, most: int) -> Phrase:
    amount = noun.counted(most)
    return Phrase(say("at most {amount} in a row", amount=amount), say("more than {amount} in a row", amount=amount))


def too_short_a_row(noun: Noun, length: int, least: int, lone: Words) -> Phrase:
    """`lone` is what a row of one is called."""
    breach = lone
    if length > 1:
        breach = say("only {amount} in a row, not {least}", amount=noun.counted(length), least=least)
    elif least > 2:
        breach = say("{lone}, not {least} in a row", lone=lone, least=least)
    return Phrase(say("at least {amount} in a row", amount=noun.counted(least)), breach)
