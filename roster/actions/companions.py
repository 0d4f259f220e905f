"""The goals that keep on-call, doubles and positions fair. A unit gets each when it first has a use for it."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.db import transaction

from roster.actions.rules import first_open_priority, save_rule
from roster.bridge.catalogue import Catalogue
from roster.models.history import Timing
from roster.reports.rule_names import free_name
from roster.store.access import Access
from roster.store.locks import lock_unit
from scheduler.parts.references import DOUBLES, ON_CALL
from scheduler.rules import AnyRule, parse_rule
from scheduler.words import Words, say


class Companion(NamedTuple):
    key: str
    name: Words
    rule: dict[str, Any]
    is_wanted: Callable[[Catalogue], bool]
    is_last: bool = True  # or else it comes just after the cover and the contracts


def _has_doubles(catalogue: Catalogue) -> bool:
    return any(sum(shift.on_call != "home" for shift in each) > 1 for each in catalogue.combinations().values())


def _asks_for_positions(catalogue: Catalogue) -> bool:
    return any(need.position for rule in catalogue.covers.values() for need in rule.needs)


COMPANIONS = (
    Companion(
        "doubles",
        say("Few doubles, evenly shared"),
        {"kind": "count", "shifts": [DOUBLES], "most": 0, "goal": {"growing": True}},
        _has_doubles,
        is_last=False,
    ),
    Companion(
        "on-call",
        say("An even share of on-call"),
        {"kind": "balance", "shifts": [ON_CALL], "goal": {}},
        lambda catalogue: any(shift.on_call for shift in catalogue.shifts),
    ),
    Companion(
        "positions", say("Positions rotate"), {"kind": "balance", "what": "positions", "goal": {}}, _asks_for_positions
    ),
)


@transaction.atomic
def add_companions(*, access: Access, timing: Timing | None = None) -> list[str]:
    """Returns the names of those that it adds. One that the unit has had, or has written itself, is not added again."""
    unit = access.unit
    lock_unit(unit)
    unit.refresh_from_db(fields=["presets_seen"])
    added = []
    for companion in COMPANIONS:
        catalogue = Catalogue(unit)
        if companion.key in unit.presets_seen or not companion.is_wanted(catalogue):
            continue
        unit.presets_seen[companion.key] = 1
        unit.save(update_fields=["presets_seen"])

        rule = parse_rule(companion.rule | {"name": free_name(catalogue, companion.name)})
        if not any(_is_like(rule, other) for other in catalogue.rules.values()):
            goal = companion.rule["goal"] | {"priority": _priority(access, catalogue, companion)}
            save_rule(access=access, rule=parse_rule(rule.model_dump() | {"goal": goal}), timing=timing)
            added.append(rule.name)
    return added


def _is_like(rule: AnyRule, other: AnyRule) -> bool:
    subject = {"kind", "what", "shifts"}
    return other.goal is not None and rule.model_dump(include=subject) == other.model_dump(include=subject)


def _priority(access: Access, catalogue: Catalogue, companion: Companion) -> int:
    """A double is worked to fill the cover, and never to grant a wish."""
    goals = [rule for rule in catalogue.rules.values() if rule.goal and rule.enabled]
    if not companion.is_last:
        goals = [rule for rule in goals if rule.is_cover or rule.is_workload]
    last = max((rule.goal.priority for rule in goals if rule.goal), default=1)
    return max(last if companion.is_last else min(last + 1, 1000), first_open_priority(access, catalogue))
