import pytest

from roster.actions.scenarios import adopting
from roster.actions.scenarios.copying import copy_period
from roster.bridge.building import build_ward, ward_for_file
from roster.bridge.catalogue import Catalogue
from roster.bridge.loading import create_unit_from_ward
from roster.models.jobs import Job
from roster.models.leave import Leave
from roster.models.scenarios import Scenario
from roster.models.units import Person, Role, Unit
from roster.reports.scenario_changes import Changes
from roster.worker.running import run_job
from scheduler import words
from tests.roster.conftest import (
    COVER,
    WORKLOAD,
    account_for,
    draft_of,
    edit,
    every_table,
    fill,
    generate,
    join,
    member,
    notices,
    page,
    publish,
    soon,
    submit,
    url,
)
from tests.wards import example, make_ward, on
from tests.words import read

LEGAL = ["DD....D", "..DD...", "....DD."]


def make(client, period, name="More"):
    client.post(url("scenarios", period.unit, period), {"name": name})
    return period.scenarios.get(name=name).periods.get()


def set_cover(client, unit, people):
    submit(client, url("cover", unit), **{f"r{unit.rules.get(name='Cover').pk}-0-target-usually": people})


def adopt(client, period, copy, between=lambda: None):
    address = url("adopt-scenario", period.unit, period, copy.unit.scenario)
    fingerprint = client.get(address).context["preview"].fingerprint
    between()
    return client.post(address, {"fingerprint": fingerprint}, follow=True).text


def priorities(unit):
    return {rule.name: rule.goal.priority for rule in Catalogue(unit).rules.values() if rule.goal}


@pytest.mark.parametrize("name", ["theatre-normal", "oregon-large", "twelve-hour"])
def test_a_copy_is_the_same_ward(name):
    period = create_unit_from_ward(ward=example(name))
    copy, real = ward_for_file(copy_period(period=period, name="Copy")), ward_for_file(period)
    assert copy.model_dump(exclude={"name", "notes"}) == real.model_dump(exclude={"name", "notes"})


@pytest.fixture
def changed(head, nurse, period):
    """Two on each day, with a newcomer, one nurse away and a new rule."""
    fill(head, period, *LEGAL)
    copy = make(head, period)
    set_cover(head, copy.unit, 2)
    submit(head, url("add-like", copy.unit), name="Di", model=member(copy.unit, "Bo").pk)
    submit(head, url("leave", copy.unit), member=member(copy.unit, "Ana").pk, kind="Annual", first=on(0))
    rule = {"who": "chosen", "who_nurses": [member(copy.unit, "Di").pk], "figure": 1, "name": "Di's runs"}
    submit(head, url("new-rule", copy.unit, "run"), **rule)
    generate(head, copy)
    return copy


def test_the_real_unit_is_not_touched_and_they_stand_side_by_side(head, nurse, period, changed):
    assert (draft_of(period), len(build_ward(period).nurses), period.unit.rules.count()) == (LEGAL, 3, 2)
    assert (notices(nurse), Leave.objects.filter(member__unit=period.unit).count()) == ([], 0)
    assert "More" not in page(head, "/")
    shown = head.get(url("scenarios", period.unit, period))
    assert [read(card.marks)["Goals, in order", "Workload"].figures for card in shown.context["cards"]] == [(1,), (6,)]
    for told in ("Di joins", "Ana is on leave, Mon 18 Jan", "Day needs 2", "New, a must: Di", "<svg"):
        assert told in shown.text


def test_adopting_makes_it_all_real(head, nurse, period, changed):
    roster = draft_of(changed)
    adopt(head, period, changed)
    ward = build_ward(period)
    assert draft_of(period) == roster
    assert [str(rule.sentence(ward)) for rule in ward.rules][::2] == [
        "Day needs 2.",
        "Di works at most 1 day in a row.",
    ]
    assert notices(nurse) == ["Leave is recorded for you, Mon 18 Jan 2027"]
    assert "It keeps every must" in page(head, period)
    assert (Unit.objects.count(), Person.objects.filter(name="Di").count()) == (1, 1)


def test_adopting_keeps_what_the_unit_has_changed_since_and_is_whole_or_nothing(head, period, changed):
    unit = period.unit
    assert "changed while you were looking" in adopt(head, period, changed, lambda: set_cover(head, changed.unit, 1))
    submit(head, url("new-rule", unit, "run"), figure=5, name="Di's runs")
    assert "already has a rule called" in adopt(head, period, changed)
    assert not unit.memberships.filter(person__name="Di").exists()
    unit.rules.filter(kind="run").update(name="Five")
    assert "is adopted" in adopt(head, period, changed)
    assert unit.rules.count() == 4


def test_someone_taken_out_and_leave_cancelled(head, period):
    member(period.unit, "Ana").leave.create(first=on(1), last=on(2))
    copy = make(head, period)
    head.post(url("remove-member", copy.unit, member(copy.unit, "Cy")))
    submit(head, url("decide-leave", copy.unit, member(copy.unit, "Ana").leave.get()), answer="What if")
    adopt(head, period, copy)
    assert [(nurse.name, nurse.leave) for nurse in build_ward(period).nurses] == [("Ana", ()), ("Bo", ())]
    assert (member(period.unit, "Cy").rostered, str(member(period.unit, "Cy").ends)) == (True, on(-1))


def previewed(client, period, copy):
    before = every_table()
    preview = client.get(url("adopt-scenario", period.unit, period, copy.unit.scenario)).context["preview"]
    assert every_table() == before
    return preview


def test_both_sides_changes_to_one_rule_are_kept_and_a_clash_is_named():
    needs = [{"shifts": [code], "target": 1} for code in "DN"]
    period = create_unit_from_ward(ward=make_ward(COVER | {"needs": needs, "goal": {}}, WORKLOAD, nurses=6))
    head, unit = join(period.unit, Role.HEAD), period.unit
    copy = make(head, period)
    head.post(url("adjust-rule", copy.unit, copy.unit.rules.get(name="Cover")), {"change": "down"})
    set_cover(head, copy.unit, 2)
    submit(head, url("cover", unit), **{f"r{unit.rules.get(name='Cover').pk}-1-target-usually": 3})
    assert read(previewed(head, period, copy).overwritten) == []
    adopt(head, period, copy)
    assert [need.target for need in build_ward(period).rules[0].needs] == [2, 3]
    assert priorities(unit) == {"Workload": 1, "Cover": 2}

    copy = make(head, period)
    set_cover(head, copy.unit, 1)
    assert "changed while you were looking" in adopt(head, period, copy, lambda: set_cover(head, unit, 4))
    (lost,) = previewed(head, period, copy).overwritten
    assert str(lost).startswith("The rule “Cover”, which now says: Day wants 4")


def test_a_last_day_that_both_have_changed_is_named(head, period):
    copy = make(head, period)
    for unit, last in ((copy.unit, on(90)), (period.unit, on(30))):
        submit(head, url("edit-member", unit, member(unit, "Cy")), ends=last)
    assert read(previewed(head, period, copy).overwritten) == ["Cy's last day, as changed since."]


def test_a_rule_that_was_deleted_since_does_not_come_back_switched_off(head, period):
    copy = make(head, period)
    head.post(url("adjust-rule", copy.unit, copy.unit.rules.get(name="Workload")), {"change": "off"})
    period.unit.rules.filter(name="Workload").delete()
    assert "is adopted" in adopt(head, period, copy)
    assert period.unit.rules.count() == 1


def test_later_swaps_and_pins_stay_and_other_lost_edits_and_new_breaches_are_shown():
    period = soon(make_ward(COVER, nurses=3))
    head, unit = join(period.unit, Role.HEAD), period.unit
    fill(head, period, *LEGAL)
    publish(head, period)
    copy, untouched = make(head, period), make(head, period, "Untouched")
    edit(head, copy, "Cy", 0, shift="N", pinned=True)
    head.post(url("open-shift", unit, period), {"day": period.dates[3], "shift": unit.shifts.get(code="E").pk})
    account_for(unit, "Ana").post(url("answer-swap", unit, period.swaps.get()), {"step": "accept"})
    head.post(url("answer-swap", unit, period.swaps.get()), {"step": "approve"})
    edit(head, period, "Bo", 6, shift="E", pinned=True)
    edit(head, period, "Bo", 0, shift="E")
    member(unit, "Cy").leave.create(first=period.dates[4], last=period.dates[4])

    adopt(head, period, untouched)
    assert draft_of(period) == ["DD.E..D", "E.DD..E", "....DD."]
    preview = previewed(head, period, copy)
    assert read(preview.overwritten) == [f"Edits to the draft: Bo on {words.day(period.start)!s}."]
    assert [("Cy" in line, "leave" in line) for line in read(preview.breaches)] == [(True, True)]
    adopt(head, period, copy)
    assert draft_of(period) == ["DD.E..D", "..DD..E", "N...DD."]
    assert period.cells.filter(pinned=True).count() == 2


def test_a_new_name_and_number_are_adopted_and_an_obstacle_is_told_beforehand(head, period):
    copy = make(head, period)
    submit(head, url("edit-member", copy.unit, member(copy.unit, "Bo")), name="Bodil", staff_number="777")
    member(copy.unit, "Ana").leave.create(first=on(1), last=on(2))
    waiting = member(period.unit, "Ana").leave.create(first=on(2), last=on(3), state="requested")
    assert "Ana's leave for Wed 20 – Thu 21 Jan 2027, which is waiting" in previewed(head, period, copy).obstacle
    waiting.delete()
    adopt(head, period, copy)
    assert member(period.unit, "Bodil").staff_number == "777"


def test_the_order_of_goals_and_the_unions_locks():
    goals = [
        WORKLOAD | {"name": name, "goal": {"priority": 2 * n + 2}, "locked": not n} for n, name in enumerate("ABC")
    ]
    period = create_unit_from_ward(ward=make_ward(COVER, *goals, nurses=3))
    head, admin = (join(period.unit, role) for role in (Role.HEAD, Role.ADMIN))
    for mover, moves, outcome in ((head, 2, "is adopted"), (admin, 1, "Ask an admin")):
        copy = make(head, period, mover.user.username)
        for _ in range(moves):
            mover.post(url("adjust-rule", copy.unit, copy.unit.rules.get(name="C")), {"change": "up"})
        assert outcome in adopt(head, period, copy)
        assert priorities(period.unit) == {"A": 1, "C": 2, "B": 3}


def test_deleting_it_or_its_period_leaves_no_copies(head, period):
    people, copy = Person.objects.count(), make(head, period)
    make(head, period, "Another")
    head.post(url("delete-scenario", period.unit, period, copy.unit.scenario))
    head.post(url("delete-period", period.unit, period))
    assert (Unit.objects.count(), Person.objects.count()) == (1, people)


def test_the_fewest_hires_are_tried_in_a_scenario(head, period):
    set_cover(head, period.unit, 5)
    address = url("hires", period.unit, period)
    head.post(address)
    run_job(Job.objects.get().pk)
    assert "2 more people" in page(head, address)
    head.post(address, {"try": ""})
    copy = period.scenarios.get().periods.get()
    assert generate(head, copy).status == "optimal"
    assert list(build_ward(copy).names.values())[3:] == ["New hire 1", "New hire 2"]


def test_the_risk_view(head, period):
    fill(head, period, *LEGAL)
    for name in ("Bo", "Cy"):
        member(period.unit, name).leave.create(first=on(1), last=on(1))
    text = page(head, url("risks", period.unit, period))
    assert "1 of 7 shifts at risk" in text
    assert "Tue 19 Jan, Day:</strong> if Ana is sick" in text


def test_its_changes_are_listed_in_one_order_however_they_were_stored(head, period):
    copy = make(head, period)
    submit(head, url("add-like", copy.unit), name="Di", model=member(copy.unit, "Bo").pk)
    member(copy.unit, "Di").leave.create(first=on(0), last=on(0))
    scenario = copy.unit.scenario
    scenario.copied = {key: scenario.copied[key] for key in ("rule", "leave", "nurse", "shift")}  # as in PostgreSQL
    assert read(Changes(scenario).told) == ["Di joins.", "Di is on leave, Mon 18 Jan."]


def test_the_second_of_two_clicks_on_adopt_is_told_so(head, period, monkeypatch):
    copy, once = make(head, period), adopting.adopt

    def after_the_first(**arguments):
        once(**arguments | {"scenario": Scenario.objects.get()})
        once(**arguments)

    monkeypatch.setattr(adopting, "adopt", after_the_first)
    assert "That scenario has just been adopted or deleted." in adopt(head, period, copy)
