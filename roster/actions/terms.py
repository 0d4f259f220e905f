"""Changing someone's terms from a day: her contract, her skills, and when she is on the staff."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.urls import reverse

from roster.actions.notices import notify_admins
from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.models.history import A_DAY, Steps, Timing
from roster.models.units import Contract, Membership, Skill
from roster.store.access import Access
from roster.store.timing import published_periods
from scheduler import words
from scheduler.parts.staff import Nurse
from scheduler.rules import AnyRule
from scheduler.words import Words, say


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
    if back and left:
        steps = {day: value for day, value in member.steps("rostered").items() if not left < day < back}
        member.rewrite("rostered", steps | {left + A_DAY: False} | {back: member.on(back).rostered})

    # An expiry has a day of its own, so it need not wait for the next roster.
    held = {skill for skills in member.ever("skill_ids") for skill in skills}
    from_today = Timing(min(timing.since, member.unit.today()), overrules=date.max)
    member.change({"expiries": {skill: last for skill, last in expiries.items() if skill in held}}, from_today)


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
        member.rewrite("rostered", {date.min: False, usual_day: True})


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
