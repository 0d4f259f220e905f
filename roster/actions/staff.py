from collections.abc import Iterable
from typing import Any

from django.db import transaction

from roster.actions.units import check_unused_by_rules, forget_people
from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.models.notices import Notice
from roster.models.staff import Invitation
from roster.models.units import Contract, Membership, Person, Role, Skill, Unit
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.store.locks import lock_people, lock_unit, lock_with_drafts
from scheduler.parts.staff import Nurse
from scheduler.rules import AnyRule
from scheduler.ward import MOST_NURSES
from scheduler.words import Words, say


@transaction.atomic
def save_member(*, access: Access, member: Membership, facts: dict[str, Any]) -> Membership:
    """Stores someone who is entered by hand. An import or a scenario settles namesakes itself, for a whole list."""
    lock_unit(member.unit)
    _check_hers_to_change(access, member, facts)

    names = dict(member.unit.memberships.values_list("pk", "person__name"))
    old_name = names.pop(member.pk, None)
    if facts["name"] != old_name and facts["name"].casefold() in map(str.casefold, names.values()):
        raise Refusal(say("Someone in the unit has this name. Add an initial to tell them apart."), field="name")

    others = member.unit.memberships.exclude(pk=member.pk)
    if facts["staff_number"] and (other := others.filter(staff_number=facts["staff_number"]).first()):
        raise Refusal(say("That is {other}'s number.", other=other), field="staff_number")
    if facts["starts"] and facts["ends"] and facts["ends"] < facts["starts"]:
        raise Refusal(say("The last day cannot be before the first."), field="ends")
    return store_member(access=access, member=member, facts=facts)


def _check_hers_to_change(access: Access, member: Membership, facts: dict[str, Any]) -> None:
    stored = Membership.objects.select_related("person").filter(pk=member.pk).first()
    role = stored.role if stored else Role.NURSE
    if facts["role"] != role and not access.may(Can.SET_UP):
        raise Refusal(say("Only an admin can give someone a role."), field="role")
    if stored and stored.person.user_id and facts["email"] != stored.person.email:
        raise Refusal(say("Only the account's owner can change this."), field="email")


@transaction.atomic
def store_member(*, access: Access, member: Membership, facts: dict[str, Any]) -> Membership:
    """Adds her, or changes her. `facts` has values for any of her person's and her membership's fields."""
    lock_unit(member.unit)
    stored = Membership.objects.select_related("person").get(pk=member.pk) if member.pk else None
    member = stored or member
    person = stored.person if stored else Person()
    if person.anonymised_at:
        raise Refusal(
            say("{person} has been anonymised, and cannot be changed. Add them again as a new person.", person=person)
        )

    known_as = (person.name, person.email)
    if stored:
        check_identity(access, stored, facts)
    bound_by = _locked_rules_on(member) if stored and not access.may(Can.CHANGE_LOCKED_RULES) else set()
    if not stored:
        _check_room(member.unit)
    elif member.rostered and facts.get("rostered") is False:
        check_unused_by_rules(member.unit, "nurse", str(member.pk), str(member))
    if stored and (facts.get("role", member.role), facts.get("email", person.email)) != (member.role, person.email):
        Invitation.objects.filter(member__person=person).delete()  # a link was given for what she was then

    for name, value in facts.items():
        if name != "skills":
            setattr(person if name in ("name", "email") else member, name, value)
    if not stored or (person.name, person.email) != known_as:  # her row is shared with her other units
        person.save(update_fields=["name", "email"] if stored else None)

    member.person = person
    member.save()
    if "skills" in facts:
        member.skills.set(facts["skills"])
    if bound_by and (lifted := sorted(bound_by - _locked_rules_on(member))):
        raise Refusal(lifted_rule(member, lifted[0]))
    return member


def check_identity(access: Access, member: Membership, facts: dict[str, Any]) -> None:
    for name in ("name", "email"):
        is_changed = name in facts and facts[name] != getattr(member.person, name)
        if is_changed and not access.may_rename(member.person):
            message = say("{member} is in other units too, so only the site's admin can change this.", member=member)
            raise Refusal(message, field=name)

    ends = facts.get("ends")
    if member == access.member and not access.user.is_superuser and ends and ends < member.unit.today():
        message = say("That day has passed, so you would be locked out of the unit at once. Ask an admin to set it.")
        raise Refusal(message, field="ends")


def _locked_rules_on(member: Membership) -> set[str]:
    return locked_rules_for(Catalogue(member.unit).rules.values(), str(member.pk), member.skills.all(), member.contract)


def locked_rules_for(
    rules: Iterable[AnyRule], key: str, skills: Iterable[Skill], contract: Contract | None
) -> set[str]:
    nurse = Nurse(
        name=key, skills=tuple({skill.name for skill in skills}), contract=contract.name if contract else None
    )
    return {
        rule.name
        for rule in rules
        if rule.locked and rule.who.covers(nurse) and (contract or getattr(rule, "relative_to", None) != "contract")
    }


def lifted_rule(member: Membership, rule: str) -> Words:
    text = say("That would take {member} out of the union's rule “{rule}”, so only an admin can do it.")
    return text.having(member=member, rule=rule)


@transaction.atomic
def share_person(*, unit: Unit, person: Person) -> Membership:
    """Adds someone who works in another unit, so that her shifts there and here count together."""
    lock_unit(unit)
    _check_room(unit)
    if person.anonymised_at or not person.memberships.filter(is_agency=False).exists():
        raise Refusal(say("{person} is not on any unit's staff, and so cannot be shared.", person=person))
    if unit.memberships.filter(person__name=person.name).exists():
        raise Refusal(say("The unit already has someone called {person}.", person=person))
    Invitation.objects.filter(member__person=person).delete()  # it was given for fewer units
    return unit.memberships.create(person=person)


@transaction.atomic
def remove_member(*, member: Membership) -> None:
    lock_with_drafts(member.unit)
    check_unused_by_rules(member.unit, "nurse", str(member.pk), str(member))
    is_rostered = member.cells.filter(shift__isnull=False).exists() or member.receipts.exists()
    if is_rostered and not member.unit.scenario_of_id:
        raise Refusal(say("{member} is in a roster, which must stay as it is. Set a last day instead.", member=member))
    member.delete()
    forget_people([member.person_id])


@transaction.atomic
def unlink_account(*, access: Access, member: Membership) -> None:
    """For an invitation that the wrong person took. She keeps her rosters and wishes, and can be invited again."""
    if member == access.member and not access.user.is_superuser:
        raise Refusal(say("That would lock you out of the unit. Ask another admin."))

    lock_unit(member.unit)
    lock_people(member.unit)
    person = Person.objects.get(memberships=member)
    if person.user_id is None:
        return

    Notice.objects.filter(user=person.user_id, unit=member.unit).delete()
    if person.memberships.exclude(pk=member.pk).exists():  # the account keeps its other units
        member.person = Person.objects.create(name=person.name)
        member.save(update_fields=["person"])
    else:
        Person.objects.filter(pk=person.pk).update(user=None, feed_token="")


def _check_room(unit: Unit) -> None:
    if unit.memberships.exclude(ends__lt=unit.today()).count() >= MOST_NURSES:
        raise Refusal(say("A unit can have {most_nurses} people at most.", most_nurses=MOST_NURSES))
