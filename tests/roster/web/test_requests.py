"""What holds on every route, and what is done with ids and junk inside a request."""

import random
import re

import pytest
from django import forms
from django.db import transaction
from django.test import Client

from roster.models.accounts import User
from roster.models.audit import AuditEntry
from roster.models.jobs import Job
from roster.models.rosters import Period
from roster.models.rules import Rule
from roster.models.units import Person, Role, Unit
from roster.web.forms.rules import RULE_FORMS
from tests.roster.conftest import as_filled, every_table, member, url
from tests.roster.lived_in import live_in
from tests.roster.web.test_access import ROUTES, address_of, ids_in

FOREIGN = 987654  # the id of everything in a unit that is not hers
JUNK = [
    "",
    "\0",
    "-1",
    "9" * 30,
    "1e999",
    "nan",
    "²",
    "٣",
    "0001-01-01",
    "9999-12-31",
    "<b>",
    "x" * 5000,
    "\u202e",
    "%s{0}",
]


@pytest.fixture
def ids(period, head):
    return ids_in(period, head)


def test_every_route_has_the_policy_and_no_inline_code_and_is_not_cached(ids, site_admin):
    for name in ROUTES:
        response = site_admin.get(address_of(name, ids))
        policy = response["Content-Security-Policy"]
        assert ("default-src 'self'" in policy, "unsafe" in policy) == (True, False), name
        assert (response["X-Frame-Options"], "no-store" in response["Cache-Control"]) == ("DENY", True), name
        if response["Content-Type"].startswith("text/html"):
            inline = r"<script(?![^>]*(src=|application/json))|<style|<[^>]+ (style|on[a-z]+)=|javascript:"
            assert not re.search(inline, response.text), name


def test_no_route_takes_a_post_without_its_token_and_no_get_changes_anything(ids, site_admin):
    forged = Client(enforce_csrf_checks=True)
    forged.force_login(site_admin.user)
    before = every_table()
    for name in ROUTES:
        assert "That page had expired" in forged.post(address_of(name, ids)).text, name
        forged.get(address_of(name, ids))
    AuditEntry.objects.filter(subject="exports").delete()  # a download of personal data is told
    assert every_table() == before


def test_junk_in_every_field_or_parameter_at_once_causes_no_crash(ids, site_admin):
    rng = random.Random(0)
    asked = ("date", "nurse", "version", "against", "page", "since", "skill", "paper", "unit", "holiday_country", "who")
    posted = ("revision", "forget", "choice", "gap", "taker", "step", "hazard", "fingerprint", "job", "pattern", *asked)
    for name in sorted(set(ROUTES) - {"sign-out"}):
        address = address_of(name, ids)
        with transaction.atomic():
            fields = re.findall(r'name="([^"]+)"', site_admin.get(address).content.decode("latin-1"))
            for junk in rng.sample(JUNK, 3):
                assert site_admin.get(address, dict.fromkeys(asked, junk)).status_code < 500
                assert site_admin.post(address, dict.fromkeys([*fields[:200], *posted], junk)).status_code < 500
            transaction.set_rollback(True)
        for parameter in ROUTES[name][-1:]:
            if parameter.endswith("_id"):
                assert site_admin.get(address_of(name, ids | {parameter: 10**30})).status_code in (404, 405)


def something_valid(field):
    if isinstance(field, forms.ChoiceField):
        return next((str(key) for key, _ in field.choices if key), "")
    examples = {
        forms.DateTimeField: "2099-01-04T12:00",
        forms.DateField: "2099-01-05",
        forms.TimeField: "09:00",
        forms.EmailField: "zed@example.org",
        forms.IntegerField: 2,
        forms.BooleanField: "on",
    }
    return next((value for kind, value in examples.items() if isinstance(field, kind)), "Zed")


def sent(client, address, data):
    """The answer to a form. What it saved is taken back."""
    with transaction.atomic():
        response = client.post(address, data)
        transaction.set_rollback(True)
    return response


def test_junk_in_one_field_of_a_valid_form_causes_no_crash(ids, site_admin):
    """With the rest valid, the junk gets past the form's other checks, to the action and the database."""
    rng = random.Random(0)
    accepted = set()
    for name in sorted(ROUTES):
        address = address_of(name, ids)
        context = site_admin.get(address).context
        form = context and context.get("form")
        if not isinstance(form, forms.BaseForm):
            continue
        valid = as_filled(form)
        for field in form:
            if field.field.required and valid.get(field.html_name) in (None, "", []):
                valid[field.html_name] = something_valid(field.field)
        if sent(site_admin, address, valid).status_code != 302:
            continue

        accepted.add(name)
        fields = [field.html_name for field in form]
        for field in rng.sample(fields, min(len(fields), 12)):
            for junk in rng.sample(JUNK, 2):
                assert sent(site_admin, address, valid | {field: junk}).status_code < 500, (name, field, junk)
    assert {"edit-unit", "edit-shift", "edit-member", "edit-rule", "periods", "leave", "cover"} <= accepted


@pytest.fixture
def foreign():
    unit = Unit.objects.create(pk=FOREIGN, name="Foreign ward")
    user = User.objects.create_user("foreign", pk=FOREIGN)
    person = Person.objects.create(pk=FOREIGN, name="Foreign nurse", user=user)
    unit.memberships.create(pk=FOREIGN, person=person, role=Role.NURSE)
    unit.shifts.create(pk=FOREIGN, code="X", name="Foreign shift", start="07:00", end="15:00")
    unit.skills.create(pk=FOREIGN, name="Foreign skill")
    unit.contracts.create(pk=FOREIGN, name="Foreign contract", hours=20)
    unit.aliases.create(pk=FOREIGN, subject="name", text="foreign", meaning=str(FOREIGN))
    Rule.objects.create(pk=FOREIGN, unit=unit, kind="rest", name="Foreign rule", parameters={"hours": 11})
    Period.objects.create(pk=FOREIGN, unit=unit, start="2027-01-18", end="2027-01-24")


def test_no_form_accepts_the_id_of_something_in_another_unit(foreign, ids, admin):
    """A choice field accepts only what it offers."""
    addresses = [address_of(name, ids) for name in ROUTES if name != "new-rule"]
    addresses += [address_of("new-rule", ids | {"kind": kind}) for kind in RULE_FORMS]
    addresses.append(url("add-like", Unit.objects.exclude(scenario_of=None).get()))
    offered = set()
    for address in addresses:
        response = admin.get(address)
        assert b"Foreign" not in response.content, address
        form = response.context and response.context.get("form")
        for field in form.fields.values() if isinstance(form, forms.BaseForm) else ():
            if isinstance(field, forms.ChoiceField):
                assert not field.valid_value(FOREIGN), address
                offered |= {str(label) for _, label in field.choices}
    assert {"Ana", "RN", "Half", "Day"} <= offered


def bodies(site):
    """Each request that carries ids outside a form's choices: who sends it, where, and its body for given ids."""
    unit, period, day = site.unit, site.period, str(site.period.dates[4])
    bo, shift = member(unit, "Bo").pk, unit.shifts.get(code="N").pk
    draft, sheet = url("draft", unit, period), url("sheet", unit, period, member(unit, "Ana"))
    return [
        (
            site.head,
            draft,
            lambda n: {"revision": period.revision, "changes": [{"nurse": n, "date": day, "shift": "N"}]},
            bo,
        ),
        (site.ana, sheet, lambda n: {"days": {day: {str(n): 1}}}, shift),
        (site.ana, url("weekly-pattern", unit), lambda n: {"days": {"mon": {str(n): 1}}}, shift),
        (site.head, url("remembered", unit), lambda n: f"forget={n}", unit.aliases.first().pk),
        (site.ana, f"{url('offer-shift', unit, period)}?date={period.dates[2]}", lambda n: f"choice={n}", bo),
    ]


def test_an_id_in_a_body_works_only_for_her_own_unit(foreign):
    site = live_in()
    for client, address, body_for, own in bodies(site):
        changed = {}
        for number in (own, FOREIGN):
            with transaction.atomic():
                before, body = every_table(), body_for(number)
                kind = "application/json" if isinstance(body, dict) else "application/x-www-form-urlencoded"
                assert b"Foreign" not in client.post(address, body, kind, follow=True).content
                after = every_table()
                changed[number] = {t: after[t] for t in after if after[t] != before[t]}
                transaction.set_rollback(True)
        assert changed[own] != changed[FOREIGN], address
        assert set(changed[FOREIGN]) <= {"roster_sheet", "roster_weeklypattern"}  # her own, saved as blank
        assert repr(after).count(str(FOREIGN)) == repr(before).count(str(FOREIGN))


def test_a_foreign_nurse_cannot_be_asked_about_or_given_a_gap(foreign):
    site = live_in()
    unit, period, asked = site.unit, site.period, {"nurse": FOREIGN, "date": site.period.dates[5]}
    jobs = Job.objects.count()
    assert site.head.get(url("cell-menu", unit, period), asked).status_code == 404
    site.head.post(url("explain-wish", unit, period), asked)
    member(unit, "Bo").leave.create(first=period.dates[4], last=period.dates[4])
    (gap,) = site.head.get(url("repair", unit, period)).context["gaps"]
    for taker, revisions in ((FOREIGN, 0), (gap.candidates[0].nurse.key, 1)):
        site.head.post(url("repair", unit, period), {"gap": gap.key, "taker": taker, "revision": period.revision})
        assert Period.objects.get(pk=period.pk).revision == period.revision + revisions
    assert Job.objects.count() == jobs


def test_an_id_too_large_for_the_database_is_not_found(head, period):
    for ids in ((period.unit.pk, 2**63), (2**63, period.pk)):
        assert head.get(url("period", *ids)).status_code == 404
