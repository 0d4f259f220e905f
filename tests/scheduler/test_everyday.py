"""The best rosters of small wards under the everyday goals, for people and wards that are out of the ordinary."""

from scheduler import judge, solve
from scheduler.presets import EVERYDAY
from scheduler.presets.adding import with_presets
from tests.wards import EIGHT_HOURS, make_ward, on, roster

CONTRACTS = [{"name": f"{hours} hours", "hours": hours} for hours in (16, 24, 32, 40)]


def everyday(*rules, nurses, days=14, **options):
    people = [{"contract": f"{hours} hours", **more} for hours, more in nurses]
    return with_presets(make_ward(*rules, nurses=people, days=days, contracts=CONTRACTS, **options), [EVERYDAY])


def cover(**figures):
    return {"kind": "cover", "needs": [{"shifts": [code], **limits} for code, limits in figures.items()]}


def only(name, **fields):
    return {"kind": "availability", "who": {"nurses": [name]}, **fields}


def missed(ward, *lines):
    return {goal.rule for goal in judge(ward, roster(*lines)).goals if goal.cost}


def test_a_ward_with_too_little_work_shares_the_shortage():
    """Their contracts come to 26 shifts, and there is room for 14."""
    ward = everyday(cover(D={"most": 1}), nurses=[(40, {}), (40, {}), (24, {})], shifts=EIGHT_HOURS[:1])
    shifts = [sum(map(bool, line)) for line in solve(ward, time_limit=600).roster.values()]
    assert shifts == [6, 6, 2]


def test_a_short_staffed_ward_shares_the_overtime():
    ward = everyday(cover(D={"least": 2}), nurses=[(24, {})] * 3 + [(16, {})], shifts=EIGHT_HOURS[:1])
    shifts = [sum(map(bool, line)) for line in solve(ward, time_limit=600).roster.values()]
    assert {worked - due for worked, due in zip(shifts, (6, 6, 6, 4), strict=True)} == {1, 2}


def test_someone_who_works_only_nights_has_them_and_the_others_share_the_rest():
    nights = only("Ana", works="only", shifts=["N"])
    ward = everyday(cover(N={"target": 1}), nights, nurses=[(32, {})] * 3)
    assert "Even nights" not in missed(ward, "NNNN...NNNN...", "....NNN.......", "...........NNN")
    assert "Even nights" in missed(ward, "NNNN...NNNN...", "....NNN....NNN", "..............")


def test_so_does_someone_who_asks_for_nights_on_every_day():
    wishes = {"wishes": {"kind": "favourites", "shifts": {on(day): "N" for day in range(14)}}}
    ward = everyday(cover(N={"target": 1}), nurses=[(32, wishes), (32, {}), (32, {})])
    assert "Even nights" not in missed(ward, "NNNN...NNNN...", "....NNN.......", "...........NNN")


def test_someone_engaged_for_weekends_works_them_all():
    weekends = only("Ana", works="never", not_on=["weekend"])
    ward = everyday(cover(D={"least": 1}), weekends, nurses=[(16, {}), (40, {})], days=28)
    assert missed(ward, ".....DD" * 4, "DDDDD.." * 4) == set()


def test_she_need_not_work_long_shifts_to_earn_a_free_one():
    shifts = [EIGHT_HOURS[0], {"code": "L", "start": "07:00", "end": "19:00"}]
    ward = everyday(only("Ana", works="never", not_on=["weekend"]), nurses=[(16, {})], days=28, shifts=shifts)
    assert missed(ward, ".....DD" * 4) == set()


def test_someone_engaged_for_single_days_works_them():
    single_days = only("Ana", works="never", not_on=["mon", "wed", "sat"])
    ward = everyday(single_days, nurses=[(24, {}), (24, {})])
    assert missed(ward, "D.D..D." * 2, "DDD...." * 2) == set()
    assert missed(ward, "D.D..D." * 2, "D.D..D." * 2) == {
        "No single working days",
        "No single days off",
        "Whole weekends",
        "Even weekends",
    }


def test_a_lone_day_is_hers_only_if_she_asked_for_all_of_it():
    days_off = {"kind": "favourites", "days_off": {on(2): 3, on(4): 3}}
    assert "No single working days" in missed(everyday(nurses=[(24, {"wishes": days_off})], days=7), "DD.D...")
    wishes = days_off | {"shifts": {on(3): "D"}}
    assert "No single working days" not in missed(everyday(nurses=[(24, {"wishes": wishes})], days=7), "DD.D...")


def test_nobody_loses_a_shift_to_keep_the_cover_down_but_she_may_gain_one_to_fill_it():
    def shifts_for(target):
        desired = cover(D={"target": target}) | {"goal": {"priority": 2}}
        ward = everyday(desired, nurses=[(32, {})] * 3, days=7, shifts=EIGHT_HOURS[:1])
        return sum(bool(code) for line in solve(ward, time_limit=600).roster.values() for code in line)

    assert (shifts_for(1), shifts_for(2), shifts_for(3)) == (12, 14, 15)
