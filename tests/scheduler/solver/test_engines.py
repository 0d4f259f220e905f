"""The line search in its real processes, alone and beside the goal programme."""

from contextlib import suppress
from threading import Event

import psutil
import pytest

from benchmarks.wards import realistic_ward
from scheduler import Ward, judge, solve
from scheduler.solver import engines
from scheduler.solver.team import Team
from tests.wards import example

WARD = realistic_ward(40, "eu")  # too large for the goal programme to go first


def searches():
    children = (child for child in psutil.Process().children(recursive=True) if child.status() != psutil.STATUS_ZOMBIE)
    return [child for child in children if "lines.main" in " ".join(child.as_dict(["cmdline"])["cmdline"] or ())]


def until_a_roster(ward, **options):
    stop, seen = Event(), []

    def watch(progress):
        if progress.roster:
            seen.append(progress.levels)
            stop.set()

    return solve(ward, stop=stop, on_progress=watch, **options), seen


@pytest.mark.parametrize("engine", ["auto", "lines"])
def test_a_stop_keeps_the_best_so_far_and_leaves_no_process(engine, caplog):
    result, seen = until_a_roster(WARD, engine=engine)
    assert (result.status, result.levels) == ("feasible", min(seen))
    assert judge(WARD, result.roster).is_legal
    assert (searches(), caplog.records) == ([], [])


def test_it_goes_on_from_a_start_and_streams_each_better_roster():
    start, _ = until_a_roster(WARD)
    stop, seen = Event(), []

    def watch(progress):
        seen.append(progress.levels)
        if len(set(seen)) > 2:
            stop.set()

    result = solve(WARD, start=start.roster, stop=stop, on_progress=watch, seed=5)
    assert seen == sorted(seen, reverse=True)
    assert seen[0] == start.levels > result.levels == seen[-1]


def test_auto_ends_with_the_line_searchs_proof():
    result = solve(example("icu"), time_limit=600)
    assert (result.status, result.levels) == ("optimal", (0,))


def test_on_a_busy_machine_the_goal_programme_goes_on_until_it_has_had_its_turn(monkeypatch):
    monkeypatch.setattr(engines, "TURNS", engines.Turns(first_turn=0.01))
    monkeypatch.setattr("time.process_time", lambda: 0.0)  # as if others had the processor
    monkeypatch.setattr(Team, "stop_programme", lambda team: stops.append(team.is_done))
    stops = []
    assert solve(example("theatre-busy"), time_limit=900).status == "optimal"
    assert all(stops)


def test_a_large_impossible_ward_is_explained():
    crowd = {"kind": "cover", "name": "Crowd", "needs": [{"shifts": ["N"], "least": 39}]}
    result = solve(
        Ward.model_validate({name: getattr(WARD, name) for name in Ward.model_fields} | {"rules": [*WARD.rules, crowd]})
    )
    assert result.status == "infeasible"
    assert "Crowd" in {finding.rule for finding in result.conflict}


def test_if_its_processes_die_it_says_so_and_the_goal_programme_takes_over(caplog):
    def kill(progress):
        with suppress(psutil.NoSuchProcess):
            for search in searches():
                search.kill()

    result = solve(example("oregon-medium"), engine="lines", on_progress=kill)
    assert result.status == "optimal"
    assert "The line search ended early" in caplog.text


def test_before_the_search_is_compiled_the_goal_programme_finds_a_roster(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    result, _ = until_a_roster(WARD)
    assert (result.score.is_legal, result.rerun, searches()) == (True, None, [])
