from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from benchmarks.wards import realistic_ward
from roster.bridge.building import build_ward
from roster.bridge.loading import create_unit_from_ward
from roster.models.units import Membership, Role
from tests.roster.conftest import command, draft_of, edit, fill, generate, join, member, page, soon, submit, url
from tests.wards import make_ward, on

LINES = ["DD....D", "..DD...", "....DD."]


@pytest.fixture
def filled(head, period):
    fill(head, period, *LINES)


def test_she_starts_from_an_empty_grid(head, period):
    text = head.post(url("start-draft", period.unit, period), {"revision": 0}, follow=True).text
    assert text.count(" data-date=") == 21
    assert "Mon 18 Jan, Day: 0 nurses, needs 1" in text


@pytest.mark.usefixtures("filled")
class TestEditing:
    def test_an_edit_is_saved_and_judged(self, head, period):
        period.unit.rules.filter(name="Cover").update(
            parameters={**period.unit.rules.first().parameters, "source": "Art. 3"}
        )
        answer = edit(head, period, "Bo", 0, shift="D").json()
        assert (answer["revision"], draft_of(period)[1]) == (2, "D.DD...")
        assert "Mon 18 Jan, Day: 2 nurses, at most 1" in answer["report"]
        assert "Art. 3" in answer["report"]
        assert answer["grid"].count("breaks Cover") == 2 * 2

    @pytest.mark.parametrize("change", [{"shift": "X"}, {"date": on(7)}, {"nurse": 10**30}])
    def test_what_is_not_in_the_period_is_refused(self, head, period, change):
        change = {"nurse": member(period.unit, "Ana").pk, "date": on(2), "shift": "D", **change}
        assert command(head, period, changes=[change]).status_code == 409
        assert draft_of(period) == LINES

    def test_another_units_nurse_is_refused(self, head, period):
        stranger = create_unit_from_ward(ward=make_ward()).unit.memberships.get()
        assert command(head, period, changes=[{"nurse": stranger.pk, "date": on(0), "shift": "D"}]).status_code == 409

    def test_an_edit_that_is_sent_twice_is_saved_once(self, head, period):
        assert [edit(head, period, "Ana", 2, revision=1, shift="N").json()["revision"] for _ in range(2)] == [2, 2]

    def test_a_shift_typed_over_work_for_another_employer_is_a_breach(self, head, period):
        times = {"date": period.dates[2], "start": "07:00", "end": "19:00"}
        work = member(period.unit, "Ana").other_work
        work.create(name="ICU", elsewhere=True, **times)
        assert "has a shift as well as ICU" in edit(head, period, "Ana", 2, shift="E").json()["report"]
        edit(head, period, "Ana", 2, shift=None)
        assert work.exists()
        edit(head, period, "Ana", 2, shift=None)
        assert not work.exists()

    def test_undo_and_redo(self, head, period):
        edit(head, period, "Ana", 2, shift="N")
        edit(head, period, "Ana", 3, shift="E")
        seen = []
        for action in ("undo", "undo", "redo", "redo", "redo", "undo"):
            command(head, period, action=action)
            seen.append(draft_of(period)[0][2:4])
        assert seen == ["N.", "..", "N.", "NE", "NE", "N."]
        assert edit(head, period, "Bo", 0, shift="N").json()["redo"] is None

    def test_undo_never_takes_back_what_someone_else_did_since(self, head, admin, period):
        edit(head, period, "Ana", 2, shift="N")
        edit(admin, period, "Ana", 2, shift="E")
        assert "cannot be undone" in command(head, period, action="undo").json()["message"]
        assert draft_of(period)[0] == "DDE...D"

    def test_a_generated_roster_is_one_edit_that_can_be_undone(self, head, period):
        fill(head, period, "NNNNNNN", ".......", ".......")
        generate(head, period)
        command(head, period, action="undo")
        assert draft_of(period)[0] == "NNNNNNN"

    def test_a_note_stays_text_and_being_in_charge_goes_with_the_shift(self, head, period):
        grid = edit(head, period, "Ana", 0, note='"><b>Late', in_charge=True).json()["grid"]
        assert "(in charge); note: &quot;&gt;&lt;b&gt;Late" in grid
        assert "In charge" in page(head, f"{url('day-view', period.unit, period)}?date={on(0)}")
        edit(head, period, "Ana", 0, shift="N")
        assert period.cells.exclude(note="").values_list("position", flat=True).get() is None

    def test_a_study_day_takes_the_shifts_place_and_is_undone_with_it(self, head, period):
        edit(head, period, "Ana", 0, work={"name": "Course", "start": "09:00", "end": "17:00"})
        assert (draft_of(period)[0][0], build_ward(period).nurses[0].other_work[0].name) == (".", "Course")
        command(head, period, action="undo")
        assert (draft_of(period), build_ward(period).nurses[0].other_work) == (LINES, ())

    def test_the_menu_tells_what_each_choice_would_do(self, head, period):
        text = page(head, f"{url('cell-menu', period.unit, period)}?nurse={member(period.unit, 'Bo').pk}&date={on(0)}")
        assert "✕ Mon 18 Jan, Day: 2 nurses, at most 1" in text
        assert text.count("Bo: 3 shifts, should have at most 2") == 3

    def test_the_rest_is_generated_around_pins(self, head, period):
        edit(head, period, "Cy", 0, shift="N", pinned=True)
        edit(head, period, "Ana", 0, shift=None, pinned=True)
        generate(head, period)
        assert [line[0] for line in draft_of(period)] == [".", "D", "N"]
        assert "no roster with these pins" in page(head, period)
        edit(head, period, "Bo", 0, shift=None, pinned=True)
        generate(head, period)
        assert "Cy, Mon 18 Jan: pinned to Night" in page(head, period)

    def test_an_agency_nurse_counts_for_her_one_shift(self, head, period):
        edit(head, period, "Ana", 0, shift=None)
        submit(head, url("agency", period.unit, period), name="Locum", day=on(0), shift=period.unit.shifts.first().pk)
        assert "It keeps every must" in page(head, period)
        generate(head, period)
        assert list(member(period.unit, "Locum").cells.values_list("date", flat=True)) == [period.start]
        assert "Locum" not in page(head, url("staff", period.unit))

    def test_a_copy_of_the_last_period_leaves_out_leave_and_shows_the_days_before(self, head, period):
        following = period.unit.periods.create(start=period.end + timedelta(1), end=period.end + timedelta(14))
        member(period.unit, "Ana").leave.create(first=following.start, last=following.start)
        text = head.post(url("start-draft", period.unit, following), {"revision": 0, "copy": ""}, follow=True).text
        assert draft_of(following) == [".D....DDD....D", LINES[1] * 2, LINES[2] * 2]
        assert "Sun 24 Jan, before the period" in text

    def test_the_log_says_who_changed_what(self, head, period):
        edit(head, period, "Ana", 0, shift="N", pinned=True)
        assert "Ana, Mon 18 Jan: Day → Night, pinned" in page(head, url("edit-log", period.unit, period))


def test_someone_taken_off_the_roster_gets_no_more_shifts():
    period = soon(make_ward({"kind": "count", "target": 7, "goal": {}}, nurses=2))
    head = join(period.unit, Role.HEAD)
    generate(head, period)
    Membership.objects.filter(person__name="Bo").update(rostered=False)
    assert "has a shift while not on the staff" in page(head, period)
    generate(head, period)
    assert not member(period.unit, "Bo").cells.exists()


def test_a_repeating_period_is_checked_where_it_follows_the_last():
    period = create_unit_from_ward(ward=make_ward({"kind": "rest", "hours": 11}))
    head = join(period.unit, Role.HEAD)
    fill(head, period, "......N")
    following = period.unit.periods.create(start=period.end + timedelta(1), end=period.end + timedelta(7), repeats=True)
    fill(head, following, "D......")
    assert "Ana, Sun 24 – Mon 25 Jan: less than" in page(head, following)


def test_rows_are_filtered_and_grouped_by_skill():
    nurses = [{"skills": ["B"]}, {"skills": ["A"]}, {}]
    period = create_unit_from_ward(ward=make_ward(skills=[{"name": "A"}, {"name": "B"}], nurses=nurses))
    head = join(period.unit, Role.HEAD)
    fill(head, period, *LINES)
    shown = [head.get(f"{period.get_absolute_url()}?{query}").context["grid"].rows for query in ("skill=B", "group=on")]
    assert [[row.nurse.name for row in rows] for rows in shown] == [["Ana"], ["Bo", "Ana", "Cy"]]


def test_the_queries_do_not_grow_with_the_ward():
    counts = []
    for nurses in (6, 30):
        period = create_unit_from_ward(ward=realistic_ward(nurses, "us-12-hour"))
        head = join(period.unit, Role.HEAD)
        head.post(url("start-draft", period.unit, period), {"revision": 0})
        with CaptureQueriesContext(connection) as queries:
            assert edit(head, period, "Nurse 1", 0, shift="D").status_code == 200
            page(head, period)
        counts.append(len(queries))
    assert counts[0] == counts[1]
