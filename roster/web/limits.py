"""Limits on the size and the rate of requests, far above real use. They are checked before a body is read."""

from collections.abc import Callable
from typing import Any

from django.core.cache import cache
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from roster.web.refusals import refuse
from scheduler.formats.text import LARGEST_FILE_MB
from scheduler.words import say, say_n

LARGEST_BODY = 3 * LARGEST_FILE_MB * 2**20  # below this, a form itself says that its file is too large
LARGEST_PUBLIC_BODY = 16 * 2**10  # on a page that needs no sign-in

# What one account may send to one web process in a minute. An address has no limit, since a hospital shares one.
RATES = {"requests": 3000, "files": 60, "tries of a password": 10}
_COUNTED = {
    "requests": say_n("{count} request", "{count} requests"),
    "files": say_n("{count} file", "{count} files"),
    "tries of a password": say_n("{count} try of a password", "{count} tries of a password"),
}
ASK_FOR_PASSWORD = ("account", "change-password")


class EnforceLimits(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Callable[..., Any], *arguments: object) -> HttpResponse | None:
        length = request.headers.get("Content-Length", "")
        size = int(length) if length.isdecimal() else 0
        if size > LARGEST_BODY:
            return refuse(
                request,
                say("That is too large. A file can have {size} MB at most.", size=LARGEST_FILE_MB),
                413,
            )
        if size > LARGEST_PUBLIC_BODY and not getattr(view, "login_required", True):
            return refuse(request, say("That is too much text for this form."), 413)

        for kind in _kinds_of(request) if request.user.is_authenticated else ():
            if _count(f"{request.user.pk} {kind}") > RATES[kind]:
                message = say(
                    "That is more than {amount} in a minute. Wait a minute, and try again.",
                    amount=_COUNTED[kind].having(count=RATES[kind]),
                )
                response = refuse(request, message, 429)
                response["Retry-After"] = 60
                return response
        return None


def _kinds_of(request: HttpRequest) -> list[str]:
    route = request.resolver_match and request.resolver_match.url_name
    has_password = request.method == "POST" and route in ASK_FOR_PASSWORD
    has_file = request.content_type == "multipart/form-data" and str(route).startswith(("import-", "upload-"))
    kinds = ["requests"]
    if has_file:
        kinds.append("files")
    if has_password:
        kinds.append("tries of a password")
    return kinds


def _count(what: str) -> int:
    """How often, in the minute since the first time."""
    key = what.replace(" ", "-")
    try:
        return cache.incr(key)
    except ValueError:
        cache.set(key, 1, timeout=60)
        return 1
