"""A throwaway site for a benchmark, with this process connected to its database."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import django

from harness.servers import PostgreSQL, Redis
from harness.sites import Deployed, Embedded, Site, connected_to


@contextmanager
def throwaway_site(*, deployed: bool = False) -> Iterator[Site]:
    with ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="wardroster-bench-"))) / "home"
        os.environ.update(WARDROSTER_HOME=str(home), DJANGO_SETTINGS_MODULE="roster.settings")
        django.setup()
        site: Site = Embedded(home)
        if deployed:
            site = Deployed(home, stack.enter_context(PostgreSQL()).url, stack.enter_context(Redis()).url)
        with site, connected_to(site.database_url):
            yield site
