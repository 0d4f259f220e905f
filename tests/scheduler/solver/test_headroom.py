import pytest

from scheduler.lowering import lower
from scheduler.solver.headroom import headroom
from tests.wards import make_ward

PROBLEM = lower(
    make_ward(
        {"kind": "cover", "name": "Cover", "needs": [{"least": 1}], "goal": {}},
        {"kind": "count", "name": "Shifts", "most": 3, "goal": {"priority": 2, "weight": 10}},
        {"kind": "sequence", "name": "No D then N", "pattern": ["D", "N"], "goal": {"priority": 2}},
    )
)


@pytest.mark.parametrize(
    ("costs", "bounds", "text"),
    [
        ((2, 40), (2, 40), ""),
        ((3, 40), (2, 0), "no roster can be more than 33.4% better, which is worth missing “Cover” by 1 person."),
        ((2, 40), (2, 38), "more than 5% better, which is worth missing “No D then N” 2 times."),
        ((2, 40), (2, 15), "No roster does better on “Cover”. On “Shifts” and “No D then N”, no roster can"),
        ((2, 40), (2, 15), "62.5% better, which is worth missing “Shifts” by 2.5 shifts."),
        ((2, 40), (2, 0), "no miss at all is not ruled out. The misses left are worth missing “Shifts” by 4 shifts."),
    ],
)
def test_it_tells_of_the_first_priority_that_is_not_proven(costs, bounds, text):
    said = str(headroom(PROBLEM, costs, bounds))
    assert text in said
    assert bool(said) == bool(text)
