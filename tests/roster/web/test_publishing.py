from datetime import UTC, date, datetime, time

import pytest
from django.test import Client
from icalendar import Calendar

from roster.models.publishing import Version
from roster.models.rosters import Period
from roster.models.units import Membership, Person, Role, Unit
from tests.roster.conftest import (
    COVER,
    account_for,
    draft_of,
    edit,
    errors,
    fill,
    join,
    member,
    notices,
    page,
    publish,
    soon,
    submit,
    url,
)
from tests.wards import make_ward, on

LINES = ["DD....D", "N.DD...", "N...DD."]


@pytest.fixture
def period():
    wishing = {"wishes": {"kind": "favourites", "days_off": {on(1): 3, on(2): 1}, "note": "A secret"}}
    return soon(make_ward(COVER, nurses=[wishing, wishing, {}]))


@pytest.fixture(autouse=True)
def _draft(head, period):
    fill(head, period, *LINES)


def mine(client, period):
    return page(client, url("my-shifts", period.unit, period))


def test_a_nurse_sees_nothing_of_a_draft(nurse, head, period):
    assert "No roster is published yet" in page(nurse, period.unit)
    assert nurse.get(url("ward-grid", period.unit, period)).status_code == 404
    publish(head, period)
    edit(head, period, "Ana", 3, shift="E", note="Private")
    assert "Evening" not in mine(nurse, period) + page(nurse, "/")


def test_she_sees_her_shifts_her_hours_her_wishes_and_who_is_with_her(nurse, head, period):
    publish(head, period)
    text = mine(nurse, period)
    assert "3 shifts, 24 hours" in text
    assert "1 of your 2 wishes was granted" in text
    assert "07:00–15:00" in page(nurse, "/")
    assert "With Cy" in mine(account_for(period.unit, "Bo"), period)


def test_the_wards_grid_holds_no_wish_note_or_type_of_leave(nurse, head, period):
    member(period.unit, "Cy").leave.create(first=period.end, last=period.end, kind="Compassionate")
    edit(head, period, "Bo", 0, note="Private", in_charge=True)
    publish(head, period)
    text = page(nurse, url("ward-grid", period.unit, period)).split("<main")[1]
    assert "Night (in charge)" in text
    assert not any(word in text for word in ("wish", "Wish", "Private", "Compassionate", "secret"))


def test_a_broken_must_needs_an_override_whose_reason_is_kept(head, period):
    edit(head, period, "Ana", 0, shift=None)
    assert set(errors(publish(head, period))) == {"override", "reason"}
    assert not Version.objects.exists()
    publish(head, period, override="on", reason="Agency booked by phone")
    assert "Agency booked by phone" in page(head, url("versions", period.unit, period))


def test_a_stale_or_repeated_publish_makes_no_version(head, period):
    assert "changed the roster just now" in publish(head, period, revision=0).text
    publish(head, period)
    assert "nothing new to publish" in publish(head, period).text
    assert Version.objects.count() == 1


def test_each_is_told_only_of_her_own_changes_and_the_head_sees_who_has_seen_them(nurse, head, period):
    bo, cy = account_for(period.unit, "Bo"), account_for(period.unit, "Cy")
    publish(head, period)
    for client in (nurse, bo, cy):
        client.post(url("my-shifts", period.unit, period), {"revision": 1})
    fill(head, period, "D.....D", "NDDD...", LINES[2])
    publish(head, period)
    assert [len(notices(client)) for client in (nurse, bo, cy)] == [2, 2, 1]
    assert str(nurse.user.notices.first().detail).endswith(": Day 07:00–15:00 → off")
    nurse.post(url("my-shifts", period.unit, period), {"revision": 1})  # a page from before the change
    bo.post(url("my-shifts", period.unit, period), {"revision": 2})
    assert [str(each) for each in head.get(url("versions", period.unit, period)).context["waiting"]] == ["Ana"]


def test_a_version_keeps_its_shift_times_and_a_change_of_them_is_news(nurse, head, period):
    publish(head, period)
    period.unit.shifts.filter(code="D").update(start=time(8), code="X")
    assert "07:00–15:00" in mine(nurse, period)
    publish(head, period)
    assert "Day 07:00–15:00 → Day 08:00–15:00" in mine(nurse, period)


def test_any_two_versions_are_compared_and_an_old_one_restored(head, period):
    for code in ("N", "E", None):
        edit(head, period, "Bo", 0, shift=code)
        publish(head, period)
    assert "Night 23:00–07:00 → off" in page(head, f"{url('versions', period.unit, period)}?version=3&against=1")
    head.post(url("version", period.unit, period, 1), {"revision": period.revision})
    assert (draft_of(period), Version.objects.count()) == (LINES, 3)


def test_what_a_version_holds_is_not_deleted(head, admin, period):
    publish(head, period)
    fill(head, period, ".......", ".......", ".......")
    admin.post(url("delete-period", period.unit, period))
    admin.post(url("remove-member", period.unit, member(period.unit, "Cy")))
    admin.post(url("remove-shift", period.unit, period.unit.shifts.get(code="N")))
    assert period.unit.shifts.get(code="N").archived
    assert "Cy" in page(head, url("version", period.unit, period, 1))


class TestTwoUnits:
    @pytest.fixture
    def other(self, head, period):
        other = soon(make_ward({"kind": "rest", "hours": 11}, name="ICU", nurses=[{"name": "Zed"}]))
        Membership.objects.create(unit=other.unit, person=head.user.person, role=Role.HEAD, rostered=False)
        submit(head, url("share-person", other.unit, period.unit), member=member(period.unit, "Ana").pk)
        return other

    def test_she_is_never_booked_twice(self, head, period, other):
        edit(head, other, "Ana", 0, shift="D")
        publish(head, period)
        assert "Day (Test ward)" in page(head, other)
        assert "Nobody can be booked twice" in publish(head, other, override="on", reason="Please").text
        assert not other.versions.exists()

    @pytest.mark.parametrize(
        ("day", "work"), [(0, {"start": "14:00", "end": "18:00"}), (5, {"start": "22:00", "end": "08:00"})]
    )
    def test_nor_for_a_course_that_overlaps_even_across_midnight(self, head, period, other, day, work):
        publish(head, period)
        edit(head, other, "Ana", day, work={"name": "Course", **work})
        assert "Course clashes with Day in Test ward" in publish(head, other, override="on", reason="Please").text
        assert not other.versions.exists()

    def test_but_a_course_after_her_shift_is_no_double_booking(self, head, period, other):
        publish(head, period)
        edit(head, other, "Ana", 0, work={"name": "Course", "start": "16:00", "end": "18:00"})
        publish(head, other)
        assert other.versions.count() == 1

    def test_her_rest_counts_across_both(self, head, period, other):
        publish(head, period)
        assert "less than 11 hours of rest" in edit(head, other, "Ana", 5, shift="N").json()["report"]

    def test_a_head_nurse_of_only_one_cannot_hand_out_her_account(self, period, other):
        response = join(other.unit, Role.HEAD).post(url("invite", other.unit, member(other.unit, "Ana")), follow=True)
        assert "/invitations/" not in response.text


class TestHerCalendar:
    def feed(self, nurse):
        return Client().get(url("calendar-feed", Person.objects.get(user=nurse.user).feed_token))

    def events(self, nurse):
        return Calendar.from_ical(self.feed(nurse).content).walk("VEVENT")

    def test_a_corrected_time_zone_is_published_and_told(self, nurse, head, period):
        nurse.post(url("calendar-link"))
        publish(head, period)
        Unit.objects.update(time_zone="Asia/Tokyo")
        publish(head, period)
        assert self.events(nurse)[0]["dtstart"].dt.time() == time(22)
        assert "now those of Asia/Tokyo" in nurse.get(url("my-shifts", period.unit, period)).text

    def test_ids_are_stable_and_removed_shifts_go(self, nurse, head, period):
        nurse.post(url("calendar-link"))
        publish(head, period)
        before = [str(event["uid"]) for event in self.events(nurse)]
        fill(head, period, "E.....D", "DDDD...", LINES[2])
        publish(head, period)
        assert [(str(e["uid"]), str(e["summary"]), e["sequence"]) for e in self.events(nurse)] == [
            (before[0], "Evening", 2),
            (before[2], "Day", 2),
        ]

    def test_the_night_of_a_clock_change_and_users_text(self, nurse, head, period):
        Unit.objects.update(time_zone="Europe/London", name="A, B; C")
        night = Period.objects.create(unit=Unit.objects.get(), start=date(2099, 10, 24), end=date(2099, 10, 24))
        edit(head, night, "Ana", 0, shift="N")
        publish(head, night, override="on", reason="One night")
        nurse.post(url("calendar-link"))
        (event,) = self.events(nurse)
        assert (event["dtstart"].dt, event["dtend"].dt) == (
            datetime(2099, 10, 24, 22, tzinfo=UTC),
            datetime(2099, 10, 25, 7, tzinfo=UTC),
        )
        assert event["location"] == "A, B; C"

    def test_she_revokes_it(self, nurse):
        nurse.post(url("calendar-link"))
        address = self.feed(nurse).request["PATH_INFO"]
        nurse.post(url("calendar-link"), {"revoke": ""})
        assert Client().get(address).status_code == 404
