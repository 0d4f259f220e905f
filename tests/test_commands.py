"""`solve`, `score` and `plan`, as whole programs."""

import json
import os
import pty
import signal
import subprocess
import sys

import pytest

from scheduler import save_ward
from tests.wards import ROOT, hard_ward, make_ward

MANAGE = [sys.executable, str(ROOT / "manage.py")]
IMPOSSIBLE = make_ward({"kind": "cover", "needs": [{"shifts": ["N"], "least": 2}]}, days=1)


@pytest.fixture
def run(tmp_path):
    def run(*arguments):
        environment = os.environ | {"WARDROSTER_HOME": str(tmp_path / "home"), "DATABASE_URL": "nonsense"}
        done = subprocess.run([*MANAGE, *arguments], cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert not (tmp_path / "home").exists()
        assert "Traceback" not in done.stderr
        return done

    return run


def test_a_search_that_passes_its_memory_limit_ends_and_says_so(run, tmp_path):
    save_ward(hard_ward(), tmp_path / "hard.json")
    done = run("solve", "hard.json", "--memory-limit", "20", "--json")
    assert (done.returncode, done.stdout, done.stderr) == (
        1,
        "",
        "The search needs more than 20 MB. See --memory-limit.\n",
    )


def test_a_terminal_that_lacks_a_letter_still_gets_the_roster(run, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    save_ward(make_ward(nurses=[{"name": "Zoë"}], days=1), tmp_path / "ward.json")
    assert "Zo?" in run("solve", "ward.json", "--engine", "highs").stdout


def test_solve_then_score(run):
    solved = run("solve", "oregon-medium", "--json", "--out", "roster.csv")
    answer = json.loads(solved.stdout)
    assert (solved.returncode, solved.stderr) == (0, "")
    assert 0 < answer.pop("first_roster_seconds") <= answer.pop("seconds")
    assert not answer.pop("has_stalled")
    answer.pop("rerun")  # it depends on which engine was first
    levels = [0, 1, 0, 4, 0]
    assert answer == {"status": "optimal", "levels": levels, "bounds": levels, "violations": [], "conflict": []}
    scored = run("score", str(ROOT / "examples" / "oregon-medium.json"), "roster.csv", "--json")
    assert json.loads(scored.stdout) == {"levels": levels, "violations": []}


def test_solve_goes_on_from_a_roster(run):
    run("solve", "oregon-medium", "--out", "roster.csv")
    again = run("solve", "oregon-medium", "--start", "roster.csv", "--seed", "7", "--time-limit", "0.001", "--json")
    assert json.loads(again.stdout)["levels"] == [0, 1, 0, 4, 0]


def test_solve_shows_a_grid_and_the_goals(run, tmp_path):
    rule = {"kind": "availability", "name": "[bold]Nights", "works": "always", "shifts": ["N"], "goal": {}}
    save_ward(make_ward(rule, days=3), tmp_path / "ward.json")
    text = run("solve", "ward.json", "--lp", "model.lp").stdout
    for part in ("Mo Tu We", "Ana N  N  N", "[bold]Nights", "Met in full", "Optimal"):
        assert part in text
    assert "Minimize" in (tmp_path / "model.lp").read_text()


def test_a_roster_that_breaks_rules_is_still_an_answer(run, tmp_path):
    save_ward(IMPOSSIBLE, tmp_path / "ward.json")
    (tmp_path / "roster.csv").write_text("nurse,2027-01-18\nAna,N\n")
    done = run("score", "ward.json", "roster.csv")
    assert done.returncode == 0
    assert "Mon 18 Jan, Night: 1 nurse, needs 2 (Rule 1)" in done.stdout


def test_an_impossible_ward_exits_1_with_its_conflict(run, tmp_path):
    save_ward(IMPOSSIBLE, tmp_path / "ward.json")
    done = run("solve", "ward.json", "--json", "--out", "roster.csv")
    message = "Mon 18 Jan, Night: at least 2 nurses"
    assert done.returncode == 1
    assert json.loads(done.stdout)["conflict"] == [
        {"rule": "Rule 1", "message": message, "nurses": [], "dates": ["2027-01-18"]}
    ]
    assert not (tmp_path / "roster.csv").exists()
    assert message in run("solve", "ward.json").stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "missing.json", "--json"], "missing.json: there is no such file"),
        (["solve", "bad.json", "--json"], "bad.json, line 1, column 2: is not JSON"),
        (["solve", ".", "--json"], "cannot be read"),
        (["solve", "icu", "--time-limit", "-1"], "must be more than 0"),
        (["solve", "icu", "--engine", "other"], "invalid choice"),
        (["solve", "icu", "--out", "no/folder.csv"], "no/folder.csv: cannot be written"),
        (["score", "icu", "missing.csv"], "missing.csv: cannot be read"),
    ],
)
def test_bad_input_exits_2(run, tmp_path, arguments, message):
    (tmp_path / "bad.json").write_text("{oops")
    done = run(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_the_ward_is_never_overwritten(run, tmp_path):
    save_ward(make_ward(), tmp_path / "ward.json")
    assert "is the ward itself" in run("solve", "ward.json", "--out", "./ward.json").stderr


def test_a_terminal_sees_progress_and_ctrl_c_keeps_the_best():
    watcher, terminal = pty.openpty()
    command = [*MANAGE, "solve", "icu", "--engine", "highs"]
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "200"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=environment, text=True) as process:
        os.close(terminal)
        shown = b""
        while b"Best so far" not in shown:
            shown += os.read(watcher, 4096)
        process.send_signal(signal.SIGINT)
        text, _ = process.communicate()
    os.close(watcher)
    assert process.returncode == 0
    assert "Feasible: the best found" in text


def test_plan(run, tmp_path):
    answer = json.loads(run("plan", "hospital-plan", "--payroll-target", "4500", "--json").stdout)
    assert (answer["status"], answer["levels"]) == ("optimal", [0, 0, 0, 2, 59.5])
    assert "Payroll: 5,393, of a budget of 5,633" in run("plan", "hospital-plan").stdout
    plan = json.loads((ROOT / "examples" / "hospital-plan.json").read_text())
    plan["roles"][0]["least"] = [9] * 6
    (tmp_path / "plan.json").write_text(json.dumps(plan))
    impossible = run("plan", "plan.json")
    assert (impossible.returncode, "30 are available" in impossible.stdout) == (1, True)
    assert [run("plan", *bad).returncode for bad in (["icu"], ["plan.json", "--payroll-target", "nan"])] == [2, 2]


def test_presets_are_added_to_solve_and_to_score(run, tmp_path):
    contracts, nurses = [{"name": "Full", "hours": 40}], [{"contract": "Full"}]
    save_ward(make_ward(contracts=contracts, nurses=nurses), tmp_path / "ward.json")
    run("solve", "ward.json", "--preset", "everyday", "--preset", "eu", "--out", "roster.csv")
    header, line = (tmp_path / "roster.csv").read_text(encoding="utf-8-sig").splitlines()
    assert sum(map(bool, line.split(",")[1:])) == 5

    (tmp_path / "roster.csv").write_text(f"{header}\nAna,E,D,,,,,\n")
    scored = json.loads(run("score", "ward.json", "roster.csv", "--preset", "eu", "--json").stdout)
    assert [violation["rule"] for violation in scored["violations"]] == ["Daily rest"]

    unknown = run("score", "ward.json", "roster.csv", "--preset", "everday")
    assert (unknown.returncode, unknown.stderr) == (2, "There is no preset 'everday'; did you mean 'everyday'?\n")


def test_a_rule_that_does_nothing_and_a_guess_at_who_is_licensed_are_noted(run, tmp_path):
    futile = {"kind": "weekends", "most": 3, "of_any": 2}
    save_ward(make_ward(futile, skills=[{"name": "RN"}, {"name": "Aide"}]), tmp_path / "ward.json")
    assert run("solve", "ward.json", "--preset", "california-icu", "--json").stderr.splitlines() == [
        "The rule 'Rule 1' does nothing: nobody can work more than 2 of any 2.",
        "California, intensive care: the ratio counts only RN staff. Name the skills that count with --licensed.",
    ]


def test_score_credits_the_sheets_leave_and_takes_words(run, tmp_path):
    hours = {"kind": "count", "what": "hours", "relative_to": "contract", "target": 0}
    terms = {"contracts": [{"name": "Full", "hours": 40}], "leave_credit": {"hours": 8}}
    ward = make_ward(hours, nurses=[{"contract": "Full"}], **terms)
    save_ward(ward, tmp_path / "ward.json")
    (tmp_path / "roster.csv").write_text(f"nurse,{','.join(map(str, ward.period.dates))}\nAna,D,F,FB,U,Urlaub,ZA,\n")

    given = ["--word", "U=leave", "--word", "za=off", "--word", "F=d", "--word", "FB=study"]
    assert json.loads(run("score", "ward.json", "roster.csv", "--json", *given).stdout)["violations"] == []
    refused = run("score", "ward.json", "roster.csv", "--word", "U=holiday")
    assert (refused.returncode, "--word U=holiday: " in refused.stderr, "leave, off, study, D" in refused.stderr) == (
        2,
        True,
        True,
    )
