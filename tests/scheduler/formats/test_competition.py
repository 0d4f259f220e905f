import pytest

from scheduler import InputError, judge, load_ward, solve
from scheduler.formats.competition import parse_competition

SCENARIO = """\
SCENARIO = n002w1

WEEKS = 1

SKILLS = 2
Senior
Junior

SHIFT_TYPES = 2
Early (2,3)
Night (1,2)

FORBIDDEN_SHIFT_TYPES_SUCCESSIONS
Early 0
Night 1 Early

CONTRACTS = 2
Full (3,4) (2,4) (1,3) 0 1
Half (0,7) (1,7) (1,9) 1 0

NURSES = 2
Ana Full 2 Senior Junior
Bo Half 1 Junior
"""
HISTORY = """\
HISTORY
0 n002w1

NURSE_HISTORY
Ana 0 0 Night 1 3 0
Bo 0 0 None 0 0 2
"""
WEEK = """\
WEEK_DATA
n002w1

REQUIREMENTS
Early Senior (0,0) (0,0) (1,1) (0,1) (0,0) (0,0) (0,0)
Night Junior (0,0) (0,0) (0,0) (0,0) (0,0) (0,1) (0,0)

SHIFT_OFF_REQUESTS = 2
Ana Any Thu
Bo Night Sat
"""
WHOLE = SCENARIO + HISTORY + WEEK
WARD = parse_competition([(WHOLE, "all.txt")], "all.txt")
CELLS = {"S": "E@Senior", "E": "E", "J": "N@Junior", "N": "N", ".": None}


def scored(ana, bo="......."):
    score = judge(WARD, {"Ana": [CELLS[code] for code in ana], "Bo": [CELLS[code] for code in bo]})
    return score.levels[0], sorted({violation.rule for violation in score.violations})


@pytest.mark.parametrize(
    ("ana", "bo", "cost"),
    [
        ("..SSE..", ".....J.", 10 + 10),  # both work against a request
        ("..SEE..", ".......", 10 + 30 + 30),  # a place is filled only in its position
        ("..S....", ".....J.", 10 + 30 + 15 + 30 + 30 + 2 * 20),  # runs too short and too long, and two shifts short
        ("..SS.J.", ".......", 10 + 30 + 30 + 30),  # a lone day, and a weekend too many that is split
        ("NN.S...", ".......", 30 + 15 + 10 + 15 + 30 + 2 * 30),  # the history's runs go on
    ],
)
def test_a_roster_costs_what_the_competitions_rules_say(ana, bo, cost):
    assert scored(ana, bo)[0] == cost


def test_minimum_cover_successions_and_skills_are_musts():
    assert scored("..SSE..")[1] == []
    assert scored("E.EEE..")[1] == ["Minimum cover", "What may follow Night"]
    assert len(scored("..SSE..", "...S...")[1]) == 1


def test_a_name_stands_for_its_files_and_the_files_may_be_joined(tmp_path):
    (folder := tmp_path / "n002w1").mkdir()
    for name, text in {"Sc-n002w1": SCENARIO, "H0-n002w1-0": HISTORY, "WD-n002w1-3": WEEK}.items():
        (folder / f"{name}.txt").write_text(text, newline="\r\n")
    (tmp_path / "joined.txt").write_text(WHOLE)
    assert [load_ward(path) for path in (tmp_path / "n002w1_0_3", folder / "n002w1_0_3")] == [WARD, WARD]
    assert solve(load_ward(tmp_path / "joined.txt")).levels == (20,)
    with pytest.raises(InputError, match=r"WD-n002w1-4\.txt: cannot be read"):
        load_ward(tmp_path / "n002w1_0_4")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (WEEK, "", "all.txt: the sections called WEEK_DATA must be 1, not 0"),
        ("NURSES = 2", "NURSES = 3", "line 21: the rows of NURSES must be 3, not 2"),
        ("Bo Half 1", "Ana Half 1", "line 23: 'Ana' is there twice"),
        ("Bo Half 1", "Bo Hlaf 1", "line 23: there is no contract 'Hlaf'"),
        ("Bo Half 1", "Bo Half 2", "line 23: this row must have 5 fields, not 4"),
        ("Early (2,3)", "Early (4,3)", "line 10: each upper limit must be a whole number from 4"),
        ("Bo 0 0 None 0 0 2\n", "", "line 23: NURSE_HISTORY has no row for this nurse"),
        ("0 n002w1", "1 n002w1", "line 25: the week of the history must be"),
        ("(1,1)", "(1,x)", "line 34: each number of nurses must be a whole number"),
        ("Any Thu", "Any Thursday", "line 38: there is no day 'Thursday'"),
    ],
)
def test_a_fault_is_named_with_its_place(old, new, message):
    with pytest.raises(InputError, match=message):
        parse_competition([(WHOLE.replace(old, new), "all.txt")], "all.txt")
