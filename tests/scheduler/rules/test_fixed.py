import pytest

from scheduler import judge
from tests.wards import leave, make_ward, on, roster

STUDY = [{"date": on(1), "name": "a study day", "start": "06:00", "end": "14:00"}]


@pytest.mark.parametrize(
    ("nurse", "line", "rule", "message"),
    [
        ({"leave": leave(1, 5)}, "DD", "Leave", "Ana, Tue 19 Jan: has a shift while on leave"),
        ({"starts": on(1)}, "DD", "Dates of employment", "Ana, Mon 18 Jan: has a shift while not on the staff"),
        ({"ends": on(0)}, "DD", "Dates of employment", "Ana, Tue 19 Jan: has a shift while not on the staff"),
        ({"other_work": STUDY}, "DD", "Other work", "Ana, Tue 19 Jan: has a shift as well as a study day"),
        ({"pins": {on(0): "N", on(1): "off"}}, "..", "Pinned cells", "Ana, Mon 18 Jan: is not as pinned, to Night"),
        (
            {"other_work": STUDY},
            "N.",
            "No overlapping shifts",
            "Ana, Mon 18 – Tue 19 Jan: a shift starts before the last has ended",
        ),
    ],
)
def test_the_musts_that_every_ward_has(nurse, line, rule, message):
    (violation,) = judge(make_ward(days=2, nurses=[nurse]), roster(line)).violations
    assert (violation.rule, violation.message) == (rule, message)


def test_a_shift_may_start_as_the_last_one_ends():
    assert judge(make_ward(days=2), roster("ND")).is_legal
