import re
from datetime import timedelta

import pyotp
import pytest
from django.test import Client

from roster.actions.accounts import emergency_path, password_path
from roster.models.accounts import User
from roster.models.audit import AuditEntry
from roster.models.site import Site
from roster.models.units import Role
from tests.forms import OpenForm
from tests.roster.conftest import edit, errors, every_table, page, submit, url
from tests.roster.hospital import with_site_role

PASSWORD = "a long password"
STEP = timedelta(seconds=30)


def add_app(client, clock):
    """Returns the app, and her recovery codes."""
    app = pyotp.parse_uri(client.get(url("add-app")).context["address"])
    response = OpenForm(client, url("add-app")).send(code=app.now())
    clock.shift(3 * STEP)
    return app, response.context.get("codes")


def give_password(user, **more):
    browser = Client()
    browser.post(url("sign-in"), {"username": user.username, "password": PASSWORD, **more})
    return browser


def give_code(browser, code):
    return browser.post(url("second-step"), {"code": code}, follow=True)


def is_in(browser):
    return browser.get(url("account")).status_code == 200


def test_with_an_app_a_password_is_not_enough_and_each_code_works_once(head, clock):
    app, _ = add_app(head, clock)
    browser = give_password(head.user, next=url("notices"), remember="on")
    assert not is_in(browser)
    assert "not the right code" in errors(give_code(browser, "12345"))["code"]

    code = app.now()
    assert give_code(browser, f"{code[:3]} {code[3:]}").request["PATH_INFO"] == url("notices")
    assert browser.session.get_expiry_age() > 29 * 86400
    another = give_password(head.user)
    give_code(another, code)
    assert not is_in(another)


def test_a_wrong_code_adds_no_app_and_the_key_stays_the_same(head):
    key = head.get(url("add-app")).context["key"]
    response = head.post(url("add-app"), {"code": "abc"})
    assert (response.context["key"], head.user.factors.exists()) == (key, False)


def test_a_second_click_adds_one_app_and_shows_the_codes_that_are_stored(head):
    form = OpenForm(head, url("add-app"))
    code = pyotp.parse_uri(head.get(url("add-app")).context["address"]).now()
    first, second = (form.send(code=code).context["codes"] for _ in range(2))
    assert (first, head.user.factors.count()) == (second, 11)


def test_a_recovery_code_works_once_and_new_ones_replace_the_old(head, clock):
    _, codes = add_app(head, clock)
    OpenForm(head, url("recovery-codes")).send()
    assert codes[0] not in page(head, url("recovery-codes")) + repr(every_table())

    assert "9 recovery codes left" in give_code(give_password(head.user), codes[0].upper()).text
    new = OpenForm(head, url("recovery-codes")).send().context["codes"]
    tried = {code: give_password(head.user) for code in (codes[0], codes[1], new[0])}
    for code, browser in tried.items():
        give_code(browser, code)
    assert list(map(is_in, tried.values())) == [False, False, True]


def test_guessing_codes_is_paused_for_the_account_from_any_browser(head, clock):
    app, _ = add_app(head, clock)
    for _ in range(5):
        give_code(give_password(head.user), "1")
    browser = give_password(head.user)
    assert "too many wrong codes" in give_code(browser, app.now()).text
    clock.shift(timedelta(minutes=6))
    give_code(browser, app.now())
    assert is_in(browser)


def test_the_second_step_cannot_wait_long_or_outlast_the_password(head, clock):
    app, _ = add_app(head, clock)
    late = give_password(head.user)
    clock.shift(timedelta(minutes=11))
    outdated = give_password(head.user)
    give_code(late, app.now())
    head.user.set_password("another long one")
    head.user.save()
    give_code(outdated, app.now())
    assert (is_in(late), is_in(outdated)) == (False, False)


def test_a_password_link_does_not_get_round_it(head, clock):
    add_app(head, clock)
    browser = Client()
    address = browser.get(password_path(User.objects.get(pk=head.user.pk))).url
    response = browser.post(address, {"new_password1": "another long one", "new_password2": "another long one"})
    assert (response.url, is_in(browser)) == (url("second-step"), False)


def test_her_first_factor_ends_her_other_sessions(head, clock):
    elsewhere = give_password(head.user)
    add_app(head, clock)
    assert (is_in(head), is_in(elsewhere)) == (True, False)


@pytest.mark.parametrize("route", ["add-app", "add-passkey", "recovery-codes", "tokens"])
def test_an_open_screen_is_not_enough_to_add_a_way_in(head, site_admin, clock, route):
    clock.shift(timedelta(hours=1))
    assert "again" in head.post(url(route), {"days": 5}).url
    asked = head.get(url(route), follow=True)
    fields = {"username": head.user.username, "password": PASSWORD}
    again = OpenForm(head, asked.redirect_chain[-1][0], "Sign in", asked.text).send(**fields)
    assert again.request["PATH_INFO"] == url(route)


class TestRequiredOfManagers:
    @pytest.fixture(autouse=True)
    def _required(self):
        Site.objects.update(managers_need_factor=True)

    def test_a_manager_can_do_nothing_else_until_she_has_one(self, head, nurse, site_admin, period, clock):
        for manager in (head, site_admin, with_site_role()):
            assert manager.get("/").url == url("security")
        assert edit(head, period, "Ana", 0, shift="D").status_code == 401
        assert nurse.get("/").status_code == 200

        add_app(head, clock)
        assert head.get("/").status_code == 200
        assert "Add another before" in OpenForm(head, url("security"), "Remove").send().text

    def test_it_holds_from_the_moment_that_a_nurse_is_promoted(self, nurse):
        nurse.user.person.memberships.update(role=Role.HEAD)
        assert nurse.get("/").url == url("security")

    def test_the_sites_admin_takes_away_a_lost_one(self, head, site_admin, clock):
        for manager in (head, site_admin):
            add_app(manager, clock)
        OpenForm(site_admin, url("site-account", head.user), "Take it away").send()
        assert not is_in(head)
        assert give_password(head.user).get("/").url == url("security")
        assert (AuditEntry.objects.first().user, str(AuditEntry.objects.first().after)) == (
            site_admin.user,
            "No second factor.",
        )

    def test_an_emergency_link_gets_past_it_once_and_is_in_the_trail(self, site_admin, clock):
        add_app(site_admin, clock)
        link = emergency_path(User.objects.get(pk=site_admin.user.pk))
        browser = Client()
        assert (browser.get(link).status_code, is_in(browser)) == (200, False)
        OpenForm(browser, link).send()
        assert "emergency link" in page(browser, url("site-audit-trail"))
        assert Client().post(link).status_code == 410

        link = emergency_path(User.objects.get(pk=site_admin.user.pk))
        clock.shift(timedelta(minutes=16))
        assert Client().post(link).status_code == 410


def test_an_admin_needs_one_herself_before_she_asks_it_of_others(site_admin, clock):
    assert errors(submit(site_admin, url("site-settings"), managers_need_factor="on")).keys() == {
        "managers_need_factor"
    }
    add_app(site_admin, clock)
    submit(site_admin, url("site-settings"), managers_need_factor="on")
    assert re.search("managers need a second factor: yes", page(site_admin, url("site-audit-trail")), re.I)


def test_removing_her_last_factor_takes_the_recovery_codes_too(nurse, clock):
    add_app(nurse, clock)
    OpenForm(nurse, url("security"), "Remove").send()
    assert (nurse.user.factors.count(), is_in(give_password(nurse.user))) == (0, True)


@pytest.mark.parametrize("answer", ["{", "[]", '{"id": "a", "rawId": "a", "type": "public-key", "response": {}}'])
def test_junk_is_no_passkey(head, clock, answer):
    assert "not accepted" in head.post(url("add-passkey"), {"passkey": answer}).text
    add_app(head, clock)
    browser = give_password(head.user)
    assert "not accepted" in browser.post(url("second-step"), {"passkey": answer}).text
    assert not is_in(browser)
