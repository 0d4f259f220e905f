import pytest

from roster.actions.scenarios.copying import copy_period
from roster.bridge.catalogue import Catalogue
from roster.models.jobs import Job
from roster.worker.running import run_job
from tests.roster.conftest import draft_of, edit, generate, page, publish, soon, url
from tests.wards import crumbs_ward


@pytest.fixture
def period():
    return soon(crumbs_ward())


def ask(client, period):
    """Returns the value of the button that takes the first trade."""
    generate(client, period)
    client.post(url("ease", period.unit, period))
    run_job(Job.objects.last().pk)
    return next(iter(client.get(url("ease", period.unit, period)).context["trades"]))


def take(client, period, trade):
    return client.post(url("ease", period.unit, period), {"take": trade}, follow=True).text


def tolerance(unit):
    return Catalogue(unit).rules[unit.rules.get(name="Hours")].tolerance


def test_asking_changes_nothing_and_a_double_click_takes_it_once(head, period):
    trade = ask(head, period)
    assert (tolerance(period.unit), "L" in "".join(draft_of(period))) == (None, False)
    for _ in range(2):
        assert "its roster is now the draft" in take(head, period, trade)
    assert (tolerance(period.unit), draft_of(period)) == (2, ["....LLL"] * 2)
    assert "What would ease it?" in str(period.unit.audit_trail.get().after)


def test_nurses_go_on_seeing_what_was_published(head, period):
    trade = ask(head, period)
    publish(head, period)
    assert "Nurses still see version 1" in take(head, period, trade)


def test_it_does_not_overwrite_a_colleagues_edit(head, admin, period):
    trade = ask(head, period)
    edit(admin, period, "Ana", 6, note="Mine")
    assert "has changed since that answer" in take(head, period, trade)
    assert tolerance(period.unit) is None
    assert "there have been changes to the draft" in page(head, url("ease", period.unit, period))


def test_a_goal_that_has_been_locked_since_stays(head, period):
    trade = ask(head, period)
    period.unit.rules.update(locked=True)
    before = draft_of(period)
    assert "Only an admin can change it" in take(head, period, trade)
    assert (tolerance(period.unit), draft_of(period)) == (None, before)


def test_a_button_of_an_older_answer_takes_nothing(head, period):
    trade = ask(head, period)
    head.post(url("ease", period.unit, period))
    assert "Someone has asked again" in take(head, period, trade)


def test_in_a_scenario_it_eases_the_scenario_alone(head, period):
    copy = copy_period(period=period, name="Looser")
    take(head, copy, ask(head, copy))
    assert (tolerance(copy.unit), tolerance(period.unit)) == (2, None)


def test_it_needs_a_draft(head, period):
    assert "no draft" in head.post(url("ease", period.unit, period), follow=True).text


def test_a_published_roster_that_has_begun_is_left_alone(head, period, monkeypatch):
    trade = ask(head, period)
    publish(head, period)
    assert "What would ease it?" in page(head, period)
    monkeypatch.setattr("roster.models.units.Unit.today", lambda unit: period.start)
    assert "What would ease it?" not in page(head, period)
    assert "days that have been worked" in take(head, period, trade)
    assert tolerance(period.unit) is None
