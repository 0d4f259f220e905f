import tempfile
from threading import Event

import highspy
import pytest

import scheduler
from scheduler import InputError, judge, solve, write_lp
from scheduler.solver.engines import ENGINES
from tests.wards import example, make_ward, roster

WORK_7 = {"kind": "count", "least": 7}
REST_7 = {"kind": "count", "what": "days_off", "least": 7}


def test_the_public_interface():
    assert scheduler.__all__ == [
        *("Finding", "GoalScore", "InputError", "Progress", "Result", "Roster", "Score", "Ward"),
        *(
            "judge",
            "load_roster",
            "load_roster_and_leave",
            "load_ward",
            "save_roster",
            "save_ward",
            "solve",
            "write_lp",
        ),
    ]
    assert [getattr(scheduler, name).__name__ for name in scheduler.__all__ if name != "Roster"] == [
        name for name in scheduler.__all__ if name != "Roster"
    ]
    assert scheduler.Roster


def test_no_weight_lets_a_later_priority_win():
    ward = make_ward(WORK_7 | {"goal": {"priority": 1}}, REST_7 | {"goal": {"priority": 5, "weight": 1e6}})
    assert solve(ward).levels == (0, 7_000_000)


def test_within_a_priority_the_heavier_goal_wins():
    ward = make_ward(WORK_7 | {"goal": {"weight": 2}}, REST_7 | {"goal": {"weight": 2.5}})
    assert solve(ward).levels == (14,)


def test_an_allowance_is_spent_on_the_next_priority():
    ward = make_ward(WORK_7 | {"goal": {"allowance": 2}}, REST_7 | {"goal": {"priority": 2}})
    assert solve(ward).levels == (0, 5)


def test_weights_a_million_to_a_ten_thousandth_are_still_exact():
    ward = make_ward(WORK_7 | {"goal": {"weight": 0.0001}}, REST_7 | {"goal": {"weight": 1e6}})
    result = solve(ward)
    assert (result.status, float(result.levels[0])) == ("optimal", 0.0007)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_ward_with_no_rules_has_an_optimal_roster(engine):
    result = solve(make_ward(), engine=engine)
    assert (result.status, result.levels, len(result.roster["Ana"])) == ("optimal", (), 7)


def test_a_rule_that_is_switched_off_does_nothing():
    assert solve(make_ward(WORK_7, REST_7 | {"enabled": False})).status == "optimal"


def test_a_stop_keeps_the_best_so_far_and_claims_no_proof():
    ward, stop, seen = example("icu"), Event(), []

    def watch(progress):
        if progress.roster:
            seen.append(progress.levels)
            stop.set()

    result = solve(ward, engine="highs", stop=stop, on_progress=watch)
    assert result.status == "feasible"
    assert result.bounds < result.levels == min(seen)
    assert judge(ward, result.roster).is_legal


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("seconds", [0.001, 0.15])
def test_running_out_of_time_is_never_called_impossible_or_optimal(engine, seconds):
    result = solve(example("icu"), time_limit=seconds, engine=engine)
    assert result.status == ("feasible" if result.roster else "unknown")
    assert result.conflict == ()


def test_a_legal_start_is_kept_even_with_no_time():
    stop = Event()
    stop.set()
    result = solve(make_ward(WORK_7 | {"goal": {}}), start=roster("DDD...."), stop=stop)
    assert (result.status, result.levels, result.roster["Ana"][:4]) == ("feasible", (4,), ("D", "D", "D", None))


def test_a_stop_before_the_rules_are_lowered_gives_no_roster_and_no_bound():
    stop = Event()
    stop.set()
    result = solve(example("icu"), stop=stop)
    assert (result.status, result.roster, result.bounds) == ("unknown", None, None)


def test_an_illegal_start_is_not_returned():
    assert all(solve(make_ward(WORK_7), start=roster("DDD....")).roster["Ana"])


def test_progress_names_the_goal_being_worked_on():
    said = set()
    solve(example("oregon-medium"), on_progress=lambda progress: said.add(progress.activity))
    assert {"Looking for a first legal roster", "Working on “Desired cover”"} <= said


def test_cbc_works_in_a_temporary_folder_with_a_space(tmp_path, monkeypatch):
    (tmp_path / "my files").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "my files"))
    assert solve(make_ward(WORK_7), engine="cbc").status == "optimal"


def test_the_lp_file_has_the_same_optimum_on_its_own(tmp_path):
    write_lp(example("theatre-busy"), tmp_path / "model.lp")
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(tmp_path / "model.lp"))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(444 / 2040)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"engine": "gurobi"}, "no engine 'gurobi'"),
        ({"seed": -1}, "seed must be from 0"),
        ({"time_limit": 0}, "more than 0"),
        ({"time_limit": float("nan")}, "more than 0"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        solve(make_ward(), **options)
