"""What a head nurse's list may not do, found by row before anything is stored."""

from collections.abc import Iterable, Iterator
from typing import Any

from roster.actions.imports.staff_subjects import weeks_of
from roster.actions.staff import check_identity
from roster.actions.terms import lifted_rule, locked_rules_for
from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.models.units import Contract, Membership, Skill
from roster.store.access import Access
from roster.store.capabilities import Can
from scheduler.words import Words, say


class Limits:
    def __init__(self, access: Access, catalogue: Catalogue) -> None:
        self.access = access
        self.catalogue = catalogue
        is_free = access.may(Can.CHANGE_LOCKED_RULES)
        self.locked = [] if is_free else [rule for rule in catalogue.rules.values() if rule.locked]

    def refusals(self, member: Membership, skills: list[Skill], facts: dict[str, Any]) -> Iterator[Words]:
        """`skills` are those that she has now."""
        try:
            check_identity(self.access, member, facts)
        except Refusal as refusal:
            yield refusal.args[0]

        contract = self.catalogue.contracts.get(member.contract_id or 0)
        before = locked_rules_for(self.locked, str(member.pk), skills, contract)
        after = locked_rules_for(
            self.locked, str(member.pk), facts.get("skills", skills), facts.get("contract", contract)
        )
        if lifted := sorted(before - after):
            yield lifted_rule(member, lifted[0])
        elif "contract" in facts and self._is_longest(facts["contract"]):
            for rule in self.locked:
                if rule.name in before and getattr(rule, "relative_to", None) == "contract":
                    yield say(
                        "The union's rule “{rule}” follows {member}'s contract, so only an admin can add one that is "
                        "longer than any the unit has.",
                        rule=rule.name,
                        member=member,
                    )
                    return

    def rules_missed(self, facts: dict[str, Any]) -> Iterable[str]:
        """The locked rules that go by skill or contract, and do not know the new one that someone new comes with."""
        skills = facts.get("skills", [])
        contract = facts.get("contract")
        bound_by = locked_rules_for(self.locked, "new", skills, contract)
        has_new_skill = any(skill.pk is None for skill in skills)
        has_new_contract = contract and contract.pk is None
        return [
            rule.name
            for rule in self.locked
            if rule.name not in bound_by
            and ((has_new_skill and rule.who.skills) or (has_new_contract and rule.who.contracts))
        ]

    def _is_longest(self, contract: Contract) -> bool:
        known = [week for each in self.catalogue.contracts.values() for week in weeks_of(each)]
        return any(
            all(size > other for each, other in known if each == measure) for measure, size in weeks_of(contract)
        )
