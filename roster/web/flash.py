"""A line at the top of the next page that she sees."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest

from scheduler.words import Words


def success(request: HttpRequest, text: Words) -> None:
    add(request, messages.SUCCESS, text)


def info(request: HttpRequest, text: Words) -> None:
    add(request, messages.INFO, text)


def warning(request: HttpRequest, text: Words) -> None:
    add(request, messages.WARNING, text)


def error(request: HttpRequest, text: Words) -> None:
    add(request, messages.ERROR, text)


def add(request: HttpRequest, level: int, text: Words) -> None:
    """No line is shown twice."""
    if (level, str(text)) not in waiting(request):
        messages.add_message(request, level, str(text))


def waiting(request: HttpRequest) -> list[tuple[int, str]]:
    """The lines that she has yet to see, each with its level."""
    storage: Any = messages.get_messages(request)
    were_shown = storage.used
    lines = [(message.level, str(message)) for message in storage]
    storage.used = were_shown  # reading them would count as showing them
    return lines
