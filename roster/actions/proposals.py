"""Proposals: how a whole roster gets into a draft."""

from contextlib import suppress

from django.db import transaction

from roster.actions.drafts import write_draft
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.entries import Draft
from roster.models.jobs import Job
from roster.models.rosters import Period, Proposal
from roster.store.drafts import with_shifts
from roster.store.locks import locked_period
from scheduler import Roster
from scheduler.words import Words, say

TITLES: dict[str, Words] = {
    Job.Kind.GENERATE: say("Generated roster"),
    Job.Kind.NEAREST: say("The nearest roster"),
    Job.Kind.REPAIR: say("The repair"),
    Job.Kind.EXPLAIN: say("What it would take"),
}


@transaction.atomic
def propose_result(*, job: Job, period: Period, roster: Roster, title: Words = "") -> Proposal:
    """A generated roster goes straight in if the draft has not changed since she pressed Generate."""
    proposal = Proposal.objects.create(
        period=period,
        job=job,
        title=title or TITLES[job.kind],
        cells=job.snapshot.cells_of(roster),
        base_revision=job.base_revision,
    )
    if job.kind == Job.Kind.GENERATE:
        with suppress(Refusal):
            accept_proposal(proposal=proposal, revision=job.base_revision, user=job.requested_by)
    return proposal


@transaction.atomic
def accept_proposal(*, proposal: Proposal, revision: int, user: User | None, work: Draft | None = None) -> None:
    """`revision` is that of the draft which she compared it with. `work` has study days that come or go with it."""
    period = locked_period(proposal.period)
    if period.revision != revision:
        raise Refusal(say("The draft changed while you were looking. Compare the two again before you accept."))
    changes = with_shifts(period, proposal.cells)
    for key, entry in (work or {}).items():
        changes[key] = changes.get(key, entry)._replace(work=entry.work)
    write_draft(period, changes, user=user, label=proposal.title)
    proposal.became_revision = period.revision
    proposal.save(update_fields=["became_revision"])
