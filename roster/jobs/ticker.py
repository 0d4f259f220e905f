"""Periodic work. It does not go through the broker, so it goes on when the broker is what failed."""

import logging
import time
from collections.abc import Callable
from typing import NoReturn

from django.db import close_old_connections

from roster.imports.actions import forget_old_uploads
from roster.jobs.actions import sweep_jobs
from roster.mail.actions import wake_for_letters
from roster.wishes.collecting import send_reminders

TICK_SECONDS = 2.0
CHORES: tuple[Callable[[], None], ...] = (sweep_jobs, send_reminders, wake_for_letters, forget_old_uploads)

log = logging.getLogger(__name__)


def keep_ticking() -> NoReturn:
    while True:
        for chore in CHORES:
            try:
                close_old_connections()
                chore()
            except Exception:
                log.exception("%s failed, and will be tried again", chore.__name__)
        time.sleep(TICK_SECONDS)
