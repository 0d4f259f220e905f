"""Counting what happens, for the metrics. Nothing is counted on a site that shows none."""

import json
import math
from collections import defaultdict
from dataclasses import dataclass

from django.conf import settings

from roster.base import counters

SUM = "sum"


@dataclass(frozen=True)
class Measure:
    """How often something happens. With `bounds`, also how long it takes."""

    name: str
    about: str
    labels: tuple[str, ...]
    bounds: tuple[float, ...] = ()  # in seconds

    def note(self, *labels: str, seconds: float = 0) -> None:
        if not settings.METRICS_TOKEN:
            return
        bound = next((each for each in self.bounds if seconds <= each), math.inf)
        amounts = {json.dumps([self.name, labels, bound]): 1.0}
        if self.bounds:
            amounts[json.dumps([self.name, labels, SUM])] = seconds
        counters.add(amounts)

    def found_in(self, totals: dict[str, float]) -> dict[tuple[str, ...], dict[float | str, float]]:
        """By labels: the count for each bound, and the SUM."""
        found: dict[tuple[str, ...], dict[float | str, float]] = defaultdict(dict)
        for key, total in sorted(totals.items()):
            name, labels, part = json.loads(key)
            if name == self.name:
                found[tuple(labels)][part] = total
        return found


REQUESTS = Measure(
    "wardroster_request_seconds",
    "Requests, by the time that the site took.",
    ("route", "method", "status"),
    (0.01, 0.03, 0.1, 0.3, 1, 3, 10),
)
SEARCHES = Measure(
    "wardroster_search_seconds",
    "Searches that ended, by the time that they took.",
    ("kind", "outcome"),
    (1, 3, 10, 30, 60, 120, 300, 900),
)
LETTERS = Measure("wardroster_letter_tries", "Tries at sending a letter.", ("channel", "outcome"))
MEASURES = (REQUESTS, SEARCHES, LETTERS)
