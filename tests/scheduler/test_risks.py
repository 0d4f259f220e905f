import random

import pytest

from scheduler.advice.risks import sick_calls
from scheduler.consequences import Consequences
from scheduler.grid import to_lines
from scheduler.lowering import lower
from scheduler.reading import Reading
from tests.wards import make_ward, roster

COVER = {"kind": "cover", "needs": [{"shifts": ["D"], "least": 1}, {"shifts": ["N"], "least": 1}]}
REST = {"kind": "rest", "hours": 11}


def reading_of(rules, *lines, **options):
    ward = make_ward(*rules, days=len(lines[0]), **{"nurses": len(lines)} | options)
    problem = lower(ward)
    return Reading.of(problem, to_lines(problem.timeline, roster(*lines)))


def calls(*arguments, **options):
    found = sick_calls(reading_of(*arguments, **options))
    return {(call.nurse, call.day): (call.replacements, call.breaks_a_must) for call in found}


def test_someone_who_has_not_rested_is_no_replacement():
    found = calls([COVER, REST], "DD", "N.", ".N")
    assert (found[0, 0], found[0, 1]) == (((2,), True), ((), True))


def test_her_own_musts_lapse_and_a_shift_with_a_spare_can_lend_one():
    found = calls([COVER, {"kind": "count", "least": 1}], "D", "D", "N")
    assert (found[0, 0], found[2, 0]) == (((), False), ((0, 1), True))


def test_moving_the_hole_is_no_cure_even_where_cover_is_a_goal():
    assert calls([COVER | {"goal": {}}], "D", "N")[0, 0] == ((), False)


@pytest.mark.parametrize("seed", range(10))
def test_it_agrees_with_the_judge(seed):
    chance = random.Random(seed)
    mix = {"kind": "cover", "needs": [{"shifts": ["D"], "skill": "RN", "least": 50, "percent": True}]}
    lines = ["".join(chance.choices("DN..", k=5)) for _ in range(5)]
    nurses = [{"skills": ["RN"] * (n % 2)} for n in range(5)]
    reading = reading_of([COVER, REST, mix, {"kind": "run", "most": 3}], *lines, nurses=nurses, skills=[{"name": "RN"}])
    for call in sick_calls(reading):
        others = (n for n in range(5) if reading.lines[n][call.day] != call.shift)
        swaps = {n: {(call.nurse, call.day): 3, (n, call.day): call.shift} for n in others}
        legal = {n for n, swap in swaps.items() if Consequences(reading, swap).is_legal}
        assert set(call.replacements) <= legal
        assert len(call.replacements) == min(2, len(legal))
