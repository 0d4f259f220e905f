from datetime import timedelta

import pytest
from django.test import Client

from roster.actions.submissions import forget_old_submissions
from roster.base.paths import ASSETS
from roster.models.mail import Letter
from roster.models.submissions import Submission
from roster.models.units import Person
from tests.forms import OpenForm
from tests.roster.conftest import COVER, WORKLOAD, account_for, every_table, fill, member, publish, soon, url
from tests.roster.web.test_staff import ACCOUNT, invite
from tests.wards import make_ward


@pytest.fixture
def period():
    return soon(make_ward(COVER, WORKLOAD, nurses=3))


@pytest.fixture
def drafted(head, period):
    fill(head, period, "DD....D", "..DD...", "....DD.")


def said(response):
    return [(message.level_tag, str(message)) for message in response.context["messages"]]


def test_every_form_that_acts_can_tell_a_second_click():
    plain = {path.name for path in ASSETS.glob("templates/**/*.html") if "{% csrf_token %}" in path.read_text()}
    signing_in_and_out = {"sign_in.html", "second_step.html", "passkey_form.html", "base.html"}
    # The others: the script's cookie, and an import's steps before the one that applies it.
    assert plain == signing_in_and_out | {"calendar.html", "start.html", "preview.html"}


def forms_that_act(period):
    unit, day = period.unit, period.dates[2]
    return {
        "publish": (url("publish", unit, period), "Publish", {}),
        "open shift": (url("open-shift", unit, period), "Post it", {"shift": unit.shifts.last().pk}),
        "agency nurse": (url("agency", unit, period), "Add", {}),
        "leave": (url("leave", unit), "Record it", {"member": member(unit, "Bo").pk, "first": day}),
        "empty grid": (url("period", unit, period), "Empty the grid", {}),
        "scenario": (url("scenarios", unit, period), "", {"name": "More"}),
        "period": (url("periods", unit), "Add the period", {}),
        "person": (url("new-member", unit), "Save", {"name": "Zed"}),
        "rule": (url("new-rule", unit, "rest"), "Save", {"hours": 11}),
        "removal": (url("delete-rule", unit, unit.rules.get(name="Workload")), "Delete it", {}),
    }


@pytest.mark.usefixtures("drafted")
def test_a_second_click_changes_nothing_and_gets_the_first_ones_answer(subtests, head, period):
    account_for(period.unit, "Ana")
    for name, (address, button, fields) in forms_that_act(period).items():
        with subtests.test(name):
            form, before = OpenForm(head, address, button), every_table()
            first = form.send(**fields)
            once = every_table()
            second = form.send(**fields)
            assert before != once == every_table()
            assert (second.redirect_chain, said(second)) == (first.redirect_chain, said(first))
            assert first.redirect_chain and "error" not in dict(said(first))


@pytest.mark.usefixtures("drafted")
@pytest.mark.parametrize("is_first_answer_lost", [True, False])
def test_she_is_told_once(head, period, is_first_answer_lost):
    form = OpenForm(head, url("agency", period.unit, period))
    form.send(follow=False)
    if is_first_answer_lost:
        del head.cookies["messages"]
    assert [level for level, _ in said(form.send())] == ["success"]


@pytest.mark.usefixtures("drafted")
def test_the_same_again_from_a_fresh_page_is_meant(head, period):
    for _ in range(2):
        OpenForm(head, url("agency", period.unit, period)).send()
    assert period.unit.memberships.filter(is_agency=True).count() == 2


@pytest.mark.usefixtures("drafted")
def test_a_form_without_the_field_is_taken_once_in_a_moment(head, period, clock):
    publish(head, period)
    assert said(publish(head, period)) == [("info", "There is nothing new to publish.")]

    shift = {"day": period.dates[2], "shift": period.unit.shifts.last().pk}
    leave = {"member": member(period.unit, "Bo").pk, "first": period.start, "kind": "Sick"}
    for pause in (0, 10, 0):
        head.post(url("open-shift", period.unit, period), shift)
        assert "error" not in dict(said(head.post(url("leave", period.unit), leave, follow=True)))
        clock.shift(timedelta(seconds=pause))
    assert (period.swaps.count(), member(period.unit, "Bo").leave.count()) == (2, 1)


@pytest.mark.usefixtures("drafted")
def test_a_refused_form_can_be_sent_again(head, period):
    form, night = OpenForm(head, url("open-shift", period.unit, period)), period.unit.shifts.last().pk
    assert "once the roster is published" in form.send(shift=night).text
    publish(head, period)
    form.send(shift=night)
    assert period.swaps.count() == 1


def test_an_invitation_keeps_its_link_and_is_mailed_once(head, unit, settings):
    settings.MAIL_IS_SET_UP = True
    Person.objects.filter(name="Bo").update(email="bo@example.org")
    form = OpenForm(head, url("staff", unit), "Invite Bo")
    link = form.send().context["link"]
    letter = Letter.objects.get()
    assert form.send().context["link"] == link
    assert (Letter.objects.get(), Client().get(link).status_code) == (letter, 200)


def test_a_new_account_is_not_told_that_its_link_has_gone_and_no_password_is_kept(head, unit):
    form = OpenForm(Client(), invite(head, unit, "Bo"))
    form.send(follow=False, **ACCOUNT)
    form.client.cookies.clear()  # the first answer is dropped
    assert "Your account is made" in form.send(**ACCOUNT).text
    assert ACCOUNT["password1"] not in str(every_table())


def test_they_are_forgotten(head, unit, clock):
    OpenForm(head, url("periods", unit)).send()
    forget_old_submissions()
    assert Submission.objects.count() == 1
    clock.shift(timedelta(minutes=11))
    forget_old_submissions()
    assert Submission.objects.count() == 0
