"""A ward in its second month, for the tests of what changes over time."""

from datetime import UTC, datetime, time, timedelta

from roster.bridge.judged import JudgedDraft
from roster.bridge.loading import create_unit_from_ward
from roster.reports.exports.edition import draft_edition
from roster.reports.exports.hours import planned_hours_csv
from tests.roster.conftest import fill, publish
from tests.wards import MONDAY, make_ward

COVER = {"kind": "cover", "name": "Cover", "needs": [{"shifts": ["D"], "least": 1}]}
HOURS = {"kind": "count", "name": "Hours", "what": "hours", "relative_to": "contract", "most": 0}
REST = {"kind": "rest", "name": "Rest", "hours": 11}
CONTRACTS = [{"name": "Full", "hours": 40}, {"name": "Part", "hours": 24}]
LINES = ("DDDDD..", ".....DD", "..EEEEE")


def first_week(*rules, **options):
    """Ana and Bo have the days between them, and Cy ends on an evening."""
    nurses = [{"contract": "Full", "skills": ["RN"]}] * 3
    facts = {"nurses": nurses, "contracts": CONTRACTS, "skills": [{"name": "RN"}]} | options
    return create_unit_from_ward(ward=make_ward(*(rules or (COVER, HOURS, REST)), **facts))


def put_out(client, period, *lines, **fields):
    fill(client, period, *(lines or LINES))
    return publish(client, period, **fields)


def following(period, **fields):
    return period.unit.periods.create(start=period.end + timedelta(1), end=period.end + timedelta(7), **fields)


def at(day, hour=12):
    return datetime.combine(MONDAY + timedelta(day), time(hour), UTC)


def travel(clock, moment, *clients):
    """A session does not last so long."""
    clock.move_to(moment.timestamp())
    for client in clients:
        client.force_login(client.user)


def judged(period):
    return JudgedDraft(type(period).objects.get(pk=period.pk))


def breaches(period):
    return [each.message for each in judged(period).score.violations]


def hours_of(period):
    return planned_hours_csv(draft_edition(judged(period).period))
