"""Fills a site with invented units and a year of rosters. Import it once Django is set up."""

import random
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import chain

from django.db import connection, transaction
from django.utils import timezone

from benchmarks.wards import DAYS, realistic_ward
from roster.actions.publishing import store_duties
from roster.bridge.building import build_ward
from roster.bridge.loading import create_unit_from_ward
from roster.bridge.snapshots import take_snapshot
from roster.models.accounts import User
from roster.models.entries import BLANK, CellChange, Entry, unpacked
from roster.models.jobs import Job
from roster.models.leave import Leave
from roster.models.notices import Notice
from roster.models.publishing import Receipt, SharedSnapshot, Version
from roster.models.rosters import Cell, Edit, Period
from roster.models.snapshots import JobSnapshot
from roster.models.units import Membership, Person, Role
from roster.models.wishes import Sheet, Wish
from roster.serving.demo import starting_soon
from roster.store.duties import Published
from scheduler import Ward, solve
from scheduler.ledger import roster_ledger

NURSES = 30
PERIODS = 13


@dataclass
class FilledUnit:
    current: Period  # published, and under way
    coming: Period  # open for wishes
    head: User
    nurses: list[tuple[Membership, User]]


def fill_site(units: int) -> list[FilledUnit]:
    """Every unit is the same invented ward, and repeats one solved roster. Its past is written in bulk."""
    ward = starting_soon(realistic_ward(NURSES, "us-12-hour"), date.today()).moved(14)
    roster = solve(ward, time_limit=10).roster
    assert roster is not None
    lines = list(roster.values())
    ledger = list(roster_ledger(ward, roster).values())
    filled = [_fill_unit(ward.model_copy(update={"name": f"Ward {n + 1}"}), lines, ledger) for n in range(units)]
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
    return filled


@transaction.atomic
def _fill_unit(ward: Ward, lines: list, ledger: list) -> FilledUnit:
    coming = create_unit_from_ward(ward=ward)
    Period.objects.filter(pk=coming.pk).update(wishes_deadline=timezone.now() + timedelta(days=7))
    unit = coming.unit
    members = list(coming.unit.memberships.select_related("person"))
    head, *users = User.objects.bulk_create(User(username=f"user-{unit.pk}-{n}") for n in range(NURSES + 1))
    for member, user in zip(members, users, strict=True):
        Person.objects.filter(pk=member.person_id).update(user=user)
    unit.memberships.create(person=Person.objects.create(name="Head nurse", user=head), role=Role.HEAD, rostered=False)

    built = build_ward(coming)
    wishes = list(Wish.objects.filter(sheet__period=coming).select_related("sheet"))
    rng = random.Random(unit.pk)
    for back in range(PERIODS, 0, -1):
        moved = timedelta(days=back * DAYS)
        period = unit.periods.create(start=coming.start - moved, end=coming.end - moved, revision=1)
        snapshot = take_snapshot(unit, built.moved(-moved.days))
        cells = snapshot.cells_of(dict(zip(built.names, lines, strict=True)))
        worked = [
            (int(key), day, s) for key, line in cells.items() for day, s in zip(period.dates, line, strict=True) if s
        ]
        rows = (Cell.rows_for(unpacked(s), period=period, member_id=m, date=day) for m, day, s in worked)
        Cell.objects.bulk_create(chain.from_iterable(rows))
        changes = [CellChange(m, day, BLANK, Entry.of(s)) for m, day, s in worked]
        period.edits.create(revision=1, user=head, label="Generated roster", changes=changes, state=Edit.State.FINAL)
        period.jobs.create(
            kind=Job.Kind.GENERATE,
            state=Job.State.DONE,
            snapshot=JobSnapshot(**dict(snapshot)),
            base_revision=0,
            time_limit=60,
        )
        version = Version.objects.create(
            period=period,
            number=1,
            cells=cells,
            entries=[],
            shared=SharedSnapshot(snapshot=snapshot),
            ledger=dict(zip(cells, ledger, strict=True)),
        )
        Receipt.objects.bulk_create(
            Receipt(version=version, member=m, changes=[], acknowledged_at=timezone.now()) for m in members
        )
        Notice.objects.bulk_create(Notice(user=u, unit=unit, title=f"News of {period}", path="/") for u in users * 2)
        sheets = Sheet.objects.bulk_create(
            Sheet(period=period, member=m, kind=unit.sheet_kind, is_answered=True) for m in members
        )
        hers = {sheet.member_id: sheet.pk for sheet in sheets}
        Wish.objects.bulk_create(
            Wish(sheet_id=hers[w.sheet.member_id], date=w.date - moved, shift_id=w.shift_id, value=w.value)
            for w in wishes
        )
        off = ((m, day) for m in rng.sample(members, 6) for day in period.dates[:1] if not cells[str(m.pk)][0])
        Leave.objects.bulk_create(Leave(member=m, first=day, last=day, kind="Annual") for m, day in off)

    store_duties(Published(version), members)  # of the running period, which is the last
    return FilledUnit(period, coming, head, list(zip(members, users, strict=True)))
