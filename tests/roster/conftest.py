import html
import logging
import re
from contextlib import suppress
from datetime import date
from logging.handlers import BufferingHandler
from queue import Empty

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from roster.base import broker, counters
from roster.bridge.loading import create_unit_from_ward
from roster.models.accounts import User
from roster.models.entries import unpacked
from roster.models.jobs import Job
from roster.models.units import Membership, Person, Role
from roster.serving.demo import starting_soon
from roster.store.drafts import draft_cells
from roster.web import refusals
from roster.worker.running import run_job
from tests.spreadsheets import delimited
from tests.wards import make_ward, roster
from tests.words import read

COVER = {"kind": "cover", "name": "Cover", "needs": [{"shifts": ["D"], "target": 1}]}
WORKLOAD = {"kind": "count", "name": "Workload", "target": 2, "goal": {}}
RANDOM_TOKEN = re.compile(r"\b[A-Za-z0-9]{64}\b")  # against CSRF; by chance it can spell any short word


@pytest.fixture(autouse=True)
def _database(db, clock, monkeypatch):
    fresh = counters._InSQLite(":memory:")
    monkeypatch.setattr(counters, "_opened", lambda place, process: fresh)


@pytest.fixture(autouse=True)
def lost_races():
    """These tests send one request at a time, so a request that loses a race has met a fault of ours."""
    lost = BufferingHandler(capacity=1000)
    logging.getLogger(refusals.__name__).addHandler(lost)
    yield lost.buffer
    logging.getLogger(refusals.__name__).removeHandler(lost)
    assert [record.getMessage() for record in lost.buffer] == []


@pytest.fixture
def period():
    """A week for three nurses, of whom one is on each day."""
    return create_unit_from_ward(ward=make_ward(COVER, WORKLOAD, nurses=3))


@pytest.fixture
def unit(period):
    return period.unit


def client_of(user):
    client = Client()
    client.force_login(user)
    client.user = user
    return client


def join(unit, role, username=None, **fields):
    """A signed-in client, for a new member who is not on the roster."""
    user = User.objects.create_user(username or f"{role.name.lower()}{unit.pk}", password="a long password")
    person = Person.objects.create(name=user.username.title(), user=user)
    Membership.objects.create(unit=unit, person=person, role=role, rostered=False, **fields)
    return client_of(user)


@pytest.fixture
def head(unit):
    return join(unit, Role.HEAD)


@pytest.fixture
def admin(unit):
    return join(unit, Role.ADMIN)


@pytest.fixture
def site_admin():
    return client_of(User.objects.create_superuser("root"))


@pytest.fixture
def nurse(unit):
    return account_for(unit, "Ana")


def press_generate(client, period, seconds=60):
    client.post(f"{period.get_absolute_url()}generate/", {"time_limit": seconds})
    return Job.objects.last()


def generate(client, period):
    """Presses Generate, and does the worker's part with a real solver process."""
    job = press_generate(client, period)
    run_job(job.pk)
    period.refresh_from_db()
    job.refresh_from_db()
    return job


def page(client, target):
    response = client.get(target if isinstance(target, str) else target.get_absolute_url(), follow=True)
    assert response.status_code == 200
    return RANDOM_TOKEN.sub("", response.text)


def url(route, *rows):
    return reverse(route, args=[getattr(row, "pk", row) for row in rows])


def as_filled(form):
    """What a browser would send for a form that nobody has touched."""
    values = {field.html_name: field.value() for field in form if not field.field.disabled}
    return {name: value for name, value in values.items() if value is not None and value is not False}


def submit(client, address, **changes):
    """Opens a form, changes some fields, and sends it."""
    data = as_filled(client.get(address).context["form"]) | changes
    return client.post(address, {name: value for name, value in data.items() if value is not None}, follow=True)


def errors(response):
    return {field: " ".join(messages) for field, messages in response.context["form"].errors.items()}


def member(unit, name):
    return unit.memberships.get(person__name=name)


def account_for(unit, name, username=None):
    """A signed-in client for someone who is on the roster."""
    user = User.objects.create_user(username or name.lower(), f"{name.lower()}@example.org", "a long password")
    Person.objects.filter(name=name, memberships__unit=unit).update(user=user)
    return client_of(user)


def notices(client):
    return [str(notice.title) for notice in client.user.notices.order_by("pk")]


def command(client, period, revision=None, **fields):
    """Sends what the editor's script would, on the latest revision unless another is given."""
    period.refresh_from_db()
    message = {"revision": period.revision if revision is None else revision, **fields}
    return client.post(url("draft", period.unit, period), message, "application/json")


def edit(client, period, name, day, revision=None, **fields):
    change = {"nurse": member(period.unit, name).pk, "date": str(period.dates[day]), **fields}
    return command(client, period, revision, changes=[change])


def fill(client, period, *lines):
    """Sets the whole draft, from text such as 'DD.N'."""
    set_draft(client, period, roster(*lines))


def set_draft(client, period, cells):
    changes = [
        {"nurse": member(period.unit, name).pk, "date": str(when), "shift": code}
        for name, line in cells.items()
        for when, code in zip(period.dates, line, strict=True)
    ]
    assert command(client, period, changes=changes).status_code == 200


def as_text(period, cells):
    codes = dict(period.unit.shifts.values_list("pk", "code"))
    lines = [cells.get(str(each.pk), [None] * period.days) for each in period.unit.memberships.filter(rostered=True)]
    return ["".join("&".join(codes[each.shift] for each in unpacked(cell)) or "." for cell in line) for line in lines]


def draft_of(period):
    return as_text(period, draft_cells(period))


def publish(client, period, **fields):
    period.refresh_from_db()
    return client.post(url("publish", period.unit, period), {"revision": period.revision, **fields}, follow=True)


def soon(ward):
    """A unit whose period starts in a few days, for what depends on today's date."""
    return create_unit_from_ward(ward=starting_soon(ward, date.today()))


class Import:
    """An import, as the head nurse goes through it. Rows are saved as CSV, and text is pasted."""

    def __init__(self, client, kind, place, content):
        rows = (place.unit, place) if kind != "staff" else (place,)
        data = delimited(content) if isinstance(content, list) else content
        sent = {"pasted": data} if isinstance(data, str) else {"file": SimpleUploadedFile("ours.xlsx", data)}
        self.client = client
        self.response = client.post(url(f"import-{kind}", *rows), sent, follow=True)
        self.address = self.response.request["PATH_INFO"]

    @property
    def text(self):
        return html.unescape(RANDOM_TOKEN.sub("", self.response.text))

    @property
    def changes(self):
        return read(dict(self.response.context["preview"].changes))

    def answer(self, **meanings):
        """For each question whose label holds a key, chooses the option whose label starts with the value."""
        form = self.response.context["form"]
        data = as_filled(form)
        for text, meaning in meanings.items():
            (field,) = [field for field in form if text in str(field.label)]
            data[field.name] = next(key for key, label in field.field.choices if str(label).startswith(meaning))
        self.response = self.client.post(self.address, data, follow=True)
        return self

    def apply(self, **more):
        fingerprint = self.response.context["preview"].fingerprint
        self.response = self.client.post(self.address, {"fingerprint": fingerprint, **more}, follow=True)
        return self


def every_table():
    """All of the database, by table."""
    models = apps.get_models(include_auto_created=True)
    return {model._meta.db_table: list(model._base_manager.order_by("pk").values()) for model in models}


def messages_for_workers(queue=broker.SOLVES):
    """Takes what waits in the broker's queue."""
    taken = []
    with broker.app.connection_for_read() as connection, suppress(Empty):
        waiting = connection.SimpleQueue(broker.app.amqp.queues[queue])
        while message := waiting.get_nowait():
            message.ack()
            taken.append(message.payload[0])
    return taken
