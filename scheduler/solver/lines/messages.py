"""What passes between a search process and its parent, as pickles on a pipe."""

import pickle
from collections.abc import Iterable, Iterator
from typing import IO, NamedTuple, Protocol

from scheduler.solver.lines.arrays import Ints
from scheduler.solver.lines.tables import Tables
from scheduler.solver.search_state import Candidate, Proof


class Task(NamedTuple):
    """The first thing that a search process hears."""

    tables: Tables
    deadline: float  # on the monotonic clock, which all processes share
    seed: int
    leads: bool  # whether it puts a bound before better rosters


class Working(NamedTuple):
    level: int


# Levels here count the breaches of shared musts as level 0.
News = Candidate[Ints] | Proof | Working


class Post(Protocol):
    def send(self, news: News) -> None: ...

    def collect(self) -> Iterable[News]: ...


class NoPost:
    """For a search on its own."""

    def send(self, news: News) -> None:
        pass

    def collect(self) -> Iterable[News]:
        return ()


def write(pipe: IO[bytes], message: Task | News) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def read(pipe: IO[bytes]) -> Iterator[Task | News]:
    """Until the other end closes, or dies in mid-message."""
    while True:
        try:
            yield pickle.load(pipe)
        except (EOFError, pickle.UnpicklingError):
            return
