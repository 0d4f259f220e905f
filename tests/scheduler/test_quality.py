import pytest

from scheduler.grid import to_lines
from scheduler.lowering import lower
from scheduler.parts.colours import shift_colours
from scheduler.patterns import Pattern
from scheduler.quality import Gauge, Spread
from scheduler.reading import Reading
from tests.wards import EIGHT_HOURS, TWELVE_HOURS, known, leave, make_ward, on, roster


def measured(*lines, rules=(), **options):
    options.setdefault("nurses", len(lines))
    problem = lower(make_ward(*rules, days=len(lines[0]), **options))
    return Gauge(problem).measure(Reading.of(problem, to_lines(problem.timeline, roster(*lines))))


@pytest.mark.parametrize(
    ("line", "options", "patterns"),
    [
        ("DDEE...", {}, {}),
        ("EEDD...", {}, {Pattern.QUICK_RETURN: 1}),
        ("DD.....", {"nurses": [{"known_days": known("EE")}]}, {Pattern.QUICK_RETURN: 1}),
        ("DD...EE", {"repeats": True}, {Pattern.QUICK_RETURN: 1}),
        ("NN..DDD", {}, {}),
        ("NN.EE..", {}, {Pattern.SHORT_REST: 1, Pattern.LONE_DAY_OFF: 1}),
        ("DDDDDDD", {}, {Pattern.LONG_RUN: 1}),
        ("DDDDDDD", {"repeats": True}, {Pattern.LONG_RUN: 1}),
        ("NNNNN..", {}, {Pattern.LONG_RUN: 1}),
        ("DDDDD..", {"shifts": TWELVE_HOURS}, {Pattern.LONG_RUN: 1}),
        ("..N....", {}, {Pattern.LONE_NIGHT: 1, Pattern.LONE_DAY: 1}),
        ("..N....", {"nurses": [{"leave": leave(1, 1)}]}, {}),
        ("....DD.", {}, {Pattern.SPLIT_WEEKEND: 1}),
    ],
)
def test_patterns(line, options, patterns):
    assert +measured(line, **options).patterns == patterns


def test_a_place_that_two_rules_ask_for_is_short_once():
    needs = [{"shifts": ["D"], "least": 2}]
    rules = [
        {"kind": "cover", "needs": [{"shifts": ["D"], "least": 1}]},
        {"kind": "cover", "needs": needs, "goal": {"growing": True}},
        {"kind": "cover", "needs": needs, "goal": {"priority": 2}},
    ]
    quality = measured("DD.", "D..", rules=rules)
    assert (quality.short_of_minimum, quality.short_of_desired) == (1, 3)


def test_wishes_shares_and_hours():
    wishes = {"kind": "favourites", "days_off": {on(0): 3, on(6): 1}, "shifts": {on(1): "N"}}
    nurses = [{"contract": "Full", "wishes": wishes}, {"contract": "Half"}]
    contracts = [{"name": "Full", "hours": 40}, {"name": "Half", "hours": 20}]
    quality = measured("NNNN...", "....NN.", nurses=nurses, contracts=contracts)
    assert (quality.wishes_granted, quality.wishes, quality.days_off_granted, quality.days_off_wished) == (2, 3, 1, 2)
    assert quality.nights == Spread(2, 4, 0)
    assert quality.weekends == pytest.approx(Spread(0, 1, 2 / 3))
    assert quality.widest_gap_from_contract == 8


def test_who_has_no_free_weekend():
    assert measured("......D" * 4, "......D" * 3 + "." * 7).with_no_free_weekend == 1


def test_only_a_night_is_dark_and_a_chosen_colour_stays():
    late = {"code": "L", "start": "12:00", "end": "20:00"}
    chosen = {"code": "X", "start": "06:00", "end": "12:00", "colour": "amber"}
    shifts = make_ward(shifts=[EIGHT_HOURS[2], EIGHT_HOURS[0], late, EIGHT_HOURS[1], chosen]).shifts
    assert shift_colours(shifts) == {"N": "indigo", "D": "lime", "L": "sky", "E": "violet", "X": "amber"}
