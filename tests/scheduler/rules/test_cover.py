import pytest

from tests.wards import broken, deviation, known, on, sentence

LATE = [
    {"code": "D", "name": "Day", "start": "07:00", "end": "15:00"},
    {"code": "L", "name": "Late", "start": "23:00", "end": "11:00"},
]
GRADES = [{"name": "RN"}, {"name": "Senior", "includes": ["RN"]}, {"name": "Chief", "includes": ["Senior"]}]
MORNING = {"start": "07:00", "end": "11:00"}


def cover(**need):
    return {"kind": "cover", "needs": [need]}


def staff(*skills):
    return {"skills": GRADES, "nurses": [{"skills": [skill] if skill else []} for skill in skills]}


def test_the_least_and_the_most_at_their_limits():
    rule = cover(shifts=["D"], least=1, most=2)
    assert broken(rule, "DDDN", "DD.N", "D...") == [
        "Mon 18 Jan, Day: 3 nurses, at most 2",
        "Thu 21 Jan, Day: 0 nurses, needs 1",
    ]


def test_a_target_counts_people_on_both_sides():
    assert deviation(cover(shifts=["D"], target=2), "DD.", "DD.", "D..") == 1 + 0 + 2


def test_several_shifts_count_together():
    assert broken(cover(shifts=["D", "E"], least=2), "DD", "EN") == ["Tue 19 Jan, Day plus Evening: 1 nurse, needs 2"]


def test_a_date_beats_a_holiday_which_beats_a_weekday_which_beats_the_weekend():
    figures = {"usually": 1, "weekend": 2, "sun": 3, "tue": 4, "holiday": 5, on(2): 6, "fri": None}
    messages = broken(cover(least=figures), ".......", holidays={on(1): "", on(2): ""})
    assert [message[-1] for message in messages] == ["1", "5", "6", "1", "2", "3"]


def test_a_skill_is_filled_by_those_that_include_it():
    assert broken(cover(shifts=["N"], skill="RN", least=2), ".N", "NN", "NN", **staff("RN", "Chief", None)) == [
        "Mon 18 Jan, Night: 1 RN, needs 2"
    ]


def test_a_senior_does_not_use_up_a_cap_on_juniors():
    assert broken(cover(skill="RN", most=1), "D", "D", **staff("RN", "Senior")) == []


def test_a_share_at_its_limit():
    rule = cover(shifts=["D"], skill="RN", least=50, percent=True)
    assert broken(rule, "DD.", "DD.", ".D.", **staff("RN", None, None)) == [
        "Tue 19 Jan, Day: 1 RN among 3, needs at least 50%"
    ]


@pytest.mark.parametrize(("patients", "needed"), [(4, 2), (5, 3), (0.5, 1)])
def test_a_ratio_rounds_up_to_whole_nurses(patients, needed):
    shifts = [LATE[0] | {"patients": {"usually": patients}}]
    assert deviation(cover(shifts=["D"], patients_per_nurse=2), ".", shifts=shifts) == needed


def test_a_student_does_not_count():
    assert deviation(cover(least=2), "D", "D", nurses=[{}, {"counts_toward_cover": False}]) == 1


def test_a_study_day_does_not_count():
    study = {"date": on(0), "name": "Course", "start": "07:00", "end": "15:00"}
    assert deviation(cover(least=1), ".", nurses=[{"other_work": [study]}]) == 1


def test_a_shift_counts_only_in_the_bands_that_it_spans_whole():
    assert deviation(cover(band={"start": "11:00", "end": "15:00"}, least=1), "D") == 0
    assert deviation(cover(band={"start": "11:00", "end": "15:01"}, least=1), "D") == 1


def test_the_small_hours_belong_to_the_day_before():
    assert broken(cover(band={"start": "03:00", "end": "07:00"}, least=1), "N.") == [
        "Tue 19 Jan, 03:00–07:00: 0 nurses, needs 1"
    ]


def test_the_end_of_a_long_night_counts_on_the_next_day_and_wraps_round():
    rule = cover(band=MORNING, least=1)
    assert broken(rule, "L.L", shifts=LATE, repeats=True) == ["Wed 20 Jan, 07:00–11:00: 0 nurses, needs 1"]


def test_the_first_morning_asks_only_for_what_the_night_before_could_not_supply():
    rule = cover(band=MORNING, least=1)
    assert deviation(rule, ".", shifts=LATE) == 0
    assert deviation(rule, ".", shifts=LATE, nurses=[{"known_days": known("L")}]) == 0
    assert deviation(rule, ".", shifts=LATE, nurses=[{"known_days": known(".")}]) == 1


def test_it_is_in_force_only_between_its_dates():
    assert deviation(cover(least=1) | {"starts": on(1), "ends": on(3)}, ".......") == 3


def test_its_sentence():
    needs = [
        {"shifts": ["D"], "least": 4},
        {"shifts": ["E"], "least": 4},
        {"shifts": ["N"], "least": {"usually": 3, "weekend": 2}},
    ]
    assert sentence({"kind": "cover", "needs": needs}) == (
        "Day and Evening each need at least 4; Night needs at least 3 (2 on weekends)."
    )


def test_its_sentence_does_not_depend_on_the_order_of_a_tables_keys():
    as_jsonb_has_it = {"fri": 2, "mon": 2, "sun": 1, "holiday": 1, "usually": 3, on(0): 4}
    assert sentence(cover(shifts=["D"], least=as_jsonb_has_it)) == (
        "Day needs at least 3 (2 on Mondays and Fridays, 1 on Sundays and holidays and 4 on 18 Jan 2027)."
    )
