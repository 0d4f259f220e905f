"""Tells a full disk, and data that cannot be written, from other faults."""

import errno
import os
import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from django.conf import settings
from django.db import Error

from roster.base import paths

POSTGRESQL_FULL = "53100"
POSTGRESQL_READ_ONLY = "25006"
SQLITE_UNWRITABLE = (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_IOERR)
SQLITE_UNREADABLE = (sqlite3.SQLITE_IOERR_READ, sqlite3.SQLITE_IOERR_SHORT_READ)
NO_ROOM = (errno.ENOSPC, errno.EDQUOT)
NO_WRITING = (errno.EROFS, errno.EFBIG)
LEAST_ROOM = 64 * 2**10  # bytes, for the files that SQLite makes as it opens a database


@dataclass(frozen=True)
class DiskFault:
    is_full: bool
    place: Path | str
    detail: str

    def __str__(self) -> str:
        if self.is_full:
            return f"The disk is full, so nothing can be saved in {self.place} ({self.detail}). Make room on it."
        return (
            f"The data in {self.place} cannot be written ({self.detail}). Check that it is not read-only to this user."
        )


def disk_fault(error: BaseException | None) -> DiskFault | None:
    """What lies behind an error, if that is the disk."""
    is_database = False  # the embedded broker is SQLite too, but its errors do not come through Django
    for cause in _causes(error):
        is_database = is_database or isinstance(cause, Error)
        if isinstance(cause, sqlite3.Error):
            fault = _of_sqlite(cause, _database_folder() if is_database else paths.home())
        elif isinstance(cause, OSError):
            fault = _of_file(cause)
        else:
            fault = _of_postgresql(cause)
        if fault:
            return fault
    return None


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    """A rollback that fails can hide the error that called for it."""
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or error.__context__


def _database_folder() -> Path:
    return Path(settings.DATABASES["default"]["NAME"]).parent


def _of_sqlite(error: sqlite3.Error, folder: Path) -> DiskFault | None:
    code = getattr(error, "sqlite_errorcode", 0)
    kind = code & 0xFF
    if kind in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_READONLY):
        return DiskFault(kind == sqlite3.SQLITE_FULL, folder, str(error))
    if kind in SQLITE_UNWRITABLE and code not in SQLITE_UNREADABLE and os.access(folder, os.F_OK):
        return DiskFault(_has_no_room(folder), folder, str(error))
    return None


def _has_no_room(folder: Path) -> bool:
    """SQLite reports a full disk as a mere failure to write, when it meets one while it opens a database."""
    disk = os.statvfs(folder)
    is_spent = disk.f_bavail * disk.f_frsize < LEAST_ROOM or (disk.f_files > 0 and disk.f_favail == 0)
    return is_spent and not disk.f_flag & os.ST_RDONLY


def _of_file(error: OSError) -> DiskFault | None:
    path = Path(error.filename) if isinstance(error.filename, str | Path) else None
    is_barred = isinstance(error, PermissionError) and path is not None and path.is_relative_to(paths.home())
    if is_barred or error.errno in (*NO_ROOM, *NO_WRITING):
        return DiskFault(error.errno in NO_ROOM, path or "the site's files", str(error.strerror))
    return None


def _of_postgresql(error: BaseException) -> DiskFault | None:
    state = getattr(error, "sqlstate", None)
    if state in (POSTGRESQL_FULL, POSTGRESQL_READ_ONLY):
        return DiskFault(state == POSTGRESQL_FULL, "PostgreSQL", str(error).partition("\n")[0])
    return None
