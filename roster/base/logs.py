"""Logs go to standard output, with no secret in them."""

import json
import logging
import re
import sys
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

from roster.base.disk import disk_fault

# The addresses that work like a password, and the password of any address.
_SECRET_PARTS = re.compile(
    r"(/invitations/|/password/reset/|/calendar/|/emergency/|[?&]code=)[^\s'\"]+|(://[^\s:/]*:)\S+(?=@)"
)
SHORTEST_HIDDEN = 6  # hiding a shorter word wherever it stands would give it away

request_id: ContextVar[str] = ContextVar("request_id", default="")  # of the one that this thread is answering


class Discreet(logging.Formatter):
    def __init__(self, secrets: list[str]) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")
        self._secrets = [secret for secret in secrets if len(secret) >= SHORTEST_HIDDEN]

    def format(self, record: logging.LogRecord) -> str:
        return self.hidden(super().format(record))

    def hidden(self, text: str) -> str:
        for secret in self._secrets:
            text = text.replace(secret, "***")
        return _SECRET_PARTS.sub(lambda found: f"{found[1] or found[2]}***", text)


class DiscreetJSON(Discreet):
    """One object to a line. A record's `facts` become keys of their own."""

    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": record.getMessage(),
            **getattr(record, "facts", {}),
        }
        # Django logs an error's status once the request has left the middleware.
        if request := request_id.get() or getattr(getattr(record, "request", None), "id", ""):
            line["request_id"] = request
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return json.dumps({key: self.hidden(each) if isinstance(each, str) else each for key, each in line.items()})


def name_disk_fault(record: logging.LogRecord) -> bool:
    """Whatever is logged about an error that the disk caused says so."""
    error = record.exc_info[1] if record.exc_info else sys.exception()
    if record.levelno >= logging.WARNING and (fault := disk_fault(error)):
        record.msg = f"{record.getMessage()}. {fault}"
        record.args = ()
    return True


def log_settings(level: str, log_format: str, secrets: list[str]) -> dict[str, Any]:
    formatter = DiscreetJSON if log_format == "json" else Discreet

    def passed_on(level: str) -> dict[str, Any]:
        return {"handlers": [], "level": level, "propagate": True}

    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"discreet": {"()": lambda: formatter(secrets)}},
        "handlers": {
            "out": {
                "class": "logging.StreamHandler",
                "stream": "ext://sys.stdout",
                "formatter": "discreet",
                "filters": [name_disk_fault],
            }
        },
        "root": {"handlers": ["out"], "level": "WARNING"},
        "loggers": {
            **{name: passed_on(level) for name in ("roster", "gunicorn.error")},
            **{name: passed_on("ERROR") for name in ("axes", "django.request", "gunicorn.access", "waitress.queue")},
            "django": passed_on("WARNING"),
            "django.security.DisallowedHost": passed_on("CRITICAL"),  # any stranger can cause these
        },
    }
