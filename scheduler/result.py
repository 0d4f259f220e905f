"""What a search reports as it goes, and what it ends with."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from scheduler.findings import Finding
from scheduler.grid import Roster
from scheduler.judging import Score
from scheduler.parts.fields import plain
from scheduler.words import Words

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Rerun = dict[str, Any]  # arguments of `solve`


@dataclass(frozen=True)
class Progress:
    """News from a search that is under way.

    Attributes:
        seconds: The time since it began.
        activity: What is being worked on, in ward words.
        roster: The best roster so far, if there is one.
        levels: That roster's cost at each priority.
        bounds: What the best possible roster costs at least, as far as is proven.
        text: The activity as data, for a reader of any language. It is not part of the public interface.
        headroom: As a result's.
    """

    seconds: float
    activity: str
    roster: Roster | None = None
    levels: tuple[Fraction, ...] = ()
    bounds: tuple[Fraction, ...] = ()
    text: Words = field(default="", compare=False, repr=False)
    headroom: Words = field(default="", compare=False, repr=False)


@dataclass(frozen=True)
class Result:
    """What a search ends with.

    Attributes:
        status: `optimal` and `infeasible` are proven. `feasible` has a legal roster that may not be the best.
            `unknown` ran out of time with neither a roster nor a proof.
        seconds: How long it took.
        roster: The best roster found, if any.
        score: The judge's verdict on that roster.
        bounds: No roster's levels are better than these.
        first_roster_seconds: How long the first legal roster took.
        conflict: When infeasible, musts that cannot all hold.
        conflict_is_irreducible: Whether it is proven that the conflict needs each of them.
        rerun: The arguments with which `solve` finds this very roster again, from the same ward and start and with
            the same release. None if the clock had a part in finding it.
        has_stalled: Whether it ended because it had stopped gaining.
        headroom: How much better a roster could at most be, in ward words. It is not part of the public interface.
    """

    status: Status
    seconds: float
    roster: Roster | None = None
    score: Score | None = None
    bounds: tuple[Fraction, ...] | None = None
    first_roster_seconds: float | None = None
    conflict: tuple[Finding, ...] = ()
    conflict_is_irreducible: bool = False
    rerun: Rerun | None = None
    has_stalled: bool = False
    headroom: Words = field(default="", compare=False, repr=False)

    @property
    def levels(self) -> tuple[Fraction, ...] | None:
        """The roster's cost at each priority, or None if there is no roster."""
        return self.score.levels if self.score else None

    def as_json(self) -> dict[str, Any]:
        """All but the roster, as `solve --json` prints it."""
        first = self.first_roster_seconds
        return {
            "status": self.status,
            **(self.score.as_json() if self.score else {"levels": None, "violations": []}),
            "bounds": None if self.bounds is None else [plain(bound) for bound in self.bounds],
            "conflict": [finding.as_json() for finding in self.conflict],
            **({"conflict_is_irreducible": self.conflict_is_irreducible} if self.conflict else {}),
            "seconds": round(self.seconds, 3),
            "first_roster_seconds": None if first is None else round(first, 3),
            "rerun": self.rerun,
            "has_stalled": self.has_stalled,
        }
