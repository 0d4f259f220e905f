"""Times each page on a large site and on a small one, turn about, so that the machine's noise falls on both."""

import statistics
import time
from typing import TYPE_CHECKING

from harness.sites import Site
from harness.visitor import Visitor
from harness.waiting import eventually

if TYPE_CHECKING:
    from benchmarks.hospital import FilledUnit

WARM_UPS = 4
REPEATS = 9
MOST_SLOWER = 2
ROWS_SHOWN = 8
# These list every unit or account, and so cannot but grow with the site.
OF_EVERY_UNIT = [
    f"`{name}`, as the site's admin"
    for name in ("today", "report-csv", "site-payroll", "site-payroll-csv", "site-roles", "tokens", "site-tokens")
]
MOST_MS_FOR_A_UNIT = 100

Visit = tuple[Visitor, str]
Visits = dict[str, Visit]


def page_visits(site: Site, filled: "FilledUnit") -> Visits:
    """Every route that gives a page, as a nurse, a head nurse and the site's admin."""
    from django.urls import reverse

    from harness.routes import routes
    from roster.actions.plans import create_plan
    from roster.actions.scenarios.copying import copy_period
    from roster.base.paths import EXAMPLES
    from roster.models.accounts import User
    from roster.models.units import Person, Unit
    from scheduler.formats.files import load_plan

    unit = filled.current.unit
    period = filled.current
    (member, nurse) = filled.nurses[0]
    admin = Visitor(site, User.objects.create_superuser("admin"))
    plan = create_plan(plan=load_plan(EXAMPLES / "hospital-plan.json"))
    admin.post(plan.get_absolute_url()).checked()
    eventually(plan.jobs.filter(state="done").exists)
    Person.objects.filter(user=nurse).update(feed_token="feed")
    parts = {"shift": unit.shifts, "skill": unit.skills, "contract": unit.contracts, "holiday": unit.holidays}
    ids = {f"{name}_id": rows.first().pk for name, rows in {**parts, "rule": unit.rules}.items()} | {  # type: ignore[union-attr]
        "unit_id": unit.pk,
        "source_id": Unit.objects.earliest("pk").pk,
        "period_id": period.pk,
        "member_id": member.pk,
        "leave_id": member.leave.create(first=period.end, last=period.end, state="requested").pk,
        "scenario_id": copy_period(period=period, name="More").unit.scenario.pk,
        "plan_id": plan.pk,
        "account_id": nurse.pk,
        "number": 1,
        "row": 0,
        "kind": "run",
        "token": "feed",
    }
    paths = {
        name: reverse(name, kwargs={each: ids[each] for each in needed})
        for name, needed in routes().items()
        if set(needed) <= set(ids)
    }
    visitors = {"nurse": Visitor(site, nurse), "head nurse": Visitor(site, filled.head), "site's admin": admin}
    return {
        f"`{name}`, as the {role}": (visitor, path)
        for role, visitor in visitors.items()
        for name, path in paths.items()
        if visitor.get(path).status == 200
    }


def compare_pages(large: Visits, small: Visits, units: int) -> bool:
    """`units` are those of the large site."""
    of_every_unit = {title: _medians(large[title], small[title], 1, 3) for title in OF_EVERY_UNIT}
    others = {
        title: _medians(large[title], small[title], WARM_UPS, REPEATS) for title in large if title not in of_every_unit
    }

    ratios = {title: slow / fast for title, (slow, fast) in others.items()}
    print(
        f"\n{len(ratios)} pages. Median ratio: {statistics.median(ratios.values()):.2f}. The worst, then the slowest:"
    )
    worst, slowest = (sorted(ratios, key=each.__getitem__, reverse=True) for each in (ratios, others))
    _print_table({title: others[title] for title in [*worst[:ROWS_SHOWN], *slowest[:ROWS_SHOWN]]})
    print("\nThose that have something of every unit:")
    _print_table(of_every_unit)
    longest = max(slow for slow, _ in of_every_unit.values())
    return max(ratios.values()) <= MOST_SLOWER and longest <= MOST_MS_FOR_A_UNIT * units


def _medians(large: Visit, small: Visit, warm_ups: int, repeats: int) -> list[float]:
    rounds = [[_milliseconds(*large), _milliseconds(*small)] for _ in range(warm_ups + repeats)]
    return [statistics.median(times[warm_ups:]) for times in zip(*rounds, strict=True)]


def _print_table(medians: dict[str, list[float]]) -> None:
    print("\n| page | large site | small site | ratio |\n|---|---|---|---|")
    for title, (slow, fast) in medians.items():
        print(f"| {title} | {slow:.0f} ms | {fast:.0f} ms | {slow / fast:.2f} |")


def _milliseconds(visitor: Visitor, path: str) -> float:
    began = time.perf_counter()
    visitor.get(path).checked()
    return 1000 * (time.perf_counter() - began)
