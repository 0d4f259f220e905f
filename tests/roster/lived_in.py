"""A small site on which every feature has been used, so that each of our tables has rows."""

from datetime import UTC, datetime, time, timedelta
from types import SimpleNamespace

import time_machine
from django.test import Client, override_settings
from django.utils import timezone

from roster.actions.collecting_wishes import open_for_wishes
from roster.actions.drafts import write_draft
from roster.actions.moves import move_to_ward
from roster.actions.plans import create_plan
from roster.actions.publishing import publish
from roster.actions.scenarios.copying import copy_period
from roster.actions.sign_offs import sign_off
from roster.actions.tokens import make_token
from roster.actions.vacancies import post_vacancies
from roster.actions.webhooks import add_webhook
from roster.base.broker import QUICK
from roster.bridge.loading import create_unit_from_ward
from roster.bridge.pay import pay_periods
from roster.models.accounts import User
from roster.models.alerts import AlertChoices
from roster.models.connections import Event
from roster.models.jobs import Job
from roster.models.publishing import Approval
from roster.models.status import Process
from roster.models.swaps import Swap
from roster.models.units import Person, Role
from roster.reports.payroll import Payroll
from roster.reports.shortfalls import Wanted
from roster.worker.running import run_job
from tests.forms import OpenForm
from tests.roster.conftest import (
    COVER,
    WORKLOAD,
    Import,
    account_for,
    client_of,
    edit,
    generate,
    join,
    member,
    soon,
    submit,
    url,
)
from tests.wards import EIGHT_HOURS, example_plan, known, make_ward, on

HER = "Zoë Quill"
HER_SECRETS = (
    "Quill",
    "quill",
    "S-4711",
    "Zozo",
    "Chemotherapy",
    "custody",
    "migraines",
    "Get well",
    "dialysis",
    "hospice",
    "900123",
    "31.25",
    "zq-7",
)


def lived_in_ward():
    her = {"name": HER, "id": "S-4711", "skills": ["Senior"], "contract": "Half", "owed": {"nights": 1.5}}
    others = [
        {"name": "Ana", "known_days": known("DD."), "skills": ["RN"]},
        {"name": "Bo", "other_work": [{"date": on(0), "name": "Course", "start": "09:00", "end": "16:00"}]},
        {"name": "Δήμητρα"},
    ]
    own_rule = {"kind": "count", "name": f"{HER}'s limit", "who": {"nurses": ["S-4711"]}, "most": 3}
    own_rule |= {"shifts": ["@Daytime"], "not_on": [f"@{HER}'s exams"]}
    return make_ward(
        COVER,
        WORKLOAD,
        own_rule,
        {"kind": "wishes", "name": "Wishes", "goal": {"priority": 2}},
        nurses=[her, *others],
        skills=[{"name": "Senior", "includes": ["RN"]}, {"name": "RN"}],
        contracts=[{"name": "Half", "hours": 18.75}],
        shift_groups=[{"name": "Daytime", "shifts": ["D", "E"]}],
        date_groups=[{"name": f"{HER}'s exams", "dates": [{"first": on(5), "last": on(6)}]}],
        positions=[{"name": "Triage", "skill": "RN"}],
        combinations=[["D", "E"]],
        holidays={on(2): "Founders' day"},
        notes=f"{HER} keeps the keys.",
        time_zone="Europe/Athens",
    )


def keep_books(period, root, admin, head, hers):
    unit = period.unit
    submit(root, f"{url('edit-leave-type')}?type=Annual", name="Κανονική", amount="200")
    submit(head, url("edit-entitlement", unit, hers), carried_0="7.5")
    submit(head, url("leave-limits", unit), most="1")
    submit(head, url("hours-account", unit, hers), hours="-2", day=period.start, reason="dialysis")
    submit(admin, url("rates", unit), holder=f"person:{hers.pk}", amount="31.25")
    late = {"member": hers, "date": period.start, "shift": unit.shifts.first(), "end": time(16), "minutes": 60}
    claim = period.claims.create(**late, note="hospice", state="declined", answer=f"Ask {HER}")
    with time_machine.travel(datetime.combine(period.end + timedelta(days=2), time(12), UTC)):
        (span,) = spans = pay_periods(unit)
        sign_off(user=head.user, unit=unit, first=span.first, seen=Payroll(unit, span, spans).fingerprint)
    period.claims.filter(pk=claim.pk).update(state="requested")


def work_the_floor(period, head, her, hers):
    """She is moved to another ward's vacancy, and has declined one of her own."""
    day = period.dates[0]
    shift = period.unit.shifts.get(code="D")
    other = create_unit_from_ward(
        ward=make_ward(name="Κλινική", start=period.start, time_zone="Europe/Athens", shifts=EIGHT_HOURS[:1])
    )
    other.unit.shifts.update(name=shift.name)
    write_draft(other, {}, user=None, label="")
    publish(period=other, revision=other.revision, user=head.user, reason="")
    (theirs,) = post_vacancies(unit=other.unit, wanted=[Wanted(day, other.unit.shifts.get().pk)], user=head.user)
    move_to_ward(member=hers, day=day, shift=shift.pk, host_shift=theirs.shift, host_day=day, user=head.user)
    (ours,) = post_vacancies(unit=period.unit, wanted=[Wanted(period.dates[4], shift.pk)], user=head.user)
    her.post(url("extra-shifts", period.unit), {"decline": ours.pk})
    submit(head, f"{url('census', period.unit)}?date={day}&shift={shift.pk}", patients="12")
    hers.free_times.create(date=day, is_night=True)
    Person.objects.filter(name=HER).update(phone="07700 900123")
    her.user.devices.create(token="0" * 32, endpoint="https://push.invalid/1", public_key="key", auth_secret="secret")
    AlertChoices.objects.create(user=her.user, muted=["offers"], quiet_from=time(22), quiet_until=time(6))


def connect_things(root, her):
    her.user.identities.create(issuer="https://login.invalid", subject="zq-7")
    her.user.factors.create(kind="app", secret="A" * 32)
    make_token(user=her.user, owner=her.user, name="Quill")
    add_webhook(user=root.user, url="https://hr.invalid/", events=Event.values)


@override_settings(MAIL_IS_SET_UP=True, WEBHOOK_ORIGINS=["https://hr.invalid:443"])
def live_in(ward=None):
    period = soon(ward or lived_in_ward())
    unit, dates = period.unit, period.dates
    root = client_of(User.objects.create_superuser("root", password="a long password"))
    head, admin, ana, hers = join(unit, Role.HEAD), join(unit, Role.ADMIN), account_for(unit, "Ana"), member(unit, HER)
    her = client_of(User.objects.create_user("zquill", "zquill@example.org", "a long password"))
    Person.objects.filter(name=HER).update(user=her.user, email="zoe.quill@example.org")
    Client().post(url("sign-in"), {"username": "zquill", "password": "wrong"})
    connect_things(root, her)

    open_for_wishes(period=period, deadline=timezone.now() + timedelta(days=1))
    her.post(url("weekly-pattern", unit), {"days": {"sat": {"off": 1}}}, "application/json")
    taps = {"days": {str(dates[5]): {"off": 3}}, "note": "I have custody that day"}
    her.post(url("sheet", unit, period, hers), taps, "application/json")
    her.post(url("calendar-link"))
    submit(her, url("leave", unit), kind="Sick", first=dates[3], last=dates[3], reason="Chemotherapy")
    submit(head, url("decide-leave", unit, hers.leave.get()), approve="", answer="Get well")
    head.post(url("adjust-rule", unit, unit.rules.get(name__startswith=HER)), {"change": "off"})
    head.post(url("adjust-rule", unit, unit.rules.get(name__startswith=HER)), {"change": "on"})
    head.post(url("invite", unit, member(unit, "Bo")))

    generate(head, period)
    rows = [["Zozo", "D", "D"], ["Ana"], ["Bo"], ["Δήμητρα"]]
    sheet = [["nurse", *map(str, dates)], *([*row, *[""] * (8 - len(row))] for row in rows)]
    Import(head, "roster", period, sheet).answer(Zozo=HER).apply()
    for name, days in {"Ana": (2, 3), "Bo": (4, 5), "Δήμητρα": (6,)}.items():
        for day in days:
            edit(head, period, name, day, shift="D")
    edit(head, period, HER, 0, note="No nights: migraines", in_charge=True)
    short = {"shift": "D", "position": "Triage", "times": {"start": "07:00", "end": "11:00"}, "reason": "part"}
    edit(head, period, "Ana", 3, shifts=[short])
    edit(head, period, "Bo", 4, note="07700 900123")
    edit(head, period, "Ana", 2, note=f"Covers for {HER}", pinned=True)
    edit(admin, period, "Ana", 2, revision=period.revision, note=f"Ask {HER}")  # which is held, as it comes second
    OpenForm(head, url("publish", unit, period)).send()
    her.post(f"{url('offer-shift', unit, period)}?date={dates[1]}", {"choice": "anyone"})
    ana.post(url("answer-swap", unit, Swap.objects.get()), {"step": "accept"})
    head.post(url("answer-swap", unit, Swap.objects.get()), {"step": "approve"})
    keep_books(period, root, admin, head, hers)
    work_the_floor(period, head, her, hers)
    Import(head, "staff", unit, f"Όνομα\n{HER}")
    submit(head, url("edit-member", unit, hers), contract="", change_reason=f"{HER} σπουδάζει")
    asked = {"reason": f"{HER} δέχεται", "breaches": f"{HER}: 4", "breach_keys": []}
    Approval.objects.create(period=period, revision=0, asked_by=head.user, **asked)

    period.refresh_from_db()
    copy = copy_period(period=period, name="Every day")
    copy.unit.rules.filter(name__startswith=HER).update(
        parameters={"who": {"nurses": [str(member(copy.unit, HER).pk)]}, "least": 7}
    )
    generate(head, copy)
    root.post(url("plan", create_plan(plan=example_plan())))
    run_job(Job.objects.last().pk)
    Process.objects.create(
        name="here:1", role=QUICK, started_at=timezone.now(), seen_at=timezone.now() - timedelta(minutes=5)
    )
    return SimpleNamespace(period=period, unit=unit, root=root, admin=admin, head=head, ana=ana, her=her, member=hers)
