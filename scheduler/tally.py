"""The one primitive that every rule is lowered to.

A cell's value is the number of one of the ward's options, such as a shift or the blank cell. A set
of values is a bit mask. History, leave and time zones are settled before a tally exists, so
the judge and the solvers see nothing but the period's cells.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from functools import partial
from operator import and_
from typing import TYPE_CHECKING, Literal, NamedTuple

from scheduler.words import Words

if TYPE_CHECKING:
    from scheduler.rules.base import Rule
    from scheduler.wording import Wording

Cells = tuple[tuple[int, int], ...]  # (day, the values allowed there), in order of day
Possible = list[list[int]]  # for each nurse and day, the values that no must forbids outright
Lines = Sequence[Sequence[int]]  # a value for each nurse and day


class Rank(IntEnum):
    """When no legal roster exists, the musts of the lowest rank bend first."""

    COVER = 1
    ARRANGEMENT = 2
    REST = 3
    FIXED = 4


class Term(NamedTuple):
    """A match, which is a few cells of one nurse, and what it adds when it holds."""

    coefficient: int
    nurse: int
    cells: Cells

    def holds(self, lines: Lines) -> bool:
        line = lines[self.nurse]
        for day, values in self.cells:  # noqa: SIM110 - a generator triples the judge's time
            if not values >> line[day] & 1:
                return False
        return True


# The same as `Term(*parts)`, in a third of the time. A large ward has millions of terms.
new_term: Callable[[tuple[int, int, Cells]], Term] = partial(tuple.__new__, Term)


class OnDutyAt(NamedTuple):
    """Whom a tally of cover counts."""

    place: Words  # a shift, some shifts or a band of hours
    skill: str | None
    share_of: frozenset[int] | None = None  # for a skill's share of those on duty, the nurses who have it
    position: str = ""

    def people(self, held: Sequence[Term]) -> int:
        """Of a share: how many of those on duty have the skill."""
        return sum(term.nurse in (self.share_of or ()) for term in held)


@dataclass(slots=True, eq=False)
class Tally:
    """low <= known + the coefficients of the terms that hold <= high."""

    rule: "Rule"
    terms: tuple[Term, ...]
    low: int | None
    high: int | None
    wording: "Wording"
    nurses: tuple[int, ...]  # whom it is about; nobody in particular for cover
    days: Sequence[int]  # when it is about, which may reach outside the period
    known: int = 0  # what the days outside the period contribute
    scale: int | Fraction = 1  # the total for one of the rule's units, such as 60 for an hour
    step: int = 1  # the gap after which a growing cost is steeper
    is_surcharge: bool = False  # it adds to a goal's cost, as for a wide gap, but no finding tells of it
    cover: OnDutyAt | None = None  # if it counts the people on duty
    totals: Literal["shifts", "hours"] | None = None  # if it adds up all of her work, of whatever shift or day
    is_at_a_join: bool = False  # of a repeating period with a real neighbour, so its days do not wrap

    @property
    def where(self) -> Words:
        """The shift or band that it is about, if any."""
        return self.cover.place if self.cover else ""

    def says_the_same_as(self, other: "Tally") -> bool:
        return all(getattr(self, name) == getattr(other, name) for name in self.__slots__ if name != "rule")

    def total(self, lines: Lines) -> int:
        return self.known + sum([term.coefficient for term in self.terms if term.holds(lines)])

    def held(self, lines: Lines) -> list[Term]:
        return [term for term in self.terms if term.holds(lines)]

    def shortfall(self, total: int) -> int:
        return 0 if self.low is None else max(0, self.low - total)

    def excess(self, total: int) -> int:
        return 0 if self.high is None else max(0, total - self.high)

    def allows(self, total: int) -> bool:
        return (self.low is None or total >= self.low) and (self.high is None or total <= self.high)

    def worsens(self, before: int, after: int) -> bool:
        """Whether going from one total to the other brings a breach, or deepens one."""
        return self.shortfall(after) > self.shortfall(before) or self.excess(after) > self.excess(before)

    def is_met(self, lines: Lines) -> bool:
        return self.allows(self.total(lines))

    @property
    def only_counts_up(self) -> bool:
        """Whether any term that holds is an excess, as in a pattern that must not occur."""
        is_full = self.high == self.known and (self.low is None or self.low <= self.known)
        return is_full and (not self.terms or min(self.terms).coefficient >= 0)


def possible_values(musts: Iterable[Tally], domain: Possible) -> Possible:
    possible = [list(line) for line in domain]
    for tally in musts:
        if tally.only_counts_up:
            for coefficient, nurse, cells in tally.terms:
                if coefficient and len(cells) == 1:
                    possible[nurse][cells[0][0]] &= ~cells[0][1]
    return possible


def within(possible: Possible, domain: Possible) -> Possible:
    return [list(map(and_, line, whole)) for line, whole in zip(possible, domain, strict=True)]


def members(values: int) -> list[int]:
    """The values in a mask."""
    found = []
    while values:
        lowest = values & -values
        found.append(lowest.bit_length() - 1)
        values ^= lowest
    return found
