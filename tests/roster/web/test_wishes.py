from datetime import UTC, datetime, timedelta

import pytest
from django.test import Client
from django.utils import timezone

from roster.actions.collecting_wishes import open_for_wishes, send_reminders
from roster.bridge.building import build_ward
from roster.bridge.loading import create_unit_from_ward
from roster.models.rosters import Period
from roster.models.units import Unit
from roster.reports.wish_calendar import sheet_weeks
from roster.reports.wish_overview import Overview
from roster.store.sheets import sheet_of
from tests.roster.conftest import COVER, account_for, errors, generate, member, notices, page, submit, url
from tests.wards import known, leave, make_ward, on


@pytest.fixture
def shift(unit):
    return {code: str(pk) for code, pk in unit.shifts.values_list("code", "pk")}


@pytest.fixture
def is_open(period):
    Period.objects.update(wishes_deadline=timezone.now() + timedelta(days=3))


def sheet_url(period, name="Ana"):
    return url("sheet", period.unit, period, member(period.unit, name))


def tap(client, period, days=None, name="Ana", **more):
    message = {"days": {on(day): wishes for day, wishes in (days or {}).items()}, **more}
    return client.post(sheet_url(period, name), message, "application/json")


def in_ward(period, index=0):
    sheet = build_ward(Period.objects.get(pk=period.pk)).nurses[index].wishes
    return sheet and sheet.model_dump(mode="json", exclude_defaults=True, exclude={"kind"})


@pytest.mark.usefixtures("is_open")
class TestHerSheet:
    def test_favourites_reach_the_ward_and_sending_twice_is_harmless(self, nurse, period, shift):
        for _ in range(2):
            assert tap(nurse, period, {0: {shift["N"]: 1}, 5: {"off": 3}}, note="Thanks").json()["notes"] == []
        assert in_ward(period) == {"shifts": {on(0): "N"}, "days_off": {on(5): 3}, "note": "Thanks"}
        tap(nurse, period, {0: {}})
        assert in_ward(period) == {"days_off": {on(5): 3}, "note": "Thanks"}

    def test_scores_reach_the_ward(self, nurse, period, shift):
        Unit.objects.update(sheet_kind="scores")
        tap(nurse, period, {0: {shift["N"]: 5, "off": 2}})
        assert in_ward(period) == {"scores": {on(0): {"N": 5, "off": 2}}}

    def test_the_server_keeps_the_quotas(self, nurse, period):
        answer = tap(nurse, period, {day: {"off": 3} for day in range(6)} | {6: {"off": 1}}).json()
        assert answer["notes"] == ["You have no first choices left for Fri 22 – Sat 23 Jan."]
        assert list(in_ward(period)["days_off"].values()) == [3, 3, 3, 3, 1]

    def test_a_choice_that_is_moved_in_one_batch_needs_no_spare(self, nurse, period):
        tap(nurse, period, {day: {"off": 3} for day in (1, 2, 3, 4)})
        assert tap(nurse, period, {0: {"off": 3}, 4: {}}).json()["notes"] == []

    def test_what_is_not_on_the_sheet_is_left_out_and_said(self, nurse, period, shift):
        strays = {
            0: {"off": 99},
            1: {shift["D"]: 1, shift["N"]: 1},
            2: {"999999": 1},
            3: {shift["D"]: 5},
            7: {"off": 3},
        }
        assert "was left out" in tap(nurse, period, strays).json()["notes"][0]
        assert in_ward(period) == {}

    @pytest.mark.parametrize(
        "body", ["", "[]", '{"days": {"soon": {}}}', '{"days": {"2027-01-18": {"off": "3"}}}', '{"note": "\\u0000"}']
    )
    def test_nonsense_is_refused(self, nurse, period, body):
        assert nurse.post(sheet_url(period), body, "application/json").status_code == 400

    def test_an_expired_sign_in_is_told_apart(self, period):
        assert tap(Client(), period, {0: {"off": 3}}).status_code == 401

    def test_home_links_to_it_with_the_deadline_on_the_units_clock(self, nurse, period):
        Unit.objects.update(time_zone="Asia/Tokyo")
        Period.objects.update(wishes_deadline=datetime(2099, 1, 5, 15, 30, tzinfo=UTC))
        text = page(nurse, "/")
        assert f'href="{sheet_url(period)}"' in text
        assert "Answer by Tue 6 Jan, 00:30" in text

    def test_she_copies_her_last_sheet_weekday_for_weekday_around_her_leave(self, nurse, period, shift):
        tap(nurse, period, {0: {shift["N"]: 1}, 5: {"off": 1}})
        deadline = timezone.now() + timedelta(days=1)
        following = period.unit.periods.create(start=on(9), end=on(22), wishes_deadline=deadline)
        member(period.unit, "Ana").leave.create(first=on(19), last=on(19))
        tap(nurse, following, fill="last")
        assert in_ward(following) == {"shifts": {on(14): "N", on(21): "N"}, "days_off": {on(12): 1}}

    def test_with_nothing_to_copy_it_says_so(self, nurse, period):
        assert tap(nurse, period, fill="last").json()["notes"] == ["You have no earlier sheet yet."]


def test_her_weekly_pattern_starts_each_new_sheet_but_is_no_answer(nurse, head, period, shift):
    nurse.post(
        url("weekly-pattern", period.unit), {"days": {"tue": {shift["E"]: 1}, "sun": {"off": 3}}}, "application/json"
    )
    open_for_wishes(period=period, deadline=timezone.now() + timedelta(days=3))
    assert in_ward(period) == {"shifts": {on(1): "E"}, "days_off": {on(6): 3}}
    assert "3 not answered" in page(head, url("wishes", period.unit))


class TestTheDeadline:
    def test_it_is_read_on_the_units_clock(self, head, nurse, period):
        Unit.objects.update(time_zone="America/Chicago")
        year = timezone.now().year + 1
        submit(head, url("wishes-overview", period.unit, period), deadline=f"{year}-01-10T18:00")
        assert Period.objects.get().wishes_deadline == datetime(year, 1, 11, 0, 0, tzinfo=UTC)
        assert notices(nurse)[0].endswith("10 Jan, 18:00")

    def test_it_cannot_open_in_the_past(self, head, period):
        response = submit(
            head, url("wishes-overview", period.unit, period), deadline=timezone.now() - timedelta(days=1)
        )
        assert errors(response) == {"deadline": "That time has passed."}

    def test_nothing_is_taken_before_it_opens_or_after_it_closes(self, nurse, period):
        assert tap(nurse, period, {0: {"off": 3}}).json() == {"error": "Wishes are not open yet."}
        Period.objects.update(wishes_deadline=datetime(2020, 1, 6, 12, tzinfo=UTC))
        response = tap(nurse, period, {0: {"off": 3}})
        assert (response.status_code, response.json()) == (409, {"error": "Wishes closed on Mon 6 Jan, 12:00."})
        assert in_ward(period) is None

    def test_it_is_reopened_for_one_nurse_only(self, head, nurse, period):
        Period.objects.update(wishes_deadline=timezone.now())
        submit(head, url("reopen-sheet", period.unit, period, member(period.unit, "Ana")))
        assert in_ward(period) is None
        assert tap(nurse, period, {0: {"off": 3}}).status_code == 200
        assert tap(account_for(period.unit, "Bo"), period, {0: {"off": 3}}, "Bo").status_code == 409

    def test_a_reminder_goes_once_to_those_who_have_not_answered(self, nurse, period):
        bo = account_for(period.unit, "Bo")
        deadline = timezone.now() + timedelta(days=10)
        open_for_wishes(period=period, deadline=deadline)
        assert Period.objects.get().remind_at == deadline - timedelta(hours=48)
        send_reminders()
        tap(nurse, period)
        Period.objects.update(remind_at=timezone.now())
        send_reminders()
        open_for_wishes(period=period, deadline=deadline + timedelta(days=1))
        send_reminders()
        assert [sum(title.startswith("Reminder") for title in notices(client)) for client in (nurse, bo)] == [0, 1]
        assert Period.objects.get().remind_at is None


@pytest.mark.usefixtures("is_open")
class TestPrivacy:
    def test_she_cannot_read_or_write_anothers_sheet(self, nurse, period):
        assert nurse.get(sheet_url(period, "Bo")).status_code == 404
        assert tap(nurse, period, {0: {"off": 3}}, "Bo").status_code == 404

    def test_she_sees_how_many_others_want_a_day_off_and_not_who(self, nurse, head, period):
        for name in ("Bo", "Cy"):
            tap(head, period, {5: {"off": 3}}, name, note="A secret")
        text = page(nurse, sheet_url(period))
        assert "Sat 23 Jan, 2 others want it off" in text
        assert not any(word in text for word in ("Bo ", "Bo<", "Cy", "secret"))


class TestTheHeadNurse:
    def test_she_fills_in_a_sheet_and_it_shows_who_did(self, head, period):
        tap(head, period, {0: {"off": 3}}, "Bo")
        assert in_ward(period, 1) == {"days_off": {on(0): 3}}
        assert f"Filled in by {head.user.person.name}" in page(head, sheet_url(period, "Bo"))

    def test_the_heat_map_sets_wishes_against_what_cover_and_leave_allow(self, head, period):
        for name in ("Ana", "Bo"):
            tap(head, period, {0: {"off": 3}, 1: {"off": 1}}, name)
        member(period.unit, "Cy").leave.create(first=on(1), last=on(1))
        ((_, heat),) = head.get(url("wishes-overview", period.unit, period)).context["overview"].heat
        assert [(day.wanting, day.spare, day.css) for day in heat[:3]] == [
            (2, 2, "full"),
            (2, 1, "too-many"),
            (0, 2, ""),
        ]

    def test_a_draft_says_what_has_changed_since(self, head, period):
        generate(head, period)
        tap(head, period, {0: {"off": 3}})
        period.unit.rules.filter(name="Workload").update(enabled=False)
        assert "there have been changes to wishes and rules" in page(head, period)


@pytest.mark.usefixtures("is_open")
class TestNothingIsOverwritten:
    def test_a_copy_fills_only_her_blank_days(self, nurse, period, shift):
        pattern = {day: {shift["N"]: 1} for day in ("mon", "tue")}
        nurse.post(url("weekly-pattern", period.unit), {"days": pattern}, "application/json")
        tap(nurse, period, {0: {"off": 3}})
        assert "Your wishes for Mon 18 Jan are kept" in tap(nurse, period, fill="pattern").json()["notes"][0]
        assert in_ward(period) == {"days_off": {on(0): 3}, "shifts": {on(1): "N"}}

    def test_taps_that_come_late_leave_what_was_saved_since(self, nurse, head, period):
        tap(head, period, {0: {"off": 3}}, note="By phone")
        seen = {on(0): [{}], on(1): [{}], "note": [""]}
        answer = tap(nurse, period, {0: {"off": 1}, 1: {"off": 1}}, note="Old", seen=seen).json()
        assert answer["overtaken"] == [on(0), "note"]
        assert in_ward(period) == {"days_off": {on(0): 3, on(1): 1}, "note": "By phone"}

    def test_a_day_off_stays_one_if_the_unit_changes_to_scores_meanwhile(self, nurse, period):
        Unit.objects.update(sheet_kind="scores")
        answer = tap(nurse, period, {0: {"off": 3}}, kind="favourites").json()
        assert in_ward(period) == {"scores": {on(0): {"D": 4, "E": 4, "N": 4}}}
        assert (answer["days"], "changed its kind of sheet" in answer["notes"][0]) == ({on(0): {"off": 3}}, True)

    def test_her_pattern_outlives_a_change_of_kind_and_back(self, nurse, period, shift):
        def shown():
            return nurse.get(url("weekly-pattern", period.unit)).context["state"]["days"]

        pattern = {"mon": {shift["N"]: 1}, "sat": {"off": 1}}
        nurse.post(url("weekly-pattern", period.unit), {"days": pattern}, "application/json")
        Unit.objects.update(sheet_kind="scores")
        assert shown() == {"mon": {shift["D"]: 1, shift["E"]: 1}, "sat": dict.fromkeys(shift.values(), 2)}
        nurse.post(
            url("weekly-pattern", period.unit), {"days": {"tue": {shift["N"]: 5, shift["E"]: 5}}}, "application/json"
        )
        Unit.objects.update(sheet_kind="favourites")
        assert shown() == pattern | {"tue": {shift["D"]: 1}}

    def test_a_choice_on_a_day_that_has_become_leave_is_free_again(self, nurse, period):
        tap(nurse, period, {day: {"off": 3} for day in range(4)})
        member(period.unit, "Ana").leave.create(first=on(0), last=on(1))
        assert tap(nurse, period, {4: {"off": 3}}).json()["notes"] == []
        assert "no first choices left for Sun" in tap(nurse, period, {5: {"off": 3}, 6: {"off": 3}}).json()["notes"][0]
        assert list(in_ward(period)["days_off"]) == [on(day) for day in (2, 3, 4, 5)]


class TestWhatSheIsTold:
    def test_a_notice_opens_its_own_periods_sheet(self, nurse, period):
        later = period.unit.periods.create(start=period.start + timedelta(7), end=period.end + timedelta(7))
        for each in (period, later):
            open_for_wishes(period=each, deadline=timezone.now() + timedelta(days=3))
        assert [notice.path for notice in nurse.user.notices.order_by("pk")] == [sheet_url(period), sheet_url(later)]

    def test_closing_early_and_opening_again_keeps_the_reminder(self, nurse, period, clock):
        for days in (10, -1, 10):
            open_for_wishes(period=period, deadline=timezone.now() + timedelta(days=days))
            send_reminders()
        clock.shift(timedelta(days=9))
        send_reminders()
        assert [title.startswith("Reminder") for title in notices(nurse)] == [False, False, True]

    def test_her_sheet_and_the_overview_count_the_same_people(self):
        wish = {"kind": "favourites", "days_off": {on(0): 3}}
        others = [
            {"pins": {on(0): "off"}},
            {"known_days": known("DD")},
            {"leave": leave(0, 0)},
            {"counts_toward_cover": False},
        ]
        nurses = [{}, *({"wishes": wish, **other} for other in others)]
        period = create_unit_from_ward(ward=make_ward(COVER, {"kind": "run", "most": 2}, nurses=nurses))
        ((_, heat),) = Overview(period).heat
        assert sheet_weeks(sheet_of(period, member(period.unit, "Ana")))[0][0].others == heat[0].wanting == 2
        assert heat[0].spare == 2  # of Ana, Bo and Cy, one must work

    def test_a_score_is_set_apart_from_its_code(self, head, period, shift):
        period.unit.shifts.filter(code="D").update(code="D10")
        Unit.objects.update(sheet_kind="scores")
        tap(head, period, {0: {shift["D"]: 5}})
        assert ">D10:5<" in page(head, url("wishes-overview", period.unit, period))
