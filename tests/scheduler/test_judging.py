from datetime import date
from fractions import Fraction

import pytest

from scheduler import InputError, judge
from tests.wards import broken, deviation, make_ward, on, roster, scored

THREE = {"kind": "count", "target": 3}
GRADES = {"skills": [{"name": "RN"}], "nurses": [{"skills": ["RN"]}, {}]}


def test_each_side_has_its_own_weight():
    assert deviation(THREE | {"goal": {"under": 100, "over": 1, "weight": 2}}, "DD...", "DDDDD") == 2 * (100 + 2)


def test_weights_differ_by_person():
    goal = {"weights": [{"who": {"skills": ["RN"]}, "weight": 3}]}
    assert deviation(THREE | {"goal": goal}, "DDDD.", "DDDDD", **GRADES) == 3 + 2


def test_the_allowance_is_for_the_whole_rule():
    assert deviation(THREE | {"goal": {"allowance": 3}}, "D....", "D....") == 1


def test_a_normalised_goal_is_divided_by_its_target_and_its_nurses():
    assert deviation(THREE | {"goal": {"normalised": True}}, "D....", "DDDD.") == Fraction(3, 3 * 2)


def test_a_goal_reports_its_target_and_what_was_reached():
    (goal,) = scored(THREE | {"goal": {"allowance": 1}}, "D....", "DDDD.").goals
    assert goal.target == "Where possible, nurses work 3 shifts in a roster."
    assert goal.reached == "2 shifts short and 1 shift over in all, past the allowance of 1"
    assert [miss.message for miss in goal.misses] == [
        "Ana: 1 shift, should have 3",
        "Bo: 4 shifts, should have at most 3",
    ]


@pytest.mark.parametrize(
    ("who", "names"),
    [
        ({}, ["Ana", "Bo", "Cy"]),
        ({"skills": ["RN"]}, ["Ana"]),
        ({"contracts": ["Half"]}, ["Bo"]),
        ({"skills": ["RN"], "nurses": ["Cy"]}, ["Ana", "Cy"]),
        ({"excluding": ["Bo"]}, ["Ana", "Cy"]),
    ],
)
def test_a_rule_applies_only_to_its_people(who, names):
    staff = {
        "skills": [{"name": "RN"}, {"name": "Senior", "includes": ["RN"]}],
        "contracts": [{"name": "Half", "hours": 20}],
        "nurses": [{"skills": ["RN"]}, {"contract": "Half"}, {"skills": ["Senior"]}],
    }
    assert [message.split(":")[0] for message in broken(THREE | {"who": who}, "D.", "D.", "D.", **staff)] == names


def test_a_violation_names_its_rule_people_dates_and_cells():
    rule = {"kind": "sequence", "name": "No N then D", "source": "Article 12.3", "pattern": ["N", "D"]}
    (violation,) = scored(rule, "....", ".ND.").violations
    assert violation.as_json() == {
        "rule": "No N then D",
        "message": "Bo, Tue 19 – Wed 20 Jan: Night, then Day",
        "nurses": ["Bo"],
        "dates": [on(1), on(2)],
    }
    assert (violation.source, violation.cells) == (
        "Article 12.3",
        (("Bo", date(2027, 1, 19)), ("Bo", date(2027, 1, 20))),
    )


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (roster("DD"), "no row for Bo"),
        (roster("DD", "D"), "Bo has 1 days"),
        (roster("DD", "DX"), "Bo, 2027-01-19: no shift has the code 'X'"),
        (roster("DD", "DD", "DD"), "no nurse 'Cy'"),
    ],
)
def test_a_roster_of_another_ward_is_refused(cells, message):
    with pytest.raises(InputError, match=message):
        judge(make_ward(days=2, nurses=2), cells)
