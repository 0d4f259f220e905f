"""Nothing that she has planned is lost without a word, and no form is saved in vain."""

import pytest

from roster.models.rules import Rule
from tests.roster.conftest import Import, errors, member, page, submit, url
from tests.roster.months import COVER, HOURS, REST, at, first_week, put_out, travel
from tests.wards import on

RUN = {"kind": "run", "name": "Run", "most": 5, "goal": {"priority": 1}}
WORKLOAD = {"kind": "count", "name": "Workload", "target": 4, "goal": {"priority": 2}}


@pytest.fixture
def period():
    contracts = [{"name": name, "hours": hours} for name, hours in (("Full", 40), ("Mid", 32), ("Part", 24))]
    return first_week(COVER, HOURS, REST, RUN, WORKLOAD, contracts=contracts)


@pytest.fixture
def published(head, period):
    put_out(head, period)


def change(client, unit, contract=None, **fields):
    if contract:
        fields["contract"] = unit.contracts.get(name=contract).pk
    return submit(client, url("edit-member", unit, member(unit, "Ana")), **fields)


def steps(row, fact, read=lambda value: value):
    """The first value, and then each day with its own."""
    (_, first), *later = type(row)._base_manager.get(pk=row.pk).steps(fact).items()
    return [read(first), *((str(day), read(value)) for day, value in later)]


def contracts(unit):
    return steps(member(unit, "Ana"), "contract_id", lambda pk: unit.contracts.get(pk=pk).name)


def hours(rule):
    return steps(rule, "edition", lambda edition: edition and edition["parameters"]["hours"])


@pytest.mark.usefixtures("published")
class TestAnEarlierChange:
    def test_of_her_contract_ends_at_the_planned_one(self, head, unit):
        change(head, unit, "Part", holds_from=on(60))
        text = change(head, unit, "Mid", holds_from=on(14)).text
        assert contracts(unit) == ["Full", (on(14), "Mid"), (on(60), "Part")]
        assert "It lasts until 18 Mar 2027. The change of 19 Mar 2027 still takes effect." in text

    def test_on_the_very_day_replaces_it_and_says_so(self, head, unit):
        change(head, unit, "Part", holds_from=on(60))
        assert "It replaces what was planned for 19 Mar 2027" in change(head, unit, "Mid", holds_from=on(60)).text
        assert contracts(unit) == ["Full", (on(60), "Mid")]

    def test_does_not_run_on_into_a_planned_absence_unasked(self, head, unit):
        change(head, unit, rostered=None, holds_from=on(60))
        change(head, unit, rostered="on", holds_from=on(90))
        away = {"rostered": None, "holds_from": on(14)}
        assert "The same is planned from 19 Mar" in errors(change(head, unit, **away))["holds_until"]
        assert "before the first" in errors(change(head, unit, **away, holds_until=on(13)))["holds_until"]

        assert "It lasts until 7 Feb 2027." in change(head, unit, **away, holds_until=on(20)).text
        expected = [True, (on(14), False), (on(21), True), (on(60), False), (on(90), True)]
        assert steps(member(unit, "Ana"), "rostered") == expected

    def test_of_one_skill_outlasts_a_planned_change_of_another(self, head, unit):
        rn = unit.skills.get().pk
        lead, triage = (unit.skills.create(name=name).pk for name in ("Lead", "Triage"))
        change(head, unit, skills=[rn, lead], holds_from=on(60))
        text = change(head, unit, skills=[rn, lead, triage]).text
        expected = [{rn}, (on(7), {rn, triage}), (on(60), {rn, lead, triage})]
        assert (steps(member(unit, "Ana"), "skill_ids", set), "It lasts until" in text) == (expected, False)

    def test_from_a_staff_list(self, head, unit):
        change(head, unit, "Part", holds_from=on(60))
        listed = Import(head, "staff", unit, [["Name", "Contract"], ["Ana", "Mid"]])
        assert "What is already planned for Ana still takes effect" in listed.text
        listed.apply()
        assert contracts(unit) == ["Full", (on(7), "Mid"), (on(60), "Part")]

    def test_of_a_contracts_size(self, admin, unit):
        full = unit.contracts.get(name="Full")
        submit(admin, url("edit-contract", unit, full), hours=36, holds_from=on(60))
        assert "It lasts until 18 Mar 2027" in submit(admin, url("edit-contract", unit, full), hours=38).text
        assert steps(full, "hours") == [40, (on(7), 38), (on(60), 36)]

    def test_of_a_rule(self, head, unit):
        rest = unit.rules.get(name="Rest")
        submit(head, url("edit-rule", unit, rest), hours=13, holds_from=on(60))
        assert "It lasts until 18 Mar" in submit(head, url("edit-rule", unit, rest), hours=12, holds_from=on(14)).text
        assert hours(rest) == [11, (on(14), 12), (on(60), 13)]
        entry = unit.audit_trail.first()
        assert ("11 hours" in str(entry.before), "12 hours" in str(entry.after)) == (True, True)

    def test_of_a_rule_that_has_not_begun_holds_from_its_beginning(self, head, unit):
        submit(head, url("new-rule", unit, "rest"), hours=9, holds_from=on(60))
        rule = unit.rules.last()
        submit(head, url("edit-rule", unit, rule), hours=10)
        assert hours(rule) == [None, (on(60), 10)]

    def test_of_the_cover(self, head, unit):
        cover = unit.rules.get(name="Cover")
        key = f"r{cover.pk}-0-least-usually"
        submit(head, url("cover", unit), holds_from=on(60), **{key: "3"})
        text = submit(head, f"{url('cover', unit)}?on={on(60)}", holds_from=on(14), **{key: "2"}).text
        figures = steps(cover, "edition", lambda edition: edition["parameters"]["needs"][0]["least"])
        assert (figures, "It lasts until 18 Mar" in text) == ([1, (on(14), 2), (on(60), 3)], True)

    def test_of_the_order_of_the_goals_waits_for_a_planned_one(self, head, unit):
        run, workload = (unit.rules.get(name=name) for name in ("Run", "Workload"))
        submit(head, url("edit-rule", unit, run), priority=3, holds_from=on(60))
        response = head.post(url("adjust-rule", unit, workload), {"change": "down"}, follow=True)
        assert "This holds from 19 Mar 2027" in response.text
        assert {str(day) for rule in Rule.objects.all() for day in rule.days_of_change} == {on(60)}

    def test_that_deletes_a_rule_says_what_goes_with_it(self, head, unit):
        rest = unit.rules.get(name="Rest")
        submit(head, url("edit-rule", unit, rest), hours=13, holds_from=on(60))
        assert "What is planned for it on 19 Mar 2027 goes with it" in page(head, url("delete-rule", unit, rest))


def test_with_nothing_published_it_was_always_so_until_what_is_still_to_come(head, unit, clock):
    change(head, unit, "Part", holds_from=on(0))
    change(head, unit, "Full", holds_from=on(60))
    travel(clock, at(10), head)
    assert "It lasts until 18 Mar 2027" in change(head, unit, "Mid").text
    assert contracts(unit) == ["Mid", (on(60), "Full")]


@pytest.mark.usefixtures("published")
class TestAFormThatWouldSaveNothing:
    @pytest.mark.parametrize("day", [14, 90])
    def test_with_only_another_day_points_to_the_move(self, subtests, admin, unit, day):
        forms = {
            url("edit-member", unit, member(unit, "Ana")): {"counts_toward_cover": None},
            url("edit-rule", unit, unit.rules.get(name="Rest")): {"hours": 13},
            url("edit-shift", unit, unit.shifts.get(code="E")): {"start": "14:00"},
            url("edit-contract", unit, unit.contracts.get(name="Full")): {"hours": 36},
            f"{url('cover', unit)}?on={on(60)}": {f"r{unit.rules.get(name='Cover').pk}-0-least-usually": "2"},
        }
        for address, fields in forms.items():
            with subtests.test(address):
                assert submit(admin, address, holds_from=on(60), **fields).redirect_chain
                assert "Move or call off" in errors(submit(admin, address, holds_from=on(day)))["holds_from"]
                assert submit(admin, address).redirect_chain

    def test_with_the_offered_day_says_that_the_change_keeps_its_own(self, head, unit):
        change(head, unit, "Part", holds_from=on(60))
        assert "The change of 19 Mar 2027 keeps its day" in change(head, unit, "Part").text

    def test_with_the_value_that_holds_until_the_planned_change_does_too(self, head, unit):
        change(head, unit, "Part", holds_from=on(60))
        assert "already so, until the change of 19 Mar" in errors(change(head, unit, "Full"))["holds_from"]
        assert contracts(unit) == ["Full", (on(60), "Part")]

    def test_as_a_correction_with_the_offered_day_asks_for_the_day(self, head, unit):
        assert "from which it was wrong" in errors(change(head, unit, "Part", is_correction="on"))["holds_from"]
        assert contracts(unit) == ["Full"]
        change(head, unit, "Part", is_correction="on", holds_from="")
        assert contracts(unit) == ["Part"]
