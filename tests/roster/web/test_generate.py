import csv
import io

from roster.bridge.loading import create_unit_from_ward
from roster.models.jobs import Job
from roster.models.leave import Leave
from roster.models.rosters import Period
from roster.models.units import Person, Role, Unit
from roster.worker.running import run_job
from tests.roster.conftest import generate, join, page, press_generate
from tests.wards import make_ward, on


def test_a_unit_with_no_roster_says_what_to_do(head, unit):
    assert "Press Generate" in page(head, unit)


def test_generate_makes_the_draft(head, period):
    job = generate(head, period)
    assert (job.state, job.status, job.result["levels"]) == ("done", "optimal", [1])
    assert (period.revision, period.cells.filter(shift__code="D").count()) == (1, 7)
    text = page(head, period)
    assert "Proven best" in text
    assert "1 shift over in all" in text
    assert text.count("data-date=") == 3 * 7


def test_a_double_click_makes_one_job(head, period):
    assert press_generate(head, period) == press_generate(head, period)
    assert "Waiting for its turn" in page(head, period)


def test_a_time_limit_that_is_not_offered_is_refused(head, period):
    assert press_generate(head, period, seconds=10**6) is None
    assert "Choose from the list" in page(head, period)


def test_the_job_solves_the_ward_as_it_was_when_she_pressed(head, period):
    job = press_generate(head, period)
    Leave.objects.bulk_create(
        Leave(member=m, first=period.start, last=period.start) for m in period.unit.memberships.all()
    )
    run_job(job.pk)
    text = page(head, period)
    assert "Proven best" not in text
    assert "there have been changes to leave" in text
    assert "has a shift while on leave" in text


def test_a_draft_that_changed_meanwhile_is_not_overwritten(head, period):
    job = press_generate(head, period)
    Period.objects.update(revision=5)
    run_job(job.pk)
    assert not period.cells.exists()
    assert "Compare it with the draft" in page(head, period)

    proposal = Job.objects.get().proposal.get_absolute_url()
    assert "differs from the draft in 7 cells" in page(head, proposal)
    assert "The draft changed while you were looking" in head.post(proposal, {"revision": 4}, follow=True).text
    assert not period.cells.exists()
    head.post(proposal, {"revision": 5})
    assert period.cells.count() == 7


def test_pins_survive_generating():
    period = create_unit_from_ward(ward=make_ward(nurses=[{"pins": {on(0): "N", on(1): "off"}}]))
    generate(join(period.unit, Role.HEAD), period)
    assert list(period.cells.order_by("date").values_list("shift__code", "pinned")) == [("N", True), (None, True)]


def test_an_impossible_ward_says_why_and_keeps_its_draft(head, period):
    generate(head, period)
    for member in period.unit.memberships.filter(rostered=True):
        Leave.objects.create(member=member, first=period.end, last=period.end)
    assert generate(head, period).status == "infeasible"
    assert period.revision == 1
    assert "Ana, Bo and Cy, Sun 24 Jan: on leave" in page(head, period)


def test_users_text_stays_text_in_the_page_and_the_csv(head, period):
    Person.objects.filter(name="Ana").update(name="=1+1")
    Person.objects.filter(name="Bo").update(name="<b>Zoë</b>")
    Unit.objects.update(name='A "ward"/é')
    generate(head, period)
    assert "<b>Zoë" not in page(head, period)
    response = head.get(f"{period.get_absolute_url()}roster.csv")
    rows = list(csv.reader(io.StringIO(response.content.decode("utf-8-sig"))))
    assert [row[0] for row in rows] == ["nurse", "'=1+1", "<b>Zoë</b>", "Cy"]
    assert rows[0][1:] == [on(day) for day in range(7)]
    assert response["Content-Disposition"] == "attachment; filename*=utf-8''A%20-ward-%C3%A9%202027-01-18%20draft.csv"
