"""A unit's pay periods and overtime."""

from typing import Any

from roster.bridge.catalogue import Catalogue
from roster.models.units import Unit
from scheduler.parts.pay import PAY_PERIOD_DAYS, PayRules
from scheduler.rules.count import Count


def pay_rules(unit: Unit) -> PayRules:
    """Until the unit sets its own, they follow its goals on everyone's most hours, such as 'overtime past 40'."""
    if unit.pay.model_fields_set:
        return unit.pay

    periods = {days: name for name, days in PAY_PERIOD_DAYS.items()}
    found: dict[str, Any] = {}
    for rule in Catalogue(unit).rules.values():
        if not (isinstance(rule, Count) and rule.enabled and rule.what == "hours"):
            continue
        if rule.per == "pay_period" and rule.days in periods:
            found |= {"period": periods[rule.days], "anchor": rule.anchor}
        is_for_all = rule.who.is_everyone and not (rule.who.excluding_skills or rule.who.excluding_contracts)
        is_general = is_for_all and not (rule.relative_to or rule.shifts or rule.on or rule.not_on)
        span = {("any_days", 1): "day", ("week", None): "week"}.get((rule.per, rule.days))
        span = "period" if rule.per == "pay_period" and rule.days in periods else span
        if rule.goal and rule.most and is_general and span:
            found |= {f"overtime_past_{span}": rule.most, "overtime_past_contract": False}
    return PayRules(**found)
