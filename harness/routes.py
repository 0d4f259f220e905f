from collections.abc import Iterable
from typing import Any

from django.urls import URLResolver, get_resolver


def routes(patterns: Iterable[Any] | None = None, outer: tuple[str, ...] = ()) -> dict[str, tuple[str, ...]]:
    """Each route's name, with the names of its parameters."""
    found: dict[str, tuple[str, ...]] = {}
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        names = (*outer, *pattern.pattern.converters)
        found |= routes(pattern.url_patterns, names) if isinstance(pattern, URLResolver) else {str(pattern.name): names}
    return found
