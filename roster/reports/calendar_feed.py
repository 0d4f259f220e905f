"""A nurse's published shifts as iCalendar."""

from datetime import UTC, datetime, timedelta

from icalendar import Calendar, Event, Timezone, TimezoneStandard

from roster.models.site import Site
from roster.models.units import Person
from roster.store.bookings import on_leave
from roster.store.duties import latest_versions
from scheduler import words
from scheduler.words import say

KEPT_FOR = timedelta(days=120)


def calendar_of(person: Person) -> bytes:
    """Times are in UTC, which no clock change can blur. An event's id is that of its cell."""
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
        for version in versions.defer("cells", "entries", "snapshot", "ledger"):
            for duty in member.duties.filter(~on_leave(), period=version.period):
                event = Event()
                event.add("uid", f"{duty.date}-{member.pk}@{domain}")
                event.add("sequence", version.number)
                event.add("dtstamp", version.published_at)
                event.add("dtstart", duty.start.astimezone(UTC))
                event.add("dtend", duty.end.astimezone(UTC))
                event.add("summary", str(words.with_aside(duty.title, duty.in_charge and say("in charge"))))
                event.add("location", member.unit.name)
                calendar.add_component(event)

    if not calendar.subcomponents:  # RFC 5545 asks for at least one component, and this one shows nothing
        calendar.add_component(_utc())
    return calendar.to_ical()


def _utc() -> Timezone:
    always = TimezoneStandard()
    always.add("dtstart", datetime(1970, 1, 1))
    always.add("tzoffsetfrom", timedelta())
    always.add("tzoffsetto", timedelta())
    zone = Timezone()
    zone.add("tzid", "UTC")
    zone.add_component(always)
    return zone
