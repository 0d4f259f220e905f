"""Sends the outbox from threads of its own, so that a slow server holds up no job, and no other channel."""

import logging
import threading
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from datetime import timedelta

from django.conf import settings
from django.db import InterfaceError, OperationalError, close_old_connections, connection

from roster.actions import alerts, mail
from roster.actions.webhooks import log_try
from roster.base.measures import LETTERS
from roster.models.mail import Channel, Letter
from roster.worker import push, smtp, texts, webhooks
from roster.worker.failure import Failure
from roster.worker.patience import patiently
from roster.worker.presence import BEATS_IN_A_SILENCE

LOOK_SECONDS = 1.0  # between looks at an outbox with nothing due
AT_ONCE = dict.fromkeys(Channel.values, 4) | {Channel.MAIL: 1}

log = logging.getLogger(__name__)


class Postman:
    def __init__(self) -> None:
        self._leaving = threading.Event()
        self._thread = threading.Thread(target=self._keep_sending, daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """Waits for the letters in hand, which could otherwise go twice."""
        self._leaving.set()
        if self._thread.is_alive():
            self._thread.join()

    def _keep_sending(self) -> None:
        bag = Bag()
        while not self._leaving.is_set():
            _survive(bag.fill)
            if bag.is_empty:
                self._leaving.wait(LOOK_SECONDS)
            else:
                _survive(bag.tend)

        while not bag.is_empty:
            _survive(bag.tend)
        connection.close()


def _survive(step: Callable[[], None]) -> None:
    try:
        close_old_connections()
        step()
    except (OperationalError, InterfaceError) as error:
        log.warning("The outbox could not reach the database: %s", type(error).__name__)
        connection.close()  # the next step connects afresh
    except Exception:
        log.exception("A letter failed, and will be tried again")


class Bag:
    """The letters that one worker has in hand. Each talk has a thread, and only the caller's uses the database."""

    def __init__(self) -> None:
        self._pool = ThreadPoolExecutor(sum(AT_ONCE.values()))
        self._talks: dict[Future[Failure | None], Letter] = {}
        self._held_at = time.monotonic()

    @property
    def is_empty(self) -> bool:
        return not self._talks

    def fill(self) -> None:
        """Starts on what is due, in each channel that has room."""
        while letter := mail.claim_letter(self._channels_with_room()):
            if alerts.is_misaddressed(letter):
                mail.forget_letter(letter)
            else:
                self._talks[self._pool.submit(_hand_over, letter)] = letter

    def tend(self) -> None:
        """Waits a moment, and records the talks that have ended. It holds the rest, however long they take."""
        beat = settings.SILENCE.total_seconds() / BEATS_IN_A_SILENCE
        for talk in wait(self._talks, min(beat, LOOK_SECONDS), FIRST_COMPLETED).done:
            _record(self._talks.pop(talk), talk.result())

        if time.monotonic() - self._held_at >= beat:
            self._held_at = time.monotonic()
            for letter in self._talks.values():
                mail.hold_letter(letter)

    def _channels_with_room(self) -> list[str]:
        in_hand = Counter(letter.channel for letter in self._talks.values())
        return [channel for channel in mail.open_channels() if in_hand[channel] < AT_ONCE[channel]]


def _hand_over(letter: Letter) -> Failure | None:
    if letter.channel == Channel.MAIL:
        return smtp.hand_over(letter)
    if letter.channel == Channel.TEXT:
        return texts.hand_over(letter)
    if letter.channel == Channel.WEBHOOK:
        return webhooks.hand_over(letter)
    return push.hand_over(letter)


def _record(letter: Letter, failure: Failure | None) -> None:
    LETTERS.note(letter.channel, "failed" if failure else "sent")
    if letter.delivery_id:
        patiently(log_try, letter, failure.error if failure else "")
    if failure is None:
        patiently(mail.forget_letter, letter)
        return
    if failure.is_device_gone:
        patiently(alerts.forget_device_of, letter)
        return

    log.warning("Letter %s did not go: %s", letter.pk, failure.kind)
    if failure.is_final:
        patiently(mail.give_up_letter, letter, failure.error)
    else:
        patiently(mail.put_off_letter, letter, failure.error, timedelta(seconds=failure.wait_seconds))
