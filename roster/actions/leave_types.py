"""The site's types of leave, people's own entitlements, and how many may be away at once."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.db import transaction
from django.utils import timezone

from roster.actions.audit import Subject, audit_facts
from roster.actions.books import restate
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.leave import Leave
from roster.models.leave_types import Entitlement, LeaveType
from roster.models.units import Membership, Unit
from roster.reports.leave_facts import entitlement_facts, limit_facts, type_facts
from roster.store.entitlements import Entitlements
from roster.store.leave import leave_types, lost_to
from roster.store.locks import lock_persons, lock_unit
from scheduler.words import say


@transaction.atomic
def save_leave_type(*, user: User, key: str, facts: dict[str, Any], since: date) -> LeaveType:
    """With a blank key, it is a new one. New terms reach the leave that begins on or after `since`."""
    types = leave_types()
    leave_type = types.pop(key) if key else LeaveType(key=facts["name"])
    names = {text.casefold() for each in types.values() for text in (each.key, str(each))}
    if (facts["name"] or key).casefold() in names:
        raise Refusal(say("Another type has this name, or had it first."), field="name")

    old = leave_type.allowance
    new = facts["allowance"]
    if old and new and old.counts_in != new.counts_in and Entitlement.objects.filter(kind=key).exists():
        raise Refusal(
            say("Some people have figures of their own, which would then mean something else."), field="counts_in"
        )

    today = timezone.localdate()
    if old and new and (years := new.year_of(today) - old.year_of(today)):
        _renumber_years(key, by=years)

    before = type_facts(leave_type) if key else {}
    has_new_terms = leave_type.terms != facts["terms"]
    for name, value in facts.items():
        setattr(leave_type, name, value)
    leave_type.save()
    if has_new_terms or since == date.min:
        _apply_terms(leave_type, since)
    audit_facts(user, None, Subject.LEAVE, str(leave_type), before, type_facts(leave_type))
    return leave_type


def _renumber_years(kind: str, by: int) -> None:
    """When the leave year moves, people's own figures for the running one stay with the running one."""
    rows = Entitlement.objects.filter(kind=kind)
    for year in sorted(set(rows.values_list("year", flat=True)), reverse=by > 0):
        rows.filter(year=year).update(year=year + by)


def _apply_terms(leave_type: LeaveType, since: date) -> None:
    reached = Leave.objects.standing().filter(kind=leave_type.key, first__gte=since, member__unit__scenario_of=None)
    lock_persons(reached.values("member__person"))
    rows = [leave for leave in reached.select_related("member") if leave.terms != leave_type.terms]
    for leave in rows:
        leave.terms = leave_type.terms
        leave.lost = lost_to(leave) if leave.state == Leave.State.APPROVED else {}
        leave.save(update_fields=["terms", "lost"])
    if rows:
        restate({leave.member.person_id for leave in rows}, min(leave.first for leave in rows))


@transaction.atomic
def set_entitlement(
    *, user: User, member: Membership, kind: str, year: int, figures: Mapping[str, float | None]
) -> None:
    """`figures` has her own `amount`, what is `carried` into that year, or both. None is the usual one."""
    lock_persons([member.person_id])
    accounts = Entitlements([member.person_id])
    leave_type = accounts.types.get(kind)
    if leave_type is None or leave_type.allowance is None:
        raise Refusal(say("That type of leave is no longer drawn from an entitlement."))

    key = {"person_id": member.person_id, "kind": kind, "year": year}
    row = Entitlement.objects.filter(**key).first() or Entitlement(**key)
    before = entitlement_facts(row, leave_type)
    if row.pk is None or figures.get("amount", row.amount) != row.amount:
        row.weekly_hours = accounts.weekly_hours(member, leave_type.allowance, year)
    row.amount = figures.get("amount", row.amount)
    row.carried = figures.get("carried", row.carried)
    if row.amount is not None or row.carried is not None:
        row.save()
    elif row.pk:
        row.delete()
    audit_facts(user, member.unit, Subject.LEAVE, member, before, entitlement_facts(row, leave_type))


@transaction.atomic
def set_leave_limits(*, user: User, unit: Unit, limits: Mapping[int | None, int | None]) -> None:
    """By a skill's id, or None for the whole ward."""
    lock_unit(unit)
    before = limit_facts(unit)
    for skill, most in limits.items():
        unit.leave_limits.filter(skill=skill).delete()
        if most is not None:
            unit.leave_limits.create(skill_id=skill, most=most)
    audit_facts(user, unit, Subject.LEAVE, unit, before, limit_facts(unit))
