"""A change holds from a day, and by default leaves what is published as it was."""

import pytest

from roster.actions.expiries import warn_of_expiries
from roster.bridge.building import build_ward, ward_for_file
from roster.bridge.loading import create_unit_from_ward
from roster.models.units import Role, Skill
from tests.roster.conftest import (
    Import,
    draft_of,
    errors,
    fill,
    generate,
    join,
    member,
    notices,
    page,
    publish,
    submit,
    url,
)
from tests.roster.months import at, breaches, first_week, following, hours_of, put_out, travel
from tests.wards import on


@pytest.fixture
def period():
    return first_week()


@pytest.fixture(autouse=True)
def _published(head, period):
    put_out(head, period)


def change(client, unit, who, **fields):
    return submit(client, url("edit-member", unit, member(unit, who)), **fields)


def move(client, kind, row, day, **fields):
    return submit(client, f"{url(f'move-{kind}-change', row.unit, row)}?day={on(day)}", **fields)


def days_of(row):
    return [str(day) for day in type(row)._base_manager.get(pk=row.pk).days_of_change]


def part_time(unit):
    return unit.contracts.get(name="Part").pk


def ana(period):
    return build_ward(period).nurses[0]


class TestHerContract:
    def test_last_month_keeps_its_verdict_and_its_hours(self, head, period, unit):
        hours = hours_of(period)
        change(head, unit, "Ana", contract=part_time(unit))
        assert (breaches(period), hours_of(period)) == ([], hours)
        assert "nothing new" in publish(head, period).text

        fill(head, later := following(period), "DDDDD..", ".....DD")
        assert breaches(later) == ["Ana: 40 hours, at most 24"]

    def test_pages_show_what_holds_now_and_what_is_coming(self, head, nurse, unit):
        change(head, unit, "Ana", contract=part_time(unit))
        her = member(unit, "Ana")
        assert "From 25 Jan 2027, contract: Part" in page(head, url("staff", unit))
        assert "Before: contract: Full" in page(head, url("edit-member", unit, her))
        for client in (head, nurse):
            assert "<dd>Full</dd>" in page(client, url("person", unit, her))
        assert nurse.get(url("person", unit, member(unit, "Bo"))).status_code == 403

    def test_the_form_says_which_rosters_a_day_touches(self, head, period, unit):
        following(period)
        text = page(head, url("edit-member", unit, member(unit, "Ana")))
        assert "What is published stays as it is. It bears on Mon 25 – Sun 31 Jan 2027, and on later" in text
        text = page(head, f"{url('rosters-touched', unit)}?holds_from={on(3)}")
        assert "It touches what is published for Mon 18 – Sun 24 Jan 2027" in text

    def test_a_day_that_has_passed_needs_a_correction_which_payroll_then_gets(self, head, nurse, period, unit, clock):
        travel(clock, at(9), head)
        mistake = {"contract": part_time(unit), "holds_from": on(0)}
        assert "That day has passed" in errors(change(head, unit, "Ana", **mistake))["is_correction"]
        change(head, unit, "Ana", **mistake, is_correction="on", change_reason="Personnel was late")
        assert breaches(period) == ["Ana: 40 hours, at most 24"]

        assert "Their contract or their dates of employment differ on" in publish(head, period).text
        assert period.versions.count() == 1
        assert "It has no news for anyone" in publish(head, period, reason="Personnel was late").text
        assert unit.audit_trail.filter(reason="Personnel was late").count() == 2
        assert ",7,24,16," in head.get(url("planned-hours", unit, period), {"version": 2}).text
        assert notices(nurse) == []

    def test_a_coming_change_can_be_moved_or_called_off(self, head, unit):
        change(head, unit, "Ana", contract=part_time(unit), holds_from=on(30))
        change(head, unit, "Ana", name="Anna")
        her = member(unit, "Anna")
        assert days_of(her) == [on(30)]
        move(head, "member", her, 30, holds_from=on(40))
        assert days_of(her) == [on(40)]
        move(head, "member", her, 40, call_off="")
        assert (days_of(her), str(member(unit, "Anna").contract)) == ([], "Full")
        assert str(unit.audit_trail.first().before) == "From 27 Feb 2027: contract: Part"

    def test_putting_the_old_value_back_is_in_the_trail_too(self, head, unit):
        change(head, unit, "Ana", contract=part_time(unit), holds_from=on(20))
        change(head, unit, "Ana", contract=unit.contracts.get(name="Full").pk, holds_from=on(20))
        called_off = unit.audit_trail.first()
        assert (str(called_off.after), str(called_off.holds_from)) == ("contract: Full", on(20))

    def test_a_change_moves_neither_past_another_nor_unasked_into_the_past(self, head, unit, clock):
        change(head, unit, "Ana", rostered=None, holds_from=on(14))
        change(head, unit, "Ana", rostered="on", holds_from=on(21))
        her = member(unit, "Ana")
        assert "lies on the way" in errors(move(head, "member", her, 21, holds_from=on(10)))["holds_from"]
        travel(clock, at(16), head)
        assert "That day has passed" in move(head, "member", her, 14, call_off="").text
        move(head, "member", her, 14, holds_from=on(12), is_correction="on")
        assert days_of(her) == [on(12), on(21)]

    def test_a_last_day_that_was_a_mistake_is_told_and_can_be_lifted(self, head, period, unit, clock):
        travel(clock, at(3), head)
        assert "It touches what is published" in change(head, unit, "Ana", ends=on(0)).text
        change(head, unit, "Ana", ends="")
        assert breaches(period) == []

    def test_one_change_does_not_bring_another_forward(self, head, period, unit):
        rn, triage, lead = unit.skills.get(), *(unit.skills.create(name=name) for name in ("Triage", "Lead"))
        change(head, unit, "Ana", contract=part_time(unit), skills=[rn.pk, lead.pk], holds_from=on(30))
        change(head, unit, "Ana", skills=[rn.pk, lead.pk, triage.pk])
        her = ana(following(period))
        assert (her.contract, her.skills) == ("Full", ("RN", "Triage"))

    def test_a_page_that_was_open_while_the_next_roster_went_out_leaves_that_alone_too(self, head, period, unit):
        opened = {"holds_from": on(7), "offered_day": on(7)}
        put_out(head, later := following(period), "DDDDD..", ".....DD")
        change(head, unit, "Ana", contract=part_time(unit), **opened)
        assert breaches(later) == []

    def test_its_size_changes_from_a_day_too(self, admin, head, period, unit):
        submit(admin, url("edit-contract", unit, unit.contracts.get(name="Full")), hours=32)
        assert (breaches(period), build_ward(following(period)).contracts[0].hours) == ([], 32)
        assert "From 25 Jan 2027, size: 32 hours in a week" in page(head, url("setup", unit))


class TestAShiftsTimes:
    def move_the_evening(self, admin, unit, **fields):
        return submit(admin, url("edit-shift", unit, unit.shifts.get(code="E")), start="12:00", end="20:00", **fields)

    def test_the_next_roster_reads_published_evenings_with_their_own(self, admin, head, period, unit):
        self.move_the_evening(admin, unit)
        fill(head, later := following(period), "D.DDD..", ".....DD", "ED.....")
        assert breaches(later) == []
        fill(head, later, "..DDD..", ".....DD", "DD.....")
        assert breaches(later) == ["Cy, Sun 24 – Mon 25 Jan: less than 11 hours of rest between shifts"]
        generate(head, later)
        assert (draft_of(later)[2][0] != "D", breaches(later)) == (True, [])
        assert "Published as version 1" in page(head, period)

    def test_even_where_the_unit_has_no_history_of_them(self, head, period, unit):
        unit.shifts.filter(code="E").update(start="12:00", end="20:00")
        fill(head, later := following(period), "..DDD..", ".....DD", "DD.....")
        assert len(breaches(later)) == 1

    def test_within_a_published_roster_only_the_later_days_are_news(self, admin, head, period, unit):
        self.move_the_evening(admin, unit, holds_from=on(6))
        publish(head, period)
        assert [str(line) for line in period.versions.last().receipts.get().changes] == [
            "Sun 24 Jan: Evening 15:00–23:00 → Evening 12:00–20:00"
        ]
        assert "Evening 15:00–23:00, 12:00–20:00 from Sun 24 Jan" in page(head, period)

    def test_hours_that_would_not_fit_an_earlier_day_are_refused(self, admin, unit):
        address = url("edit-shift", unit, unit.shifts.get(code="E"))
        submit(admin, address, end="03:00", holds_from=on(30))
        assert "11 paid hours do not fit" in errors(submit(admin, address, paid_hours=11))["holds_from"]


class TestRules:
    def test_a_changed_a_new_and_a_deleted_one_hold_from_the_next_roster(self, head, nurse, period, unit):
        submit(head, url("edit-rule", unit, unit.rules.get(name="Rest")), hours=20)
        submit(head, url("new-rule", unit, "run"), figure=2)
        head.post(url("delete-rule", unit, unit.rules.get(name="Hours")))
        later = following(period)
        assert [(rule.name, getattr(rule, "hours", 0)) for rule in build_ward(period).rules] == [
            ("Cover", 0),
            ("Hours", 0),
            ("Rest", 11),
        ]
        assert [(rule.kind, getattr(rule, "hours", 0)) for rule in build_ward(later).rules] == [
            ("cover", 0),
            ("rest", 20),
            ("run", 0),
        ]
        for client in (head, nurse):
            text = page(client, url("rules", unit))
            assert "Before 25 Jan 2027: Nurses rest at least 11 hours" in text
            assert "From 25 Jan 2027: It is not in force." in text

    def test_the_join_goes_by_the_new_one_on_both_sides(self, head, period, unit):
        submit(head, url("edit-rule", unit, unit.rules.get(name="Rest")), hours=8)
        put_out(head, later := following(period), "..DDD..", ".....DD", "DD.....")
        assert (later.versions.count(), breaches(period)) == (1, [])

    def test_a_button_does_not_bring_a_coming_change_forward(self, head, period, unit):
        rest = unit.rules.get(name="Rest")
        submit(head, url("edit-rule", unit, rest), hours=8, holds_from=on(60))
        for step in ("off", "on"):
            head.post(url("adjust-rule", unit, rest), {"change": step})
        submit(head, url("edit-rule", unit, rest), source="Article 9")
        rule = build_ward(following(period)).rules[2]
        assert (rule.hours, rule.source, rule.enabled) == (11, "Article 9", True)

    def test_one_that_is_to_end_is_still_shown_in_force_and_can_be_kept(self, head, period, unit):
        rest, hours = (unit.rules.get(name=name) for name in ("Rest", "Hours"))
        head.post(url("adjust-rule", unit, rest), {"change": "off"})
        head.post(url("delete-rule", unit, hours))
        book = head.get(url("rules", unit)).context["book"]
        assert ([entry.name for entry in book.ending], book.switched_off) == (["Hours", "Rest"], [])
        for row in (rest, hours):
            move(head, "rule", row, 7, call_off="")
        assert build_ward(following(period)).rules == build_ward(period).rules

    def test_a_date_in_the_rule_itself_is_meant(self, head, period, unit):
        submit(head, url("new-rule", unit, "run"), figure=2, starts=on(4))
        assert len(breaches(period)) == 2

    def test_what_only_the_past_needs_can_be_removed_and_its_name_used_again(self, admin, period, unit):
        before = build_ward(period)
        for name in ("Ana", "Bo", "Cy"):
            change(admin, unit, name, skills=[], contract=part_time(unit))
        admin.post(url("remove-skill", unit, unit.skills.get()))
        admin.post(url("remove-contract", unit, unit.contracts.get(name="Full")))
        assert (build_ward(period), unit.skills.count(), unit.contracts.count()) == (before, 0, 1)
        submit(admin, url("new-skill", unit), name="RN")
        assert (Skill.with_archived.count(), ana(period).skills) == (2, ("RN (2)",))


class TestTheCover:
    def key(self, unit, column="usually"):
        return f"r{unit.rules.get(name='Cover').pk}-0-least-{column}"

    def test_each_stretch_is_shown_by_itself_with_its_dates(self, head, period, unit):
        submit(head, url("cover", unit), **{self.key(unit): "2"})
        assert breaches(period) == []
        for day, figure in ((on(0), "1"), (on(7), "2")):
            response = head.get(url("cover", unit), {"on": day})
            assert response.context["form"][self.key(unit)].value() == figure
        assert "Now, until 24 Jan 2027" in response.text
        assert "From 25 Jan 2027" in response.text

    def test_a_change_to_one_leaves_the_next(self, head, period, unit):
        submit(head, url("cover", unit), **{self.key(unit): "2"})
        submit(head, f"{url('cover', unit)}?on={on(0)}", holds_from=on(6), **{self.key(unit): "3"})
        assert breaches(period) == ["Sun 24 Jan, Day: 1 nurse, needs 3"]
        assert build_ward(following(period)).rules[0].needs[0].least == 2

    def test_a_single_date_holds_for_that_date(self, head, period, unit):
        submit(head, url("cover", unit), dates=on(4), **{self.key(unit, on(4)): "2"})
        assert breaches(period) == ["Fri 22 Jan, Day: 1 nurse, needs 2"]


class TestComingAndGoing:
    def test_a_newcomer_starts_after_what_is_published(self, head, period, unit):
        submit(head, url("new-member", unit), name="Di")
        Import(head, "staff", unit, [["Name", "Contract"], ["Ed", "Full"], ["Ana", "Part"]]).apply()
        assert (len(build_ward(period).nurses), breaches(period)) == (3, [])
        assert [nurse.contract for nurse in build_ward(following(period)).nurses] == [
            "Part",
            "Full",
            "Full",
            None,
            "Full",
        ]

    def test_nor_is_she_in_one_that_has_ended_whatever_her_dates(self, head, period, unit, clock):
        put_out(head, later := following(period), "DDDDD..", ".....DD")
        travel(clock, at(9), head)
        submit(head, url("new-member", unit), name="Temp", ends=on(12))
        Import(head, "staff", unit, [["Name", "Start date"], ["Old hand", "2019-05-01"]]).apply()
        names = [list(build_ward(each).names.values())[3:] for each in (period, later, following(later))]
        assert names == [[], ["Temp"], ["Old hand"]]

    def test_a_list_that_does_not_know_of_a_coming_change_leaves_it(self, head, unit):
        change(head, unit, "Ana", contract=part_time(unit))
        assert Import(head, "staff", unit, [["Name", "Contract"], ["Ana", "Full"]]).changes == {}

    @pytest.mark.parametrize("return_by", ["a first day", "no last day", "two ticks"])
    def test_she_can_leave_and_return(self, head, period, unit, clock, return_by):
        if return_by == "two ticks":
            change(head, unit, "Ana", rostered=None)
            change(head, unit, "Ana", rostered="on", holds_from=on(10))
        else:
            change(head, unit, "Ana", ends=on(6))
            travel(clock, at(10), head)
            change(head, unit, "Ana", **({"starts": on(10)} if return_by == "a first day" else {"ends": ""}))
        later = following(period)
        assert [ana(later).employed(day) for day in later.dates] == [False] * 3 + [True] * 4
        assert breaches(period) == []

    def test_the_unit_stays_closed_to_her_until_she_returns(self, head, nurse, unit, clock):
        def opens_on(day):
            travel(clock, at(day), head, nurse)
            return nurse.get(url("swaps", unit)).status_code == 200

        change(head, unit, "Ana", ends=on(6))
        assert not opens_on(30)
        change(head, unit, "Ana", starts=on(300))
        assert "<dt>Comes back</dt><dd>14 Nov 2027" in page(head, url("person", unit, member(unit, "Ana")))
        assert not opens_on(31)
        move(head, "member", member(unit, "Ana"), 300, holds_from=on(100))
        assert (opens_on(99), opens_on(100)) == (False, True)

    def test_a_return_that_is_called_off_gives_her_back_her_last_day(self, head, unit):
        change(head, unit, "Ana", ends=on(6))
        change(head, unit, "Ana", starts=on(300))
        move(head, "member", member(unit, "Ana"), 300, call_off="")
        her = member(unit, "Ana")
        assert (str(her.ends), her.rostered, her.history) == (on(6), True, [])


def test_her_page_has_the_dates_of_leave_from_her_other_unit(head, unit):
    ana = member(unit, "Ana")
    there = first_week(name="Other").unit.memberships.create(person=ana.person)
    there.leave.create(first=on(1), last=on(2), kind="Compassionate")
    there.leave.create(first=on(4), last=on(4), state="requested")
    text = page(head, url("person", unit, ana))
    assert (text.count("From another unit"), "20 Jan 2027" in text) == (1, True)
    assert ("Compassionate" in text, "None in the last year" in text) == (False, False)


class TestASkillThatExpires:
    @pytest.fixture
    def period(self):
        return first_week({"kind": "cover", "name": "Cover", "needs": [{"shifts": ["D"], "skill": "RN", "least": 1}]})

    def expire(self, head, unit, day):
        change(head, unit, "Ana", **{f"valid_until_{unit.skills.get().pk}": day})

    def test_she_does_not_count_for_it_after_that_day(self, head, period, unit):
        self.expire(head, unit, on(3))
        assert breaches(period) == ["Fri 22 Jan, Day: 0 RN, needs 1"]
        assert "RN expires after Thu 21 Jan" in page(head, url("staff", unit))

    def test_a_late_renewal_does_not_fill_the_gap(self, head, period, unit, clock):
        self.expire(head, unit, on(1))
        travel(clock, at(4), head)
        self.expire(head, unit, on(400))
        assert [message[:10] for message in breaches(period)] == ["Wed 20 Jan", "Thu 21 Jan"]

    def test_she_and_the_head_nurse_are_warned_twice(self, head, nurse, unit, clock):
        self.expire(head, unit, on(100))
        counts = []
        for day in (0, 10, 11, 86, 87, 101):
            travel(clock, at(day))
            warn_of_expiries()
            counts.append(len(notices(nurse)))
        assert counts == [0, 1, 1, 2, 2, 2]
        assert notices(head) == ["Ana's RN is valid only until 28 Apr 2027"] * 2


def test_a_file_carries_every_change(admin, period, unit):
    change(admin, unit, "Ana", contract=part_time(unit), skills=[], holds_from=on(3))
    change(admin, unit, "Bo", rostered=None)
    submit(admin, url("edit-shift", unit, unit.shifts.get(code="E")), start="14:00", holds_from=on(-2))
    submit(admin, url("edit-contract", unit, unit.contracts.get(name="Full")), hours=32)
    submit(admin, url("edit-rule", unit, unit.rules.get(name="Rest")), hours=12, holds_from=on(4))
    ward = ward_for_file(period)
    assert [len(part.changes) for part in (*ward.nurses, ward.shifts[1], ward.contracts[0])] == [1, 1, 0, 1, 1]
    assert ward_for_file(create_unit_from_ward(ward=ward)) == ward


class TestNeighbours:
    def test_next_months_draft_does_not_turn_the_running_roster_red(self, head, period, unit):
        later = following(period)
        fill(head, later, "..DDD..", ".....DD", "DD.....")
        member(unit, "Cy").other_work.create(date=later.start, name="Course", start="06:00", end="12:00")
        assert (breaches(period), bool(breaches(later))) == ([], True)

    def test_an_empty_draft_is_not_a_week_off(self, head, period, unit):
        second = following(period)
        head.post(url("start-draft", unit, second), {"revision": 0})
        assert max(ana(following(second)).known_days, default=period.end) == period.end


def test_the_staff_are_sorted_and_can_be_searched(head, unit):
    for name in ("Émile", "abe"):
        submit(head, url("new-member", unit), name=name)
    join(unit, Role.NURSE, "zed", staff_number="S-77")

    def found(query):
        return [str(line.member) for line, *_ in head.get(url("staff", unit), {"q": query}).context["members"]]

    assert found("")[:5] == ["abe", "Ana", "Bo", "Cy", "Émile"]
    assert (found("emi"), found("s-77"), found("rn a"), found("nobody")) == (["Émile"], ["Zed"], ["Ana"], [])
    choices = head.get(url("leave", unit)).context["form"].fields["member"].queryset
    assert list(map(str, choices))[:2] == ["abe", "Ana"]


class TestAdoptingAScenarioForNextMonth:
    @pytest.fixture
    def later(self, head, period):
        fill(head, later := following(period), "DDDDD..", ".....DD", "..EEEEE")
        head.post(url("scenarios", period.unit, later), {"name": "More"})
        return later

    def adopt(self, head, later):
        address = url("adopt-scenario", later.unit, later, later.scenarios.get().scenario)
        shown = head.get(address)
        head.post(address, {"fingerprint": shown.context["preview"].fingerprint})
        return shown.text

    def test_leaves_the_published_roster_and_offers_it_no_hire(self, head, period, later, unit):
        copy = later.scenarios.get()
        submit(head, url("new-member", copy), name="Di")
        change(head, copy, "Ana", contract=part_time(copy))
        submit(head, url("cover", copy), **{f"r{copy.rules.get(name='Cover').pk}-0-least-usually": "2"})
        assert "They hold from 25 Jan 2027" in self.adopt(head, later)
        assert (breaches(period), len(breaches(later))) == ([], 8)

        member(unit, "Ana").leave.create(first=on(0), last=on(0))
        (gap,) = head.get(url("repair", unit, period)).context["gaps"]
        assert {each.nurse.name for each in gap.candidates} == {"Bo", "Cy"}

    def test_says_whose_shifts_the_draft_loses(self, head, period, later):
        copy = later.scenarios.get()
        head.post(url("remove-member", copy, member(copy, "Cy")))
        assert "The draft loses the shifts of Cy" in self.adopt(head, later)
        assert (draft_of(later)[2], draft_of(period)[2], breaches(period)) == (".......", "..EEEEE", [])

    @pytest.mark.parametrize("edit", ["delete", "change"])
    @pytest.mark.parametrize("coming", ["a change", "its end"])
    def test_of_a_rule_that_has_something_coming(self, head, period, later, unit, edit, coming):
        later.scenarios.get().delete()
        rest = unit.rules.get(name="Rest")
        if coming == "a change":
            submit(head, url("edit-rule", unit, rest), hours=8, holds_from=on(60))
        else:
            head.post(url("delete-rule", unit, rest), {"holds_from": on(11)})
        head.post(url("scenarios", unit, later), {"name": "More"})
        copy = later.scenarios.get()
        if edit == "delete":
            head.post(url("delete-rule", copy, copy.rules.get(name="Rest")))
        else:
            submit(head, url("edit-rule", copy, copy.rules.get(name="Rest")), hours=13)
        self.adopt(head, later)
        rests = [[(rule.name, rule.hours) for rule in build_ward(each).rules[2:]] for each in (period, later)]
        assert rests == [[("Rest", 11)], [] if edit == "delete" else [("Rest", 13)]]

    def test_a_skill_that_expires_within_it_stays_until_then(self, head, later, unit):
        later.scenarios.get().delete()
        change(head, unit, "Ana", **{f"valid_until_{unit.skills.get().pk}": on(10)})
        unit.skills.create(name="Triage")
        head.post(url("scenarios", unit, later), {"name": "More"})
        copy = later.scenarios.get()
        change(head, copy, "Ana", skills=[copy.skills.get(name="Triage").pk])
        self.adopt(head, later)
        assert [ana(later).on(day).skills for day in (later.start, later.end)] == [("RN", "Triage"), ("Triage",)]
