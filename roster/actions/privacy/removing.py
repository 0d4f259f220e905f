"""Removing someone who was added by mistake, and erasing an account that is in no unit."""

from django.db import transaction
from django.db.models import Q

from roster.actions.audit import Subject, audit, erase_from_trail, former_name
from roster.actions.parts import check_unused_by_rules
from roster.actions.privacy import erasing
from roster.actions.units import forget_people
from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.models.accounts import User
from roster.models.audit import AuditEntry
from roster.models.notices import Notice
from roster.models.units import Membership, Person, Unit
from roster.store.locks import lock_persons, lock_unit, lock_with_drafts
from scheduler.words import Words, say


@transaction.atomic
def remove_member(*, user: User, member: Membership) -> None:
    """Once she is gone there is nobody left to anonymise, so the unit forgets her now."""
    unit = member.unit
    lock_with_drafts(unit)
    lock_persons([member.person_id])
    _check_removable(member)

    person = member.person
    name = unit.spell(former_name(person))
    if unit.scenario_of_id:
        erase_from_trail([member.pk], name)
    else:
        units = erasing.with_scenarios([unit.pk])
        by_name = erasing.is_hers_alone(person, unit.pk)
        erasing.erase_members(person, [member.pk], units, name)
        erasing.erase_mentions(person, [member.pk], units, name, by_name=by_name)
        Notice.objects.filter(user=person.user_id or 0, unit=unit).delete()
    audit(user, unit, Subject.PEOPLE, name, before=say("On the staff."))
    member.delete()

    if person.user and person.user != user and not obstacle(person.user):
        erasing.erase_account(person, name)
    forget_people([person.pk])


def _check_removable(member: Membership) -> None:
    check_unused_by_rules(member.unit, "nurse", str(member.pk), str(member))
    is_rostered = member.cells.filter(shift__isnull=False).exists() or member.receipts.exists()
    is_rostered = is_rostered or Catalogue(member.unit).was_named("nurse", str(member.pk))
    if is_rostered and not member.unit.scenario_of_id:
        raise Refusal(say("{member} is in a roster, which must stay as it is. Set a last day instead.", member=member))

    if any(member.pk in people for people in member.unit.sign_offs.values_list("people", flat=True)):
        raise Refusal(say("{member} is in a pay period that is signed off. Set a last day instead.", member=member))


def obstacle(owner: User) -> Words:
    """Why that account cannot be erased; blank if it can."""
    if Membership.objects.filter(person__user=owner).exists():
        return say("{who} is still in a unit.", who=owner.display_name)
    if owner.is_superuser or owner.site_role:
        return say("{who} has a role in the site, and so the account cannot be erased.", who=owner.display_name)
    return ""


@transaction.atomic
def erase_account(*, user: User, owner: User) -> None:
    """Her name is looked for in the units that told her something, or in which she did something."""
    trail = AuditEntry.objects.filter(user=owner).values("unit")
    hers = Unit.objects.filter(Q(pk__in=trail) | Q(pk__in=owner.notices.values("unit"))).order_by("pk")
    for unit in hers:
        lock_unit(unit)
    if refusal := obstacle(owner):
        raise Refusal(refusal)

    person, is_new = Person.objects.get_or_create(user=owner, defaults={"name": owner.username})
    name = str(former_name(person))
    for unit in hers:
        by_name = not is_new and erasing.is_hers_alone(person, unit.pk)
        erasing.erase_mentions(person, [], erasing.with_scenarios([unit.pk]), name, by_name=by_name)
    erasing.erase_account(person, name)
    forget_people([person.pk])
    audit(user, None, Subject.ROLES, name, before=say("An account."), after=say("No account."))
