from datetime import datetime, timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.tokens import default_token_generator
from django.test import Client
from django.utils import timezone

from roster.actions.accounts import forget_old_sessions, password_path, setup_code
from roster.models.accounts import User
from roster.models.signing_in import Session
from roster.web.throttle import address_of
from tests.roster.conftest import account_for, errors, member, submit, url

PASSWORDS = {"password1": "a long password", "password2": "a long password"}


def test_an_empty_site_leads_to_making_the_first_admin(client):
    assert "This site has no admin yet" in client.get("/", follow=True).text
    response = client.post("/first-admin/", {"username": "pat", "code": setup_code(), **PASSWORDS}, follow=True)
    assert "Your units" in response.text
    assert User.objects.get().is_superuser


def test_it_takes_the_code_from_the_terminal(client):
    assert "not the code" in client.post("/first-admin/", {"username": "pat", "code": "guess", **PASSWORDS}).text
    assert not User.objects.exists()


def test_it_works_once(client, site_admin):
    client.post("/first-admin/", {"username": "pat", "code": setup_code(), **PASSWORDS})
    assert User.objects.count() == 1


def test_signing_in_ignores_the_case_of_the_username_only(client, nurse):
    assert "do not match" in client.post("/sign-in/", {"username": "ana", "password": "A long password"}).text
    assert client.post("/sign-in/", {"username": "Ana", "password": "a long password"}).url == "/"


def test_an_expired_sign_in_sends_the_whole_page_to_sign_in(client, unit):
    headers = {"HX-Request": "true", "HX-Current-URL": "http://testserver/units/7/"}
    assert client.get(unit.get_absolute_url(), headers=headers)["HX-Redirect"] == "/sign-in/?next=/units/7/"


def sign_in(username, password, **headers):
    return Client().post("/sign-in/", {"username": username, "password": password}, headers=headers).status_code


def test_wrong_passwords_pause_one_name_at_one_address_for_a_while(nurse, unit, settings):
    settings.PROXIES, hospital = 1, {"X-Forwarded-For": "192.0.2.1"}
    account_for(unit, "Bo")
    tries = [
        sign_in(name, "wrong", **{"X-Forwarded-For": f"10.0.0.{n}, 192.0.2.1"})
        for n, name in enumerate(["ana", "ANA"] * 3)
    ]
    assert tries == [200, 200, 200, 200, 429, 429]
    assert sign_in("ana", "a long password", **hospital) == 429
    assert sign_in("bo", "a long password", **hospital) == 302
    assert sign_in("ana", "a long password", **{"X-Forwarded-For": "192.0.2.2"}) == 302
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=16))
    assert sign_in("ana", "a long password", **hospital) == 302


def test_many_wrong_names_lock_nobody_out_and_are_not_stored(nurse):
    assert {sign_in(f"typed my password {number}", "wrong") for number in range(30)} == {200}
    assert sign_in("ana", "a long password") == 302
    assert "typed" not in repr(list(AccessAttempt.objects.values()))


def test_a_new_password_ends_the_pause_and_her_other_sessions(nurse):
    assert [sign_in("ana", "wrong") for _ in range(5)][-1] == 429
    visitor, passwords = (
        Client(REMOTE_ADDR="192.0.2.7"),
        {"new_password1": "another long one", "new_password2": "another long one"},
    )
    visitor.post(visitor.get(password_path(User.objects.get(username="ana"))).url, passwords)
    assert sign_in("ana", "another long one") == 302
    assert nurse.get("/").status_code == 302


@pytest.mark.parametrize(
    ("proxies", "header", "address"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "192.0.2.9, 192.0.2.1:5000", "192.0.2.1"),
        (2, "192.0.2.9, 192.0.2.1, 10.0.0.1", "192.0.2.1"),
        (1, "[2001:db8::1:2]:443", "2001:db8::"),
        (1, "::ffff:192.0.2.1", "192.0.2.1"),
        (1, "unknown", "0.0.0.0"),
    ],
)
def test_only_our_own_proxies_are_believed(rf, settings, proxies, header, address):
    settings.PROXIES = proxies
    assert address_of(rf.get("/", headers={"X-Forwarded-For": header})) == address


@pytest.mark.parametrize(("tick", "life"), [({}, timedelta(hours=12)), ({"remember": "on"}, timedelta(days=30))])
def test_a_session_expires_and_is_then_forgotten(client, nurse, tick, life):
    client.post("/sign-in/", {"username": "ana", "password": "a long password", **tick})
    session = Session.objects.filter(pk=client.session.session_key)
    assert abs(session.get().expire_date - timezone.now() - life) < timedelta(minutes=5)
    session.update(expire_date=timezone.now())
    assert client.get("/").status_code == 302
    forget_old_sessions()
    assert (session.count(), nurse.get("/").status_code) == (0, 200)


def test_a_password_link_expires(nurse, monkeypatch):
    link, tomorrow = password_path(User.objects.get(username="ana")), datetime.now() + timedelta(hours=25)
    assert "Choose a new password" in Client().get(link, follow=True).text
    monkeypatch.setattr(default_token_generator, "_now", lambda: tomorrow)
    assert "no longer works" in Client().get(link, follow=True).text


def test_an_address_longer_than_its_column_is_refused(nurse, head, unit):
    long = f"{'a' * 60}@{'.'.join(['b' * 60] * 4)}.org"
    assert list(errors(submit(nurse, url("account"), email=long, password="a long password"))) == ["email"]
    assert list(errors(submit(head, url("edit-member", unit, member(unit, "Bo")), email=long))) == ["email"]
