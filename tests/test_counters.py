"""The counts that a site's processes share, where it has no Redis or has lost it."""

import subprocess

from harness.sites import MANAGE, bare_environment
from harness.waiting import free_port

COUNT = "from roster.base import counters; print(max(counters.count('tries', 600) for _ in range(200)))"


def counting(**variables):
    command = [*MANAGE, "shell", "--no-imports", "--command", COUNT]
    return subprocess.Popen(command, env=bare_environment() | variables, stdout=subprocess.PIPE, text=True)


def test_processes_count_together_in_a_file(tmp_path):
    assert counting(WARDROSTER_HOME=str(tmp_path)).communicate()[0] == "200\n"
    assert counting(WARDROSTER_HOME=str(tmp_path)).communicate()[0] == "400\n"


def test_without_its_redis_a_process_counts_by_itself_and_says_so(tmp_path):
    away = f"redis://127.0.0.1:{free_port()}/0"
    lines = counting(WARDROSTER_HOME=str(tmp_path), REDIS_URL=away).communicate()[0].splitlines()
    assert ("keeps its own" in lines[0], lines[-1]) == (True, "200")
