"""A nurse's published shifts as iCalendar."""

from datetime import UTC, timedelta

from icalendar import Calendar, Event

from roster.models.units import Person
from roster.store.duties import Published, latest_versions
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
    for member in person.memberships.select_related("unit"):
        versions = latest_versions(member.unit.today() - KEPT_FOR).filter(period__unit=member.unit)
        for version in () if member.has_left else versions:
            for duty in Published(version).duties(member.pk):
                event = Event()
                event.add("uid", f"{duty.date}-{member.pk}@wardroster")
                event.add("sequence", version.number)
                event.add("dtstamp", version.published_at)
                event.add("dtstart", duty.start.astimezone(UTC))
                event.add("dtend", duty.end.astimezone(UTC))
                event.add("summary", str(words.with_aside(duty.title, duty.in_charge and say("in charge"))))
                event.add("location", member.unit.name)
                calendar.add_component(event)
    return calendar.to_ical()
