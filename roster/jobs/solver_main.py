"""The solver's own process: see solver_process for the other end. It needs no Django."""

import json
import os
import sys
import threading
import time
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cache
from typing import Any

from scheduler import Progress, Result, Roster, Ward, solve
from scheduler.formats.json_files import WARD_FILE
from scheduler.grid import to_lines
from scheduler.judging import score_lines
from scheduler.problem import lower
from scheduler.solver.mending import mend
from scheduler.solver.nearest import nearest

REPORT_SECONDS = 0.25
ORPHAN_SECONDS = 5.0  # to wind up once its input closes, in case no worker is left to kill it


@dataclass
class _Teller:
    """Passes on the latest progress a few times a second, so that telling never slows the search."""

    ward: Ward
    latest: Progress | None = None
    _told: Roster | None = None
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def hear(self, progress: Progress) -> None:
        self.latest = progress

    def keep_telling(self) -> None:
        problem = cache(lambda: lower(self.ward))  # a quick job ends before it is needed
        while True:
            time.sleep(REPORT_SECONDS)
            if (progress := self.latest) is None:
                continue
            news: dict[str, Any] = {}
            if progress.roster and progress.roster != self._told:
                self._told = news["best"] = progress.roster
                goals = score_lines(problem(), to_lines(self.ward, progress.roster)).goals
                standing = [{"rule": g.rule, "priority": g.priority, "reached": g.reached} for g in goals]
            elif not self._told:
                standing = []
            self._say(news | {"progress": {"activity": progress.activity, "goals": standing}})

    def finish(self, result: Result) -> None:
        self._say({"result": result.as_json(), **({"best": result.roster} if result.roster else {})})

    def _say(self, news: dict[str, Any]) -> None:
        with self._lock:
            print(json.dumps(news), flush=True)


def _stop_when_input_closes(stop: threading.Event) -> None:
    sys.stdin.read()
    stop.set()
    time.sleep(ORPHAN_SECONDS)
    os._exit(1)


def _search(ward: Ward, request: dict[str, Any], options: dict[str, Any]) -> Result:
    if request["kind"] == "generate":
        return solve(ward, start=request["best"] or request["draft"], **options)
    if request["kind"] == "nearest":
        return nearest(ward, **options)
    wish = request["wish"] and (request["wish"][0], date.fromisoformat(request["wish"][1]))
    return mend(ward, request["draft"], now=datetime.fromisoformat(request["now"]), wish=wish, **options)


def main() -> None:
    os.nice(10)  # pages come first
    request = json.loads(sys.stdin.readline())
    stop = threading.Event()
    threading.Thread(target=_stop_when_input_closes, args=[stop], daemon=True).start()
    ward = Ward.model_validate(WARD_FILE.unwrapped(request["ward"], "request"))
    teller = _Teller(ward)
    threading.Thread(target=teller.keep_telling, daemon=True).start()
    options = {"time_limit": request["time_limit"], "stop": stop, "on_progress": teller.hear}
    teller.finish(_search(ward, request, options))
    os._exit(0)  # its other threads hold its input and output, which a normal exit would wait for
