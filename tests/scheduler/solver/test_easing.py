from scheduler import judge, solve
from scheduler.solver.easing import find_trades
from scheduler.words.storing import from_json
from tests.wards import EXACT_HOURS, crumbs_ward, make_ward
from tests.words import read


def trades_of(ward, draft=None):
    return find_trades(ward, draft or solve(ward).roster, time_limit=600)


def test_it_finds_the_smallest_easing_that_pays_and_says_what_it_costs():
    ward = crumbs_ward()
    (trade,) = trades_of(ward).found
    told = trade.as_json()
    assert str(from_json(told["message"])).startswith("Allowing 2 hours either way on contracts grants 4 more days off")
    costs = [str(from_json(cost["message"])) for cost in told["costs"]]
    assert "It takes the widest gap from a contract from 0 to 1.5 hours." in costs
    eased = ward.model_copy(update={"rules": (ward.rules[0].eased(trade.easing), ward.rules[1])})
    assert judge(eased, trade.roster).levels == (0, 0)


def test_any_other_goal_is_eased_by_its_allowance():
    (trade,) = trades_of(crumbs_ward({"kind": "cover", "name": "Cover", "needs": [{"least": 1}], "goal": {}})).found
    assert str(from_json(trade.as_json()["message"])).startswith(
        "Letting “Cover” be missed by up to 2 people grants 2 more days off"
    )
    assert "leaves 2 more places in the cover unfilled" in read(trade.costs)


def test_a_poor_draft_is_not_credited_to_an_easing():
    ward = crumbs_ward(days_off=(0, 1))
    assert trades_of(ward, dict.fromkeys(ward.names, ["S"] * 5 + [None] * 2)).found == []


def test_the_unions_goal_is_not_tried():
    trades = trades_of(crumbs_ward(EXACT_HOURS | {"locked": True}))
    assert (trades.found, trades.tried) == ([], [])


def test_an_easing_that_gains_nothing_is_reported_as_tried():
    always = {"kind": "availability", "works": "always", "on": ["mon"]}
    never = {"kind": "availability", "works": "never", "on": ["mon"], "goal": {"priority": 2}}
    trades = trades_of(make_ward({"kind": "count", "name": "Shifts", "target": 3, "goal": {}}, always, never))
    assert (trades.found, trades.tried) == ([], ["Shifts"])


def test_a_gain_of_one_day_off_is_no_trade():
    ward = crumbs_ward(days_off=(0, 1, 2))
    assert trades_of(ward.model_copy(update={"nurses": ward.nurses[:1]})).found == []


def test_no_allowance_is_offered_that_would_write_a_whole_shortage_into_the_rules():
    short = {"kind": "cover", "name": "Cover", "needs": [{"least": 3}], "goal": {}}
    assert trades_of(crumbs_ward(short)).tried == []
