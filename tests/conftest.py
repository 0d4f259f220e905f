import pytest


@pytest.fixture(scope="module")
def own_databases(django_db_blocker):
    """For tests that connect to databases of their own, and not to the suite's."""
    with django_db_blocker.unblock():
        yield
