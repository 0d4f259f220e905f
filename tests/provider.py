"""A real OpenID Connect provider on loopback."""

import logging
from contextlib import contextmanager

import oidc_provider_mock
import requests


class Provider:
    def __init__(self, port):
        self.url = f"http://127.0.0.1:{port}"
        self._http = requests.Session()
        self._http.trust_env = False

    def knows(self, subject, **claims):
        self._http.put(f"{self.url}/users/{subject}", json=claims).raise_for_status()

    def answer(self, address, **fields):
        """Fills in its page, and returns where it sends her."""
        return self._http.post(address, fields, allow_redirects=False).headers["Location"]

    def environment(self, **more):
        settings = {"ISSUER": self.url, "CLIENT_ID": "wardroster", "CLIENT_SECRET": "a client's secret", **more}
        return {f"WARDROSTER_OIDC_{name}": value for name, value in settings.items()}


@contextmanager
def identity_provider():
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    with oidc_provider_mock.run_server_in_thread(require_nonce=True) as server:
        yield Provider(server.server_port)
