"""Changing someone's terms from a day: her contract, her skills, and when she is on the staff."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from roster.actions.notices import notify_admins
from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.models.accounts import User
from roster.models.audit import AuditEntry
from roster.models.history import A_DAY, Steps, Timing
from roster.models.rules import Rule
from roster.models.units import Contract, Membership, Skill
from roster.store.access import Access
from roster.store.timing import published_periods
from scheduler import words
from scheduler.formats.spreadsheets import folded
from scheduler.parts.staff import Nurse
from scheduler.rules import AnyRule
from scheduler.words import Words, say
from scheduler.words.storing import with_own_words

LATELY = timedelta(days=120)


def change_terms(member: Membership, facts: dict[str, Any], timing: Timing) -> None:
    """Nothing is saved. A contract and skills can be given as rows, or as `contract_id` and `skill_ids`."""
    facts = dict(facts)
    if "contract" in facts:
        contract = facts.pop("contract")
        facts["contract_id"] = contract and contract.pk
    if "skills" in facts:
        facts["skill_ids"] = list(dict.fromkeys(skill.pk for skill in facts.pop("skills")))
    expiries = facts.pop("expiries", member.expiries)
    left = member.ends
    back = day_of_return(member, facts, timing)
    # A last day that is just lifted opens the unit to her at once, though she waits for the next roster.
    opens = back if timing.is_chosen or back == facts.get("starts") else member.unit.today()
    if back:
        facts["starts"] = member.starts
        if facts.get("ends", left) == left:
            facts["ends"] = None

    is_new = member.pk is None
    days = (member.starts, left)
    if back or expiries != member.expiries or (facts.get("starts", days[0]), facts.get("ends", left)) != days:
        timing = timing._replace(is_chosen=False)  # the day may be meant for these alone
    planned = {name: member.steps(name) for name in ("contract_id", "rostered", "counts_toward_cover")}
    member.change(facts, timing)
    _check_not_joined(member, planned, timing)
    if is_new and member.rostered and timing.first_day:
        _join(member, timing.first_day)
    if member.starts and member.ends and member.ends < (back or member.starts):
        raise Refusal(say("The last day cannot be before the first."), field="ends")
    if back and left and opens:
        _leave_a_gap(member, "rostered", left, back)
        _leave_a_gap(member, "on_staff", left, opens)

    # An expiry has a day of its own, so it need not wait for the next roster.
    held = {skill for skills in member.ever("skill_ids") for skill in skills}
    from_today = Timing(min(timing.since, member.unit.today()), overrules=date.max)
    member.change({"expiries": {skill: last for skill, last in expiries.items() if skill in held}}, from_today)


def _leave_a_gap(member: Membership, fact: str, left: date, back: date) -> None:
    steps = {day: value for day, value in member.steps(fact).items() if not left < day < back}
    member.rewrite(fact, steps | {left + A_DAY: False} | {back: getattr(member.on(back), fact)})


def _check_not_joined(member: Membership, planned: dict[str, Steps], timing: Timing) -> None:
    """One absence that runs on into the next may as well be meant to end before it."""
    if not timing.is_by_hand or timing.until < date.max:
        return
    after = max(timing.since, member.unit.today())
    for name, steps in planned.items():
        if joined := [day for day in steps if day > after and day not in member.steps(name)]:
            text = say(
                "The same is planned from {day}. Give the last day of this change, or bring that one forward with"
                " “Move or call off”."
            )
            raise Refusal(text.having(day=words.full_date(joined[0])), field="holds_until")


def _join(member: Membership, usual_day: date) -> None:
    """A newcomer is in no roster that has ended, even if she was hired years ago."""
    today = member.unit.today()
    last = member.ends or date.max
    running = published_periods(member.unit).filter(end__gte=today).first()
    if member.starts is None and last >= today:
        member.starts = usual_day if usual_day <= last else today
    elif (member.starts or date.min) < min(today, running.start if running else today):
        keep_off_rosters_before(member, usual_day)


def keep_off_rosters_before(member: Membership, day: date) -> None:
    member.rewrite("rostered", {date.min: False, day: True})


def day_of_return(member: Membership, facts: dict[str, Any], timing: Timing) -> date | None:
    """She returns on a first day that comes after her last, or when a last day that has passed is lifted."""
    if member.pk is None or member.ends is None:
        return None
    if (starts := facts.get("starts")) and starts > member.ends:
        return starts
    is_lifted = (facts.get("ends", member.ends) or date.max) >= timing.since > member.ends
    was_a_mistake = member.duties.filter(date__gt=member.ends).exists()
    return timing.since if member.has_left and is_lifted and not was_a_mistake else None


def check_still_bound(old: Membership, new: Membership, timing: Timing) -> None:
    """Refuses terms that would take her out of a locked rule on any day."""
    for day in sorted({timing.since, *(day for day in new.days_of_change if day > timing.since), date.max}):
        catalogue = Catalogue(new.unit, day)
        if lifted := sorted(_locked_rules_on(old, catalogue) - _locked_rules_on(new, catalogue)):
            raise Refusal(lifted_rule(new, lifted[0]))


def _locked_rules_on(member: Membership, catalogue: Catalogue, *, with_expired: bool = True) -> set[str]:
    her = member.on(catalogue.day)
    held = her.skill_ids if with_expired else member.valid_skill_ids(catalogue.day)
    skills = [catalogue.every_skill[pk] for pk in held]
    contract = catalogue.every_contract.get(her.contract_id or 0)
    return locked_rules_for(catalogue.rules.values(), str(member.pk), skills, contract)


def locked_rules_for(
    rules: Iterable[AnyRule], key: str, skills: Iterable[Skill], contract: Contract | None
) -> set[str]:
    nurse = Nurse(
        name=key, skills=tuple({skill.name for skill in skills}), contract=contract.name if contract else None
    )
    return {
        rule.name
        for rule in rules
        if rule.locked and not rule.is_cover  # which counts her, and does not bind her
        if rule.who.covers(nurse) and (contract or getattr(rule, "relative_to", None) != "contract")
    }


def lifted_rule(member: Membership, rule: str) -> Words:
    text = say("That would take {member} out of the union's rule “{rule}”, so only an admin can do it.")
    return text.having(member=member, rule=rule)


def tell_if_escaping(access: Access, old: Membership, new: Membership, catalogue: Catalogue) -> None:
    """Someone who is ended or renamed could be added afresh, free of the locked rules that name her."""
    if access.is_scenario:
        return
    path = reverse("person", args=[new.unit_id, new.pk])
    if new.expiries != old.expiries:
        before, after = (_locked_rules_on(her, catalogue, with_expired=False) for her in (old, new))
        if lifted := sorted(before - after):
            news = say("A skill of {member}'s is to expire, which takes them out of the union's “{rule}”")
            notify_admins(new.unit, news.having(member=new.in_words, rule=lifted[0]), path, but=access.user)

    rules = catalogue.locked_rules_naming("nurse", str(new.pk))
    if not rules:
        return

    if new.person.name != old.person.name:
        title = say("{who} has renamed {old} to {member}", old=old.person.name)
    elif new.ends and new.ends < (old.ends or date.max):
        title = say("{who} has set {member}'s last day to {day}", day=words.full_date(new.ends))
    elif new.starts and new.starts > (old.starts or date.min):
        title = say("{who} has set {member}'s first day to {day}", day=words.full_date(new.starts))
    elif old.rostered and not new.rostered:
        title = say("{who} has taken {member} off the roster")
    else:
        return
    detail = say("They are named in the union's {rules}.", rules=words.listed(map(words.quoted, rules), most=5))
    notify_admins(
        new.unit, title.having(who=access.user.display_name, member=new.in_words), path, detail, but=access.user
    )


def tell_if_added_again(user: User, old: Membership | None, new: Membership) -> None:
    """Someone who is ended and added afresh has no past shifts, so a locked rule misses her rest and her hours.

    The renaming, the ending and the adding may come in any order.
    """
    unit = new.unit
    is_named_anew = old is None or _known_as(old) != _known_as(new)
    is_going = old is not None and _is_leaver(new) and not _is_leaver(old)
    if not (is_named_anew or is_going) or unit.scenario_of_id or new.is_agency:
        return
    if not Rule.with_archived.filter(unit=unit, locked=True).exists():
        return

    others = unit.memberships.filter(is_agency=False).exclude(pk=new.pk).select_related("person")
    pairs = []
    if is_named_anew:
        taken = _known_as(new) - (_known_as(old) if old else set())
        touched = unit.audit_trail.filter(at__gte=timezone.now() - LATELY).values("member")
        recent = others.filter(Q(ends__gte=unit.today() - LATELY) | Q(pk__in=touched))
        leavers = filter(_is_leaver, recent.exclude(ends=None, rostered=True, history=[]))
        pairs += [(new, leaver) for leaver in leavers if taken & _ever_known_as(leaver)]
    if is_going:
        hers = _ever_known_as(new)
        pairs += [(other, new) for other in others.filter(pk__gt=new.pk) if hers & _known_as(other)]

    for newcomer, leaver in pairs:
        title = say("{newcomer} has a name or staff number that {leaver}, who is leaving or has left, has had")
        title = title.having(newcomer=newcomer.in_words, leaver=leaver.in_words)
        detail = say(
            "{who} made the change. If they are one person, the union's rules do not see their earlier shifts.",
            who=user.display_name,
        )
        notify_admins(unit, title, reverse("person", args=[unit.pk, newcomer.pk]), detail, but=user)


def _is_leaver(member: Membership) -> bool:
    """Whether she has a last day, or is off the roster now or later, having been on it."""
    today = member.unit.today()
    later = [is_on for day, is_on in member.steps("rostered").items() if day > today]
    is_off = not all([member.on(max(today, member.starts or today)).rostered, *later])
    has_been_on = member.is_ever_rostered and member.ever("rostered") != [False, True]  # as a newcomer waits to join
    return member.ends is not None or (is_off and has_been_on)


def _known_as(member: Membership) -> set[str]:
    return {folded(text) for text in (member.person.name, member.staff_number) if text}


def _ever_known_as(member: Membership) -> set[str]:
    """The audit trail has what she was called before."""
    found = _known_as(member)

    def note(text: str) -> str:
        found.add(folded(text))
        return text

    for before in member.audit_trail.filter(subject=AuditEntry.Subject.PEOPLE).values_list("before", flat=True):
        with_own_words(before, note)
    return found
