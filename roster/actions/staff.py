from collections.abc import Callable
from datetime import date
from typing import Any

from django.conf import settings
from django.db import transaction

from roster.actions.approvals import watching_the_locks
from roster.actions.audit import Subject, audit, audit_facts, audit_over_time
from roster.actions.books import restate, restate_shared
from roster.actions.parts import check_unused_by_rules
from roster.actions.terms import change_terms, check_still_bound, tell_if_added_again, tell_if_escaping
from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.models.accounts import User
from roster.models.history import Timing
from roster.models.notices import Notice
from roster.models.staff import Invitation
from roster.models.units import Membership, Person, Role, Skill, Unit
from roster.reports.facts import Facts, dated_facts, personal_facts
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.store.locks import lock_people, lock_unit
from roster.store.skills import SkillsBrought
from roster.store.timing import usual_timing
from scheduler.ward import MOST_NURSES
from scheduler.words import say

PERSONS_OWN = ["name", "email", "phone"]  # the same in all of her units
ROLE_TITLES = {Role.NURSE: say("Nurse"), Role.HEAD: say("Head nurse"), Role.ADMIN: say("Admin")}


@transaction.atomic
def save_member(
    *, access: Access, member: Membership, facts: dict[str, Any], timing: Timing | None = None
) -> Membership:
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
    with watching_the_locks(access):
        return store_member(access=access, member=member, facts=facts, timing=timing)


def _check_hers_to_change(access: Access, member: Membership, facts: dict[str, Any]) -> None:
    stored = Membership.objects.select_related("person").filter(pk=member.pk).first()
    role = stored.role if stored else Role.NURSE
    if facts["role"] != role and not access.may(Can.SET_UP):
        raise Refusal(say("Only an admin can give someone a role."), field="role")
    if stored and stored.person.user_id and facts["email"] != stored.person.email:
        raise Refusal(say("Only the account's owner can change this."), field="email")


@transaction.atomic
def store_member(
    *, access: Access, member: Membership, facts: dict[str, Any], timing: Timing | None = None
) -> Membership:
    """Adds her, or changes her. `facts` has values for any of her person's and her membership's fields.

    Her terms change from the day of `timing`, or else from the usual one. That is also a newcomer's first day.
    """
    lock_unit(member.unit)
    timing = timing or usual_timing(member.unit)
    stored = Membership.objects.select_related("person").get(pk=member.pk) if member.pk else None
    member = stored or member
    person = stored.person if stored else Person()
    if person.anonymised_at:
        raise Refusal(
            say("{person} has been anonymised, and cannot be changed. Add them again as a new person.", person=person)
        )

    catalogue = Catalogue(member.unit)
    known_as = (person.name, person.email, person.phone)
    if stored:
        check_identity(access, stored, facts)
    else:
        _check_room(member.unit)
    if stored and member.rostered and facts.get("rostered") is False and not timing.first_day:
        check_unused_by_rules(member.unit, "nurse", str(member.pk), str(member))
    if stored and (facts.get("role", member.role), facts.get("email", person.email)) != (member.role, person.email):
        Invitation.objects.filter(member__person=person).delete()  # a link was given for what she was then

    former = Membership.objects.select_related("person").get(pk=member.pk) if stored else None
    if former:
        former.skill_ids = list(member.skill_ids)
    person.name = facts.get("name", person.name)
    person.email = facts.get("email", person.email)
    person.phone = facts.get("phone", person.phone)
    change_terms(member, {name: value for name, value in facts.items() if name not in PERSONS_OWN}, timing)
    member.is_bank = member.is_bank or member.unit.is_bank
    if former and not access.may(Can.CHANGE_LOCKED_RULES):
        check_still_bound(former, member, timing)

    if not stored or (person.name, person.email, person.phone) != known_as:  # her row is shared with her other units
        person.save(update_fields=PERSONS_OWN if stored else None)
    member.person = person
    member.save()
    member.save_skills()
    _audit(access, former, member, timing, catalogue)
    if former and (day := member.first_difference(former)):
        restate_shared([member.pk], day)
    if former:
        tell_if_escaping(access, former, member, catalogue)
    tell_if_added_again(access.user, former, member)
    return member


def _audit(access: Access, old: Membership | None, new: Membership, timing: Timing, catalogue: Catalogue) -> None:
    def record(subject: str, facts_of: Callable[[Membership], Facts]) -> None:
        before = facts_of(old) if old else {}
        audit_facts(access.user, new.unit, subject, new, before, facts_of(new), Timing(reason=timing.reason))

    record(Subject.PEOPLE, personal_facts)
    if old and old.person.phone and new.person.phone not in ("", old.person.phone):
        audit(
            access.user,
            new.unit,
            Subject.PEOPLE,
            new,
            before=say("A phone number."),
            after=say("Another phone number."),
        )
    if old or new.role != Role.NURSE:
        record(Subject.ROLES, lambda her: {say("role"): ROLE_TITLES[Role(her.role)]})
    if old:
        audit_over_time(access.user, Subject.TERMS, old, new, lambda her: dated_facts(her, catalogue), timing)
    else:
        record(Subject.TERMS, lambda her: dated_facts(her, catalogue))


def check_identity(access: Access, member: Membership, facts: dict[str, Any]) -> None:
    known_by = {"name": member.person.name, "email": member.person.email}
    if settings.PROVIDER and settings.PROVIDER.staff_claim:  # it is then a way into her account
        known_by["staff_number"] = member.staff_number
    for name, value in known_by.items():
        is_changed = name in facts and facts[name] != value
        if is_changed and not access.may_rename(member.person):
            message = say("{member} is in other units too, so only the site's admin can change this.", member=member)
            raise Refusal(message, field=name)

    ends = facts.get("ends")
    if member == access.member and not access.user.is_superuser and ends and ends < member.unit.today():
        message = say("That day has passed, so you would be locked out of the unit at once. Ask an admin to set it.")
        raise Refusal(message, field="ends")


@transaction.atomic
def share_person(*, user: User, unit: Unit, person: Person) -> Membership:
    """Adds someone who works in another unit, so that her shifts there and here count together."""
    lock_unit(unit)
    _check_room(unit)
    if person.anonymised_at or not person.memberships.filter(is_agency=False).exists():
        raise Refusal(say("{person} is not on any unit's staff, and so cannot be shared.", person=person))
    if unit.memberships.filter(person__name=person.name).exists():
        raise Refusal(say("The unit already has someone called {person}.", person=person))
    Invitation.objects.filter(member__person=person).delete()  # it was given for fewer units
    member = unit.memberships.create(person=person, starts=usual_timing(unit).first_day, is_bank=unit.is_bank)
    bring_skills(member)
    audit_facts(user, unit, Subject.PEOPLE, member, {}, personal_facts(member))
    audit_facts(user, unit, Subject.TERMS, member, {}, dated_facts(member, Catalogue(unit)))
    tell_if_added_again(user, None, member)
    return member


def bring_skills(member: Membership) -> None:
    """Gives a newcomer those of the unit's skills that she has in her other units, with their expiries."""
    others = list(member.person.memberships.exclude(pk=member.pk).filter(unit__scenario_of=None))
    brought = SkillsBrought(others)
    day = max(member.starts or date.min, member.unit.today())
    member.skill_ids = []
    for skill in member.unit.skills.all():
        lasts = [brought.last_day_of(skill, other, day) for other in others if brought.has(skill, other, day)]
        if lasts:
            member.skill_ids.append(skill.pk)
        if lasts and max(lasts) < date.max:
            member.expiries[skill.pk] = max(lasts)

    # What another of them includes goes without saying, unless it outlasts that.
    lasting = [pk for pk in member.skill_ids if pk not in member.expiries]
    included = set(
        Skill.objects.filter(included_by__in=lasting).exclude(includes__in=lasting).values_list("pk", flat=True)
    )
    member.skill_ids = [pk for pk in member.skill_ids if pk not in included]
    member.save(update_fields=["expiries"])
    member.save_skills()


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

    audit(access.user, member.unit, Subject.ROLES, member, before=say("An account."), after=say("No account."))
    Notice.objects.filter(user=person.user_id, unit=member.unit).delete()
    if person.memberships.exclude(pk=member.pk).exists():  # the account keeps its other units
        member.person = Person.objects.create(name=person.name)
        member.save(update_fields=["person"])
        restate([person.pk, member.person_id], date.min)
    else:
        Person.objects.filter(pk=person.pk).update(user=None, feed_token="")


def _check_room(unit: Unit) -> None:
    if unit.memberships.exclude(ends__lt=unit.today()).count() >= MOST_NURSES:
        raise Refusal(say("A unit can have {most_nurses} people at most.", most_nurses=MOST_NURSES))
