"""The outbox, against a real SMTP server."""

import re
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from harness.waiting import free_port
from roster.actions.mail import send_next_letter
from roster.actions.notices import notify
from roster.bridge.loading import create_unit_from_ward
from roster.models.accounts import User
from roster.models.mail import Letter
from roster.models.units import Membership, Role, Unit
from tests.mailbox import mail_server
from tests.roster.conftest import errors, member, page, submit, url
from tests.wards import make_ward

NEW_PASSWORD = {"new_password1": "another long one", "new_password2": "another long one"}


@pytest.fixture
def port(settings):
    settings.MAIL_IS_SET_UP, settings.EMAIL_BACKEND = True, "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    return settings.EMAIL_PORT


def deliver():
    while send_next_letter():
        pass


def test_a_notice_waits_for_a_server_that_is_down_and_goes_once(nurse, unit, port):
    notify([member(unit, "Ana"), member(unit, "Bo")], "News", "/somewhere/", "<b>Bo & Cy</b>")
    deliver()
    assert "News" in page(nurse, url("notices"))
    assert Letter.objects.get().attempts == 1
    Letter.objects.update(next_try_at=timezone.now())
    with mail_server(port) as mailbox:
        deliver()
    (message,) = mailbox
    assert (message["To"], message["Subject"]) == ("ana@example.org", "Test ward: News")
    assert "<b>Bo & Cy</b>" in message.get_content()
    assert not Letter.objects.exists()


def test_users_text_cannot_add_a_header(nurse, unit, port):
    Unit.objects.update(name="Ward\r\nBcc: spy@example.org")
    notify([Membership.objects.get(person__name="Ana")], "Zoë", "/")
    with mail_server(port) as mailbox:
        deliver()
    assert (mailbox[0]["Bcc"], mailbox[0]["Subject"]) == (None, "Ward Bcc: spy@example.org: Zoë")


def test_an_address_that_does_not_exist_is_not_tried_for_ever(nurse, unit, port):
    User.objects.update(email="nobody@example.org")
    notify([member(unit, "Ana")], "News", "/")
    with mail_server(port):
        deliver()
    assert (Letter.objects.count(), nurse.user.notices.count()) == (0, 1)


def test_a_server_that_will_not_relay_loses_no_letter_for_a_fortnight(nurse, unit, port):
    User.objects.update(email="far@example.org")
    notify([member(unit, "Ana")], "News", "/")
    with mail_server(port):
        deliver()
        assert Letter.objects.get().error == "SMTPRecipientsRefused"
        Letter.objects.update(created_at=timezone.now() - timedelta(days=15), next_try_at=timezone.now())
        deliver()
    assert not Letter.objects.exists()


def test_links_have_the_sites_own_address_when_it_is_set(head, unit, settings):
    settings.GIVEN_URL = "https://roster.example.org:8443"
    assert f"{settings.GIVEN_URL}/invitations/" in head.post(url("invite", unit, member(unit, "Bo"))).text


def test_without_mail_there_is_only_the_notice_which_is_new_until_seen(nurse, unit):
    notify([member(unit, "Ana")], "News", "/")
    assert not Letter.objects.exists()
    assert [">New<" in page(nurse, url("notices")) for _ in range(2)] == [True, False]


def test_a_forgotten_password_is_reset_by_a_link_that_works_once(nurse, port):
    visitor = Client()
    answers = {
        submit(visitor, url("forgotten-password"), name=name).status_code
        for name in ("ANA@example.org", "ana", "nobody")
    }
    with mail_server(port) as mailbox:
        deliver()
    assert (answers, len(mailbox)) == ({200}, 1)
    link = re.search(r"/password/reset/\S+", mailbox[0].get_content())[0]
    assert "Your password is changed" in visitor.post(visitor.get(link).url, NEW_PASSWORD, follow=True).text
    assert User.objects.get(username="ana").check_password("another long one")
    assert "no longer works" in Client().get(link, follow=True).text


def test_she_changes_her_password_and_her_address(nurse):
    assert list(errors(submit(nurse, url("account"), email="new@example.org", password="wrong"))) == ["password"]
    submit(nurse, url("change-password"), old_password="a long password", **NEW_PASSWORD)
    submit(nurse, url("account"), email="new@example.org", password="another long one")
    assert User.objects.values_list("email", "person__email").get(username="ana") == ("new@example.org",) * 2


def test_a_head_nurse_makes_a_password_link_only_for_someone_who_is_wholly_hers(head, nurse, unit):
    address = url("password-link", unit, member(unit, "Ana"))
    assert "/password/reset/" in head.post(address).text
    Membership.objects.create(
        unit=create_unit_from_ward(ward=make_ward()).unit, person=nurse.user.person, role=Role.NURSE
    )
    assert "Only the site&#x27;s admin" in head.post(address, follow=True).text
