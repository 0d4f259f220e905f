"""How a tally says, in a ward's words, what it asks for and what went wrong."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol

from scheduler import words
from scheduler.parts.shifts import Shift
from scheduler.tally import Tally, Term


class Vocabulary(Protocol):
    """All that a rule needs in order to read itself out. A Ward has it."""

    @property
    def names(self) -> dict[str, str]: ...

    @property
    def shifts(self) -> tuple[Shift, ...]: ...

    @property
    def grouped_codes(self) -> dict[str, tuple[str, ...]]:
        """The shifts of each group, by what a rule calls it."""


@dataclass(frozen=True)
class Wording:
    def asks(self, tally: Tally) -> str:
        raise NotImplementedError

    def found(self, tally: Tally, held: Sequence[Term]) -> str:
        """What is wrong, given the terms that hold."""
        raise NotImplementedError


@dataclass(frozen=True)
class Phrase(Wording):
    """Something that either happens or does not."""

    demand: str
    breach: str

    def asks(self, tally: Tally) -> str:
        return self.demand

    def found(self, tally: Tally, held: Sequence[Term]) -> str:
        return self.breach


@dataclass(frozen=True)
class Amount(Wording):
    """So many of something: '1 RN, needs 2'."""

    one: str
    many: str
    per_unit: int = 1  # the total that makes one, such as 60 for an hour

    def figure(self, total: int) -> Fraction:
        return Fraction(total, self.per_unit)

    def counted(self, total: int) -> str:
        return words.counted(self.figure(total), self.one, self.many)

    def asks(self, tally: Tally) -> str:
        low = tally.low
        high = tally.high
        if high is None:
            return f"at least {self.counted(low or 0)}"
        if high == 0:
            return f"no {self.many}"
        if not low:
            return f"at most {self.counted(high)}"
        if low == high:
            return f"exactly {self.counted(high)}"
        return f"{words.number(self.figure(low))} to {self.counted(high)}"

    def found(self, tally: Tally, held: Sequence[Term]) -> str:
        total = tally.known + sum(term.coefficient for term in held)
        if tally.low is not None and total < tally.low:
            limit = f"{'wants' if tally.rule.goal else 'needs'} {words.number(self.figure(tally.low))}"
        elif tally.high:
            limit = f"{'wants ' if tally.rule.goal else ''}at most {words.number(self.figure(tally.high))}"
        else:
            limit = "wants none" if tally.rule.goal else "none allowed"
        return f"{self.counted(total)}, {limit}"


@dataclass(frozen=True)
class Share(Wording):
    """A skill's share of the people on duty."""

    limit: str

    def asks(self, tally: Tally) -> str:
        assert tally.cover is not None
        return f"{self.limit} {tally.cover.skill}"

    def found(self, tally: Tally, held: Sequence[Term]) -> str:
        assert tally.cover is not None
        verb = "wants" if tally.rule.goal else "needs"
        return f"{tally.cover.people(held)} {tally.cover.skill} among {len(held)}, {verb} {self.limit}"


def limits_phrase(least: float | None, most: float | None, target: float | None = None) -> str:
    """'at least 2', 'at most 4', '2 to 4' or, for a target, '3'."""
    if target is not None:
        return words.number(target)
    if least is None:
        return f"at most {words.number(most or 0)}"
    if most is None:
        return f"at least {words.number(least)}"
    if least == most:
        return f"exactly {words.number(most)}"
    return f"{words.number(least)} to {words.number(most)}"
