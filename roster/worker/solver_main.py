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
from scheduler.solver.continuing import Standing
from scheduler.solver.easing import find_trades
from scheduler.solver.hiring import fewest_hires
from scheduler.solver.nearest import nearest
from scheduler.solver.repairing import repair
from scheduler.solver.solving import carry_on
from scheduler.solver.staffing import solve_plan
from scheduler.words import Words, say
from scheduler.words.storing import to_json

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
                standing = [{"rule": g.rule, "priority": g.priority, "reached": to_json(g.reached_text)} for g in goals]
            elif not self._told:
                standing = []
            texts = {"activity": to_json(progress.text), "headroom": to_json(progress.headroom)}
            _say(news | {"progress": {"goals": standing, **texts}})


def _say(news: dict[str, Any]) -> None:
    with _output:
        print(json.dumps(news), flush=True)


def _say_activity(activity: Words) -> None:
    _say({"progress": {"activity": to_json(activity)}})


def _stop_when_input_closes(stop: threading.Event) -> None:
    sys.stdin.read()
    stop.set()
    time.sleep(ORPHAN_SECONDS)
    os._exit(1)


def _standing(request: dict[str, Any]) -> Standing | None:
    if not (request["cut_off"] or request["told"]):
        return None
    cut_off = request["cut_off"] and datetime.fromisoformat(request["cut_off"])
    return Standing(request["draft"], cut_off, request["told"], keeps_what_was_told=not request["is_afresh"])


def _search(ward: Ward, request: dict[str, Any], options: dict[str, Any]) -> Result:
    standing = _standing(request)
    if request["kind"] == "generate" and standing:
        return carry_on(ward, standing, start=request["best"], **options, **request["search"])
    if request["kind"] == "generate":
        return solve(ward, start=request["best"] or request["draft"], **options, **request["search"])
    if request["kind"] == "nearest":
        draft = Standing(request["draft"]) if request["draft"] else None  # for what was given by hand
        return nearest(ward, standing=standing or draft, **options)
    wish = request["wish"] and (request["wish"][0], date.fromisoformat(request["wish"][1]))
    return repair(ward, request["draft"], now=datetime.fromisoformat(request["now"]), wish=wish, **options)


def _to_store(result: Any) -> dict[str, Any]:
    """With its conflict as data. Breaches are left out, since the pages judge the roster afresh."""
    stored = result.as_json()
    stored.pop("violations", None)
    stored["conflict"] = [
        {"rule": each.rule, "title": to_json(each.rule_title), "message": to_json(each.text)}
        for each in result.conflict
    ]
    return stored


def _answer(request: dict[str, Any], options: dict[str, Any]) -> dict[str, Any]:
    if request["kind"] == "plan":
        _say_activity(say("Working out the plan"))
        return {"result": _to_store(solve_plan(PLAN_FILE.read(request["plan"], "request"), **options))}

    ward = WARD_FILE.read(request["ward"], "request")
    if request["kind"] == "hires":
        _say_activity(say("Looking for the fewest hires"))
        return {"result": _to_store(fewest_hires(ward, **options))}
    if request["kind"] == "ease":
        return {"result": find_trades(ward, request["draft"], on_activity=_say_activity, **options).as_json()}

    teller = _Teller(ward)
    threading.Thread(target=teller.keep_telling, daemon=True).start()
    result = _search(ward, request, options | {"on_progress": teller.hear})
    stored = _to_store(result) | {"headroom": to_json(result.headroom)}
    if request["best"]:  # the roster that it carried on from is not kept
        stored["rerun"] = None
    return {"result": stored, **({"best": result.roster} if result.roster else {})}


def main() -> None:
    os.nice(10)  # pages come first
    request = json.loads(sys.stdin.readline())
    stop = threading.Event()
    threading.Thread(target=_stop_when_input_closes, args=[stop], daemon=True).start()
    _say(_answer(request, {"time_limit": request["time_limit"], "stop": stop}))
    os._exit(0)  # its other threads hold its input and output, which a normal exit would wait for
