"""A home that is in use, or that cannot be written, stops a command in one line."""

import resource
import shutil
import subprocess
import sys

import pytest

from harness.sites import MANAGE, bare_environment
from roster.serving.home_lock import home_to_itself
from tests.stored import manage
from tests.wards import ROOT

BACKUP = ROOT / "tests" / "fixtures" / "0.1.0" / "site.backup"
HOLD = """
import pathlib, sys
from roster.serving.home_lock import home_to_itself
with home_to_itself(pathlib.Path(sys.argv[1])):
    print(flush=True)
    sys.stdin.read()
"""


@pytest.fixture(scope="module")
def migrated(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    assert manage("migrate", WARDROSTER_HOME=str(home)).returncode == 0
    return home


@pytest.fixture
def home(migrated, tmp_path):
    return shutil.copytree(migrated, tmp_path / "home")


def refusal(home, *command, largest_file=resource.RLIM_INFINITY):
    """The limit on a file's size binds root too, as permissions do not."""
    done = subprocess.run(
        [*MANAGE, *command],
        cwd=home,
        env=bare_environment() | {"WARDROSTER_HOME": str(home), "PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file)),
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert done.returncode == 1, done.stderr
    (line,) = done.stderr.splitlines()
    return line


def test_a_second_serve_touches_nothing_and_a_killed_one_leaves_no_lock(tmp_path):
    (tmp_path / "secret-key").write_text("kept")
    (tmp_path / "broker.sqlite3").write_text("the first one's")
    with subprocess.Popen(
        [sys.executable, "-c", HOLD, tmp_path], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as first:
        assert first.stdout.readline()
        assert f"already running with its data in {tmp_path}." in refusal(tmp_path, "serve", "--port", "0")
        first.kill()
    assert {path.read_text() for path in tmp_path.iterdir()} == {"kept", "the first one's"}
    with home_to_itself(tmp_path):
        pass


@pytest.mark.parametrize("command", [["serve", "--port", "0"], ["restore", BACKUP], ["work", "quick"]])
def test_a_home_that_takes_no_writes_is_named(home, command):
    line = refusal(home, *command, largest_file=0)
    assert line.startswith(f"The data in {home} cannot be written")


def test_a_new_home_that_takes_no_writes_keeps_no_half_made_secret(tmp_path):
    line = refusal(tmp_path, "migrate", largest_file=0)
    assert line.startswith(f"WARDROSTER_HOME: The data in {tmp_path} cannot be written")
    assert list(tmp_path.iterdir()) == []


def test_a_database_that_can_only_be_read_stops_the_start(home):
    with (home / "wardroster.sqlite3").open("r+b") as database:
        database.seek(18)
        database.write(b"\x03")  # SQLite only reads a file whose "write version" is above 2
    assert "cannot be written (attempt to write a readonly database)" in refusal(home, "tick")


def test_a_damaged_database_is_named_and_no_setting_is_blamed(home):
    (home / "wardroster.sqlite3").write_text("no database" * 100)
    assert refusal(home, "tick").startswith(f"{home}/wardroster.sqlite3: the database cannot be used")
