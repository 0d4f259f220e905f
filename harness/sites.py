"""The whole product as real processes: as `serve` runs it, or as docker-compose.yml does."""

import os
import secrets
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Self

import environ
import psutil
from django.db import connections

from harness import compose
from harness.waiting import eventually, free_port, is_listening

BIN = Path(sys.executable).parent
MANAGE = (sys.executable, str(compose.ROOT / "manage.py"))


def bare_environment() -> dict[str, str]:
    """This process's own, without anything that would configure the product."""
    ours = ("WARDROSTER_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL")
    return {name: value for name, value in os.environ.items() if not name.startswith(ours)}


@contextmanager
def connected_to(database_url: str) -> Iterator[None]:
    """Points this process's models at another database."""
    before = connections.settings["default"]
    old = connections["default"]
    options = {"timeout": 20, "transaction_mode": "IMMEDIATE"} if database_url.startswith("sqlite") else {}
    connections.settings["default"] = before | environ.Env.db_url_config(database_url) | {"OPTIONS": options}
    del connections["default"]
    try:
        yield
    finally:
        connections["default"].close()
        connections.settings["default"] = before
        connections["default"] = old


class Site:
    """Its processes share one log."""

    environment: dict[str, str]
    database_url: str
    secret_key: str
    proxy_headers: dict[str, str] = {}

    def __init__(self, home: Path) -> None:
        self.home = home
        self.log = home.with_suffix(".log")
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.processes: dict[str, subprocess.Popen[bytes]] = {}
        self.commands: dict[str, Sequence[str]] = {}

    def __enter__(self) -> Self:
        self.log.write_text("")
        try:
            self.start()
        except BaseException:
            self.stop()
            raise
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    def start(self) -> None:
        """Starts those of its processes that are not running, as a supervisor would."""
        for name, command in self.commands.items():
            if not self._is_running(name):
                with self.log.open("a") as log:
                    self.processes[name] = subprocess.Popen(
                        command, cwd=self.home.parent, env=self.environment, stdout=log, stderr=log
                    )
        web = self.processes["web"]
        eventually(lambda: web.poll() is not None or self._is_ready())
        if web.poll() is not None:
            raise RuntimeError(self.log.read_text())

    def stop(self) -> None:
        for process in self.processes.values():
            process.terminate()
        for name, process in self.processes.items():
            try:
                process.wait(40)
            except subprocess.TimeoutExpired:
                self.kill(self.processes[name].pid)
                raise

    def family(self) -> list[psutil.Process]:
        """Every process of the site."""
        parents = [psutil.Process(each.pid) for each in self.processes.values() if each.poll() is None]
        return [process for parent in parents for process in (parent, *parent.children(recursive=True))]

    def kill(self, pid: int, *, with_children: bool = True) -> None:
        (process,) = [each for each in self.family() if each.pid == pid]
        for each in [process, *(process.children(recursive=True) if with_children else ())]:
            with suppress(psutil.NoSuchProcess):
                each.send_signal(signal.SIGKILL)
        for started in self.processes.values():
            if started.pid == pid:
                started.wait()

    def run(self, *command: str, **variables: str) -> subprocess.CompletedProcess[str]:
        """A program beside this Python, with the site's settings."""
        program = [str(BIN / command[0]), *command[1:]]
        environment = self.environment | variables
        return subprocess.run(program, cwd=self.home.parent, env=environment, capture_output=True, text=True)

    def _is_running(self, name: str) -> bool:
        return name in self.processes and self.processes[name].poll() is None

    def _is_ready(self) -> bool:
        return is_listening(self.port)


class Embedded(Site):
    def __init__(self, home: Path, *options: str, program: Sequence[str] = MANAGE, **environment: str) -> None:
        super().__init__(home)
        self.environment = bare_environment() | {"WARDROSTER_HOME": str(home)} | environment
        self.database_url = environment.get("DATABASE_URL", f"sqlite:///{home}/wardroster.sqlite3")
        self.commands = {"web": [*program, "serve", "--port", str(self.port), *options]}

    def start(self) -> None:
        self._starts = self.log.read_text().count("Ctrl+C") + (not self._is_running("web"))
        super().start()
        self.secret_key = (self.home / "secret-key").read_text()

    def _is_ready(self) -> bool:
        return self.log.read_text().count("Ctrl+C") >= self._starts


class Deployed(Site):
    """The services' commands and settings, with only their addresses changed. Requests come as from a TLS proxy."""

    HOST = "roster.example.org"
    proxy_headers = {"Host": HOST, "Origin": f"https://{HOST}", "X-Forwarded-Proto": "https"}

    def __init__(self, home: Path, database_url: str, redis_url: str, **variables: str) -> None:
        super().__init__(home)
        self.database_url = database_url
        self.secret_key = secrets.token_hex(32)
        needed = {"WARDROSTER_URL": f"https://{self.HOST}", "WARDROSTER_SECRET_KEY": self.secret_key}
        self.services = compose.services(needed | {"POSTGRES_PASSWORD": "-", "REDIS_PASSWORD": "-"} | variables)
        image = {k: v for k, v in compose.image_environment().items() if k not in ("PATH", "NUMBA_CACHE_DIR")}
        addresses = {"DATABASE_URL": database_url, "REDIS_URL": redis_url, "WARDROSTER_BIND": f"127.0.0.1:{self.port}"}
        self.environment = bare_environment() | image | self.services["web"]["environment"] | addresses
        for name, service in self.services.items():
            if "build" in service and name != "migrate":
                program, *arguments = service["command"]
                for number in range(int(service.get("deploy", {}).get("replicas", 1))):
                    self.commands[f"{name}-{number + 1}" if number else name] = [str(BIN / program), *arguments]

    def __enter__(self) -> Self:
        if (migration := self.run(*self.services["migrate"]["command"])).returncode:
            raise RuntimeError(migration.stdout + migration.stderr)
        return super().__enter__()

    def start(self) -> None:
        if not self._is_running("web"):
            # A killed server's children hold its port for a moment, which would pass for the new one being ready.
            eventually(lambda: not is_listening(self.port))
        super().start()
