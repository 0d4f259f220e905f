"""LOCKS"""

from roster.base.refusal import Refusal
from roster.models.rosters import Period
from roster.models.units import Membership, Person, Unit


def lock_unit(unit: Unit) -> None:
    """Makes changes to one unit's set-up take turns, until this transaction ends."""
    Unit.objects.select_for_update(no_key=True).filter(pk=unit.pk).exists()


def lock_with_drafts(unit: Unit) -> None:
    """Holds off edits too, which could put into a draft what is being removed."""
    lock_unit(unit)
    list(unit.periods.select_for_update(no_key=True).values("pk"))


def lock_member(member: Membership) -> None:
    """The same, for one person's leave, weekly pattern and new sheets."""
    Membership.objects.select_for_update(no_key=True).filter(pk=member.pk).exists()


def locked(period: Period) -> Period:
    """The period as it is now, which nobody else can change until this transaction ends."""
    try:
        return Period.objects.select_for_update(no_key=True).get(pk=period.pk)
    except Period.DoesNotExist:
        raise Refusal("That period has just been deleted.") from None


def lock_shared_people(unit: Unit) -> None:
    """Makes two units that share a nurse publish in turn, so that the second sees the first."""
    shared = Membership.objects.filter(person__memberships__unit=unit).exclude(unit=unit).values("person")
    list(Person.objects.select_for_update(no_key=True).filter(pk__in=shared).order_by("pk").values("pk"))
