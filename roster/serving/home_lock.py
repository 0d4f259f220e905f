"""One `serve` to a home, since each starts the home's broker afresh."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.core.management import CommandError


@contextmanager
def home_to_itself(home: Path) -> Iterator[None]:
    """The lock is on the folder itself, and the system lifts it however the process ends."""
    if not home.is_dir():  # in production, nothing is kept there
        yield
        return

    folder = os.open(home, os.O_RDONLY)
    try:
        try:
            fcntl.flock(folder, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise CommandError(
                f"Wardroster is already running with its data in {home}. "
                "Stop that one first, or give this one another folder with WARDROSTER_HOME."
            ) from None
        yield
    finally:
        os.close(folder)
