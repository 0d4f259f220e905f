"""Someone who uses a running site over HTTP. Redirects are not followed."""

import json
from http.client import HTTPConnection
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.conf import settings
from django.test import Client, override_settings

from harness.sites import Site

CSRF_TOKEN = "a" * 32


class Answer(NamedTuple):
    status: int
    headers: Any
    body: bytes

    @property
    def text(self) -> str:
        return self.body.decode()

    def checked(self) -> "Answer":
        if self.status >= 400:
            raise RuntimeError(f"The site answered {self.status}: {self.body[-2000:]!r}")
        return self

    def json(self) -> Any:
        return json.loads(self.body)


class Visitor:
    def __init__(self, site: Site, user: Any = None) -> None:
        """This process must be connected to the site's database, where a user's session is made."""
        self.site = site
        self.user = user
        self.cookies = {settings.CSRF_COOKIE_NAME: CSRF_TOKEN}
        self.headers: dict[str, str] = {}
        if user:
            with override_settings(SECRET_KEY=site.secret_key):
                (client := Client()).force_login(user)
            self.cookies[settings.SESSION_COOKIE_NAME] = client.cookies[settings.SESSION_COOKIE_NAME].value

    def get(self, path: str) -> Answer:
        return self._send("GET", path, None, "")

    def post(self, path: str, **fields: Any) -> Answer:
        return self._send("POST", path, urlencode(fields, doseq=True), "application/x-www-form-urlencoded")

    def send_json(self, path: str, message: dict[str, Any]) -> Answer:
        return self._send("POST", path, json.dumps(message), "application/json")

    def _send(self, method: str, path: str, body: str | None, content_type: str) -> Answer:
        headers = {
            "Cookie": "; ".join(f"{name}={value}" for name, value in self.cookies.items()),
            "X-CSRFToken": self.cookies[settings.CSRF_COOKIE_NAME],
            **({"Content-Type": content_type} if content_type else {}),
            **self.site.proxy_headers,
            **self.headers,
        }
        server = HTTPConnection("127.0.0.1", self.site.port, timeout=120)
        try:
            server.request(method, path, body, headers)
            response = server.getresponse()
            answer = Answer(response.status, response.headers, response.read())
        finally:
            server.close()

        for cookie in answer.headers.get_all("Set-Cookie", []):
            name, _, value = cookie.partition(";")[0].partition("=")
            self.cookies[name] = value
        return answer
