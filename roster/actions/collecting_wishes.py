"""Opening a period for wishes, and chasing them."""

from datetime import datetime, timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from roster.actions import wishes as actions
from roster.actions.notices import notify
from roster.actions.units import change_unit
from roster.base.refusal import Refusal
from roster.models.rosters import Period
from roster.models.units import Membership
from roster.models.wishes import Sheet
from roster.store.locks import locked_period, locked_sheet
from scheduler.parts.sheets import SheetRules
from scheduler.words import say

REMINDER_LEAD = timedelta(hours=48)  # or half of the time that was given, if that is less


@transaction.atomic
def collect_wishes(*, period: Period, deadline: datetime, sheets: SheetRules) -> None:
    """Sets the unit's kind of sheet, and opens the period. A deadline that has passed closes an open one."""
    facts = {"sheet_kind": sheets.kind, "first_choices": sheets.first_choices, "second_choices": sheets.second_choices}
    change_unit(unit=period.unit, facts=facts)
    if locked_period(period).wishes_deadline is None and deadline <= timezone.now():
        raise Refusal(say("That time has passed."), field="deadline")
    open_for_wishes(period=period, deadline=deadline)


@transaction.atomic
def open_for_wishes(*, period: Period, deadline: datetime) -> None:
    """Also moves the deadline of an open period, which never brings a second reminder."""
    period = locked_period(period)
    now = timezone.now()
    is_new = period.wishes_deadline is None
    if deadline == period.wishes_deadline:
        return

    if is_new or period.remind_at:
        period.remind_at = deadline - min(REMINDER_LEAD, max(timedelta(), deadline - now) / 2)
    period.wishes_deadline = deadline
    period.save(update_fields=["wishes_deadline", "remind_at"])
    members = period.unit.memberships.on_roster(period.start, period.end)
    for member in members.filter(weekly_pattern__isnull=False).exclude(sheets__period=period) if is_new else ():
        if (sheet := locked_sheet(period, member)).pk is None:
            sheet.save()
            actions.write_days(sheet, actions.from_pattern(sheet))

    if deadline > now:
        title = say("Wishes for {period} now close on {moment}")
        if is_new:
            title = say("Wishes for {period} are open until {moment}")
        title = title.having(period=period, moment=period.unit.moment(deadline))
        notify(members, title, reverse("wishes", args=[period.unit_id]))


@transaction.atomic
def reopen_sheet(*, period: Period, member: Membership, until: datetime) -> None:
    if until <= timezone.now():
        raise Refusal(say("That time has passed."), field="until")

    sheet = locked_sheet(period, member)
    sheet.reopened_until = until
    sheet.save()
    title = say("Your wishes for {period} are open until {moment}", period=period, moment=period.unit.moment(until))
    notify([member], title, reverse("sheet", args=[period.unit_id, period.pk, member.pk]))


def not_answered(period: Period) -> list[Membership]:
    answered = Sheet.objects.filter(period=period, is_answered=True).values("member")
    return list(period.unit.memberships.on_roster(period.start, period.end).exclude(pk__in=answered))


def send_reminders() -> None:
    now = timezone.now()
    for period in Period.objects.filter(remind_at__lte=now).select_related("unit"):
        with transaction.atomic():
            is_mine = Period.objects.filter(pk=period.pk, remind_at=period.remind_at).update(remind_at=None)
            if is_mine and period.wishes_deadline and period.wishes_deadline > now:
                title = say(
                    "Reminder: wishes for {period} close on {moment}",
                    period=period,
                    moment=period.unit.moment(period.wishes_deadline),
                )
                notify(not_answered(period), title, reverse("wishes", args=[period.unit_id]))
