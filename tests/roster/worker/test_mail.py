"""The outbox, against a real SMTP server with TLS and a sign-in."""

import html
import re
import socket
from datetime import timedelta

import pytest
from django.test import Client

from roster.actions.accounts import change_email
from roster.actions.mail import tidy_outbox
from roster.actions.notices import notify
from roster.actions.privacy.anonymising import anonymise
from roster.bridge.loading import create_unit_from_ward
from roster.models.accounts import User
from roster.models.mail import Letter
from roster.models.units import Membership, Person, Role, Unit
from roster.reports.personal_data import personal_data
from roster.store.access import units_of
from tests.mailbox import make_certificate
from tests.roster.conftest import errors, every_table, member, page, submit, url
from tests.roster.worker.conftest import deliver
from tests.wards import make_ward

NEW_PASSWORD = {"new_password1": "another long one", "new_password2": "another long one"}
AN_HOUR = timedelta(hours=1)


def status(site_admin):
    return html.unescape(page(site_admin, url("status")))


def invite_bo(head, unit):
    Person.objects.filter(name="Bo").update(email="bo@example.org")
    return head.post(url("invite", unit, member(unit, "Bo")))


@pytest.mark.parametrize("scheme", ["smtp", "smtp+tls", "smtp+ssl"])
def test_a_notice_goes_once(nurse, unit, start_mail_server, scheme):
    mailbox = start_mail_server(scheme)
    notify([member(unit, "Ana"), member(unit, "Bo")], "News", "/somewhere/", "<b>Bo & Cy</b>")
    deliver()
    (message,) = mailbox
    assert (message["To"], message["Subject"]) == ("ana@example.org", "Test ward: News")
    assert "<b>Bo & Cy</b>" in message.get_content()
    assert not Letter.objects.exists()


def test_users_text_cannot_add_a_header(nurse, unit, mailbox):
    Unit.objects.update(name="Ward\r\nBcc: spy@example.org")
    notify([Membership.objects.get(person__name="Ana")], "Zoë", "/")
    deliver()
    assert (mailbox[0]["Bcc"], mailbox[0]["Subject"]) == (None, "Ward Bcc: spy@example.org: Zoë")


class TestTheSitesFault:
    @pytest.fixture
    def check_kept(self, nurse, unit, mailbox, site_admin, clock):
        """The letter waits, the status page says why, and it goes once the fault is mended."""

        def check(cause, mend):
            notify([member(unit, "Ana")], "News", "/")
            deliver()
            assert re.search(rf"has not taken some letters \(.*{re.escape(cause)}", status(site_admin))
            mend()
            clock.shift(AN_HOUR)
            deliver()
            assert (len(mailbox), Letter.objects.count()) == (1, 0)

        return check

    @pytest.mark.parametrize(
        ("command", "answer"),
        [
            ("MAIL", "550 5.1.1 No such user"),
            ("RCPT", "550 5.1.0 <wardroster@localhost>: Sender address rejected: User unknown"),
            ("RCPT", "554 5.7.1 Relay access denied"),
            ("RCPT", "450 4.2.0 Greylisted"),
            ("DATA", "554 5.2.252 SendAsDenied"),
        ],
    )
    def test_a_refusal(self, check_kept, mailbox, command, answer):
        mailbox.refusals[command] = answer
        check_kept(answer, mailbox.refusals.clear)

    @pytest.mark.parametrize(("password", "cause"), [("wrong", "535 5.7.8"), ("", "530 5.7.0")])
    def test_a_bad_sign_in(self, check_kept, settings, password, cause):
        right, settings.EMAIL_HOST_PASSWORD = settings.EMAIL_HOST_PASSWORD, password
        check_kept(cause, lambda: setattr(settings, "EMAIL_HOST_PASSWORD", right))

    def test_a_certificate_that_is_not_trusted(self, check_kept, monkeypatch, certificate, tmp_path):
        monkeypatch.setenv("SSL_CERT_FILE", str(make_certificate(tmp_path)))
        check_kept("certificate verify failed", lambda: monkeypatch.setenv("SSL_CERT_FILE", str(certificate)))

    def test_a_server_that_is_down(self, check_kept, settings):
        with socket.socket() as deaf:
            deaf.bind(("127.0.0.1", 0))
            right, settings.EMAIL_PORT = settings.EMAIL_PORT, deaf.getsockname()[1]
            check_kept("ConnectionRefusedError", lambda: setattr(settings, "EMAIL_PORT", right))


@pytest.mark.parametrize(
    ("command", "answer"),
    [("RCPT", "550 5.4.1 Recipient address rejected: Access denied"), ("DATA", "554 5.7.1 Rejected as spam")],
)
def test_a_refused_invitation_is_shown_and_not_tried_again(head, unit, mailbox, site_admin, clock, command, answer):
    mailbox.refusals[command] = answer
    assert "the staff list will say so" in invite_bo(head, unit).text
    deliver()
    mailbox.refusals.clear()
    clock.shift(AN_HOUR)
    deliver()
    assert (len(mailbox), Letter.objects.get().body) == (0, "")

    (row,) = [row for row in page(head, url("staff", unit)).split("<tr>") if answer in row]
    assert "could not be sent to bo@example.org" in row
    assert ">Bo<" in row
    text = status(site_admin)
    assert [words in text for words in ("Given up", "bo@example.org", answer, "outbox is empty")] == [True] * 4
    assert "has not taken" not in text

    submit(head, url("edit-member", unit, member(unit, "Bo")), email="bo@example.com")
    assert "Not sent" not in page(head, url("staff", unit))
    head.post(url("invite-all", unit))
    deliver()
    assert [message["To"] for message in mailbox] == ["bo@example.com"]


def test_an_invitation_that_waits_is_shown_and_only_its_latest_link_goes(head, unit, mailbox, clock):
    mailbox.refusals["MAIL"] = "550 No such user"
    invite_bo(head, unit)
    deliver()
    assert "Not sent yet" in page(head, url("staff", unit))
    link = invite_bo(head, unit).context["link"]
    mailbox.refusals.clear()
    clock.shift(AN_HOUR)
    deliver()
    assert [link in message.get_content() for message in mailbox] == [True]


def test_a_refusal_keeps_no_link_and_is_forgotten(head, unit, mailbox, clock):
    link = invite_bo(head, unit).context["link"]
    mailbox.refusals["DATA"] = f"554 5.7.1 Spam\0 at <{link}> " + "and more " * 100
    deliver()
    assert Letter.objects.get().error.startswith("554 5.7.1 Spam at *** and more")
    assert link.strip("/").rpartition("/")[2] not in str(every_table())
    for days, left in ((29, 1), (2, 0)):
        clock.shift(timedelta(days=days))
        tidy_outbox()
        assert Letter.objects.count() == left


def test_an_address_that_cannot_be_written_is_given_up(mailbox):
    Letter.objects.create(to="two words@@", body="News")
    deliver()
    assert (Letter.objects.waiting().count(), Letter.objects.get().body) == (0, "")


def test_a_letter_is_given_up_when_its_link_has_expired_or_after_a_fortnight(nurse, head, unit, mailbox, clock):
    mailbox.refusals["RCPT"] = "550 5.7.1 Relaying denied"
    submit(Client(), url("forgotten-password"), name="ana")
    invite_bo(head, unit)
    notify([member(unit, "Ana")], "News", "/")
    for days, waiting in ((0, 3), (1, 2), (13, 0)):
        clock.shift(timedelta(days=days))
        deliver()
        tidy_outbox()
        assert Letter.objects.waiting().count() == waiting
    assert list(Letter.objects.order_by("pk").values_list("attempts", "body")) == [(1, ""), (2, ""), (2, "")]


@pytest.mark.parametrize("moves", [False, True])
def test_a_refusal_is_exported_and_anonymised_with_her(nurse, admin, unit, mailbox, moves):
    ana = member(unit, "Ana")
    mailbox.refusals["RCPT"] = "550 5.1.1 <ana@example.org>: User unknown"
    notify([ana], "News", "/")
    deliver()
    assert "User unknown" in str(personal_data(ana.person, [ana]))
    if moves:
        change_email(user=nurse.user, email="new@example.org")
    Membership.objects.filter(pk=ana.pk).update(ends=unit.today() - timedelta(days=1))
    anonymise(access=units_of(admin.user)[0], person=ana.person)
    assert "ana@example.org" not in str(every_table())


def test_links_have_the_sites_own_address_when_it_is_set(head, unit, settings):
    settings.GIVEN_URL = "https://roster.example.org:8443"
    assert f"{settings.GIVEN_URL}/invitations/" in head.post(url("invite", unit, member(unit, "Bo"))).text


def test_without_mail_there_is_only_the_notice_which_is_new_until_seen(nurse, unit):
    notify([member(unit, "Ana")], "News", "/")
    assert not Letter.objects.exists()
    assert [">New<" in page(nurse, url("notices")) for _ in range(2)] == [True, False]


def test_a_forgotten_password_is_reset_by_a_link_that_works_once(nurse, mailbox):
    visitor = Client()
    submit(visitor, url("forgotten-password"), name="ANA@example.org")
    deliver()
    link = re.search(r"/password/reset/\S+", mailbox[0].get_content())[0]
    assert "Your password is changed" in visitor.post(visitor.get(link).url, NEW_PASSWORD, follow=True).text
    assert User.objects.get(username="ana").check_password("another long one")
    assert "no longer works" in Client().get(link, follow=True).text


def test_every_password_request_is_told_of_the_pause_and_nothing_of_the_account(nurse, mailbox, clock):
    def ask(name):
        (answer,) = submit(Client(), url("forgotten-password"), name=name).context["messages"]
        deliver()
        return str(answer)

    (answer,) = {ask(name) for name in ("ana", "ana", "nobody")}
    assert ("only one in 5 minutes" in answer, len(mailbox)) == (True, 1)
    clock.shift(timedelta(minutes=5))
    assert (ask("ana"), len(mailbox)) == (answer, 2)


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
