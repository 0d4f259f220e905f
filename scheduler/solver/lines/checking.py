"""Asks a line search, again and again, whether some musts can hold together. One process answers all the questions."""

import sys
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import NamedTuple

from scheduler.solver.budget import Budget
from scheduler.solver.lines.arrays import Ints
from scheduler.solver.lines.messages import NoPost, Report
from scheduler.solver.lines.spawning import Spawned
from scheduler.solver.lines.tables import Tables
from scheduler.solver.lines.tuning import Tuning

_POLL_SECONDS = 0.05


class Answer(NamedTuple):
    """It may have neither."""

    clashes: bool = False
    roster: Ints | None = None


class Checker:
    def __init__(self) -> None:
        self._process = Spawned(__name__, 1)
        self._is_busy = True  # with starting up, or with a question whose answer came too late

    def check(self, tables: Tables, work: float, budget: Budget) -> Answer:
        """It has no answer while it is still being compiled, or if it has died."""
        with suppress(EOFError, OSError):
            if self._is_busy and self._wait(budget) is None:
                return Answer()
            self._process.pipes[0].send((tables, work))
            return self._wait(budget) or Answer()
        return Answer()

    def close(self) -> None:
        self._process.kill()
        self._process.pipes[0].close()

    def _wait(self, budget: Budget) -> Answer | None:
        self._is_busy = True
        while budget.left:
            if self._process.pipes[0].poll(min(_POLL_SECONDS, budget.left)):
                self._is_busy = False
                answer: Answer = self._process.pipes[0].recv()
                return answer
        return None


class _OutOfWork(Exception):
    pass


class _Limited(NoPost):
    def __init__(self, ticks: float) -> None:
        self._ticks = ticks

    def send(self, report: Report) -> None:
        if report.tick >= self._ticks:
            raise _OutOfWork


def _answer(tables: Tables, work: float) -> Answer:
    # numba is slow to load, and only this process needs it.
    from scheduler.solver.lines.board import Board
    from scheduler.solver.lines.building import TooTangled
    from scheduler.solver.lines.search import search

    tuning = Tuning()
    try:
        board = Board(tables, _Limited(work / tuning.pacing.tick), 0, tuning)
    except TooTangled:
        return Answer()
    with suppress(_OutOfWork):
        search(board)
    best = board.state.incumbent
    return Answer(board.state.lower_bound(0) > 0, best.answer if best and not best.costs[0] else None)


def main() -> None:
    pipe = Connection(int(sys.argv[1]))
    with suppress(EOFError, ConnectionError):
        pipe.send(Answer())
        while True:
            pipe.send(_answer(*pipe.recv()))
