"""The transaction around a view: a page is read at one moment, and a form is acted on once."""

from collections.abc import Callable
from datetime import timedelta
from functools import partial, wraps
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.crypto import salted_hmac
from django.utils.deprecation import MiddlewareMixin

from roster.actions import submissions
from roster.models.units import Unit
from roster.store.locks import at_one_moment, lock_unit
from roster.web import flash
from roster.web.refusals import answer_refusal

View = Callable[..., HttpResponse]

ONCE_FIELD = "once"  # a random value, new on each page
# A program's form has no such field. Where only that tells a second click from a second order, a moment's pause does.
ADD_TWINS = ("open-shift", "agency")
DOUBLE_CLICK = timedelta(seconds=3)


class WrapInTransaction(MiddlewareMixin):
    """It calls the view itself, so it is the last middleware to see one."""

    def process_view(self, request: HttpRequest, view: View, args: Any, kwargs: Any) -> HttpResponse | None:
        call = partial(view, request, *args, **kwargs)
        try:
            if request.method in ("GET", "HEAD") and not getattr(view, "makes_own_transactions", False):
                with at_one_moment():
                    return call()
            if request.method == "POST" and (window := _window_of(request)):
                return _act_once(request, call, window)
        except Exception as exception:  # Django shows `process_exception` only those of a view that it called
            if response := answer_refusal(request, exception):
                return response
            raise
        return None


def makes_own_transactions(view: View) -> View:
    """For a page that writes as it is opened, or that must answer without the database."""
    view.makes_own_transactions = True  # type: ignore[attr-defined]
    return view


def saves_in_turn(view: View) -> View:
    """For a form that is merged with what is stored: nobody may save between its reading and its writing."""

    @wraps(view)
    def in_turn(request: HttpRequest, unit_id: int, **kwargs: Any) -> HttpResponse:
        if request.method != "POST" or request.htmx:  # type: ignore[attr-defined]
            return view(request, unit_id, **kwargs)
        with transaction.atomic():
            lock_unit(Unit(pk=unit_id))
            return view(request, unit_id, **kwargs)

    return in_turn


def _window_of(request: HttpRequest) -> timedelta | None:
    """For how long the same form is taken for the same click."""
    if request.htmx:  # type: ignore[attr-defined]
        return None
    if request.POST.get(ONCE_FIELD):
        return submissions.KEPT_FOR
    return DOUBLE_CLICK if request.resolver_match and request.resolver_match.url_name in ADD_TWINS else None


@transaction.atomic
def _act_once(request: HttpRequest, call: Callable[[], HttpResponse], window: timedelta) -> HttpResponse:
    """A browser drops the answer to the first click, so the second gets the same one. Only a success is kept."""
    submission, is_first = submissions.claim(key=_key_of(request), window=window)
    if not is_first:
        for level, text in submission.messages:
            flash.add(request, level, text)
        return HttpResponseRedirect(submission.location)

    earlier = flash.waiting(request)
    response = call()
    told = [message for message in flash.waiting(request) if message not in earlier]
    if isinstance(response, HttpResponseRedirect) and all(level < messages.ERROR for level, _ in told):
        submissions.record(submission=submission, location=response.url, messages=told)
    else:
        submissions.release(submission=submission)
    return response


def _key_of(request: HttpRequest) -> str:
    """Keyed, since a form may hold a password. Signing in changes the user and the CSRF token, so neither counts."""
    fields = sorted((name, values) for name, values in request.POST.lists() if name != "csrfmiddlewaretoken")
    files = [(file.name, file.size) for file in request.FILES.values()]  # type: ignore[union-attr]
    sender = request.POST.get(ONCE_FIELD) or request.user.pk
    return salted_hmac("form", repr((sender, request.get_full_path(), fields, files)), algorithm="sha256").hexdigest()
