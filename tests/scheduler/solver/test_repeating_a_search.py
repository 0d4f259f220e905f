"""The same input gives the same roster, and a search that has no limit ends by itself."""

import json
import os
import subprocess
import sys

import pytest

from scheduler import InputError, save_ward, solve
from scheduler.solver import engines
from tests.scheduler.solver.test_engines import searches
from tests.wards import ROOT, example, hard_ward

WARD = hard_ward()


@pytest.fixture(scope="module")
def first():
    return solve(WARD, work=1.5, seed=3)


def test_a_budget_of_work_gives_the_same_roster_on_one_core_in_another_process(first, tmp_path):
    save_ward(WARD, tmp_path / "ward.json")
    command = [sys.executable, ROOT / "manage.py", "solve", tmp_path / "ward.json", "--work=1.5", "--seed=3", "--json"]
    one_core = [min(os.sched_getaffinity(0))]
    output = subprocess.check_output(
        command, env=os.environ | {"PYTHONHASHSEED": "7"}, preexec_fn=lambda: os.sched_setaffinity(0, one_core)
    )
    timeless = {"seconds": 0, "first_roster_seconds": 0}
    assert json.loads(output) | timeless == first.as_json() | timeless
    assert first.status == "feasible"


def test_a_result_says_how_to_find_it_again_and_another_seed_finds_another(first):
    assert solve(WARD, **first.rerun).roster == first.roster
    assert solve(WARD, **first.rerun | {"seed": 4}).roster != first.roster


def test_a_longer_search_is_a_shorter_one_carried_on(first):
    seen = []
    longer = solve(WARD, work=2.5, seed=3, on_progress=seen.append)
    assert longer.levels <= first.levels
    assert (longer.rerun["work"] > 1.5) == (longer.roster != first.roster)


def test_four_searches_run_side_by_side_and_are_as_repeatable():
    counts = []
    result = solve(WARD, work=1.5, cores=4, on_progress=lambda _: counts.append(len(searches())))
    assert (max(counts), result.rerun["cores"], searches()) == (4, 4, [])
    assert solve(WARD, work=1.5, cores=4).roster == result.roster


def test_a_proof_by_the_goal_programme_can_be_run_again_too():
    result = solve(example("oregon-medium"))
    assert solve(example("oregon-medium"), **result.rerun).roster == result.roster


def test_with_no_limit_it_ends_once_it_has_stopped_gaining_and_says_what_is_left(monkeypatch):
    monkeypatch.setattr(engines, "TURNS", engines.Turns(small_cells=0, patience=0.3, patience_factor=0))
    result = solve(WARD)
    assert (result.status, result.has_stalled) == ("feasible", True)
    assert "Measured in “" in str(result.headroom)
    assert solve(WARD, **result.rerun).roster == result.roster
    assert not solve(WARD, work=0.2).has_stalled


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"work": 0}, "work must be a number above 0"),
        ({"work": float("inf")}, "work must be a number above 0"),
        ({"work": 1, "engine": "highs"}, "Only the line search counts its work"),
        ({"cores": 0}, "cores must be from 1 to 64"),
        ({"cores": 2.5}, "cores must be from 1 to 64"),
    ],
)
def test_a_bad_limit_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        solve(WARD, **options)
