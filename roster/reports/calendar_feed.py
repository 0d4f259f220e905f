"""A nurse's published shifts as iCalendar."""

from collections import Counter
from datetime import UTC, date, datetime, timedelta

from icalendar import Calendar, Event, Timezone, TimezoneStandard

from roster.models.floor import Placement
from roster.models.publishing import PublishedDuty, Version
from roster.models.site import Site
from roster.models.spelling import position_phrase
from roster.models.units import Person
from roster.store.bookings import on_leave
from roster.store.duties import latest_versions
from roster.store.positions import position_names
from scheduler import words
from scheduler.words import Words, say

KEPT_FOR = timedelta(days=120)


def calendar_of(person: Person) -> bytes:
    """Times are in UTC, which no clock change can blur. A day's first event has its cell's id; others add a number."""
    calendar = Calendar()
    calendar.add("prodid", "-//Wardroster//Shifts//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", str(say("My shifts")))
    calendar.add("x-published-ttl", "PT1H")

    domain = Site.objects.get().calendar_domain
    for member in person.memberships.select_related("unit"):
        if member.is_away:
            continue
        versions = latest_versions(member.unit.today() - KEPT_FOR).filter(period__unit=member.unit)
        positions = position_names(member.unit)
        placements = list(
            member.placements.filter(date__gte=member.unit.today() - KEPT_FOR).select_related("host_shift__unit")
        )
        numbers = Counter[date]()
        for version in versions.defer(*Version.LARGE):
            for duty in member.duties.filter(~on_leave(), period=version.period):
                event = Event()
                numbers[duty.date] += 1
                suffix = f"-{numbers[duty.date]}" if numbers[duty.date] > 1 else ""
                event.add("uid", f"{duty.date}-{member.pk}{suffix}@{domain}")
                event.add("sequence", version.number)
                event.add("dtstamp", version.published_at)
                event.add("dtstart", duty.start.astimezone(UTC))
                event.add("dtend", duty.end.astimezone(UTC))
                title = say("Call-out") if duty.is_call_out else duty.title
                event.add("summary", str(words.with_aside(title, position_phrase(positions, duty.position))))
                event.add("location", str(_where(duty, placements) or member.unit.name))
                calendar.add_component(event)

    if not calendar.subcomponents:  # RFC 5545 asks for at least one component, and this one shows nothing
        calendar.add_component(_utc())
    return calendar.to_ical()


def _where(duty: PublishedDuty, placements: list[Placement]) -> Words:
    """Blank if all of it is in her own unit."""
    hers = [each for each in placements if each.start < duty.end and duty.start < each.end]
    if len(hers) == 1 and (hers[0].start, hers[0].end) == (duty.start, duty.end):
        return hers[0].host_shift.unit.name
    unit = duty.member.unit
    told = [
        say("in {unit}, {times}", unit=each.host_shift.unit, times=unit.times(each.start, each.end)) for each in hers
    ]
    return words.joined([unit, *told], "; ") if hers else ""


def _utc() -> Timezone:
    always = TimezoneStandard()
    always.add("dtstart", datetime(1970, 1, 1))
    always.add("tzoffsetfrom", timedelta())
    always.add("tzoffsetto", timedelta())
    zone = Timezone()
    zone.add("tzid", "UTC")
    zone.add_component(always)
    return zone
