import pytest

from tests.wards import broken, deviation, known

FORWARD = {"kind": "rotation"}


@pytest.mark.parametrize(("line", "steps_back"), [("DDEENN.D", 0), ("DN", 0), ("ED", 1), ("NED", 2), ("E.D", 0)])
def test_a_shift_never_starts_earlier_than_the_last(line, steps_back):
    assert deviation(FORWARD, line) == steps_back


def test_it_can_ask_for_more_days_off():
    rule = FORWARD | {"days_off": 2}
    assert broken(rule, "N.D") == ["Ana, Mon 18 – Wed 20 Jan: a step back to an earlier shift"]
    assert broken(rule, "N..D") == []


def test_it_looks_across_the_edges():
    assert deviation(FORWARD, "D.", nurses=[{"known_days": known("E")}]) == 1
    assert deviation(FORWARD, "DE", repeats=True) == 1


def test_shifts_that_start_together_follow_each_other_either_way():
    shifts = [{"code": "L", "start": "07:00", "end": "19:00"}, {"code": "E", "start": "07:00", "end": "15:00"}]
    assert broken(FORWARD, "LEL", shifts=shifts) == []
