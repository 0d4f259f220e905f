"""What a form never offers, its action refuses too, since a form is not the only way to an action."""

from datetime import timedelta

import pytest
from django.utils import timezone

from roster.actions.collecting_wishes import reopen_sheet
from roster.actions.staff import save_member, share_person
from roster.base.refusal import Refusal
from roster.models.units import Membership, Person, Role, Unit
from roster.store.access import Access
from tests.roster.conftest import member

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
            share_person(unit=other, person=member(unit, name).person)
    assert share_person(unit=other, person=member(unit, "Cy").person).unit == other


def test_a_sheet_is_not_reopened_until_a_time_that_has_passed(period, unit):
    with pytest.raises(Refusal, match="has passed"):
        reopen_sheet(period=period, member=member(unit, "Ana"), until=timezone.now() - timedelta(minutes=1))
