import pytest

from scheduler.lowering import lower
from tests.random_wards import every_roster
from tests.wards import EIGHT_HOURS, make_ward

FUTILE = [
    {"kind": "weekends", "most": 3, "of_any": 2},
    {"kind": "weekends", "most": 2},
    {"kind": "weekends", "least": 0},
    {"kind": "weekends", "limit": "in_a_row", "least": 1},
    {"kind": "count", "per": "week", "most": 7},
    {"kind": "count", "what": "hours", "per": "any_days", "days": 2, "most": 48},
    {"kind": "count", "least": 0},
    {"kind": "count", "most": 0, "on": ["mon"], "not_on": ["mon", "tue"]},
    {"kind": "run", "least": 1},
    {"kind": "run", "of": ["@long"], "most": 1},
    {"kind": "count", "shifts": ["@long"], "most": 0},
    {"kind": "rest", "shifts": ["@long"], "hours": 48},
    {"kind": "sequence", "pattern": ["@long", "off"]},
    {"kind": "balance", "shifts": ["@long"]},
    {"kind": "run", "most": 1, "who": {"nurses": ["Ana"], "excluding": ["Ana"]}},
    {"kind": "rest", "hours": 0},
    {"kind": "rest", "limit": "work_in_24_hours", "hours": 24},
    {"kind": "availability", "works": "only", "shifts": ["D", "@nights"]},
    {"kind": "cover", "needs": [{"least": 0}]},
]
USEFUL = [
    {"kind": "weekends", "most": 3, "of_any": 4},  # though not in a week with no days before it
    {"kind": "weekends", "least": 1, "most": 3, "of_any": 2},
    {"kind": "count", "per": "week", "most": 6},
    {"kind": "count", "relative_to": "contract", "least": 0},
    {"kind": "run", "least": 1, "most": 30},
]


def futility(rule):
    ward = make_ward(rule, days=7, shifts=[EIGHT_HOURS[0], EIGHT_HOURS[2]])
    return ward, ward.rules[0].futility(ward, 7)


@pytest.mark.parametrize("rule", FUTILE, ids=str)
def test_one_that_no_roster_can_miss_has_a_reason(rule):
    ward, reason = futility(rule | {"goal": {}})
    problem = lower(ward)
    assert reason
    assert {problem.costs(lines) for lines in every_roster(problem)} == {(0,)}


@pytest.mark.parametrize("rule", USEFUL, ids=str)
def test_any_other_has_none(rule):
    assert futility(rule)[1] == ""
