"""A line at the top of the next page that she sees."""

from django.contrib import messages
from django.http import HttpRequest

from scheduler.words import Words


def success(request: HttpRequest, text: Words) -> None:
    messages.success(request, str(text))


def warning(request: HttpRequest, text: Words) -> None:
    messages.warning(request, str(text))


def error(request: HttpRequest, text: Words) -> None:
    messages.error(request, str(text))
