import pytest

from scheduler.grid import to_lines
from scheduler.lowering import lower
from scheduler.solver.headroom import headroom
from scheduler.solver.search_state import Candidate
from tests.wards import make_ward

PROBLEM = lower(
    make_ward(
        {"kind": "cover", "name": "Cover", "needs": [{"least": 2}], "goal": {}},
        {"kind": "count", "name": "Shifts", "most": 3, "goal": {"priority": 2, "weight": 10}},
        {"kind": "sequence", "name": "No D then N", "pattern": ["D", "N"], "goal": {"priority": 2}},
        days=4,
        nurses=1,
    )
)


def said_of(shifts, costs, bounds):
    return str(headroom(PROBLEM, Candidate(to_lines(PROBLEM.timeline, {"Ana": list(shifts)}), costs), bounds))


@pytest.mark.parametrize(
    ("costs", "bounds", "text"),
    [
        ((2, 40), (2, 40), ""),
        ((3, 40), (2, 0), "more than 33.4% better. Measured in “Cover”, the difference is 1 person."),
        ((2, 40), (2, 38), "more than 5% better. Measured in “No D then N”, the difference is 2 misses."),
        ((2, 40), (2, 15), "No roster does better on “Cover”. On “Shifts” and “No D then N”, no roster can"),
        ((2, 40), (2, 15), "62.5% better. Measured in “Shifts”, the difference is 2.5 shifts."),
        ((2, 40), (2, 0), "no miss at all is not ruled out. Measured in “Shifts”, the difference is 4 shifts."),
    ],
)
def test_it_tells_of_the_first_priority_that_is_not_proven(costs, bounds, text):
    said = said_of("DNNN", costs, bounds)
    assert text in said
    assert bool(said) == bool(text)


def test_it_does_not_measure_in_a_goal_that_is_met():
    assert "“No D then N”, the difference is 25 misses." in said_of(["D", "N", None, None], (2, 40), (2, 15))
