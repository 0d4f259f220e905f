"""A throwaway site, served for real, and a signed-in client for it."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlencode
from urllib.request import Request, urlopen

import django
from django.conf import settings
from django.core.management import call_command
from django.test import Client

from scheduler.processes import python_running

CSRF_TOKEN = "a" * 32


@contextmanager
def served_site() -> Iterator[str]:
    """Yields its address. Django is set up in this process too, on the same database."""
    with tempfile.TemporaryDirectory(prefix="wardroster-bench-") as home:
        for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL"):
            os.environ.pop(name, None)
        os.environ.update(WARDROSTER_HOME=home, DJANGO_SETTINGS_MODULE="roster.settings")
        django.setup()
        call_command("migrate", verbosity=0)
        with subprocess.Popen(
            python_running("roster.cli", "serve", "--port", "0"), stdout=subprocess.PIPE, text=True
        ) as server:
            try:
                assert server.stdout is not None
                if not (found := re.search(r"(http\S+)/", server.stdout.readline())):
                    sys.exit("The site did not start.")
                yield found[1]
            finally:
                server.send_signal(signal.SIGINT)


class Visitor:
    def __init__(self, address: str, user: Any) -> None:
        client = Client()
        client.force_login(user)
        session = client.cookies[settings.SESSION_COOKIE_NAME].value
        self.address = address
        self.headers = {"Cookie": f"sessionid={session}; csrftoken={CSRF_TOKEN}", "X-CSRFToken": CSRF_TOKEN}

    def get(self, path: str) -> bytes:
        return self._send(path, None, {})

    def post(self, path: str, **fields: Any) -> bytes:
        return self._send(path, urlencode(fields).encode(), {})

    def send_json(self, path: str, message: dict[str, Any]) -> Any:
        return json.loads(self._send(path, json.dumps(message).encode(), {"Content-Type": "application/json"}))

    def _send(self, path: str, body: bytes | None, headers: dict[str, str]) -> bytes:
        with urlopen(Request(self.address + path, body, self.headers | headers), timeout=120) as response:
            return response.read()
