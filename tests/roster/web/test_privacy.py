import re
from datetime import date

import pytest
from django.test import Client

from roster.actions.privacy.names import Renamer
from roster.actions.rates import set_rate
from roster.actions.scenarios.copying import copy_period
from roster.bridge.loading import create_unit_from_ward
from roster.models.audit import AuditEntry
from roster.models.units import Membership, Person, Role, Unit
from roster.store.duties import Published
from tests.roster.conftest import WORKLOAD, draft_of, edit, every_table, join, member, page, publish, soon, submit, url
from tests.roster.lived_in import HER, HER_SECRETS, live_in
from tests.wards import make_ward


@pytest.fixture
def site():
    return live_in()


def leave(site):
    Membership.objects.filter(pk=site.member.pk).update(ends=date(2026, 1, 1))


def anonymise(client, site, **fields):
    return client.post(url("privacy", site.unit, site.member), fields or {"sure": "on"}, follow=True).text


def traces():
    return {(table, word) for table, rows in every_table().items() for word in HER_SECRETS if word in repr(rows)}


def test_the_export_has_all_of_hers_and_no_key_to_her_account(site):
    leave(site)
    response = site.admin.get(url("export-person", site.unit, site.member))
    data, token = response.json(), Membership.objects.get(pk=site.member.pk).person.feed_token
    (hers,) = data["units"]
    assert (data["name"], data["account"]["username"], hers["staff_number"]) == (HER, "zquill", "S-4711")
    assert (hers["leave"][0]["reason"], hers["wishes"][0]["note"]) == ("Chemotherapy", "I have custody that day")
    assert [len(version["duties"]) for version in hers["published_rosters"]] == [2, 1]
    assert (hers["drafts"][0]["note"], hers["weekly_pattern"]) == ("No nights: migraines", {"sat": {"off": 1}})
    assert (hers["rules_that_name_them"], hers["swaps"][0]["gave"]) == ([f"{HER}'s limit"], True)
    assert site.her.user.password not in response.text
    assert token not in response.text


def test_anonymising_leaves_no_trace_in_any_table_and_keeps_the_rosters(site):
    leave(site)
    rosters = (draft_of(site.period), [Published(each).roster for each in site.period.versions.all()])
    assert {word for _, word in traces()} >= set(HER_SECRETS) - {"Zozo"}
    name = f"Former member {site.member.person_id}"
    assert name in anonymise(site.admin, site)
    assert traces() == set()
    assert not site.unit.aliases.exists()
    assert (draft_of(site.period), [Published(each).roster for each in site.period.versions.all()]) == rosters
    assert site.her.get("/").status_code == 302
    for route in ("period", "edit-log", "scenarios", "ward-grid", "wishes-overview"):
        assert "Quill" not in page(site.admin, url(route, site.unit, site.period))
    assert f"Covers for {name}" in page(
        site.admin, url("day-view", site.unit, site.period) + f"?date={site.period.dates[2]}"
    )


def test_it_is_refused_unless_she_has_left_every_unit_and_they_are_all_the_admins(site):
    before = traces()
    assert "has not left Test ward" in anonymise(site.admin, site)
    leave(site)
    assert "Tick the box" in anonymise(site.admin, site, other="")
    elsewhere = create_unit_from_ward(ward=make_ward(name="Elsewhere")).unit
    elsewhere.memberships.create(person=site.member.person, role=Role.NURSE)
    assert "only the site&#x27;s admin" in anonymise(site.admin, site)
    assert "has not left Elsewhere" in anonymise(site.root, site)
    assert traces() == before
    address = url("export-person", site.unit, site.member)
    assert [len(client.get(address).json()["units"]) for client in (site.admin, site.root)] == [1, 2]


def test_long_texts_twin_rules_and_things_named_after_her_stay_readable():
    rules = [WORKLOAD | {"name": name, "source": "Amy Ng".ljust(120, ".")} for name in ("Amy Ng's", "Ng, Amy's")]
    rules[0]["who"] = {"contracts": ["Amy Ng 0.6"]}
    her, contracts = {"name": "Amy Ng", "contract": "Amy Ng 0.6"}, [{"name": "Amy Ng 0.6", "hours": 24}]
    period = soon(make_ward(*rules, nurses=[her, {}], contracts=contracts, notes="Amy Ng".ljust(4000, ".")))
    unit, admin, hers = period.unit, join(period.unit, Role.ADMIN), member(period.unit, "Amy Ng")
    edit(admin, period, "Bo", 0, shift="D", note="Bay 2 Amy Ng".ljust(300, "."))
    publish(admin, period)
    copy_period(period=period, name="Without Amy Ng")
    Membership.objects.filter(pk=hers.pk).update(ends=date(2026, 1, 1))
    admin.post(url("privacy", unit, hers), {"sure": "on"})

    name = f"Former member {hers.person_id}"
    assert not re.search(r"\bAmy\b", repr(every_table()))
    assert [rule.name for rule in unit.rules.all()] == [f"{name}'s", f"{name}'s (2)"]
    for address in (period, url("rules", unit), url("version", unit, period, 1), url("scenarios", unit, period)):
        assert name in page(admin, address)
    assert "has been anonymised" in submit(admin, url("edit-member", unit, hers), ends=None).text


@pytest.mark.parametrize(
    ("name", "text", "rewritten"),
    [
        ("May", "May's Day on Mon 3 May, in May 2027", "X's Day on Mon 3 May, in May 2027"),
        ("May", "MAY may swap with May Lee, not Mayumi", "X may swap with May Lee, not Mayumi"),
        ("May", "Write to May@example.org.", "Write to X."),
        ("Ann Lee", "07:00 ann  lee; Lee, Ann; Mary-Ann Lee", "07:00 X; X; Mary-Ann Lee"),
        ("Zoë O'Neil", "Zoe\u0308 O’Neil", "X"),
        ("İpek Işık", "İPEK IŞIK", "X"),
        ("田中", "田中さんと交代", "Xさんと交代"),
        ("A (1) +", "A (1) + B", "X B"),
    ],
)
def test_only_her_name_is_replaced_however_it_was_typed(name, text, rewritten):
    assert Renamer([name, "may@example.org", ""], "X", but_not=["May Lee", "Lee"])(text) == rewritten


def test_the_export_has_her_pay_her_phone_and_her_ways_of_signing_in_but_no_secret(site):
    response = site.admin.get(url("export-person", site.unit, site.member))
    data = response.json()
    account = data["account"]
    assert (data["phone"], data["units"][0]["rates"][0]["hourly"]) == ("07700 900123", 31.25)
    assert (account["single_sign_on"][0]["subject"], account["second_factors"][0]["kind"]) == ("zq-7", "app")
    assert (len(account["sessions"]), account["tokens"][0]["name"]) == (1, "Quill")
    user = site.her.user
    secrets = [user.factors.get().secret, user.tokens.get().secret_hash, user.sessions.get().pk]
    assert [secret for secret in secrets if secret in response.text] == []


def test_anonymising_reaches_a_ward_in_which_she_was_a_guest(site):
    host = site.period.placements.get().host_shift.unit
    Unit.objects.filter(pk=host.pk).update(notes=f"Ring {HER} on 07700900123")
    leave(site)
    anonymise(site.admin, site)
    assert traces() == set()


class TestRemoving:
    @pytest.fixture
    def mistake(self, head, period, unit):
        """She has an account, a rate and a copy in a scenario, and others have written of her."""
        submit(head, url("new-member", unit), name=HER, email="zoe.quill@example.org", phone="07700 900123")
        hers = member(unit, HER)
        link = head.post(url("invite", unit, hers)).context["link"]
        her = Client()
        her.post(link, {"username": "zquill", "password1": "a long password", "password2": "a long password"})
        set_rate(user=head.user, unit=unit, holder=hers, starts=None, amount=31.25)
        edit(head, period, "Ana", 0, shift="D", note=f"Ring {HER}, 07700 900123")
        copy_period(period=period, name="More")
        return Membership.objects.get(pk=hers.pk)

    def test_it_leaves_no_account_and_no_mention(self, head, unit, mistake):
        assert {word for _, word in traces()} == {"Quill", "quill", "900123", "31.25"}
        head.post(url("remove-member", unit, mistake))
        assert traces() == set()
        assert f"Ring Former member {mistake.person_id}" in repr(every_table()["roster_cell"])

    def test_her_other_unit_keeps_her_and_her_account(self, head, unit, mistake):
        other = create_unit_from_ward(ward=make_ward(name="Elsewhere", notes=f"{HER} has the keys")).unit
        other.memberships.create(person=mistake.person)
        head.post(url("remove-member", unit, mistake))
        assert {table for table, _ in traces()} == {"roster_person", "roster_user", "roster_unit"}

    @pytest.mark.parametrize("name", ["Lopez, Ana", "Staff nurse", "Staff"])
    def test_a_twin_or_a_heading_takes_nothing_with_it(self, name):
        nurses = [{"name": "Ana Lopez", "contract": "Staff Nurse"}, {"name": name}]
        notes = "Ana Lopez is a Staff Nurse"
        ward = make_ward(nurses=nurses, contracts=[{"name": "Staff Nurse", "hours": 30}], notes=notes)
        unit = create_unit_from_ward(ward=ward).unit
        join(unit, Role.HEAD).post(url("remove-member", unit, member(unit, name)))
        unit.refresh_from_db()
        assert not unit.memberships.filter(person__name=name).exists()
        assert (unit.notes, unit.contracts.get().name) == (notes, "Staff Nurse")

    def test_an_address_and_a_number_that_another_has_too_stay(self, head, unit, mistake):
        submit(head, url("edit-member", unit, member(unit, "Bo")), email="zoe.quill@example.org", phone="07700900123")
        Unit.objects.filter(pk=unit.pk).update(notes="zoe.quill@example.org, 07700 900123")
        head.post(url("remove-member", unit, mistake))
        assert not Membership.objects.filter(pk=mistake.pk).exists()
        assert Unit.objects.get(pk=unit.pk).notes == "zoe.quill@example.org, 07700 900123"

    def test_an_account_that_was_left_behind_can_be_exported_and_erased(self, site_admin, mistake):
        address = url("site-account", mistake.person.user)
        assert "is still in a unit" in site_admin.post(address, {"sure": "on"}, follow=True).text

        Unit.objects.exclude(scenario_of=None).delete()
        Person.objects.filter(memberships=None).delete()
        AuditEntry.objects.filter(member=mistake).update(name="", before="", after="")
        mistake.delete()  # as removing once did
        assert "In no unit" in page(site_admin, url("site-accounts"))
        assert site_admin.get(url("export-account", mistake.person.user)).json()["phone"] == "07700 900123"
        site_admin.post(address, {"sure": "on"})
        assert traces() == set()
