"""Changing a unit's groups. That changes every rule that names one, so it is guarded and logged likewise."""

from collections.abc import Sequence

from django.db import transaction

from roster.actions.audit import Subject, audit
from roster.actions.parts import check_unused_by_rules, delete_or_archive
from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.models.rules import Group
from roster.reports.rule_book import contents
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.store.locks import lock_unit
from scheduler.parts.groups import MOST_GROUPS, DateGroup, ShiftGroup
from scheduler.words import Words, say


@transaction.atomic
def save_group(*, access: Access, group: ShiftGroup | DateGroup, row: Group | None = None) -> Group:
    lock_unit(access.unit)
    catalogue = Catalogue(access.unit)
    kind = Group.Kind.SHIFTS if isinstance(group, ShiftGroup) else Group.Kind.DATES
    others = [other for other in catalogue.groups_of(kind) if other != row]
    twin = next((other for other in others if other.name.casefold() == group.name.casefold()), None)
    if twin and row is None and group in (*catalogue.shift_groups(catalogue.shift_ids), *catalogue.date_groups()):
        return twin  # the same form, sent twice
    if twin:
        raise Refusal(say("The unit already has such a group called “{name}”.", name=twin))
    if len(others) >= MOST_GROUPS:
        raise Refusal(say("A unit can have {most_groups} such groups at most.", most_groups=MOST_GROUPS))

    before: Words = ""
    if row is None:
        row = Group(unit=access.unit, kind=kind)
    else:
        row = _changeable(access, catalogue, row)
        before = _told(row)

    row.name = group.name
    if isinstance(group, DateGroup):
        row.dates = list(group.dates)
    row.save()
    if isinstance(group, ShiftGroup):
        archived = row.shifts.filter(archived=True).values_list("pk", flat=True)  # past rosters still hold them
        row.shifts.set([*_shift_ids(catalogue, group.shifts), *archived])
    if _told(row) != before:
        audit(access.user, access.unit, Subject.RULES, row, before=before, after=_told(row))
    return row


@transaction.atomic
def delete_group(*, access: Access, row: Group) -> None:
    lock_unit(access.unit)
    row = _changeable(access, Catalogue(access.unit), row)
    check_unused_by_rules(access.unit, row.kind, row.key, row.name)
    audit(access.user, access.unit, Subject.RULES, row, before=_told(row))
    delete_or_archive(row, is_needed=Catalogue(access.unit).was_named(row.kind, row.key))


def _changeable(access: Access, catalogue: Catalogue, row: Group) -> Group:
    """The group as it is now."""
    fresh = catalogue.groups.get(row.pk)
    if fresh is None:
        raise Refusal(say("“{row}” has just been deleted.", row=row))
    locked = catalogue.locked_rules_naming(fresh.kind, fresh.key)
    if locked and not access.may(Can.CHANGE_LOCKED_RULES):
        raise Refusal(
            say(
                "“{locked}” names this group, and is locked as the union's. Only an admin can change it.",
                locked=locked[0],
            )
        )
    return fresh


def _shift_ids(catalogue: Catalogue, codes: Sequence[str]) -> list[int]:
    if not set(codes) <= catalogue.shift_ids.keys():
        raise Refusal(say("One of those shifts has just been removed from the unit."))
    return [catalogue.shift_ids[code] for code in codes]


def _told(row: Group) -> Words:
    text = say("{name}, a group of dates: {contents}.")
    if row.kind == Group.Kind.SHIFTS:
        text = say("{name}, a group of shifts: {contents}.")
    return text.having(name=row, contents=contents(row))
