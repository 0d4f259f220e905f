"""Writing the audit trail. Call these in the transaction of what they tell of."""

from roster.models.accounts import User
from roster.models.audit import AuditEntry
from roster.models.history import Timing
from roster.models.units import Membership, Unit
from roster.reports.facts import Facts, differences
from scheduler.parts.fields import LONGEST_NAME
from scheduler.words import Words

Subject = AuditEntry.Subject


def audit(
    user: User | None,
    unit: Unit | None,
    subject: str,
    about: object,
    *,
    before: Words = "",
    after: Words = "",
    timing: Timing | None = None,
    reason: str = "",
) -> None:
    """`about` is a membership, or anything else by its name. With no unit, the entry is the site's own."""
    AuditEntry.objects.create(
        user=user,
        unit=unit,
        subject=subject,
        member=about if isinstance(about, Membership) else None,
        name=str(about)[:LONGEST_NAME],
        before=before,
        after=after,
        holds_from=timing.first_day if timing else None,
        reason=timing.reason if timing else reason,
    )


def audit_facts(
    user: User | None,
    unit: Unit,
    subject: str,
    about: object,
    before: Facts,
    after: Facts,
    timing: Timing | None = None,
) -> None:
    """Tells only those that differ, and nothing if none does."""
    old, new = differences(before, after)
    if old or new:
        audit(user, unit, subject, about, before=old, after=new, timing=timing)


def audit_export(user: User, unit: Unit | None, about: object, what: Words) -> None:
    """For a file that holds personal data. What is taken from a scenario is told in its real unit."""
    if unit and unit.scenario_of:
        unit = unit.scenario_of.unit
    audit(user, unit, Subject.EXPORTS, about, after=what)
