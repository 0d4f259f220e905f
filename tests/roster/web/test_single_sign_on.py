from dataclasses import replace
from datetime import date
from urllib.parse import parse_qs, urlsplit

import pytest
from django.test import Client

from harness.waiting import free_port
from roster.actions.accounts import emergency_path, password_path
from roster.base.environment import Environment
from roster.bridge.loading import create_unit_from_ward
from roster.models.accounts import User
from roster.models.signing_in import Identity
from roster.models.site import Site
from roster.models.units import Membership, Person
from roster.web import provider as client_of_provider
from tests.provider import identity_provider
from tests.roster.conftest import errors, member, page, submit, url
from tests.roster.web.test_second_factor import PASSWORD, add_app, is_in
from tests.wards import make_ward

MORE = {"STAFF_CLAIM": "employee", "ADMIN_GROUP": "it", "COORDINATOR_GROUP": "site-team"}


@pytest.fixture(scope="module")
def server():
    with identity_provider() as provider:
        yield provider


@pytest.fixture(autouse=True)
def provider(server, settings, site_admin):
    settings.PROVIDER = Environment(server.environment(**MORE)).provider
    client_of_provider._client.cache_clear()
    return server


@pytest.fixture
def sign_on(provider):
    def sign_on(subject, start=None, browser=None, **claims):
        provider.knows(subject, **claims)
        browser = browser or Client()
        back = provider.answer(browser.get(start or url("provider")).url, sub=subject)
        browser.last = browser.get(back, follow=True)
        browser.user = browser.last.wsgi_request.user
        return browser

    return sign_on


def number(unit, name, staff_number="S-1"):
    Membership.objects.filter(pk=member(unit, name).pk).update(staff_number=staff_number)


def joining(head, unit, name):
    link = urlsplit(head.post(url("invite", unit, member(unit, name))).context["link"]).path
    assert f"{url('provider')}?next={link}" in page(Client(), link)
    return f"{url('provider')}?next={link}"


def test_an_invitation_links_her_and_then_the_subject_alone_finds_her(sign_on, head, unit):
    first = sign_on("abc", joining(head, unit, "Bo"), preferred_username=head.user.username)
    assert (first.user.person.name, first.user.username) == ("Bo", f"{head.user.username}-2")
    assert (first.last.request["PATH_INFO"], first.user.has_usable_password()) == ("/", False)
    assert sign_on("abc", preferred_username="renamed").user == first.user


@pytest.mark.parametrize("is_verified", [False, True])
def test_an_address_or_a_username_links_nobody(sign_on, nurse, is_verified):
    stranger = sign_on("xyz", email=nurse.user.email, email_verified=is_verified, preferred_username="ana")
    assert ("no account here" in stranger.last.text, is_in(stranger), Identity.objects.exists()) == (True, False, False)


def test_only_a_verified_address_is_kept(sign_on):
    kept = [sign_on(str(each), groups=["it"], email="a@example.org", email_verified=each) for each in (True, False)]
    assert [browser.user.email for browser in kept] == ["a@example.org", ""]


def test_a_staff_number_links_her_with_or_without_an_account_but_only_once(sign_on, nurse, unit):
    number(unit, "Ana", "1")
    number(unit, "Bo", "2")
    assert sign_on("ana", employee=1).user == nurse.user
    assert sign_on("bo", employee=["2"]).user.person.name == "Bo"
    assert "connected to another sign-in" in sign_on("impostor", employee="1").last.text


@pytest.mark.parametrize(
    "doubt",
    ["two have it", "she has two", "one unit gave none", "she has left", "a site role", "a factor", "not vouched"],
)
def test_a_doubtful_staff_number_links_nobody(sign_on, nurse, unit, settings, clock, doubt):
    number(unit, "Ana")
    other = create_unit_from_ward(ward=make_ward(name="Elsewhere", nurses=[{"name": "Zed"}])).unit
    if doubt == "two have it":
        number(other, "Zed")
    elif doubt == "she has two":
        other.memberships.create(person=nurse.user.person, staff_number="S-2")
    elif doubt == "she has left":
        unit.memberships.update(ends=date(2020, 1, 1))
    elif doubt == "one unit gave none":
        other.memberships.create(person=nurse.user.person)
    elif doubt == "a factor":
        add_app(nurse, clock)
    elif doubt == "a site role":
        User.objects.filter(pk=nurse.user.pk).update(site_role="director")
    else:
        settings.PROVIDER = replace(settings.PROVIDER, staff_claim="")
    assert not is_in(sign_on("who", employee="S-1", amr=["mfa"]))
    assert not Identity.objects.exists()


def test_a_number_that_a_head_nurse_has_set_catches_neither_a_role_nor_an_invitation(sign_on, head, nurse, unit):
    number(unit, "Ana")
    assert sign_on("pat", employee="S-1", groups=["it"]).user != nurse.user
    assert sign_on("bo", joining(head, unit, "Bo"), employee="S-1").user.person.name == "Bo"
    assert not Identity.objects.filter(user=nurse.user).exists()


def test_a_head_nurse_cannot_renumber_someone_who_is_in_another_unit_too(head, unit):
    create_unit_from_ward(ward=make_ward(name="Elsewhere")).unit.memberships.create(person=member(unit, "Cy").person)
    response = submit(head, url("edit-member", unit, member(unit, "Cy")), staff_number="hers")
    assert "other units too" in errors(response)["staff_number"]


def test_groups_give_roles_and_take_them_away_but_leave_one_that_no_group_gives(sign_on):
    def roles(*groups):
        user = sign_on("pat", groups=list(groups)).user
        return user.is_superuser, user.site_role

    assert [roles("it", "site-team"), roles("site-team"), roles()] == [
        (True, "coordinator"),
        (False, "coordinator"),
        (False, ""),
    ]
    User.objects.filter(identities__subject="pat").update(site_role="director")
    assert roles("others") == (False, "director")


def test_the_last_admin_stays_one_and_a_group_can_give_the_first(sign_on, site_admin):
    site_admin.user.delete()
    assert "Sign in with" in page(Client(), url("sign-in"))
    assert [sign_on("pat", groups=groups).user.is_superuser for groups in (["it"], [])] == [True, True]


def test_she_connects_her_own_account_but_only_from_her_own_page(sign_on, nurse, head):
    hers = nurse.get(url("security")).context["connecting_path"]
    assert "no account here" in sign_on("abc", hers, head).last.text
    sign_on("abc", hers, nurse)
    assert sign_on("abc").user == nurse.user
    taken = sign_on("abc", head.get(url("security")).context["connecting_path"], head)
    assert "belongs to another account" in taken.last.text


def test_an_invitation_joins_an_account_that_exists_only_if_she_agrees(sign_on, head, unit):
    coordinator = sign_on("pat", groups=["site-team"]).user
    browser = sign_on("pat", joining(head, unit, "Bo"), groups=["site-team"])
    assert ("This invitation is for Bo" in browser.last.text, browser.user) == (True, coordinator)
    assert Person.objects.get(name="Bo").user is None


def test_the_second_step_is_asked_unless_the_provider_has_asked_one(sign_on, clock):
    Site.objects.update(managers_need_factor=True)
    assert is_in(sign_on("pat", groups=["it"], amr=["pwd", "mfa"]))
    browser = sign_on("pat", groups=["it"], amr=["pwd"])
    assert browser.last.request["PATH_INFO"] == url("security")
    add_app(browser, clock)
    assert sign_on("pat", groups=["it"]).last.request["PATH_INFO"] == url("second-step")


def test_the_providers_second_step_does_not_excuse_a_password_that_still_works(sign_on, head, settings):
    sign_on("abc", head.get(url("security")).context["connecting_path"], head)
    Site.objects.update(managers_need_factor=True)
    assert sign_on("abc", amr=["mfa"]).last.request["PATH_INFO"] == url("security")
    settings.HAS_PASSWORDS = False
    assert sign_on("abc", amr=["mfa"]).last.request["PATH_INFO"] != url("security")


def test_signing_in_again_must_be_new_at_the_provider_too_and_gives_a_new_key(sign_on):
    browser = sign_on("pat", groups=["it"])
    key = browser.session.session_key
    assert "max_age=0" in browser.get(url("provider")).url
    assert "was not completed" in sign_on("pat", None, browser, groups=["it"], auth_time=1).last.text
    assert sign_on("pat", None, browser, groups=["it"]).session.session_key != key


def test_every_way_of_signing_out_has_the_provider_ask_who_is_next(head, nurse, unit):
    nurse.post(joining(head, unit, "Bo").partition("next=")[2], {"sign_out": "1"})
    head.user.sessions.all().delete()
    head.post(url("sign-out"))
    assert ["prompt=login" in each.get(url("provider")).url for each in (nurse, head)] == [True, True]


def test_an_answer_for_another_browser_or_a_refusal_signs_nobody_in(provider):
    provider.knows("pat", groups=["it"])
    hers, another = Client(), Client()
    asked = hers.get(url("provider")).url
    assert parse_qs(urlsplit(asked).query)["code_challenge_method"] == ["S256"]
    another.get(url("provider"))
    assert "has expired" in another.get(provider.answer(asked, sub="pat"), follow=True).text
    assert "was not completed" in hers.get(provider.answer(asked, action="deny"), follow=True).text
    assert (is_in(hers), is_in(another)) == (False, False)


@pytest.mark.parametrize("claim", ["aud", "iss", "nonce"])
def test_a_token_that_is_not_for_this_sign_in_is_refused(sign_on, claim):
    assert "was not completed" in sign_on("pat", groups=["it"], **{claim: "another"}).last.text


def test_a_provider_that_is_down_is_said_to_be(settings):
    settings.PROVIDER = replace(settings.PROVIDER, issuer=f"http://127.0.0.1:{free_port()}")
    assert "does not answer" in page(Client(), url("provider"))


def test_she_returns_only_to_this_site_and_after_signing_out_is_asked_who_she_is(sign_on):
    browser = sign_on("pat", f"{url('provider')}?next=https://elsewhere.invalid/", groups=["it"])
    assert browser.last.redirect_chain == [("/", 302)]
    browser.post(url("sign-out"))
    assert ["prompt=login" in each.get(url("provider")).url for each in (browser, Client())] == [True, False]


def test_with_passwords_off_only_the_provider_and_an_emergency_link_let_anyone_in(sign_on, settings, head, nurse, unit):
    reset = password_path(User.objects.get(pk=nurse.user.pk))
    settings.HAS_PASSWORDS = False
    browser = Client()
    assert "password" not in page(browser, url("sign-in")).lower() + page(head, url("staff", unit)).lower()

    browser.post(url("sign-in"), {"username": "ana", "password": PASSWORD})
    start = joining(head, unit, "Bo")
    browser.post(start.partition("next=")[2], {"username": "bo", "password1": PASSWORD, "password2": PASSWORD})
    assert not is_in(browser)
    gone = [reset, url("forgotten-password"), url("change-password"), url("password-link", unit, member(unit, "Ana"))]
    assert [head.post(address).status_code for address in gone] == [404] * 4

    bo = sign_on("bo", start)
    submit(bo, url("account"), email="bo@example.org")
    assert Person.objects.get(name="Bo").email == "bo@example.org"
    browser.post(emergency_path(User.objects.get(username="root")))
    assert is_in(browser)
