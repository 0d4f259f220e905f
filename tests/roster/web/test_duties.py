"""Doubles, on-call, positions and own times, from set-up to what a nurse is told."""

import io
from datetime import time

import pytest
from icalendar import Calendar
from pypdf import PdfReader

from roster.actions.scenarios.copying import copy_period
from roster.bridge.building import build_ward, ward_for_file
from roster.bridge.loading import create_unit_from_ward
from roster.models.entries import IN_CHARGE
from roster.models.swaps import Swap
from roster.models.units import Person, Role, Unit
from roster.reports.calendar_feed import calendar_of
from roster.reports.personal_data import personal_data
from roster.store.drafts import read_draft
from roster.store.duties import Published
from tests.roster.conftest import (
    Import,
    account_for,
    command,
    edit,
    errors,
    generate,
    join,
    member,
    page,
    publish,
    set_draft,
    submit,
    url,
)
from tests.roster.months import at, breaches, following, judged, travel
from tests.wards import SENIOR, THEATRE, cells, make_ward, on

REST = {"kind": "rest", "name": "Rest", "hours": 11}
CHARGE = {"kind": "cover", "name": "Charge", "needs": [{"shifts": ["E"], "position": "Charge", "least": {"mon": 1}}]}
COURSE = {"name": "Course", "start": "18:00", "end": "20:00"}
LINES = ("E@Charge&L | | L&C | L | | | ", " | E | | | M | | ", " | | | | | | ")


@pytest.fixture
def period():
    return create_unit_from_ward(ward=make_ward(REST, CHARGE, nurses=[SENIOR, SENIOR, {}], **THEATRE))


def fill(client, period, *lines):
    set_draft(client, period, cells(*lines))


def cell(period, name, day):
    return judged(period).roster[str(member(period.unit, name).pk)][day]


def entry(period, name, day):
    return read_draft(period)[member(period.unit, name).pk, period.dates[day]]


def own_times(code, start, end, reason):
    return [{"shift": code, "times": {"start": start, "end": end}, "reason": reason}]


def told(client):
    return [str(notice.detail) for notice in client.user.notices.order_by("pk")]


@pytest.fixture
def drafted(head, period):
    fill(head, period, *LINES)


@pytest.fixture
def published(head, nurse, period, drafted):
    publish(head, period)
    assert period.versions.count() == 1


class TestSettingUp:
    @pytest.fixture
    def period(self):
        return create_unit_from_ward(ward=make_ward(nurses=[SENIOR, {}], skills=THEATRE["skills"]))

    def test_a_unit_that_uses_none_of_it_has_a_ward_and_a_menu_without_it(self, head, period):
        edit(head, period, "Ana", 0, shift="D", in_charge=True)
        assert (build_ward(period).positions, cell(period, "Ana", 0)) == ((), "D")
        menu = page(head, f"{url('cell-menu', period.unit, period)}?date={on(0)}")
        assert 'name="in_charge" checked' in menu
        assert "Position on" not in menu
        assert "call-out" not in menu

    def test_each_comes_with_its_goal_once_and_is_on_the_trail(self, admin, unit, period):
        submit(admin, url("new-shift", unit), code="C", start="23:00", end="07:00", on_call="home")
        together = [shift.pk for shift in unit.shifts.filter(code__in="DE")]
        submit(admin, url("new-combination", unit), shifts=together)
        submit(admin, url("new-position", unit), name="Triage", skill=unit.skills.get().pk)
        submit(admin, url("new-rule", unit, "cover"), shifts=["D"], figure=1, position="Triage")
        ward = build_ward(period)
        assert (ward.combinations, ward.asked_positions, ward.shifts[-1].on_call) == ((("D", "E"),), {"Triage"}, "home")
        goals = ["An even share of on-call", "Few doubles, evenly shared", "Positions rotate"]
        assert [rule.name for rule in ward.rules if rule.goal] == goals
        assert "Minimum Triage" in page(admin, url("cover", unit))
        trail = page(admin, url("audit-trail", unit))
        assert all(text in trail for text in ("may have Day and Evening on one day", "Position: Triage", "at home"))

        admin.post(url("delete-rule", unit, unit.rules.get(name=goals[0])))
        submit(admin, url("new-shift", unit), code="K", start="08:00", end="20:00", on_call="site")
        assert not unit.rules.filter(name=goals[0]).exists()

    def test_bad_ones_are_refused_in_words(self, admin, unit):
        submit(admin, url("new-shift", unit), code="S", start="08:00", end="12:00")
        within = [shift.pk for shift in unit.shifts.filter(code__in="DS")]
        assert "S lies within Day" in errors(submit(admin, url("new-combination", unit), shifts=within))["shifts"]
        assert "two shifts" in errors(submit(admin, url("new-combination", unit), shifts=within[:1]))["shifts"]
        assert "cannot hold @" in errors(submit(admin, url("new-position", unit), name="a@b"))["name"]
        submit(admin, url("new-position", unit), name="Triage", skill=unit.skills.get().pk)
        assert "has a position" in errors(submit(admin, url("new-position", unit), name="triage"))["name"]
        assert "Triage needs Senior" in admin.post(url("remove-skill", unit, unit.skills.get()), follow=True).text

    def test_being_in_charge_can_be_asked_for_and_the_marks_then_count(self, admin, head, unit, period):
        edit(head, period, "Ana", 0, shift="D", in_charge=True)
        submit(admin, url("new-rule", unit, "cover"), shifts=["D"], figure=1, position="In charge")
        assert cell(period, "Ana", 0) == "D@In charge"
        assert len(breaches(period)) == 6

    def test_a_new_unit_hands_out_no_shift_that_has_no_cover(self, site_admin, period):
        submit(site_admin, url("new-unit"), name="New", time_zone="UTC", week_starts="mon")
        assert not Unit.objects.get(name="New").hands_out_uncovered

        Unit.objects.update(hands_out_uncovered=False)
        period.unit.refresh_from_db()
        assert not any(shift.by_hand for shift in build_ward(period).shifts)
        submit(site_admin, url("new-rule", period.unit, "cover"), shifts=["D"], figure=1)
        assert [shift.by_hand for shift in build_ward(period).shifts] == [False, True, True]
        assert "It has no cover" in page(site_admin, url("shifts", period.unit))
        assert not copy_period(period=period, name="Try").unit.shifts.filter(by_hand=True).exists()


@pytest.mark.usefixtures("drafted")
class TestEditing:
    def test_own_times_keep_the_shift_and_are_judged(self, head, period):
        grid = edit(head, period, "Bo", 1, shifts=own_times("E", "07:00", "21:00", "stayed_late")).json()["grid"]
        assert "Early 07:00–21:00 (stayed late)" in grid
        assert "less than 11 hours" in edit(head, period, "Bo", 2, shift="E").json()["report"]
        assert "Early → Early 07:00–21:00 (stayed late)" in page(head, url("edit-log", period.unit, period))
        command(head, period, action="undo")
        command(head, period, action="undo")
        assert cell(period, "Bo", 1) == "E"

    def test_a_second_shift_and_a_position_are_added_to_what_is_there(self, head, period):
        edit(head, period, "Bo", 1, second_shift="L")
        edit(head, period, "Bo", 1, position=period.unit.positions.get(name="Charge").number)
        assert cell(period, "Bo", 1) == "E&L@Charge"

    @pytest.mark.parametrize(
        ("name", "fields", "fault"),
        [
            ("Cy", {"shift": "E@Charge"}, "Cy, Fri 22 Jan: only Senior staff can be Charge"),
            ("Cy", {"shift": "E@Nothing"}, "no position 'Nothing'"),
            ("Cy", {"shift": "C +12:00-13:00"}, "is not during On call"),
            ("Cy", {"shift": "C +21:00-23:00 +22:00-01:00"}, "two call-outs overlap"),
            ("Cy", {"shifts": own_times("E", "09:00", "09:00", "part")}, "at the same time"),
            ("Cy", {"other_work": [COURSE, COURSE | {"name": "Talk"}]}, "“Course” and “Talk” overlap"),
        ],
    )
    def test_what_cannot_be_is_refused_with_its_place(self, head, period, name, fields, fault):
        answer = edit(head, period, name, 4, **fields)
        assert (answer.status_code, cell(period, name, 4)) == (409, None)
        assert fault in answer.json()["message"]

    def test_a_colleagues_new_times_are_not_typed_over(self, head, admin, period):
        period.refresh_from_db()
        seen = period.revision
        edit(admin, period, "Bo", 1, shift="E 07:00-11:00")
        assert edit(head, period, "Bo", 1, seen, second_shift="L").json()["is_held"]
        assert cell(period, "Bo", 1) == "E 07:00-11:00"

    def test_a_course_after_a_shift_can_be_published_and_an_overlap_cannot(self, head, period):
        edit(head, period, "Ana", 3, other_work=[COURSE])
        assert "booked twice" in publish(head, period, override="on", reason="x").text
        edit(head, period, "Ana", 3, other_work=[])
        edit(head, period, "Bo", 1, other_work=[COURSE, {"name": "Talk", "start": "16:00", "end": "17:00"}])
        publish(head, period)
        assert [duty.title for duty in member(period.unit, "Bo").duties.filter(date=on(1))] == [
            "Early",
            "Talk",
            "Course",
        ]

    def test_generate_fills_the_position_and_leaves_what_she_gave_by_hand(self, head, period):
        edit(head, period, "Ana", 0, shift=None)
        edit(head, period, "Bo", 1, shifts=own_times("E", "07:00", "11:00", "part"))
        generate(head, period)
        assert breaches(period) == []
        assert (cell(period, "Bo", 4), entry(period, "Bo", 1).shifts[0].reason) == ("M", "part")

    def test_a_mark_that_an_automatic_change_drops_is_told(self, head, period):
        edit(head, period, "Bo", 1, in_charge=True)
        period.refresh_from_db()
        head.post(url("start-draft", period.unit, period), {"revision": period.revision})
        assert "left nobody in these positions: In charge on Early, Tue 19 Jan." in page(head, period)

    def test_a_copy_for_the_next_period_has_positions_and_no_own_times(self, head, period):
        edit(head, period, "Ana", 2, shift="L 14:00-19:00&C +22:00-23:00")
        later = following(period)
        head.post(url("start-draft", period.unit, later), {"revision": 0, "copy": "on"})
        assert (cell(later, "Ana", 0), cell(later, "Ana", 2)) == ("E@Charge&L", "L&C")

    def test_a_copy_leaves_out_what_is_only_a_mark(self, head, period):
        edit(head, period, "Bo", 1, in_charge=True)
        later = following(period)
        head.post(url("start-draft", period.unit, later), {"revision": 0, "copy": "on"})
        assert entry(later, "Bo", 1).shifts[0].position is None

    def test_a_shift_with_call_outs_stays_at_home_and_an_undo_breaks_no_page(self, head, admin, period):
        edit(head, period, "Ana", 2, shift="L&C +02:00-03:00")
        address = url("edit-shift", period.unit, period.unit.shifts.get(code="C"))
        assert "has call-outs" in errors(submit(admin, address, on_call="site"))["on_call"]
        edit(head, period, "Ana", 2, shift="L")
        submit(admin, address, on_call="site")
        assert command(head, period, action="undo").status_code == 200
        assert cell(period, "Ana", 2) == "L&C"

    def test_the_next_period_rests_after_her_own_times(self, head, period):
        edit(head, period, "Cy", 6, shift="L 14:00-23:00")
        later = following(period)
        edit(head, later, "Cy", 0, shift="E")
        assert "Cy, Sun 24 – Mon 25 Jan: less than 11 hours of rest between shifts" in breaches(later)

    def test_the_day_view_counts_who_is_there_hour_by_hour(self, head, period):
        edit(head, period, "Bo", 2, shift="E 07:00-09:30")
        edit(head, period, "Ana", 2, shift="L&C +22:00-00:00")
        view = head.get(f"{url('day-view', period.unit, period)}?date={on(2)}").context["view"]
        assert "".join(str(hour.people) for hour in view.hours) == "110000011111100110000000"


@pytest.mark.usefixtures("published")
class TestOncePublished:
    def test_she_is_told_of_each_duty_and_her_calendar_keeps_the_days_id(self, nurse, period):
        assert "Mon 18 Jan: Early 07:00–15:00, Charge\nMon 18 Jan: Late 15:00–20:00" in told(nurse)[0]
        assert "4 shifts, 24.5 hours" in page(nurse, url("my-shifts", period.unit, period))
        her = member(period.unit, "Ana")
        events = Calendar.from_ical(calendar_of(her.person)).walk("vevent")
        ids = [(str(event["uid"]).partition("@")[0], str(event["summary"])) for event in events[:2]]
        assert ids == [(f"{on(0)}-{her.pk}", "Early (Charge)"), (f"{on(0)}-{her.pk}-2", "Late")]

    def test_one_duty_of_two_is_swapped_and_its_position_goes_with_it(self, head, nurse, period):
        early, late = (period.unit.shifts.get(code=code).pk for code in "EL")
        address = f"{url('offer-shift', period.unit, period)}?date={on(0)}&shift="
        assert list(map(str, nurse.get(f"{address}{early}").context["takers"])) == ["Bo"]
        assert list(map(str, nurse.get(f"{address}{late}").context["takers"])) == ["Bo", "Cy"]
        nurse.post(f"{address}{early}", {"choice": member(period.unit, "Bo").pk})
        head.post(url("answer-swap", period.unit, Swap.objects.get()), {"step": "approve"})
        assert [line[0] for line in Published(period.versions.last()).roster.values()] == ["L", "E@Charge", None]
        assert (cell(period, "Ana", 0), cell(period, "Bo", 0)) == ("L", "E@Charge")

    def test_a_taker_may_have_it_beside_her_own_only_as_a_combination(self, head, period):
        posted = {"day": on(1), "shift": period.unit.shifts.get(code="L").pk}
        head.post(url("open-shift", period.unit, period), posted)
        bo = account_for(period.unit, "Bo")
        assert bo.get(url("swaps", period.unit)).context["to_take"] == [Swap.objects.get()]
        head.post(url("open-shift", period.unit, period), posted | {"shift": period.unit.shifts.get(code="C").pk})
        assert len(bo.get(url("swaps", period.unit)).context["to_take"]) == 1

    def test_cover_is_found_for_each_duty_and_says_who_cannot_fill_the_post(self, head, period):
        submit(head, url("absence", period.unit, period), member=member(period.unit, "Ana").pk, first=on(0), last=on(0))
        response = head.get(url("repair", period.unit, period))
        early, late = response.context["gaps"]
        assert [(each.nurse.name, each.keeps_the_post) for each in early.candidates] == [("Bo", True), ("Cy", False)]
        assert "Cannot be Charge" in response.text
        for gap, name in ((late, "Cy"), (early, "Bo")):
            period.refresh_from_db()
            fields = {"gap": gap.key, "taker": member(period.unit, name).pk, "revision": period.revision}
            head.post(url("repair", period.unit, period), fields)
        assert [cell(period, name, 0) for name in ("Ana", "Bo", "Cy")] == [None, "E@Charge", "L"]

    def test_a_call_out_is_entered_afterwards_and_its_breach_is_told(self, head, nurse, period, clock):
        travel(clock, at(3, 8), head, nurse)
        answer = edit(head, period, "Ana", 2, shift="L&C +02:00-05:00").json()
        assert "on the record" in answer["message"]
        assert "Ana, Wed 20 – Thu 21 Jan: less than 11 hours" in answer["report"]
        assert head.get(url("publish", period.unit, period)).context["form"]["reason"].initial == "Called out."

        edit(head, period, "Ana", 3, shifts=own_times("L", "16:00", "20:00", "other"))
        publish(head, period, reason="Called out")
        assert told(nurse)[-1] == "Thu 21 Jan: Late 14:00–20:00 → Late 16:00–20:00"
        assert "Call-out" in page(nurse, url("my-shifts", period.unit, period))

    def test_a_later_duty_of_a_day_that_has_begun_is_news_and_no_correction(self, head, nurse, period, clock):
        travel(clock, at(0, 9), head, nurse)
        edit(head, period, "Ana", 0, shift="E@Charge")
        publish(head, period)
        assert period.versions.count() == 2
        assert told(nurse)[-1].endswith("→ Early 07:00–15:00, Charge")

    def test_she_is_told_of_tonight_even_if_the_same_cell_is_corrected(self, head, nurse, period, clock):
        travel(clock, at(3, 15), head, nurse)
        edit(head, period, "Ana", 3, shifts=[*own_times("L", "14:30", "20:00", "sick"), {"shift": "C"}])
        response = head.get(url("publish", period.unit, period))
        assert len(response.context["publication"].changes) == 1
        publish(head, period, reason="Late")
        assert told(nurse)[-1].endswith("Late 14:30–20:00 and On call 20:00–07:00")

    def test_a_versions_reason_names_no_illness(self, head, period, clock):
        travel(clock, at(2), head)
        edit(head, period, "Bo", 1, shifts=own_times("E", "07:00", "11:00", "sick"))
        form = head.get(url("publish", period.unit, period)).context["form"]
        assert form["reason"].initial == "Part of the shift only."

    def test_a_call_out_that_runs_into_the_next_days_shift_is_to_be_ended_there(self, head, period):
        edit(head, period, "Cy", 5, shift="E")
        edit(head, period, "Cy", 4, shift="C +05:00-07:30")
        assert "End the call-out when the next duty starts" in page(head, url("publish", period.unit, period))
        edit(head, period, "Cy", 4, shift="C +05:00-07:00")
        publish(head, period, override="on", reason="Called out")
        assert period.versions.count() == 2

    def test_a_mark_in_the_draft_does_not_make_a_swap_clash(self, head, nurse, period):
        edit(head, period, "Ana", 3, in_charge=True)
        nurse.post(f"{url('offer-shift', period.unit, period)}?date={on(3)}", {"choice": member(period.unit, "Cy").pk})
        head.post(url("answer-swap", period.unit, Swap.objects.get()), {"step": "approve"})
        assert (Swap.objects.get().clashes, cell(period, "Cy", 3)) == (False, "L")

    def test_colleagues_never_see_why_and_anonymising_erases_it(self, head, admin, nurse, period, clock):
        edit(head, period, "Bo", 1, shifts=own_times("E", "07:00", "11:00", "sick"))
        publish(head, period)
        shown = page(nurse, url("ward-grid", period.unit, period))
        assert "07:00–11:00" in shown
        assert "sick" not in shown

        bo = member(period.unit, "Bo")
        (hers,) = personal_data(bo.person, [bo])["units"]
        assert hers["drafts"][0]["own_times"] == {"start": time(7), "end": time(11)}
        assert hers["published_rosters"][-1]["reasons_for_own_times"][0]["reason"] == "sick"

        period.unit.memberships.filter(pk=bo.pk).update(ends=period.end)
        travel(clock, at(30), admin)
        admin.post(url("privacy", period.unit, bo), {"sure": "on"})
        assert Person.objects.get(pk=bo.person_id).anonymised_at
        assert "sick" not in repr([list(rows.values()) for rows in (period.versions, period.edits, period.cells)])

    def test_what_is_published_keeps_its_kinds_of_shift_and_its_combinations(self, admin, period):
        unit = period.unit
        assert "on_call" in errors(submit(admin, url("edit-shift", unit, unit.shifts.get(code="C")), on_call="site"))
        admin.post(url("remove-combination", unit, unit.combinations.first()))
        assert breaches(period) == []
        assert build_ward(following(period)).combinations == (("L", "C"),)

    def test_another_unit_may_have_her_on_the_same_day_but_not_while_she_is_on_call(self, period):
        morning = [{"code": "X", "start": "06:00", "end": "09:00"}]
        other = create_unit_from_ward(ward=make_ward(shifts=morning, name="Clinic"))
        other.unit.memberships.update(person=member(period.unit, "Ana").person)
        its_head = join(other.unit, Role.HEAD)
        edit(its_head, other, "Ana", 3, shift="X")
        assert "booked twice" in publish(its_head, other, override="on", reason="x").text
        edit(its_head, other, "Ana", 3, shift=None)
        assert "In another unit" in edit(its_head, other, "Ana", 2, shift="X").json()["grid"]
        publish(its_head, other)
        assert other.versions.count() == 1


class TestFiles:
    RICH = (LINES[0].replace("L&C", "L&C +02:00-03:00"), " | E 07:00-11:00 | | | M | | ", LINES[2])

    @pytest.fixture(autouse=True)
    def _rich(self, head, period):
        fill(head, period, *self.RICH)
        edit(head, period, "Bo", 4, other_work=[COURSE], in_charge=True)
        edit(head, period, "Cy", 0, work=COURSE)

    @pytest.mark.parametrize("route", ["roster-csv", "workbook"])
    def test_a_file_reads_back_as_it_was_written(self, head, period, route):
        content = head.get(url(route, period.unit, period)).content
        before = read_draft(period)
        assert Import(head, "roster", period, content).changes == {}
        fill(head, period, *[LINES[2]] * 2)
        Import(head, "roster", period, content).apply()
        assert list(judged(period).roster.values()) == list(cells(*self.RICH).values())
        assert entry(period, "Bo", 4).work == before[member(period.unit, "Bo").pk, period.dates[4]].work

    def test_a_position_that_no_need_asks_for_is_not_spelt(self, head, period):
        assert "In charge" not in head.get(url("roster-csv", period.unit, period)).text
        assert entry(period, "Bo", 4).shifts[0].position == IN_CHARGE

    def test_the_wall_chart_has_each_mark_and_its_meaning(self, head, period):
        text = PdfReader(io.BytesIO(head.get(url("wall-pdf", period.unit, period)).content)).pages[0].extract_text()
        assert all(each in text for each in ("E&L", "±", "Their own times", "!", "Called out", "Charge", "•"))

    def test_the_ward_file_makes_the_same_unit(self, head, period):
        edit(head, period, "Ana", 0, pinned=True)
        ward = ward_for_file(period)
        assert ward.nurses[0].pins == {period.start: "E@Charge&L"}
        assert ward_for_file(create_unit_from_ward(ward=ward)) == ward

    def test_a_scenario_has_them_and_gives_them_back(self, head, period):
        period.refresh_from_db()
        copy = copy_period(period=period, name="Try")
        assert list(judged(copy).roster.values()) == list(judged(period).roster.values())
        edit(head, copy, "Ana", 0, shift="L")
        edit(head, copy, "Bo", 0, shift="E@Charge 07:00-13:00")
        address = url("adopt-scenario", period.unit, period, copy.unit.scenario)
        head.post(address, {"fingerprint": head.get(address).context["preview"].fingerprint})
        assert (cell(period, "Bo", 0), cell(period, "Ana", 2)) == ("E@Charge 07:00-13:00", "L&C +02:00-03:00")
        assert entry(period, "Bo", 4).shifts[0].position == IN_CHARGE
