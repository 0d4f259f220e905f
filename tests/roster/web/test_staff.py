import re

import pytest
from django.test import Client
from django.utils import timezone

from roster.actions.staff import store_member
from roster.base.refusal import Refusal
from roster.bridge.building import build_ward
from roster.bridge.loading import create_unit_from_ward
from roster.models.accounts import User
from roster.models.mail import Letter
from roster.models.staff import Invitation
from roster.models.units import Person, Role
from roster.store.access import access_to
from tests.forms import OpenForm
from tests.roster.conftest import errors, generate, join, member, submit, url
from tests.wards import make_ward, on

ACCOUNT = {"username": "bo", "password1": "a long password", "password2": "a long password"}


def invite(client, unit, name):
    return re.search(r"/invitations/[\w-]+/", client.post(url("invite", unit, member(unit, name))).text)[0]


def test_her_dates_reach_the_ward_and_a_leaver_drops_out(head, unit, period):
    submit(head, url("edit-member", unit, member(unit, "Bo")), starts=on(2), counts_toward_cover=None)
    submit(head, url("edit-member", unit, member(unit, "Cy")), ends=on(-1))
    nurses = build_ward(period).nurses
    assert [(n.name, n.starts and str(n.starts), n.counts_toward_cover) for n in nurses] == [
        ("Ana", None, True),
        ("Bo", on(2), False),
    ]


@pytest.mark.parametrize(
    ("fields", "field"), [({"name": " ana "}, "name"), ({"name": "Di", "starts": on(2), "ends": on(1)}, "ends")]
)
def test_a_bad_person_is_refused(head, unit, fields, field):
    assert list(errors(submit(head, url("new-member", unit), **fields))) == [field]


def test_a_head_nurse_cannot_gain_or_give_a_larger_role(head, admin, unit):
    submit(head, url("edit-member", unit, member(unit, head.user.person.name)), role=Role.ADMIN)
    submit(head, url("new-member", unit), name="Di", role=Role.ADMIN)
    assert unit.memberships.filter(role=Role.ADMIN).count() == 1
    link = invite(head, unit, "Bo")
    submit(admin, url("edit-member", unit, member(unit, "Bo")), role=Role.ADMIN)
    assert Client().get(link).status_code == 410
    assert head.post(url("invite", unit, member(unit, "Bo"))).status_code == 403


def test_someone_in_a_roster_is_not_removed(head, unit, period):
    head.post(url("remove-member", unit, member(unit, "Cy")))
    assert not Person.objects.filter(name="Cy").exists()
    generate(head, period)
    assert "Set a last day instead" in head.post(url("remove-member", unit, member(unit, "Bo")), follow=True).text


class TestInvitations:
    def test_a_link_gives_her_an_account_once(self, head, unit):
        link = invite(head, unit, "Bo")
        assert "Test ward" in Client().post(link, ACCOUNT, follow=True).text
        assert User.objects.get(username="bo").person.name == "Bo"
        assert Client().post(link, ACCOUNT | {"username": "thief"}).status_code == 410

    def test_it_expires_and_a_newer_one_replaces_it(self, head, unit):
        old, new = invite(head, unit, "Bo"), invite(head, unit, "Bo")
        assert [Client().get(link).status_code for link in (old, new)] == [410, 200]
        Invitation.objects.update(expires_at=timezone.now())
        assert Client().get(new).status_code == 410

    def test_someone_from_another_unit_stays_one_person(self, head, unit):
        visitor = join(create_unit_from_ward(ward=make_ward()).unit, Role.NURSE)
        visitor.post(invite(head, unit, "Bo"))
        assert visitor.user.person.memberships.count() == 2
        assert not Person.objects.filter(name="Bo").exists()

    def test_the_head_nurse_who_opens_it_does_not_use_it_up(self, head, unit):
        link = invite(head, unit, "Bo")
        assert "sign out, and open it again" in head.post(link).text
        assert Client().get(link).status_code == 200

    def test_everyone_with_an_address_is_invited_by_mail_once(self, head, unit, settings):
        settings.MAIL_IS_SET_UP = True
        Person.objects.filter(name="Bo").update(email="bo@example.org")
        for _ in range(2):
            head.post(url("invite-all", unit))
        letter = Letter.objects.get()
        assert letter.to == "bo@example.org"
        assert Client().get(re.search(r"/invitations/\S+", letter.body)[0]).status_code == 200


def test_a_head_nurse_cannot_take_someone_out_of_a_locked_rule():
    rule = {"kind": "run", "most": 3, "who": {"contracts": ["Half"]}, "locked": True}
    ward = make_ward(rule, contracts=[{"name": "Half", "hours": 20}], nurses=[{"contract": "Half"}])
    unit = create_unit_from_ward(ward=ward).unit
    address = url("edit-member", unit, member(unit, "Ana"))
    assert "only an admin can do it" in submit(join(unit, Role.HEAD), address, contract="").text
    assert member(unit, "Ana").contract
    submit(join(unit, Role.ADMIN), address, contract="")
    assert not member(unit, "Ana").contract


class TestWhoIsWho:
    @pytest.fixture
    def icu(self, unit):
        """Ana is in it too."""
        icu = create_unit_from_ward(ward=make_ward(name="ICU", nurses=[{"name": "Zed"}])).unit
        icu.memberships.create(person=member(unit, "Ana").person)
        return icu

    def test_no_manager_becomes_a_nurse_by_opening_her_link(self, head, site_admin, unit, icu):
        link = invite(head, unit, "Bo")
        for manager in (site_admin, join(icu, Role.ADMIN)):
            assert "Join with this account" not in manager.get(link).text
            assert "your account has another name" in manager.post(link).text
        assert member(unit, "Bo").person.user is None
        assert "Make my account" in OpenForm(site_admin, link, "Sign out").send().text

    def test_an_admin_can_take_a_link_that_is_for_her_own_address(self, site_admin, unit):
        User.objects.filter(username="root").update(email="bo@example.org")
        Person.objects.filter(name="Bo").update(email="Bo@example.org")
        OpenForm(site_admin, invite(site_admin, unit, "Bo"), "Join with this account").send()
        assert member(unit, "Bo").person.user == site_admin.user

    @pytest.mark.parametrize("has_other_unit", [False, True])
    def test_a_wrong_account_is_unlinked(self, site_admin, unit, icu, has_other_unit):
        bo = member(unit, "Bo")
        Person.objects.filter(name="Bo").update(user=site_admin.user)
        if has_other_unit:
            icu.memberships.create(person=bo.person)
        OpenForm(site_admin, url("unlink-account", unit, bo)).send()
        assert (member(unit, "Bo"), member(unit, "Bo").person.user) == (bo, None)
        assert icu.memberships.filter(person__user=site_admin.user).exists() == has_other_unit
        assert Client().post(invite(site_admin, unit, "Bo"), ACCOUNT).status_code == 302

    def test_a_shared_nurse_is_renamed_only_by_someone_who_leads_all_her_units(self, head, unit, icu):
        address = url("edit-member", unit, member(unit, "Ana"))
        submit(head, address, name="Anna", email="me@example.org", staff_number="7")
        assert (member(icu, "Ana").person.email, member(unit, "Ana").staff_number) == ("", "7")
        with pytest.raises(Refusal, match="in other units too"):
            store_member(access=access_to(head.user, unit.pk), member=member(unit, "Ana"), facts={"name": "Anna"})

        icu.memberships.create(person=head.user.person, role=Role.HEAD, rostered=False)
        submit(head, address, name="Anna")
        assert member(icu, "Anna")

    def test_a_head_nurse_does_not_lock_herself_out(self, head, admin, unit):
        herself = unit.memberships.get(person__user=head.user)
        assert "locked out" in errors(submit(head, url("edit-member", unit, herself), ends="2020-01-01"))["ends"]
        assert "This is you" in head.get(url("remove-member", unit, herself)).text
        own = unit.memberships.get(person__user=admin.user)
        assert "lock you out" in OpenForm(admin, url("unlink-account", unit, own)).send().text
