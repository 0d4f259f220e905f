"""The processes that `serve` runs beside the site."""

import logging
import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Self

from scheduler.processes import python_running

WATCH_SECONDS = 1.0
GRACE_SECONDS = 1.5
TIED = "WARDROSTER_TIED_TO_INPUT"

log = logging.getLogger(__name__)


class Crew:
    """Runs some commands, starts again any that dies, and ends them all with their children."""

    def __init__(self, commands: list[list[str]]) -> None:
        self._commands = commands
        self._ending = threading.Event()
        self._watcher = threading.Thread(target=self._watch, daemon=True)

    def __enter__(self) -> Self:
        self._processes = [_start(command) for command in self._commands]
        self._watcher.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._ending.set()
        self._watcher.join()
        for process in self._processes:
            process.terminate()
        for process in self._processes:
            with suppress(subprocess.TimeoutExpired):
                process.wait(GRACE_SECONDS)
            _bury(process)

    def _watch(self) -> None:
        while not self._ending.wait(WATCH_SECONDS):
            for index, process in enumerate(self._processes):
                if process.poll() is not None:
                    log.warning("%s ended with code %s; starting it again", self._commands[index], process.returncode)
                    _bury(process)
                    self._processes[index] = _start(self._commands[index])


def end_with_serve() -> None:
    """In a process that `serve` started: ends it, and its children, even if `serve` is killed outright."""

    def wait() -> None:
        while os.read(sys.stdin.fileno(), 1):
            pass
        os.killpg(0, signal.SIGKILL)

    if os.environ.pop(TIED, None):
        threading.Thread(target=wait, daemon=True).start()


def _start(command: list[str]) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        python_running("roster.cli", *command),
        stdin=subprocess.PIPE,
        env=os.environ | {TIED: "1"},
        process_group=0,
    )


def _bury(process: subprocess.Popen[bytes]) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
