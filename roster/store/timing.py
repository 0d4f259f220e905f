"""The day from which a change holds."""

from collections.abc import Sequence
from datetime import date

from django.db.models import Max, QuerySet
from django.utils import timezone

from roster.base.refusal import Refusal
from roster.models.history import A_DAY, Timing
from roster.models.rosters import Period
from roster.models.units import Unit
from scheduler import words
from scheduler.words import Words, say


def published_periods(unit: Unit) -> QuerySet[Period]:
    return unit.periods.filter(versions__number=1)


def is_any_running(units: Sequence[Unit]) -> bool:
    """Whether one of them has a published roster for today."""
    today = timezone.now().date()  # on some clock
    near = Period.objects.filter(unit__in=units, versions__number=1, start__lte=today + A_DAY, end__gte=today - A_DAY)
    return any(period.start <= period.unit.today() <= period.end for period in near.select_related("unit"))


def usual_timing(unit: Unit) -> Timing:
    """From the day after all that is published, and not before today. With nothing published, from the beginning."""
    last = published_periods(unit).aggregate(last=Max("end"))["last"]
    return Timing(max(last + A_DAY, unit.today())) if last else from_the_beginning(unit)


def from_the_beginning(unit: Unit) -> Timing:
    """It was always so, until a change that is still to come. A scenario's changes hold for all of its days."""
    return Timing(overrules=date.max if unit.scenario_of_id else unit.today())


def chosen_timing(unit: Unit, day: date | None, *, is_correction: bool = False, reason: str = "") -> Timing:
    """With no day, a change holds from the usual one, and a correction from the beginning."""
    usual = usual_timing(unit)
    if day == usual.since or not (day or is_correction):
        return usual._replace(reason=reason, is_correction=is_correction)
    if day and day < unit.today() and usual.first_day and not is_correction:
        raise Refusal(say("That day has passed. Choose a later one, or say that this corrects a mistake."))
    timing = Timing(day) if day else from_the_beginning(unit)
    return timing._replace(reason=reason, is_chosen=True, is_correction=is_correction)


def timing_for(period: Period) -> Timing:
    """For a change that was tried on one period: from its first day that is not a record."""
    unit = period.unit
    if period.versions.exists():
        since = max(period.start, unit.today())
    elif unit.periods.filter(start__lt=period.start).exists() or published_periods(unit).exists():
        since = period.start
    else:
        since = date.min
    last = max(since, period.end)
    return Timing(since, shown=last, overrules=last)


def rosters_touched(unit: Unit, since: date) -> Words:
    """What a change from that day means for the rosters that are there."""
    periods = list(unit.periods.filter(end__gte=since))
    published = set(published_periods(unit).filter(end__gte=since))
    told: list[Words] = []
    if published:
        names = words.listed((period.in_words for period in periods if period in published), most=3)
        told.append(say("It touches what is published for {periods}, which may then break musts.", periods=names))
        told.append(say("Payroll follows it once you publish again."))
    elif published_periods(unit).exists():
        told.append(say("What is published stays as it is."))

    if drafts := [period.in_words for period in periods if period not in published]:
        told.append(say("It bears on {periods}, and on later rosters.", periods=words.listed(drafts, most=3)))
    else:
        told.append(say("It bears on the rosters that are still to be made."))
    return words.joined(told, " ")
