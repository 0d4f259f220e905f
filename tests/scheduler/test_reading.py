import random

import pytest

from scheduler.advice.takers import takers
from scheduler.consequences import Consequences
from scheduler.grid import to_lines
from scheduler.judging import score_lines, score_reading
from scheduler.lowering import lower
from scheduler.reading import Reading
from tests.random_wards import random_ward, shape_of
from tests.wards import leave, make_ward, on, roster

D, E, N, OFF = range(4)


def read(ward, *lines):
    problem = lower(ward)
    return Reading.of(problem, to_lines(problem.timeline, roster(*lines)))


@pytest.mark.parametrize("seed", range(40))
def test_judging_change_by_change_agrees_with_judging_afresh(seed):
    rng, problem = random.Random(seed), lower(random_ward(seed))
    nurses, days, values = shape_of(problem)
    reading = Reading.of(problem, [[rng.randrange(values) for _ in range(days)] for _ in range(nurses)])
    for _ in range(15):
        changes = {(rng.randrange(nurses), rng.randrange(days)): rng.randrange(values) for _ in range(3)}
        before, foreseen = score_reading(reading), Consequences(reading, changes)
        reading = reading.after(changes)
        after = score_lines(problem, reading.lines)
        assert score_reading(reading) == after
        steps = {new.rule: new.deviation - old.deviation for old, new in zip(before.goals, after.goals, strict=True)}
        assert {goal.rule.name: step for goal, step in foreseen.goals} == {r: s for r, s in steps.items() if s}


def test_legal_means_no_new_or_worse_breach():
    reading = read(make_ward({"kind": "count", "most": 2}, days=5), "DDDD.")
    assert [Consequences(reading, {(0, day): value}).is_legal for day, value in ((0, N), (0, OFF), (4, D))] == [
        True,
        True,
        False,
    ]
    assert Consequences(reading, {(0, 0): OFF}).eased_breaches == 1
    assert [finding.message for finding in Consequences(reading, {(0, 4): D}).broken] == ["Ana: 5 shifts, at most 2"]


def test_takers_are_ranked_by_rules_overtime_fairness_and_wishes():
    off_that_day = {"kind": "favourites", "days_off": {on(1): 3}}
    nurses = [{"leave": leave(1, 1)}, {}, {"contract": "One"}, {}, {"wishes": off_that_day}, {}]
    ward = make_ward({"kind": "rest", "hours": 11}, contracts=[{"name": "One", "hours": 8}], nurses=nurses)
    reading = read(ward, ".D.....", "N......", "....D..", "....DD.", "....D..", "....D..")
    ranked = takers(reading, 0, 1)
    assert [ward.nurses[taker.nurse].name for taker in ranked] == ["Flo", "Ed", "Di", "Cy", "Bo"]
    assert (ranked[3].overtime, ranked[4].consequences.is_legal) == (8, False)


def test_a_taker_who_would_leave_another_shift_says_so_and_comes_after_those_who_are_off():
    ward = make_ward(nurses=[{"leave": leave(1, 1)}, {}, {}])
    ranked = takers(read(ward, ".D.....", ".N.....", "...DDDD"), 0, 1)
    assert [(taker.nurse, taker.moves_from) for taker in ranked] == [(2, ""), (1, ward.shifts[-1].title)]
