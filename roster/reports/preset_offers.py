"""The newer presets that a unit is offered, and what each would change in its rule book."""

import hashlib
from dataclasses import dataclass
from typing import Any

from roster.bridge.catalogue import Catalogue
from roster.models.rules import Rule
from roster.reports.rule_book import terms
from roster.reports.rule_names import stock_name
from roster.store.access import Access
from roster.store.capabilities import Can
from scheduler import words
from scheduler.parts.groups import spelt_out
from scheduler.parts.staff import Who
from scheduler.presets import EVERYDAY, Preset, presets
from scheduler.presets.licensed import likely_licensed, with_any_of
from scheduler.rules import AnyRule
from scheduler.words import Words, say


@dataclass(frozen=True)
class Difference:
    """A rule of the preset that the unit lacks, or has in another form."""

    row: Rule | None
    old: AnyRule | None
    new: AnyRule
    is_her_doing: bool  # the unit changed or deleted it, so it stays so unless she says otherwise

    @property
    def title(self) -> Words:
        return words.from_data(self.new.name)


class Offer:
    def __init__(self, preset: Preset, catalogue: Catalogue) -> None:
        self.preset = preset
        self.catalogue = catalogue
        # A preset's rules were named in the unit's language, and are known here by their English names.
        self._rules = {
            row: rule.model_copy(update={"name": stock_name(row.name)}) for row, rule in catalogue.rules.items()
        }
        self._rows = {rule.name.casefold(): row for row, rule in self._rules.items()}
        self._earlier = [rule for edition in preset.past_editions for rule in self._fitted(edition)]
        self._kept = [rule for rule in self._rules.values() if self._came_from_preset(rule)]
        self.differences = [found for rule in self._fitted(preset) if (found := self._difference(rule))]

    @property
    def is_update(self) -> bool:
        """Whether the unit has an earlier edition."""
        return bool(self._kept)

    @property
    def has_news(self) -> bool:
        return any(not each.is_her_doing for each in self.differences)

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(repr(self.differences).encode()).hexdigest()[:32]

    def told(self, rule: AnyRule) -> Words:
        """With its priority's place among both the unit's goals and the preset's."""
        facts: list[Words] = [say("A must")]
        if rule.goal:
            coming = {each.new.goal.priority for each in self.differences if each.new.goal}
            place = sorted({*self.catalogue.priorities, *coming}).index(rule.goal.priority) + 1
            facts = [say("Priority {place}", place=place), terms(rule, self.catalogue)]
        return words.joined([rule.sentence(self.catalogue), *map(words.sentence, filter(None, facts))], " ")

    def _fitted(self, preset: Preset) -> list[AnyRule]:
        catalogue = self.catalogue
        anchors = (getattr(rule, "anchor", None) for rule in catalogue.rules.values())
        anchor = next(filter(None, anchors), catalogue.unit.today())
        skills = catalogue.engine_skills()
        licensed = likely_licensed(skills)
        if licensed == Who():  # with no guess, the question is still put
            licensed = with_any_of([skill.name for skill in skills], skills)
        return preset.fitted(catalogue.shifts, catalogue.engine_contracts, anchor, licensed)[0]

    def _came_from_preset(self, rule: AnyRule) -> bool:
        if rule.source:
            return any((rule.name, rule.source) == (each.name, each.source) for each in self._earlier)
        return any(rule.name == each.name and not each.source and self._say_alike(rule, each) for each in self._earlier)

    def _difference(self, new: AnyRule) -> Difference | None:
        row = self._rows.get(new.name.casefold())
        if row is None:
            if any(self._say_alike(new, other) for other in self.catalogue.rules.values()):
                return None
            was_deleted = self.is_update and any(each.name == new.name for each in self._earlier)
            is_locked = any(rule.locked for rule in self._kept) and self.preset.key != EVERYDAY
            return Difference(None, None, new.model_copy(update={"locked": is_locked}), was_deleted)

        old = self.catalogue.rules[row]
        if self._say_alike(old, new) and old.source == new.source and _priority(old) == _priority(new):
            return None
        was_changed = not any(self._say_alike(old, each) for each in self._earlier)
        new = new.model_copy(update={"locked": old.locked, "enabled": old.enabled})
        return Difference(row, old, new, was_changed)

    def _say_alike(self, rule: AnyRule, other: AnyRule) -> bool:
        return self._substance(rule) == self._substance(other)

    def _substance(self, rule: AnyRule) -> dict[str, Any]:
        labels: dict[str, Any] = dict.fromkeys(("name", "source", "locked", "enabled", "anchor"), True)
        data = rule.model_dump(exclude=labels | {"goal": {"priority"}})
        for key in {"shifts", "of"} & data.keys():
            data[key] = set(spelt_out(data[key], self.catalogue.grouped_codes))
        return data


def may_take(access: Access, preset: Preset, catalogue: Catalogue) -> bool:
    """The law is an admin's. So is any goal that could come before one of the union's."""
    has_locked_goals = any(rule.locked and rule.goal for rule in catalogue.rules.values())
    return access.may(Can.CHANGE_LOCKED_RULES) or (
        access.may(Can.CHANGE_RULES) and preset.key == EVERYDAY and not has_locked_goals
    )


def offers(access: Access, catalogue: Catalogue) -> list[Offer]:
    """The everyday goals, and each newer edition of a law that the unit has, until it takes or declines them."""
    if access.is_scenario or not catalogue.shifts:
        return []
    found = []
    for preset in presets().values():
        is_news = access.unit.presets_seen.get(preset.key, 0) < preset.edition
        if is_news and preset.earlier and may_take(access, preset, catalogue):
            offer = Offer(preset, catalogue)
            if offer.has_news and (offer.is_update or preset.key == EVERYDAY):
                found.append(offer)
    return found


def _priority(rule: AnyRule) -> int | None:
    return rule.goal.priority if rule.goal else None
