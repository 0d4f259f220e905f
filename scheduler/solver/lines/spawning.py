"""Starts a process of the line search."""

import os
import signal
import subprocess
import tempfile
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe

from scheduler.processes import python_running


class Spawned:
    """It gets the numbers of its ends of the pipes as arguments."""

    def __init__(self, module: str, pipes: int) -> None:
        self._output = tempfile.TemporaryFile("w+", errors="replace")  # noqa: SIM115 - `kill` closes it
        pairs = [Pipe() for _ in range(pipes)]
        self.pipes: list[Connection] = [ours for ours, _ in pairs]
        numbers = [theirs.fileno() for _, theirs in pairs]
        self._process = subprocess.Popen(
            python_running(module, *map(str, numbers)),
            stdin=subprocess.DEVNULL,
            stdout=self._output,
            stderr=self._output,
            pass_fds=numbers,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            process_group=0,  # Ctrl+C is for the parent. In a session of its own, Linux would ignore its low priority.
        )
        for _, theirs in pairs:
            theirs.close()

    def kill(self) -> str:
        """With all that it has forked. Returns the last of what they wrote. Call it once."""
        with suppress(ProcessLookupError, PermissionError):  # macOS refuses a group that has only ended processes
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        with self._output:
            self._output.seek(0)
            return self._output.read()[-4000:]
