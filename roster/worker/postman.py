"""Sends the outbox from a thread of its own, so that a slow mail server holds up no job."""

import logging
import threading
from concurrent.futures import ThreadPoolExecutor, wait

from django.conf import settings
from django.db import InterfaceError, OperationalError, close_old_connections, connection

from roster.actions import mail
from roster.models.mail import Letter
from roster.worker.patience import patiently
from roster.worker.presence import BEATS_IN_A_SILENCE
from roster.worker.smtp import Failure, hand_over

LOOK_SECONDS = 1.0  # between looks at an outbox with nothing due

log = logging.getLogger(__name__)


class Postman:
    def __init__(self) -> None:
        self._leaving = threading.Event()
        self._thread = threading.Thread(target=self._keep_sending, daemon=True)

    def start(self) -> None:
        if settings.MAIL_IS_SET_UP:
            self._thread.start()

    def stop(self) -> None:
        """Waits for the letter in hand, which could otherwise go twice."""
        self._leaving.set()
        if self._thread.is_alive():
            self._thread.join()

    def _keep_sending(self) -> None:
        while not self._leaving.is_set():
            try:
                close_old_connections()
                if send_next_letter():
                    continue
            except (OperationalError, InterfaceError) as error:
                log.warning("The outbox could not reach the database: %s", type(error).__name__)
            except Exception:
                log.exception("A letter failed, and will be tried again")
            self._leaving.wait(LOOK_SECONDS)
        connection.close()


def send_next_letter() -> bool:
    """Tries the letter that has been due the longest. False if none is due."""
    if (letter := mail.claim_letter()) is None:
        return False

    failure = _hand_over_while_holding(letter)
    if failure is None:
        patiently(mail.forget_letter, letter)
    else:
        log.warning("Letter %s did not go: %s", letter.pk, failure.kind)
        patiently(mail.give_up_letter if failure.is_final else mail.put_off_letter, letter, failure.error)
    return True


def _hand_over_while_holding(letter: Letter) -> Failure | None:
    """No other worker takes the letter while this one lives, however long the server takes."""
    with ThreadPoolExecutor(1) as pool:
        talk = pool.submit(hand_over, letter)
        while wait([talk], settings.SILENCE.total_seconds() / BEATS_IN_A_SILENCE).not_done:
            try:
                mail.hold_letter(letter)
            except (OperationalError, InterfaceError):
                connection.close()  # the next beat connects afresh
        return talk.result()
