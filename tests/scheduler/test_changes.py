"""Facts that change on a day, within a period or beside it."""

import pytest

from scheduler import InputError, judge
from scheduler.formats.json_files import WARD_FILE
from scheduler.payroll import planned_hours
from tests.random_wards import changing_ward
from tests.wards import EIGHT_HOURS, broken, deviation, known, leave, make_ward, on, roster

CONTRACTS = [{"name": "Full", "hours": 40}, {"name": "Part", "hours": 24}]
SKILLS = [{"name": "RN"}]
HOURS = {"kind": "count", "what": "hours", "relative_to": "contract", "target": 0}
REST = {"kind": "rest", "hours": 11}
GOES_PART_TIME = {"contract": "Full", "changes": [{"from": on(7), "contract": "Part"}]}


def evening(**change):
    return [EIGHT_HOURS[0], EIGHT_HOURS[1] | {"changes": [change]}]


class TestAContract:
    @pytest.mark.parametrize(("line", "gap"), [("DDDDD..DDD....", 0), ("DDDDD..DDDDD..", 16), ("DDD....DDD....", 16)])
    def test_adds_up_day_by_day(self, line, gap):
        assert deviation(HOURS, line, nurses=[GOES_PART_TIME], contracts=CONTRACTS) == gap

    def test_so_does_its_own_size(self):
        contracts = [{"name": "Full", "hours": 40, "changes": [{"from": on(7), "hours": 32}]}]
        assert broken(
            HOURS | {"per": "week"}, "DDDDD..DDDDD..", nurses=[{"contract": "Full"}], contracts=contracts
        ) == ["Ana, Mon 25 – Sun 31 Jan: 40 hours, at most 32"]

    @pytest.mark.parametrize(("away", "line"), [((0, 6), ".......DDD...."), ((7, 13), "DDDDD.........")])
    def test_leave_takes_what_was_due_in_its_own_days(self, away, line):
        assert deviation(HOURS, line, nurses=[GOES_PART_TIME | {"leave": leave(*away)}], contracts=CONTRACTS) == 0

    def test_days_without_one_are_not_counted(self):
        her = {"changes": [{"from": on(7), "contract": "Part"}]}
        assert deviation(HOURS, "DDDDDD.DDD....", nurses=[her], contracts=CONTRACTS) == 0

    def test_overtime_goes_by_each_weeks_own(self):
        ward = make_ward(days=14, nurses=[GOES_PART_TIME], contracts=CONTRACTS, pay={"period": "week"})
        found = planned_hours(ward, roster("DDDDD..DDDDD.."))
        assert [(each.minutes["regular"] / 60, each.minutes["overtime"] / 60) for each in found] == [(40, 0), (24, 16)]


class TestWhoTakesADay:
    def test_a_rule_binds_her_only_while_she_has_its_contract(self):
        rule = {"kind": "availability", "works": "never", "shifts": ["N"], "who": {"contracts": ["Part"]}}
        assert broken(rule, "N......N......", nurses=[GOES_PART_TIME], contracts=CONTRACTS) == [
            "Ana, Mon 25 Jan: on Night when not available"
        ]

    @pytest.mark.parametrize("change", [{"skills": []}, {"counts_toward_cover": False}])
    def test_she_stops_counting_for_the_cover(self, change):
        her = {"skills": ["RN"], "changes": [{"from": on(2), **change}]}
        rule = {"kind": "cover", "needs": [{"skill": "RN", "least": 1}]}
        assert broken(rule, "DDD", nurses=[her], skills=SKILLS) == ["Wed 20 Jan, the whole day: 0 RN, needs 1"]

    def test_she_leaves_and_returns(self):
        her = {"contract": "Full", "changes": [{"from": on(7), "rostered": False}, {"from": on(14), "rostered": True}]}
        options = {"nurses": [her], "contracts": CONTRACTS}
        assert broken(HOURS, "DDDDD.........DDDDD..", **options) == []
        assert broken(REST, "DDDDD..D......DDDDD..", **options) == [
            "Ana, Mon 25 Jan: has a shift while not on the staff"
        ]


class TestAShiftsTimes:
    def test_the_days_before_keep_theirs(self):
        shifts = [EIGHT_HOURS[0], EIGHT_HOURS[1] | {"start": "12:00", "end": "20:00"}]
        options = {"nurses": [{"known_days": known("E")}]}
        assert broken(REST, "DED", shifts=shifts, **options) == []
        shifts[1]["changes"] = [{"until": on(-1), "start": "15:00", "end": "23:00"}]
        assert broken(REST, "DED", shifts=shifts, **options) == [
            "Ana, Sun 17 – Mon 18 Jan: less than 11 hours of rest between shifts"
        ]

    def test_hours_bands_and_patients_follow_them(self):
        shifts = evening(**{"from": on(1), "start": "12:00", "end": "18:00", "patients": 8})
        assert deviation({"kind": "count", "what": "hours", "most": 0}, "EE", shifts=shifts) == 14
        band = {"kind": "cover", "needs": [{"band": {"start": "19:00", "end": "22:00"}, "least": 1}]}
        assert broken(band, "EE", shifts=shifts) == ["Tue 19 Jan, 19:00–22:00: 0 nurses, needs 1"]
        ratio = {"kind": "cover", "needs": [{"shifts": ["E"], "patients_per_nurse": 4}]}
        assert broken(ratio, "EE", shifts=shifts) == ["Tue 19 Jan, Evening: 1 nurse, needs 2"]


class TestEditionsOfARule:
    def judged(self, rule, old, new, line):
        rule = {"name": "Limit", **rule}
        ward = make_ward(rule | old | {"ends": on(2)}, rule | new | {"starts": on(3)}, days=len(line))
        return [each.message for each in judge(ward, roster(line)).violations]

    def test_a_pattern_goes_by_its_last_day(self):
        assert self.judged({"kind": "rest"}, {"hours": 8}, {"hours": 11}, "EDED") == [
            "Ana, Wed 20 – Thu 21 Jan: less than 11 hours of rest between shifts"
        ]

    def test_a_week_across_the_change_is_not_allowed_its_limit_twice(self):
        assert self.judged({"kind": "count", "per": "week"}, {"most": 6}, {"most": 5}, "DDDDDD.") == [
            "Ana: 6 shifts, at most 5"
        ]

    def test_nor_does_it_lose_its_rest(self):
        assert len(self.judged({"kind": "rest", "limit": "weekly"}, {"hours": 24}, {"hours": 35}, "DDDDDDD")) == 1


class TestARepeatingPeriod:
    def test_is_judged_against_its_real_neighbours_too(self):
        her = {"known_days": known("N") | known("D", 7)}
        assert broken(REST, "D.....E", nurses=[her], repeats=True) == [
            "Ana, Sun 17 – Mon 18 Jan: less than 11 hours of rest between shifts",
            "Ana, Mon 18 Jan and Sun 24 Jan: less than 11 hours of rest between shifts",
            "Ana, Sun 24 – Mon 25 Jan: less than 11 hours of rest between shifts",
        ]

    def test_what_lies_within_it_is_told_once(self):
        assert (
            len(
                broken(
                    {"kind": "count", "per": "week", "most": 1},
                    "DD.....",
                    nurses=[{"known_days": known(".")}],
                    repeats=True,
                )
            )
            == 1
        )


@pytest.mark.parametrize("seed", range(20))
def test_a_file_keeps_them(seed):
    ward = changing_ward(seed)
    assert WARD_FILE.parse(WARD_FILE.format(ward), "file") == ward
    assert ward.moved(7).moved(-7) == ward


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"nurses": [{"changes": [{"skills": []}]}]}, "changes[0]: a change needs either 'from' or 'until'"),
        ({"nurses": [{"changes": [{"from": on(2)}, {"from": on(1)}]}]}, "changes: list them in order of date"),
        ({"nurses": [{"changes": [{"from": on(1), "contract": "Ful"}]}]}, "the ward has no contract 'Ful'"),
        ({"nurses": [{"changes": [{"from": on(1), "name": "Bo"}]}]}, "name: is not a key that belongs here"),
        ({"shifts": evening(**{"from": on(1), "paid_hours": 9})}, "on 2027-01-19, 9 paid hours do not fit"),
        ({"contracts": [CONTRACTS[0] | {"changes": [{"from": on(1), "hours": None}]}]}, "needs shifts or hours"),
    ],
)
def test_bad_changes_are_refused_with_their_place(options, message):
    with pytest.raises(InputError) as refusal:
        make_ward(**options)
    assert message in str(refusal.value)


def test_two_rules_of_one_name_cannot_share_a_day():
    with pytest.raises(InputError, match="must start after that ends"):
        make_ward(REST | {"name": "Rest", "ends": on(3)}, REST | {"name": "Rest", "starts": on(3)})
