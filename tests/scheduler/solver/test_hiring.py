import random
from collections import Counter
from itertools import combinations_with_replacement

import pytest

from scheduler import solve
from scheduler.hires import Hire, kinds_of_hire, with_hires
from scheduler.solver.hiring import fewest_hires
from tests.wards import example, make_ward
from tests.words import read

CONTRACTS = [{"name": "Full", "shifts": 5}, {"name": "Half", "shifts": 2}]
TO_CONTRACT = {"kind": "count", "relative_to": "contract", "target": 0}


def cover(**need):
    return {"kind": "cover", "needs": [{"shifts": ["D"], **need}, {"shifts": ["E", "N"], "most": 0}]}


def hiring(ward):
    return fewest_hires(ward, time_limit=120)


def test_the_theatres_17_under_the_extended_cover():
    extended = example("theatre-extended")
    found = hiring(extended.model_copy(update={"nurses": extended.nurses[:17]}))
    assert (found.status, found.fewest, read(found.at_least)) == ("optimal", 3, {"Level 1": 2})
    assert Counter(found.hires) == {Hire(("Level 1",), None): 2, Hire(("Level 2",), None): 1}


def test_a_possible_ward_needs_nobody():
    found = hiring(make_ward(cover(least=1)))
    assert (found.status, found.hires) == ("optimal", ())


def test_a_hire_is_bound_by_her_contract_and_an_idle_candidate_is_not():
    found = hiring(make_ward(cover(target=1), TO_CONTRACT, nurses=[{"contract": "Full"}], contracts=CONTRACTS))
    assert (found.hires, read(found.at_least)) == ([Hire((), "Half")], {"on Half": 1})


def test_a_skill_that_nobody_has_and_more_people_than_the_first_offer():
    ward = make_ward(cover(least=5, skill="ICU"), {"kind": "count", "most": 5}, skills=[{"name": "ICU"}])
    assert hiring(ward).hires == [Hire(("ICU",), None)] * 7


def test_a_clash_that_hiring_cannot_mend():
    found = hiring(make_ward(cover(least=1), {"kind": "count", "least": 7}, {"kind": "run", "most": 3}))
    assert found.status == "infeasible"
    assert {each.rule for each in found.conflict} == {"Rule 2", "Rule 3"}


@pytest.mark.parametrize("seed", range(6))
def test_it_agrees_with_trying_each_choice(seed):
    chance = random.Random(seed)
    nurses = [{"contract": "Full", "skills": ["RN"]}, {"contract": chance.choice(["Full", "Half"])}]
    rules = [cover(least=2), cover(least=1, skill="RN"), TO_CONTRACT, {"kind": "run", "most": chance.randint(3, 5)}]
    ward = make_ward(*rules[seed % 2 :], nurses=nurses, contracts=CONTRACTS, skills=[{"name": "RN"}])
    found = hiring(ward)
    assert solve(with_hires(ward, found.hires), engine="highs").roster
    for fewer in combinations_with_replacement(kinds_of_hire(ward), len(found.hires) - 1):
        assert solve(with_hires(ward, fewer), engine="highs").status == "infeasible"
