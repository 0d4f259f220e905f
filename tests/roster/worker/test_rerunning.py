"""A published roster's search, run again from its job."""

from io import StringIO
from unittest.mock import patch

import pytest
from django.core.management import CommandError, call_command

from roster.bridge.building import build_ward
from roster.bridge.loading import create_unit_from_ward
from roster.models.jobs import Job
from roster.models.rosters import Proposal
from roster.models.units import Role
from roster.store.drafts import as_roster, draft_cells
from roster.worker.running import run_job
from tests.roster.conftest import generate, join, page, publish, url
from tests.roster.worker.test_jobs import run_and_press
from tests.wards import hard_ward


def rerun(period, *options):
    with patch("roster.management.commands.rerun.require_database"):  # which would close the test's connection
        call_command("rerun", period.unit.name, str(period.start), *options, stdout=(output := StringIO()))
    return output.getvalue()


def test_a_search_that_was_stopped_by_hand_gives_its_roster_again_after_the_ward_has_changed(monkeypatch, settings):
    settings.SOLVER_CORES = 3
    period = create_unit_from_ward(ward=hard_ward())
    head = join(period.unit, Role.HEAD)
    head.post(url("generate", period.unit, period))
    job = Job.objects.get()
    run_and_press(monkeypatch, job, head, "stop")
    assert (job.snapshot.stops_by_itself, job.time_limit, job.result["rerun"]["cores"]) == (True, 120, 3)
    assert "the difference is" in page(head, period)

    publish(head, period)
    period.unit.rules.all().delete()
    assert "it gives the same roster" in rerun(period)


def test_it_says_when_there_is_nothing_to_run_or_the_roster_differs(head, period):
    job = generate(head, period)
    with pytest.raises(CommandError, match="has no published version"):
        rerun(period)
    publish(head, period)
    with pytest.raises(CommandError, match="has no version 2"):
        rerun(period, "--number=2")
    assert "Version 1 came from" in rerun(period, "--number=1")

    Proposal.objects.update(cells={nurse: [None] * len(line) for nurse, line in job.proposal.cells.items()})
    with pytest.raises(CommandError, match="another roster"):
        rerun(period)
    Job.objects.update(result=job.result | {"rerun": None})
    with pytest.raises(CommandError, match="the clock had a part"):
        rerun(period)


def test_a_search_that_carried_on_from_an_earlier_attempt_cannot_be_run_again(head, period):
    job = generate(head, period)
    best = as_roster(period, build_ward(period), draft_cells(period))
    job.proposal.delete()
    Job.objects.update(state=Job.State.QUEUED, best=best)
    run_job(job.pk)
    assert (bool(job.result["rerun"]), Job.objects.get().result["rerun"]) == (True, None)
