"""The solver's own process: see solver_process for the other end. It needs no Django."""

import json
import os
import sys
import threading
import time
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache
from typing import Any

from scheduler import Progress, Result, Roster, Ward, solve
from scheduler.asking import Judge
from scheduler.formats.json_files import PLAN_FILE, WARD_FILE
from scheduler.solver.easing import find_trades
from scheduler.solver.hiring import fewest_hires
from scheduler.solver.nearest import nearest
from scheduler.solver.repairing import repair
from scheduler.solver.staffing import solve_plan

REPORT_SECONDS = 0.25
ORPHAN_SECONDS = 5.0  # to wind up once its input closes, in case no worker is left to kill it

_output = threading.Lock()


@dataclass
class _Teller:
    """Passes on the latest progress a few times a second, so that telling never slows the search."""

    ward: Ward
    latest: Progress | None = None
    _told: Roster | None = None

    def hear(self, progress: Progress) -> None:
        self.latest = progress

    def keep_telling(self) -> None:
        judge = cache(lambda: Judge(self.ward))  # a quick job ends before it is needed
        while True:
            time.sleep(REPORT_SECONDS)
            if (progress := self.latest) is None:
                continue
            news: dict[str, Any] = {}
            if progress.roster and progress.roster != self._told:
                self._told = news["best"] = progress.roster
                goals = judge().read(progress.roster).score.goals
                standing = [{"rule": g.rule, "priority": g.priority, "reached": g.reached} for g in goals]
            elif not self._told:
                standing = []
            _say(news | {"progress": {"activity": progress.activity, "goals": standing}})


def _say(news: dict[str, Any]) -> None:
    with _output:
        print(json.dumps(news), flush=True)


def _say_activity(activity: str) -> None:
    _say({"progress": {"activity": activity}})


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
    return repair(ward, request["draft"], now=datetime.fromisoformat(request["now"]), wish=wish, **options)


def _answer(request: dict[str, Any], options: dict[str, Any]) -> dict[str, Any]:
    if request["kind"] == "plan":
        _say_activity("Working out the plan")
        return {"result": solve_plan(PLAN_FILE.read(request["plan"], "request"), **options).as_json()}

    ward = WARD_FILE.read(request["ward"], "request")
    if request["kind"] == "hires":
        _say_activity("Looking for the fewest hires")
        return {"result": fewest_hires(ward, **options).as_json()}
    if request["kind"] == "ease":
        return {"result": find_trades(ward, request["draft"], say=_say_activity, **options).as_json()}

    teller = _Teller(ward)
    threading.Thread(target=teller.keep_telling, daemon=True).start()
    result = _search(ward, request, options | {"on_progress": teller.hear})
    return {"result": result.as_json(), **({"best": result.roster} if result.roster else {})}


def main() -> None:
    os.nice(10)  # pages come first
    request = json.loads(sys.stdin.readline())
    stop = threading.Event()
    threading.Thread(target=_stop_when_input_closes, args=[stop], daemon=True).start()
    _say(_answer(request, {"time_limit": request["time_limit"], "stop": stop}))
    os._exit(0)  # its other threads hold its input and output, which a normal exit would wait for
