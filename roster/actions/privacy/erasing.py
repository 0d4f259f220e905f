"""Taking someone out of what units have stored. Anonymising and removing both do."""

from collections.abc import Iterable
from typing import Any

from django.db import IntegrityError
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from pydantic import ValidationError

from roster.actions.audit import erase_from_trail
from roster.actions.privacy.mentions import rewrite_texts
from roster.actions.privacy.names import Renamer
from roster.base.refusal import Refusal
from roster.bridge.snapshots import snapshot_ward
from roster.models.accounts import User
from roster.models.audit import AuditEntry
from roster.models.duties import Position
from roster.models.entries import Assignments, CellChange, Entry, PlacedEntry, packed, unpacked
from roster.models.hours import BalanceEntry, Claim, Payee, SignOff
from roster.models.imports import Alias
from roster.models.jobs import Job
from roster.models.leave import Leave
from roster.models.leave_types import USUAL_NAMES, LeaveType
from roster.models.mail import Letter
from roster.models.notices import Notice
from roster.models.publishing import SharedSnapshot, Version
from roster.models.rates import Rate
from roster.models.rosters import LONGEST_NOTE, Cell, Edit, HeldEdit, OtherWork, Proposal
from roster.models.rules import Group, Rule
from roster.models.scenarios import Scenario
from roster.models.staff import Invitation
from roster.models.submissions import Submission
from roster.models.units import Contract, Membership, Person, Shift, Skill, Unit
from roster.models.vacancies import FreeTime, Offer, Vacancy
from roster.models.wishes import Sheet, WeeklyPattern
from scheduler.parts.fields import LONGEST_NAME
from scheduler.words import say

SHORTEST_NUMBER = 7  # in digits; an extension could be any figure in a note


def with_scenarios(real: Iterable[int]) -> list[int]:
    """They hold copies of her."""
    units = list(real)
    return list(Unit.objects.filter(Q(pk__in=units) | Q(scenario_of__unit__in=units)).values_list("pk", flat=True))


def erase_members(person: Person, members: list[int], units: list[int], name: str) -> None:
    """Her own words and pay in those memberships, and in their copies."""
    everywhere = _with_copies(members, units)
    _erase_her_own_words(everywhere, units)
    _erase_pay(everywhere, units)
    _erase_reasons(everywhere, units)
    _rewrite_sign_offs(everywhere, units, name)
    erase_from_trail(everywhere, name)
    blank_people(Person.objects.filter(memberships__in=everywhere).exclude(pk=person.pk), name)
    for member in Membership.objects.filter(pk__in=members):
        Notice.objects.filter(path=reverse("person", args=[member.unit_id, member.pk])).delete()  # with a former name


def blank_people(people: QuerySet[Person], name: str) -> None:
    people.update(name=name, email="", phone="", feed_token="", anonymised_at=timezone.now())


def erase_mentions(person: Person, members: list[int], units: list[int], name: str, *, by_name: bool = True) -> None:
    """Others may have written her name, her address or her phone number anywhere."""
    addresses = _addresses(person)
    known_by = [person.name if by_name else "", *addresses, *_numbers(person)]
    if not any(known_by):
        return

    everywhere = _with_copies(members, units)
    others = Person.objects.filter(memberships__unit__in=units).exclude(memberships__in=everywhere)
    rename = Renamer(known_by, name, but_not=others.values_list("name", flat=True))
    Letter.objects.filter(unit__in=units, to__in=addresses).delete()
    Submission.objects.exclude(location="").delete()  # what was said in answer to a form may name her
    try:
        rewrite_texts(units, rename)
        _rewrite_entries(everywhere, units, rename)
        _check_readable(units)
    except (IntegrityError, ValidationError):
        raise Refusal(say("Two skills, contracts or groups would get the same name, so nothing was changed.")) from None


def is_hers_alone(person: Person, unit: int) -> bool:
    """Whether nothing else in that unit has her name. A twin or a heading may have come in as a person."""
    rename = Renamer([person.name], "", but_not=[])
    models: list[Any] = [Shift, Skill, Contract, Position]
    things = [model._base_manager.filter(unit=unit) for model in models]
    things += [Rule.with_archived.filter(unit=unit, locked=True), OtherWork.objects.filter(member__unit=unit)]
    if any(rename(name) != name for name in _names_of(things)):
        return False

    # These may be named after her, as "Ana's team" is, so only her very name counts.
    people = Person.objects.filter(memberships__unit=unit).exclude(pk=person.pk)
    others = [people, Group._base_manager.filter(unit=unit), Rule.with_archived.filter(unit=unit)]
    return all(rename(name) for name in _names_of(others))


def _names_of(tables: Iterable[QuerySet[Any]]) -> set[str]:
    return {name for rows in tables for name in rows.values_list("name", flat=True) if name}


def erase_account(person: Person, name: str) -> None:
    """What she did goes to an account that has only her new name, and that nobody can sign in to."""
    Letter.objects.filter(to__in=_addresses(person)).delete()
    if (user := person.user) is None:
        return
    about_her = AuditEntry.objects.filter(unit=None, member=None, name__in=[person.name, user.username])
    about_her.filter(subject__in=[AuditEntry.Subject.ROLES, AuditEntry.Subject.EXPORTS]).update(name=name)
    done = AuditEntry.objects.filter(user=user)
    if done.exists():
        actor = User.objects.filter(username=name, is_active=False).first()
        done.update(user=actor or User.objects.create_user(name, is_active=False))
    user.delete()


def _addresses(person: Person) -> list[str]:
    """Not one that someone else has too, as when she was entered twice."""
    hers = {person.email, person.user.email if person.user else ""} - {""}
    return [address for address in hers if not _others(person).filter(email__iexact=address).exists()]


def _numbers(person: Person) -> list[str]:
    """As it is written and as it is dialled, unless someone else has it too."""
    if len(person.dialled) < SHORTEST_NUMBER:
        return []
    is_shared = any(other.dialled == person.dialled for other in _others(person).exclude(phone="").only("phone"))
    return [] if is_shared else [person.phone, person.dialled]


def _others(person: Person) -> QuerySet[Person]:
    return Person.objects.exclude(pk=person.pk).exclude(memberships__unit__scenario_of__isnull=False)


def _with_copies(members: list[int], units: list[int]) -> list[int]:
    scenarios = Scenario.objects.filter(unit__in=units).values_list("originals", flat=True)
    return members + [int(copy) for each in scenarios for copy, real in each["nurse"].items() if real in members]


def _erase_her_own_words(members: list[int], units: list[int]) -> None:
    Membership.objects.filter(pk__in=members).update(staff_number="")
    kinds = set(Leave.objects.filter(member__in=members).values_list("kind", flat=True))
    Leave.objects.filter(member__in=members).update(kind="", reason="", answer="")
    hers_alone = kinds.difference(USUAL_NAMES, Leave.objects.filter(kind__in=kinds).values_list("kind", flat=True))
    LeaveType.objects.filter(key__in=hers_alone, is_offered=False).delete()  # it was free text, and may tell of her
    BalanceEntry.objects.filter(member__in=members).update(reason="")
    Claim.objects.filter(member__in=members).update(note="", answer="")
    Sheet.objects.filter(member__in=members).update(note="")
    Cell.objects.filter(member__in=members).update(note="", reason="")
    WeeklyPattern.objects.filter(member__in=members).delete()
    FreeTime.objects.filter(member__in=members).delete()
    Offer.objects.filter(member__in=members).delete()
    Vacancy.objects.filter(absent__in=members).update(absent=None)
    Invitation.objects.filter(member__in=members).delete()
    Alias.objects.filter(unit__in=units, subject="name", meaning__in=map(str, members)).delete()


def _erase_pay(members: list[int], units: list[int]) -> None:
    """Her own rates. What was signed off keeps its cost, and any other counts her at the usual rate."""
    trail = AuditEntry.objects.filter(member__in=members, subject=AuditEntry.Subject.MONEY)
    if not (trail.exists() or Rate.objects.filter(member__in=members).exists()):
        return
    trail.update(before="", after=say("The details are erased."))
    Rate.objects.filter(member__in=members).delete()

    keys = set(map(str, members))
    for model in (SharedSnapshot, Job):
        rows = model.objects.filter(period__unit__in=units)
        for pk, snapshot in rows.values_list("pk", "snapshot").iterator(20):
            costs = snapshot.ward.get("costs", {})
            kept = [rate for rate in costs.get("rates", []) if rate.get("nurse") not in keys]
            if kept != costs.get("rates", []):
                costs["rates"] = kept
                rows.filter(pk=pk).update(snapshot=snapshot)


def _rewrite_sign_offs(members: list[int], units: list[int], name: str) -> None:
    """Her hours stay, without her name, her number or the types of her leave."""
    for sheet in SignOff.objects.filter(unit__in=units).iterator(20):
        if hers := sheet.people.keys() & set(members):
            sheet.people |= {pk: Payee(name, "", sheet.people[pk].employment) for pk in hers}
            sheet.lines = [line._replace(leave_type="") if line.member in hers else line for line in sheet.lines]
            used = {line.leave_type for line in sheet.lines}
            sheet.leave_types = {key: title for key, title in sheet.leave_types.items() if key in used}
            sheet.save(update_fields=["people", "lines", "leave_types"])


def _rewrite_entries(members: list[int], units: list[int], rename: Renamer) -> None:
    """Those in the log, the held edits and the versions."""

    def cleaned(member: int, entry: Entry) -> Entry:
        note = "" if member in members else rename(entry.note, LONGEST_NOTE)  # a note on her own day is about her
        work = tuple(each._replace(name=rename(each.name, LONGEST_NAME)) for each in entry.work)
        return entry._replace(
            shifts=_without_reasons(entry.shifts) if member in members else entry.shifts, note=note, work=work
        )

    edits = Edit.objects.filter(period__unit__in=units)
    for pk, changes in edits.values_list("pk", "changes").iterator(100):
        new_changes = [CellChange(m, day, cleaned(m, old), cleaned(m, new)) for m, day, old, new in changes]
        if new_changes != changes:
            edits.filter(pk=pk).update(changes=new_changes)

    for held in HeldEdit.objects.filter(period__unit__in=units):
        held.wanted = cleaned(held.member_id, held.wanted)
        held.save(update_fields=["wanted"])

    versions = Version.objects.filter(period__unit__in=units)
    for pk, entries in versions.values_list("pk", "entries").iterator(100):
        new_entries = [PlacedEntry(member, day, cleaned(member, entry)) for member, day, entry in entries]
        if new_entries != entries:
            versions.filter(pk=pk).update(entries=new_entries)


def _erase_reasons(members: list[int], units: list[int]) -> None:
    """Why she had times of her own, in whole rosters."""
    for model in (Version, Proposal):
        rows = model.objects.filter(period__unit__in=units)
        for pk, cells in rows.values_list("pk", "cells").iterator(100):
            keys = (key for key in map(str, members) if key in cells)
            hers = {key: [packed(_without_reasons(unpacked(cell))) for cell in cells[key]] for key in keys}
            if cells | hers != cells:
                rows.filter(pk=pk).update(cells=cells | hers)


def _without_reasons(shifts: Assignments) -> Assignments:
    return tuple(each._replace(reason="") for each in shifts)


def _check_readable(units: list[int]) -> None:
    snapshots = SharedSnapshot.objects.filter(period__unit__in=units)
    snapshots.update(digest="")  # it is of what they held before
    for snapshot in snapshots.values_list("snapshot", flat=True).iterator(20):
        snapshot_ward(snapshot)
