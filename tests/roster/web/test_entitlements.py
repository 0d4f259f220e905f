"""Types of leave, what people have left, and the year planner."""

from datetime import UTC, date, datetime

import pytest

from roster.bridge.building import build_ward, ward_for_file
from roster.bridge.loading import create_unit_from_ward
from roster.models.leave import Leave
from roster.models.units import Membership
from roster.store.entitlements import Entitlements
from scheduler import solve
from tests.roster.books import away, balance, paid, work
from tests.roster.conftest import account_for, errors, member, page, submit, url
from tests.roster.months import COVER, first_week
from tests.wards import EXACT_HOURS, make_ward, on

WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
LINES = ("DDDDD..", "..DDDDD", "EEEEE..")


@pytest.fixture
def period():
    return first_week(COVER, EXACT_HOURS)


@pytest.fixture
def define(site_admin):
    def define(key="", **fields):
        return submit(site_admin, f"{url('edit-leave-type')}?type={key}", **fields)

    return define


@pytest.fixture
def thirty_days(define):
    """From 2026, for a week of 40 hours, of which five can be carried over."""
    define(
        "Annual", worth="contract", on=WEEKDAYS, counts_in="days", amount="30", full_time_hours="40", most_carried="5"
    )


def year_of(unit, name="Ana", year=2027):
    person = member(unit, name).person_id
    return Entitlements([person]).year(person, "Annual", year)


def test_too_much_leave_is_shown_to_both_and_needs_a_tick(thirty_days, head, nurse, unit):
    asked = {"kind": "Annual", "first": "2027-06-01", "last": "2027-09-30"}
    assert "Annual: 30 days left" in page(nurse, url("leave", unit))
    preview = nurse.get(url("leave-preview", unit), asked).text
    assert "It takes 88 days of the 35 days left" in preview
    assert "53 days too many" in preview

    submit(nurse, url("leave", unit), **asked)
    address = url("decide-leave", unit, Leave.objects.get())
    assert "53 days too many" in page(head, address)
    assert "enough people each day" not in page(head, address)
    assert "53 days more than Ana has left" in errors(submit(head, address, approve=""))["may_overdraw"]
    submit(head, address, approve="", may_overdraw="on")
    assert (year_of(unit).left, year_of(unit, year=2028).carried) == (-53, -53)


def test_recording_too_much_stores_nothing(thirty_days, head, unit):
    fields = {"member": member(unit, "Ana").pk, "kind": "Annual", "first": "2027-06-01", "last": "2027-09-30"}
    assert "Record it, though" in submit(head, url("leave", unit), **fields).text
    assert not Leave.objects.exists()


def test_with_no_entitlement_the_head_nurse_is_told_so(head, nurse, unit):
    submit(nurse, url("leave", unit), kind="Annual", first="2027-06-01", last="2027-06-07")
    text = page(head, url("decide-leave", unit, Leave.objects.get()))
    assert ("It counts as 40 hours" in text, "They have no entitlement" in text) == (True, True)


def test_it_is_pro_rata_for_part_timers_joiners_and_leavers(thirty_days, unit):
    Membership.objects.filter(person__name="Ana").update(contract=unit.contracts.get(name="Part"))
    Membership.objects.filter(person__name="Bo").update(starts=date(2027, 7, 2))
    Membership.objects.filter(person__name="Cy").update(ends=date(2027, 3, 14))
    assert [year_of(unit, name).entitled for name in ("Ana", "Bo", "Cy")] == [18, 15, 6]
    assert year_of(unit, "Bo").carried == 0


def test_leave_across_the_years_end_is_split_and_lowers_what_is_carried(thirty_days, head, unit):
    submit(head, f"{url('edit-entitlement', unit, member(unit, 'Ana'))}?year=2026", carried_0="-24")
    away(head, unit, "Annual", "2026-12-28", "2027-01-05")
    assert (year_of(unit, year=2026).approved, year_of(unit).carried, year_of(unit).approved) == (4, 2, 3)


def test_her_own_figure_holds_in_later_years_and_follows_her_contract(head, unit):
    ana = member(unit, "Ana")
    submit(head, url("edit-entitlement", unit, ana), amount_0="240")
    submit(head, url("edit-member", unit, ana), contract=unit.contracts.get(name="Part").pk, holds_from="2028-01-01")
    assert [year_of(unit, year=year).entitled for year in (2026, 2027, 2028)] == [240, 240, 144]
    assert (year_of(unit, year=2025), year_of(unit, "Bo")) == (None, None)


@pytest.mark.parametrize("worth", [{"worth": "contract"}, {"worth": "daily", "daily_hours": "10"}])
def test_a_shared_nurse_is_charged_and_paid_once(define, site_admin, period, unit, worth):
    define("Annual", on=WEEKDAYS, amount="250", full_time_hours="50", **worth)
    other = create_unit_from_ward(
        ward=make_ward(name="Other", contracts=[{"name": "Ten", "hours": 10}], nurses=[{"contract": "Ten"}])
    )
    Membership.objects.filter(unit=other.unit).update(person=member(unit, "Ana").person)
    for each in (unit, other.unit):
        away(site_admin, each, "Annual", on(0), on(6))
    work(site_admin, period, ".......", *LINES[1:])
    work(site_admin, other, ".......")

    assert (year_of(unit).entitled, year_of(unit).approved) == (250, 50)
    assert [paid(site_admin, each, on(0))["leave"] for each in (unit, other.unit)] == [40, 10]


def test_half_days_and_hours_come_out_of_her_shift_and_break_nothing(thirty_days, head, period, unit):
    work(head, period, *LINES)
    away(head, unit, "Annual", on(0), part="half")
    away(head, unit, "Annual", on(1), part="hours", hours="2")
    hers = paid(head, unit, on(0))
    assert (hers["worked"], hers["Annual"], balance(unit), year_of(unit).approved) == (34, 6, 0, 0.75)
    text = page(head, period)
    assert ("Annual for a part of the day" in text, "Breaks musts" in text) == (True, False)


def test_generate_leaves_a_half_day_free_and_credits_it(thirty_days, head, period, unit):
    away(head, unit, "Annual", on(0), on(1), part="half")
    line = solve(build_ward(period), time_limit=300).roster[str(member(unit, "Ana").pk)]
    assert (line[:2], sum(map(bool, line))) == ((None, None), 4)


def test_a_change_of_type_leaves_earlier_leave_unless_it_is_told(define, head, period, unit):
    work(head, period, ".DDD...", *LINES[1:])
    for day in (0, 4):
        away(head, unit, "Study", on(day))
    define("Study", worth="daily", daily_hours="8", since=on(2))
    assert paid(head, unit, on(0))["Study"] == round(8 + 40 / 7, 2)
    define("Study", since="")
    assert (paid(head, unit, on(0))["Study"], balance(unit)) == (16, 0)


def test_a_new_type_is_offered_and_travels_in_a_file(define, head, period, unit):
    assert "has this name" in errors(define(name="sick"))["name"]
    define(name="Jury <duty>", mark="J", worth="daily", daily_hours="6", paid=None)
    away(head, unit, "Jury <duty>", on(0))
    ward = ward_for_file(period)
    assert ward.nurses[0].leave[0].model_dump(exclude_defaults=True, exclude={"first", "last"}) == {
        "kind": "Jury <duty>",
        "paid": False,
        "worth": 6,
    }
    assert ward_for_file(create_unit_from_ward(ward=ward)).nurses == ward.nurses


def test_only_the_head_nurses_grid_tells_the_types_apart(head, period, unit):
    away(head, unit, "Sick", on(5))
    away(head, unit, "Annual", on(6))
    work(head, period, *LINES)
    assert all(text in page(head, period) for text in (">Sk<", ">AL<", "Leave: Sick"))
    colleague = account_for(unit, "Bo")
    for route in ("ward-grid", "print-view"):
        text = page(colleague, url(route, unit, period))
        assert (">Lv<" in text, any(word in text for word in ("Sick", ">Sk<", "unplanned"))) == (True, False)


def test_the_planner_marks_weeks_by_skill_and_tells_nurses_only_of_room(head, period, unit):
    submit(head, url("leave-limits", unit), most="3", **{f"most_{unit.skills.get().pk}": "1"})
    away(head, unit, "Annual", on(7), on(9))
    away(head, unit, "Sick", on(7), on(20), "Cy")
    bo = account_for(unit, "Bo")
    submit(bo, url("leave", unit), kind="Annual", first=on(9), last=on(10))
    assert "RN: 2 away, at most 1" in page(head, url("decide-leave", unit, Leave.objects.last()))
    submit(head, url("decide-leave", unit, Leave.objects.last()), approve="")

    weeks = {str(week.span.first): week for week in head.get(url("leave-planner", unit)).context["weeks"]}
    assert [[(count.away, count.state) for count in weeks[on(day)].counts] for day in (7, 14)] == [
        [(2, "room"), (2, "over")],
        [(0, "under"), (0, "under")],
    ]

    work(head, period, *LINES)
    response = bo.get(url("leave-planner", unit))
    assert [(str(span.first), is_full) for span, is_full, _ in response.context["weeks"][:2]] == [
        (on(7), True),
        (on(14), False),
    ]
    assert not any(name in response.text.split("<main")[1] for name in ("Ana", "Cy"))


def test_her_own_figure_stays_with_the_running_year_when_its_first_day_moves(site_admin, head, unit, clock):
    clock.move_to(datetime(2027, 1, 2, 12, tzinfo=UTC).timestamp())
    for client in (site_admin, head):
        client.force_login(client.user)
    submit(head, url("edit-entitlement", unit, member(unit, "Ana")), amount_0="262")
    submit(site_admin, f"{url('edit-leave-type')}?type=Annual", year_starts="2026-04-01")
    assert list(member(unit, "Ana").person.entitlements.values_list("year", "amount")) == [(2026, 262)]
