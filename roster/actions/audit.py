"""Writing the audit trail. Call these in the transaction of what they tell of."""

from collections.abc import Callable
from typing import TypeVar

from roster.models.accounts import User
from roster.models.audit import AuditEntry
from roster.models.history import Timing
from roster.models.units import Contract, Membership, Person, Shift, Unit
from roster.reports.facts import Facts, differences
from scheduler import words
from scheduler.parts.fields import LONGEST_NAME
from scheduler.words import Words, say

Subject = AuditEntry.Subject
Row = TypeVar("Row", Shift, Contract, Membership)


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
    if timing and timing.is_correction and after:
        after = words.with_aside(after, say("a correction"))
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
    unit: Unit | None,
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


def audit_account(user: User | None, owner: User, *, before: Words = "", after: Words) -> None:
    """In the site's own trail."""
    audit(user, None, Subject.ROLES, known_as(owner), before=before, after=after)


def known_as(owner: User) -> Membership | str:
    """By a membership if she has one, so that anonymising her finds the entry."""
    return Membership.objects.filter(person__user=owner).first() or owner.display_name


def audit_export(user: User, unit: Unit | None, about: object, what: Words) -> None:
    """For a file that holds personal data. What is taken from a scenario is told in its real unit."""
    if unit and unit.scenario_of:
        unit = unit.scenario_of.unit
    audit(user, unit, Subject.EXPORTS, about, after=what)


def audit_over_time(
    user: User, subject: str, old: Row, new: Row, facts_of: Callable[[Row], Facts], timing: Timing
) -> None:
    """An entry for each day from which a dated row differs in a new way, as when a coming change is called off."""
    last: tuple[Words, Words] = ("", "")
    for day in sorted({timing.since, *old.days_of_change, *new.days_of_change}):
        if day < timing.since and old.on(day).dated_values == new.on(day).dated_values:
            continue
        before, after = differences(facts_of(old.on(day)), facts_of(new.on(day)))
        if after and (before, after) != last:
            audit(user, new.unit, subject, new, before=before, after=after, timing=timing._replace(since=day))
        last = (before, after)


def former_name(person: Person) -> Words:
    return say("Former member {number}", number=str(person.pk))


def erase_from_trail(members: list[int], name: str) -> None:
    """Someone's details, and the reasons that were given about her. What was done stays, under that name."""
    trail = AuditEntry.objects.filter(member__in=members)
    trail.update(name=name, reason="")
    trail.filter(subject=Subject.PEOPLE).update(before="", after=say("The details are erased."))
