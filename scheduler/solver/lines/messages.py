"""What passes between the searches and their parent. Levels here count the breaches of shared musts as level 0."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from scheduler.solver.lines.arrays import Ints
from scheduler.solver.lines.tables import Tables
from scheduler.solver.lines.tuning import Tuning
from scheduler.solver.search_state import Candidate, Proof


class Task(NamedTuple):
    """The first thing that the first search hears."""

    tables: Tables
    start: Ints | None
    seed: int
    tuning: Tuning


class Report(NamedTuple):
    """What is new after one more tick of work."""

    tick: int
    roster: Candidate[Ints] | None = None
    proofs: tuple[Proof, ...] = ()
    level: int = 0  # the one that is being worked on

    @classmethod
    def of_all(cls, reports: Sequence["Report"]) -> "Report":
        """Of rosters that are as good, the first search's is kept."""
        rosters = [report.roster for report in reports if report.roster]
        proofs = tuple(proof for report in reports for proof in report.proofs)
        return reports[0]._replace(roster=min(rosters, key=lambda each: each.costs, default=None), proofs=proofs)


class Compiling(NamedTuple):
    """The search is being compiled, which takes about a minute the first time."""


class Post(Protocol):
    def send(self, report: Report) -> None: ...

    def collect(self, tick: int) -> Report:
        """All searches' news of that tick. It waits for them, so that no clock decides who hears what."""

    def split(self) -> int:
        """Turns the one search into as many as there are cores. Each gets its place among them."""


class NoPost:
    """For a search on its own."""

    def send(self, report: Report) -> None:
        pass

    def collect(self, tick: int) -> Report:
        return Report(tick)

    def split(self) -> int:
        return 0
