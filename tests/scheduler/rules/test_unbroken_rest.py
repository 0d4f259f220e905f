"""Daily rest, and weekly rest that rolls, against the clock."""

import random
from datetime import date
from itertools import pairwise

import pytest

from tests.wards import broken, known

DAILY = {"kind": "rest", "limit": "daily", "hours": 11}
STARTS = {"D": 7, "E": 15, "N": 23}  # each lasts 8 hours


def rolling(hours):
    return {"kind": "rest", "limit": "weekly", "rolling": True, "hours": hours}


def longest_between_rests(line, hours):
    starts = [24 * day + STARTS[code] for day, code in enumerate(line) if code != "."]
    longest, began = 0, starts[0]
    for last, start in pairwise(starts):
        if start - (last + 8) >= hours:
            began = start
        longest = max(longest, start + 8 - began)
    return longest


def test_rolling_rest_is_broken_exactly_when_more_than_168_hours_pass():
    rng, verdicts = random.Random(0), set()
    for _ in range(150):
        line, hours = "D" + "".join(rng.choices("DDDEN.", k=13)), rng.choice([24, 32, 35, 60])
        is_broken = longest_between_rests(line, hours) > 168
        assert bool(broken(rolling(hours), line)) == is_broken, (line, hours)
        verdicts.add(is_broken)
    assert verdicts == {True, False}


def test_it_catches_what_calendar_weeks_allow_and_says_so_once():
    line = "..DDDDDDDDDD.."
    assert broken({"kind": "rest", "limit": "weekly", "hours": 35}, line) == []
    assert broken(rolling(35), line) == ["Ana, Wed 20 – Fri 29 Jan: more than 7 days without 35 unbroken hours of rest"]


def test_it_allows_a_rest_that_lies_across_two_weeks():
    assert broken(rolling(60), "DDDDD..DDDDD..") == []


def test_it_looks_across_the_edges():
    before = [{"known_days": known("DDDDDD")}]
    assert (broken(rolling(35), "D...", nurses=before), len(broken(rolling(35), "DD..", nurses=before))) == ([], 1)
    assert broken(rolling(35), "DDDDDDD", repeats=True)
    assert not broken(rolling(35), "DDD.DDD", repeats=True)


@pytest.mark.parametrize(("end", "is_broken"), [("20:00", False), ("20:30", True), ("07:00", True)])
def test_a_shift_must_leave_room_for_the_daily_rest(end, is_broken):
    shifts = [{"code": "W", "start": "07:00", "end": end, "paid_hours": 12}]
    assert bool(broken(DAILY, "W.", shifts=shifts)) == is_broken


def test_so_must_the_next_one():
    assert broken(DAILY, "ED") == ["Ana, Mon 18 – Tue 19 Jan: no 11 unbroken hours of rest in 24"]
    assert broken(DAILY, "DDEEN") == []


def test_the_long_night_of_autumn_can_still_be_worked():
    shifts = [{"code": "N", "start": "19:00", "end": "07:30"}]
    assert broken(DAILY, "NN", shifts=shifts, start=date(2027, 10, 30), time_zone="Europe/London") == []
