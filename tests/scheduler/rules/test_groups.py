"""Groups of shifts and of dates, and everyone but a skill or a contract."""

import pytest

from scheduler import InputError
from tests.wards import EIGHT_HOURS, broken, deviation, make_ward, on, sentence

GROUPS = {
    "shift_groups": [{"name": "Unsocial", "shifts": ["E", "N"]}, {"name": "Empty", "shifts": []}],
    "date_groups": [{"name": "Half term", "dates": [{"first": on(1), "last": on(2)}, {"first": on(5)}]}],
}


def test_a_group_stands_for_its_shifts_and_dates_and_goes_by_its_name():
    rule = {"kind": "count", "shifts": ["@Unsocial"], "on": ["@Half term"], "most": 0}
    assert deviation(rule, "EEDNNNN", **GROUPS) == 2
    assert sentence(rule, **GROUPS) == "Nurses work at most 0 Unsocial shifts on Half term in a roster."


def test_cover_can_differ_on_a_group_of_dates():
    rule = {"kind": "cover", "needs": [{"shifts": ["@Unsocial"], "least": 1}], "on": ["@Half term"]}
    assert broken(rule, ".ND..E.", **GROUPS) == ["Wed 20 Jan, Unsocial: 0 nurses, needs 1"]


@pytest.mark.parametrize("group", ["@Empty", "@long"])
def test_an_empty_group_is_no_shift_and_not_every_shift(group):
    assert broken({"kind": "count", "shifts": [group], "most": 0}, "DEN", **GROUPS) == []
    assert broken({"kind": "run", "of": [group], "most": 1}, "DEN", **GROUPS) == []


def test_the_nights_are_the_shifts_that_say_so():
    shifts = [EIGHT_HOURS[0], EIGHT_HOURS[1] | {"night": True}, EIGHT_HOURS[2] | {"night": False}]
    rule = {"kind": "count", "shifts": ["@nights"], "most": 0}
    assert (deviation(rule, "DEEN"), deviation(rule, "DEEN", shifts=shifts)) == (1, 2)


@pytest.mark.parametrize(
    ("rule", "more", "message"),
    [
        ({"shifts": ["@Unsocal"]}, GROUPS, "no shift group '@Unsocal'; did you mean '@Unsocial'"),
        ({"on": ["@Unsocial"]}, GROUPS, "no date group '@Unsocial'"),
        ({}, {"shift_groups": [{"name": "nights", "shifts": ["N"]}]}, "every ward already has the group 'nights'"),
        ({}, {"shift_groups": [{"name": "A", "shifts": ["X"]}]}, "no shift 'X'"),
        ({}, {"date_groups": [{"name": "A", "dates": []}] * 2}, "another date group is already called"),
        ({}, {"date_groups": [{"name": "A", "dates": [{"first": on(2), "last": on(1)}]}]}, "is after the last"),
    ],
)
def test_a_bad_group_is_named(rule, more, message):
    with pytest.raises(InputError, match=message):
        make_ward({"kind": "count", "most": 1, **rule}, **more)


def test_everyone_but_a_skill_or_a_contract():
    rule = {"kind": "count", "most": 0, "who": {"excluding_skills": ["Student"], "excluding_contracts": ["Bank"]}}
    ward = {
        "skills": [{"name": "Student"}, {"name": "RN"}],
        "contracts": [{"name": "Bank", "hours": 8}],
        "nurses": [{"skills": ["RN", "Student"]}, {"contract": "Bank"}, {"skills": ["RN"]}],
    }
    assert broken(rule, "D", "D", "D", **ward) == ["Cy: 1 shift, none allowed"]
