"""Every route of the API, as everyone. A route that is not listed here fails the test."""

from datetime import date, timedelta

import pytest
from django.db import transaction
from django.test import Client
from django.urls import reverse

from harness.routes import routes
from roster.base import rate_limits
from roster.bridge.loading import create_unit_from_ward
from roster.models.accounts import SiteRole, User
from roster.models.units import Role
from tests.roster.api.conftest import Api, fault, numbered, service
from tests.roster.conftest import WORKLOAD, every_table, join, member
from tests.roster.hospital import with_site_role
from tests.roster.web.test_access import ids_in
from tests.wards import make_ward, on

ANYONE, ANY_TOKEN, NURSE, HEAD = range(4)
READS = {
    ANYONE: "description",
    ANY_TOKEN: "list-units list-leave-types",
    NURSE: "read-unit list-duties",
    HEAD: """
        read-setup list-people read-person list-vacancies list-patient-counts list-leave
        list-balances list-sign-offs list-pay-lines list-periods read-period read-job
    """,
}
NEEDED = {name: level for level, names in READS.items() for name in names.split()}
WRITES = {  # each needs a head nurse
    "put-person": {"phone": "123"},
    "put-patient-count": {"patients": 3},
    "post-leave": {"staff_number": "Bo", "type": "Annual", "first": on(3), "last": on(3)},
    "cancel-leave": {"reason": "Needed"},
    "post-worked-times": {
        "times": [{"staff_number": "Bo", "date": on(0), "shift": "D", "start": "07:00", "end": "15:00"}]
    },
    "generate": {},
}
ROUTES = {name.removeprefix("api-"): parameters for name, parameters in routes().items() if name.startswith("api-")}
DIRECTORS = {"read-unit", "list-duties", "list-vacancies", "list-patient-counts"}


def api_ids_in(period, head):
    unit = period.unit
    numbered(unit)
    sign_off = unit.sign_offs.create(first=date(2020, 1, 1), last=date(2020, 1, 7), people={}, leave_types={}, lines=[])
    return ids_in(period, head) | {"sign_off_id": sign_off.pk, "staff_number": "Ana", "date": on(0), "shift": "D"}


@pytest.fixture
def ids(period, head):
    return api_ids_in(period, head)


@pytest.fixture
def other_period():
    return create_unit_from_ward(ward=make_ward(WORKLOAD, name="Another ward"))


def call(client, name, ids):
    address = reverse(f"api-{name}", kwargs={parameter: ids[parameter] for parameter in ROUTES[name]})
    if name not in WRITES:
        return client.get(address)
    return (client.put if name.startswith("put-") else client.post)(address, WRITES[name], "application/json")


def lets_in(client, name, ids):
    with transaction.atomic():
        status = call(client, name, ids).status_code
        transaction.set_rollback(True)
    assert status in (200, 202, 401, 403, 404, 409), name
    return status not in (401, 403, 404)


def opened(client, ids):
    return {name for name in ROUTES if lets_in(client, name, ids)}


def up_to(level):
    return {name for name in ROUTES if NEEDED.get(name, HEAD) <= level}


def test_every_route_is_listed():
    assert set(ROUTES) == {*NEEDED, *WRITES}


def test_who_gets_in(subtests, ids, period, other_period, nurse, head, admin, site_admin):
    unit, other = period.unit, other_period.unit
    everyone = {
        "no token": (Client(), up_to(ANYONE)),
        "a session": (site_admin, up_to(ANYONE)),
        "an outsider": (Api(join(other, Role.ADMIN).user).client, up_to(ANY_TOKEN)),
        "a leaver": (Api(join(unit, Role.ADMIN, "left", ends=date(2020, 1, 1)).user).client, up_to(ANY_TOKEN)),
        "a nurse": (Api(nurse.user).client, up_to(NURSE)),
        "a head nurse": (Api(head.user).client, up_to(HEAD)),
        "an admin": (Api(admin.user).client, up_to(HEAD)),
        "the site's admin": (Api(site_admin.user).client, up_to(HEAD)),
        "a service": (service().client, up_to(HEAD)),
        "one that reads": (service(is_read_only=True).client, set(NEEDED)),
        "one for this unit": (service(units=[unit.pk]).client, up_to(HEAD)),
        "one for another": (Api(site_admin.user, units=[other.pk]).client, up_to(ANY_TOKEN)),
        "a director": (Api(with_site_role(SiteRole.DIRECTOR).user).client, up_to(ANY_TOKEN) | DIRECTORS),
        "a coordinator": (Api(with_site_role().user).client, up_to(ANY_TOKEN) | DIRECTORS | {"put-patient-count"}),
    }
    for who, (client, expected) in everyone.items():
        with subtests.test(who):
            assert opened(client, ids) == expected


def test_another_units_id_and_a_scenario_are_not_found(ids, period, other_period, api):
    theirs = api_ids_in(other_period, join(other_period.unit, Role.HEAD))
    tries = [(name, each) for name, parameters in ROUTES.items() for each in parameters[1:] if each.endswith("_id")]
    assert len(tries) == 5
    assert [name for name, each in tries if lets_in(api.client, name, ids | {each: theirs[each]})] == []
    assert opened(api.client, ids | {"unit_id": period.scenarios.get().pk}) == up_to(ANY_TOKEN)


def test_no_read_changes_anything_and_a_token_opens_no_page(ids, api):
    api.get("units")
    before = every_table()
    for name in NEEDED:
        response = call(api.client, name, ids)
        assert (response.status_code, "no-store" in response["Cache-Control"]) == (200, True)
        assert not response.cookies
    assert every_table() == before
    assert api.client.get("/").status_code == 302


def test_a_limited_token_lists_its_units_alone_and_stays_limited_when_they_go(unit, other_period):
    limited = service(units=[other_period.unit_id])
    assert [each["name"] for each in limited.items("units")] == ["Another ward"]
    other_period.unit.delete()
    assert limited.items("units") == []


def test_a_limited_token_cannot_rename_someone_who_is_in_another_unit_too(unit, other_period, site_admin):
    other_period.unit.memberships.create(person=member(unit, "Cy").person)
    address = f"{numbered(unit)}/people/Cy"
    assert fault(Api(site_admin.user, units=[unit.pk]).put(address, name="Cyd")) == (409, "refused", "name")
    assert Api(site_admin.user).put(address, name="Cyd").json()["name"] == "Cyd"


def test_a_token_is_stored_as_a_hash_and_ends_with_its_days_or_its_account(head, clock):
    short, long = Api(head.user, days=1), Api(head.user, days=9)
    assert short.token not in repr(every_table())
    clock.shift(timedelta(days=2))
    assert (fault(short.get("units")), long.get("units").status_code) == ((401, "unauthorized", None), 200)
    User.objects.update(is_active=False)
    assert long.get("units")["WWW-Authenticate"] == "Bearer"


def test_every_error_has_the_one_shape(api, unit, monkeypatch):
    leave = f"/api/v1/units/{unit.pk}/leave"
    assert fault(api.get("nothing")) == fault(api.client.get("/api/v2/units")) == (404, "not_found", None)
    assert fault(api.client.delete("/api/v1/units")) == (405, "method_not_allowed", None)
    assert fault(api.client.post(leave, "{", "application/json")) == (400, "malformed", None)
    assert fault(api.client.post(leave, "[" * 100_000, "application/json")) == (400, "malformed", None)
    assert fault(api.client.post(leave, " " * 2**20, "application/json")) == (413, "too_large", None)
    assert fault(api.get("units", limit=0)) == (422, "invalid", "limit")
    assert fault(api.get(f"units/{10**30}")) == (422, "invalid", "unit_id")
    assert fault(api.put(f"units/{unit.pk}/people/7", nmae="Zed")) == (422, "invalid", "nmae")
    assert fault(service(is_read_only=True).post(f"units/{unit.pk}/leave")) == (403, "read_only", None)

    monkeypatch.setitem(rate_limits.RATES, "requests", 1)
    response = api.get("units")
    assert (fault(response), response["Retry-After"]) == ((429, "rate_limited", None), "60")


def test_a_fault_of_ours_has_it_too_and_saves_nothing(api, unit, monkeypatch):
    monkeypatch.setattr("roster.api.endpoints.people._etag", None)
    api.client.raise_request_exception = False
    assert fault(api.put(f"units/{unit.pk}/people/7", name="Zed")) == (500, "server_error", None)
    assert unit.memberships.count() == 3
