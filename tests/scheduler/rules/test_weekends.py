from datetime import date

import pytest

from tests.wards import broken, deviation, known, leave, on, sentence

FREE, BOTH, SATURDAY, SUNDAY = "DDDD...", ".....DD", ".....D.", "......D"
ALTERNATE = {"kind": "weekends", "most": 1, "of_any": 2}
WHOLE = {"kind": "weekends", "limit": "whole"}
ROTA = {"kind": "weekends", "limit": "rota", "off": on(-8)}


def test_a_weekend_counts_once_whichever_days_she_works():
    rule = {"kind": "weekends", "most": 2}
    assert broken(rule, BOTH + SUNDAY + FREE) == []
    assert broken(rule, BOTH + SUNDAY + SATURDAY) == ["Ana: 3 weekends worked, at most 2"]


def test_the_least_weekends_shrinks_with_leave():
    rule = {"kind": "weekends", "least": 2}
    assert deviation(rule, "." * 14) == 2
    assert deviation(rule, "." * 14, nurses=[{"leave": leave(5, 6)}]) == 1


def test_so_many_of_any_few():
    assert deviation(ALTERNATE, BOTH + FREE + BOTH + FREE) == 0
    assert deviation(ALTERNATE, FREE + BOTH + SUNDAY + FREE) == 1


def test_the_last_rosters_weekend_counts():
    assert deviation(ALTERNATE, BOTH + FREE, nurses=[{"known_days": known("D.")}]) == 1


def test_a_repeating_period_wraps():
    assert deviation(ALTERNATE, BOTH + FREE + BOTH, repeats=True) == 1
    assert deviation(ALTERNATE, BOTH + BOTH, repeats=True) == 1


def test_a_period_that_starts_on_sunday_counts_that_weekend():
    assert deviation({"kind": "weekends", "most": 0}, "D..", start=date(2027, 1, 24)) == 1


def test_the_unit_says_what_makes_a_weekend():
    never = {"kind": "weekends", "most": 0}
    assert [deviation(never, line, weekend={"eve_shifts": ["N"]}) for line in ("....E..", "....N..")] == [0, 1]
    assert [deviation(never, line, weekend={"days": ["fri", "sat"]}) for line in (SUNDAY, "....D..")] == [0, 1]


def test_a_fixed_rota():
    assert broken(ROTA, FREE + BOTH + FREE + BOTH) == []
    assert broken(ROTA, FREE + BOTH + SUNDAY) == ["Ana, Sun 7 Feb: works on a weekend off"]
    assert deviation(ROTA, BOTH + BOTH + BOTH) == 2
    assert deviation(ROTA | {"every": 3}, BOTH + FREE + BOTH) == 0


def test_both_days_or_neither():
    assert broken(WHOLE, BOTH + FREE + SUNDAY) == ["Ana, Sat 6 – Sun 7 Feb: a split weekend"]
    assert deviation(WHOLE, SATURDAY + SUNDAY) == 2


def test_a_day_of_leave_does_not_split_a_weekend():
    assert deviation(WHOLE, SUNDAY, nurses=[{"leave": leave(5, 5)}]) == 0


def test_its_sentence():
    assert sentence(ALTERNATE) == "Nurses work at most 1 weekend of any 2."


class TestInARow:
    ON, FREE = "......D", "......."

    def missed(self, limits, weekends, **options):
        line = "".join(self.ON if each == "x" else self.FREE for each in weekends)
        return deviation({"kind": "weekends", "limit": "in_a_row", **limits}, line, **options)

    @pytest.mark.parametrize(("weekends", "over"), [("xx-xx", 0), ("xxx-x", 1), ("xxxxx", 3)])
    def test_the_most(self, weekends, over):
        assert self.missed({"most": 2}, weekends) == over

    @pytest.mark.parametrize(("weekends", "short"), [("-xxx-", 0), ("-xx--", 1), ("-x-x-", 4), ("x---x", 0)])
    def test_the_least_of_which_a_row_at_an_unknown_edge_is_free(self, weekends, short):
        assert self.missed({"least": 3}, weekends) == short

    def test_it_looks_across_the_edges(self):
        assert self.missed({"most": 2}, "x-", nurses=[{"known_days": known(self.ON * 2)}]) == 1
        assert self.missed({"least": 2}, "--", nurses=[{"known_days": known(self.FREE + self.ON)}]) == 1
        assert self.missed({"most": 1}, "x-x", repeats=True) == 1

    def test_a_row_that_leave_cuts_short_is_no_breach(self):
        assert self.missed({"least": 2}, "-x-", nurses=[{"leave": leave(19, 20)}]) == 0


@pytest.mark.parametrize(("line", "mixed"), [(".....DD", 0), ("....DN.", 0), (".....DE", 1)])
def test_the_same_shift_all_weekend(line, mixed):
    assert deviation({"kind": "weekends", "limit": "same_shift"}, line) == mixed


def test_the_same_shift_holds_over_a_day_off_in_a_long_weekend():
    assert (
        deviation({"kind": "weekends", "limit": "same_shift"}, "....D.E", weekend={"days": ["fri", "sat", "sun"]}) == 1
    )
