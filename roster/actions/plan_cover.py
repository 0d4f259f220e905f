"""Turning a role's row of a plan into a unit's cover."""

import math
from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Any

from crispy_forms.bootstrap import InlineRadios
from django import forms
from django.db import transaction

from roster.actions.cover import DESIRED_PRIORITY
from roster.actions.rules import save_rule
from roster.actions.units import lock_unit
from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.models.rules import Rule
from roster.models.units import Skill
from roster.reports.plan_outcome import Staffed
from roster.store.access import Access, units_of
from roster.web.forms.fields import Crispy, DateField, LongSelect
from scheduler.parts.fields import LONGEST_NAME
from scheduler.rules import AnyRule, parse_rule
from scheduler.rules.base import shift_titles
from scheduler.rules.need import Need


@dataclass
class NewCover:
    access: Access
    staffed: Staffed
    skill: str | None
    is_must: bool
    replaces: bool  # the unit's other cover of the same people
    starts: date | None

    @cached_property
    def catalogue(self) -> Catalogue:
        return Catalogue(self.access.unit)

    @property
    def name(self) -> str:
        return f"Planned cover: {self.staffed.role.title}"[:LONGEST_NAME]

    @cached_property
    def rows(self) -> list[tuple[Need, int, str]]:
        """For each band: the need, its people on duty, and the shifts that span it."""
        rows = []
        for band, people in zip(self.staffed.plan.bands, map(math.ceil, self.staffed.on_duty), strict=True):
            figure: dict[str, Any] = {"least" if self.is_must else "target": people}
            need = Need(band=band, skill=self.skill, **figure)
            codes = [code for codes in need.counted_shifts(self.catalogue).values() for code in codes]
            rows.append((need, people, shift_titles(self.catalogue, dict.fromkeys(codes), "and")))
        return rows

    @property
    def left_out(self) -> list[str]:
        return [need.band.times for need, _, shifts in self.rows if need.band and not shifts]

    @property
    def others(self) -> dict[Rule, AnyRule]:
        """The cover that counts the same people. A skill mix is no rival to a head count."""
        return {
            row: rule
            for row, rule in self.catalogue.rules.items()
            if rule.kind == "cover" and rule.enabled and rule.name != self.name
            if all(need.skill == self.skill for need in rule.needs)
            and not (rule.ends and self.starts and rule.ends < self.starts)
        }


class CoverForm(Crispy, forms.Form):
    who = forms.ChoiceField(label="The unit, and who counts", widget=LongSelect)
    severity = forms.ChoiceField(
        label="The figures are",
        choices={"must": "The minimum, a must", "goal": "The desired number, a goal"},
        initial="must",
        widget=forms.RadioSelect,
    )
    replaces = forms.BooleanField(label="It replaces the unit's other cover of the same people", required=False)
    starts = DateField(label="From", required=False, help_text="If blank, it holds for today's roster too.")

    def __init__(self, *args: Any, user: Any) -> None:
        super().__init__(*args)
        self.whom: dict[str, tuple[Access, str | None]] = {}
        options, skills = [("", "Choose…")], defaultdict(list)
        for unit, pk, name in Skill.objects.values_list("unit", "pk", "name"):
            skills[unit].append((str(pk), name))
        for access in units_of(user):
            for key, skill in [("", None), *skills[access.unit.pk]]:
                self.whom[f"{access.unit.pk}-{key}"] = (access, skill)
                options.append((f"{access.unit.pk}-{key}", f"{access.unit}: {skill or 'all nurses'}"))
        self.fields["who"].choices = options  # type: ignore[attr-defined]

    def layout(self) -> list[Any]:
        return ["who", InlineRadios("severity"), "starts", "replaces"]

    def cover(self, staffed: Staffed) -> NewCover:
        data = self.cleaned_data
        access, skill = self.whom[data["who"]]
        return NewCover(access, staffed, skill, data["severity"] == "must", data["replaces"], data["starts"])


@transaction.atomic
def set_cover(*, cover: NewCover) -> None:
    """A band that no shift spans whole is left out. Doing it again replaces the rule."""
    access = cover.access
    lock_unit(access.unit)
    if not (needs := [need.model_dump() for need, _, shifts in cover.rows if shifts]):
        raise Refusal(f"No shift of {access.unit} spans any of these bands whole.")
    for row, other in cover.others.items() if cover.replaces else ():
        until = cover.starts and cover.starts > (other.starts or date.min) and cover.starts - timedelta(days=1)
        save_rule(
            access=access, row=row, rule=other.model_copy(update={"ends": until} if until else {"enabled": False})
        )
    rule = {
        "kind": "cover",
        "name": cover.name,
        "source": cover.staffed.plan.name,
        "needs": needs,
        "starts": cover.starts,
        "goal": None if cover.is_must else {"priority": DESIRED_PRIORITY},
    }
    save_rule(access=access, row=access.unit.rules.filter(name=cover.name).first(), rule=parse_rule(rule))
