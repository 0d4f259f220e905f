"""Times the editor over HTTP against `serve`, and one sick call through its real worker."""

import random
import statistics
import sys
import time
from collections.abc import Callable
from datetime import date, datetime, timedelta
from typing import Any

from benchmarks.site import throwaway_site
from benchmarks.wards import realistic_ward
from harness.visitor import Visitor
from scheduler import Ward, load_ward

PERIODS_BEFORE = 5
REQUESTS = 200


def main() -> int:
    with throwaway_site() as site:
        from roster.models.accounts import User

        head = Visitor(site, User.objects.create_superuser("head"))
        print("| work | first | median | 95th percentile | target |\n|---|---|---|---|---|")
        return not all([*_editing(head, "us-12-hour"), *_editing(head, "eu"), _sick_call(head)])


def _generated(head: Visitor, ward: Ward) -> Any:
    from roster.bridge.loading import create_unit_from_ward
    from roster.serving.demo import starting_soon

    period = create_unit_from_ward(ward=starting_soon(ward, date.today()))
    head.post(f"{period.get_absolute_url()}generate/", time_limit=120)
    while not period.jobs.filter(best__isnull=False, seconds__gt=10) and period.jobs.get().is_active:
        time.sleep(0.1)
    head.post(f"{period.get_absolute_url()}jobs/{period.jobs.get().pk}/stop/")
    _wait_for_jobs(period)
    period.refresh_from_db()
    return period


def _wait_for_jobs(period: Any) -> None:
    while period.jobs.filter(state__in=["queued", "running"]).exists():
        time.sleep(0.02)


def _editing(head: Visitor, preset: str) -> list[bool]:
    ward, rng = realistic_ward(60, preset, latest=True), random.Random(0)
    period = _generated(head, ward)
    page, members = period.get_absolute_url(), list(period.unit.memberships.values_list("pk", flat=True))
    revision = period.revision

    def edit(shift: str | None) -> None:
        nonlocal revision
        change = {"nurse": rng.choice(members), "date": str(rng.choice(period.dates)), "shift": shift}
        revision = (
            head.send_json(f"{page}draft/", {"revision": revision, "changes": [change]}).checked().json()["revision"]
        )

    def edit_times() -> None:
        """Times that no cell has had yet, for the most part."""
        shift = rng.choice(ward.shifts)
        end = datetime.combine(period.start, shift.end) + timedelta(minutes=5 * rng.randint(1, 36))
        edit(f"{shift.code} {shift.start:%H:%M}-{end:%H:%M}")

    codes = [None, *(shift.code for shift in ward.shifts)]
    _publish_before(period)  # which also makes the first request find the ward changed
    return [
        _timed(f"the grid, {ward.name}", lambda: head.get(page).checked(), 300),
        _timed(f"an edit, {ward.name}", lambda: edit(rng.choice(codes)), 150),
        _timed(f"an edit of times, {ward.name}", edit_times, 150),
    ]


def _publish_before(period: Any) -> None:
    """Gives the unit a past of the same roster, over which an average week reaches back."""
    from roster.store.drafts import draft_cells

    cells = draft_cells(period)
    snapshot = period.jobs.get().snapshot
    for back in range(1, PERIODS_BEFORE + 1):
        moved = timedelta(days=back * period.days)
        earlier = period.unit.periods.create(start=period.start - moved, end=period.end - moved, revision=1)
        shared = earlier.snapshots.create(snapshot=snapshot)
        earlier.versions.create(number=1, cells=cells, entries=[], shared=shared, ledger={})


def _timed(title: str, work: Callable[[], object], target: int) -> bool:
    times = []
    for _ in range(REQUESTS):
        began = time.perf_counter()
        work()
        times.append(1000 * (time.perf_counter() - began))
    high = statistics.quantiles(times, n=20)[-1]
    print(
        f"| {title} | {times[0]:.0f} ms | {statistics.median(times):.0f} ms | {high:.0f} ms | {target} ms |", flush=True
    )
    return high <= target


def _sick_call(head: Visitor) -> bool:
    from roster.base.paths import EXAMPLES

    period = _generated(head, load_ward(EXAMPLES / "theatre-normal.json"))
    page = period.get_absolute_url()
    sick = period.unit.memberships.get(person__name="T5")
    head.post(f"{page}absence/", member=sick.pk, kind="Sick", first=period.dates[1], last=period.dates[3])
    began = time.perf_counter()
    head.post(f"{page}repair/automatic/")
    _wait_for_jobs(period)
    job = period.jobs.last()
    head.get(job.proposal.get_absolute_url())
    seconds = time.perf_counter() - began
    print(f"\nT5 off sick for three days in the theatre: {job.status} repair shown in {seconds:.1f} s (target 5 s).")
    return job.status == "optimal" and seconds <= 5


if __name__ == "__main__":
    sys.exit(main())
