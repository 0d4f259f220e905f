from tests.wards import broken, deviation, known, leave, sentence

AFTER_NIGHT = {"kind": "sequence", "pattern": ["N", ["D", "E"]]}
LONE_DAY = {"kind": "sequence", "pattern": ["off", "work", "off"]}


def test_only_the_exact_pattern_is_a_breach():
    assert broken(AFTER_NIGHT, "DNN.DNE") == ["Ana, Sat 23 – Sun 24 Jan: Night, then Day or Evening"]


def test_overlapping_occurrences_each_count():
    assert deviation(LONE_DAY, ".D.D.D.") == 3


def test_it_looks_across_a_known_or_repeating_edge_only():
    assert deviation(AFTER_NIGHT, "D.N") == 0
    assert deviation(AFTER_NIGHT, "D.N", repeats=True) == 1
    assert deviation(AFTER_NIGHT, "D.N", nurses=[{"known_days": known("N") | known("E", first=3)}]) == 2


def test_leave_is_like_a_day_off_but_is_no_breach_by_itself():
    away = [{"leave": leave(0, 2)}]
    assert deviation(LONE_DAY, "...D.", nurses=away) == 1
    assert deviation({"kind": "sequence", "pattern": ["off", "off"]}, "...DD", nurses=away) == 0


def test_it_can_be_tied_to_the_day_on_which_it_starts():
    assert deviation(AFTER_NIGHT | {"on": ["wed"]}, "NDNDND") == 1


def test_its_sentence():
    assert sentence(LONE_DAY) == "Nurses never have a day off, then work, then a day off."


class TestLeave:
    RULE = {"kind": "sequence", "pattern": ["N", "leave"]}

    def test_it_is_not_just_any_day_off(self):
        nurses = [{"leave": leave(1, 2)}, {}]
        assert broken(self.RULE, "N..", "N..", nurses=nurses) == ["Ana, Mon 18 – Tue 19 Jan: Night, then leave"]

    def test_it_may_begin_after_the_period(self):
        assert deviation(self.RULE, "..N", nurses=[{"leave": leave(3, 9)}]) == 1

    def test_it_may_be_one_of_several_in_a_step(self):
        rule = {"kind": "sequence", "pattern": ["N", ["leave", "E"]]}
        assert deviation(rule, "N.NEN.", nurses=[{"leave": leave(1, 1)}]) == 2
