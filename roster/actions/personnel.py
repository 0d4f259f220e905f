"""What a feed from personnel says of someone. Saying the same again, on any later night, changes nothing."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db import transaction

from roster.actions.staff import PERSONS_OWN, save_member, share_person
from roster.actions.terms import keep_off_rosters_before
from roster.base.refusal import Refusal
from roster.models.history import Timing
from roster.models.units import Membership, Person, Role, Unit
from roster.store.access import Access, units_of
from roster.store.capabilities import Can
from roster.store.locks import lock_unit
from roster.store.timing import chosen_timing, usual_timing
from scheduler import words
from scheduler.words import say

TERMS = ("contract_id", "skill_ids", "rostered", "counts_toward_cover")
Facts = dict[str, Any]


@transaction.atomic
def take_from_feed(
    *, access: Access, number: str, facts: Facts, holds_from: date | None, is_correction: bool, reason: str
) -> Membership:
    """Adds her, or changes what `facts` gives. Her contract and skills are given by name."""
    unit = access.unit
    lock_unit(unit)
    facts = _with_ids(unit, facts) | {"staff_number": number}
    member = _already_here(unit, number, facts.get("name"))
    if member is None and "name" not in facts:
        raise Refusal(say("Nobody has this staff number, and a new person needs a name."), field="name")
    if member is None and (person := _in_another_unit(access, number, facts["name"])):
        member = share_person(user=access.user, unit=unit, person=person)
        holds_from = None
        if member.starts and facts.get("starts", member.starts) < member.starts:
            keep_off_rosters_before(member, member.starts)  # as any newcomer waits
            member.save()
    if member is None:
        newcomer = {"role": Role.NURSE, "email": "", **facts}
        timing = usual_timing(unit)._replace(reason=reason)
        return save_member(access=access, member=Membership(unit=unit), facts=newcomer, timing=timing)

    is_too_late = holds_from and holds_from < unit.today() and not is_correction
    day = _timing(unit, None if is_too_late else holds_from, is_correction).since
    news = _news(member, facts, day, is_correction)
    if not news:
        return member
    if not access.may_manage(member):
        raise Refusal(say("Only an admin can change another head nurse or an admin."))

    timing = _timing(unit, holds_from, is_correction) if news.keys() & set(TERMS) else usual_timing(unit)
    person = member.person
    as_she_is = {"name": person.name, "email": person.email, "role": member.role, "staff_number": number}
    timing = timing._replace(reason=reason, shown=timing.since)  # a change that is planned for later still happens
    return save_member(access=access, member=member, facts=as_she_is | news, timing=timing)


def _timing(unit: Unit, day: date | None, is_correction: bool) -> Timing:
    try:
        return chosen_timing(unit, day, is_correction=is_correction)
    except Refusal as refusal:
        raise Refusal(refusal.args[0], field="holds_from") from None


def _already_here(unit: Unit, number: str, name: str | None) -> Membership | None:
    """Someone who was typed in without a number gets hers by her name."""
    staff = unit.memberships.filter(is_agency=False, person__anonymised_at=None).select_related("person")
    return staff.filter(staff_number=number).first() or staff.filter(staff_number="", person__name=name).first()


def _in_another_unit(access: Access, number: str, name: str) -> Person | None:
    """Each unit numbers its own staff, so the name must be the same too."""
    led = [each.unit.pk for each in units_of(access.user) if each.may(Can.REACH_PEOPLE)]
    theirs = Membership.objects.filter(unit__in=led, staff_number=number, person__name=name, is_agency=False)
    people = {member.person for member in theirs.select_related("person")}
    return people.pop() if len(people) == 1 else None


def _with_ids(unit: Unit, given: Facts) -> Facts:
    facts = dict(given)
    if "contract" in facts:
        name = facts.pop("contract")
        facts["contract_id"] = name and _ids(unit.contracts.all(), [name], "contract")[0]
    if "skills" in facts:
        facts["skill_ids"] = list(dict.fromkeys(_ids(unit.skills.all(), facts.pop("skills"), "skills")))
    if "skills_valid_until" in facts:
        lasts = facts.pop("skills_valid_until")
        skills = _ids(unit.skills.all(), lasts, "skills_valid_until")
        facts["expiries"] = dict(zip(skills, lasts.values(), strict=True))
    return facts


def _ids(rows: Iterable[Any], names: Iterable[str], field: str) -> list[int]:
    known = {row.name: row.pk for row in rows}
    ids = {name.casefold(): pk for name, pk in known.items()} | known
    found = []
    for name in names:
        if (pk := ids.get(name) or ids.get(name.casefold())) is None:
            text = say("The unit has no “{name}”. It has: {others}.")
            others = words.listed(map(words.quoted, known), most=10) or say("none")
            raise Refusal(text.having(name=name, others=others), field=field)
        found.append(pk)
    return found


def _news(member: Membership, facts: Facts, day: date, is_correction: bool) -> Facts:
    """Those that are not so already, on that day."""
    news = {}
    for name, value in facts.items():
        if name in PERSONS_OWN:
            stored = getattr(member.person, name)
        else:
            stored = getattr(member.on(day) if name in TERMS else member, name)
        if (set(stored) != set(value)) if name == "skill_ids" else (stored != value):
            news[name] = value

    if member.person.user_id:  # her address is then her own to change
        news.pop("email", None)
    starts = news.get("starts")
    if starts and (starts in member.steps("on_staff") or (_is_renewal(member, starts) and not is_correction)):
        del news["starts"]
        if (news.get("ends") or date.max) < starts:  # it is her last day of the time before
            del news["ends"]
    if news.get("rostered") and member.ever("rostered") == [False, True]:  # she waits for her first roster
        del news["rostered"]
    if member.is_bank and member.unit.is_bank:
        news.pop("is_bank", None)
    return news


def _is_renewal(member: Membership, starts: date) -> bool:
    """Whether that is the first day of a later contract, for someone who was here before it and has not left."""
    if not (member.starts or date.min) < starts <= (member.ends or date.max):
        return False
    has_begun = member.starts is not None and member.starts <= member.unit.today()
    return has_begun or member.duties.filter(date__lt=starts).exists()
