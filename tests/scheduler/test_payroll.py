from datetime import date

import pytest

from scheduler.payroll import planned_hours
from tests.wards import TWELVE_HOURS, leave, make_ward, on, roster

CONTRACT = {"contracts": [{"name": "Part", "hours": 28}]}


def hours(line, nurse=None, **options):
    """For each pay period, the kinds that she has any of."""
    found = planned_hours(make_ward(days=len(line), nurses=[nurse or {}], **options), roster(line))
    return [{kind: minutes / 60 for kind, minutes in each.minutes.items() if minutes} for each in found]


def test_whole_shifts_go_by_the_day_on_which_they_start():
    assert hours("D...NN.", holidays={on(0): "Feast"}) == [{"regular": 24, "night": 16, "weekend": 8, "holiday": 8}]
    assert hours("....N..", weekend={"eve_shifts": ["N"]}) == [{"regular": 8, "night": 8, "weekend": 8}]


def test_by_the_clock_a_shift_is_split_at_midnight():
    found = hours("E...N..", pay={"by_clock": True}, holidays={on(4): "Feast"})
    assert found == [{"regular": 16, "night": 1 + 7, "weekend": 7, "holiday": 1}]


@pytest.mark.parametrize(("start", "length"), [(date(2027, 3, 27), 7), (date(2027, 10, 30), 9)])
def test_the_night_of_a_clock_change(start, length):
    (found,) = hours("N", start=start, time_zone="Europe/London", pay={"by_clock": True})
    assert found == {"regular": length, "weekend": length, "night": length - 1}


def test_leave_is_credited_and_counts_toward_the_contract():
    nurse = {"contract": "Part", "leave": leave(5, 6)}
    assert hours("DDD....", nurse, **CONTRACT) == [{"regular": 20, "overtime": 4, "leave": 8}]
    assert hours("DDD....", nurse, leave_credit={"hours": 6, "on": ["sat"]}, **CONTRACT)[0]["leave"] == 6


def test_no_hour_is_overtime_twice():
    pay = {"period": "two_weeks", "anchor": on(0), "overtime_past_day": 8, "overtime_past_period": 80}
    (found,) = hours("DDDDDD.DDDDD..", shifts=TWELVE_HOURS, pay=pay)
    assert (found["regular"], found["overtime"]) == (80, 11 * 12 - 80)


def test_a_week_that_spans_two_months_has_its_overtime_where_it_is_passed():
    found = hours("DDDDD..", start=date(2027, 3, 29), pay={"period": "month", "overtime_past_week": 30})
    assert found == [{"regular": 24}, {"regular": 6, "overtime": 10}]


def test_a_study_day_is_paid_here_and_a_shift_elsewhere_is_not():
    work = {"name": "Other", "start": "09:00", "end": "12:00"}
    nurse = {"other_work": [{"date": on(0), **work}, {"date": on(1), "elsewhere": True, **work}]}
    assert hours(".......", nurse) == [{"regular": 3}]


def test_a_pay_period_that_is_half_rostered_invents_no_overtime():
    assert hours("DDD", {"contract": "Part"}, start=date(2027, 1, 22), pay={"period": "week"}, **CONTRACT) == [
        {"regular": 24, "weekend": 16}
    ]
