"""A hospital's site under load, and its pages beside those of a site a tenth the size."""

import argparse
import random
import statistics
import sys
import threading
import time
from collections import Counter
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import psutil

from benchmarks.pages import compare_pages, page_visits
from benchmarks.site import throwaway_site
from benchmarks.wards import realistic_ward
from harness.servers import PostgreSQL
from harness.sites import Embedded, Site
from harness.visitor import Visitor
from harness.waiting import eventually

if TYPE_CHECKING:
    from benchmarks.hospital import FilledUnit

TARGET_MS = 300


@dataclass
class Nurse:
    visitor: Visitor
    sheet: str
    dates: list[str]
    shifts: list[str]
    saved: dict[str, dict[str, int]] = field(default_factory=dict)  # what the site has acknowledged
    times: list[float] = field(default_factory=list)
    errors: int = 0

    def keep_saving(self, rng: random.Random, pause: float, until: float) -> None:
        """Each save is timed from when it was due, so that a slow site cannot hide by slowing her down."""
        due = time.monotonic() + rng.uniform(0, pause)
        while due < until:
            time.sleep(max(0, due - time.monotonic()))
            tap = {rng.choice(self.dates): rng.choice([{}, {"off": 3}, *({shift: 1} for shift in self.shifts)])}
            try:
                is_past_quota = self.visitor.send_json(self.sheet, {"days": tap}).checked().json()["notes"]
                self.saved |= {day: {} for day in tap} if is_past_quota else tap
            except (OSError, RuntimeError, ValueError):
                self.errors += 1
            self.times.append(1000 * (time.monotonic() - due))
            due += rng.uniform(pause * 2 / 3, pause * 4 / 3)

    def lost(self) -> int:
        stored = self.visitor.send_json(self.sheet, {"days": {}}).checked().json()["days"]
        return sum(stored.get(day, {}) != wishes for day, wishes in self.saved.items())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--units", type=int, default=100)
    parser.add_argument("--nurses", type=int, default=200, help="who are saving wishes at once")
    parser.add_argument("--pause", type=float, default=3, help="the mean seconds between one nurse's saves")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--only-wishes", action="store_true", help="skip the backup and the pages")
    parser.add_argument("--embedded", action="store_true", help="use `serve` on SQLite")
    options = parser.parse_args()
    with throwaway_site(deployed=not options.embedded) as large:
        from benchmarks.hospital import fill_site

        units = fill_site(options.units)
        print(_contents(), flush=True)
        is_met = _wishes_under_load(large, units, options)
        if options.only_wishes:
            return not is_met
        _time_a_backup(large)
        visits = page_visits(large, units[-1])
        with throwaway_site(deployed=not options.embedded) as small:
            small_visits = page_visits(small, fill_site(max(2, options.units // 10))[-1])
            is_met &= compare_pages(visits, small_visits, options.units)
    return not is_met


def _contents() -> str:
    from django.apps import apps

    names = ("Unit", "Membership", "Version", "Cell", "Wish", "Notice")
    return "Rows: " + ", ".join(f"{name} {apps.get_model('roster', name).objects.count():,}" for name in names) + "."


def _wishes_under_load(site: Site, units: list["FilledUnit"], options: argparse.Namespace) -> bool:
    from roster.store.sheets import days_away

    rng = random.Random(0)
    everyone = [(unit.coming, member, user) for unit in units for member, user in unit.nurses]
    nurses = [
        Nurse(
            Visitor(site, user),
            f"{period.get_absolute_url()}wishes/{member.pk}/",
            sorted(map(str, set(period.dates).difference(days_away(period, member)))),  # as her page offers
            [str(pk) for pk in period.unit.shifts.values_list("pk", flat=True)],
        )
        for period, member, user in rng.sample(everyone, options.nurses)
    ]
    head, job = _start_a_long_search(site)
    before = _usage(site)
    until = time.monotonic() + options.seconds
    threads = [
        threading.Thread(target=nurse.keep_saving, args=[random.Random(number), options.pause, until])
        for number, nurse in enumerate(nurses)
    ]
    for thread in threads:
        thread.start()
    polls = 0
    while any(thread.is_alive() for thread in threads):  # as her page does
        polls += 1
        head.get(f"{job.period.get_absolute_url()}jobs/{job.pk}/").checked()
        time.sleep(0.5)
    after = _usage(site)
    job.refresh_from_db()
    head.post(f"{job.period.get_absolute_url()}jobs/{job.pk}/cancel/")

    times = [each for nurse in nurses for each in nurse.times]
    errors = sum(nurse.errors for nurse in nurses)
    lost = sum(nurse.lost() for nurse in nurses)
    marks = statistics.quantiles(times, n=100)
    processor = 1000 * (after["seconds"]["web"] - before["seconds"]["web"]) / (len(times) + polls)
    titles = "saves | a second | errors | lost | median | 95th percentile | 99th | slowest | processor for a request"
    print(f"\n| {titles} |\n" + "|---" * 9 + "|")
    figures = " | ".join(f"{ms:.0f} ms" for ms in (marks[49], marks[94], marks[98], max(times)))
    rate = len(times) / options.seconds
    print(f"| {len(times):,} | {rate:.0f} | {errors} | {lost} | {figures} | {processor:.1f} ms |")
    print(f"\nThe search was still {job.state}, on attempt {job.attempt}.")
    print("\n| processes | cores used | memory |\n|---|---|---|")
    for name, seconds in after["seconds"].items():
        cores = (seconds - before["seconds"][name]) / options.seconds
        print(f"| {name} | {cores:.2f} | {after['megabytes'][name]:.0f} MB |", flush=True)
    return not errors and not lost and marks[94] <= TARGET_MS and job.state == "running"


def _start_a_long_search(site: Site) -> tuple[Visitor, Any]:
    from roster.bridge.loading import create_unit_from_ward
    from roster.models.accounts import User

    period = create_unit_from_ward(ward=realistic_ward(30, "eu"))  # its gap takes very long to close
    head = Visitor(site, User.objects.create_superuser("searcher"))
    head.post(f"{period.get_absolute_url()}generate/", time_limit=900).checked()
    return head, eventually(period.jobs.filter(best__isnull=False).first)


def _time_a_backup(site: Site) -> None:
    file = site.home.with_suffix(".backup")
    seconds = []
    with PostgreSQL() as empty:
        for command, variables in (("backup", {}), ("restore", {"DATABASE_URL": empty.url})):
            began = time.monotonic()
            site.run("wardroster", command, str(file), **variables).check_returncode()
            seconds.append(time.monotonic() - began)
    size = file.stat().st_size / 2**20
    print(f"\nA backup of {size:.0f} MB took {seconds[0]:.0f} s, and {seconds[1]:.0f} s to restore.", flush=True)


def _usage(site: Site) -> dict[str, Counter[str]]:
    """The processor time and the memory of each service, with its children."""
    usage: dict[str, Counter[str]] = {"seconds": Counter(), "megabytes": Counter()}
    for name, started in site.processes.items():
        parent = psutil.Process(started.pid)
        for process in (parent, *parent.children(recursive=True)):
            service = name.partition("-")[0]
            if isinstance(site, Embedded) and process != parent:
                service = "workers"
            usage["seconds"][service] += sum(process.cpu_times()[:2])
            usage["megabytes"][service] += process.memory_full_info().pss / 2**20
    return usage


if __name__ == "__main__":
    sys.exit(main())
