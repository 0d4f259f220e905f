"""Days that hold more than one code, as the judge sees them."""

import random
from datetime import date

import pytest

from scheduler import InputError, judge
from scheduler.asking import Judge, loads_of
from scheduler.payroll import planned_hours
from tests.random_wards import VARIANTS, busy_ward, cells_by_hand
from tests.wards import SENIOR, THEATRE, THEATRE_SHIFTS, cells, leave, make_ward, on

REST = {"kind": "rest", "hours": 11}
COURSE = {"date": on(0), "name": "Course", "start": "18:00", "end": "20:00"}


def ward_for(rules, lines, **options):
    options.setdefault("nurses", len(lines))
    return make_ward(*rules, days=lines[0].count("|") + 1, **THEATRE | options)


def broken(rules, *lines, **options):
    return [each.message for each in judge(ward_for(rules, lines, **options), cells(*lines)).violations]


def hours(line, **options):
    return loads_of(ward_for([], [line], **options), cells(line))["Ana"].minutes / 60


def needs(*rows):
    return {"kind": "cover", "needs": list(rows)}


def band(start, end, **more):
    return needs({"band": {"start": start, "end": end}, "least": 1, **more})


class TestCombinations:
    def test_a_double_fills_both_shifts_and_its_handover_is_paid_once(self):
        assert broken([needs({"shifts": ["E"], "least": 1}, {"shifts": ["L"], "least": 1}), REST], "L&E") == []
        assert hours("E&L") == 7.5 + 5

    def test_she_is_one_person_on_shifts_that_are_counted_together(self):
        assert broken([needs({"shifts": ["E", "L"], "least": 2})], "E&L") == [
            "Mon 18 Jan, Early plus Late: 1 nurse, needs 2"
        ]

    def test_a_band_is_spanned_by_a_double_and_not_by_a_split_shift(self):
        assert broken([band("12:00", "18:00")], "E&L") == []
        assert len(broken([band("12:00", "13:00")], "E 07:00-11:00&L")) == 1

    def test_rest_is_asked_between_two_shifts_that_are_not_listed(self):
        shifts = [THEATRE_SHIFTS[0], THEATRE_SHIFTS[1] | {"start": "16:00"}]
        assert broken([REST], "E&L", shifts=shifts, combinations=[["L", "E"]]) == []
        assert broken([REST], "E&L", shifts=shifts, combinations=[]) == [
            "Ana, Mon 18 Jan: less than 11 hours of rest between shifts"
        ]
        assert broken([], "E&M") == ["Ana, Mon 18 Jan: a shift starts before the last has ended"]

    def test_the_rest_after_a_double_runs_from_its_end(self):
        rest = {"kind": "rest", "hours": 12}
        assert (len(broken([rest], "E&L | E")), broken([rest], "E | E")) == (1, [])

    @pytest.mark.parametrize(
        ("rule", "line", "count"),
        [
            ({"kind": "count", "shifts": ["@doubles"], "most": 1}, "E&L | L&C | E", 0),
            ({"kind": "count", "shifts": ["@doubles"], "most": 1}, "E&L | | E&L", 1),
            ({"kind": "count", "most": 3}, "E&L | L&C | E", 1),
            ({"kind": "availability", "works": "never", "shifts": ["@doubles"]}, "E&L | L&C | E", 1),
            ({"kind": "availability", "works": "only", "shifts": ["E"]}, "E&L | E", 1),
            ({"kind": "sequence", "pattern": ["@doubles", "E"]}, "E&L | E | E", 1),
            ({"kind": "rest", "limit": "daily", "hours": 12}, "E&L", 1),
            ({"kind": "rest", "limit": "work_in_24_hours", "hours": 12}, "E&L", 1),
            ({"kind": "rotation"}, "E&L | E", 1),
            ({"kind": "rotation"}, "E | E&L | L", 0),
        ],
    )
    def test_rules_can_limit_them(self, rule, line, count):
        assert len(broken([rule], line)) == count


class TestOnCall:
    def test_at_home_it_is_rest_and_no_hours_and_no_night(self):
        rules = [REST, {"kind": "count", "shifts": ["@nights"], "most": 0}, {"kind": "run", "most": 2}]
        assert broken(rules, "L&C | E | C | E") == []
        assert hours("L&C | C") == 6

    def test_on_site_it_is_working_time(self):
        shifts = [*THEATRE_SHIFTS[:2], THEATRE_SHIFTS[2] | {"on_call": "site"}]
        assert len(broken([REST], "L&C | E", shifts=shifts)) == 1
        assert hours("L&C", shifts=shifts) == 17

    def test_it_has_cover_of_its_own_and_fills_no_other(self):
        assert broken([needs({"shifts": ["C"], "least": 1})], "L&C") == []
        assert len(broken([needs({"least": 1}), band("22:00", "23:00")], "C")) == 2

    def test_it_is_no_day_off_for_leave_or_for_a_weekend_off(self):
        assert len(broken([], "C", nurses=[{"leave": leave(0, 0)}])) == 1
        rota = {"kind": "weekends", "limit": "rota", "off": on(5)}
        assert len(broken([rota], " | | | | | C | ")) == 1

    def test_a_call_out_is_work_and_can_break_the_rest_before_her_next_shift(self):
        assert broken([REST], "L&C +02:00-04:00 | L") == [
            "Ana, Mon 18 – Tue 19 Jan: less than 11 hours of rest between shifts"
        ]
        assert broken([REST], "L&C +21:00-23:00 | L") == []
        assert hours("L&C +21:00-23:00 +02:00-02:30") == 8.5
        assert broken([band("02:00", "03:00")], "C +01:30-04:00") == []


class TestPositions:
    COVER = needs(*({"shifts": ["E"], "position": name, "least": 1} for name in ("Charge", "A&E desk")))

    def test_she_fills_one_at_a_time_and_counts_on_her_shift_too(self):
        rules = [self.COVER, needs({"shifts": ["E"], "least": 2})]
        assert broken(rules, "E@Charge", "E@A&E desk", nurses=[SENIOR, {}]) == []
        assert broken(rules, "E@Charge", "E", nurses=[SENIOR, {}]) == ["Mon 18 Jan, Early, A&E desk: 0 nurses, needs 1"]

    def test_only_the_qualified_fill_one(self):
        assert broken([self.COVER], "E@Charge", "E@A&E desk") == [
            "Ana, Mon 18 Jan: is Charge without Senior",
            "Mon 18 Jan, Early, Charge: 0 nurses, needs 1",
        ]

    def test_it_goes_with_one_shift_of_a_double(self):
        charge = needs({"shifts": ["L"], "position": "Charge", "least": 1})
        assert len(broken([charge], "E@Charge&L", nurses=[SENIOR])) == 1
        assert broken([charge], "E@A&E desk&L@Charge", nurses=[SENIOR]) == []

    def test_a_pinned_shift_can_still_be_given_one(self):
        assert broken([], "E@Charge", nurses=[SENIOR | {"pins": {on(0): "E"}}]) == []
        assert len(broken([], "E", nurses=[SENIOR | {"pins": {on(0): "E@Charge"}}])) == 1


class TestOwnTimes:
    def test_rest_hours_and_bands_follow_them(self):
        assert len(broken([REST], "E 07:00-21:00 | E")) == 1
        assert hours("E 07:00-17:00") == 9.5  # it keeps its half hour unpaid
        assert broken([band("15:00", "17:00")], "E 07:00-17:00") == []
        assert len(broken([band("08:00", "09:00")], "E 10:00-15:00")) == 1

    def test_a_late_start_to_a_night_is_on_the_next_morning(self):
        night = [{"code": "N", "start": "22:00", "end": "07:00"}, THEATRE_SHIFTS[1]]
        assert len(broken([REST], "N 01:00-07:00 | L", shifts=night, combinations=[])) == 1

    def test_they_count_from_a_known_day(self):
        assert len(broken([REST], "E", nurses=[{"known_days": {on(-1): "L 14:00-23:00"}}])) == 1

    def test_a_clock_change_is_in_them(self):
        spring = {"start": date(2027, 3, 27), "time_zone": "Europe/Berlin"}
        assert hours("C +01:00-04:00", **spring) == 2

    def test_payroll_has_each_hour_once(self):
        line = "E&L | L&C +23:00-01:00 | E 07:00-11:00 | C"
        (planned,) = planned_hours(ward_for([], [line]), cells(line))
        assert (planned.minutes["regular"] / 60, planned.minutes["night"] / 60) == (12.5 + 8 + 3.5, 2)


class TestOtherWork:
    def test_a_course_after_a_shift_is_legal_and_adds_hours_but_no_shift(self):
        her = [{"other_work": [COURSE, COURSE | {"name": "Meeting", "start": "15:00", "end": "16:00"}]}]
        assert broken([REST, {"kind": "count", "most": 2}], "E | E", nurses=her) == []
        assert hours("E", nurses=her) == 10.5

    def test_an_overlap_is_a_double_booking(self):
        score = judge(ward_for([REST], ["L"], nurses=[{"other_work": [COURSE]}]), cells("L"))
        assert [each.is_double_booking for each in score.violations] == [True]

    def test_the_rest_runs_from_its_end_and_the_shift_beside_it_is_judged(self):
        her = [{"other_work": [COURSE | {"end": "21:00"}]}]
        assert len(broken([REST], "E | E", nurses=her)) == 1
        assert len(broken([{"kind": "availability", "works": "never", "shifts": ["E"]}], "E", nurses=her)) == 1

    def test_rest_is_due_between_a_shift_here_and_one_in_another_unit(self):
        assert len(broken([REST], "E", nurses=[{"other_work": [COURSE | {"elsewhere": True}]}])) == 1

    def test_on_call_for_another_unit_is_rest_that_no_shift_may_overlap(self):
        call = COURSE | {"start": "20:00", "end": "08:00", "elsewhere": True, "on_call": True}
        assert broken([REST], "E | L", nurses=[{"other_work": [call]}]) == []
        assert len(broken([REST], "E | E", nurses=[{"other_work": [call]}])) == 1


def test_a_shift_by_hand_breaks_nothing_and_this_one_fills_no_need():
    assert broken([], "M") == []
    assert len(broken([needs({"shifts": ["M"], "least": 1}, {"least": 1})], "M")) == 2


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("E&X", "no shift has the code 'X'"),
        ("E&", "no shift has the code ''"),
        ("E@Chrage", "no position 'Chrage'; did you mean 'Charge'"),
        ("E 07:00-25:00", "'25:00' is not a time"),
        ("E +01:00-02:00", "Early is not on call at home"),
        ("E&E&E&E&E", "4 shifts at most"),
    ],
)
def test_a_cell_that_cannot_be_read_is_refused_with_its_place(text, fault):
    with pytest.raises(InputError, match=f"Ana, 2027-01-19: .*{fault}"):
        broken([], f"E | {text}")
    with pytest.raises(InputError, match=f"pins.*{fault}"):
        make_ward(nurses=[{"pins": {on(1): text}}], **THEATRE)


@pytest.mark.parametrize("seed", range(len(VARIANTS)))
def test_a_judge_that_lowers_one_nurse_again_agrees_with_one_that_lowers_the_ward(seed):
    ward = busy_ward(seed, sizes=((2, 7), (3, 7)))
    rng = random.Random(seed)
    roster = {key: [rng.choice(["D", "N", "C", None, None]) for _ in range(7)] for key in ward.names}
    kept = Judge(ward)
    for _ in range(5):
        before = kept.read(roster)
        assert before.figures
        key, day = rng.choice(list(roster)), rng.randrange(7)
        roster[key][day] = rng.choice(cells_by_hand(ward.shifts[2].on_call))
        foreseen = before.what_if({(key, ward.period.dates[day]): roster[key][day]})

        judged, afresh = kept.read(roster), judge(ward, roster)
        assert (judged.score.levels, set(judged.score.violations)) == (afresh.levels, set(afresh.violations))
        assert not foreseen.broken or not afresh.is_legal
        assert [each.figures for each in judged.figures[:2]] == [
            each.figures for each in Judge(ward).read(roster).figures[:2]
        ]
