"""The examples of docs/api.md, run by a shell against `serve`."""

import json
import os
import subprocess
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from harness.sites import BIN, connected_to
from roster.bridge.loading import create_unit_from_ward
from roster.models.units import Role
from tests.manual import blocks_of
from tests.roster.books import next_period, work
from tests.roster.conftest import COVER, join
from tests.served import serving
from tests.wards import make_ward

ZONE = "Europe/London"
BETWEEN = "\n--- the next ---\n"

pytestmark = pytest.mark.usefixtures("own_databases")


def has(answer, shown):
    if isinstance(shown, dict):
        return all(key in answer and has(answer[key], value) for key, value in shown.items())
    if isinstance(shown, list):
        return len(answer) == len(shown) and all(map(has, answer, shown))
    return answer == shown


def set_up_a_running_ward(today):
    names = ("Ana", "Bo", "Cy")
    ward = make_ward(
        COVER,
        name="Cedar Ward",
        start=today - timedelta(days=3),
        time_zone=ZONE,
        nurses=[{"name": name, "id": f"100{n}", "contract": "Full time"} for n, name in enumerate(names, 1)],
        contracts=[{"name": "Full time", "hours": 37.5}, {"name": "Half time", "hours": 18.75}],
        skills=[{"name": "RN"}],
    )
    period = create_unit_from_ward(ward=ward)
    work(join(period.unit, Role.HEAD), period, "DDD....", "...D...", "....DDD")
    next_period(period)


def test_each_gives_what_the_page_shows(tmp_path):
    (_, opening), *examples = blocks_of("api.md")
    commands, shown = ([text for language, text in examples if language == kind] for kind in ("sh", "json"))
    script = f"set -e\n{opening}" + f"printf '%s' '{BETWEEN}'\n".join(commands)

    today = datetime.now(ZoneInfo(ZONE)).date()
    with serving(tmp_path / "home") as site:
        with connected_to(site.database_url):
            set_up_a_running_ward(today)
        given = {"SITE": site.url, "YESTERDAY": str(today - timedelta(1)), "TOMORROW": str(today + timedelta(1))}
        given |= {"PATH": f"{BIN}:{os.environ['PATH']}", "no_proxy": "*"}
        done = subprocess.run(["bash", "-c", script], env=site.environment | given, capture_output=True, text=True)

    assert done.returncode == 0, done.stdout + done.stderr
    answers = list(map(json.loads, done.stdout.split(BETWEEN)))
    assert [answer for answer, text in zip(answers, shown, strict=True) if not has(answer, json.loads(text))] == []
    assert len(answers) >= 10
