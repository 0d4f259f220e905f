from datetime import date

import pytest

from roster.privacy.mentions import renamer
from roster.publishing.duties import Published
from roster.units.models import Membership, Role
from roster.wards.loading import create_unit_from_ward
from tests.roster.conftest import draft_of, every_table, page, url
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


@pytest.mark.parametrize(
    ("text", "rewritten"),
    [
        ("May's Day on Mon 3 May", "X's Day on Mon 3 May"),
        ("MAY may swap with May Lee, not Mayumi", "X may swap with May Lee, not Mayumi"),
        ("Write to may@example.org.", "Write to X."),
    ],
)
def test_only_her_name_is_replaced(text, rewritten):
    assert renamer(["May", "may@example.org", ""], "X", but_not=["May Lee"])(text) == rewritten
