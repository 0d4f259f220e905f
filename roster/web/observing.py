"""Gives each request an id, a line in the log, and its place in the metrics."""

import logging
import re
import secrets
import time
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.encoding import escape_uri_path

from roster.base.logs import request_id
from roster.base.measures import REQUESTS

HEADER = "X-Request-ID"
METHODS = ("GET", "HEAD", "POST", "PUT")  # any other is counted as one, since a stranger can invent them

log = logging.getLogger("roster.requests")


class Observe:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self._get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        given = request.META.get("HTTP_X_REQUEST_ID", "")  # by a proxy, so that the two logs can be read together
        its_id = given if re.fullmatch(r"[A-Za-z0-9._-]{1,64}", given) else secrets.token_hex(8)
        request.id = its_id  # type: ignore[attr-defined]
        earlier = request_id.set(its_id)
        began = time.perf_counter()
        try:
            response = self._get_response(request)
            _note(request, response.status_code, time.perf_counter() - began)
        finally:
            request_id.reset(earlier)
        response[HEADER] = its_id
        return response


def _note(request: HttpRequest, status: int, seconds: float) -> None:
    route = "static" if request.path.startswith(settings.STATIC_URL) else "none"
    if request.resolver_match:
        route = str(request.resolver_match.url_name)
    REQUESTS.note(route, str(request.method) if request.method in METHODS else "other", str(status), seconds=seconds)

    if log.isEnabledFor(logging.INFO):
        path = escape_uri_path(request.path)  # with no query, which can hold a secret
        milliseconds = round(1000 * seconds)
        facts = {"method": request.method, "path": path, "route": route, "status": status, "ms": milliseconds}
        log.info("%s %s %s %s ms", request.method, path, status, milliseconds, extra={"facts": facts})
