"""What a page and the log say when the disk takes nothing."""

import errno
import logging
from contextlib import contextmanager

import psycopg
import pytest
from django.db import InternalError, OperationalError, connection

from roster.base.disk import disk_fault
from roster.base.logs import name_disk_fault
from tests.roster.conftest import url


@contextmanager
def pragma(name, value):
    if connection.vendor != "sqlite":
        pytest.skip("only SQLite can be made to fail so")
    database = connection.connection
    (before,) = database.execute(f"PRAGMA {name}").fetchone()
    database.execute(f"PRAGMA {name} = {value}")
    try:
        yield
    finally:
        database.execute(f"PRAGMA {name} = {before}")


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(
    ("setting", "shown", "logged"),
    [
        (("max_page_count", 1), "disk is full", "The disk is full, so nothing can be saved in {home}"),
        (("query_only", 1), "data cannot be written", "The data in {home} cannot be written"),
    ],
)
def test_a_page_and_the_log_name_the_cause(head, unit, settings, caplog, setting, shown, logged):
    head.raise_request_exception = False
    with pragma(*setting):
        response = head.post(url("import-staff", unit), {"pasted": "Di\n" + "Ed Lind\n" * 50_000})
    assert (response.status_code, shown in response.text) == (503, True)
    assert logged.format(home=settings.HOME) in caplog.text


def raised_from(error, cause):
    error.__cause__ = cause
    return error


@pytest.mark.parametrize(
    ("error", "is_full"),
    [
        (raised_from(OperationalError(), psycopg.errors.DiskFull()), True),
        (raised_from(InternalError(), psycopg.errors.ReadOnlySqlTransaction()), False),
        (OSError(errno.ENOSPC, "No space left on device"), True),
        (OSError(errno.EROFS, "Read-only file system"), False),
        (raised_from(OperationalError(), psycopg.errors.AdminShutdown()), None),
        (OSError(errno.EACCES, "Permission denied", "/elsewhere/template.html"), None),
    ],
)
def test_the_disks_errors_are_told_from_others(error, is_full):
    assert getattr(disk_fault(error), "is_full", None) == is_full


def test_a_warning_that_gives_no_cause_gains_it():
    record = logging.makeLogRecord({"msg": "%s failed", "args": ("100%",), "levelno": logging.WARNING})
    try:
        raise OSError(errno.ENOSPC, "No space left on device")
    except OSError:
        name_disk_fault(record)
    assert record.getMessage().startswith("100% failed. The disk is full")
