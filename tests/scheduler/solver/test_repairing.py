import random
from datetime import UTC, datetime, timedelta

import pytest

from scheduler import Ward, solve
from scheduler.consequences import Consequences
from scheduler.grid import to_cells, to_lines, to_roster
from scheduler.lowering import lower
from scheduler.reading import Reading, differences
from scheduler.solver.repairing import repair
from tests.random_wards import adds_no_shift_beside_work, every_roster, random_ward
from tests.wards import MONDAY, example, leave, make_ward, on, roster

LONG_AGO = datetime(2020, 1, 1, tzinfo=UTC)
COVER = {"kind": "cover", "name": "Cover", "needs": [{"shifts": ["D"], "least": 1}]}


def at(day, hour):
    return datetime(2027, 1, 18 + day, hour, tzinfo=UTC)


def repaired(ward, *lines, now=LONG_AGO, **options):
    result = repair(ward, roster(*lines), now=now, time_limit=60, **options)
    assert result.status == "optimal"
    return ["".join(code or "." for code in line) for line in result.roster.values()]


def with_leave(ward, nurse, first, last):
    data = ward.model_dump()
    data["nurses"][nurse]["leave"] += ({"first": first, "last": last},)
    return Ward.model_validate(data)


def clashing_cells(reading):
    kinds = ("leave", "employment", "other_work")
    return [(tally.nurses[0], tally.days[0]) for tally in reading.unmet if tally.rule.kind in kinds]


def test_a_repair_changes_the_fewest_cells_by_brute_force():
    outcomes = []
    for seed in range(150):
        rng, ward = random.Random(seed), random_ward(seed)
        lower_bound = {"kind": "cover", "name": "Floor", "needs": [{"least": 1}]}
        data = ward.model_dump()
        for nurse in data["nurses"]:
            nurse["pins"] = {}
        ward = Ward.model_validate(data | {"rules": [*data["rules"], lower_bound]})
        lines = [[rng.randrange(3) for _ in range(ward.period.days)] for _ in ward.nurses]
        when = rng.choice(ward.period.dates)
        ward = with_leave(ward, 0, when, when)
        problem = lower(ward)
        reading = Reading.of(problem, lines)
        gone = [(0, ward.period.dates.index(when)), *clashing_cells(reading)]
        repairs = (
            differences(lines, each)
            for each in every_roster(problem)
            if all(each[n][d] == 2 for n, d in gone) and adds_no_shift_beside_work(problem, lines, each)
        )
        fewest = next((len(c) for c in sorted(repairs, key=len) if Consequences(reading, c).is_legal), None)

        result = repair(ward, to_roster(problem.timeline, lines), now=LONG_AGO, time_limit=60)
        if fewest is None:
            assert (result.status, bool(result.conflict)) == ("infeasible", True)
        else:
            changes = differences(lines, to_lines(problem.timeline, result.roster))
            assert (result.status, len(changes), Consequences(reading, changes).is_legal) == ("optimal", fewest, True)
        outcomes.append(fewest)
    assert {None, 1, 2, 3} <= set(outcomes)


def test_the_past_is_never_touched():
    ward = make_ward(COVER, days=4, nurses=[{"leave": leave(0, 3)}, {}])
    assert repaired(ward, "DDDD", "....", now=at(1, 16)) == ["DD..", "..DD"]


def test_nobody_is_taken_off_a_shift_that_is_under_way():
    ward = make_ward(COVER, days=1, nurses=[{"leave": leave(0, 0)}, {}, {}])
    assert repaired(ward, "D", "N", ".", now=at(0, 6))[0] == "."
    assert repaired(ward, "D", "N", ".", now=at(0, 8)) == ["D", "N", "."]
    ward = make_ward(
        COVER, {"kind": "count", "most": 1}, days=2, nurses=[{"leave": leave(1, 1)}, {}, {"leave": leave(1, 1)}]
    )
    result = repair(ward, roster(".D", "D.", ".."), now=at(0, 8), time_limit=60)
    assert "The past" in [finding.rule for finding in result.conflict]


def test_pins_hold_except_against_leave():
    ward = make_ward(COVER, days=1, nurses=[{"leave": leave(0, 0), "pins": {on(0): "D"}}, {"pins": {on(0): "off"}}, {}])
    assert repaired(ward, "D", ".", ".") == [".", ".", "D"]


def test_the_goals_choose_among_the_smallest_repairs():
    wants_off = {"wishes": {"kind": "favourites", "days_off": {on(0): 3}}}
    for order, expected in (([wants_off, {}], [".", ".", "D"]), ([{}, wants_off], [".", "D", "."])):
        ward = make_ward(COVER, {"kind": "wishes", "goal": {}}, days=1, nurses=[{"leave": leave(0, 0)}, *order])
        assert repaired(ward, "D", ".", ".") == expected


def test_cover_that_is_only_a_goal_is_still_restored():
    ward = make_ward(COVER | {"goal": {}}, days=1, nurses=[{"leave": leave(0, 0)}, {}])
    assert repaired(ward, "D", ".") == [".", "D"]


def test_a_sick_call_in_the_theatre():
    ward = example("theatre-normal")
    before = solve(ward).roster
    sick = with_leave(ward, 4, on(1), on(3))
    result = repair(sick, before, now=LONG_AGO, time_limit=60)
    assert (result.status, result.score.violations, result.roster["T5"][1:4]) == ("optimal", (), (None,) * 3)
    assert len(differences(to_cells(ward, before), to_cells(ward, result.roster))) <= 12


class TestWhatItWouldTake:
    wishing = {"wishes": {"kind": "favourites", "days_off": {on(1): 3}}}

    def test_the_smallest_change_that_grants_it(self):
        ward = make_ward(COVER, {"kind": "count", "target": 1}, days=2, nurses=[self.wishing, {}])
        assert repaired(ward, ".D", "D.", wish=("Ana", MONDAY + timedelta(1))) == ["D.", ".D"]

    @pytest.mark.parametrize(
        ("other", "rule"), [({"leave": leave(1, 1)}, "Leave"), ({"pins": {on(1): "off"}}, "Pinned cells")]
    )
    def test_or_the_musts_that_forbid_it(self, other, rule):
        ward = make_ward(COVER, days=2, nurses=[self.wishing, other])
        result = repair(ward, roster(".D", "D."), now=LONG_AGO, wish=("Ana", MONDAY + timedelta(1)), time_limit=60)
        assert [finding.rule for finding in result.conflict] == [rule, "Cover", "The wish"]
        assert result.conflict[-1].message == "Ana, Tue 19 Jan: gets a day off"
