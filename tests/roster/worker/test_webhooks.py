import base64
import hashlib
import hmac
import json
from datetime import timedelta

import pytest

from roster.actions.mail import tidy_outbox
from roster.actions.webhooks import forget_old_deliveries
from roster.base.environment import Environment
from roster.models.connections import Delivery, Event, Webhook
from tests.forms import OpenForm
from tests.push_service import stand_in
from tests.roster import hospital
from tests.roster.books import after, sign_off
from tests.roster.conftest import account_for, errors, fill, page, publish, url
from tests.roster.worker.conftest import deliver
from tests.wards import on


@pytest.fixture
def receiver(settings):
    with stand_in() as got:
        settings.WEBHOOK_ORIGINS = Environment({"WARDROSTER_WEBHOOK_HOSTS": f"hr.invalid, {got.url}"}).webhook_origins
        yield got


def add(client, address, events=Event.values):
    return OpenForm(client, url("webhooks"), "Add it").send(url=address, events=events)


def heard(receiver):
    deliver()
    messages = sorted((json.loads(each.body) for each in receiver), key=lambda message: message["timestamp"])
    receiver.clear()
    return [(message["type"], message["data"]) for message in messages]


def test_it_tells_of_publishing_vacancies_and_sign_offs(site_admin, receiver, clock):
    add(site_admin, f"{receiver.url}/in")
    ash = hospital.ward()
    week = {"unit": ash.unit.pk, "first": on(0), "last": on(6)}
    assert heard(receiver) == [("roster.published", {"period": ash.period.pk, "version": 1, **week})]

    Webhook.objects.update(events=[Event.VACANCY, Event.SIGNED_OFF])
    vacancy = hospital.post(ash, 2, "D")
    about = {"unit": ash.unit.pk, "vacancy": vacancy.pk, "date": on(2)}
    assert heard(receiver) == [("vacancy.changed", {"state": "open", **about})]
    hospital.take(account_for(ash.unit, "Flo"), ash, vacancy)
    assert heard(receiver) == [("vacancy.changed", {"state": "filled", **about})]

    after(clock, ash.period.end, ash.head)
    sign_off(ash.head, ash.unit, on(0))
    assert heard(receiver) == [("hours.signed_off", {"sign_off": ash.unit.sign_offs.get().pk, **week})]


def test_a_publishing_that_is_refused_tells_of_nothing(site_admin, receiver, head, period):
    add(site_admin, receiver.url)
    fill(head, period, "D......", ".......", ".......")
    publish(head, period)
    assert (period.versions.count(), heard(receiver)) == (0, [])


def test_it_is_signed_and_tried_again_under_the_same_id_and_logged(site_admin, receiver, clock):
    add(site_admin, receiver.url)
    OpenForm(site_admin, url("webhooks"), "Send a test").send()
    receiver.status = 500
    deliver()
    assert "To be tried again" in page(site_admin, url("webhooks"))
    assert "500 Internal Server Error" in page(site_admin, url("status"))

    receiver.status = 204
    clock.shift(timedelta(minutes=1))
    deliver()
    first, second = (each.headers for each in receiver)
    assert first["webhook-id"] == second["webhook-id"]
    assert int(second["webhook-timestamp"]) >= int(first["webhook-timestamp"]) + 60
    key = base64.b64decode(Webhook.objects.get().secret.removeprefix("whsec_"))
    signed = f"{second['webhook-id']}.{second['webhook-timestamp']}.".encode() + receiver[1].body
    assert (
        second["webhook-signature"] == f"v1,{base64.b64encode(hmac.new(key, signed, hashlib.sha256).digest()).decode()}"
    )
    assert ("Delivered" in page(site_admin, url("webhooks")), Delivery.objects.get().tries) == (True, 2)


def test_after_three_days_it_is_given_up_and_after_thirty_forgotten(site_admin, receiver, clock):
    add(site_admin, receiver.url)
    OpenForm(site_admin, url("webhooks"), "Send a test").send()
    clock.shift(timedelta(days=4))
    tidy_outbox()
    site_admin.force_login(site_admin.user)
    assert (heard(receiver), "Given up" in page(site_admin, url("webhooks"))) == ([], True)
    clock.shift(timedelta(days=27))
    forget_old_deliveries()
    assert not Delivery.objects.exists()


@pytest.mark.parametrize(
    "address",
    [
        *(
            "https://other.invalid/",
            "http://hr.invalid/",
            "https://hr.invalid:8443/",
            "https://hr.invalid.other.invalid/",
        ),
        *(
            "https://hr.invalid@other.invalid/",
            "https://hr.invalid\\@other.invalid/",
            "https://hr.invalid/a b",
            "hr.invalid",
        ),
    ],
)
def test_only_a_listed_host_is_taken(site_admin, receiver, address):
    assert "hosts that are listed" in errors(add(site_admin, address))["url"]
    add(site_admin, "https://HR.invalid:443/in?key=1")
    assert Webhook.objects.count() == 1


def test_no_redirect_is_followed_and_a_host_that_is_listed_no_more_gets_nothing(site_admin, receiver, settings, clock):
    add(site_admin, receiver.url)
    OpenForm(site_admin, url("webhooks"), "Send a test").send()
    with stand_in() as elsewhere:
        receiver.status = 302
        receiver.headers = {"Location": elsewhere.url}
        deliver()
        settings.WEBHOOK_ORIGINS = []
        clock.shift(timedelta(minutes=1))
        deliver()
    assert (len(receiver), len(elsewhere)) == (1, 0)
    assert "not in WARDROSTER_WEBHOOK_HOSTS" in page(site_admin, url("webhooks"))
