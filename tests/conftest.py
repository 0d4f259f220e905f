import gc
from datetime import UTC, datetime

import pytest
import time_machine
from django.db.models import Value
from django.db.models.functions import Now
from django.utils import timezone

gc.set_threshold(50_000)  # a test's process keeps so much that looking for cycles as often as usual is slow

NOON = datetime(2026, 12, 22, 12, tzinfo=UTC)


@pytest.fixture
def clock(monkeypatch):
    """It starts at noon, some weeks before the test wards do, and runs. The database's clock follows it."""
    monkeypatch.setattr(Now, "as_sql", lambda self, compiler, _, **options: compiler.compile(Value(timezone.now())))
    with time_machine.travel(NOON.timestamp()) as traveller:
        yield traveller


@pytest.fixture(scope="module")
def own_databases(django_db_blocker):
    """For tests that connect to databases of their own, and not to the suite's."""
    with django_db_blocker.unblock():
        yield
