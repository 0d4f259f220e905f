from django.db import transaction

from roster.actions.proposals import accept_proposal, propose_result
from roster.actions.rules import save_rule
from roster.base.refusal import Refusal
from roster.bridge.building import build_ward
from roster.bridge.catalogue import Catalogue
from roster.bridge.snapshots import changes_since
from roster.models.jobs import Job
from roster.models.rosters import Period
from roster.store.access import Access
from roster.store.locks import lock_unit, locked_period
from roster.store.timing import timing_for
from scheduler.rules.base import Easing
from scheduler.words import Words, say

UNDER_WAY = say("This roster is published and has begun, and a new search would change days that have been worked.")


def is_under_way(period: Period) -> bool:
    return period.start <= period.unit.today() and period.versions.exists()


def changes_since_asking(job: Job, period: Period) -> list[Words]:
    changes = changes_since(job.snapshot, build_ward(period))
    return changes if job.base_revision == period.revision else [*changes, say("the draft")]


@transaction.atomic
def take_trade(*, access: Access, period: Period, job: Job, place: int) -> None:
    """Eases the goal in the rule book, and makes the roster that was found with it the draft."""
    lock_unit(access.unit)
    period = locked_period(period)
    trade = job.result["trades"][place]
    taken = period.proposals.filter(job=job).first()
    if taken and taken.title == _title(trade["rule"]):
        return  # a second click

    if is_under_way(period):
        raise Refusal(UNDER_WAY)

    timing = timing_for(period)
    catalogue = Catalogue(access.unit, timing.shown)
    row = next((row for row in catalogue.rules if row.name == trade["rule"]), None)
    if taken or row is None or changes_since_asking(job, period):
        raise Refusal(say("The ward or the draft has changed since that answer. Ask again."))

    eased = catalogue.rules[row].eased(Easing(row.name, trade["key"], trade["figure"], ""))
    save_rule(access=access, row=row, rule=eased, detail=say("Taken from “What would ease it?”"), timing=timing)
    proposal = propose_result(job=job, period=period, roster=trade["roster"], title=_title(trade["rule"]))
    accept_proposal(proposal=proposal, revision=job.base_revision, user=access.user)


def _title(rule: str) -> Words:
    return say("With “{rule}” eased", rule=rule)
