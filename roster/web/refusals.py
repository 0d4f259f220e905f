"""How a refusal reaches the person who asked."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.db import IntegrityError
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from roster.base.refusal import Refusal

DEADLOCK = "40P01"  # in PostgreSQL

log = logging.getLogger(__name__)


@contextmanager
def explained(request: HttpRequest) -> Iterator[None]:
    """Shows a refusal on the next page."""
    try:
        yield
    except Refusal as refusal:
        messages.error(request, str(refusal))


def refuse(request: HttpRequest, message: str, status: int) -> HttpResponse:
    """A page of its own, or JSON for a script."""
    if request.content_type == "application/json":
        return JsonResponse({"error": message}, status=status)
    return render(request, "refused.html", {"refusal": message}, status=status)


class ShowRefusals(MiddlewareMixin):
    """For a refusal that the view did not show itself, and for the loser of a race that the database settled."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, OverflowError) and "SQLite INTEGER" in str(exception):
            raise Http404  # an id that no row can have
        if isinstance(exception, IntegrityError) or getattr(exception.__cause__, "sqlstate", None) == DEADLOCK:
            log.warning("%s lost a race: %s", request.path, str(exception).partition("\n")[0])
            exception = Refusal("Someone changed that at the same moment, so yours was not saved. Look, and try again.")
        return refuse(request, str(exception), 409) if isinstance(exception, Refusal) else None
