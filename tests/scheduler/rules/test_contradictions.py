"""A part of a ward that contradicts itself is refused with the reason."""

import pytest

from scheduler import InputError
from tests.wards import make_ward, on

PAIR = {"kind": "pairing", "first": "Ana", "second": "Bo", "works": "apart"}
COURSE = {"date": on(0), "name": "Course", "start": "09:00", "end": "12:00"}


def cover(**need):
    return {"kind": "cover", "needs": [need]}


@pytest.mark.parametrize(
    ("rule", "reason"),
    [
        ({"kind": "availability", "works": "only"}, "needs the shifts that are allowed"),
        ({"kind": "balance", "what": "weekends", "shifts": ["D"]}, "only a balance of shifts"),
        ({"kind": "count", "target": 2, "most": 3}, "but not both"),
        ({"kind": "count", "most": 3, "days": 5}, "a number of days goes with"),
        ({"kind": "count", "most": 3, "per": "pay_period", "days": 14}, "needs the date on which one starts"),
        ({"kind": "count", "most": 3, "what": "days_off", "shifts": ["D"]}, "days off cannot be narrowed"),
        ({"kind": "count", "most": 0, "what": "hours", "relative_to": "sundays_and_holidays"}, "hours cannot be"),
        ({"kind": "count", "most": -1}, "only a relative figure"),
        ({"kind": "count", "most": 3, "name": "Leave"}, "the name of a built-in rule"),
        (cover(shifts=["D"], band={"start": "07:00", "end": "15:00"}, least=1), "shifts or a band"),
        (cover(patients_per_nurse=4, least=1), "sets the least by itself"),
        (cover(skill="RN", percent=True, least=101), "more than 100 percent"),
        (PAIR | {"second": "Ana"}, "two different people"),
        (PAIR | {"who": {"nurses": ["Ana"]}}, "takes no 'who'"),
        ({"kind": "rest", "hours": 11, "limit": "daily", "shifts": ["N"]}, "can be narrowed to some shifts"),
        ({"kind": "rest", "hours": 11, "block": 2}, "the length of a block"),
        ({"kind": "rest", "hours": 11, "rolling": True}, "only weekly rest can roll"),
        ({"kind": "run", "of": ["off", "D"], "most": 2}, "choose one of the three"),
        ({"kind": "weekends", "limit": "whole", "most": 1}, "only a count of weekends"),
        ({"kind": "weekends", "limit": "in_a_row", "most": 1, "of_any": 4}, "take no 'of any'"),
        ({"kind": "weekends", "limit": "in_a_row", "most": 13}, "the limit is 12"),
        ({"kind": "weekends", "limit": "rota"}, "needs the date of one weekend off"),
        ({"kind": "wishes", "each": 1, "total": 2}, "but not both"),
    ],
)
def test_a_rule(rule, reason):
    with pytest.raises(InputError, match=reason):
        make_ward(rule, nurses=2, skills=[{"name": "RN"}])


@pytest.mark.parametrize(
    ("parts", "reason"),
    [
        ({"weekend": {"days": ["fri", "sun"]}}, "must follow each other"),
        ({"shift_groups": [{"name": "@Late", "shifts": ["E"]}]}, "does not start with @"),
        ({"pay": {"period": "two_weeks"}}, "needs the date on which one starts"),
        ({"nurses": [{"leave": [{"first": on(0), "last": on(2000)}]}]}, "more than five years"),
        ({"nurses": [{"other_work": [COURSE, COURSE]}]}, "other work twice"),
        ({"nurses": [{"known_days": {on(1): "D"}}]}, "make it a pin"),
    ],
)
def test_the_rest_of_a_ward(parts, reason):
    with pytest.raises(InputError, match=reason):
        make_ward(**parts)
