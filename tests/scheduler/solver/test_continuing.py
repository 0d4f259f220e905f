"""A search in a period that is under way."""

import random
from datetime import UTC, datetime, time
from zoneinfo import ZoneInfo

import pytest

from scheduler.asking import Judge
from scheduler.grid import to_lines, to_roster
from scheduler.lowering import lower
from scheduler.past import still_open
from scheduler.solver.continuing import Standing
from scheduler.solver.nearest import nearest
from scheduler.solver.solving import carry_on
from tests.random_wards import adds_no_shift_beside_work, every_roster, random_ward, shape_of
from tests.wards import NAMES, leave, make_ward, on

WEDNESDAY_NOON = datetime(2027, 1, 20, 12, tzinfo=UTC)
COVER = {
    "kind": "cover",
    "needs": [{"shifts": ["D"], "target": 1}, {"shifts": ["E"], "most": 0}, {"shifts": ["N"], "most": 0}],
}


def roster(*lines):
    return {name: tuple(code.strip(".") or None for code in line) for name, line in zip(NAMES, lines, strict=False)}


def carried_on(ward, *lines, **options):
    return carry_on(ward, Standing(roster(*lines), WEDNESDAY_NOON, **options), time_limit=60)


def test_begun_duties_and_ended_days_stay_with_their_breaches_and_the_rest_is_mended():
    ward = make_ward(COVER, nurses=[{"leave": leave(2, 6)}, {}])
    result = carried_on(ward, "D.DDDDD", ".......")
    assert result.roster == roster("D.D....", "...DDDD")
    assert [each.message for each in result.score.violations] == [
        "Ana, Wed 20 Jan: has a shift while on leave",
        "Tue 19 Jan, Day: 0 nurses, needs 1",
    ]
    assert Judge(ward).read(result.roster).breaches_ahead(WEDNESDAY_NOON) == []


def test_todays_later_shifts_can_still_be_covered_but_not_one_that_has_begun():
    ward = make_ward({"kind": "cover", "needs": [{"shifts": [code], "target": 1} for code in "DE"]}, days=3, nurses=2)
    assert carried_on(ward, "DD.", "EE.").roster in (roster("DDE", "EE."), roster("DD.", "EEE"))


def test_a_run_that_began_in_the_past_is_ended():
    ward = make_ward({"kind": "run", "most": 2}, {"kind": "count", "least": 7, "goal": {}}, days=5)
    judged = Judge(ward).read(roster("DDDD."))
    assert len(judged.breaches_ahead(WEDNESDAY_NOON)) == 1
    assert [bool(code) for code in carried_on(ward, "DDDD.").roster["Ana"]] == [True, True, True, False, True]


@pytest.mark.parametrize(("keeps", "second"), [(True, "...DDDD"), (False, "...DDD.")])
def test_a_wish_alone_changes_nothing_that_nurses_were_told(keeps, second):
    wishes = {"kind": "favourites", "days_off": {on(6): 3}}
    anas = {"kind": "favourites", "days_off": {on(day): 3 for day in (3, 4, 5)}}
    ward = make_ward(COVER, {"kind": "wishes", "goal": {}}, nurses=[{"wishes": anas}, {"wishes": wishes}])
    lines = ("DDD....", "...DDDD")
    result = carried_on(ward, *lines, told=roster(*lines), keeps_what_was_told=keeps)
    assert (result.status, result.roster["Bo"]) == ("optimal", roster(second)["Ana"])


def test_but_the_desired_cover_does():
    ward = make_ward(COVER | {"goal": {}}, days=4)
    assert carried_on(ward, "DDD.", told=roster("DDD.")).roster == roster("DDDD")


def test_the_nearest_roster_keeps_the_past_too():
    ward = make_ward(COVER, {"kind": "run", "most": 1}, days=5)
    assert nearest(ward, standing=Standing(roster("NN..."), WEDNESDAY_NOON), time_limit=60).roster["Ana"][:3] == (
        "N",
        "N",
        None,
    )


@pytest.mark.parametrize("seed", range(40))
def test_it_is_the_best_of_the_rosters_that_keep_the_past_and_break_nothing_ahead(seed):
    rng = random.Random(seed)
    ward = random_ward(seed)
    problem = lower(ward)
    nurses, days, values = shape_of(problem)
    draft = [[rng.randrange(values) for _ in range(days)] for _ in range(nurses)]
    now = datetime.combine(rng.choice(ward.period.dates[:2]), time(rng.choice([0, 12, 23])), ZoneInfo(ward.time_zone))

    possible = still_open(problem.timeline, draft, now)
    judge = Judge(ward)
    costs = [
        problem.costs(lines)
        for lines in every_roster(problem)
        if all(
            cells[day] >> value & 1
            for cells, line in zip(possible, lines, strict=True)
            for day, value in enumerate(line)
        )
        and adds_no_shift_beside_work(problem, draft, lines)
        and not judge.read(to_roster(problem.timeline, lines)).breaches_ahead(now)
    ]
    result = carry_on(ward, Standing(to_roster(problem.timeline, draft), now), time_limit=60)
    assert (result.roster and problem.costs(to_lines(problem.timeline, result.roster))) == min(costs, default=None)
