"""A search's own process: see `crew` for the other end. It ends when its parent has gone."""

import os
import sys
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

from numba.core import event

from scheduler.solver.lines.board import Board
from scheduler.solver.lines.building import TooTangled
from scheduler.solver.lines.messages import Compiling, Report
from scheduler.solver.lines.search import search


class _Pipes(event.Listener):
    """There is one for each search. Until it splits, the first search speaks for them all."""

    def __init__(self, pipes: list[Connection]) -> None:
        self.pipes = pipes

    def send(self, report: Report) -> None:
        for place, pipe in enumerate(self.pipes):
            pipe.send(Report(report.tick) if place else report)

    def collect(self, tick: int) -> Report:
        reports: list[Report] = [pipe.recv() for pipe in self.pipes]
        assert reports[0].tick == tick
        return reports[0]

    def split(self) -> int:
        """The others are forked, so they share the graphs, and the memory that those take."""
        place = next((place for place in range(1, len(self.pipes)) if os.fork() == 0), 0)
        own = self.pipes.pop(place)
        for pipe in self.pipes:
            pipe.close()
        self.pipes = [own]
        return place

    def on_start(self, compiling: Any) -> None:
        self.pipes[0].send(Compiling())

    def on_end(self, compiling: Any) -> None:
        pass


def main() -> None:
    post = _Pipes([Connection(int(number)) for number in sys.argv[1:]])
    event.register("numba:compile", post)
    with suppress(EOFError, ConnectionError, TooTangled):  # after the last, the parent goes on with the goal programme
        tables, start, seed, tuning = post.pipes[0].recv()
        search(Board(tables, post, seed, tuning), start)
