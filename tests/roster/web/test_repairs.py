import pytest

from roster.base import broker
from roster.models.jobs import Job
from roster.worker.running import run_job
from tests.roster.conftest import COVER, WORKLOAD, draft_of, fill, member, messages_for_workers, page, soon, submit, url
from tests.wards import make_ward, on


@pytest.fixture
def period():
    wishing = {"wishes": {"kind": "favourites", "days_off": {on(1): 3}}}
    return soon(make_ward(COVER, WORKLOAD, {"kind": "rest", "hours": 11}, nurses=[wishing, {}, {}]))


@pytest.fixture(autouse=True)
def _draft(head, period):
    fill(head, period, "DD....D", "N.DD...", "....DD.")


def call_in_sick(head, period):
    return submit(
        head, url("absence", period.unit, period), member=member(period.unit, "Ana").pk, first=period.dates[1]
    )


def run(head, period, route, **data):
    head.post(url(route, period.unit, period), data)
    run_job(Job.objects.last().pk)
    return Job.objects.last()


def test_a_sick_call_lists_who_can_take_the_shift_and_hands_it_over(head, period):
    (gap,) = call_in_sick(head, period).context["gaps"]
    assert [(each.nurse.name, each.taker.consequences.is_legal) for each in gap.candidates] == [
        ("Cy", True),
        ("Bo", False),
    ]
    head.post(url("repair", period.unit, period), {"revision": 1, "gap": gap.key, "taker": gap.candidates[0].nurse.key})
    assert draft_of(period) == ["D.....D", "N.DD...", ".D..DD."]


def test_an_automatic_repair_is_shown_before_it_is_accepted(head, period):
    call_in_sick(head, period)
    proposal = run(head, period, "start-repair").proposal
    assert draft_of(period)[0] == "DD....D"
    text = page(head, proposal)
    assert "differs from the draft in 2 cells" in text
    assert "No smaller change will do" in text
    head.post(proposal.get_absolute_url(), {"revision": 1})
    assert draft_of(period) == ["D.....D", "N.DD...", ".D..DD."]


def test_a_repair_goes_to_the_quick_queue(head, period, django_capture_on_commit_callbacks):
    messages_for_workers(broker.QUICK)
    messages_for_workers()
    with django_capture_on_commit_callbacks(execute=True):
        head.post(url("start-repair", period.unit, period))
    assert (messages_for_workers(broker.QUICK), messages_for_workers()) == ([[broker.QUICK]], [])


def test_what_a_wish_would_take_and_what_it_costs(head, period):
    job = run(head, period, "explain-wish", nurse=member(period.unit, "Ana").pk, date=period.dates[1])
    text = page(head, job.proposal)
    assert "Grants Ana&#x27;s wish for the day off" in text
    assert "differs from the draft in 2 cells" in text


def test_or_the_musts_that_forbid_it(head, period):
    for name in ("Bo", "Cy"):
        member(period.unit, name).leave.create(first=period.dates[1], last=period.dates[1])
    run(head, period, "explain-wish", nurse=member(period.unit, "Ana").pk, date=period.dates[1])
    assert "These musts forbid that wish" in page(head, period)


def test_a_cell_with_no_wish_is_not_explained(head, period):
    response = head.post(url("explain-wish", period.unit, period), {"nurse": "x", "date": "y"}, follow=True)
    assert "no wish that is still to be granted" in response.text
