"""A unit's pay periods and overtime."""

from roster.bridge.catalogue import Catalogue
from roster.models.units import Unit
from scheduler.parts.pay import PayRules
from scheduler.payroll import pay_rules_implied_by


def pay_rules(unit: Unit) -> PayRules:
    """Until the unit sets its own, they follow its rule book."""
    if unit.pay.model_fields_set:
        return unit.pay
    return pay_rules_implied_by(Catalogue(unit).rules.values())
