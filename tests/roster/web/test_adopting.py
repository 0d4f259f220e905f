"""Adopting a scenario after the real unit has moved on."""

import pytest

from roster.actions.scenarios.copying import MOST_SCENARIOS, copy_period
from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.models.units import Person
from roster.reports.scenario_changes import Changes
from tests.roster.conftest import member, page, submit, url
from tests.roster.web.test_scenarios import adopt


@pytest.fixture
def copy(period, unit):
    unit.skills.create(name="RN")
    unit.contracts.create(name="Half", hours=20)
    unit.shifts.filter(code="D").update(patients={"usually": 20, "sat": 10})
    return copy_period(period=period, name="More")


def preview(client, period, copy):
    return page(client, url("adopt-scenario", period.unit, period, copy.unit.scenario))


def told(copy):
    return " ".join(map(str, Changes(copy.unit.scenario).told))


def test_both_sides_changes_to_the_expected_patients_are_kept(head, period, unit, copy):
    copy.unit.shifts.filter(code="D").update(patients={"usually": 24, "sat": 10})
    unit.shifts.filter(code="D").update(patients={"usually": 20, "sat": 8})
    assert "Day expects other numbers of patients" in told(copy)
    adopt(head, period, copy)
    assert unit.shifts.get(code="D").patients == {"usually": 24, "sat": 8}


def test_where_both_changed_one_figure_she_is_told_what_is_lost(head, period, unit, copy):
    copy.unit.shifts.filter(code="D").update(patients=24)
    unit.shifts.filter(code="D").update(patients=22)
    assert "The patients expected on Day, as changed since" in preview(head, period, copy)
    adopt(head, period, copy)
    assert unit.shifts.get(code="D").patients == 24


def test_a_contract_and_a_skill_become_the_real_units_own(head, period, unit, copy):
    changes = {"contract": copy.unit.contracts.get().pk, "skills": [copy.unit.skills.get().pk]}
    submit(head, url("edit-member", copy.unit, member(copy.unit, "Bo")), **changes)
    assert ("Half" in told(copy), "RN" in told(copy)) == (True, True)
    adopt(head, period, copy)
    bo = member(unit, "Bo")
    assert (bo.contract, bo.skills.get()) == (unit.contracts.get(), unit.skills.get())


def test_it_is_refused_once_the_unit_has_lost_what_it_needs(head, period, unit, copy):
    member(copy.unit, "Bo").skills.add(copy.unit.skills.get())
    unit.skills.all().delete()
    assert "Make a new scenario" in preview(head, period, copy)


def test_a_deleted_rule_is_deleted_and_a_changed_one_comes_back(head, period, unit, copy):
    copy.unit.rules.filter(name="Cover").delete()
    copy.unit.rules.filter(name="Workload").update(parameters={"target": 3, "goal": {}})
    unit.rules.filter(name="Workload").delete()
    assert "The rule “Cover” is deleted" in told(copy)
    assert "The deletion of the rule “Workload”" in preview(head, period, copy)
    adopt(head, period, copy)
    assert [(rule.name, rule.target) for rule in Catalogue(unit).rules.values()] == [("Workload", 3)]


@pytest.mark.parametrize(
    ("name", "number", "refusal"),
    [("di", "", "already has someone called di"), ("Ed", "7", "Di already has the staff number 7")],
)
def test_a_newcomer_must_not_be_someone_who_has_joined_since(name, number, refusal, head, period, unit, copy):
    copy.unit.memberships.create(person=Person.objects.create(name=name), staff_number=number)
    unit.memberships.create(person=Person.objects.create(name="Di"), staff_number="7")
    assert refusal in preview(head, period, copy)


def test_a_period_has_only_so_many(period):
    for _ in range(MOST_SCENARIOS):
        copy_period(period=period, name="More")
    with pytest.raises(Refusal, match="Delete one first"):
        copy_period(period=period, name="More")
