"""How a refusal reaches the person who asked."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from django.forms import BaseForm
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from roster.base.refusal import Refusal
from roster.store.locks import LOST_RACE, is_lost_race
from roster.web import flash
from scheduler.words import Words

log = logging.getLogger(__name__)


@contextmanager
def explained(request: HttpRequest, form: BaseForm | None = None) -> Iterator[None]:
    """Shows a refusal beside the form's field that it is about, or else on the next page."""
    try:
        yield
    except Refusal as refusal:
        if form is not None and refusal.field in form.fields:
            form.add_error(refusal.field, str(refusal))
        else:
            flash.error(request, str(refusal))


def refuse(request: HttpRequest, message: Words, status: int) -> HttpResponse:
    """A page of its own, or JSON for a script."""
    if request.content_type == "application/json":
        return JsonResponse({"error": str(message)}, status=status)
    return render(request, "refused.html", {"refusal": message}, status=status)


class ShowRefusals(MiddlewareMixin):
    """For a refusal that the view did not show itself, and for the loser of a race that the database settled."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        return answer_refusal(request, exception)


def answer_refusal(request: HttpRequest, exception: Exception) -> HttpResponse | None:
    """None if it is a fault."""
    if isinstance(exception, OverflowError) and "SQLite INTEGER" in str(exception):
        raise Http404  # an id that no row can have
    if is_lost_race(exception):
        log.warning("%s lost a race: %s", request.path, str(exception).partition("\n")[0])
        exception = Refusal(LOST_RACE)
    return refuse(request, str(exception), 409) if isinstance(exception, Refusal) else None
