"""How a worker or a ticker shows that it is there."""

import logging
import os
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

from django.conf import settings
from django.db import Error, connection
from django.db.models.functions import Now
from django.utils import timezone

from roster.models.status import Process

BEATS_IN_A_SILENCE = 4  # so that one late beat is not taken for an absence
KEPT_FOR = timedelta(hours=1)  # so that the admin can see what vanished

log = logging.getLogger(__name__)


def host_name() -> str:
    return socket.gethostname()[:80]


def process_name() -> str:
    return f"{host_name()}:{os.getpid()}"


@contextmanager
def present(role: str) -> Iterator[None]:
    leaving = threading.Event()
    thread = threading.Thread(target=_keep_beating, args=[role, leaving], daemon=True)
    thread.start()
    try:
        yield
    finally:
        leaving.set()
        thread.join(1)


def _keep_beating(role: str, leaving: threading.Event) -> None:
    facts = {"role": role, "started_at": timezone.now(), "seen_at": Now()}
    while not leaving.is_set():
        try:
            Process.objects.update_or_create(name=process_name(), defaults=facts)
        except Error as error:
            log.warning("The database did not take a heartbeat: %s", type(error).__name__)
            connection.close()
        leaving.wait(settings.SILENCE.total_seconds() / BEATS_IN_A_SILENCE)
    with suppress(Error):
        Process.objects.filter(name=process_name()).delete()


def forget_gone_processes() -> None:
    Process.objects.filter(seen_at__lt=Now() - KEPT_FOR).delete()
