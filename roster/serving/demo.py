"""The demo's units and users."""

import math
import os
from datetime import date, datetime, time, timedelta
from itertools import product

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.db import transaction

from roster.actions.collecting_wishes import open_for_wishes
from roster.actions.drafts import write_draft
from roster.actions.leave import request_leave
from roster.actions.plans import create_plan
from roster.actions.publishing import publish
from roster.actions.staff import store_member
from roster.actions.tokens import make_token, service_named
from roster.base import paths
from roster.base.refusal import Refusal
from roster.bridge.loading import create_days, create_unit_from_ward
from roster.models.accounts import SiteRole, User
from roster.models.history import Timing
from roster.models.rosters import Period
from roster.models.units import Membership, Person, Role, Unit
from roster.serving.demo_hospital import run_a_hospital
from roster.serving.demo_hours import keep_books
from roster.store.access import Access
from roster.store.drafts import with_shifts
from roster.store.positions import speller_for
from scheduler import Roster, Ward, load_roster, load_ward
from scheduler.formats.files import load_plan
from scheduler.parts.cells import Position
from scheduler.presets import EVERYDAY, presets
from scheduler.rules import parse_rule
from scheduler.words import say

STUDIES = ("theatre-normal", "icu", "oregon-medium", "oregon-large")
USERNAMES = ("admin", "head", "nurse", "coordinator")
IN_CHARGE = "In charge"
SENIOR = "Senior RN"
DAYS_AHEAD = 3  # each period starts in the first week that leaves this long


@transaction.atomic
def load_demo() -> str | None:
    """Loads the demo unless it is there. Returns its generated password, while that still works."""
    given = os.environ.get("WARDROSTER_DEMO_PASSWORD")
    password = given or paths.kept_secret(settings.HOME / "demo-password", 12)
    namesakes = User.objects.filter(username__in=USERNAMES)
    users = [user for user in namesakes if user.is_demo]
    if not users and (own := namesakes.first()):
        raise Refusal(
            f"This site has a real user called {own.username!r}, so the demo is not loaded over it."
            " Start without --demo, or set WARDROSTER_HOME to an empty folder."
        )

    if not users:
        _create(make_password(password))
    elif not users[0].check_password(password):
        if not given:
            return None
        User.objects.filter(is_demo=True).update(password=make_password(password))
    return None if given else password


def starting_soon(ward: Ward, today: date) -> Ward:
    return ward.moved(7 * math.ceil(((today - ward.period.start).days + DAYS_AHEAD) / 7))


def _create(password_hash: str) -> None:
    admin, head, nurse, coordinator = (
        User.objects.create(username=name, password=password_hash, is_demo=True, is_superuser=name == "admin")
        for name in USERNAMES
    )
    units = [create_unit_from_ward(ward=starting_soon(_example(name), date.today())).unit for name in STUDIES]
    for unit in units:  # a study keeps its own rules, so it is not offered others
        unit.presets_seen = {EVERYDAY: presets()[EVERYDAY].edition}
        unit.save(update_fields=["presets_seen"])

    # The 12-hour ward's first period is under way.
    ward = _with_a_nurse_in_charge(starting_soon(_example("twelve-hour"), date.today()).moved(-14))
    period = create_unit_from_ward(ward=ward)
    suite = starting_soon(_example("operating-suite"), date.today()).moved(-14)
    suites_period = create_unit_from_ward(ward=suite)
    head_nurse = Person.objects.create(name="Head nurse", user=head)
    for unit in (*units, period.unit, suites_period.unit):
        Membership.objects.create(unit=unit, person=head_nurse, role=Role.HEAD, rostered=False)

    Person.objects.filter(memberships=period.unit.memberships.all()[1]).update(user=nurse)
    _publish(period, ward, _taking_turns_in_charge(ward, _roster_of("twelve-hour")), head)
    _publish(suites_period, suite, _roster_of("operating-suite"), head)
    create_plan(plan=load_plan(paths.EXAMPLES / "hospital-plan.json"))
    _open_the_next(period, ward)
    _plan_changes(period.unit, head)
    keep_books(period, head)

    coordinator.site_role = SiteRole.COORDINATOR
    coordinator.save(update_fields=["site_role"])
    run_a_hospital(like=period.unit, head=head_nurse, coordinator=coordinator)
    payroll = service_named(user=admin, username="demo-payroll")  # nobody is told its token
    make_token(user=admin, owner=payroll, name="Signed-off hours", is_read_only=True, units=[period.unit_id])


def _example(name: str) -> Ward:
    return load_ward(paths.EXAMPLES / f"{name}.json")


def _roster_of(name: str) -> Roster:
    return load_roster(_example(name), paths.EXAMPLES / f"{name}-roster.csv")


def _with_a_nurse_in_charge(ward: Ward) -> Ward:
    needs = [{"shifts": [shift.code], "position": IN_CHARGE, "least": 1} for shift in ward.shifts]
    rules = (
        parse_rule({"kind": "cover", "name": "A nurse in charge", "needs": needs}),
        parse_rule({"kind": "balance", "name": "Positions rotate", "what": "positions", "goal": {"priority": 4}}),
    )
    return ward.model_copy(update={"positions": (Position(name=IN_CHARGE, skill=SENIOR),), "rules": ward.rules + rules})


def _taking_turns_in_charge(ward: Ward, roster: Roster) -> Roster:
    lines = {key: list(line) for key, line in roster.items()}
    turns = {nurse.key: 0 for nurse in ward.nurses if SENIOR in nurse.skills}
    for day, shift in product(range(ward.period.days), ward.shifts):
        key = min((key for key in turns if lines[key][day] == shift.code), key=turns.__getitem__)
        lines[key][day] = f"{shift.code}@{IN_CHARGE}"
        turns[key] += 1
    return lines


def _publish(period: Period, ward: Ward, roster: Roster, head: User) -> None:
    speller = speller_for(period.unit, ward)
    members = period.unit.memberships.filter(rostered=True)
    cells = {str(m.pk): list(map(speller.stored, line)) for m, line in zip(members, roster.values(), strict=True)}
    write_draft(period, with_shifts(period, cells), user=head, label=say("Generated roster"))
    publish(period=period, revision=period.revision, user=head, reason="")


def _open_the_next(current: Period, ward: Ward) -> None:
    """Gives a newcomer things to try: an open period in which her own sheet is blank, and a request to answer."""
    unit = current.unit
    later = ward.moved(current.days)
    period = unit.periods.create(start=later.period.start, end=later.period.end)
    members = list(unit.memberships.filter(rostered=True))
    speller = speller_for(unit, ward)
    # Each takes a colleague's leave and wishes, so that the two months differ.
    for member, nurse in zip(members, later.nurses[7:] + later.nurses[:7], strict=True):
        if not member.person.user_id:
            create_days(period, member, nurse, speller)

    open_for_wishes(period=period, deadline=datetime.combine(period.start - timedelta(days=7), time(23, 59), unit.zone))
    first = period.end + timedelta(days=15)
    request_leave(member=members[2], first=first, last=first + timedelta(days=6), kind="Annual", reason="A wedding")


def _plan_changes(unit: Unit, head: User) -> None:
    """One nurse goes to a smaller contract after the open period, and another's skill runs out then."""
    access = Access(head, unit, Role.HEAD, None)
    day = unit.periods.latest("start").end + timedelta(days=1)
    largest, *_, smallest = unit.contracts.order_by("-hours", "-shifts")
    first, second, *_ = unit.memberships.filter(contract=largest, skills__isnull=False, person__user=None).distinct()
    store_member(
        access=access, member=first, facts={"contract": smallest}, timing=Timing(day, reason="Her studies begin")
    )
    store_member(access=access, member=second, facts={"expiries": {second.skill_ids[0]: day + timedelta(days=7)}})
