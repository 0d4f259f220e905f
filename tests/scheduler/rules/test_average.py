"""An average week with a reference period or neutral leave, and a tolerance on a target."""

import pytest

from scheduler import InputError
from tests.wards import TWELVE_HOURS, deviation, known, leave, make_ward, on

AVERAGE = {"kind": "count", "what": "hours", "per": "average_week", "most": 48}
HEAVY, USUAL, LIGHT = "DDDDD..", "DDDD...", "DDD...."  # 60, 48 and 36 hours


def over(line, her=None, **keys):
    return deviation(AVERAGE | keys, line, shifts=TWELVE_HOURS, nurses=[her or {}])


def test_leave_dilutes_the_average_unless_it_is_neutral():
    line, her = HEAVY * 2 + "." * 14, {"leave": leave(14, 27)}
    assert (over(line, her), over(line, her, neutral_leave=True)) == (0, 24)


def test_the_divisor_is_at_least_a_week():
    assert over("DDDD...", {"leave": leave(4, 6)}, neutral_leave=True) == 0


def test_it_reaches_back_over_its_reference_period_and_no_further():
    assert over(USUAL, {"known_days": known(HEAVY + USUAL)}, weeks=3) == 12
    assert over(USUAL, {"known_days": known(HEAVY + USUAL)}, weeks=2) == 0
    assert over(HEAVY, {"known_days": known(LIGHT)}, weeks=2) == 0


def test_unknown_days_drop_out():
    assert over(HEAVY, weeks=17) == 12
    assert over(HEAVY + LIGHT, weeks=17) == 0


def test_a_reference_period_that_ends_inside_the_roster_counts_if_it_is_known():
    assert over(HEAVY + LIGHT, {"known_days": known(USUAL)}, weeks=2) == 12


def test_so_does_one_that_runs_on_into_the_next_roster():
    assert over(USUAL, {"known_days": known(HEAVY, 7)}, weeks=2) == 12


def test_a_past_that_has_used_it_up_leaves_her_free_to_be_off():
    assert over(".......", {"known_days": known("D" * 14)}, weeks=3) == 0


class TestTolerance:
    CONTRACT = {"kind": "count", "what": "hours", "relative_to": "contract", "target": 0}
    SHIFTS = [*TWELVE_HOURS, {"code": "S", "start": "07:00", "end": "14:30"}]

    def gap(self, line, tolerance, hours=37.5, **her):
        contracts, nurses = [{"name": "Full", "hours": hours}], [{"contract": "Full", **her}]
        rule = self.CONTRACT | {"tolerance": tolerance}
        return deviation(rule, line, shifts=self.SHIFTS, contracts=contracts, nurses=nurses)

    def test_only_what_lies_beyond_it_counts(self):
        assert [self.gap(line, 2) for line in ("DDD....", "DDSS...", "DDS....", "DDDD...")] == [0, 0, 4, 8.5]

    def test_it_is_measured_from_the_exact_hours_that_leave_has_left(self):
        assert self.gap("DD.....", 3, hours=35, leave=leave(6, 6)) == 3

    def test_it_stretches_to_the_nearest_that_whole_shifts_can_make(self):
        assert [self.gap(line, 0.1, hours=26) for line in ("DD.....", "SSS....")] == [0, 1.5]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"tolerance": 1}, "only a target takes a tolerance"),
        ({"per": "week", "weeks": 4}, "go with an average week"),
        ({"least": 30, "neutral_leave": True}, "go with a plain upper limit"),
    ],
)
def test_keys_that_do_not_go_together_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        make_ward(AVERAGE | keys)


def test_the_days_between_her_duties_in_another_unit_count_as_days_off():
    def history(days_a_week):
        duty = {"name": "Day in ICU", "start": "07:00", "end": "19:00", "elsewhere": True}
        return {"other_work": [{**duty, "date": on(day)} for day in range(-28, 0) if day % 7 < days_a_week]}

    assert (over(USUAL, history(4), weeks=17), over(HEAVY, history(4), weeks=17)) == (0, 12)
