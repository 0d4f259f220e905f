"""What the site's admin sets for all of it."""

from typing import Any

from django.db import transaction

from roster.actions.audit import Subject, audit_facts
from roster.actions.factors import factors_of
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.site import Site
from roster.reports.facts import Facts
from roster.store.locks import locked_site
from scheduler.words import nouns, say

KEPT = {
    "job_days": say("searches are kept"),
    "proposal_days": say("proposals are kept"),
    "edit_days": say("edits are kept"),
    "notice_days": say("notices are kept"),
}


@transaction.atomic
def change_site(*, user: User, facts: dict[str, Any]) -> None:
    site = locked_site()
    if facts["managers_need_factor"] and not site.managers_need_factor and not factors_of(user).exists():
        text = say("Add a second factor to your own account first.")
        raise Refusal(text, field="managers_need_factor")

    before = _facts(site)
    for name, value in facts.items():
        setattr(site, name, value)
    site.save(update_fields=list(facts))
    audit_facts(user, None, Subject.SETUP, say("Site settings"), before, _facts(site))


def _facts(site: Site) -> Facts:
    facts: Facts = {say("managers need a second factor"): say("yes") if site.managers_need_factor else say("no")}
    for name, title in KEPT.items():
        days = getattr(site, name)
        facts[title] = nouns.DAYS.counted(days) if days else say("for good")
    return facts
