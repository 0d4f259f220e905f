from datetime import timedelta

import pytest

from roster.actions.leave import withdraw_leave
from roster.bridge.building import build_ward
from roster.models.leave import Leave
from tests.roster.conftest import account_for, errors, generate, member, notices, page, submit, url


@pytest.fixture
def period(period):
    period.start = period.unit.today() + timedelta(days=10)
    period.end = period.start + timedelta(days=6)
    period.save()
    return period


def ask(client, period, **fields):
    return submit(client, url("leave", period.unit), **{"kind": "Annual", "first": period.start, **fields})


def answer(head, leave, **fields):
    return submit(head, url("decide-leave", leave.member.unit, leave), **fields)


def test_only_approved_leave_is_a_must_and_she_hears_the_answer(nurse, head, period):
    ask(nurse, period, last=period.end)
    assert build_ward(period).nurses[0].leave == ()
    assert notices(head)[0].startswith("Ana asks for leave")
    assert "1 leave request<" in page(head, "/")
    answer(head, Leave.objects.get(), approve="", answer="Enjoy it")
    assert [(each.first, each.last) for each in build_ward(period).nurses[0].leave] == [(period.start, period.end)]
    assert notices(nurse)[0].endswith("is approved")
    assert "Enjoy it" in page(nurse, url("leave", period.unit))


def test_declining_needs_a_reason(nurse, head, period):
    ask(nurse, period)
    assert list(errors(answer(head, Leave.objects.get(), decline=""))) == ["answer"]
    answer(head, Leave.objects.get(), decline="", answer="Too many away")
    assert Leave.objects.get().state == "declined"


def test_she_withdraws_it_and_a_late_answer_does_not_bring_it_back(nurse, head, period):
    ask(nurse, period)
    leave = Leave.objects.get()
    nurse.post(url("withdraw-leave", period.unit, leave))
    assert "changed in the meantime (Withdrawn)" in answer(head, leave, approve="", seen_as="requested").text
    assert Leave.objects.get().state == "withdrawn"


def test_leave_that_has_begun_cannot_be_withdrawn(nurse, period):
    leave = member(period.unit, "Ana").leave.create(first=period.unit.today(), last=period.end)
    assert "can no longer be withdrawn" in nurse.post(url("withdraw-leave", period.unit, leave), follow=True).text


def test_bad_dates_are_refused(nurse, period):
    assert list(errors(ask(nurse, period, first="2020-01-01"))) == ["first"]
    assert list(errors(ask(nurse, period, last=period.start - timedelta(days=1)))) == ["last"]
    ask(nurse, period)
    assert "That overlaps Ana&#x27;s leave" in ask(nurse, period, last=period.end).text
    assert Leave.objects.count() == 1


def test_a_nurse_cannot_ask_for_someone_else_or_see_their_leave(nurse, period):
    bo = account_for(period.unit, "Bo")
    ask(bo, period, kind="Compassionate", reason="A funeral", member=member(period.unit, "Ana").pk)
    assert Leave.objects.get().member.person.name == "Bo"
    assert "funeral" not in page(nurse, url("leave", period.unit))
    assert nurse.post(url("withdraw-leave", period.unit, Leave.objects.get())).status_code == 404


def test_the_effect_on_cover_is_shown_for_dates_that_no_period_has(nurse, head, period):
    far = period.start + timedelta(days=300)
    for name in ("Bo", "Cy"):
        member(period.unit, name).leave.create(first=far, last=far)
    ask(nurse, period, first=far, last=far + timedelta(days=1))
    response = head.get(url("decide-leave", period.unit, Leave.objects.last()))
    assert [day.groups for day in response.context["days"]] == [[(0, 1)], [(2, 1)]]
    assert "falls short on 1 day" in response.text


def test_leave_recorded_after_a_roster_was_made_is_a_breach_in_it(head, period):
    generate(head, period)
    cell = period.cells.first()
    ask(head, period, member=cell.member_id, first=cell.date, kind="Sick")
    assert "has a shift while on leave" in page(head, period)


def test_withdrawing_keeps_an_answer_that_came_in_the_meantime(nurse, head, period):
    ask(nurse, period)
    stale = Leave.objects.get()
    answer(head, stale, approve="", answer="Enjoy it")
    withdraw_leave(leave=stale)
    assert Leave.objects.values_list("state", "answer", "decided_by").get() == ("withdrawn", "Enjoy it", head.user.pk)
