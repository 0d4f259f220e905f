"""Counts that all of a site's processes share: in Redis, or else in a file. Losing them does no harm."""

import logging
import os
import sqlite3
import threading
import time
from collections.abc import Callable, Mapping
from functools import cache
from typing import TypeVar

from django.conf import settings
from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry

ANSWER_SECONDS = 0.5
ALONE_SECONDS = 10  # for which a process counts by itself, once the shared counts have failed it

T = TypeVar("T")
log = logging.getLogger(__name__)


class _InRedis:
    _COUNT = "local n = redis.call('INCR', KEYS[1]) if n == 1 then redis.call('EXPIRE', KEYS[1], ARGV[1]) end return n"

    def __init__(self, url: str, prefix: str) -> None:
        patience = {"socket_timeout": ANSWER_SECONDS, "socket_connect_timeout": ANSWER_SECONDS}
        self._redis = Redis.from_url(url, decode_responses=True, retry=Retry(NoBackoff(), 0), **patience)
        self._counts = f"{prefix}count:"
        self._totals = f"{prefix}totals"

    def count(self, key: str, seconds: int) -> int:
        return int(self._redis.eval(self._COUNT, 1, self._counts + key, seconds))

    def counted(self, key: str) -> int:
        return int(self._redis.get(self._counts + key) or 0)

    def forget(self, key: str) -> None:
        self._redis.delete(self._counts + key)

    def add(self, amounts: Mapping[str, float]) -> None:
        together = self._redis.pipeline(transaction=False)
        for name, amount in amounts.items():
            together.hincrbyfloat(self._totals, name, amount)
        together.execute()

    def totals(self) -> dict[str, float]:
        return {str(name): float(total) for name, total in self._redis.hgetall(self._totals).items()}


class _InSQLite:
    _TABLES = """
        PRAGMA journal_mode=WAL;
        PRAGMA synchronous=OFF;
        CREATE TABLE IF NOT EXISTS counts (key TEXT PRIMARY KEY, count INTEGER, ends REAL);
        CREATE TABLE IF NOT EXISTS totals (name TEXT PRIMARY KEY, total REAL);
    """
    _ADD = "INSERT INTO totals VALUES (?, ?) ON CONFLICT DO UPDATE SET total = total + excluded.total"

    def __init__(self, path: str) -> None:
        self._lock = threading.Lock()
        self._database = sqlite3.connect(path, ANSWER_SECONDS, isolation_level=None, check_same_thread=False)
        self._database.executescript(self._TABLES)

    def count(self, key: str, seconds: int) -> int:
        now = time.time()
        if found := self._run("UPDATE counts SET count = count + 1 WHERE key = ? AND ends > ? RETURNING *", key, now):
            return found[0][1]

        self._run("DELETE FROM counts WHERE ends <= ?", now)
        start = "INSERT INTO counts VALUES (?, 1, ?) ON CONFLICT DO UPDATE SET count = count + 1 RETURNING count"
        return self._run(start, key, now + seconds)[0][0]

    def counted(self, key: str) -> int:
        found = self._run("SELECT count FROM counts WHERE key = ? AND ends > ?", key, time.time())
        return found[0][0] if found else 0

    def forget(self, key: str) -> None:
        self._run("DELETE FROM counts WHERE key = ?", key)

    def add(self, amounts: Mapping[str, float]) -> None:
        for name, amount in amounts.items():
            self._run(self._ADD, name, amount)

    def totals(self) -> dict[str, float]:
        return dict(self._run("SELECT name, total FROM totals"))

    def _run(self, statement: str, *values: object) -> list:
        with self._lock:
            return self._database.execute(statement, values).fetchall()


_Counters = _InRedis | _InSQLite
_alone_until = 0.0


def count(key: str, seconds: int) -> int:
    """Adds one, and returns how many that makes. The count ends that long after it began."""
    return _ask(lambda counters: counters.count(key, seconds))


def counted(key: str) -> int:
    return _ask(lambda counters: counters.counted(key))


def forget(key: str) -> None:
    _ask(lambda counters: counters.forget(key))


def add(amounts: Mapping[str, float]) -> None:
    """To the totals of those names, which never end."""
    _ask(lambda counters: counters.add(amounts))


def totals() -> dict[str, float]:
    return _ask(lambda counters: counters.totals())


def _ask(question: Callable[[_Counters], T]) -> T:
    global _alone_until
    if time.monotonic() >= _alone_until:
        try:
            return question(_opened(settings.COUNTERS, os.getpid()))
        except (RedisError, sqlite3.Error) as error:
            log.warning("The shared counts cannot be reached, so this process keeps its own: %s", type(error).__name__)
            _alone_until = time.monotonic() + ALONE_SECONDS
    return question(_opened(":memory:", os.getpid()))


@cache
def _opened(place: str, process: int) -> _Counters:
    """No connection is carried into a forked process."""
    if place == settings.REDIS_URL:
        return _InRedis(place, settings.CELERY_BROKER_TRANSPORT_OPTIONS["global_keyprefix"])
    return _InSQLite(place)
