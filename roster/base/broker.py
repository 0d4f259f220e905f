"""The Celery app, and the way to wake a worker without ever blocking a page."""

import logging
import sqlite3
from contextlib import closing

from celery import Celery
from django.conf import settings

# Two queues, so that a long solve never delays quick work.
SOLVES = "solves"
QUICK = "quick"
QUEUES = (SOLVES, QUICK)
WAKE = "wardroster.wake"  # the one task: look in the database for a queue's work

log = logging.getLogger(__name__)

app = Celery("wardroster", include=["roster.worker.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")

if not settings.REDIS_URL:
    from kombu.transport.sqlalchemy import Transport

    Transport.polling_interval = 0.1  # this transport takes no option for it


def wake(queue: str) -> bool:
    """Tries once. If the broker is down, the ticker tries again later."""
    try:
        with app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
            app.send_task(WAKE, args=[queue], queue=queue, connection=connection, retry=False)
    except Exception as error:  # each broker fails in its own ways, and the answer to all is the same
        log.warning("The broker did not take a message for %s: %s", queue, type(error).__name__)
        return False
    return True


def fault() -> str:
    """Why the broker cannot be reached; blank if it can."""
    try:
        with app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
    except Exception as error:
        return str(error) or type(error).__name__
    return ""


def prepare_queues() -> None:
    """Starts the embedded broker afresh, before its workers race to. The ticker sends again what it held."""
    if settings.REDIS_URL:
        return
    for leftover in settings.EMBEDDED_BROKER.parent.glob(f"{settings.EMBEDDED_BROKER.name}*"):
        leftover.unlink()
    with closing(sqlite3.connect(settings.EMBEDDED_BROKER)) as database:
        database.execute("PRAGMA journal_mode=WAL")
    with app.connection_for_write() as connection:
        for queue in QUEUES:
            app.amqp.queues[queue](connection.default_channel).declare()
