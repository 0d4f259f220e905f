"""Limits on the size and the rate of requests, far above real use. They are checked before a body is parsed."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from roster.base.rate_limits import WAIT_SECONDS, excess_of
from roster.web.refusals import refuse
from scheduler.formats.text import LARGEST_FILE_MB
from scheduler.words import say

LARGEST_BODY = 3 * LARGEST_FILE_MB * 2**20  # below this, a form itself says that its file is too large
LARGEST_PUBLIC_BODY = 16 * 2**10  # on a page that needs no sign-in

# The JSON that a script sends. Parsed, it can take a hundred times its size, so its parts are counted too.
LARGEST_MESSAGE = 512 * 2**10
LARGEST_EDIT = 6 * 2**20  # a paste over 60,000 cells
MOST_OPENINGS = 110_000  # of lists and objects
MOST_COMMAS = 500_000

ASK_FOR_PASSWORD = ("account", "change-password")


class EnforceLimits(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Callable[..., Any], *arguments: object) -> HttpResponse | None:
        size = _size_of(request)
        if size > LARGEST_BODY:
            return refuse(
                request,
                say("That is too large. A file can have {size} MB at most.", size=LARGEST_FILE_MB),
                413,
            )
        if size > LARGEST_PUBLIC_BODY and not getattr(view, "login_required", True):
            return refuse(request, say("That is too much text for this form."), 413)

        for kind in _kinds_of(request) if request.user.is_authenticated else ():
            if message := excess_of(request.user.pk, kind):
                response = refuse(request, message, 429)
                response["Retry-After"] = WAIT_SECONDS
                return response
        return None


def is_too_much_json(request: HttpRequest, largest: int) -> bool:
    if _size_of(request) > largest:
        return True
    body = request.body
    return body.count(b"[") + body.count(b"{") > MOST_OPENINGS or body.count(b",") > MOST_COMMAS


def _size_of(request: HttpRequest) -> int:
    length = request.headers.get("Content-Length", "")
    return int(length) if length.isdecimal() else 0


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
