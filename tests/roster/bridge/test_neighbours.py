"""What a ward takes in from other units, and from the rosters beside it."""

from datetime import timedelta

import pytest

from roster.actions.staff import share_person
from roster.base.refusal import Refusal
from roster.bridge.building import build_ward, ward_for_file
from roster.bridge.loading import create_unit_from_ward
from roster.models.leave import Leave
from tests.roster.conftest import fill, member
from tests.wards import make_ward


def test_another_unit_knows_that_she_is_away_but_not_why(period, unit):
    other = create_unit_from_ward(ward=make_ward(name="Other"))
    bo = member(unit, "Bo")
    share_person(user=None, unit=other.unit, person=bo.person)
    bo.leave.create(first=period.start, last=period.start, kind="Sick", state=Leave.State.APPROVED)
    here, there = (build_ward(each).nurses[1].leave for each in (period, other))
    assert ([each.kind for each in here], [each.kind for each in there]) == (["Sick"], [""])


def test_an_archived_shift_of_the_last_roster_is_still_work(period, unit, head):
    fill(head, period, "......N")
    later = unit.periods.create(start=period.end + timedelta(days=1), end=period.end + timedelta(days=7))
    unit.shifts.filter(code="N").update(archived=True)
    (work,) = build_ward(later).nurses[0].other_work
    assert (work.date, work.name, work.start.hour) == (later.start - timedelta(days=1), "Night", 23)


def test_a_file_goes_by_names_when_a_staff_number_is_a_colleagues_name(period, unit):
    unit.memberships.filter(person__name="Ana").update(staff_number="Bo")
    assert list(ward_for_file(period).names) == ["Ana", "Bo", "Cy"]


def test_a_unit_with_nobody_has_no_ward(period, unit):
    unit.memberships.all().delete()
    with pytest.raises(Refusal, match="no staff"):
        build_ward(period)
