import csv
import io

import pytest

from roster.bridge.loading import create_unit_from_ward
from roster.models.hours import Claim
from roster.models.units import Membership, Person, Role, Unit
from scheduler.presets.adding import with_presets
from tests.roster.books import after, away, balance, figures, next_period, paid, payroll_file, rows_of, sign_off, work
from tests.roster.conftest import (
    account_for,
    draft_of,
    edit,
    errors,
    fill,
    join,
    member,
    notices,
    page,
    publish,
    submit,
    url,
)
from tests.roster.months import at, hours_of, judged, travel
from tests.wards import TWELVE_HOURS, make_ward, on

ON_CALL = {"code": "C", "name": "On call", "start": "19:00", "end": "07:00", "on_call": "home"}
PAST_FORTY = {"kind": "count", "what": "hours", "per": "week", "most": 40, "goal": {}}
LINES = ("DDD..C.", "...DDD.", "NNN....")


def a_ward(*rules, **more):
    facts = {"contracts": [{"name": "Full", "hours": 36}], "nurses": [{"contract": "Full"}] * 3} | more
    return make_ward(*rules, shifts=[*TWELVE_HOURS, ON_CALL], **facts)


@pytest.fixture
def period():
    return create_unit_from_ward(ward=a_ward(PAST_FORTY))


@pytest.fixture
def ended(head, nurse, period, clock):
    work(head, period, *LINES)
    after(clock, period.end, head, nurse)


def report(nurse, unit, day, code, **fields):
    return submit(nurse, url("report-hours", unit), duty=f"{on(day)}:{unit.shifts.get(code=code).pk}", **fields)


def answer(head, unit, **fields):
    return submit(head, url("answer-claim", unit, Claim.objects.latest("pk")), **fields)


def differences(head, unit):
    lines = head.get(url("payroll", unit), {"date": on(0)}).context["differences"]
    return [(str(line.member), line.date.day, line.difference / 60, str(line.leave or line.reason)) for line in lines]


def planned(text):
    return {row["nurse"]: row for row in csv.DictReader(io.StringIO(text))}


def test_a_shift_lost_to_sickness_is_worth_the_shift_before_and_after_it_is_handed_over(head, period, unit):
    work(head, period, *LINES)
    away(head, unit, "Sick", on(1))
    sick = {"due": 36, "worked": 24, "regular": 24, "leave": 12, "Sick": 12, "on_call": 12}
    assert paid(head, unit, on(0)) == sick

    work(head, period, "D.D..C.", ".D.DDD.", "NNN....")
    assert (paid(head, unit, on(0)), balance(unit)) == (sick, 0)
    assert planned(hours_of(period))["Ana"]["planned_leave_hours"] == "12"
    assert differences(head, unit) == [("Ana", 19, -12, "Sick")]


def test_sickness_that_is_entered_again_still_knows_the_lost_shift(head, period, unit):
    work(head, period, *LINES)
    leave = away(head, unit, "Sick", on(1), on(2))
    work(head, period, "D....C.", "...DDD.", "NNN....")
    submit(head, url("decide-leave", unit, leave), decline="", answer="Back sooner")
    away(head, unit, "Sick", on(1))
    assert paid(head, unit, on(0))["Sick"] == 12


def test_going_home_sick_credits_the_rest_of_the_shift(ended, head, period, unit):
    edit(head, period, "Ana", 1, shifts=[{"shift": "D", "times": {"start": "07:00", "end": "11:00"}, "reason": "sick"}])
    publish(head, period, reason="As it was")
    away(head, unit, "Sick", on(1))
    assert (paid(head, unit, on(0))["worked"], paid(head, unit, on(0))["Sick"], balance(unit)) == (28, 8, 0)


def test_own_times_that_were_only_planned_are_lost_too(head, period, unit):
    fill(head, period, *LINES)
    edit(head, period, "Ana", 1, shift="D 08:00-20:00")
    publish(head, period)
    away(head, unit, "Sick", on(1))
    assert (paid(head, unit, on(0))["worked"], paid(head, unit, on(0))["Sick"]) == (24, 12)


def test_hours_of_sickness_count_only_on_her_shifts_and_stay_out_of_a_late_finish(ended, head, nurse, unit):
    away(head, unit, "Sick", on(0), on(6), part="hours", hours="4")
    report(nurse, unit, 1, "D", end="19:30")
    answer(head, unit, approve="")
    assert (paid(head, unit, on(0))["worked"], paid(head, unit, on(0))["Sick"]) == (24.5, 12)
    too_long = {"member": member(unit, "Bo").pk, "kind": "Sick", "first": on(3), "part": "hours", "hours": "20"}
    assert "longer than any shift" in errors(submit(head, url("leave", unit), **too_long))["hours"]


def test_find_cover_and_payroll_agree_on_overtime(head, period, unit):
    work(head, period, *LINES)
    away(head, unit, "Sick", on(0))
    (gap,) = head.get(url("repair", unit, period)).context["gaps"]
    overtime = {each.nurse.name: each.taker.overtime for each in gap.candidates}
    work(head, period, ".DD..C.", "D..DDD.", "NNN....")
    assert overtime["Bo"] == paid(head, unit, on(0), "Bo")["overtime"] == 8
    assert period.versions.last().ledger[str(member(unit, "Bo").pk)]["overtime"].had == 8


@pytest.mark.parametrize(
    ("ours", "theirs", "charged"), [("DDD....", "......D", (0, 8)), ("....DDD", "D......", (8, 0))]
)
def test_overtime_counts_all_of_her_units_and_is_charged_once(site_admin, period, unit, ours, theirs, charged):
    other = create_unit_from_ward(ward=a_ward(name="Other", nurses=[{"is_bank": True}]))
    Membership.objects.filter(unit=other.unit).update(person=member(unit, "Ana").person)
    work(site_admin, period, ours, "...DDD.", "NNN....")
    work(site_admin, other, theirs)

    rows = [
        row for row in rows_of(site_admin.get(url("site-payroll-csv"), {"date": on(0)}).text) if row["nurse"] == "Ana"
    ]
    assert [(row["unit"], row["employment"]) for row in rows] == [("Other", "bank"), ("Test ward", "")]
    assert tuple(figures(row).get("overtime", 0) for row in reversed(rows)) == charged
    version = site_admin.get(url("planned-hours", unit, period), {"version": 1}).text
    assert planned(version)["Ana"]["planned_overtime_hours"] == str(charged[0])


@pytest.mark.parametrize("by", ["preset", "country"])
def test_american_law_counts_each_week_by_itself(by):
    ward = a_ward(days=14)
    period = create_unit_from_ward(ward=with_presets(ward, ["oregon"]) if by == "preset" else ward)
    Unit.objects.update(holiday_country="US" if by == "country" else "")
    fill(join(period.unit, Role.HEAD), period, "DD.DD..DD.....")
    assert planned(hours_of(period))["Ana"]["planned_overtime_hours"] == "8"


def test_a_late_finish_and_a_call_out_are_published_once_approved_without_other_edits(ended, head, nurse, period, unit):
    edit(head, period, "Bo", 6, shift="N")
    report(nurse, unit, 1, "D", end="20:30", note="An admission")
    assert notices(head)[-1] == "Ana reports Tue 19 Jan, Day: finished at 20:30"
    assert paid(head, unit, on(0))["worked"] == 36
    answer(head, unit, approve="")
    report(nurse, unit, 5, "C", start="23:00", end="02:00")
    answer(head, unit, approve="")

    hers = paid(head, unit, on(0))
    assert (hers["worked"], hers["overtime"], hers["call_out"], hers["on_call"]) == (40.5, 0.5, 3, 12)
    assert differences(head, unit) == [("Ana", 19, 1.5, "stayed late"), ("Ana", 23, 3, "")]
    assert draft_of(period)[1] == "...DDDN"
    assert judged(period).roster[str(member(unit, "Ana").pk)][1] == "D 07:00-20:30"
    assert "has corrections that are not published" in page(head, url("payroll", unit))
    assert notices(nurse)[-1].startswith("Approved: Sat 23 Jan")


def test_reports_that_are_refused(head, nurse, period, unit, clock):
    work(head, period, *LINES)
    travel(clock, at(1, 20), head, nurse)
    assert "ending at 19:00" in errors(report(nurse, unit, 1, "D", end="18:00"))["end"]
    assert "has not come yet" in errors(report(nurse, unit, 1, "D", end="21:00"))["end"]
    assert "duty" in errors(report(nurse, unit, 2, "D", end="20:00"))
    for _ in range(2):
        report(nurse, unit, 0, "D", end="20:00")
    assert "Withdraw that report first" in errors(report(nurse, unit, 0, "D", end="21:00"))["duty"]

    edit(head, period, "Ana", 0, shift="N")
    assert "The draft has another change" in answer(head, unit, approve="").text
    assert "Say why" in errors(answer(head, unit, decline=""))["answer"]
    nurse.post(url("withdraw-claim", unit, Claim.objects.get()))
    assert "settled already" in head.post(url("answer-claim", unit, Claim.objects.get()), {"approve": ""}).text
    assert period.versions.count() == 1


def test_it_is_signed_off_only_once_it_has_ended_and_as_she_saw_it(head, nurse, period, unit, clock):
    work(head, period, *LINES)
    assert "can be signed off from Mon 25 Jan" in sign_off(head, unit, on(0)).text
    after(clock, period.end, head, nurse)
    address = f"{url('payroll', unit)}?date={on(0)}"
    seen = head.get(address).context["payroll"].fingerprint
    report(nurse, unit, 1, "D", end="20:00")
    assert "Answer the report" in sign_off(head, unit, on(0)).text
    answer(head, unit, approve="")
    assert "have changed since" in head.post(address, {"fingerprint": seen}, follow=True).text
    assert not unit.sign_offs.exists()

    sign_off(head, unit, on(0))
    assert "signed off already" in sign_off(head, unit, on(0)).text
    assert str(unit.audit_trail.first().after) == "Signed off for payroll."


def test_the_signed_files_never_change_and_corrections_go_with_the_next(ended, head, nurse, period, unit, clock):
    sign_off(head, unit, on(0))
    files = [payroll_file(head, unit, on(0), lines=lines) for lines in ("", "daily")]

    away(head, unit, "Sick", on(0))
    edit(head, period, "Bo", 0, shift="D")
    assert "adjustment in the next one" in page(head, url("publish", unit, period))
    publish(head, period, reason="It was not entered")
    Person.objects.filter(name="Cy").update(name="Cyril")
    submit(head, url("unit-pay-rules", unit), period="month", holds_from="", is_correction="on")
    Person.objects.filter(name="Cyril").update(name="Cy")
    assert [payroll_file(head, unit, on(0), lines=lines) for lines in ("", "daily")] == files
    assert "have been corrected since" in page(head, f"{url('payroll', unit)}?date={on(0)}")

    work(head, second := next_period(period), *LINES)
    assert paid(head, unit, on(7), line="adjustment") == {"worked": -12, "regular": -12, "leave": 12, "Sick": 12}
    assert paid(head, unit, on(7), "Bo", "adjustment") == {"worked": 12, "regular": 4, "overtime": 8, "additional": 4}
    after(clock, second.end, head)
    sign_off(head, unit, on(7))

    work(head, next_period(second), *LINES)
    assert {row["line"] for row in rows_of(payroll_file(head, unit, on(14)))} == {"period"}
    assert "have been corrected since" not in page(head, f"{url('payroll', unit)}?date={on(0)}")


def test_an_agency_nurse_is_marked_and_names_stay_text(head, period, unit):
    fill(head, period, *LINES)
    head.post(url("agency", unit, period), {"name": "=Zed", "day": on(6), "shift": unit.shifts.get(code="D").pk})
    publish(head, period)
    (row,) = (row for row in rows_of(payroll_file(head, unit, on(0), lines="daily")) if row["employment"])
    assert (row["nurse"], row["employment"], row["duties"], row["additional_hours"]) == ("'=Zed", "agency", "D", "12")


def test_a_nurse_sees_her_own_days(ended, nurse, unit):
    text = page(nurse, url("hours-days", unit, member(unit, "Ana")))
    assert (text.count("Day 07:00–19:00"), "Bo" in text.split("<main")[1]) == (6, False)
    assert account_for(unit, "Bo").get(url("payroll", unit)).status_code == 403


def test_payroll_warns_of_terms_that_are_not_published(head, period, ended):
    unit = period.unit
    warning = "Those have changed since for: Ana."
    address = f"{url('payroll', unit)}?date={period.start}"
    assert warning not in page(head, address)

    Membership.objects.filter(person__name="Ana").update(contract=unit.contracts.create(name="Half", hours=18))
    assert (warning in page(head, address), paid(head, unit, period.start)["due"]) == (True, 36)
    publish(head, period, reason="Her contract", override="on")
    assert (warning in page(head, address), paid(head, unit, period.start)["due"]) == (False, 18)


def test_a_pay_period_waits_for_its_last_night_to_end(head, period, clock):
    work(head, period, "......N", ".......", ".......")
    travel(clock, at(7, 4), head)
    assert "Its last duty ends at 07:00." in sign_off(head, period.unit, period.start).text
    assert not period.unit.sign_offs.exists()
    travel(clock, at(7, 8), head)
    sign_off(head, period.unit, period.start)
    assert period.unit.sign_offs.exists()
