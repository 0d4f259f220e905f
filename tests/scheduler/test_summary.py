from scheduler.grid import to_lines
from scheduler.lowering import lower
from scheduler.reading import Reading
from scheduler.summary import Summary
from tests.wards import make_ward, on, roster
from tests.words import read


def series_of(figures, ward, *lines):
    problem = lower(ward)
    return figures(Summary(problem), Reading.of(problem, to_lines(problem.timeline, roster(*lines))))


def table(figures, ward, *lines):
    series = series_of(figures, ward, *lines)
    return read({s.title: [f and (f.value, f.target, f.state) for f in s.figures] for s in series})


def test_each_nurse_is_set_against_her_narrowest_targets():
    sheet = {"kind": "favourites", "shifts": {on(0): "D", on(1): "N", on(5): "D"}, "days_off": {on(6): 3}}
    ward = make_ward(
        {"kind": "count", "least": 2, "most": 5},
        {"kind": "count", "target": 4, "goal": {}},
        {"kind": "wishes", "what": "day_off_points", "each": 3, "goal": {}},
        contracts=[{"name": "Half", "hours": 20}],
        nurses=[{"wishes": sheet}, {"contract": "Half"}],
    )
    assert table(Summary.nurses, ward, "DDD....", "D......") == {
        "shifts": [(3, "4", "missed"), (1, "4", "broken")],
        "hours": [(24, "", "met"), (8, "20", "met")],
        "wishes granted": [(2, "3", "met"), None],
        "day-off points": [(3, "≥ 3", "met"), None],
    }


def test_the_mean_and_the_spread():
    ward = make_ward(nurses=2)
    shifts = series_of(Summary.nurses, ward, "DD.....", "DDDDDD.")[0]
    assert (shifts.mean, shifts.spread, shifts.lowest, shifts.highest) == (4, 2, 2, 6)


def test_cover_has_a_row_wherever_a_rule_looks():
    ward = make_ward(
        {"kind": "cover", "needs": [{"shifts": ["D"], "least": 1}]},
        {"kind": "cover", "needs": [{"shifts": ["D"], "target": 2}], "goal": {}},
        days=3,
        nurses=2,
    )
    asked = "at least 1 nurse; exactly 2 nurses"
    assert table(Summary.cover, ward, "DD.", "D.N") == {
        "Day": [(2, asked, "met"), (1, asked, "missed"), (0, asked, "broken")]
    }


def test_with_no_cover_rule_each_shift_is_counted():
    counts = table(Summary.cover, make_ward(days=1, nurses=2), "N", "N")
    assert {title: row[0][0] for title, row in counts.items()} == {"Day": 0, "Evening": 0, "Night": 2}
