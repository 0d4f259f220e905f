"""The worker's end of a solver that runs in a process of its own, so that it can be killed."""

import json
import queue
import subprocess
import tempfile
import threading
import time
from contextlib import suppress
from typing import IO, Any, Self

from roster.base.memory import kill_descendants, megabytes_of_family
from scheduler.processes import python_running

News = dict[str, Any]


class SolverProcess:
    """Sends one request as a line of JSON, and hears lines of news back. Closing its input stops it."""

    def __init__(self, request: dict[str, Any]) -> None:
        self.is_stopping = False
        self._request = request
        self._news: queue.Queue[News | None] = queue.Queue()

    def __enter__(self) -> Self:
        self._errors = tempfile.TemporaryFile("w+", errors="replace")
        self._process = subprocess.Popen(
            python_running("roster.worker.solver_main"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            text=True,
        )
        assert self._process.stdin and self._process.stdout
        self._input = self._process.stdin
        threading.Thread(target=self._read, args=[self._process.stdout], daemon=True).start()
        with suppress(BrokenPipeError):  # `listen` reports why it ended
            print(json.dumps(self._request), file=self._input, flush=True)
        return self

    def __exit__(self, *exception: object) -> None:
        if self._process.poll() is None:
            kill_descendants(self._process.pid)
        self._process.kill()
        self._process.wait()
        self.stop()
        self._errors.close()

    @property
    def megabytes(self) -> float:
        return megabytes_of_family(self._process.pid)

    def stop(self) -> None:
        self.is_stopping = True
        with suppress(BrokenPipeError):
            self._input.close()

    def listen(self, seconds: float) -> News:
        """The latest of all that it says in so many seconds, or up to its result."""
        deadline = time.monotonic() + seconds
        heard = News()
        with suppress(queue.Empty):
            while "result" not in heard:
                news = self._news.get(timeout=max(0, deadline - time.monotonic()))
                if news is None:
                    code = self._process.wait()
                    self._errors.seek(0)
                    raise RuntimeError(f"The solver ended with code {code}.\n{self._errors.read()[-4000:]}")
                heard |= news
        return heard

    def _read(self, output: IO[str]) -> None:
        with output:
            for line in output:
                with suppress(ValueError):  # a line that was cut off by its death
                    self._news.put(json.loads(line))
        self._news.put(None)
