from tests.wards import broken, deviation, known, leave, on, sentence

FIVE = {"kind": "run", "most": 5}
NIGHT_BLOCKS = {"kind": "run", "of": ["N"], "least": 2, "most": 3}


def test_the_longest_run_at_its_limit():
    assert broken(FIVE, "DDEEN.DDDDD") == []
    assert broken(FIVE, ".DDEENNN.") == ["Ana, Tue 19 – Mon 25 Jan: more than 5 working days in a row"]


def test_a_goal_counts_each_day_too_many_or_too_few():
    assert deviation(FIVE, "DDDDDDDD") == 3
    assert deviation({"kind": "run", "least": 3}, ".D.DD.DDD.") == 2 + 1


def test_blocks_of_nights():
    assert broken(NIGHT_BLOCKS, ".NN.DNNN.") == []
    assert broken(NIGHT_BLOCKS, "DN.NNNN.") == [
        "Ana, Mon 18 – Wed 20 Jan: a lone Night shift",
        "Ana, Thu 21 – Sun 24 Jan: more than 3 Night shifts in a row",
    ]


def test_a_run_at_an_unknown_edge_may_be_short():
    assert broken(NIGHT_BLOCKS, "N...N") == []


def test_a_run_that_began_in_the_previous_roster():
    history = [{"known_days": known(".DDD")}]
    assert broken(FIVE, "DD.", nurses=history) == []
    assert broken(FIVE, "DDD", nurses=history) == ["Ana, Fri 15 – Wed 20 Jan: more than 5 working days in a row"]


def test_a_block_that_began_in_the_previous_roster_must_be_finished():
    assert deviation(NIGHT_BLOCKS, "...", nurses=[{"known_days": known(".N")}]) == 1


def test_a_run_into_the_next_roster():
    assert deviation(FIVE, ".DD", nurses=[{"known_days": known("DDDD", first=3)}]) == 1


def test_a_breach_wholly_in_the_past_does_not_block_the_present():
    assert broken(FIVE, ".DD", nurses=[{"known_days": known("DDDDDDDD")}]) == []


def test_a_repeating_period_wraps():
    assert deviation(FIVE, "DDD.DDD") == 0
    assert deviation(FIVE, "DDD.DDD", repeats=True) == 1


def test_leave_ends_a_run_and_other_work_does_not():
    study = [{"date": on(3), "name": "Course", "start": "09:00", "end": "17:00"}]
    assert deviation(FIVE, "DDD.DDD", nurses=[{"leave": leave(3, 3)}]) == 0
    assert deviation(FIVE, "DDD.DDD", nurses=[{"other_work": study}]) == 2


def test_leave_is_not_too_many_days_off():
    rule = {"kind": "run", "of": ["off"], "most": 2}
    assert deviation(rule, "D.....D") == 3
    assert deviation(rule, "D.....D", nurses=[{"leave": leave(1, 4)}]) == 0


def test_it_counts_from_the_day_that_it_comes_into_force():
    assert deviation(FIVE | {"starts": on(7)}, "DDDDDDDD") == 1


def test_its_sentence():
    assert sentence(NIGHT_BLOCKS | {"who": {"nurses": ["Ana"]}, "ends": on(0)}) == (
        "Ana works 2 to 3 Night shifts in a row, until 18 Jan 2027."
    )


def test_a_lone_day_of_leave_or_of_study_is_not_a_short_run():
    study = [{"date": on(1), "name": "Course", "start": "09:00", "end": "17:00"}]
    assert deviation({"kind": "run", "of": ["off"], "least": 2}, "D.D", nurses=[{"leave": leave(1, 1)}]) == 0
    assert deviation({"kind": "run", "least": 2}, "...", nurses=[{"other_work": study}]) == 0
