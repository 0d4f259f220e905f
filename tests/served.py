"""The whole product, as `serve` runs it, for a browser to drive. Under `harness.servers` it uses those servers."""

import os
from contextlib import ExitStack, contextmanager

from harness.servers import GIVEN_DATABASE, GIVEN_REDIS, new_database
from harness.sites import Embedded

PASSWORD = "a demo password"


@contextmanager
def serving(home, *options, **settings):
    with ExitStack() as stack:
        if server := os.environ.get(GIVEN_DATABASE):
            settings |= {
                "DATABASE_URL": stack.enter_context(new_database(server)),
                "REDIS_URL": os.environ[GIVEN_REDIS],
            }
        site = stack.enter_context(Embedded(home, *options, WARDROSTER_DEMO_PASSWORD=PASSWORD, **settings))
        yield site
    assert "Traceback" not in site.log.read_text(), site.log.read_text()
