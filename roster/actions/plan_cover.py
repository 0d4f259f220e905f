"""Turning a role's row of a plan into a unit's cover."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db import transaction

from roster.actions.rules import save_rule
from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.models.history import Timing
from roster.models.rules import DESIRED_PRIORITY, Rule
from roster.reports.plan_outcome import Staffed
from roster.store.access import Access
from roster.store.locks import lock_unit
from roster.store.timing import rosters_touched
from scheduler import words
from scheduler.parts.fields import LONGEST_NAME
from scheduler.rules import AnyRule, parse_rule
from scheduler.rules.need import Need
from scheduler.rules.shift_words import each_title
from scheduler.words import Words, say


@dataclass
class NewCover:
    access: Access
    staffed: Staffed
    skill: str | None
    is_must: bool
    replaces: bool  # the unit's other cover of the same people
    timing: Timing

    @cached_property
    def catalogue(self) -> Catalogue:
        return Catalogue(self.access.unit, self.timing.shown)

    @property
    def name(self) -> str:
        text = say("Planned cover: {role}") if self.is_must else say("Desired cover: {role}")
        return self.access.unit.spell(text.having(role=self.staffed.role.title))[:LONGEST_NAME]

    @cached_property
    def rows(self) -> list[tuple[Need, int, Words]]:
        """For each band: the need, its people on duty, and the shifts that span it."""
        rows = []
        for band, people in zip(self.staffed.plan.bands, map(math.ceil, self.staffed.on_duty), strict=True):
            figure: dict[str, Any] = {"least" if self.is_must else "target": people}
            need = Need(band=band, skill=self.skill, **figure)
            codes = [code for codes in need.counted_shifts(self.catalogue).values() for code in codes]
            rows.append((need, people, words.listed(each_title(self.catalogue, codes), most=8)))
        return rows

    @property
    def rosters_touched(self) -> Words:
        return rosters_touched(self.access.unit, self.timing.since)

    @property
    def left_out(self) -> list[Words]:
        return [need.band.times for need, _, shifts in self.rows if need.band and not shifts]

    @property
    def others(self) -> dict[Rule, AnyRule]:
        """The cover that is as strict, and counts the same people. A skill mix is no rival to a head count."""
        return {
            row: rule
            for row, rule in self.catalogue.covers.items()
            if rule.name != self.name and (rule.goal is None) == self.is_must
            if all(need.skill == self.skill for need in rule.needs)
            and not (rule.ends and rule.ends < self.timing.since)
        }


@transaction.atomic
def set_cover(*, cover: NewCover) -> None:
    """A band that no shift spans whole is left out. Doing it again changes the rule, from its own day."""
    access = cover.access
    lock_unit(access.unit)
    if not (needs := [need.model_dump() for need, _, shifts in cover.rows if shifts]):
        raise Refusal(say("No shift of {unit} spans any of these bands whole.", unit=access.unit))

    for row, other in cover.others.items() if cover.replaces else ():
        save_rule(access=access, row=row, rule=other.model_copy(update={"enabled": False}), timing=cover.timing)

    rule = {
        "kind": "cover",
        "name": cover.name,
        "source": cover.staffed.plan.name,
        "needs": needs,
        "goal": None if cover.is_must else {"priority": DESIRED_PRIORITY},
    }
    save_rule(
        access=access, row=access.unit.rules.filter(name=cover.name).first(), rule=parse_rule(rule), timing=cover.timing
    )
