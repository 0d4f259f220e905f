"""From the page of alerts to what a phone decrypts. Nothing is sent but to stand-ins on loopback."""

import base64
import html
import json
import re
from contextlib import ExitStack
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest
from cryptography.hazmat.primitives.asymmetric import ec
from django.test import Client
from django.utils import timezone

from harness.waiting import eventually
from roster import settings as product_settings
from roster.actions.mail import tidy_outbox
from roster.actions.notices import notify
from roster.actions.privacy.anonymising import anonymise
from roster.base.push import decoded, service_of, site_public_key
from roster.models.alerts import MOST_DEVICES, AlertChoices, Device
from roster.models.audit import AuditEntry
from roster.models.mail import Channel, Letter
from roster.models.notices import Topic
from roster.models.units import Membership, Person, Unit
from roster.reports.alerts import alert_data
from roster.store.access import access_to
from roster.worker import posting
from roster.worker.postman import Postman
from scheduler.words import say
from tests.forms import OpenForm
from tests.push_service import Phone, stand_in, verified_claims
from tests.roster.conftest import account_for, client_of, errors, every_table, member, page, submit, url
from tests.roster.worker.conftest import deliver

AN_HOUR = timedelta(hours=1)
NUMBER = "+44 (0)7700 900123"


@pytest.fixture
def start_service(settings, monkeypatch):
    """While one is in use, the real services are not known."""

    def start(channel):
        service = stack.enter_context(stand_in())
        if channel == Channel.TEXT:
            settings.TEXT_URL = service.url.replace("//", "//ward:hunter%2F2@") + "/send?from=ward"
        else:
            settings.PUSH_SERVICES[channel] = re.escape(service.url)
        return service

    settings.PUSH_SERVICES = {}
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr(posting, "ANSWER_SECONDS", 120)  # so that a slow machine is no slow service
    with ExitStack() as stack:
        yield start


@pytest.fixture
def service(start_service):
    return start_service(Channel.GOOGLE)


@pytest.fixture
def phone(nurse, service):
    return subscribed(nurse, service)


@pytest.fixture
def gateway(start_service):
    return start_service(Channel.TEXT)


def subscribe(client, subscription):
    return client.post(url("alert-device"), subscription, "application/json", HTTP_USER_AGENT="(Linux; Android 15)")


def subscribed(client, service):
    phone = Phone(service.url)
    assert subscribe(client, phone.subscription).status_code == 200
    return phone


def tell(title="News", topic=Topic.OFFERS, name="Ana", **more):
    notify([Membership.objects.get(person__name=name)], title, "/somewhere/", "A detail", topic=topic, **more)


def choose(client, **fields):
    return submit(client, url("alerts"), **fields)


def test_the_phone_of_these_tests_reads_the_example_of_rfc_8291():
    secret = int.from_bytes(decoded("q1dXpw3UpT5VOmu_cf_v6ih07Aems3njxI-JWgLcM94"))
    phone = Phone("", ec.derive_private_key(secret, ec.SECP256R1()), decoded("BTBZMqHH6r4Tts7J_aSIgg"))
    body = (
        "DGv6ra1nlYgDCS1FRnbzlwAAEABBBP4z9KsN6nGRTbVYI_c7VJSPQTBtkgcy27mlmlMoZIIgDll6e3vCYLocInmYWAmS6TlzAC8wEqKK6PBru3"
        "jl7A_yl95bQpu6cVPTpK4Mqgkf1CXztLVBSt2Ks3oZwbuwXPXLWyouBWLVWGNWQexSgSxsj_Qulcy4a-fN"
    )
    assert phone.decrypt(decoded(body)) == b"When I grow up, I want to be a watermelon"


class TestPush:
    def test_an_urgent_notice_goes_once_encrypted_and_signed(self, nurse, phone, service, settings):
        settings.SITE_URL = "https://roster.example.org"
        tell("Zoë's Night is on offer", until=timezone.now() + AN_HOUR)
        tell("Not urgent", topic=None)
        deliver()
        deliver()

        (request,) = service
        (message,) = phone.messages(service)
        tag = f"notice-{nurse.user.notices.last().pk}"
        assert message == {"unit": "Test ward", "title": "Zoë's Night is on offer", "path": "/somewhere/", "tag": tag}
        assert (request.headers["Content-Encoding"], request.headers["Urgency"]) == ("aes128gcm", "high")
        assert 3000 < int(request.headers["TTL"]) <= 3600

        site_key = re.search(r'data-site-key="(.+?)"', nurse.get(url("alerts")).text)[1]
        claims = verified_claims(request.headers["Authorization"], site_key)
        assert (claims["aud"], claims["sub"]) == (service.url, "https://roster.example.org")
        assert 3600 < claims["exp"] - timezone.now().timestamp() < 24 * 3600
        assert not Letter.objects.exists()

    def test_each_of_her_devices_gets_it_in_her_language_and_nobody_elses(self, nurse, unit, phone, service):
        tablet = subscribed(client_of(nurse.user), service)
        bos = subscribed(account_for(unit, "Bo"), service)
        nurse.post(url("language"), {"language": "en-us"})
        tell(say("{day}", day=date(2027, 1, 18)))
        deliver()
        assert [each.titles(service) for each in (phone, tablet, bos)] == [["Mon, Jan 18"], ["Mon, Jan 18"], []]

    def test_the_longest_fits_in_what_every_service_takes(self, phone, service):
        Unit.objects.update(name="🏥" * Unit.name.field.max_length)
        tell("🏥" * 5000)
        deliver()
        assert (phone.titles(service), len(service[0].body) <= 4096) == (["🏥" * 200], True)

    @pytest.mark.parametrize("status", [404, 410])
    def test_a_device_that_its_service_has_forgotten_is_forgotten(self, phone, service, status):
        service.status = status
        tell()
        deliver()
        assert (len(service), Device.objects.count(), Letter.objects.count()) == (1, 0, 0)

    def test_a_busy_service_is_tried_again_when_it_says(self, phone, service, site_admin, clock):
        service.status, service.headers = 429, {"Retry-After": "600"}
        tell()
        deliver()
        status = html.unescape(page(site_admin, url("status")))
        assert "Google's push service has not taken some alerts (429 Too Many Requests)" in status
        assert ("Ana: News" in status, "1 alert waits" in status, phone.endpoint in status) == (True, True, False)

        service.status = 201
        for requests in (1, 2):
            clock.shift(timedelta(minutes=6))
            deliver()
            assert len(service) == requests
        assert not Letter.objects.exists()

    def test_nothing_goes_once_it_is_too_late(self, phone, service, clock):
        tell(until=timezone.now())
        assert not Letter.objects.exists()
        tell(until=timezone.now() + AN_HOUR)
        clock.shift(2 * AN_HOUR)
        deliver()
        tidy_outbox()
        assert (service, Letter.objects.waiting().count()) == ([], 0)

    def test_a_refusal_for_good_is_given_up_and_the_device_stays(self, phone, service):
        service.status = 403
        tell()
        deliver()
        assert (Letter.objects.get(failed_at__isnull=False).error, Device.objects.count()) == ("403 Forbidden", 1)

    @pytest.mark.parametrize("status", [302, 307])
    def test_no_redirect_is_followed(self, phone, service, status):
        service.status, service.headers = status, {"Location": f"{service.url}/elsewhere"}
        tell()
        deliver()
        assert [request.path for request in service if "elsewhere" in request.path] == []
        assert Letter.objects.get().error.startswith(str(status))

    def test_the_service_is_checked_again_when_sending(self, phone, service, settings):
        tell()
        settings.PUSH_SERVICES = {}
        deliver()
        assert (service, Letter.objects.get().error) == ([], "UnknownService")

    @pytest.mark.django_db(transaction=True)
    def test_neither_slow_mail_nor_a_slow_service_holds_up_another(self, nurse, phone, service, start_service, mailbox):
        quick = start_service(Channel.APPLE)
        tablet = subscribed(client_of(nurse.user), quick)
        mailbox.may_answer.clear()
        service.may_answer.clear()
        for number in range(6):
            tell(f"News {number}")

        postman = Postman()
        postman.start()
        try:
            eventually(lambda: len(quick) == 6 and len(service) >= 4 and mailbox.has_text.is_set())
            assert (len(set(tablet.titles(quick))), len(service), len(mailbox)) == (6, 4, 1)
        finally:
            mailbox.may_answer.set()
            service.may_answer.set()
            postman.stop()


class TestKnownServices:
    """These only ask. No connection is made."""

    @pytest.mark.parametrize(
        ("endpoint", "channel"),
        [
            ("https://fcm.googleapis.com/fcm/send/a:b-c", "google"),
            ("https://updates.push.services.mozilla.com/wpush/v2/a", "mozilla"),
            ("https://web.push.apple.com:443/a", "apple"),
            ("https://wns2-db5p.notify.windows.com/w/?token=a%2b", "microsoft"),
            ("http://fcm.googleapis.com/a", None),
            ("https://fcm.googleapis.com:8443/a", None),
            ("https://fcm.googleapis.com.example.org/a", None),
            ("https://fcm.googleapis.com@example.org/a", None),
            ("https://user@fcm.googleapis.com/a", None),
            ("https://example.org/.push.apple.com/a", None),
            ("https://example.org\\.push.apple.com/a", None),
            ("https://notpush.apple.com/a", None),
            ("https://fcm.googleapis.com/a\n", None),
            ("https://fcm.googleapis.com/" + "a" * 2000, None),
            ("https://127.0.0.1/a", None),
        ],
        ids=lambda value: str(value)[:50],
    )
    def test_an_endpoint(self, endpoint, channel):
        assert service_of(endpoint) == channel

    def test_each_has_a_channel(self):
        assert {*product_settings.PUSH_SERVICES, "mail", "text", "webhook"} == set(Channel.values)

    def test_the_sites_key_follows_its_secret(self, settings):
        key = site_public_key()
        assert site_public_key() == key
        settings.SECRET_KEY = "another"
        assert site_public_key() != key


class TestDevices:
    def test_an_unknown_service_and_bad_keys_are_refused(self, nurse, service):
        good = Phone(service.url).subscription
        for change, cause in [
            ({"endpoint": "https://push.invalid/a"}, "does not send to"),
            ({"keys": good["keys"] | {"p256dh": "B" + "A" * 86}}, "cannot be read"),
            ({"keys": good["keys"] | {"auth": "AAAA"}}, "cannot be read"),
            ({"keys": good["keys"] | {"auth": "é\0"}}, "cannot be read"),
        ]:
            assert cause in subscribe(nurse, good | change).json()["error"]
        assert subscribe(nurse, {"endpoint": 1}).status_code == 400
        assert not Device.objects.exists()

    def test_a_browser_is_one_device_however_often_it_subscribes(self, nurse, phone, service):
        tell()
        assert "Android" in subscribe(nurse, phone.subscription).json()["devices"]
        assert (Device.objects.count(), Letter.objects.count()) == (1, 1)
        renewed = subscribed(nurse, service)
        assert Device.objects.get().endpoint == renewed.endpoint

    def test_an_account_has_only_so_many(self, nurse, service):
        for _ in range(MOST_DEVICES):
            subscribed(client_of(nurse.user), service)
        assert "Remove one first" in subscribe(nurse, Phone(service.url).subscription).json()["error"]

    def test_she_can_remove_her_own_and_nobody_elses(self, nurse, head, phone):
        tell()
        head.post(url("alert-device"), {"remove": Device.objects.get().pk})
        nurse.post(url("alert-device"), {"remove": Device.objects.get().pk})
        assert (Device.objects.count(), Letter.objects.count()) == (0, 0)

    @pytest.mark.parametrize("has_expired", [False, True])
    def test_signing_out_ends_push_to_that_device_alone(self, nurse, phone, service, has_expired):
        tablet = subscribed(client_of(nurse.user), service)
        if has_expired:
            del nurse.cookies["sessionid"]
        nurse.post(url("sign-out"))
        assert Device.objects.get().endpoint == tablet.endpoint

    @pytest.mark.parametrize(("username", "devices"), [("ana", 1), ("bo", 0)])
    def test_it_outlasts_her_sign_in_until_someone_else_signs_in(self, nurse, unit, phone, username, devices):
        account_for(unit, "Bo")
        browser = Client()
        browser.cookies["device"] = nurse.cookies["device"].value
        assert browser.post(url("sign-in"), {"username": username, "password": "a long password"}).status_code == 302
        assert Device.objects.count() == devices


class TestChoices:
    def test_each_is_offered_what_can_concern_her(self, nurse, head, site_admin):
        forms = [client.get(url("alerts")).context["form"] for client in (nurse, head, site_admin)]
        assert [form.offered for form in forms] == [["offers", "changes"], ["sick_calls"], []]
        fields = [["topics", "quiet_from", "quiet_until", "phone"], ["topics", "phone"], []]
        assert [list(form.fields) for form in forms] == fields

    def test_a_topic_that_she_has_unticked_stays_in_the_site(self, nurse, phone, service):
        choose(nurse, topics=["changes"])
        for topic in Topic:
            tell(topic.value, topic)
        deliver()
        assert (sorted(phone.titles(service)), nurse.user.notices.count()) == (["changes", "sick_calls"], 3)

    def test_quiet_hours_hold_all_but_sick_calls_by_the_units_clock(self, nurse, phone, service, clock):
        Unit.objects.update(time_zone="Pacific/Auckland")  # where it is 01:00
        choose(nurse, quiet_from="22:00", quiet_until="06:00")
        tell("Waits")
        tell("Too late by then", until=timezone.now() + AN_HOUR)
        tell("Sick", Topic.SICK_CALLS)
        for hours, titles in ((4.9, ["Sick"]), (0.2, ["Sick", "Waits"])):
            clock.shift(hours * AN_HOUR)
            deliver()
            assert phone.titles(service) == titles
        assert not Letter.objects.exists()

    def test_ending_her_quiet_hours_frees_what_waited(self, nurse, phone, service):
        choose(nurse, quiet_from="08:00", quiet_until="16:00")
        tell()
        deliver()
        assert service == []
        choose(nurse, quiet_from="", quiet_until="")
        deliver()
        assert phone.titles(service) == ["News"]

    @pytest.mark.parametrize(
        ("hours", "moment", "end"),
        [
            ((22, 6), "01-10T21:59", "01-10T21:59"),
            ((22, 6), "01-10T22:00", "01-11T06:00"),
            ((22, 6), "01-10T06:00", "01-10T06:00"),
            ((0, 6), "01-10T00:00", "01-10T06:00"),
            ((22, 0), "01-10T23:00", "01-11T00:00"),
            ((8, 16), "01-10T17:00", "01-10T17:00"),
            ((22, 6), "03-27T23:00", "03-28T05:00"),  # the clocks go forward
        ],
    )
    def test_when_quiet_hours_end(self, hours, moment, end):
        choices = AlertChoices(quiet_from=time(hours[0]), quiet_until=time(hours[1]))
        found = choices.after_quiet(datetime.fromisoformat(f"2027-{moment}Z"), ZoneInfo("Europe/London"))
        assert found == datetime.fromisoformat(f"2027-{end}").replace(tzinfo=UTC)

    @pytest.mark.parametrize(
        ("fields", "place", "cause"),
        [
            ({"quiet_from": "00:00"}, "quiet_until", "both times"),
            ({"quiet_until": "06:00"}, "quiet_from", "both times"),
            ({"quiet_from": "06:00", "quiet_until": "06:00"}, "quiet_until", "another time"),
            ({"phone": "ask Bo"}, "phone", "in digits"),
            ({"wants_texts": "on"}, "phone", "need your number"),
        ],
    )
    def test_a_fault_is_told_beside_its_field(self, nurse, gateway, fields, place, cause):
        assert cause in errors(choose(nurse, **fields))[place]
        assert not AlertChoices.objects.exists()

    def test_her_number_is_audited_once_and_without_its_digits(self, nurse):
        for _ in range(2):
            choose(nurse, phone=NUMBER)
        assert Person.objects.get(name="Ana").phone == NUMBER
        assert [str(entry.after) for entry in AuditEntry.objects.filter(user=nurse.user)] == [
            "The phone number is changed."
        ]

    def test_a_page_that_was_open_keeps_a_number_that_was_entered_since(self, nurse):
        form = OpenForm(nurse, url("alerts"))
        Person.objects.filter(name="Ana").update(phone=NUMBER)
        form.send(quiet_from="22:00", quiet_until="06:00")
        assert (Person.objects.get(name="Ana").phone, AlertChoices.objects.get().quiet_from) == (NUMBER, time(22))


class TestTexts:
    def test_only_someone_who_chose_them_gets_one(self, nurse, gateway, settings):
        choose(nurse, phone=NUMBER)
        tell("Before she chose")
        choose(nurse, wants_texts="on")
        tell()
        deliver()
        (request,) = gateway
        text = f"Test ward: News\n{settings.SITE_URL}/somewhere/"
        assert (request.path, json.loads(request.body)) == ("/send?from=ward", {"to": "+447700900123", "text": text})
        assert request.headers["Authorization"] == f"Basic {base64.b64encode(b'ward:hunter/2').decode()}"

    @pytest.mark.parametrize(("status", "waiting"), [(401, 1), (503, 1), (422, 0)])
    def test_what_the_operator_can_mend_is_tried_again(self, nurse, gateway, status, waiting):
        choose(nurse, phone=NUMBER, wants_texts="on")
        gateway.status = status
        tell()
        deliver()
        assert (Letter.objects.troubled().count(), Letter.objects.waiting().count()) == (1, waiting)

    @pytest.mark.parametrize("change", [{"phone": "0123 456"}, {"wants_texts": None}])
    def test_one_that_waits_does_not_go_to_a_number_that_she_has_taken_back(self, nurse, gateway, change):
        choose(nurse, phone=NUMBER, wants_texts="on")
        tell()
        choose(nurse, **change)
        deliver()
        assert (gateway, Letter.objects.count()) == ([], 0)


def test_her_alerts_are_exported_without_secrets_and_vanish_with_her_account(nurse, unit, phone, gateway, admin):
    choose(nurse, phone=NUMBER, wants_texts="on", topics=["offers"], quiet_from="22:00", quiet_until="06:00")
    tell()
    data = alert_data(nurse.user)
    assert (data["muted_topics"], data["quiet_from"], data["devices"][0]["name"]) == (["changes"], "22:00", "Android")
    assert [each["channel"] for each in data["unsent"]] == ["google", "text"]
    assert not any(secret in json.dumps(data) for secret in (phone.endpoint, *phone.subscription["keys"].values()))

    Membership.objects.filter(person__name="Ana").update(ends=date(2020, 1, 1))
    anonymise(access=access_to(admin.user, unit.pk), person=member(unit, "Ana").person)
    tables = every_table()
    assert [tables[f"roster_{name}"] for name in ("letter", "device", "alertchoices")] == [[], [], []]
