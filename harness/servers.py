"""Throwaway PostgreSQL, PgBouncer and Redis servers. As a program, it runs a command with their addresses set."""

import os
import secrets
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, Self
from urllib.parse import urlsplit

import psycopg

from harness.waiting import eventually, free_port, is_listening

# Not DATABASE_URL itself, so that a plain test run can never reach the database of someone's shell.
GIVEN_DATABASE = "TEST_DATABASE_URL"
GIVEN_REDIS = "TEST_REDIS_URL"


class Server:
    url: str

    def __enter__(self) -> Self:
        self.folder = Path(tempfile.mkdtemp(prefix="wardroster-server-"))
        self.port = free_port()
        self.password = secrets.token_hex(12)
        self._process: subprocess.Popen[bytes] | None = None
        self._prepare()
        self.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self.crash()
        shutil.rmtree(self.folder, ignore_errors=True)

    def start(self) -> None:
        if self._process:
            return
        with (self.folder / "log").open("a") as log:
            self._process = process = subprocess.Popen(
                self._command(), cwd=self.folder, stdout=log, stderr=log, start_new_session=True, **self._user()
            )
        eventually(lambda: process.poll() is not None or self._is_ready())
        if process.poll() is not None:
            raise RuntimeError((self.folder / "log").read_text())

    def crash(self) -> None:
        """Ends it at once, with no tidying."""
        if process := self._process:
            self._process = None
            process.send_signal(self._sudden_end)
            process.wait()

    _sudden_end = signal.SIGKILL

    def _prepare(self) -> None:
        raise NotImplementedError

    def _command(self) -> list[str]:
        raise NotImplementedError

    def _is_ready(self) -> bool:
        return is_listening(self.port)

    def _user(self) -> dict[str, Any]:
        return {}


class Redis(Server):
    def _prepare(self) -> None:
        self.url = f"redis://:{self.password}@127.0.0.1:{self.port}/0"

    def _command(self) -> list[str]:
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--save", "", "--requirepass", self.password]
        return [_program("redis-server"), *options]


class PostgreSQL(Server):
    _sudden_end = signal.SIGQUIT  # it takes its children with it, and recovers at its next start

    def _prepare(self) -> None:
        self.url = f"postgres://wardroster:{self.password}@127.0.0.1:{self.port}/postgres"
        (self.folder / "password").write_text(self.password)
        if user := self._user().get("user"):
            shutil.chown(self.folder, user)
        options = ["--username=wardroster", "--pwfile=password", "--auth=scram-sha-256", "--encoding=UTF8"]
        command = [_program("initdb"), "--pgdata=data", "--no-locale", "--no-sync", *options]
        subprocess.run(command, cwd=self.folder, check=True, stdout=subprocess.DEVNULL, **self._user())

    def _command(self) -> list[str]:
        return [_program("postgres"), "-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", ""]

    def _is_ready(self) -> bool:
        try:
            psycopg.connect(self.url).close()
        except psycopg.OperationalError:
            return False
        return True

    def _user(self) -> dict[str, Any]:
        return _not_root()


class PgBouncer(Server):
    """Before one database, in its strictest usual mode: each transaction may get another of three connections."""

    def __init__(self, database_url: str) -> None:
        self._behind = urlsplit(database_url)

    def _prepare(self) -> None:
        behind = self._behind
        self.url = behind._replace(netloc=f"{behind.username}:{behind.password}@127.0.0.1:{self.port}").geturl()
        (self.folder / "users").write_text(f'"{behind.username}" "{behind.password}"\n')
        lines = [
            *("[databases]", f"* = host={behind.hostname} port={behind.port or 5432}"),
            *("[pgbouncer]", "listen_addr = 127.0.0.1", f"listen_port = {self.port}", "unix_socket_dir ="),
            *("auth_type = scram-sha-256", "auth_file = users"),
            *("pool_mode = transaction", "default_pool_size = 3", "min_pool_size = 3", "server_round_robin = 1"),
        ]
        (self.folder / "pgbouncer.ini").write_text("\n".join(lines) + "\n")
        if user := self._user().get("user"):
            shutil.chown(self.folder, user)

    def _command(self) -> list[str]:
        return [_program("pgbouncer"), "pgbouncer.ini"]

    def _user(self) -> dict[str, Any]:
        return _not_root()


def _not_root() -> dict[str, Any]:
    """PostgreSQL and PgBouncer refuse to run as root."""
    return {"user": "nobody", "extra_groups": []} if os.geteuid() == 0 else {}


def _program(name: str) -> str:
    debian = [*Path("/usr/sbin").glob(name), *sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))]
    if not (path := shutil.which(name) or (debian and debian[-1])):
        sys.exit(f"{name} is not installed. On Debian: apt-get install postgresql redis-server pgbouncer")
    return str(path)


@contextmanager
def new_database(server_url: str) -> Iterator[str]:
    """The address of an empty database on that server, which is dropped afterwards."""
    name = f"wardroster_test_{secrets.token_hex(4)}"
    with psycopg.connect(server_url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
    try:
        yield urlsplit(server_url)._replace(path=f"/{name}").geturl()
    finally:
        with psycopg.connect(server_url, autocommit=True) as server:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


def main() -> int:
    """Uses the servers at DATABASE_URL and REDIS_URL, and starts one of its own for each that is not given."""
    with ExitStack() as stack:
        postgres = os.environ.get("DATABASE_URL") or stack.enter_context(PostgreSQL()).url
        redis = os.environ.get("REDIS_URL") or stack.enter_context(Redis()).url
        return subprocess.call(sys.argv[1:], env=os.environ | {GIVEN_DATABASE: postgres, GIVEN_REDIS: redis})


if __name__ == "__main__":
    sys.exit(main())
