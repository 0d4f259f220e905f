"""A head nurse cannot get round the rules that are locked as the union's."""

import pytest

from roster.models.publishing import Approval
from tests.roster.conftest import edit, errors, fill, member, notices, page, publish, submit, url
from tests.roster.months import COVER, REST, at, breaches, first_week, following, put_out, travel
from tests.wards import on

NO_NIGHTS = {"kind": "availability", "name": "No nights", "works": "never", "shifts": ["N"], "who": {"nurses": ["Ana"]}}
OVERRIDE = {"override": "on", "reason": "x"}


@pytest.fixture
def period():
    return first_week(COVER, REST | {"locked": True}, NO_NIGHTS | {"locked": True})


@pytest.fixture(autouse=True)
def _published(head, admin, period):
    put_out(head, period)


def answer(admin, period, step, **fields):
    address = url("approval", period.unit, period)
    return admin.post(address, {"request": Approval.objects.get().pk, step: "", **fields}, follow=True)


def test_the_join_counts_for_a_repeating_period_and_once_it_has_begun_the_wrap_does_not(head, period, clock):
    later = following(period, repeats=True)
    fill(head, later, "..DDD..", ".....DD", "DD.....")
    assert breaches(later) == ["Cy, Sun 24 – Mon 25 Jan: less than 11 hours of rest between shifts"]
    assert "override" in errors(publish(head, later))

    put_out(head, later, "DDDDD..", ".....DD", ".......")
    edit(head, later, "Ana", 6, shift="E")
    assert len(breaches(later)) == 1
    travel(clock, at(8), head)
    assert breaches(later) == []


class TestAnOverride:
    @pytest.fixture(autouse=True)
    def _asked(self, _published, head, period):
        edit(head, period, "Ana", 5, shift="N")
        for _ in range(2):
            assert "The admins have been asked" in publish(head, period, **OVERRIDE).text

    def test_waits_for_an_admin_and_then_goes_out(self, head, admin, period):
        assert (period.versions.count(), len(notices(admin))) == (1, 1)
        assert "waits for an admin" in page(head, period)
        assert "on Night when not available" in page(admin, url("approval", period.unit, period))
        answer(admin, period, "approve")
        assert (period.versions.last().override_reason, period.versions.last().published_by) == ("x", head.user)
        assert period.unit.audit_trail.filter(subject="overrides").count() == 3

        edit(head, period, "Bo", 0, shift="D")
        assert "Version 3 is published" in publish(head, period, **OVERRIDE).text

    def test_can_be_declined(self, head, admin, period):
        assert errors(answer(admin, period, "decline")) == {"answer": "Say why it is declined."}
        answer(admin, period, "decline", answer="Ask the bank")
        assert "Ask the bank" in page(head, period)
        assert "have been asked" in publish(head, period, **OVERRIDE).text
        assert period.versions.count() == 1

    def test_covers_only_the_breaches_that_the_admin_saw(self, head, admin, period):
        edit(head, period, "Ana", 6, shift="N")
        assert "theirs to publish" in answer(admin, period, "approve").text
        assert "Ask an admin" in page(head, url("publish", period.unit, period))
        edit(head, period, "Ana", 6, shift=None)
        assert "Version 2 is published" in publish(head, period, **OVERRIDE).text

    def test_an_old_page_cannot_approve_a_newer_request(self, head, admin, period):
        seen = Approval.objects.get().pk
        edit(head, period, "Ana", 6, shift="N")
        publish(head, period, **OVERRIDE)
        assert "changed in the meantime" in answer(admin, period, "approve", request=seen).text

    def test_an_admin_needs_nobody(self, admin, period):
        assert "Version 2 is published" in publish(admin, period, **OVERRIDE).text
        assert not Approval.objects.exists()


def test_a_study_day_that_breaks_one_needs_approval_too(head, period):
    edit(head, period, "Cy", 1, work={"name": "Course", "start": "22:00", "end": "06:00"})
    assert "have been asked" in publish(head, period, **OVERRIDE).text


@pytest.mark.parametrize(("now", "versions"), [(at(3, 22), 1), (at(4, 0), 2)])
def test_a_shift_in_the_next_48_hours_goes_out_first_and_the_admins_are_told(head, admin, period, clock, now, versions):
    travel(clock, now, head)
    edit(head, period, "Ana", 5, shift="N")
    publish(head, period, **OVERRIDE)
    assert period.versions.count() == versions
    (told,) = notices(admin)
    assert ("has published" in told) == (versions == 2)


def test_an_unlocked_must_is_hers_to_override(head, admin, period):
    edit(head, period, "Ana", 0, shift=None)
    publish(head, period, **OVERRIDE)
    assert (period.versions.count(), notices(admin)) == (2, [])


@pytest.mark.parametrize("change", [{"ends": on(6)}, {"name": "Old Ana"}, {"rostered": None}, {"starts": on(400)}])
def test_admins_hear_when_someone_under_a_locked_rule_of_her_own_is_ended_or_renamed(head, admin, unit, change):
    for name in ("Bo", "Ana"):
        fields = change | ({"name": f"Old {name}"} if "name" in change else {})
        submit(head, url("edit-member", unit, member(unit, name)), **fields)
    (notice,) = admin.user.notices.all()
    assert ("Ana" in str(notice.title), str(notice.detail)) == (True, "They are named in the union's “No nights”.")


def test_a_unit_with_no_admin_asks_the_sites(head, admin, site_admin, period):
    admin.user.delete()
    edit(head, period, "Ana", 5, shift="N")
    publish(head, period, **OVERRIDE)
    assert len(notices(site_admin)) == 1
