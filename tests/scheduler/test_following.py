"""A judge that follows another, and lowers only what has changed, says all that a fresh one does."""

import random
from collections import Counter

import pytest

from scheduler import Ward
from scheduler.asking import Judge
from scheduler.presets import EVERYDAY
from scheduler.presets.adding import with_presets
from tests.random_wards import VARIANTS, busy_ward, changing_ward, priced_ward, random_ward
from tests.wards import make_ward, on

SIZES = [(3, 7), (4, 7), (3, 14)]


def changed(ward, rng):
    """Something about one of its people."""
    day = str(rng.choice(ward.period.dates))
    code = rng.choice(ward.shifts).code
    before = on(-1, ward.period.start)
    change = rng.choice(
        [
            {"wishes": None},
            {"wishes": {"kind": "favourites", "days_off": {day: 3}}},
            {"wishes": {"kind": "favourites", "shifts": dict.fromkeys(map(str, ward.period.dates), code)}},
            {"wishes": {"kind": "scores", "scores": {day: {code: 4}}}},
            {"leave": [{"first": day, "last": day}], "pins": {}},
            {"leave": []},
            {"other_work": [{"date": day, "name": "Course", "start": "09:00", "end": "16:00"}], "pins": {}},
            {"known_days": {before: code}},
            {"hours_balance": -9},
            {"owed": {"nights": 2, "wishes": 30}},
        ]
    )
    data = ward.model_dump(mode="json", exclude_unset=True)
    rng.choice(data["nurses"]).update(change)
    return Ward.model_validate(data)


def some_roster(ward, rng):
    codes = [shift.code for shift in ward.shifts]
    cells = [None, None, *codes, *codes, f"{codes[0]} 08:00-21:00"]
    return {key: rng.choices(cells, k=ward.period.days) for key in ward.names}


def all_that_it_says(judge, roster):
    judged = judge.read(roster)
    score = judged.score
    goals = [(goal.rule, goal.deviation, goal.cost, goal.reached, Counter(goal.misses)) for goal in score.goals]
    figures = {series.title: series.figures for series in (*judged.figures, *judged.cover)}
    advice = (Counter(judge.shortages), Counter(map(repr, judge.hazards)))
    return score.levels, Counter(score.violations), goals, figures, judged.quality, judged.reckonings, advice


def everyday_ward(seed):
    nurses = [{"contract": "Full"}] * 4
    cover = {"kind": "cover", "needs": [{"least": 1}]}
    ward = make_ward(cover, nurses=nurses, days=14, contracts=[{"name": "Full", "hours": 40}])
    return with_presets(ward, [EVERYDAY, "eu"])


MAKERS = [
    *((lambda seed: random_ward(seed, SIZES), seed) for seed in range(len(VARIANTS))),
    *((maker, seed) for maker in (changing_ward, priced_ward, busy_ward, everyday_ward) for seed in range(8)),
]


@pytest.mark.parametrize(("maker", "seed"), MAKERS)
def test_it_says_what_a_fresh_one_says(maker, seed):
    rng = random.Random(seed)
    first = judge = Judge(maker(seed))
    rosters = [some_roster(judge.ward, rng)]
    said = all_that_it_says(first, rosters[0])
    for _ in range(4):
        judge = Judge(changed(judge.ward, rng), like=[judge])
        fresh = Judge(judge.ward)
        for roster in rosters:  # so that both have met the same times of people's own
            fresh.read(roster)
            judge.read(roster)
        if rng.random() < 0.3:
            rosters.append(some_roster(judge.ward, rng))
        assert all_that_it_says(judge, rosters[-1]) == all_that_it_says(fresh, rosters[-1])
    assert all_that_it_says(first, rosters[0]) == said


def test_one_wish_lowers_little_and_a_new_contract_lowers_all():
    ward = everyday_ward(0)
    first = Judge(ward)
    data = ward.model_dump(mode="json", exclude_unset=True)
    data["nurses"][0]["wishes"] = {"kind": "favourites", "days_off": {on(3): 3}}
    later = Judge(Ward.model_validate(data), like=[first])
    old, new = (set(each._problem.tallies) for each in (first, later))
    assert later.origin is first.origin
    assert {tally.nurses for tally in old ^ new} == {(0,)}

    data["nurses"][0]["contract"] = None
    assert Judge(Ward.model_validate(data), like=[first]).origin is not first.origin
