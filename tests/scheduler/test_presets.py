from datetime import date
from threading import Event

import pytest

from benchmarks.wards import realistic_ward
from scheduler import InputError, judge, solve
from scheduler.presets import EVERYDAY, law_of, presets
from scheduler.presets.adding import with_presets
from tests.wards import EIGHT_HOURS, MONDAY, TWELVE_HOURS, known, leave, make_ward, roster

SKILLS = [{"name": "Senior", "includes": ["RN"]}, {"name": "RN"}, {"name": "Nursing assistant"}]


def breaks(key, *lines, licensed=(), **options):
    options.setdefault("nurses", len(lines))
    ward = with_presets(make_ward(days=len(lines[0]), **options), [key], licensed=licensed)
    return {violation.rule for violation in judge(ward, roster(*lines)).violations}


@pytest.mark.parametrize("key", presets())
def test_each_gives_a_legal_roster_for_a_ward_of_30(key):
    ward, stop = realistic_ward(30, key, latest=True), Event()
    names = {rule["name"] for rule in presets()[key].rules} - {"No long runs of long shifts"}
    assert names <= {rule.name for rule in ward.rules}
    result = solve(ward, time_limit=600, stop=stop, on_progress=lambda progress: progress.roster and stop.set())
    assert judge(ward, result.roster).is_legal


@pytest.mark.parametrize("preset", presets().values(), ids=presets())
def test_each_says_what_it_leaves_out_and_keeps_the_names_by_which_an_older_edition_is_known(preset):
    assert preset.leaves_out
    for edition in preset.past_editions:
        assert {rule["name"] for rule in edition.rules} <= {rule["name"] for rule in preset.rules}


def test_the_everyday_goals_set_no_must():
    assert all(rule.goal for rule in with_presets(make_ward(shifts=TWELVE_HOURS), [EVERYDAY]).rules)


def test_a_rule_about_nights_is_left_out_of_a_ward_with_none():
    rules, left_out = presets()["japan"].fitted(make_ward(shifts=EIGHT_HOURS[:2]).shifts, [], MONDAY)
    assert [rule.name for rule in rules] == ["11 hours between shifts", "Five days in a row"]
    assert left_out == ["Eight nights a month", "Two nights in a row"]


def test_part_timers_are_found_by_the_size_of_their_contract():
    ward = make_ward(contracts=[{"name": "A", "hours": 64, "days": 14}, {"name": "B", "shifts": 3}])
    rules, _ = presets()["oregon-study"].fitted(ward.shifts, ward.contracts, MONDAY)
    assert next(rule for rule in rules if rule.name == "Part-timers' week").who.contracts == ("B",)


@pytest.mark.parametrize(
    ("country", "region", "shifts", "key"),
    [
        ("FR", "", EIGHT_HOURS, "eu"),
        ("DE", "BY", EIGHT_HOURS, "germany"),
        ("GB", "SCT", EIGHT_HOURS, "uk"),
        ("US", "TX", TWELVE_HOURS, "us-12-hour"),
        ("US", "TX", EIGHT_HOURS, "us"),
        ("US", "OR", TWELVE_HOURS, "oregon"),
        ("CA", "ON", EIGHT_HOURS, "ontario"),
        ("CA", "BC", EIGHT_HOURS, None),
        ("", "", EIGHT_HOURS, None),
    ],
)
def test_the_law_of_a_place(country, region, shifts, key):
    assert law_of(country, region, make_ward(shifts=shifts).shifts) == presets().get(key)


class TestAddingToAWard:
    def test_a_rule_of_its_own_with_the_same_name_does_not_keep_the_law_out(self):
        ward = with_presets(make_ward({"kind": "rest", "name": "Daily rest", "hours": 8}), ["eu"])
        assert [rule.name for rule in ward.rules][:2] == ["Daily rest", "Daily rest (EU working time)"]

    def test_a_rule_that_it_has_is_not_added_again(self):
        once = with_presets(make_ward(), [EVERYDAY, "oregon"])
        assert with_presets(once, ["oregon", EVERYDAY, EVERYDAY]) == once

    def test_an_unknown_preset_or_skill_is_named(self):
        with pytest.raises(InputError, match="no preset 'ontaro'; did you mean 'ontario'"):
            with_presets(make_ward(), ["ontaro"])
        with pytest.raises(InputError, match="no skill 'rn'; did you mean 'RN'"):
            with_presets(make_ward(skills=SKILLS), ["california-icu"], licensed=["rn"])


class TestTheLaw:
    @pytest.mark.parametrize("key", ["eu", "uk"])
    def test_leave_does_not_dilute_two_weeks_of_72_hours(self, key):
        line = "DDD.DDDDDD.DDD" + "." * 14
        assert "Average week" in breaks(key, line, shifts=TWELVE_HOURS, nurses=[{"leave": leave(14, 27)}])
        assert "Average week" not in breaks(key, line, shifts=TWELVE_HOURS)

    @pytest.mark.parametrize("key", ["eu", "uk", "ontario", "germany"])
    def test_a_shift_of_24_hours_is_illegal_however_little_it_pays(self, key):
        shifts = [{"code": "W", "start": "08:00", "end": "08:00", "paid_hours": 12}]
        assert breaks(key, "W......", shifts=shifts)

    def test_night_work_averages_8_hours_even_after_quiet_months(self):
        quiet = [{"known_days": known("." * 91)}]
        assert breaks("eu", "NNNNN.." * 4, shifts=TWELVE_HOURS, nurses=quiet) == {"Night work"}
        assert breaks("eu", "DDDDD.." * 4, shifts=TWELVE_HOURS, nurses=quiet) == set()

    def test_germany_allows_10_hours_a_day(self):
        assert breaks("germany", "D......", shifts=TWELVE_HOURS) == {"Longest day"}

    def test_ontario_bars_a_week_of_84_hours(self):
        assert breaks("ontario", "DDDDDDD", shifts=TWELVE_HOURS) == {"Longest week", "Weekly rest"}

    def test_south_korea_bars_a_quick_return(self):
        assert breaks("south-korea", "ED.....") == {"Rest between shifts"}

    @pytest.mark.parametrize(("ends", "broken"), [("00:30", {"Eight nights a month"}), ("00:00", set())])
    def test_in_japan_an_evening_that_passes_midnight_counts_among_the_nights(self, ends, broken):
        shifts = [{"code": "E", "start": "16:00", "end": ends}, {"code": "N", "start": "00:00", "end": "08:30"}]
        assert breaks("japan", "NN.EEE." * 4, shifts=shifts, start=date(2027, 2, 1)) == broken

    @pytest.mark.parametrize("key", ["california-icu", "oregon-icu"])
    def test_a_ratio_counts_licensed_nurses_alone(self, key):
        def with_two(skill, licensed=()):
            shifts = [{**TWELVE_HOURS[0], "patients": 4}]
            return breaks(
                key, "D", "D", shifts=shifts, skills=SKILLS, nurses=[{"skills": [skill]}] * 2, licensed=licensed
            )

        assert with_two("Nursing assistant") == {"Intensive care ratio"}
        assert with_two("RN") == with_two("Senior") == set()
        assert with_two("RN", licensed=["Senior"]) == {"Intensive care ratio"}
