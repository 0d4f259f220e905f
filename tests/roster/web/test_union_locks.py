"""A head nurse cannot get round the rules that are locked as the union's."""

import pytest

from roster.bridge.loading import create_unit_from_ward
from roster.models.publishing import Approval
from roster.models.units import Role
from tests.roster.conftest import edit, errors, fill, join, member, notices, page, publish, submit, url
from tests.roster.months import COVER, HOURS, REST, at, breaches, first_week, following, put_out, travel
from tests.wards import make_ward, on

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

    def test_nor_does_her_reason_cover_a_breach_that_has_come_since(self, head, admin, period):
        member(period.unit, "Cy").leave.create(first=on(2), last=on(2))
        assert "theirs to publish" in answer(admin, period, "approve").text
        assert "Publish it when it is ready" in notices(head)[-1]

    def test_lapses_once_the_draft_is_mended(self, head, admin, period):
        edit(head, period, "Ana", 5, shift=None)
        assert "waits for an admin" not in page(head, period)
        assert "Nothing waits" in page(admin, url("approval", period.unit, period))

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


@pytest.mark.parametrize("away", ["off the roster", "on leave"])
def test_a_breach_cannot_hide_on_a_day_when_she_is_away(head, period, unit, away):
    if away == "on leave":
        member(unit, "Ana").leave.create(first=on(5), last=on(5))
    else:
        submit(head, url("edit-member", unit, member(unit, "Ana")), ends=on(4))
    edit(head, period, "Ana", 5, shift="N")
    assert "have been asked" in publish(head, period, **OVERRIDE).text


def test_a_locked_rule_that_is_to_end_keeps_its_guards_until_then(head, admin, unit):
    admin.post(url("delete-rule", unit, unit.rules.get(name="No nights")))
    submit(head, url("edit-member", unit, member(unit, "Ana")), name="Anna")
    assert len(notices(admin)) == 1


class TestTermsThatALockedRuleGoesBy:
    @pytest.fixture
    def period(self):
        return first_week(COVER, HOURS | {"locked": True}, REST | {"locked": True, "who": {"skills": ["RN"]}})

    def test_a_contract_that_makes_the_published_roster_break_it_is_told(self, head, admin, unit):
        part = unit.contracts.get(name="Part").pk
        submit(head, url("edit-member", unit, member(unit, "Cy")), contract=part)
        assert notices(admin) == []
        submit(head, url("edit-member", unit, member(unit, "Ana")), contract=part, holds_from=on(0))
        assert str(admin.user.notices.get().detail) == "Ana: 40 hours, at most 24 (Hours)"

    def test_she_can_enter_an_expiry_and_that_is_told(self, head, admin, unit):
        submit(head, url("edit-member", unit, member(unit, "Ana")), **{f"valid_until_{unit.skills.get().pk}": on(700)})
        assert notices(admin) == ["A skill of Ana's is to expire, which takes them out of the union's “Rest”"]


def test_nor_can_she_move_a_change_of_a_locked_rule(head, admin, unit):
    rest = unit.rules.get(name="Rest")
    submit(admin, url("edit-rule", unit, rest), hours=12)
    assert "Only an admin" in submit(head, f"{url('move-rule-change', unit, rest)}?day={on(7)}", call_off="").text
    assert unit.rules.get(name="Rest").history


class TestEndingHerAndAddingHerAgain:
    def change(self, head, unit, who, **fields):
        assert submit(head, url("edit-member", unit, member(unit, who)), **fields).redirect_chain

    def add(self, head, unit, name, **fields):
        assert submit(head, url("new-member", unit), name=name, **fields).redirect_chain

    @pytest.mark.parametrize("going", [{"ends": on(6)}, {"rostered": None}])
    @pytest.mark.parametrize("order", ["end add", "add end", "end add-as-other rename"])
    def test_under_the_name_that_she_had_is_told(self, head, admin, unit, going, order):
        self.change(head, unit, "Cy", name="Cy (old)")
        steps = {
            "end": lambda: self.change(head, unit, "Cy (old)", **going),
            "add": lambda: self.add(head, unit, "Cy"),
            "add-as-other": lambda: self.add(head, unit, "Di"),
            "rename": lambda: self.change(head, unit, "Di", name="Cy"),
        }
        for step in order.split():
            steps[step]()
        assert notices(admin) == ["Cy has a name or staff number that Cy (old), who is leaving or has left, has had"]

    def test_under_the_number_that_she_had_is_too_but_not_long_after(self, head, admin, unit, clock):
        self.change(head, unit, "Cy", staff_number="77")
        self.change(head, unit, "Cy", name="Gone", staff_number="", ends=on(6))
        self.add(head, unit, "Di", staff_number="78")
        self.add(head, unit, "Ed", staff_number="77")
        travel(clock, at(200), head)
        self.add(head, unit, "Cy")
        assert [title[:6] for title in notices(admin)] == ["Ed has"]

    def test_is_not_told_where_no_rule_is_locked(self, head, admin, unit):
        unit.rules.update(locked=False)
        self.change(head, unit, "Cy", name="Cy (old)", ends=on(6))
        self.add(head, unit, "Cy")
        assert notices(admin) == []


def test_a_request_shows_on_the_admins_home_page_until_it_is_answered(head, admin, period):
    edit(head, period, "Ana", 5, shift="N")
    publish(head, period, **OVERRIDE)
    link = url("approval", period.unit, period)
    assert (link in page(admin, "/"), link in page(head, "/")) == (True, False)
    answer(admin, period, "decline", answer="No")
    assert link not in page(admin, "/")


def test_admins_hear_when_her_shift_in_another_unit_breaks_one(admin, period):
    late = [{"code": "X", "start": "16:00", "end": "23:00"}]
    other = create_unit_from_ward(ward=make_ward(shifts=late, name="Clinic", nurses=1))
    other.unit.memberships.update(person=member(period.unit, "Ana").person)
    its_head = join(other.unit, Role.HEAD, "other")
    edit(its_head, other, "Ana", 0, shift="X")
    publish(its_head, other)
    (notice,) = admin.user.notices.all()
    assert "has published a shift in Clinic" in str(notice.title)
    assert "less than 11 hours" in str(notice.detail)
