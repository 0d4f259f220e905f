"""What keeps a large ward's pages quick. The times are in benchmarks/large.py."""

from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from roster.bridge import judges
from roster.bridge.snapshots import snapshot_ward
from roster.models.hours import Statement
from roster.models.units import Membership, Role
from roster.store.duties import Published
from roster.web.views import swaps
from scheduler import Ward
from scheduler.ledger import roster_ledger
from tests.roster.conftest import COVER, WORKLOAD, account_for, edit, fill, join, member, page, publish, soon, url
from tests.wards import make_ward, ward_data

WISHES = {"kind": "wishes", "name": "Wishes", "goal": {"priority": 2}}


def staffed(size):
    names = [f"Nurse{size}x{number}" for number in range(size)]
    data = ward_data(WORKLOAD, WISHES, name=f"Of {size}") | {"nurses": [{"name": name} for name in names]}
    period = soon(Ward.model_validate(data))
    head = join(period.unit, Role.HEAD)
    nurses = [account_for(period.unit, name) for name in names]
    return period, head, names, nurses


def give(head, period, names, days, shift):
    changes = [
        {"nurse": member(period.unit, n).pk, "date": str(period.dates[d]), "shift": shift} for n in names for d in days
    ]
    period.refresh_from_db()
    head.post(url("draft", period.unit, period), {"revision": period.revision, "changes": changes}, "application/json")


def queries_of(request):
    with CaptureQueriesContext(connection) as queries:
        assert request().status_code == 200
    return len(queries)


def test_no_page_has_more_queries_in_a_larger_ward(settings):
    settings.MAIL_IS_SET_UP = True

    def counts(size):
        period, head, names, nurses = staffed(size)
        found = {}
        for shift in "DE":
            give(head, period, names, range(4), shift)
            found[f"publishing {shift}"] = queries_of(lambda: publish(head, period))
        found["version"] = queries_of(lambda: head.get(url("version", period.unit, period, 2)))
        found["versions"] = queries_of(lambda: head.get(url("versions", period.unit, period)))
        found["edit"] = queries_of(lambda: edit(head, period, names[0], 6, shift="D"))
        offer = f"{url('offer-shift', period.unit, period)}?date={period.dates[3]}"
        found["offer"] = queries_of(lambda: nurses[0].get(offer))
        assert (period.versions.count(), period.duties.count()) == (2, 4 * size)
        return found

    assert counts(3) == counts(30)


def test_a_wish_shows_in_the_grid_and_neither_it_nor_a_version_lowers_the_ward_afresh():
    period, head, names, _ = staffed(3)
    give(head, period, names, [0], "D")
    publish(head, period)
    assert "wished for" not in page(head, period)

    sheet = url("sheet", period.unit, period, member(period.unit, names[1]))
    head.post(sheet, {"days": {str(period.start): {"off": 3}}}, "application/json")
    assert "wished for the day off" in page(head, period)
    assert "wished for" not in page(head, url("version", period.unit, period, 1))
    kept = [judge for judge in judges._kept.values() if judge.period == period.pk][-3:]
    assert (len(kept), len({judge.origin for judge in kept})) == (3, 1)


def test_when_memory_is_short_a_draft_that_is_out_of_date_goes_before_a_version(monkeypatch):
    monkeypatch.setattr(judges, "MOST_TERMS_KEPT", 0)
    period, head, names, _ = staffed(3)
    give(head, period, names, [0], "D")
    publish(head, period)
    first = judges.judge_of(period.versions.get())
    for day in period.dates[:4]:
        sheet = url("sheet", period.unit, period, member(period.unit, names[0]))
        head.post(sheet, {"days": {str(day): {"off": 3}}}, "application/json")
        page(head, period)
    assert judges.judge_of(period.versions.get()) is first


def test_publishing_again_restates_only_those_whose_duties_or_terms_changed():
    period, head, names, _ = staffed(3)
    contract = period.unit.contracts.create(name="Full", hours=40)
    other = period.unit.contracts.create(name="Half", hours=20)
    period.unit.memberships.update(contract=contract)
    Membership.objects.filter(person__name=names[1]).update(contract=other)
    give(head, period, names, range(6), "D")
    publish(head, period)
    before = dict(Statement.objects.values_list("member__person__name", "pk"))

    give(head, period, names[:1], [6], "D")
    Membership.objects.filter(person__name=names[1]).update(contract=contract)
    sheet = url("sheet", period.unit, period, member(period.unit, names[2]))
    head.post(sheet, {"days": {str(period.end): {"off": 3}}}, "application/json")
    publish(head, period)
    after = dict(Statement.objects.values_list("member__person__name", "pk"))
    assert [after[name] == before[name] for name in names] == [False, False, True]

    version = period.versions.last()
    assert version.ledger == roster_ledger(snapshot_ward(version.snapshot), Published(version).roster)


@pytest.mark.parametrize("shown", [1, 50])
def test_a_trade_with_any_colleague_can_be_found_and_made(monkeypatch, shown):
    monkeypatch.setattr(swaps, "COLLEAGUES_SHOWN", shown)
    period = soon(make_ward(COVER, nurses=3))
    head, ana = join(period.unit, Role.HEAD), account_for(period.unit, "Ana")
    fill(head, period, "DD.....", "..DD...", "....DDD")
    publish(head, period)

    address = f"{url('offer-shift', period.unit, period)}?date={period.dates[1]}"
    who, trades = ana.get(f"{address}&page=3").context["trades"][-1]
    ana.post(address, {"choice": trades[0][0]})
    assert (str(who), period.swaps.get().taker) == ("Cy", who)


def test_a_wish_is_saved_in_five_statements():
    period, _, names, (nurse, *_) = staffed(1)
    period.unit.periods.update(wishes_deadline=timezone.now() + timedelta(days=1))
    sheet = url("sheet", period.unit, period, member(period.unit, names[0]))
    day = str(period.start)
    shift = str(period.unit.shifts.first().pk)
    nurse.post(sheet, {"days": {str(period.end): {shift: 1}}}, "application/json")

    seen = {}
    for wishes in ({"off": 3}, {shift: 1}, {shift: 1, "off": 1}, {}):
        with CaptureQueriesContext(connection) as queries:
            answer = nurse.post(sheet, {"days": {day: wishes}, "seen": {day: [seen]}}, "application/json").json()
        statements = [each for each in queries if "SAVEPOINT" not in each["sql"]]
        seen = nurse.post(sheet, {}, "application/json").json()["days"].get(day, {})
        assert (answer["overtaken"], seen, len(statements)) == ([], wishes, 5 + (len(wishes) == 2))
