import pytest

from scheduler.consequences import Consequences
from scheduler.lowering import lower
from scheduler.reading import Reading
from tests.wards import TWELVE_HOURS, deviation, make_ward, scored

GROWING = {"goal": {"growing": True}}


@pytest.mark.parametrize(("gap", "cost"), [(0, 0), (1, 1), (2, 3), (3, 6), (4, 10), (5, 14), (6, 18)])
def test_a_gap_on_either_side(gap, cost):
    rule = {"kind": "count", "target": 6, **GROWING}
    for shifts in (6 - gap, 6 + gap):
        assert deviation(rule, ("D" * shifts).ljust(12, ".")) == cost


def test_in_hours_a_step_is_the_longest_shift():
    shifts = [*TWELVE_HOURS, {"code": "S", "start": "09:00", "end": "15:00"}]
    rule = {"kind": "count", "what": "hours", "least": 36, **GROWING}
    costs = [deviation(rule, line, shifts=shifts) for line in ("DDS", "DD.", "DS.", "D..", "...")]
    assert costs == [6, 12, 18 + 6, 3 * 12, 6 * 12]


def test_her_patterns_add_up_to_one_gap():
    rule = {"kind": "sequence", "pattern": ["E", "D"], **GROWING}
    assert deviation(rule, "EDED", "....") == 3
    assert deviation(rule, "ED..", "ED..") == 2


def test_cover_grows_on_each_shift():
    rule = {"kind": "cover", "needs": [{"shifts": ["D"], "least": 2}], **GROWING}
    assert (deviation(rule, "D.", "D."), deviation(rule, "D.", ".D")) == (3, 2)


def test_the_gap_is_told_once_and_at_its_true_size():
    (goal,) = scored({"kind": "count", "target": 4, **GROWING}, "D......").goals
    assert (goal.cost, goal.reached) == (6, "3 shifts short in all")
    assert [miss.message for miss in goal.misses] == ["Ana: 1 shift, should have 4"]


def test_a_balance_does_not_grow_twice():
    rule = {"kind": "balance", "shifts": ["N"]}
    assert deviation(rule | GROWING, "NNN", "...") == deviation(rule, "NNN", "...") == 6


def test_an_edit_is_told_at_its_true_size_too():
    problem = lower(make_ward({"kind": "count", "target": 4, **GROWING}))
    edit = Consequences(Reading.of(problem, [[3] * 7]), {(0, 0): 0})
    assert (edit.goals[0][1], [each.message for each in edit.gains]) == (-4, ["Ana: 0 shifts, should have 4"])
