"""The ledger as it stands on a day."""

from datetime import date, timedelta

from django.db.models import QuerySet

from roster.models.ledger import OpeningBalance
from roster.models.publishing import Version
from roster.models.units import Unit
from roster.store.duties import latest_versions
from scheduler.ledger import Ledger, Portion, added_up


def counted_versions(unit: Unit, before: date) -> QuerySet[Version]:
    """The latest of each period that ended within the unit's look-back."""
    first = before - timedelta(weeks=unit.ledger_weeks)
    return latest_versions(first, before).filter(period__unit=unit, period__end__lt=before)


def ledger_before(unit: Unit, before: date) -> Ledger:
    if not unit.ledger_weeks:
        return {}
    span = (before - timedelta(weeks=unit.ledger_weeks), before - timedelta(days=1))
    opening = OpeningBalance.objects.filter(member__unit=unit, date__range=span).values_list("member", "owed")
    brought = {
        str(member): {subject: Portion(0, 0, amount) for subject, amount in owed if amount} for member, owed in opening
    }
    return added_up([brought, *counted_versions(unit, before).values_list("ledger", flat=True)])
