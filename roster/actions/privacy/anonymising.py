from django.db import transaction
from django.db.models import Q

from roster.actions.audit import Subject, audit, former_name
from roster.actions.privacy import erasing
from roster.base.refusal import Refusal
from roster.models.floor import Placement
from roster.models.imports import Upload
from roster.models.units import Membership, Person, Unit
from roster.models.vacancies import Vacancy
from roster.store.access import Access, units_of
from roster.store.capabilities import Can
from roster.store.locks import lock_unit
from scheduler.words import Words, say


def administered(access: Access, person: Person) -> list[Membership]:
    """That person's memberships of the units whose admin the reader is."""
    units = [each.unit.pk for each in units_of(access.user) if each.may(Can.HANDLE_PERSONAL_DATA)]
    return list(person.memberships.filter(unit__in=units))


def obstacle(access: Access, person: Person) -> Words:
    """Why she cannot be anonymised; blank if she can."""
    members = list(person.memberships.select_related("unit"))
    if person.anonymised_at:
        return say("This person has been anonymised.")
    if len(administered(access, person)) < len(members):
        return say("{person} is in other units too, so only the site's admin can anonymise them.", person=person)
    if current := next((member for member in members if not member.has_left), None):
        return say(
            "{person} has not left {unit}. They can be anonymised once their last day there has passed.",
            person=person,
            unit=current.unit,
        )
    if person.user and person.user.is_superuser:
        return say("{person} is an admin of the whole site, and so cannot be anonymised.", person=person)
    return ""


@transaction.atomic
def anonymise(*, access: Access, person: Person) -> str:
    """Returns the name that she has now. Her shifts, and the dates of her leave and wishes, stay under it."""
    real = Unit.objects.filter(memberships__person=person).order_by("pk")
    for unit in real:
        lock_unit(unit)
    person.refresh_from_db()
    if refusal := obstacle(access, person):
        raise Refusal(refusal)

    name = access.unit.spell(former_name(person))
    members = list(person.memberships.values_list("pk", flat=True))
    units = erasing.with_scenarios(unit.pk for unit in real)
    hosts = [unit for unit in _hosts_of(person) - set(units) if erasing.is_hers_alone(person, unit)]

    erasing.erase_members(person, members, units, name)
    erasing.erase_mentions(person, members, units + erasing.with_scenarios(hosts), name)
    erasing.erase_account(person, name)
    erasing.blank_people(Person.objects.filter(pk=person.pk), name)
    Upload.objects.filter(unit__in=units).delete()  # any file that waits for its preview may list her
    for member in person.memberships.select_related("unit", "person"):
        audit(access.user, member.unit, Subject.PEOPLE, member, before=say("Named."), after=say("Anonymised."))
    return name


def _hosts_of(person: Person) -> set[int]:
    """The wards in which she has worked as a guest, or was asked to."""
    placed = Placement.objects.filter(member__person=person).values_list("host_shift__unit", flat=True)
    asked = Vacancy.objects.filter(Q(taker__person=person) | Q(offers__member__person=person))
    return {*placed, *asked.values_list("period__unit", flat=True)}
