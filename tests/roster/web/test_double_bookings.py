"""Ana works in two units, whose nights end half an hour after their days begin."""

from datetime import timedelta

import pytest

from roster.bridge.loading import create_unit_from_ward
from roster.models.publishing import PublishedDuty
from roster.models.rosters import Period
from roster.models.swaps import Swap
from roster.models.units import Membership, Role, Unit
from roster.store.duties import Published
from tests.forms import OpenForm
from tests.roster.conftest import account_for, edit, fill, member, page, publish, url
from tests.wards import MONDAY, OVERLAPPING, make_ward


@pytest.fixture
def period():
    return create_unit_from_ward(ward=make_ward(nurses=3, shifts=OVERLAPPING))


@pytest.fixture
def icu(head, period, nurse):
    """Its fortnight starts a week earlier."""
    ward = make_ward(name="ICU", nurses=[{"name": "Zed"}], shifts=OVERLAPPING, start=MONDAY - timedelta(7), days=14)
    other = create_unit_from_ward(ward=ward)
    Membership.objects.create(unit=other.unit, person=head.user.person, role=Role.HEAD, rostered=False)
    Membership.objects.create(unit=other.unit, person=nurse.user.person)
    return other


def night_in(icu, head, day):
    edit(head, icu, "Ana", 7 + day, shift="N")
    publish(head, icu)


def open_day(head, period, day):
    OpenForm(head, url("open-shift", period.unit, period)).send(day=period.dates[day])
    return url("answer-swap", period.unit, Swap.objects.first())


@pytest.mark.parametrize(("repeats", "night", "has_study_day"), [(True, -1, False), (False, 1, True)])
@pytest.mark.parametrize("needs_approval", [True, False])
def test_she_cannot_take_the_day_after_a_night_elsewhere(
    head, nurse, period, icu, repeats, night, has_study_day, needs_approval
):
    Period.objects.filter(pk=period.pk).update(repeats=repeats)
    Unit.objects.update(swaps_need_approval=needs_approval)
    fill(head, period, ".......", "D......", ".......")
    publish(head, period)
    answer = open_day(head, period, night + 1)
    if needs_approval:
        nurse.post(answer, {"step": "accept"})

    night_in(icu, head, night)
    if has_study_day:
        edit(head, period, "Ana", night, work={"name": "Course", "start": "09:00", "end": "17:00"})
    assert "Accept" not in page(nurse, url("swaps", period.unit))
    assert 'value="approve"' not in page(head, url("swaps", period.unit))
    nurse.post(answer, {"step": "accept"})
    head.post(answer, {"step": "approve"})
    assert period.versions.count() == 1


def test_a_draft_that_would_book_her_twice_says_so_before_she_presses(head, period, icu):
    night_in(icu, head, 1)
    edit(head, period, "Ana", 1, work={"name": "Course", "start": "12:00", "end": "20:00"})
    for route in ("period", "publish"):
        assert "Course clashes with Night in ICU on Tue 19 Jan" in page(head, url(route, period.unit, period))


def test_no_override_is_offered_for_it_but_a_reason_that_she_typed_is_kept(head, period, icu):
    edit(head, period, "Ana", 1, shift="D")
    night_in(icu, head, 0)
    text = page(head, url("publish", period.unit, period))
    assert ("cannot be published" in text, 'name="reason"' in text, ">Publish</button>" in text) == (True, False, False)
    assert "Agency is full" in publish(head, period, override="on", reason="Agency is full").text


def test_nor_is_she_booked_twice_across_two_periods_of_one_unit(head, period):
    following = period.unit.periods.create(start=MONDAY + timedelta(7), end=MONDAY + timedelta(13), repeats=True)
    edit(head, period, "Ana", 6, shift="N")
    edit(head, following, "Ana", 0, shift="D")
    publish(head, period, override="on", reason="The other is only a draft")
    edit(head, following, "Ana", 0, shift=None)
    publish(head, period)
    edit(head, following, "Ana", 0, shift="D")
    assert "Nobody can be booked twice" in publish(head, following, override="on", reason="Please").text
    assert (period.versions.count(), following.versions.count()) == (1, 0)


def test_nor_within_one_period(head, period):
    fill(head, period, "ND.....", ".......", ".......")
    assert "Day clashes with Night in Test ward" in publish(head, period, override="on", reason="Please").text
    assert not period.versions.exists()


def test_a_clash_that_is_out_already_bars_no_other_swap(head, period, icu):
    Unit.objects.update(swaps_need_approval=False)
    fill(head, period, "D......", ".......", ".......")
    publish(head, period)
    ours = PublishedDuty.objects.get()
    icu.duties.create(member=member(icu.unit, "Ana"), date=ours.date, title="Day", start=ours.start, end=ours.end)
    account_for(period.unit, "Bo").post(open_day(head, period, 3), {"step": "accept"})
    assert period.versions.count() == 2


def test_the_table_follows_the_latest_version(head, admin, period):
    def stored():
        return [(str(row.member), row.title, row.start, row.end, row.position) for row in period.duties.all()]

    def published():
        latest = Published(period.versions.last())
        duties = [(str(each), duty) for each in period.unit.memberships.all() for duty in latest.duties(each.pk)]
        return [(name, d.title, d.start, d.end, d.position) for name, d in sorted(duties, key=lambda x: x[1].start)]

    steps = [
        lambda: fill(head, period, "D.N....", ".D.....", "....N.."),
        lambda: edit(head, period, "Ana", 0, work={"name": "Course", "start": "09:00", "end": "17:00"}),
        lambda: edit(head, period, "Bo", 1, in_charge=True),
        lambda: edit(head, period, "Cy", 4, shift=None),
        lambda: Unit.objects.update(time_zone="Asia/Tokyo"),
    ]
    for step in steps:
        before = stored()
        step()
        publish(head, period)
        assert before != stored() == published()
