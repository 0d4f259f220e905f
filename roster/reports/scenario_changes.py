"""How a scenario differs from the copy that it began as."""

import json
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder

from roster.bridge.catalogue import RULE_COLUMNS, Catalogue, engine_shift
from roster.models.leave import Leave
from roster.models.rules import Rule
from roster.models.scenarios import Scenario, State
from roster.models.units import NURSE_FACTS, Shift
from roster.reports.rule_book import terms
from scheduler import words

MEMBER_FIELDS = {
    **NURSE_FACTS,
    "rostered": "on the roster",
    "contract_id": "contract",
    "staff_number": "staff number",
}


def state_of(catalogue: Catalogue) -> State:
    """All that a scenario can change, as JSON."""
    unit = catalogue.unit
    members = unit.memberships.select_related("person").prefetch_related("skills")
    leave = Leave.objects.approved().filter(member__unit=unit)
    state = {
        "rule": {r.pk: {name: getattr(r, name) for name in ("parameters", *RULE_COLUMNS)} for r in catalogue.rules},
        "nurse": {
            m.pk: {name: getattr(m, name) for name in MEMBER_FIELDS}
            | {"name": m.person.name, "skills": [s.pk for s in m.skills.all()]}
            for m in members
        },
        "leave": {each.pk: {"member": each.member_id, "first": each.first, "last": each.last} for each in leave},
        "shift": {pk: shift_state(shift) for pk, shift in catalogue.shift_rows.items()},
    }
    return json.loads(json.dumps(state, cls=DjangoJSONEncoder))


def shift_state(shift: Shift) -> dict[str, Any]:
    return engine_shift(shift).model_dump(mode="json", include={"patients"})


@dataclass(frozen=True)
class Change:
    subject: str
    key: str  # the id in the copy
    before: dict[str, Any] | None
    after: dict[str, Any] | None

    @property
    def fields(self) -> dict[str, Any]:
        """Those of its new values that differ."""
        return {
            name: value for name, value in (self.after or {}).items() if not self.before or self.before[name] != value
        }

    @property
    def is_only_moved(self) -> bool:
        """A goal whose priority alone has changed."""
        if not (self.before and self.after and self.subject == "rule"):
            return False
        return _unranked(self.before) == _unranked(self.after)


class Changes:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.copy = Catalogue(scenario.unit)
        assert scenario.unit.scenario_of is not None
        self.period = scenario.unit.scenario_of
        self.real = Catalogue(self.period.unit)
        then = scenario.copied
        now = state_of(self.copy)
        self.all = [
            Change(subject, key, then[subject].get(key), now[subject].get(key))
            for subject in now  # what was stored has lost its order
            for key in sorted(then[subject] | now[subject], key=int)
            if then[subject].get(key) != now[subject].get(key)
        ]

    def of(self, subject: str) -> list[Change]:
        return [change for change in self.all if change.subject == subject]

    def original(self, subject: str, key: object) -> int | None:
        return self.scenario.originals[subject].get(str(key))

    def rule_row(self, change: Change) -> Rule:
        return next(row for row in self.copy.rules if str(row.pk) == change.key)

    @cached_property
    def told(self) -> list[str]:
        lines = [self._tell(change) for change in self.all if not change.is_only_moved]
        if any(_priority(change.after) not in (None, _priority(change.before)) for change in self.of("rule")):
            goals = [rule for rule in self.copy.rules.values() if rule.goal and rule.enabled]
            order = (
                words.listed(f"“{rule.name}”" for rule in goals if rule.goal and rule.goal.priority == priority)
                for priority in self.copy.priorities
            )
            lines.append(f"The goals come in this order: {'; then '.join(filter(None, order))}.")
        return lines

    def _name(self, key: object) -> str:
        return self.copy.names.get(str(key)) or self.real.names.get(str(self.original("nurse", key)), "Someone")

    def _tell(self, change: Change) -> str:
        facts = change.after or change.before or {}
        if change.subject == "shift":
            return f"{self.copy.shift_rows[int(change.key)]} expects other numbers of patients."
        if change.subject == "leave":
            when = words.span(date.fromisoformat(facts["first"]), date.fromisoformat(facts["last"]))
            return f"{self._name(facts['member'])} {'is on' if change.after else 'no longer has'} leave, {when}."

        if change.subject == "rule":
            if not change.after:
                return f"The rule “{facts['name']}” is deleted."
            rule = self.copy.rules[self.rule_row(change)]
            severity = "switched off" if not rule.enabled else "a goal" if rule.goal else "a must"
            lead = f"“{rule.name}” is now {severity}" if change.before else f"New, {severity}"
            return " ".join(filter(None, [f"{lead}: {rule.sentence(self.copy)}", terms(rule, self.copy)]))

        if not change.after:
            return f"{self._name(change.key)} leaves before this period."

        details = [
            f"{MEMBER_FIELDS.get(name, name)}: {self._spelt(name, value)}"
            for name, value in change.fields.items()
            if change.before or (name != "name" and value is not True and (value or value is False))
        ]
        who = change.before["name"] if change.before else f"{self._name(change.key)} joins"
        return f"{'; '.join([who, *details])}."

    def _spelt(self, name: str, value: Any) -> str:
        if isinstance(value, bool) or not value:
            return {True: "yes", False: "no"}[value] if isinstance(value, bool) else "none"
        if name in ("name", "staff_number"):
            return value
        if name == "skills":
            return ", ".join(str(self.copy.skills[pk]) for pk in value)
        return str(self.copy.contracts[value]) if name == "contract_id" else words.full_date(date.fromisoformat(value))


def _priority(rule: dict[str, Any] | None) -> int | None:
    goal = rule and rule["parameters"].get("goal")
    return None if goal is None else goal.get("priority", 1)


def _unranked(rule: dict[str, Any]) -> object:
    parameters = rule["parameters"]
    goal = parameters.get("goal")
    return rule | {"parameters": parameters | {"goal": goal if goal is None else goal | {"priority": 0}}}
