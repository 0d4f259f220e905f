"""It is Wednesday noon in a published week. Ana's day has begun, and Cy's evening has not."""

import pytest

from roster.models.rosters import Proposal
from roster.worker.running import run_job
from tests.roster.conftest import (
    Import,
    as_text,
    command,
    draft_of,
    edit,
    errors,
    fill,
    generate,
    member,
    notices,
    page,
    publish,
    url,
)
from tests.roster.months import LINES, at, breaches, first_week, following, hours_of, put_out, travel
from tests.wards import on

PAST = ["DDD", "...", ".."]


@pytest.fixture
def period():
    return first_week()


@pytest.fixture(autouse=True)
def _under_way(head, nurse, period, clock):
    put_out(head, period)
    nurse.user.notices.all().delete()
    travel(clock, at(2), head, nurse)


def past_of(period):
    ana, bo, cy = draft_of(period)
    return [ana[:3], bo[:2] + bo[2].replace("E", ".").replace("N", "."), cy[:2]]


def go_sick(unit, name, first, last):
    member(unit, name).leave.create(first=on(first), last=on(last))


def search(client, period, route="generate", **fields):
    client.post(url(route, period.unit, period), {"time_limit": 60, **fields})
    run_job(period.jobs.last().pk)
    return period.jobs.last()


class TestGenerate:
    def test_changes_only_what_it_must_and_tells_of_no_past_day(self, head, nurse, period, unit):
        go_sick(unit, "Ana", 1, 3)
        generate(head, period)
        assert draft_of(period) == ["DDD....", "...DDDD", "..EEEEE"]
        assert "Version 2 is published" in publish(head, period).text
        assert [line[:10] for line in str(nurse.user.notices.get().detail).splitlines()] == ["Thu 21 Jan", "Fri 22 Jan"]

    def test_afresh_it_still_keeps_the_past(self, head, period, unit):
        unit.rules.create(kind="count", name="Few", parameters={"most": 0, "goal": {}})
        search(head, period, is_afresh="on")
        assert (past_of(period), sum(7 - line.count(".") for line in draft_of(period))) == (PAST, 7)
        assert "the best that carries on from what was worked" in page(head, period)

    def test_from_a_later_day(self, head, period, unit):
        unit.rules.create(kind="count", name="Few", parameters={"most": 0, "goal": {}})
        search(head, period, is_afresh="on", first_day=on(5))
        assert [line[:5] for line in draft_of(period)] == [line[:5] for line in LINES]
        assert "E" not in draft_of(period)[2][5:]

    def test_in_a_scenario_too(self, head, period, unit):
        unit.rules.create(kind="count", name="Few", parameters={"most": 0, "goal": {}})
        head.post(url("scenarios", unit, period), {"name": "Lean"})
        generate(head, copy := period.scenarios.get().periods.get())
        assert past_of(copy) == PAST


@pytest.mark.parametrize("way", ["proposal", "import", "empty", "restore", "repair"])
def test_nothing_automatic_changes_it(head, period, unit, way, clock):
    period.refresh_from_db()
    if way == "proposal":
        proposal = Proposal.objects.create(period=period, title="None", cells={}, base_revision=1)
        assert head.get(proposal.get_absolute_url()).context["grid"].changed_cells == 9
        head.post(proposal.get_absolute_url(), {"revision": period.revision})
    elif way == "import":
        going = Import(head, "roster", period, [["Name", *period.dates], ["Ana", "leave", *"NNNNNN"]])
        assert "stays as it was published" in going.text
        going.apply()
        assert not member(unit, "Ana").leave.exists()
    elif way == "empty":
        head.post(url("start-draft", unit, period), {"revision": period.revision})
    elif way == "restore":
        travel(clock, at(-1), head)
        put_out(head, period, ".......", "DDDDD..", ".....DD")
        put_out(head, period)
        travel(clock, at(2), head)
        period.refresh_from_db()
        head.post(url("version", unit, period, 2), {"revision": period.revision})
    else:
        go_sick(unit, "Ana", 0, 6)
        job = search(head, period, "start-repair")
        head.post(job.proposal.get_absolute_url(), {"revision": period.revision})
    assert (past_of(period), draft_of(period) != list(LINES)) == (PAST, True)


def test_nor_does_undo(head, period):
    assert "stay as they were published" in command(head, period, action="undo").json()["message"]
    assert draft_of(period) == ["DDD....", ".......", "......."]


class TestACorrection:
    def test_needs_a_reason_and_tells_nobody(self, head, nurse, period, unit):
        hours = hours_of(period)
        assert "That is on the record" in edit(head, period, "Ana", 0, shift=None).json()["message"]
        edit(head, period, "Bo", 0, shift="D")
        assert errors(publish(head, period)) == {"reason": "Give your reason."}

        publish(head, period, reason="They swapped on the day")
        version = period.versions.last()
        assert as_text(period, version.cells)[:2] == [".DDDD..", "D....DD"]
        assert (version.correction_reason, version.override_reason) == ("They swapped on the day", "")
        assert (notices(nurse), version.receipts.count(), hours_of(period) != hours) == ([], 0, True)
        entry = member(unit, "Ana").audit_trail.get(subject="corrections")
        assert (str(entry.before), str(entry.after)) == ("Mon 18 Jan: Day 07:00–15:00", "Mon 18 Jan: off")

    def test_can_be_undone_or_put_back(self, head, period, unit):
        edit(head, period, "Ana", 0, shift=None)
        command(head, period, action="undo")
        assert draft_of(period) == list(LINES)
        edit(head, period, "Ana", 0, shift=None)
        edit(head, period, "Bo", 4, shift="D")
        publish(head, period, put_back="")
        assert draft_of(period)[:2] == ["DDDDD..", "....DDD"]

    def test_an_edit_that_was_not_published_in_time_becomes_one(self, head, period, clock):
        edit(head, period, "Bo", 3, shift="D")
        assert head.get(url("publish", period.unit, period)).context["form"] is None
        travel(clock, at(4), head)
        assert "1 correction of the past is not published" in page(head, period)

    def test_a_sick_call_after_the_shift_began_offers_its_reason(self, head, period, unit):
        go_sick(unit, "Ana", 2, 2)
        period.refresh_from_db()
        gap = {"gap": f"{member(unit, 'Ana').pk}:{on(2)}", "taker": member(unit, "Bo").pk, "revision": period.revision}
        head.post(url("repair", unit, period), gap)
        assert "They were absent." in page(head, url("publish", unit, period))


def test_a_breach_that_is_wholly_past_asks_for_no_override(head, period, unit):
    go_sick(unit, "Ana", 0, 0)
    assert "Broke musts" in page(head, period)
    edit(head, period, "Bo", 3, shift="D")
    assert "Version 2 is published" in publish(head, period).text

    edit(head, period, "Bo", 5, shift=None)
    assert "override" in errors(publish(head, period))
    assert len(breaches(period)) == 2


def test_an_old_roster_that_was_never_published_can_be_typed_in_and_generated(head, period, clock):
    old = following(period)
    travel(clock, at(30), head)
    generate(head, old)
    assert breaches(old) == []
    fill(head, old, "NN.....", ".......", ".......")
    assert "Version 1 is published" in publish(head, old).text


def test_someone_whom_a_scenario_removes_stays_until_her_begun_duty_is_over(head, period, unit):
    head.post(url("scenarios", unit, period), {"name": "Fewer"})
    copy = period.scenarios.get()
    head.post(url("remove-member", copy, member(copy, "Ana")))
    address = url("adopt-scenario", unit, period, copy.scenario)
    head.post(address, {"fingerprint": head.get(address).context["preview"].fingerprint})
    assert (str(member(unit, "Ana").ends), draft_of(period)[0]) == (on(2), "DDD....")
