"""How an action says no."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin


class Refusal(Exception):
    """An action that cannot be done as things stand. The message is for the person who asked."""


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
    """For a refusal that the view did not show itself."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        return refuse(request, str(exception), 409) if isinstance(exception, Refusal) else None
