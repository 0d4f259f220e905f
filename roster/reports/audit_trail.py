"""The audit trail, as a file."""

from collections.abc import Iterable
from zoneinfo import ZoneInfo

from roster.models.audit import AuditEntry
from scheduler.formats.roster_csv import format_csv

HEADER = ["at", "unit", "who", "subject", "name", "before", "after", "holds_from", "reason"]


def trail_csv(entries: Iterable[AuditEntry]) -> str:
    rows = (
        [
            entry.at.astimezone(entry.unit.zone if entry.unit else ZoneInfo("UTC")).isoformat(timespec="seconds"),
            entry.unit.name if entry.unit else "",
            entry.user.display_name if entry.user else "",
            entry.subject,
            entry.name,
            str(entry.before),
            str(entry.after),
            entry.holds_from or "",
            entry.reason,
        ]
        for entry in entries
    )
    return format_csv([HEADER, *rows])
