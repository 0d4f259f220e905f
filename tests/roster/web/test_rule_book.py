import pytest

from roster.bridge.catalogue import Catalogue
from roster.bridge.loading import create_unit_from_ward
from roster.models.units import Membership, Role
from roster.reports.rule_book import rule_book
from tests.roster.conftest import errors, join, page, submit, url
from tests.wards import TWELVE_HOURS, make_ward, on
from tests.words import read


def goal(name, priority, **fields):
    return {"kind": "run", "name": name, "most": 5, "goal": {"priority": priority}, **fields}


def order(unit):
    return ["".join(entry.name for entry in level) for level in rule_book(Catalogue(unit)).priorities]


def adjust(client, unit, name, change):
    return client.post(url("adjust-rule", unit, unit.rules.get(name=name)), {"change": change}, follow=True)


class TestOrder:
    @pytest.fixture
    def unit(self):
        return create_unit_from_ward(ward=make_ward(goal("A", 2), goal("B", 5, locked=True), goal("C", 9))).unit

    def test_a_goal_joins_its_neighbour_and_then_passes_it(self, admin, unit):
        seen = []
        for change in ["up"] * 5 + ["down"]:
            adjust(admin, unit, "C", change)
            seen.append(order(unit))
        assert seen == [["A", "BC"], ["A", "C", "B"], ["AC", "B"], ["C", "A", "B"], ["C", "A", "B"], ["AC", "B"]]

    def test_a_head_nurse_cannot_move_a_goal_past_the_unions(self, head, unit):
        assert "Only an admin can put a goal level with" in adjust(head, unit, "C", "up").text
        assert "priority" in errors(submit(head, url("edit-rule", unit, unit.rules.get(name="C")), priority=2))
        adjust(head, unit, "A", "down")
        assert order(unit) == ["AB", "C"]

    def test_a_rule_is_switched_off_and_on(self, head, unit):
        adjust(head, unit, "A", "off")
        assert order(unit) == ["B", "C"]
        adjust(head, unit, "A", "on")
        assert order(unit) == ["A", "B", "C"]


def test_a_must_is_turned_into_a_goal_and_the_log_says_who_did_it(head, unit):
    submit(head, url("edit-rule", unit, unit.rules.get(name="Cover")), severity="goal")
    assert order(unit) == ["Workload", "Cover"]
    change = unit.audit_trail.get()
    assert read((change.user, change.before, change.after)) == (
        head.user,
        "Cover: Day needs 1. A must.",
        "Cover: Day wants 1. A goal at priority 2.",
    )
    assert head.user.person.name in page(head, url("rule-log", unit))


def test_a_deleted_rule_stays_in_the_log(head, unit):
    head.post(url("delete-rule", unit, unit.rules.get(name="Workload")))
    assert "deleted “Workload”" in page(head, url("rule-log", unit))


class TestLocks:
    def test_a_head_nurse_cannot_change_a_locked_rule_by_any_route(self, head, unit):
        unit.rules.update(locked=True)
        before, cover = Catalogue(unit).rules, unit.rules.get(name="Cover")
        for route in ("edit-rule", "delete-rule", "adjust-rule"):
            assert head.post(url(route, unit, cover), {"change": "off"}).status_code == 403
        submit(head, url("cover", unit), **{f"r{cover.pk}-0-target-usually": 3})
        assert Catalogue(unit).rules == before

    def test_only_an_admin_can_lock_one(self, head, admin, unit):
        rule = unit.rules.get(name="Workload")
        submit(head, url("edit-rule", unit, rule), locked="on")
        assert not unit.rules.filter(locked=True).exists()
        submit(admin, url("edit-rule", unit, rule), locked="on")
        assert unit.rules.get(locked=True) == rule


class TestWhatANurseSees:
    @pytest.fixture
    def unit(self):
        rules = [
            {"kind": "run", "name": "General", "most": 5},
            {"kind": "run", "name": "Her own", "most": 4, "who": {"nurses": ["Ana"]}},
            {"kind": "run", "name": "Bo's bad back", "most": 3, "who": {"nurses": ["Bo"]}},
            {"kind": "run", "name": "Ana and Bo", "source": "Bo's letter", "most": 2, "who": {"nurses": ["Ana", "Bo"]}},
            {"kind": "rest", "name": "All but Bo", "hours": 11, "who": {"excluding": ["Bo"]}},
            {"kind": "pairing", "name": "Feud", "first": "Ana", "second": "Bo", "works": "apart"},
            goal("Weighted", 1) | {"most": 6, "goal": {"weights": [{"who": {"nurses": ["Bo"]}, "weight": 2}]}},
        ]
        return create_unit_from_ward(ward=make_ward(*rules, nurses=2)).unit

    def test_the_general_rules_and_her_own_and_no_trace_of_anyone_else(self, nurse, unit):
        text = page(nurse, url("rules", unit)).split("<main")[1]
        for shown in ("General", "Her own", "You work at most 2 days in a row.", "Nurses rest at least 11 hours"):
            assert shown in text
        for hidden in ("Bo", "at most 3", "Feud", "Edit", "Switch"):
            assert hidden not in text


class TestPresets:
    def test_a_preset_is_fitted_to_the_unit_and_locked(self, admin, unit):
        submit(admin, url("add-preset", unit), preset="south-korea")
        rules = {rule.name: rule for rule in Catalogue(unit).rules.values()}
        assert (rules["Three nights in a row"].of, rules["Three nights in a row"].locked) == (("@nights",), True)
        assert not rules["Wishes"].locked

    def test_adding_it_twice_adds_nothing_and_says_so(self, admin, unit):
        submit(admin, url("add-preset", unit), preset="eu")
        count = unit.rules.count()
        assert "the unit has a rule of that name" in submit(admin, url("add-preset", unit), preset="eu").text
        assert unit.rules.count() == count

    def test_a_pay_period_needs_its_date(self, admin, unit):
        assert list(errors(submit(admin, url("add-preset", unit), preset="ontario"))) == ["anchor"]
        submit(admin, url("add-preset", unit), preset="ontario", anchor=on(3))
        assert unit.rules.get(name="225 hours in 6 weeks").parameters["anchor"] == on(3)

    def test_it_says_that_it_is_no_legal_advice(self, admin, unit):
        assert "no legal advice" in page(admin, url("add-preset", unit))

    def test_a_ratio_with_no_expected_patients_is_pointed_out(self, admin, unit):
        submit(admin, url("add-preset", unit), preset="california-icu")
        assert "asks for nobody on Day, Evening and Night" in page(admin, unit)


def test_rules_are_copied_by_name_and_what_cannot_be_is_reported(head, unit):
    rules = [
        {"kind": "run", "name": "Nights", "of": ["N"], "most": 2, "who": {"nurses": ["Bo"]}, "locked": True},
        {"kind": "run", "name": "For Di", "most": 2, "who": {"nurses": ["Di"]}},
    ]
    source = create_unit_from_ward(ward=make_ward(*rules, nurses=4, shifts=TWELVE_HOURS)).unit
    Membership.objects.create(unit=source, person=head.user.person, role=Role.HEAD, rostered=False)
    assert "“For Di” was left out: this unit has no nurse Di." in submit(head, url("copy-rules", unit, source)).text
    copy = Catalogue(unit).rules[unit.rules.get(name="Nights")]
    assert (copy.who.nurses, copy.locked) == ((str(unit.memberships.get(person__name="Bo").pk),), False)


def test_a_nurse_elsewhere_cannot_copy_that_units_rules(head, unit):
    source = create_unit_from_ward(ward=make_ward()).unit
    Membership.objects.create(unit=source, person=head.user.person, role=Role.NURSE)
    assert head.get(url("copy-rules", unit, source)).status_code == 403
    assert join(source, Role.HEAD).get(url("copy-rules", source, unit)).status_code == 404
