"""Opening a period for wishes, and chasing them."""

from collections.abc import Iterable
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
from scheduler.words import Words, say

REMINDER_LEAD = timedelta(hours=48)  # or half of the time that was given, if that is less


@transaction.atomic
def collect_wishes(*, period: Period, deadline: datetime, sheets: SheetRules) -> None:
    """Sets the unit's kind of sheet, and opens the period. A deadline that has passed closes an open one."""
    facts = {"sheet_kind": sheets.kind, "first_choices": sheets.first_choices, "second_choices": sheets.second_choices}
    change_unit(user=None, unit=period.unit, facts=facts)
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
        _notify_of_sheets(period, members, title)


@transaction.atomic
def reopen_sheet(*, period: Period, member: Membership, until: datetime) -> None:
    if until <= timezone.now():
        raise Refusal(say("That time has passed."), field="until")

    sheet = locked_sheet(period, member)
    sheet.reopened_until = until
    sheet.save()
    title = say("Your wishes for {period} are open until {moment}", period=period, moment=period.unit.moment(until))
    _notify_of_sheets(period, [member], title)


def _notify_of_sheets(period: Period, members: Iterable[Membership], title: Words) -> None:
    """Each is led to her own sheet of this period."""
    for member in members:
        notify([member], title, reverse("sheet", args=[period.unit_id, period.pk, member.pk]))


def not_answered(period: Period) -> list[Membership]:
    answered = Sheet.objects.filter(period=period, is_answered=True).values("member")
    return list(period.unit.memberships.on_roster(period.start, period.end).exclude(pk__in=answered))


def send_reminders() -> None:
    """That of a period that was closed early is kept, in case it is opened again."""
    now = timezone.now()
    for period in Period.objects.filter(remind_at__lte=now, wishes_deadline__gt=now).select_related("unit"):
        with transaction.atomic():
            is_mine = Period.objects.filter(pk=period.pk, remind_at=period.remind_at).update(remind_at=None)
            if is_mine and period.wishes_deadline:
                title = say(
                    "Reminder: wishes for {period} close on {moment}",
                    period=period,
                    moment=period.unit.moment(period.wishes_deadline),
                )
                _notify_of_sheets(period, not_answered(period), title)
