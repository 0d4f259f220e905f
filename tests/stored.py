"""Databases of their own, for tests of the commands that work on a whole one."""

import subprocess

from harness.sites import MANAGE, bare_environment, connected_to
from tests.roster.conftest import every_table
from tests.roster.lived_in import live_in


def manage(*arguments, **variables):
    command = [*MANAGE, *map(str, arguments)]
    return subprocess.run(command, env=bare_environment() | variables, capture_output=True, text=True)


class Database:
    def __init__(self, folder, url=None):
        folder.mkdir(exist_ok=True)
        self.home, self.url = folder, url or f"sqlite:///{folder}/wardroster.sqlite3"

    def run(self, *arguments):
        return manage(*arguments, WARDROSTER_HOME=str(self.home), DATABASE_URL=self.url)

    def do(self, *arguments):
        done = self.run(*arguments)
        assert done.returncode == 0, done.stderr
        return self

    def connected(self):
        return connected_to(self.url)

    def lived_in(self):
        with self.do("migrate").connected():
            live_in()
        return self

    def tables(self):
        """All but the list of running processes, which a restore empties."""
        with self.connected():
            return {name: rows for name, rows in every_table().items() if name != "roster_process"}
