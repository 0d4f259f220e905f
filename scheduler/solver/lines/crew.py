"""The parent's end of the line searches, each of which has a process and a core to itself.

They go in step. Each reports after every tick of work, and hears what all of them had to say a few ticks before.
So what they have found by a given tick does not depend on how fast any of them ran.
"""

import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import NamedTuple

from scheduler.solver.lines.messages import Compiling, Report, Task
from scheduler.solver.lines.spawning import Spawned


class Ended(NamedTuple):
    error: str | None


class Crew:
    def __init__(self, searches: int, on_news: Callable[[Report | Compiling | Ended], None]) -> None:
        """`on_news` is called from other threads: with the report of each tick in turn, and last with `Ended`."""
        self._on_news = on_news
        self._process = Spawned("scheduler.solver.lines.main", searches)
        self._lock = threading.Lock()
        self._is_over = False
        self._waiting: list[deque[Report | None]] = [deque() for _ in range(searches)]  # None once a search has ended
        self._outboxes: list[SimpleQueue[Task | Report | None]] = [SimpleQueue() for _ in range(searches)]
        for place, pipe in enumerate(self._process.pipes):
            threading.Thread(target=self._listen, args=[place, pipe], daemon=True).start()

    def brief(self, task: Task) -> None:
        self._outboxes[0].put(task)

    def kill(self) -> None:
        with self._lock:
            self._end()

    def _listen(self, place: int, pipe: Connection) -> None:
        talker = threading.Thread(target=self._talk, args=[place, pipe], daemon=True)
        talker.start()
        with pipe:
            with suppress(EOFError, OSError):
                while True:
                    self._hear(place, pipe.recv())
            self._hear(place, None)
            self._outboxes[place].put(None)
            talker.join()

    def _talk(self, place: int, pipe: Connection) -> None:
        with suppress(OSError):  # `_listen` tells that it has ended
            while (message := self._outboxes[place].get()) is not None:
                pipe.send(message)

    def _hear(self, place: int, news: Report | Compiling | None) -> None:
        if isinstance(news, Compiling):
            return self._on_news(news)

        with self._lock:
            self._waiting[place].append(news)
            while all(self._waiting) and not self._is_over:
                reports = [report for waiting in self._waiting if (report := waiting.popleft())]
                if len(reports) < len(self._waiting):
                    return self._on_news(Ended(self._end()))
                whole = Report.of_all(reports)
                for outbox in self._outboxes:
                    outbox.put(whole)
                self._on_news(whole)
        return None

    def _end(self) -> str | None:
        """Kills them all, and returns what they wrote."""
        if self._is_over:
            return None
        self._is_over = True
        return self._process.kill()
