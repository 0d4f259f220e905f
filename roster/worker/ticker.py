"""Periodic work. It does not go through the broker, so it goes on when the broker is what failed."""

import logging
import threading
import time
from collections.abc import Callable, Sequence

from django.db import InterfaceError, OperationalError, close_old_connections, connection

from roster.actions.accounts import forget_old_sessions
from roster.actions.backups.nightly import back_up_if_due
from roster.actions.collecting_wishes import send_reminders
from roster.actions.expiries import warn_of_expiries
from roster.actions.imports.uploads import forget_old_uploads
from roster.actions.jobs import sweep_jobs
from roster.actions.mail import tidy_outbox
from roster.actions.offers import send_out_due
from roster.actions.retention import forget_what_is_old
from roster.actions.submissions import forget_old_submissions
from roster.actions.swap_endings import expire_swaps
from roster.actions.webhooks import forget_old_deliveries
from roster.worker.presence import forget_gone_processes

TICK_SECONDS = 2.0
CHORES = (sweep_jobs, send_reminders, expire_swaps, send_out_due)
SLOW_CHORES = (
    warn_of_expiries,
    forget_old_uploads,
    forget_old_sessions,
    forget_old_submissions,
    forget_gone_processes,
    tidy_outbox,
    forget_old_deliveries,
    forget_what_is_old,
    back_up_if_due,
)
SLOW_TICK_SECONDS = 600.0

log = logging.getLogger(__name__)


def keep_ticking() -> None:
    """The slow chores have a thread of their own, so that a backup delays no rescue."""
    threading.Thread(target=_keep_doing, args=[SLOW_CHORES, SLOW_TICK_SECONDS], daemon=True).start()
    _keep_doing(CHORES, TICK_SECONDS)


def _keep_doing(chores: Sequence[Callable[[], None]], pause: float) -> None:
    while True:
        for chore in chores:
            try:
                close_old_connections()
                chore()
            except (OperationalError, InterfaceError) as error:
                log.warning("%s could not reach the database: %s", chore.__name__, type(error).__name__)
            except Exception:
                log.exception("%s failed, and will be tried again", chore.__name__)
        if pause > TICK_SECONDS:
            connection.close()
        time.sleep(pause)
