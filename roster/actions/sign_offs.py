from datetime import date

from django.db import transaction

from roster.actions.audit import Subject, audit
from roster.actions.webhooks import announce
from roster.base.refusal import Refusal
from roster.bridge.pay import pay_periods
from roster.models.accounts import User
from roster.models.connections import Event
from roster.models.hours import SignOff
from roster.models.units import Unit
from roster.reports.payroll import Payroll
from roster.store.locks import lock_people, lock_with_drafts
from scheduler.words import say


@transaction.atomic
def sign_off(*, user: User, unit: Unit, first: date, seen: str) -> SignOff:
    """Freezes the pay period that begins on that day. `seen` is the fingerprint of the hours that she reviewed."""
    lock_with_drafts(unit)
    lock_people(unit)
    unit.refresh_from_db()
    spans = pay_periods(unit)
    span = next((each for each in spans if each.first == first), None)
    if span is None:
        raise Refusal(say("The pay periods have changed since this page was made. Look again."))

    payroll = Payroll(unit, span, spans)
    if obstacle := payroll.obstacle:
        raise Refusal(obstacle)
    if seen != payroll.fingerprint:
        raise Refusal(say("The hours have changed since you opened the page, so nothing is signed off. Look again."))

    sheet = payroll.sheet
    if payroll.takes_adjustments:
        unit.sign_offs.update(is_restated=False)
    sheet.signed_by = user
    sheet.save()
    audit(user, unit, Subject.HOURS, unit.spell(span.in_words), after=say("Signed off for payroll."))
    announce(Event.SIGNED_OFF, unit=unit.pk, sign_off=sheet.pk, first=sheet.first, last=sheet.last)
    return sheet
