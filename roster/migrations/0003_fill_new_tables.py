"""Gives the new tables and columns what the rows of 0.1.0 imply."""

import hashlib
import json
import zlib
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from django.core.signing import b64_decode
from django.db import migrations, models

IN_CHARGE = 1  # the number of that position
USUAL_LEAVE = ("Annual", "Sick", "Study", "Parental", "Compassionate", "Unpaid", "Other")
LEAVE_TERMS = {"sick": {"worth": "shift"}, "unpaid": {"paid": False}}


def keep_who_is_in_charge(apps: Any, editor: Any) -> None:
    apps.get_model("roster", "Cell").objects.filter(in_charge=True).update(position=IN_CHARGE)


def fill_duties(apps: Any, editor: Any) -> None:
    duty = apps.get_model("roster", "PublishedDuty")
    members = set(apps.get_model("roster", "Membership").objects.values_list("pk", flat=True))
    for period in apps.get_model("roster", "Period").objects.all():
        if version := period.versions.order_by("number").last():
            rows = [duty(period=period, **facts) for facts in _duties(version) if facts["member_id"] in members]
            duty.objects.bulk_create(rows)


def _duties(version: Any) -> Iterator[dict[str, Any]]:
    ward = version.snapshot["ward"]
    zone = ZoneInfo(ward.get("time_zone", "UTC"))
    shifts = {version.snapshot["shift_ids"][shift["code"]]: shift for shift in ward["shifts"]}

    for (member, when), (shift, is_in_charge, other_work) in _entries(version).items():
        work = shifts.get(shift) or other_work
        if not work:
            continue
        start = time.fromisoformat(work["start"])
        end = time.fromisoformat(work["end"])
        last_day = when + timedelta(days=1) if end <= start else when
        yield {
            "member_id": member,
            "date": when,
            "shift_id": shift,
            "title": work.get("name") or work["code"],
            "start": datetime.combine(when, start, zone),
            "end": datetime.combine(last_day, end, zone),
            "paid_hours": work.get("paid_hours"),
            "position": IN_CHARGE if is_in_charge else None,
        }


def _entries(version: Any) -> dict[tuple[int, date], tuple[int | None, bool, dict[str, Any]]]:
    """Each cell's shift, whether she is in charge, and her other work."""
    found: dict[tuple[int, date], Any] = {}
    for member, line in version.cells.items():
        for day, shift in enumerate(line):
            found[int(member), version.period.start + timedelta(days=day)] = (shift, False, {})

    for member, day, (shift, _, is_in_charge, _, work) in version.entries:
        named = dict(zip(("name", "start", "end", "paid_hours"), work or (), strict=False))
        found[member, date.fromisoformat(day)] = (shift, is_in_charge, named)
    return found


def share_snapshots(apps: Any, editor: Any) -> None:
    versions = apps.get_model("roster", "Version").objects
    snapshots = apps.get_model("roster", "SharedSnapshot").objects
    for pk in list(versions.values_list("pk", flat=True)):
        period, snapshot = versions.values_list("period", "snapshot").get(pk=pk)
        digest = hashlib.sha256(json.dumps(snapshot, sort_keys=True).encode()).hexdigest()
        shared, _ = snapshots.get_or_create(period_id=period, digest=digest, defaults={"snapshot": snapshot})
        versions.filter(pk=pk).update(shared=shared)


def mark_offers_to_anyone(apps: Any, editor: Any) -> None:
    swaps = apps.get_model("roster", "Swap").objects
    swaps.filter(giver=None).update(is_for_anyone=True)
    swaps.filter(taker=None).update(is_for_anyone=True)


def keep_calendar_ids(apps: Any, editor: Any) -> None:
    """Calendars may hold the events of a site that is in use, and would show each one twice under a new id."""
    if apps.get_model("roster", "User").objects.exists() or apps.get_model("roster", "Unit").objects.exists():
        apps.get_model("roster", "Site").objects.create(calendar_domain="wardroster")


def make_types_of_leave(apps: Any, editor: Any) -> None:
    """Free text may tell of one person, so its type is offered to nobody until an admin says so."""
    leave = apps.get_model("roster", "Leave").objects
    for kind in sorted(set(leave.exclude(kind="").values_list("kind", flat=True))):
        word = kind.casefold().removesuffix(" leave")
        terms = LEAVE_TERMS.get(word, {})
        leave.filter(kind=kind).update(terms=terms)
        if kind not in USUAL_LEAVE:
            facts = {"terms": terms, "is_planned": word != "sick", "is_offered": False}
            apps.get_model("roster", "LeaveType").objects.create(key=kind, **facts)


def start_balances(apps: Any, editor: Any) -> None:
    """At zero, on each unit's first day that is not published."""
    published = apps.get_model("roster", "Period").objects.filter(versions__isnull=False)
    for unit, last in published.order_by().values_list("unit").annotate(models.Max("end")):
        apps.get_model("roster", "Unit").objects.filter(pk=unit).update(hours_from=last + timedelta(days=1))


def move_sessions(apps: Any, editor: Any) -> None:
    """Nobody is signed out. A session's signature is checked when it is used, by whichever key the site then has."""
    accounts = {str(pk) for pk in apps.get_model("roster", "User").objects.values_list("pk", flat=True)}
    old = apps.get_model("sessions", "Session").objects
    new = apps.get_model("roster", "Session")
    for row in old.values():
        if (account := _account_in(row["session_data"])) in accounts:
            new.objects.create(user_id=account, **row)
    old.all().delete()


def _account_in(signed: str) -> str | None:
    text = signed.partition(":")[0]
    try:
        data = b64_decode(text.removeprefix(".").encode())
        return json.loads(zlib.decompress(data) if text.startswith(".") else data).get("_auth_user_id")
    except (ValueError, zlib.error):
        return None


def settle_checks(apps: Any, editor: Any) -> None:
    """PostgreSQL alters no table whose rows wait to be checked, and a restore migrates in one transaction."""
    if editor.connection.vendor == "postgresql":
        editor.execute("SET CONSTRAINTS ALL IMMEDIATE")


class Migration(migrations.Migration):
    dependencies = [("roster", "0002_new_tables"), ("sessions", "0001_initial")]

    operations = [
        migrations.RunPython(keep_who_is_in_charge),
        migrations.RunPython(fill_duties),
        migrations.RunPython(share_snapshots),
        migrations.RunPython(mark_offers_to_anyone),
        migrations.RunPython(keep_calendar_ids),
        migrations.RunPython(make_types_of_leave),
        migrations.RunPython(start_balances),
        migrations.RunPython(move_sessions),
        migrations.RunPython(settle_checks),
    ]
