"""Her sessions and tokens, and the slowing of guesses across many names."""

from datetime import timedelta

import pytest
from django.test import Client

from roster.models.connections import Token
from roster.web import throttle
from tests.forms import OpenForm
from tests.roster.conftest import errors, page, url
from tests.roster.web.test_second_factor import PASSWORD, is_in


def sign_in(browser, username, password=PASSWORD, address="10.0.0.1", **more):
    return browser.post(url("sign-in"), {"username": username, "password": password}, REMOTE_ADDR=address, **more)


def test_she_sees_and_ends_her_own_sessions_and_nobody_elses(nurse, head):
    phone, computer = Client(), Client()
    sign_in(phone, "ana", headers={"User-Agent": "Mozilla/5.0 (Linux; Android 14)"})
    sign_in(computer, "ana", address="10.0.0.2")
    text = page(nurse, url("security"))
    assert ("Android" in text, "10.0.0.2" in text, phone.session.session_key in text) == (True, True, False)

    latest = OpenForm(nurse, url("security"), "Sign out there")
    head.post(latest.address, {"end": latest.fields["end"]})
    assert is_in(computer)
    latest.send()
    assert list(map(is_in, (nurse, phone, computer))) == [True, True, False]
    nurse.post(url("security"), {"end": "others"})
    assert list(map(is_in, (nurse, phone, head))) == [True, False, True]


class TestGuessing:
    @pytest.fixture(autouse=True)
    def _few(self, monkeypatch):
        monkeypatch.setattr(throttle, "FOR_ONE_SOURCE", throttle.Allowance(4, 60))
        monkeypatch.setattr(throttle, "FOR_ALL_STRANGERS", throttle.Allowance(8, 60))

    def test_across_names_it_takes_turns_and_a_known_browser_does_not_wait(self, nurse, head):
        wards = Client()
        sign_in(wards, "ana")
        wards.post(url("sign-out"))
        assert [sign_in(Client(), f"name{n}").status_code for n in range(7)] == [200] * 5 + [429] * 2
        assert sign_in(wards, head.user.username).status_code == 302
        assert sign_in(Client(), "ana", address="10.0.0.2").status_code == 302

    def test_a_new_browser_waits_for_a_turn_and_a_right_password_takes_none(self, nurse, clock):
        for number in range(5):
            sign_in(Client(), f"name{number}")
        waiting = sign_in(Client(), "ana")
        assert (waiting["Retry-After"], "Wait 60 seconds" in waiting.text, 'value="ana"' in waiting.text) == (
            "60",
            True,
            True,
        )
        clock.shift(timedelta(seconds=61))
        assert [sign_in(Client(), "ana").status_code for _ in range(3)] == [302] * 3

    def test_across_addresses_too(self):
        tries = [sign_in(Client(), f"name{n}", address=f"10.0.1.{n}").status_code for n in range(11)]
        assert tries == [200] * 9 + [429] * 2


def works(secret):
    return Client().get("/api/v1/units", headers={"Authorization": f"Bearer {secret}"}).status_code == 200


def test_a_token_is_made_once_by_two_clicks_and_shown_once_and_can_be_revoked(head, nurse, unit):
    form = OpenForm(head, url("tokens"))
    secret, again = (form.send(name="Rota board", units=unit.pk).context["secret"] for _ in range(2))
    token = Token.objects.get()
    assert (secret, token.is_read_only, token.units, works(secret)) == (again, True, [unit.pk], True)
    assert secret not in page(head, url("tokens"))

    assert nurse.post(url("tokens"), {"revoke": token.pk}).status_code == 404
    OpenForm(head, url("tokens"), "Revoke").send()
    assert "has been revoked" in form.send(name="Rota board").text
    assert not works(secret)


def test_the_sites_admin_makes_a_services_token_and_revokes_anyones(site_admin, head):
    hers = OpenForm(head, url("tokens")).send().context["secret"]
    assert "person's account" in errors(OpenForm(site_admin, url("site-tokens")).send(service="root"))["service"]
    its = OpenForm(site_admin, url("site-tokens")).send(service="clock").context["secret"]
    OpenForm(site_admin, url("site-tokens"), "Revoke").send()
    assert (works(hers), works(its)) == (False, True)
    assert "clock" not in page(site_admin, url("site-roles"))
    assert sign_in(Client(), "clock", "").status_code == 200
