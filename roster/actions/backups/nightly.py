"""A backup each night, in a folder that keeps only the latest few."""

import logging
import re
from datetime import UTC, datetime, time, timedelta
from pathlib import Path

from django.conf import settings
from django.utils import timezone

from roster.actions.backups.writing import why_not_written, write_backup
from roster.models.site import Site
from roster.models.units import Unit

HOUR = time(2)
NAME = re.compile(r"wardroster-nightly-\d{4}-\d\d-\d\d\.backup")  # no other file is ever deleted
LATE_AFTER = timedelta(hours=26)

log = logging.getLogger(__name__)


def back_up_if_due() -> None:
    """A machine that was off in the night makes it once it is on."""
    folder = settings.BACKUP_FOLDER
    if folder is None:
        return
    path = folder / f"wardroster-nightly-{_last_night():%Y-%m-%d}.backup"
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if path.exists():
            return
        rows = write_backup(path)
        _prune(folder, path)
    except OSError as error:
        log.error("The nightly backup failed: %s", why_not_written(path, error))
        Site.objects.update(backup_error=why_not_written(path, error))
    else:
        log.info("Saved %s rows in %s", rows, path)
        Site.objects.update(backed_up_at=timezone.now(), backup_error="")


def _last_night() -> datetime:
    """On the first unit's clock."""
    unit = Unit.objects.order_by("pk").first()
    now = timezone.now().astimezone(unit.zone if unit else UTC)
    return now if now.time() >= HOUR else now - timedelta(days=1)


def _prune(folder: Path, latest: Path) -> None:
    others = sorted((path for path in folder.iterdir() if NAME.fullmatch(path.name) and path != latest), reverse=True)
    for path in others[settings.BACKUPS_KEPT - 1 :]:
        path.unlink(missing_ok=True)
    for leftover in folder.glob(".wardroster-nightly-*"):  # of a process that was killed as it wrote
        if timezone.now().timestamp() - leftover.stat().st_mtime > LATE_AFTER.total_seconds():
            leftover.unlink(missing_ok=True)
