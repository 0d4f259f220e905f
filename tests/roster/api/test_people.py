"""The nightly feed from personnel."""

from datetime import timedelta

import pytest

from roster.bridge.loading import create_unit_from_ward
from roster.models.units import Person, Role
from tests.roster.api.conftest import Api, fault
from tests.roster.books import next_period, work
from tests.roster.conftest import account_for, every_table, join, member
from tests.roster.hospital import moment
from tests.roster.months import travel
from tests.wards import make_ward, on

ZED = {
    "name": "Zed",
    "email": "zed@example.org",
    "phone": "07700 900999",
    "contract": "Full",
    "skills": ["RN"],
    "rostered": True,
    "starts": "2019-03-01",
    "ends": None,
    "skills_valid_until": {"RN": "2030-01-01"},
}


@pytest.fixture
def period():
    contracts = [{"name": "Full", "hours": 40}, {"name": "Half", "hours": 20}]
    nurses = [{"name": "Ana", "id": "1", "contract": "Full"}, {"name": "Bo"}]
    return create_unit_from_ward(ward=make_ward(nurses=nurses, contracts=contracts, skills=[{"name": "RN"}]))


@pytest.fixture
def feed(api, unit):
    def feed(number, headers=None, **facts):
        return api.put(f"units/{unit.pk}/people/{number}", headers, **facts)

    api.get("units")
    return feed


@pytest.fixture
def running(head, period, clock):
    work(head, period, "D......", ".D.....")
    travel(clock, moment(2, 12), head)


def stored():
    return {table: rows for table, rows in every_table().items() if table != "roster_token"}


def terms(response):
    her = response.json()
    return [her["contract"], *((each["holds_from"], each["contract"]) for each in her["coming"])]


@pytest.mark.parametrize("more", [{}, {"holds_from": "2019-03-01"}, {"starts": None}])
def test_a_newcomer_who_is_sent_every_night_is_added_once(feed, running, head, period, clock, more):
    first = feed("A/7", **ZED | more)
    assert (first.status_code, first.json()["staff_number"], first.json()["skills"]) == (201, "A/7", ["RN"])
    before = stored()
    assert feed("A/7", **ZED | more).status_code == 200
    assert stored() == before

    work(head, next_period(period), "D......", ".D.....")
    travel(clock, moment(9, 12), head)
    before = stored()
    assert feed("A/7", **ZED | more).status_code == 200
    assert stored() == before


def test_new_terms_hold_from_after_what_is_published_or_from_the_day_given(feed, running, unit):
    assert terms(feed("1", contract="half")) == ["Full", (on(7), "Half")]
    assert terms(feed("1", contract="Full", holds_from=on(30))) == ["Full", (on(7), "Half"), (on(30), "Full")]
    before = stored()
    assert terms(feed("1", contract="Half")) == ["Full", (on(7), "Half"), (on(30), "Full")]
    assert stored() == before
    assert {entry.user.username for entry in unit.audit_trail.filter(subject="terms")} == {"personnel"}


def test_a_day_that_has_passed_needs_a_correction(feed, running):
    assert fault(feed("1", contract="Half", holds_from=on(0))) == (409, "refused", "holds_from")
    correction = {"contract": "Half", "holds_from": on(0), "is_correction": True, "reason": "Told late"}
    assert terms(feed("1", **correction)) == ["Half"]
    before = stored()
    feed("1", **correction)
    assert stored() == before


def test_someone_who_leaves_and_comes_back_keeps_her_past(feed, running, unit):
    feed("1", ends=on(10))
    for _ in range(2):
        assert feed("1", starts=on(40), ends=None).status_code == 200
        ana = member(unit, "Ana")
        days = [unit.periods.get().start + timedelta(day) for day in (0, 20, 40)]
        assert [ana.is_on_roster(day, day) for day in days] == [True, False, True]


@pytest.mark.parametrize(("back", "ends"), [(11, None), (40, on(10))], ids=["with no gap", "with her old last day"])
def test_a_return_can_be_sent_twice(feed, running, back, ends):
    feed("1", ends=on(10))
    assert feed("1", starts=on(back), ends=ends).json()["ends"] is None
    before = stored()
    assert feed("1", starts=on(back), ends=ends).status_code == 200
    assert stored() == before


def test_someone_who_is_shared_is_in_no_published_roster_however_long_ago_she_was_hired(feed, running, period):
    create_unit_from_ward(ward=make_ward(name="Elsewhere", nurses=[{"name": "Cy", "id": "9"}]))
    for _ in range(2):
        assert feed("9", name="Cy", starts="2019-03-01").json()["starts"] == "2019-03-01"
        cy = member(period.unit, "Cy")
        assert [cy.is_on_roster(day, day) for day in (period.end, period.end + timedelta(1))] == [False, True]


def test_someone_who_was_typed_in_gets_her_number_and_a_namesake_is_refused(feed, unit):
    assert feed("2", name="Bo").json()["id"] == member(unit, "Bo").pk
    assert fault(feed("3", name="Bo")) == fault(feed("3")) == (409, "refused", "name")


def test_the_same_number_and_name_in_another_unit_is_the_same_person(api, unit):
    other = create_unit_from_ward(ward=make_ward(name="Elsewhere", nurses=[{"name": "Cy"}])).unit
    assert api.put(f"units/{other.pk}/people/1", name="Ana").json()["person_id"] == member(unit, "Ana").person_id
    third = create_unit_from_ward(ward=make_ward(name="Third", nurses=[{"name": "Di"}])).unit
    assert api.put(f"units/{third.pk}/people/1", name="Eve").json()["person_id"] != member(unit, "Ana").person_id


def test_her_own_address_stays_hers(feed, unit):
    account_for(unit, "Ana")
    Person.objects.filter(name="Ana").update(email="hers@example.org")
    assert feed("1", email="work@example.org", phone="123").json()["email"] == "hers@example.org"


@pytest.mark.parametrize(
    ("facts", "expected", "words"),
    [
        ({"contract": "Quarter"}, (409, "refused", "contract"), "It has: “Full” and “Half”"),
        ({"skills": ["RN", "ICU"]}, (409, "refused", "skills"), "no “ICU”"),
        ({"starts": on(5), "ends": on(2)}, (409, "refused", "ends"), "cannot be before"),
        ({"email": "nobody"}, (422, "invalid", "email"), "not an e-mail address"),
        ({"ends": "31/01/2027"}, (422, "invalid", "ends"), "year-month-day"),
        ({"name": "A\0"}, (422, "invalid", "name"), "control character"),
        ({"name": None}, (422, "invalid", "name"), "string"),
        ({"role": "admin"}, (422, "invalid", "role"), "not permitted"),
    ],
)
def test_a_fault_is_named_and_nothing_is_saved(feed, facts, expected, words):
    before = stored()
    response = feed("1", phone="123", **facts)
    assert (fault(response), stored()) == (expected, before)
    assert words in response.json()["error"]["message"]


def test_a_head_nurse_cannot_change_an_admin(head, unit):
    join(unit, Role.ADMIN, staff_number="9")
    assert fault(Api(head.user).put(f"units/{unit.pk}/people/9", ends=on(0))) == (409, "refused", None)


def test_etags_keep_a_write_from_undoing_another(api, feed, unit):
    address = f"units/{unit.pk}/people/1"
    seen = api.get(address)["ETag"]
    assert api.get(address, {"If-None-Match": seen}).status_code == 304
    saved = feed("1", {"If-Match": seen}, phone="123")
    assert saved["ETag"] == api.get(address)["ETag"] != seen
    assert fault(feed("1", {"If-Match": seen}, phone="456")) == (412, "stale", None)
    assert fault(feed("1", {"If-None-Match": "*"}, name="Zed")) == (412, "stale", None)
    assert feed("8", {"If-None-Match": "*"}, name="Zed").status_code == 201
