"""The slowest pages of a very large ward, beside the queries of a small one. It runs in this process, on SQLite."""

import argparse
import os
import random
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from datetime import date, timedelta
from typing import Any

import django
from django.core.management import call_command
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from benchmarks.wards import START, realistic_ward
from scheduler import Ward, solve

DAYS = 56
REPEATS = 5
TARGET_SECONDS = 1.0
Figures = dict[str, list[tuple[float, int]]]  # the seconds and the queries of each try


def large_ward(nurses: int, rules: int) -> Ward:
    """With today's presets, and personal rules to make up the number."""
    rng = random.Random(0)
    data = realistic_ward(nurses, "eu", latest=True).model_dump(exclude_unset=True)
    data["period"] = {"start": START, "days": DAYS}
    data["rules"] = list(data["rules"])
    for number in range(rules - len(data["rules"])):
        kinds: list[dict[str, Any]] = [
            {"kind": "availability", "works": "never", "shifts": ["N"], "on": [rng.choice(["mon", "wed", "fri"])]},
            {"kind": "count", "shifts": ["N"], "most": rng.randint(10, 16)},
            {"kind": "run", "most": rng.randint(4, 5)},
        ]
        who = {"nurses": [data["nurses"][number % nurses]["name"]]}
        data["rules"].append({"name": f"Agreement {number + 1}", "who": who, **rng.choice(kinds)})
    return Ward.model_validate(data)


class Unit:
    """Everyone has an account, and the draft is a generated roster."""

    def __init__(self, ward: Ward, seconds: float) -> None:
        from roster.actions.drafts import write_draft
        from roster.bridge.building import build_ward
        from roster.bridge.loading import create_unit_from_ward
        from roster.bridge.snapshots import take_snapshot
        from roster.models.accounts import User
        from roster.models.entries import Entry
        from roster.models.units import Person
        from roster.serving.demo import starting_soon

        self.period = period = create_unit_from_ward(ward=starting_soon(ward, date.today()).moved(7))
        period.unit.periods.update(wishes_deadline=timezone.now() + timedelta(days=1))
        self.members = list(period.unit.memberships.all())
        for member in self.members:
            Person.objects.filter(pk=member.person_id).update(user=User.objects.create_user(f"nurse-{member.pk}"))
        self.head = _client_of(User.objects.create_superuser(f"head-{period.pk}"))

        built = build_ward(period)
        roster = solve(built, time_limit=seconds).roster
        assert roster, "The search found no roster."
        cells = take_snapshot(period.unit, built).cells_of(roster)
        days = ((int(key), day, cell) for key in cells for day, cell in zip(period.dates, cells[key], strict=True))
        write_draft(period, {(pk, day): Entry.of(cell) for pk, day, cell in days if cell}, user=None, label="")
        self.figures: Figures = {}
        self._rng = random.Random(0)

    def measure(self) -> Figures:
        self._timed("the first grid in a process", lambda: self.head.get(self._url("period")))
        self._edit("the first edit")
        self._timed("the first publishing", self._publish)
        for _ in range(REPEATS):
            self._edit("an edit")
            member = self._wish()
            self._edit("an edit after a wish")
            self._timed("a version's page", lambda: self.head.get(self._url("version", 1)))
            self._offer(member)
            self._timed("publishing a change", self._publish)
            self._leave()
            self._edit("an edit after new leave")
        return self.figures

    def _url(self, route: str, *more: int) -> str:
        return reverse(route, args=[self.period.unit_id, self.period.pk, *more])

    def _timed(self, title: str, request: Callable[[], Any]) -> None:
        with CaptureQueriesContext(connection) as queries:
            began = time.perf_counter()
            response = request()
            seconds = time.perf_counter() - began
        assert response.status_code in (200, 302), (title, response.status_code)
        self.figures.setdefault(title, []).append((seconds, len(queries)))

    def _edit(self, title: str) -> None:
        self.period.refresh_from_db()
        cell = self._rng.choice(list(self.period.cells.exclude(shift=None).values("member", "date")))
        change = {"nurse": cell["member"], "date": str(cell["date"]), "shift": None}
        command = {"revision": self.period.revision, "changes": [change]}
        self._timed(title, lambda: self.head.post(self._url("draft"), command, "application/json"))

    def _publish(self) -> Any:
        self.period.refresh_from_db()
        versions = self.period.versions.count()
        response = self.head.post(
            self._url("publish"), {"revision": self.period.revision, "override": "on", "reason": "-"}
        )
        assert self.period.versions.count() == versions + 1
        return response

    def _wish(self) -> Any:
        member = self._rng.choice(self.members)
        night = self.period.unit.shifts.get(code="N")
        taps = {"days": {str(self.period.dates[-self._rng.randint(1, 20)]): {str(night.pk): 1}}}
        assert self.head.post(self._url("sheet", member.pk), taps, "application/json").status_code == 200
        return member

    def _leave(self) -> None:
        day = self.period.dates[-self._rng.randint(1, 20)]
        off = self.period.unit.memberships.exclude(cells__date=day)
        self._rng.choice(list(off)).leave.create(first=day, last=day, kind="Annual")

    def _offer(self, member: Any) -> None:
        duty = self.period.duties.filter(member=member).last()
        assert duty
        nurse = _client_of(member.person.user)
        self._timed("an offer page", lambda: nurse.get(self._url("offer-shift"), {"date": str(duty.date)}))


def _client_of(user: Any) -> Client:
    client = Client(headers={"Host": "localhost"})
    client.force_login(user)
    return client


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nurses", type=int, default=300)
    parser.add_argument("--rules", type=int, default=500)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="wardroster-bench-") as home:
        os.environ.update(WARDROSTER_HOME=home, DJANGO_SETTINGS_MODULE="roster.settings")
        django.setup()
        call_command("migrate", verbosity=0)
        units = [Unit(large_ward(options.nurses // 10, options.rules // 10), 10)]
        units.append(Unit(large_ward(options.nurses, options.rules), 40))
        import roster.wsgi  # noqa: F401 - it sets the collector as a web process has it

        small, large = (unit.measure() for unit in units)

    print("| work | median | slowest | queries | with a tenth of the nurses and rules |\n|---|---|---|---|---|")
    is_met = True
    for title, tries in large.items():
        seconds = [each for each, _ in tries]
        queries = [statistics.median_high(count for _, count in figures[title]) for figures in (large, small)]
        print(f"| {title} | {statistics.median(seconds):.2f} s | {max(seconds):.2f} s | {queries[0]} | {queries[1]} |")
        is_met &= title == "the first grid in a process" or statistics.median(seconds) < TARGET_SECONDS
    return not is_met


if __name__ == "__main__":
    sys.exit(main())
