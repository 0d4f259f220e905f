"""The parent's end of a line search that runs in a process of its own, with a core to itself, and can be killed."""

import os
import subprocess
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from typing import IO, Any, NamedTuple

from scheduler.processes import python_running
from scheduler.solver.lines import messages
from scheduler.solver.lines.messages import News, Task


class Ended(NamedTuple):
    error: str | None


class SearchProcess:
    def __init__(self, on_news: Callable[["SearchProcess", Any], None]) -> None:
        """`on_news` is called from another thread, and last with `Ended`."""
        self._errors = tempfile.TemporaryFile("w+", errors="replace")  # noqa: SIM115 - its listener closes it
        self._process = subprocess.Popen(
            python_running("scheduler.solver.lines.main"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            process_group=0,  # Ctrl+C is for the parent. In a session of its own, Linux would ignore its low priority.
        )
        self._outbox: SimpleQueue[Task | News | None] = SimpleQueue()
        self._is_killed = False
        threading.Thread(target=self._talk, args=[self._process.stdin], daemon=True).start()
        threading.Thread(target=self._listen, args=[self._process.stdout, on_news], daemon=True).start()

    def send(self, message: Task | News) -> None:
        self._outbox.put(message)

    def kill(self) -> None:
        self._is_killed = True
        self._process.kill()
        self._process.wait()
        self._outbox.put(None)

    def _talk(self, pipe: IO[bytes]) -> None:
        with suppress(OSError), pipe:  # `_listen` tells why it ended
            while (message := self._outbox.get()) is not None:
                messages.write(pipe, message)

    def _listen(self, pipe: IO[bytes], on_news: Callable[["SearchProcess", Any], None]) -> None:
        with pipe, self._errors:
            for news in messages.read(pipe):
                on_news(self, news)
            code = self._process.wait()
            self._errors.seek(0)
            error = f"The line search ended with code {code}.\n{self._errors.read()[-4000:]}"
        on_news(self, Ended(error if code and not self._is_killed else None))
