"""A unit's pay periods and overtime."""

from datetime import date

from roster.bridge.catalogue import Catalogue
from roster.models.units import Unit
from scheduler.parts.pay import PayRules
from scheduler.payroll import pay_rules_implied_by


def pay_rules(unit: Unit, on: date = date.max) -> PayRules:
    """Until the unit sets its own, they follow its rule book as it is on that day."""
    if unit.pay.model_fields_set:
        return unit.pay
    return pay_rules_implied_by(Catalogue(unit, on).rules.values())
