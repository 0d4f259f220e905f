"""Gives the new tables and columns what earlier rows imply."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from django.db import migrations

from roster.models.upgrades import UPGRADES


def _entries(version: Any) -> dict[tuple[int, date], dict[str, Any]]:
    found = {}
    for member, line in version.cells.items():
        for day, shift in enumerate(line):
            found[int(member), version.period.start + timedelta(days=day)] = {"shift": shift}

    if isinstance(version.entries, dict):
        marked = version.entries["value"]
    else:
        marked = UPGRADES["Version.entries"][0](version.entries)
    for each in marked:
        found[each["member"], date.fromisoformat(each["date"])] = each["entry"]
    return found


def _duties(version: Any) -> Iterator[dict[str, Any]]:
    ward = version.snapshot["ward"]
    zone = ZoneInfo(ward.get("time_zone", "UTC"))
    shifts = {version.snapshot["shift_ids"][shift["code"]]: shift for shift in ward["shifts"]}

    for (member, when), entry in _entries(version).items():
        work = shifts.get(entry.get("shift")) or entry.get("work")
        if not work:
            continue
        start = time.fromisoformat(work["start"])
        end = time.fromisoformat(work["end"])
        last_day = when + timedelta(days=1) if end <= start else when
        yield {
            "member_id": member,
            "date": when,
            "shift_id": entry.get("shift"),
            "title": work.get("name") or work["code"],
            "start": datetime.combine(when, start, zone),
            "end": datetime.combine(last_day, end, zone),
            "paid_hours": work.get("paid_hours"),
            "in_charge": entry.get("in_charge", False),
        }


def fill_duties(apps: Any, schema_editor: Any) -> None:
    duty = apps.get_model("roster", "PublishedDuty")
    members = set(apps.get_model("roster", "Membership").objects.values_list("pk", flat=True))
    for period in apps.get_model("roster", "Period").objects.all():
        if version := period.versions.order_by("number").last():
            rows = [duty(period=period, **facts) for facts in _duties(version) if facts["member_id"] in members]
            duty.objects.bulk_create(rows)


def mark_offers_to_anyone(apps: Any, schema_editor: Any) -> None:
    swaps = apps.get_model("roster", "Swap").objects
    swaps.filter(giver=None).update(is_for_anyone=True)
    swaps.filter(taker=None).update(is_for_anyone=True)


def keep_calendar_ids(apps: Any, schema_editor: Any) -> None:
    """Calendars may hold the events of a site that is in use, and would show each one twice under a new id."""
    if apps.get_model("roster", "User").objects.exists() or apps.get_model("roster", "Unit").objects.exists():
        apps.get_model("roster", "Site").objects.create(calendar_domain="wardroster")


class Migration(migrations.Migration):
    dependencies = [("roster", "0004_duties_edits_and_mail")]

    operations = [
        migrations.RunPython(fill_duties),
        migrations.RunPython(mark_offers_to_anyone),
        migrations.RunPython(keep_calendar_ids),
    ]
