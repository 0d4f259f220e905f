from scheduler import judge, solve
from tests.wards import leave, make_ward, on, roster, sentence

ONE_NIGHT = {"kind": "cover", "needs": [{"shifts": ["N"], "target": 1}]}
NIGHTS = {"kind": "balance", "shifts": ["N"]}


def unevenness(rule, *lines, others=(ONE_NIGHT,), **options):
    options.setdefault("nurses", len(lines))
    ward = make_ward(rule | {"goal": {}}, *others, days=len(lines[0]), **options)
    return judge(ward, roster(*lines)).levels[0]


def test_an_even_share_costs_nothing_and_a_wide_gap_costs_more_than_two_narrow_ones():
    assert unevenness(NIGHTS, "NNN...", "...NNN") == 0
    assert unevenness(NIGHTS, "NNNN..", "....NN") == 1 + 1
    assert unevenness(NIGHTS, "NNNNN.", ".....N") == (2 + 1) + (2 + 1)


def test_a_share_between_two_whole_numbers_allows_either():
    assert unevenness(NIGHTS, "NNN..", "...NN") == 0


def test_shares_go_by_contract_size():
    contracts = [{"name": "Full", "hours": 40}, {"name": "Half", "hours": 20}]
    staff = {"contracts": contracts, "nurses": [{"contract": "Full"}, {"contract": "Half"}]}
    assert unevenness(NIGHTS, "NNNN..", "....NN", **staff) == 0


def test_shares_go_by_the_days_on_which_she_can_work():
    assert unevenness(NIGHTS, "NNNN..", "....NN", nurses=[{}, {"leave": leave(0, 2)}]) == 0


def test_someone_who_may_not_work_nights_has_no_share():
    days_only = {"kind": "availability", "works": "never", "shifts": ["N"], "who": {"nurses": ["Cy"]}}
    assert unevenness(NIGHTS, "NNN...", "...NNN", "DDDDDD", others=[ONE_NIGHT, days_only]) == 0


def test_holidays():
    rule, holidays = {"kind": "balance", "on": ["holiday"]}, {on(0): "", on(1): ""}
    assert unevenness(rule, "N.NN", ".N..", holidays=holidays) == 0
    assert unevenness(rule, "NN..", "..NN", holidays=holidays) == 2


def test_weekends():
    rule = {"kind": "balance", "what": "weekends"}
    assert unevenness(rule, "NNNNNNN.......", ".......NNNNNNN") == 0
    assert unevenness(rule, ".....NN.....NN", "NNNNN..NNNNN..") == 2


def test_overtime():
    rule = {"kind": "balance", "what": "overtime"}
    staff = {"contracts": [{"name": "Two", "shifts": 2, "days": 6}], "nurses": [{"contract": "Two"}] * 2}
    assert unevenness(rule, "NNN...", "...NNN", **staff) == 0
    assert unevenness(rule, "NNNN..", "....NN", **staff) == 1


def test_disappointment_is_spread_and_not_heaped_on_one():
    sheet = {"kind": "favourites", "days_off": {on(day): 1 for day in range(4)}}
    rule = {"kind": "balance", "what": "wishes", "goal": {}}
    result = solve(make_ward(rule, ONE_NIGHT, days=4, nurses=[{"wishes": sheet}] * 4))
    assert [line.count("N") for line in result.roster.values()] == [1, 1, 1, 1]


def test_as_a_must_it_allows_the_gap_that_is_given():
    ward = make_ward(NIGHTS | {"within": 1}, ONE_NIGHT, days=6, nurses=2)
    assert judge(ward, roster("NNNN..", "....NN")).is_legal
    assert [violation.message for violation in judge(ward, roster("NNNNN.", ".....N")).violations] == [
        "Ana: 5 Night shifts; a fair share is 3",
        "Bo: 1 Night shift; a fair share is 3",
    ]


def test_its_sentence():
    assert sentence(NIGHTS) == "Nurses get an even share of Night shifts."
