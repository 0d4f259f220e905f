"""Every route, as everyone. A route that is not listed here fails the test."""

import re
from datetime import UTC, date, datetime, time

import pytest
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import resolve, reverse

from harness.routes import routes
from roster.actions.plans import create_plan
from roster.actions.publishing import publish
from roster.actions.scenarios.copying import copy_period
from roster.bridge.loading import create_unit_from_ward
from roster.models.accounts import SiteRole
from roster.models.jobs import Job
from roster.models.rosters import Proposal
from roster.models.units import Person, Role, Unit
from tests.roster.conftest import WORKLOAD, join, member, page, press_generate, url
from tests.roster.hospital import with_site_role
from tests.wards import example_plan, make_ward

ANYONE, SIGNED_IN, NURSE, HEAD, ADMIN, SITE_ADMIN = range(6)
NEEDS = {
    ANYONE: """
        healthz sign-in sign-out first-admin invitation forgotten-password reset-password calendar-feed
        manifest service-worker second-step emergency provider provider-return metrics help help-chapter help-file
    """,
    SIGNED_IN: """
        home holiday-regions account language change-password notices calendar-link
        today alerts alert-device next-shifts security add-app add-passkey recovery-codes tokens
    """,
    NURSE: """
        unit rules wishes weekly-pattern sheet leave withdraw-leave
        my-roster my-shifts ward-grid swaps offer-shift answer-swap wall-pdf my-month print-view ledger person
        hours hours-account hours-days report-hours withdraw-claim leave-preview leave-planner
        report-sick volunteer extra-shifts free-times
    """,
    HEAD: """
        period roster-csv download-ward generate nearest job-progress stop-job cancel-job proposal
        periods history roll-forward delete-period setup shifts new-holiday edit-holiday remove-holiday cover
        staff new-member import-staff invite-all edit-member invite remove-member
        wishes-overview reopen-sheet decide-leave password-link
        draft start-draft agency cell-menu day-view edit-log absence repair start-repair explain-wish
        publish versions version open-shift swap-policy share-sources share-person
        import-roster import-wishes import-history preview-import remembered side-by-side
        exports pay-rules workbook planned-hours blank-wishes staff-template
        what-if scenarios adopt-scenario delete-scenario add-like hires risks look-back
        choose-kind new-rule edit-rule adjust-rule delete-rule copy-sources copy-rules prevent-hazard rule-log
        preset-offer new-shift-group new-date-group edit-group delete-group keep-holiday ease
        audit-trail rosters-touched move-member-change move-rule-change
        answer-claim unit-pay-rules payroll payroll-csv leave-limits entitlements edit-entitlement
        unit-today census absent move end-move call-off vacancies post-vacancy vacancy wards-served
        site-vacancies report report-csv report-days
    """,
    ADMIN: """
        edit-unit usual-shifts new-shift edit-shift remove-shift new-skill edit-skill remove-skill
        new-contract edit-contract remove-contract add-preset privacy export-person unlink-account approval
        move-shift-change move-contract-change
        new-position edit-position remove-position new-combination remove-combination rates remove-rate costs
    """,
    SITE_ADMIN: """
        status site-audit-trail upload-ward new-unit delete-unit
        site-payroll site-payroll-csv leave-types edit-leave-type site-roles vacancy-order
        site-settings site-accounts site-account export-account site-tokens webhooks
        plans new-plan upload-plan plan edit-plan copy-plan delete-plan download-plan plan-workbook plan-to-cover
    """,
}
SCENARIO_ROUTES = {
    *("unit", "period", "generate", "nearest", "job-progress", "stop-job", "cancel-job", "proposal", "hires", "risks"),
    *("draft", "start-draft", "cell-menu", "day-view", "edit-log", "explain-wish", "absence", "repair", "start-repair"),
    *("cover", "staff", "new-member", "add-like", "edit-member", "remove-member", "leave", "decide-leave"),
    *("rules", "choose-kind", "new-rule", "edit-rule", "adjust-rule", "delete-rule", "prevent-hazard", "add-preset"),
    *("download-ward", "ease", "person", "rosters-touched", "leave-preview"),
}
# What the site's roles open in a ward where they have no other, beside what anyone who is signed in does.
DIRECTORS = {"unit", "my-roster", "ward-grid", "unit-today", "site-vacancies", "report", "report-csv", "report-days"}
READ_ONLY = {"vacancies", "vacancy"}  # for a director
COORDINATORS = DIRECTORS | READ_ONLY | {"census", "absent", "move", "end-move", "call-off", "post-vacancy"}
ACROSS_UNITS = {"site-vacancies", "report", "report-csv"}  # each shows the units that she leads
HERS_ALONE = {"withdraw-leave", "withdraw-claim", "my-month", "preview-import"}  # not even for a larger role
NEEDED = {name: level for level, names in NEEDS.items() for name in names.split()}


ROUTES = {
    name: parameters for name, parameters in routes().items() if not name.startswith("api-")
}  # see tests/roster/api
SWITCHED_OFF = {"provider", "provider-return", "metrics"}  # they are not found until a setting asks for them


def ids_in(period, head):
    """One of each thing that a route can name."""
    job = press_generate(head, period)
    Job.objects.update(state="done")
    period.revision = 1
    period.save()
    proposal = Proposal.objects.create(period=period, title="One", cells={}, base_revision=0)
    unit = period.unit
    Person.objects.filter(name="Ana").update(feed_token=unit.pk)
    publish(period=period, revision=1, user=head.user, reason="It is empty")
    combination = unit.combinations.create()
    combination.shifts.set(unit.shifts.filter(code__in="DE"))
    noon = datetime.combine(period.start, time(12), UTC)
    stretch = {"date": period.start, "shift": unit.shifts.first(), "start": noon, "end": noon.replace(hour=15)}
    return {
        "position_number": unit.positions.create(number=2, name="Triage").number,
        "combination_id": combination.pk,
        "number": 1,
        "account_id": head.user.pk,
        "rate_id": unit.rates.create(hourly=20).pk,
        "claim_id": period.claims.create(
            member=unit.memberships.first(), date=period.start, shift=unit.shifts.first(), end=time(16), minutes=60
        ).pk,
        "vacancy_id": period.vacancies.create(**stretch).pk,
        "placement_id": period.placements.create(
            **stretch,
            member=unit.memberships.first(),
            host_date=period.start,
            host_shift=stretch["shift"],
            is_move=True,
        ).pk,
        "swap_id": period.swaps.create(day=period.start, shift=unit.shifts.first()).pk,
        "unit_id": unit.pk,
        "source_id": unit.pk,
        "period_id": period.pk,
        "job_id": job.pk,
        "proposal_id": proposal.pk,
        "member_id": unit.memberships.first().pk,
        "rule_id": unit.rules.last().pk,
        "shift_id": unit.shifts.last().pk,
        "skill_id": unit.skills.create(name="RN").pk,
        "contract_id": unit.contracts.create(name="Half", hours=20).pk,
        "holiday_id": unit.holidays.create(date=period.start).pk,
        "leave_id": unit.memberships.first().leave.create(first=period.start, last=period.start).pk,
        "upload_id": unit.uploads.create(user=head.user, kind="staff", content=b"Zed").pk,
        "scenario_id": copy_period(period=period, name="More").unit.scenario.pk,
        "plan_id": create_plan(plan=example_plan()).pk,
        "group_id": unit.groups.create(kind="date_group", name="Fair").pk,
        "key": "everyday",
        "chapter": "nurse",
        "file": "rules.png",
        "row": 0,
        "uidb64": "MQ",
        "kind": "run",
        "token": unit.pk,
    }


@pytest.fixture
def other_period():
    return create_unit_from_ward(ward=make_ward(WORKLOAD, name="Another ward"))


def lets_in(client, url):
    """Tries both methods, which must agree wherever the route takes them."""
    with transaction.atomic():
        responses = [response for response in (client.get(url), client.post(url)) if response.status_code != 405]
        transaction.set_rollback(True)  # so that what one visitor deletes is there for the next
    assert all(response.status_code < 500 for response in responses)
    (verdict,) = {r.status_code not in (403, 404) and "?next=" not in r.get("Location", "") for r in responses}
    return verdict


def test_every_route_is_listed():
    assert set(ROUTES) == set(NEEDED)


def address_of(name, ids):
    return reverse(name, kwargs={parameter: ids[parameter] for parameter in ROUTES[name]})


def test_who_gets_in(subtests, period, other_period, nurse, head, admin, site_admin):
    ids = ids_in(period, head)
    everyone = [
        (ANYONE, Client()),
        (SIGNED_IN, join(other_period.unit, Role.ADMIN)),
        (SIGNED_IN, join(period.unit, Role.ADMIN, "left", ends=date(2020, 1, 1))),
        (NURSE, nurse),
        (HEAD, head),
        (ADMIN, admin),
        (SITE_ADMIN, site_admin),
    ]
    for name in sorted(ROUTES, key=lambda name: name == "sign-out"):  # that one ends their sessions
        address = address_of(name, (ids | {"unit_id": period.scenarios.get().pk}) if name == "add-like" else ids)
        visitors = everyone[1:] if name == "sign-out" else everyone
        needed = NEEDED[name]
        expected = [level == needed if name in HERS_ALONE else level >= needed for level, _ in visitors]
        if name in SWITCHED_OFF:
            expected = [False] * len(visitors)
        if name in ACROSS_UNITS:
            expected[1] = True
        with subtests.test(name):
            assert [lets_in(client, address) for _, client in visitors] == expected


def test_what_the_sites_roles_open(period, head):
    ids = ids_in(period, head)
    addresses = {name: address_of(name, ids) for name in ROUTES if NEEDED[name] > SIGNED_IN}
    coordinator, director = (with_site_role(role) for role in (SiteRole.COORDINATOR, SiteRole.DIRECTOR))
    assert {name for name, address in addresses.items() if lets_in(coordinator, address)} == COORDINATORS
    for address in map(addresses.pop, READ_ONLY):
        assert (director.get(address).status_code, director.post(address).status_code) == (200, 403)
    assert {name for name, address in addresses.items() if lets_in(director, address)} == DIRECTORS


def test_a_coordinator_leads_a_pool_and_no_head_nurse_can_take_over_her_account(period, head):
    coordinator = with_site_role()
    Person.objects.filter(name="Ana").update(user=coordinator.user)
    link = head.post(url("password-link", period.unit, member(period.unit, "Ana")), follow=True)
    assert "Only the site&#x27;s admin" in link.text
    assert not lets_in(coordinator, period.get_absolute_url())
    Unit.objects.update(kind="pool")
    assert lets_in(coordinator, period.get_absolute_url())


def test_a_page_writes_nothing_as_it_is_opened_unless_it_says_so(period, nurse, site_admin):
    """Outside these tests, it runs in a transaction that can only read."""
    ids = ids_in(period, site_admin)
    site_admin.user.notices.create(unit=period.unit, title="News")
    writers = set()
    for name in ROUTES:
        with CaptureQueriesContext(connection) as queries:
            for client in (nurse, site_admin):
                client.get(address_of(name, ids), {"download": "csv"})
        if any(query["sql"].startswith(("INSERT", "UPDATE", "DELETE", "SAVEPOINT")) for query in queries):
            writers.add(name)
    marked = {name for name in ROUTES if hasattr(resolve(address_of(name, ids)).func, "makes_own_transactions")}
    assert writers == marked - {"healthz", *SWITCHED_OFF}


def test_another_units_id_under_ones_own_unit_is_not_found(period, other_period, admin):
    own = ids_in(period, admin)
    theirs = ids_in(other_period, join(other_period.unit, Role.HEAD))
    tries = [(name, each) for name, parameters in ROUTES.items() for each in parameters[1:] if each.endswith("_id")]
    assert len(tries) > 50
    assert [(name, each) for name, each in tries if lets_in(admin, address_of(name, own | {each: theirs[each]}))] == []


def test_a_scenario_opens_only_its_own_pages_and_only_to_the_head_nurse(period, other_period, nurse, head):
    copy = copy_period(period=period, name="More")
    outsider, admin = join(other_period.unit, Role.ADMIN), join(period.unit, Role.ADMIN)
    ids = dict.fromkeys({p for names in ROUTES.values() for p in names}, 1) | {"kind": "run"}
    ids |= {"key": "everyday", "unit_id": copy.unit.pk, "period_id": copy.pk}
    for name, parameters in ROUTES.items():
        if "unit_id" in parameters and NEEDED[name] != SITE_ADMIN:
            address = address_of(name, ids)
            assert not lets_in(nurse, address)
            assert not lets_in(outsider, address)
            if name not in SCENARIO_ROUTES or set(parameters) <= {"unit_id", "period_id", "kind"}:
                assert lets_in(admin, address) == (name in SCENARIO_ROUTES), name


def test_home_lists_only_her_units(head, other_period):
    text = page(head, "/")
    assert "Test ward" in text
    assert "Another ward" not in text


def test_home_shows_many_units_a_page_at_a_time_and_finds_one(site_admin):
    Unit.objects.bulk_create(Unit(name=f"Ward {number:02}") for number in range(30))
    shown = [re.findall(r">(Ward \d+)<", page(site_admin, address)) for address in ("/?page=3", "/?unit=ward 07")]
    assert shown == [[f"Ward {number}" for number in range(24, 30)], ["Ward 07"]]
