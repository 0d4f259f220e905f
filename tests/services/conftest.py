import os

import pytest

from harness.servers import GIVEN_DATABASE, GIVEN_REDIS


@pytest.fixture(scope="module")
def servers(own_databases):
    """The addresses of PostgreSQL and Redis."""
    if GIVEN_DATABASE not in os.environ:
        pytest.skip("these run under `make test-services`")
    return os.environ[GIVEN_DATABASE], os.environ[GIVEN_REDIS]
