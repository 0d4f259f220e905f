"""Every lock. Each holds until its transaction ends.

Whoever takes several takes them in this order, so that no two wait for each other:

1. units: a real one before its scenario, and several by id
2. periods, by id
3. people, by id
4. a sheet, and then its membership
5. vacancies, by id

A plan, an account and the site are locked before any of those. On SQLite these do nothing, since a transaction there
has the whole database to itself.
"""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from django.db import connection, transaction
from django.db.models import QuerySet

from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.plans import SavedPlan
from roster.models.rosters import Period
from roster.models.site import Site
from roster.models.units import Membership, Person, Unit
from roster.models.vacancies import Vacancy
from roster.models.wishes import Sheet
from roster.store.prepared import Given, Prepared
from roster.store.sheets import sheet_of
from scheduler.words import say

# What the loser of a race is told: that a row is there already, that one has gone, or that it was in a deadlock.
# A missing value or a failed check is never that, but a fault of ours.
POSTGRESQL_RACES = ("23505", "23503", "40P01")
SQLITE_RACES = ("SQLITE_CONSTRAINT_UNIQUE", "SQLITE_CONSTRAINT_FOREIGNKEY")
LOST_RACE = say("Someone changed that at the same moment, so yours was not saved. Look, and try again.")


def is_lost_race(exception: Exception) -> bool:
    cause = exception.__cause__
    return (
        getattr(cause, "sqlstate", None) in POSTGRESQL_RACES or getattr(cause, "sqlite_errorname", None) in SQLITE_RACES
    )


def locked_site() -> Site:
    """Makes changes to its settings and its admins take turns."""
    return Site.objects.select_for_update(no_key=True).get()


def lock_unit(unit: Unit) -> None:
    """Makes changes to one unit's set-up take turns."""
    Unit.objects.select_for_update(no_key=True).filter(pk=unit.pk).exists()


def lock_with_drafts(unit: Unit) -> None:
    """Holds off edits too, which could put into a draft what is being removed."""
    lock_unit(unit)
    list(unit.periods.select_for_update(no_key=True).values("pk"))


def locked_period(period: Period) -> Period:
    """The period as it is now."""
    try:
        return Period.objects.select_for_update(no_key=True).get(pk=period.pk)
    except Period.DoesNotExist:
        raise Refusal(say("That period has just been deleted.")) from None


def lock_people(unit: Unit) -> None:
    """Makes all who publish for one person take turns, in any period of any unit, so that the second sees the first."""
    lock_persons(unit.memberships.values("person"))


def lock_persons(ids: Iterable[Any]) -> None:
    """Makes changes to their duties, leave and hours take turns."""
    list(Person.objects.filter(pk__in=ids).select_for_update(no_key=True).order_by("pk").values("pk"))


def lock_member(member: Membership) -> None:
    """Makes changes to one person's weekly pattern take turns."""
    Membership.objects.select_for_update(no_key=True).filter(pk=member.pk).exists()


@Prepared
def _locked_sheets() -> QuerySet[Sheet]:
    return Sheet.objects.select_for_update(no_key=True).filter(period=Given("period"), member=Given("member"))


def locked_sheet(period: Period, member: Membership) -> Sheet:
    """Her sheet, which is unsaved if it is new."""
    if not (found := _locked_sheets(period=period.pk, member=member.pk)):
        # A row that does not exist cannot be locked, so her membership keeps two from making it at once.
        lock_member(member)
        found = _locked_sheets(period=period.pk, member=member.pk) or [sheet_of(period, member)]
    sheet = found[0]
    sheet.period = period
    return sheet


def locked_vacancies(vacancies: QuerySet[Vacancy]) -> list[Vacancy]:
    """As they are now, and still among those. Whoever fills one holds it, so it has one taker."""
    ids = list(
        Vacancy.objects.filter(pk__in=vacancies.values("pk"))
        .select_for_update(no_key=True)
        .order_by("pk")
        .values_list("pk", flat=True)
    )
    return list(vacancies.filter(pk__in=ids).in_full())  # type: ignore[attr-defined]


def locked_plan(saved: SavedPlan) -> SavedPlan:
    return SavedPlan.objects.select_for_update(no_key=True).get(pk=saved.pk)


def locked_users(users: QuerySet[User]) -> list[User]:
    return list(users.select_for_update(no_key=True))


@contextmanager
def at_one_moment() -> Iterator[None]:
    """Every table is read as it stood at one moment, while others go on writing. Nothing may be written within it."""
    if connection.in_atomic_block:
        yield
        return

    with ExitStack() as stack:
        if connection.vendor == "sqlite":
            _begin_reading_sqlite(stack)
        else:
            stack.enter_context(transaction.atomic())
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        yield


def _begin_reading_sqlite(stack: ExitStack) -> None:
    """A usual transaction there would lock every writer out."""
    sqlite: Any = connection
    sqlite.ensure_connection()
    usual_mode = sqlite.transaction_mode
    sqlite.transaction_mode = "DEFERRED"
    try:
        stack.enter_context(transaction.atomic())
    finally:
        sqlite.transaction_mode = usual_mode
