"""How a worker waits for the database, unless it is told to end."""

import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

from django.db import InterfaceError, OperationalError, connection

OUTAGE_SECONDS = 30.0  # for which a search or a letter waits for the database
PAUSE_SECONDS = 0.5

T = TypeVar("T")

shutting_down = threading.Event()


def patiently(step: Callable[..., T], *arguments: Any) -> T:
    """Outlasts a restart of the database. The step must be harmless to repeat."""
    deadline = time.monotonic() + OUTAGE_SECONDS
    while True:
        try:
            return step(*arguments)
        except (OperationalError, InterfaceError):
            if time.monotonic() > deadline or shutting_down.wait(PAUSE_SECONDS):
                raise
            connection.close()
