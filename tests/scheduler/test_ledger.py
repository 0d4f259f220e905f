import pytest

from scheduler import solve
from scheduler.ledger import added_up, owed_of, roster_ledger
from tests.wards import broken, leave, make_ward, on, roster

ONE_NIGHT = {"kind": "cover", "needs": [{"shifts": ["N"], "target": 1}, {"shifts": ["D", "E"], "most": 0}]}


def owed(subject, *lines, rules=(), nurses=None, **options):
    ward = make_ward(*rules, days=len(lines[0]), nurses=nurses or len(lines), **options)
    return [owed_of(account).get(subject, 0) for account in roster_ledger(ward, roster(*lines)).values()]


def wishing(**sheet):
    return {"wishes": {"kind": "favourites", **sheet}}


def test_each_burden_against_an_even_share():
    lines = ("NNN..DD", "N......")
    assert owed("nights", *lines) == [1, -1]
    assert owed("weekends", *lines) == [0.5, -0.5]
    assert owed("holidays", *lines, holidays={on(0): "", on(1): ""}) == [0.5, -0.5]


def test_a_share_goes_by_contract_and_by_time_on_the_ward():
    contracts = [{"name": "Full", "hours": 32}, {"name": "Half", "hours": 16}]
    nurses = [{"contract": "Full"}, {"contract": "Half"}]
    assert owed("nights", "NNNN..", "NN....", nurses=nurses, contracts=contracts) == [0, 0]
    assert owed("overtime", "DDDDDDD", "DD.....", nurses=nurses, contracts=contracts) == [8, -8]
    for away in ({"starts": on(3)}, {"leave": leave(0, 2)}):
        assert owed("nights", "NNNN..", "....NN", nurses=[{}, away]) == [0, 0]


@pytest.mark.parametrize(
    "sheet",
    [
        {"kind": "favourites", "shifts": {on(day): "N" for day in range(6)}},
        {"kind": "scores", "scores": {on(day): {"D": 2, "E": 2} for day in range(6)}},
    ],
)
def test_nights_that_she_asked_for_are_neither_owed_nor_held_against_her(sheet):
    assert owed("nights", "NNNNNN", "NNN...", "N.....", nurses=[{"wishes": sheet}, {}, {}]) == [0, 1, -1]


@pytest.mark.parametrize(("works", "hers"), [("only", "NNNNNN"), ("never", "DDDDDD")])
def test_nor_are_they_for_someone_who_works_only_nights_or_none(works, hers):
    rule = {"kind": "availability", "who": {"nurses": ["Ana"]}, "works": works, "shifts": ["N"]}
    assert owed("nights", hers, "NNN...", "N.....", rules=[rule]) == [0, 1, -1]


def test_wishes_go_by_the_wards_rate_and_stop_at_a_target():
    nurses = [wishing(shifts={on(day): "D" for day in range(4)})] * 2
    assert owed("wishes", "DDDD", "DDNN", nurses=nurses) == [-1, 1]
    target = {"kind": "wishes", "what": "preferred_shifts", "each": 2, "goal": {}}
    assert owed("wishes", "DDDD", "DDNN", nurses=nurses, rules=[target]) == [0, 0]


def test_rosters_add_up_and_a_newcomer_is_level():
    first, second = (
        roster_ledger(make_ward(days=2, nurses=len(each)), roster(*each)) for each in (["NN", ".."], ["N."] * 3)
    )
    assert [account["nights"] for account in added_up([first, second]).values()] == [(3, 2, 1), (1, 2, -1), (1, 1, 0)]


@pytest.mark.parametrize("lucky", [0, 1])
@pytest.mark.parametrize("what", ["fairly", "day_off_points"])
def test_whoever_is_owed_wishes_gets_the_one_that_both_want(lucky, what):
    nurses = [wishing(days_off={on(0): 3}) | {"owed": {"wishes": int(n == lucky)}} for n in range(2)]
    ward = make_ward(ONE_NIGHT, {"kind": "wishes", "what": what, "goal": {}}, days=1, nurses=nurses)
    assert list(solve(ward).roster.values())[lucky] == (None,)


@pytest.mark.parametrize(
    ("subject", "rule"), [("nights", {"shifts": ["N"]}), ("holidays", {"on": ["holiday"]})], ids=["nights", "holidays"]
)
def test_whoever_is_owed_a_burden_gets_less_of_it(subject, rule):
    nurses = [{"owed": {subject: 1}}, {"owed": {subject: -1}}]
    holidays = dict.fromkeys(map(on, range(6)), "")
    ward = make_ward(ONE_NIGHT, {"kind": "balance", "goal": {}, **rule}, days=6, nurses=nurses, holidays=holidays)
    assert [line.count("N") for line in solve(ward).roster.values()] == [2, 4]


def test_weekends_and_overtime_too():
    nurses = [{"contract": "Few", "owed": {"weekends": sign, "overtime": 8 * sign}} for sign in (1, -1)]
    options = {"days": 14, "nurses": nurses, "contracts": [{"name": "Few", "hours": 20}]}
    ana, bo = solve(
        make_ward(ONE_NIGHT, {"kind": "balance", "what": "weekends", "goal": {}}, **options)
    ).roster.values()
    assert not any(ana[5:7] + ana[12:])
    ana, bo = solve(
        make_ward(ONE_NIGHT, {"kind": "balance", "what": "overtime", "goal": {}}, **options)
    ).roster.values()
    assert (ana.count("N"), bo.count("N")) == (6, 8)


def test_the_past_never_makes_a_roster_illegal():
    assert broken({"kind": "balance", "shifts": ["N"]}, "..", "..", nurses=[{"owed": {"nights": -9}}, {}]) == []
