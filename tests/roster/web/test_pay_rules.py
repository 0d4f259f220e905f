"""A change of pay rules leaves the planned hours of what is published as they were."""

import csv
import io

import pytest

from roster.bridge.building import ward_for_file
from roster.bridge.loading import create_unit_from_ward
from roster.models.rosters import Period
from roster.models.units import Unit
from tests.roster.conftest import errors, submit, url
from tests.roster.models.test_shaped import store
from tests.roster.months import at, first_week, following, put_out, travel
from tests.wards import on


@pytest.fixture
def period():
    return first_week()


@pytest.fixture(autouse=True)
def _published(head, period):
    put_out(head, period)


def limit(head, period, hours, **fields):
    return submit(head, url("pay-rules", period.unit, period), overtime_past_week=hours, **fields)


def overtime(head, period):
    """Of Ana, who works 40 hours."""
    text = head.get(url("planned-hours", period.unit, period), {"version": 1}).text
    return int(next(csv.DictReader(io.StringIO(text)))["planned_overtime_hours"])


def next_week(head, period):
    put_out(head, later := following(period), "DDDDD..", ".....DD")
    return later


def test_the_first_reach_back_and_later_ones_do_not(head, period, unit):
    assert overtime(head, period) == 0
    assert "for every roster" in limit(head, period, 30).text
    assert "rosters that begin on 25 Jan 2027 or later" in limit(head, period, 35).text
    assert str(unit.audit_trail.first().holds_from) == on(7)
    assert (overtime(head, period), overtime(head, next_week(head, period))) == (10, 5)


def test_the_first_can_hold_from_a_day(head, period):
    limit(head, period, 30, holds_from=on(7))
    assert (overtime(head, period), overtime(head, next_week(head, period))) == (0, 10)


def test_the_first_leave_an_ended_roster_once_its_hours_have_been_taken(head, period, clock):
    travel(clock, at(30), head)
    assert overtime(head, period) == 0
    limit(head, period, 30)
    assert overtime(head, period) == 0
    limit(head, period, 30, holds_from=on(0), is_correction="on")
    assert overtime(head, period) == 10


def test_what_the_first_release_stored_holds_for_all_that_it_published(head, period):
    store(Unit, "pay", {"period": "roster", "overtime_past_week": 32.0})
    assert overtime(head, period) == 8
    limit(head, period, 20)
    assert overtime(head, period) == 8


def test_planned_ones_are_not_replaced_unasked(head, period):
    limit(head, period, 30)
    limit(head, period, 35, holds_from=on(60))
    assert "change on 19 Mar 2027" in errors(limit(head, period, 33, holds_from=on(7)))["is_correction"]
    limit(head, period, 33, holds_from=on(7), is_correction="on")
    assert (overtime(head, period), overtime(head, next_week(head, period))) == (10, 7)


def test_a_file_and_a_scenario_get_the_latest_alone(head, period, unit):
    limit(head, period, 30)
    limit(head, period, 35)
    later = Period.objects.get(pk=following(period).pk)
    ward = ward_for_file(later)
    assert "earlier" not in ward.model_dump_json()
    head.post(url("scenarios", unit, later), {"name": "More"})
    for copy in (create_unit_from_ward(ward=ward).unit, later.scenarios.get()):
        assert copy.pay.model_dump(exclude_unset=True) == {"overtime_past_week": 35}
