"""What a form never offers, its action refuses too, since a form is not the only way to an action."""

from datetime import timedelta

import pytest
from django.utils import timezone

from roster.actions.accounts import create_first_admin
from roster.actions.collecting_wishes import reopen_sheet
from roster.actions.jobs import start_job
from roster.actions.parts import remove_part
from roster.actions.publishing import publish
from roster.actions.rules import save_rule
from roster.actions.staff import save_member, share_person
from roster.actions.units import create_unit
from roster.base.refusal import Refusal
from roster.models.jobs import Job
from roster.models.units import Membership, Person, Role, Unit
from roster.store.access import Access
from scheduler.rules import parse_rule
from tests.roster.conftest import fill, member

ANA = {"name": "Ana", "email": "", "role": Role.NURSE, "staff_number": "", "starts": None, "ends": None}


@pytest.mark.parametrize(("field", "value"), [("role", Role.ADMIN), ("email", "head@example.org")])
def test_a_head_nurse_cannot_change_a_role_or_an_accounts_address(field, value, unit, head, nurse):
    access = Access(head.user, unit, Role.HEAD, None)
    save_member(access=access, member=member(unit, "Ana"), facts=ANA)
    with pytest.raises(Refusal) as refused:
        save_member(access=access, member=member(unit, "Ana"), facts=ANA | {field: value})
    assert refused.value.field == field


def test_a_head_nurse_cannot_add_an_admin(unit, head):
    facts = ANA | {"name": "Zed", "role": Role.ADMIN}
    with pytest.raises(Refusal, match="Only an admin"):
        save_member(access=Access(head.user, unit, Role.HEAD, None), member=Membership(unit=unit), facts=facts)


def test_neither_an_agency_nurse_nor_someone_anonymised_is_shared(unit):
    unit.memberships.filter(person__name="Ana").update(is_agency=True)
    Person.objects.filter(name="Bo").update(anonymised_at=timezone.now())
    other = Unit.objects.create(name="Other")
    for name in ("Ana", "Bo"):
        with pytest.raises(Refusal, match="cannot be shared"):
            share_person(user=None, unit=other, person=member(unit, name).person)
    assert share_person(user=None, unit=other, person=member(unit, "Cy").person).unit == other


def test_a_sheet_is_not_reopened_until_a_time_that_has_passed(period, unit):
    with pytest.raises(Refusal, match="has passed"):
        reopen_sheet(period=period, member=member(unit, "Ana"), until=timezone.now() - timedelta(minutes=1))


def test_a_staff_number_is_one_persons(unit, head):
    unit.memberships.filter(person__name="Bo").update(staff_number="7")
    access = Access(head.user, unit, Role.HEAD, None)
    with pytest.raises(Refusal, match="Bo's number"):
        save_member(access=access, member=member(unit, "Ana"), facts=ANA | {"staff_number": "7"})


def test_two_units_cannot_have_one_name(unit):
    with pytest.raises(Refusal, match="Another unit has this name"):
        create_unit(user=None, facts={"name": unit.name.upper()})


@pytest.mark.parametrize(
    ("fields", "refusal"),
    [
        ({"locked": True}, "Only an admin can lock"),
        ({"name": "Cover"}, "already has a rule called"),
        ({"of": ["X"]}, "has just been removed"),
        ({"goal": {"priority": 1}}, "union"),
    ],
)
def test_a_rule_that_her_form_would_not_have_let_through(fields, refusal, unit, head):
    unit.rules.filter(name="Workload").update(locked=True)
    rule = parse_rule({"kind": "run", "name": "Runs", "most": 3} | fields)
    with pytest.raises(Refusal, match=refusal):
        save_rule(access=Access(head.user, unit, Role.HEAD, None), rule=rule)


def test_a_roster_that_breaks_musts_is_not_published_without_a_reason(period, head):
    fill(head, period, "D......")
    with pytest.raises(Refusal, match="needs your reason"):
        publish(period=period, revision=1, user=head.user, reason="")


def test_a_shift_that_a_coming_roster_holds_is_not_removed(period, unit, head):
    fill(head, period, "N......")
    with pytest.raises(Refusal, match="has not ended"):
        remove_part(user=None, part=unit.shifts.get(code="N"))


def test_a_period_has_one_search_at_a_time(period, head):
    start_job(period=period, kind=Job.Kind.GENERATE, time_limit=10, user=head.user)
    with pytest.raises(Refusal, match="Another search is under way"):
        start_job(period=period, kind=Job.Kind.HIRES, time_limit=10, user=head.user)


def test_there_is_one_first_admin(site_admin):
    with pytest.raises(Refusal, match="has its admin already"):
        create_first_admin(username="pat", password="a long password")
