from datetime import date, timedelta

from django.db import transaction

from roster.actions.drafts import write_draft
from roster.actions.units import delete_unit
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.entries import unpacked
from roster.models.rosters import LONGEST_PERIOD, SHORTEST_PERIOD, KnownDay, OtherWork, Period, shifts_by_day
from roster.models.units import Membership, Unit
from roster.store.drafts import as_usual, draft_cells, with_shifts
from roster.store.locks import lock_unit, locked_period
from roster.store.positions import asked_positions
from scheduler.words import say


@transaction.atomic
def create_period(*, unit: Unit, start: date, days: int, repeats: bool) -> Period:
    if not SHORTEST_PERIOD <= days <= LONGEST_PERIOD:
        raise Refusal(
            say(
                "Give a length from {shortest_period} to {longest_period} days.",
                shortest_period=SHORTEST_PERIOD,
                longest_period=LONGEST_PERIOD,
            ),
            field="days",
        )
    if repeats and days % 7:
        raise Refusal(say("Only whole weeks can repeat, or the weekdays would shift each time round."), field="repeats")

    lock_unit(unit)
    end = start + timedelta(days=days - 1)
    if other := unit.periods.filter(start__lte=end, end__gte=start).first():
        raise Refusal(say("It would overlap the period {other}.", other=other), field="start")
    return unit.periods.create(start=start, end=end, repeats=repeats)


@transaction.atomic
def roll_forward(*, period: Period, user: User) -> Period:
    """Makes the next turn of a repeating roster, with the same shifts."""
    if not (period.repeats and period.revision):
        raise Refusal(say("Only a repeating period that has a roster can be rolled forward."))
    start = period.end + timedelta(days=1)
    following = create_period(unit=period.unit, start=start, days=period.days, repeats=True)
    gone = {str(pk) for pk in period.unit.memberships.filter(ends__lt=following.start).values_list("pk", flat=True)}
    asked = asked_positions(following)
    lines = {member: line for member, line in draft_cells(period).items() if member not in gone}
    cells = {member: [as_usual(cell, asked) for cell in line] for member, line in lines.items()}
    write_draft(following, with_shifts(following, cells), user=user, label=say("Rolled forward"))
    return following


@transaction.atomic
def delete_period(*, period: Period) -> None:
    lock_unit(period.unit)  # before the period, as when one of its scenarios is adopted
    if locked_period(period).versions.exists():
        raise Refusal(say("A period that has been published is kept, as the record of who worked when."))
    for scenario in period.scenarios.all():
        delete_unit(unit=scenario)
    study_days = OtherWork.objects.filter(member__unit=period.unit, date__range=(period.start, period.end))
    study_days.filter(elsewhere=False).delete()  # work for another employer was never part of the draft
    period.delete()


@transaction.atomic
def save_history(*, members: list[Membership], dates: list[date], known_days: list[KnownDay]) -> None:
    """Her form has a day's first shift alone, so a day on which that is unchanged keeps the rest."""
    stored = shifts_by_day(KnownDay.objects.filter(member__in=members, date__in=dates))
    days = {}
    for row in known_days:
        old = stored.get((row.member_id, row.date), ())
        days[row.member_id, row.date] = old if old and old[0].shift == row.shift_id else unpacked(row.shift_id)

    KnownDay.objects.filter(member__in=members, date__in=dates).delete()
    rows = (row for (m, when), shifts in days.items() for row in KnownDay.rows_for(shifts, member_id=m, date=when))
    KnownDay.objects.bulk_create(rows, ignore_conflicts=True)
