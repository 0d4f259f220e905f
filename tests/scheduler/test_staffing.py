import json
import random
from itertools import product

import jsonschema
import pytest

from scheduler import InputError
from scheduler.formats.json_files import PLAN_FILE
from scheduler.solver.staffing import solve_plan
from scheduler.staffing.gaps import payroll
from scheduler.staffing.judging import breaches, levels, on_duty
from tests.wards import ROOT, example_plan

BANDS = [{"start": "07:00", "end": "15:00"}, {"start": "15:00", "end": "23:00"}, {"start": "23:00", "end": "07:00"}]


def make_plan(*roles, bands=BANDS, **more):
    people = [
        {"department": "A&E", "name": name, **role} for name, role in zip(("Nurse", "Doctor"), roles, strict=False)
    ]
    return PLAN_FILE.validate({"name": "Plan", "bands": bands, "roles": people, **more}, "file")


def solved(plan):
    return solve_plan(plan, time_limit=60).as_json()


@pytest.mark.parametrize(("target", "expected"), [(None, [0, 0, 0, 2, 41.5]), (4500, [0, 0, 0, 2, 59.5])])
def test_the_study(target, expected):
    answer = solved(example_plan().model_copy(update={"payroll_target": target}))
    assert (answer["status"], answer["levels"]) == ("optimal", expected)
    assert answer["payroll"] <= (target or 5633)
    assert answer["staff"]["Emergency"]["Physician"] == [1, 1, 2, 2, 1, 1]


def test_the_order_of_the_goals_decides():
    def staff(*kinds):
        goals = [{"kind": kind, "priority": place} for place, kind in enumerate(kinds, 1)]
        return solved(make_plan({"salary": 10, "desired": [2, 0, 0]}, payroll_target=10, goals=goals))["staff"]["A&E"]

    assert (staff("payroll", "desired"), staff("desired", "payroll")) == ({"Nurse": [1, 0, 0]}, {"Nurse": [2, 0, 0]})


def test_a_share_is_of_the_people_who_are_planned():
    plan = make_plan({"desired": [4, 2, 2], "least": [None, 3, None]}, goals=[{"kind": "share"}])
    assert solved(plan)["staff"]["A&E"]["Nurse"] == [6, 3, 3]
    assert levels(plan, [[4, 0, 0]]) == [2 + 1 + 1]


def test_sums_in_real_money_are_exact():
    role = {"salary": 48_123.45, "desired": [40, 40, 40]}
    answers = [
        solved(make_plan(role, budget=budget, goals=[{"kind": "desired"}])) for budget in (4_812_345, 4_812_344.99)
    ]
    assert [answer["levels"] for answer in answers] == [[20], [21]]


def test_those_on_duty():
    assert on_duty(make_plan({"stay_on": 0.5}).roles[0], [2, 1, 0]) == [2, 2, 1]


@pytest.mark.parametrize(
    ("role", "more", "told"),
    [
        ({"least": [3, 0, 0], "most": [2, 9, 9]}, {}, "A&E, Nurse, 07:00–15:00: the minimum is 3, and the cap is 2"),
        ({"least": [5, 0, 0], "most": [9, 2, 9], "carry_over": 0.5}, {}, "the 5 of the band before carry over to 3"),
        ({"least": [4, 0, 0], "carry_over": 0.5, "available": 6}, {}, "need 7 people (4 + 2 + 1), and 6 are available"),
        ({"least": [1, 1, 1], "salary": 30}, {"budget": 80}, "cost 90, and the budget is 80 (A&E, Nurse: 3 × 30)"),
    ],
)
def test_an_impossible_plan_says_why(role, more, told):
    answer = solved(make_plan(role, **more))
    assert (answer["status"], answer["staff"]) == ("infeasible", None)
    assert [told in each["message"] for each in answer["conflict"]] == [True]


@pytest.mark.parametrize("seed", range(25))
def test_it_agrees_with_brute_force(seed):
    chance = random.Random(seed)

    def role():
        rows = {"desired": (0, 1, 3, None), "least": (None, None, 1, 2), "most": (1, 3, 3, 3)}
        figures = {row: chance.choices(options, k=2) for row, options in rows.items()}
        return {
            "salary": chance.choice([1, 2.5]),
            "available": chance.randint(2, 6),
            "carry_over": chance.choice([0, 0.6]),
            **figures,
        }

    kinds = [
        {"kind": "payroll"},
        {"kind": "desired", "over": 0.5},
        {"kind": "share"},
        {"kind": "ratio", "ratio": 1.5, "per": "Doctor"},
    ]
    goals = [kind | {"priority": chance.randint(1, 3), "weight": chance.choice([1, 0.3])} for kind in kinds]
    plan = make_plan(role(), role(), bands=BANDS[:2], budget=chance.randint(4, 14), payroll_target=5, goals=goals)
    staffs = [[list(each[:2]), list(each[2:])] for each in product(range(4), repeat=4)]
    best = min(((levels(plan, s), payroll(plan, s)) for s in staffs if not breaches(plan, s)), default=None)
    result = solve_plan(plan, time_limit=60)
    assert (result.staff and (levels(plan, result.staff), payroll(plan, result.staff))) == best
    assert result.status == ("optimal" if best else "infeasible")


@pytest.mark.parametrize(
    ("role", "goal", "told"),
    [
        ({"desired": [1]}, None, r'roles\[0\] \("Nurse"\).desired: has 1 figure, for 3 bands'),
        ({"salary": -1}, None, "salary: must be at least 0"),
        ({}, {"kind": "desired", "roles": ["Nurses"]}, "no role 'Nurses'; did you mean 'Nurse'"),
        ({}, {"kind": "ratio", "per": "Nurse"}, r"goals\[0\]: a ratio needs its figure"),
    ],
)
def test_a_fault_in_a_file_has_its_place(role, goal, told):
    with pytest.raises(InputError, match=told):
        make_plan(role, goals=[goal] if goal else [])


def test_the_example_fits_the_published_schema():
    schema, text = (
        json.loads((ROOT / "docs/plan.schema.json").read_text()),
        (ROOT / "examples/hospital-plan.json").read_text(),
    )
    assert schema == PLAN_FILE.schema()
    jsonschema.validate(json.loads(text), schema)
    assert PLAN_FILE.format(example_plan()) == text
