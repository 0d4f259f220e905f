import itertools

import pytest

from scheduler.advice.capacity import Capacity
from scheduler.advice.hazards import hazards
from scheduler.advice.shortages import shortages
from scheduler.lowering import lower
from tests.random_wards import best_levels, every_roster, random_ward
from tests.wards import TWELVE_HOURS, example, leave, make_ward, on
from tests.words import read


def cover(*codes, **figures):
    return {"kind": "cover", "needs": [{"shifts": [code], **figures} for code in codes]}


def warnings(ward):
    return read(shortages(Capacity(lower(ward))))


def pointed_out(ward):
    return {hazard.key: hazard for hazard in hazards(Capacity(lower(ward)))}


@pytest.mark.parametrize(
    ("cap", "supply"),
    [
        ({"kind": "count", "shifts": ["N"], "per": "week", "most": 2}, 12),
        ({"kind": "count", "what": "hours", "most": 71}, 24),
        ({"kind": "count", "what": "days_off", "per": "week", "least": 3}, 24),
        ({"kind": "run", "of": ["N"], "most": 1}, 21),
    ],
)
def test_nights_against_what_the_nurses_can_give(cap, supply):
    assert warnings(make_ward(cover("N", least=2), cap, days=14, nurses=3)) == [
        f"Night needs 28 shifts; the nurses who may work them can give {supply}."
    ]


def test_just_enough_is_no_shortage():
    assert warnings(make_ward(cover("N", least=2), {"kind": "run", "most": 1}, days=14, nurses=4)) == []


def test_shifts_that_are_each_possible_but_not_together():
    ward = make_ward(cover("D", "N", least=1), nurses=[{}, {"leave": leave(1, 2)}])
    assert warnings(ward) == ["Tue 19 – Wed 20 Jan: the ward needs 2 nurses, and only 1 can work then."]


def test_a_skill_that_nobody_has():
    ward = make_ward(cover("N", least=1, skill="RN"), days=1, skills=[{"name": "RN"}])
    assert warnings(ward) == ["Mon 18 Jan: Night needs 1 RN, and none can work then."]


def test_more_to_work_than_there_is_room_for():
    ward = make_ward(cover("D", "N", most=1), {"kind": "count", "least": 5}, nurses=3, shifts=TWELVE_HOURS)
    assert warnings(ward) == ["The staff must work 15 shifts; the cover has room for 14."]


def test_a_minimum_that_her_other_musts_forbid():
    ward = make_ward({"kind": "count", "least": 6}, {"kind": "run", "most": 2}, nurses=2)
    assert warnings(ward) == ["Ana and Bo must work 6 shifts, and can work at most 5."]


def test_a_warning_is_never_given_for_a_ward_that_has_a_roster():
    warned = [ward for seed in range(600) if warnings(ward := random_ward(seed))]
    assert len(warned) > 20
    assert all(best_levels(ward) is None for ward in warned)


def test_the_theatres_hazards():
    found = pointed_out(example("theatre-normal"))
    assert str(found["no-rest"].text) == "Afternoon into the next day's Night is 16 hours without a break."
    assert str(found["long-run"].text) == "A nurse can be given 12 working days in a row."


def test_each_remedy_prevents_its_hazard():
    ward = make_ward(days=14)
    assert set(pointed_out(ward)) == {"no-rest", "quick-return", "long-run", "many-nights"}
    for key, hazard in pointed_out(ward).items():
        assert key not in pointed_out(ward.model_copy(update={"rules": (hazard.remedy,)}))


@pytest.mark.parametrize("name", ["icu", "oregon-medium", "twelve-hour"])
def test_a_ward_whose_musts_prevent_them_has_none(name):
    assert pointed_out(example(name)) == {}


def test_a_must_on_weekends_shortens_the_run_that_is_named():
    ward = make_ward({"kind": "weekends", "most": 1, "of_any": 2}, days=28)
    assert str(pointed_out(ward)["long-run"].text) == "A nurse can be given 12 working days in a row."


def test_musts_that_prevent_a_hazard_only_together():
    rules = [{"kind": "count", "shifts": [code], "most": 2} for code in "DEN"]
    assert "long-run" not in pointed_out(make_ward(*rules, days=14))


def test_a_quick_return_that_only_a_count_prevents():
    assert pointed_out(make_ward({"kind": "count", "per": "any_days", "days": 2, "most": 1})) == {}


def test_the_run_that_is_named_is_the_longest_that_any_legal_line_has():
    rules = [
        {"kind": "weekends", "most": 1},
        {"kind": "count", "what": "days_off", "least": 4},
        {"kind": "count", "least": 9},
        {"kind": "rest", "limit": "weekly", "hours": 35},
        {"kind": "sequence", "pattern": ["work", "work"], "on": ["thu"], "starts": on(7)},
    ]
    for pair in itertools.combinations(rules, 2):
        ward = make_ward(*pair, days=13, shifts=TWELVE_HOURS[:1])
        problem = lower(ward)
        legal = ("".join(map(str, lines[0])) for lines in every_roster(problem) if problem.is_legal(lines))
        longest = max(len(run) for line in legal for run in line.split("1"))
        named = [str(hazard.text) for hazard in pointed_out(ward).values()]
        assert named == ([f"A nurse can be given {longest} working days in a row."] if longest > 7 else [])


def test_a_hazard_says_whether_a_goal_works_against_it():
    found = pointed_out(make_ward({"kind": "run", "most": 6, "goal": {}}, days=14))
    assert (found["long-run"].is_discouraged, found["quick-return"].is_discouraged) == (True, False)


def test_a_hazard_is_found_among_many_long_windows():
    limits = [
        {"kind": "count", "what": "hours", "per": "any_days", "days": 28, "most": 168},
        {"kind": "count", "shifts": ["N"], "per": "any_days", "days": 28, "most": 8},
        {"kind": "run", "most": 6},
    ]
    assert str(pointed_out(make_ward(*limits, days=56))["many-nights"].text).endswith("6 nights in a row.")
