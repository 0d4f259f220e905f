"""Searches among combinations, on-call and positions."""

from collections import Counter
from datetime import UTC, datetime

import pytest

from scheduler import InputError, judge, solve
from scheduler.asking import Judge
from scheduler.solver.continuing import Standing
from scheduler.solver.hiring import fewest_hires
from scheduler.solver.nearest import nearest
from scheduler.solver.repairing import repair
from scheduler.solver.solving import carry_on
from tests.wards import MONDAY, SENIOR, THEATRE, cells, leave, make_ward, on

LONG_AGO = datetime(2020, 1, 1, tzinfo=UTC)
CHARGE = {"kind": "cover", "needs": [{"shifts": ["E"], "position": "Charge", "least": 1}]}
BOTH = {"kind": "cover", "needs": [{"shifts": ["E"], "target": 1}, {"shifts": ["L"], "target": 1}]}


def theatre(*rules, **options):
    return make_ward(*rules, **THEATRE | options)


@pytest.mark.parametrize("engine", ["highs", "lines"])
def test_positions_are_filled_once_each_and_go_round(engine):
    everyone = {"kind": "availability", "works": "always", "shifts": ["E"]}
    rotate = {"kind": "balance", "what": "positions", "goal": {}}
    result = solve(theatre(CHARGE, everyone, rotate, days=6, nurses=[SENIOR] * 3 + [{}]), engine=engine)
    posts = Counter(key for key, line in result.roster.items() for cell in line if "@Charge" in cell)
    assert (result.status, posts) == ("optimal", {"Ana": 2, "Bo": 2, "Cy": 2})
    assert not any("desk" in cell for line in result.roster.values() for cell in line)


def test_needs_on_the_two_shifts_of_a_double_get_no_spare_posts():
    both = {"kind": "cover", "needs": [{"shifts": [code], "position": "Charge", "least": 1} for code in "EL"]}
    start = cells("E@Charge", "E@Charge", "L@Charge")
    roster = solve(theatre(both, days=1, nurses=[SENIOR] * 3), start=start).roster
    assert sum((line[0] or "").count("@") for line in roster.values()) == 2


@pytest.mark.parametrize("engine", ["highs", "lines"])
def test_no_on_call_or_double_is_left_that_nothing_asks_for(engine):
    cover = {"kind": "cover", "needs": [{"shifts": ["C"], "least": 1}]}
    works = {"kind": "availability", "works": "always"}
    roster = solve(
        theatre(cover, works, days=2, nurses=3), start=cells(*["L&C | E&L"] * 2, "L&C | L&C"), engine=engine
    ).roster
    assert [sum("&" in line[day] for line in roster.values()) for day in (0, 1)] == [1, 1]


def test_only_listed_combinations_are_handed_out():
    assert solve(theatre(BOTH, days=1)).roster["Ana"] == ("E&L",)
    assert solve(theatre(BOTH, days=1, combinations=[])).status == "infeasible"


def test_a_shift_by_hand_is_never_handed_out_and_a_conflict_says_so():
    result = solve(theatre({"kind": "count", "shifts": ["M"], "least": 1}, days=2))
    assert any("Management is given by hand only" in each.message for each in result.conflict)
    pinned = theatre({"kind": "count", "shifts": ["M"], "least": 1}, days=2, nurses=[{"pins": {on(1): "M"}}])
    assert solve(pinned).roster["Ana"][1] == "M"


@pytest.mark.parametrize("engine", ["highs", "lines"])
def test_what_was_given_by_hand_stays_unless_she_is_on_leave(engine):
    few = {"kind": "count", "most": 0, "goal": {}}
    ward = theatre(few, days=4, nurses=[{"leave": leave(3, 3)}])
    result = solve(ward, start=cells("M | E | E 07:00-11:00 | M"), engine=engine)
    assert result.roster["Ana"] == ("M", None, "E 07:00-11:00", None)
    assert result.score == judge(ward, result.roster)


def test_so_it_does_in_the_nearest_roster():
    ward = theatre(BOTH, days=1)
    assert nearest(ward, standing=Standing(cells("M")), time_limit=30).roster["Ana"] == ("M",)


def test_a_repair_keeps_the_post_filled_and_her_own_times():
    two = {"kind": "cover", "needs": [{"shifts": ["E"], "least": 2}]}
    ward = theatre(CHARGE, two, days=1, nurses=[SENIOR | {"leave": leave(0, 0)}, SENIOR, {}, {}])
    result = repair(ward, cells("E@Charge", "E", "", "L 14:00-18:00"), now=LONG_AGO, time_limit=30)
    assert [line[0] for line in result.roster.values()] == [None, "E@Charge", "E", "L 14:00-18:00"]


def test_or_says_that_it_cannot():
    ward = theatre(CHARGE, days=1, nurses=[SENIOR | {"leave": leave(0, 0)}, {}])
    result = repair(ward, cells("E@Charge", ""), now=LONG_AGO, time_limit=30)
    assert any("Early, Charge" in each.message for each in result.conflict)


def test_a_repair_can_add_a_late_to_an_early_that_has_begun():
    ward = theatre(BOTH, days=1, nurses=[{}, {"leave": leave(0, 0)}])
    now = datetime(2027, 1, 18, 10, tzinfo=UTC)
    assert repair(ward, cells("E", "L"), now=now, time_limit=30).roster == {"Ana": ("E&L",), "Bo": (None,)}


def test_a_hire_is_found_with_the_skill_that_a_position_needs():
    hiring = fewest_hires(theatre(CHARGE, days=2, nurses=2), time_limit=60)
    assert (hiring.status, [hire.skills for hire in hiring.hires]) == ("optimal", [("Senior",)])


def test_one_shift_of_a_double_can_be_taken_and_a_taker_can_have_two():
    ward = theatre(BOTH, days=2, nurses=3)
    judged = Judge(ward).read(cells("E&L | E", " | L", " | "))
    assert [(each.nurse, each.consequences.is_legal) for each in judged.takers("Ana", MONDAY, 1)] == [
        (2, True),
        (1, True),
    ]
    assert [(each.nurse, str(each.beside)) for each in judged.takers("Bo", ward.period.end)] == [(2, ""), (0, "Early")]
    assert [len(call.replacements) for call in judged.sick_calls()] == [2, 2, 2, 2]


def with_posts(count):
    names = [f"Post {number}" for number in range(count)]
    cover = [{"shifts": [code], "position": name, "least": 1} for code in "EL" for name in names]
    rules = [{"kind": "cover", "needs": cover, "goal": {}}]
    return theatre(*rules, days=1, nurses=2, positions=[{"name": name} for name in names], combinations=[["E", "L"]])


@pytest.mark.parametrize("engine", ["auto", "lines"])
def test_more_options_than_a_mask_holds_go_to_the_goal_programme(engine):
    result = solve(with_posts(8), engine=engine)
    assert (result.status, result.levels) == ("optimal", (12,))


def test_far_more_are_refused_in_words_and_can_still_be_judged():
    ward = with_posts(20)
    with pytest.raises(InputError, match=r"Ana could be given 484 different duties on Mon 18 Jan"):
        solve(ward)
    assert judge(ward, cells("E@Post 1&L@Post 2", "")).levels == (38,)


@pytest.mark.parametrize(("start", "end", "takers"), [("18:00", "20:00", ["Ana"]), ("22:00", "06:00", ["Bo"])])
def test_a_shift_beside_other_work_stays_unless_it_breaks_a_must(start, end, takers):
    work = {"date": on(0), "name": "Course", "start": start, "end": end}
    rules = [{"kind": "cover", "needs": [{"shifts": ["D"], "target": 1}]}, {"kind": "rest", "hours": 11}]
    ward = make_ward(*rules, nurses=[{"other_work": [work]}, {}], days=1)
    draft = cells("D", " ")
    result = carry_on(ward, Standing(draft, None, told=draft), time_limit=60)
    assert [name for name, (cell,) in result.roster.items() if cell] == takers
