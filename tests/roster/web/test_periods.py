from datetime import date, timedelta

import pytest

from roster.actions.periods import delete_period
from roster.base.refusal import Refusal
from roster.bridge.building import build_ward
from roster.models.jobs import Job
from roster.models.leave import Leave
from roster.models.rosters import OtherWork, Period
from roster.store.drafts import draft_cells
from roster.worker.running import run_job
from tests.forms import OpenForm
from tests.roster.conftest import edit, errors, fill, generate, member, page, submit, url
from tests.wards import known, on


@pytest.mark.parametrize(
    ("fields", "start", "end"),
    [
        ({}, "2027-01-25", "2027-01-31"),
        ({"length": "14"}, "2027-01-25", "2027-02-07"),
        ({"length": "28", "repeats": "on"}, "2027-01-25", "2027-02-21"),
        ({"length": "month", "start": "2028-02-01"}, "2028-02-01", "2028-02-29"),
        ({"length": "other", "days": 56}, "2027-01-25", "2027-03-21"),
    ],
)
def test_a_period_follows_the_last(head, unit, fields, start, end):
    submit(head, url("periods", unit), **fields)
    assert unit.periods.values_list("start", "end").last() == (date.fromisoformat(start), date.fromisoformat(end))


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"start": on(6)}, {"start": "It would overlap the period Mon 18 – Sun 24 Jan 2027."}),
        ({"length": "month"}, {"start": "A calendar month starts on the 1st."}),
        ({"days": 57}, {"days": "Give a length from 7 to 56 days."}),
        (
            {"days": 10, "repeats": "on"},
            {"repeats": "Only whole weeks can repeat, or the weekdays would shift each time round."},
        ),
    ],
)
def test_a_bad_period_is_refused(head, unit, fields, expected):
    assert errors(submit(head, url("periods", unit), **fields)) == expected


def test_the_days_before_are_known_from_her_first_entry(head, unit, period):
    ana = unit.memberships.first()
    typed = {f"{ana.pk}-{on(-4)}": "-", f"{ana.pk}-{on(-3)}": "n", f"{ana.pk}-{on(-1)}": "Q"}
    assert "No shift has the code “Q”" in submit(head, url("history", unit, period), **typed).text
    submit(head, url("history", unit, period), **typed | {f"{ana.pk}-{on(-1)}": "D"})
    submit(head, url("history", unit, period))
    nurses = build_ward(period).nurses
    assert ({str(when): code for when, code in nurses[0].known_days.items()}, nurses[1].known_days) == (
        known(".N.D"),
        {},
    )


def test_a_repeating_roster_rolls_forward(head, unit, period):
    assert "Only a repeating period" in head.post(url("roll-forward", unit, period), follow=True).text
    Period.objects.update(repeats=True)
    generate(head, period)
    assert "It keeps every must" in head.post(url("roll-forward", unit, period), follow=True).text
    following = unit.periods.last()
    assert (following.start, draft_cells(following)) == (date(2027, 1, 25), draft_cells(period))
    assert "would overlap" in head.post(url("roll-forward", unit, period), follow=True).text


class TestAnImpossiblePeriod:
    @pytest.fixture(autouse=True)
    def _all_away_on_sunday(self, period):
        members = period.unit.memberships.all()
        Leave.objects.bulk_create(Leave(member=member, first=period.end, last=period.end) for member in members)

    def test_arithmetic_warns_before_any_search(self, head, period):
        assert "Sun 24 Jan: Day needs 1 nurse, and none can work then." in page(head, period)

    def test_each_must_in_the_conflict_links_to_where_it_is_changed(self, head, period):
        generate(head, period)
        assert (
            f'<a href="{url("cover", period.unit)}?period={period.pk}">Cover</a>'
            in page(head, period).split("<main")[1]
        )

    def test_the_conflict_says_when_the_ward_has_changed_since(self, head, period):
        generate(head, period)
        Leave.objects.first().delete()
        assert "Since then, there have been changes to leave" in page(head, period)

    def test_the_nearest_roster_is_offered_and_not_put_in(self, head, period):
        generate(head, period)
        head.post(url("nearest", period.unit, period), {"time_limit": 30})
        run_job(Job.objects.last().pk)
        assert not period.cells.exists()
        proposal = period.proposals.get()
        assert "Sun 24 Jan, Day: 0 nurses, needs 1" in page(head, proposal)
        text = head.post(proposal.get_absolute_url(), {"revision": 0}, follow=True).text
        assert period.cells.filter(shift__code="D").count() == 6
        assert "Proven best" not in text


def test_running_out_of_time_is_not_called_impossible(head, period):
    period.jobs.create(
        kind="generate", snapshot={}, base_revision=0, time_limit=10, state="done", result={"status": "unknown"}
    )
    text = page(head, period)
    assert "That does not mean that there is none" in text
    assert "No roster can" not in text


def test_a_period_that_was_deleted_in_the_meantime_is_refused(period):
    stale = Period.objects.get()
    delete_period(period=period)
    with pytest.raises(Refusal, match="That period has just been deleted"):
        delete_period(period=stale)


def test_pins_reach_the_ward_by_date(period):
    member = period.unit.memberships.first()
    for day in (3, 1, 2):
        period.cells.create(member=member, date=on(day), pinned=True)
    assert list(map(str, build_ward(period).nurses[0].pins)) == [on(1), on(2), on(3)]


def test_a_deleted_period_takes_its_study_days_along(head, period):
    edit(head, period, "Ana", 0, work={"name": "Course", "start": "09:00", "end": "17:00"})
    times = {"start": "09:00", "end": "17:00"}
    member(period.unit, "Bo").other_work.create(date=period.start, name="Hospice", elsewhere=True, **times)
    member(period.unit, "Bo").other_work.create(date=on(7), name="Later", **times)
    head.post(url("delete-period", period.unit, period))
    assert [work.name for work in OtherWork.objects.all()] == ["Hospice", "Later"]


def test_mending_a_clash_leads_back_to_its_period_and_a_legal_draft_ends_it(head, period):
    later = period.unit.periods.create(start=period.start + timedelta(7), end=period.end + timedelta(7))
    fill(head, later, "DD....D", "..DD...", "....DD.")
    rule = period.unit.rules.get(name="Workload")
    goal = rule.parameters
    period.unit.rules.filter(pk=rule.pk).update(parameters={"most": 1})
    generate(head, later)
    links = {cause.rule: cause.url for cause in head.get(later.get_absolute_url()).context["conflict"]["causes"]}
    assert len(links) == 2
    for address in links.values():
        assert OpenForm(head, address, "Save").send(follow=False).url == later.get_absolute_url()

    period.unit.rules.filter(pk=rule.pk).update(parameters=goal)
    assert ("It keeps every must" in page(head, later), "conflict-heading" in page(head, later)) == (True, False)


@pytest.mark.parametrize(("before", "length"), [(None, "28"), (date(2027, 1, 4), "28"), (date(2027, 1, 1), "month")])
def test_a_february_of_four_whole_weeks_is_followed_as_the_unit_has_gone_on(head, unit, before, length):
    unit.periods.all().delete()
    if before:
        unit.periods.create(start=before, end=date(2027, 1, 31))
    unit.periods.create(start=date(2027, 2, 1), end=date(2027, 2, 28))
    assert head.get(url("periods", unit)).context["form"].initial["length"] == length
