"""A unit's positions and combinations."""

from collections.abc import Sequence
from datetime import date
from itertools import combinations

from django.db import transaction

from roster.actions.audit import Subject, audit, audit_facts
from roster.actions.parts import check_unused_by_rules
from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.models.accounts import User
from roster.models.duties import Combination, Position
from roster.models.entries import IN_CHARGE
from roster.models.history import A_DAY
from roster.models.units import Shift, Skill, Unit
from roster.reports.facts import NONE, Facts
from roster.store.locks import lock_unit
from roster.store.timing import usual_timing
from scheduler import words
from scheduler.parts.cells import MOST_COMBINED, Assignment
from scheduler.parts.stretches import lay_out
from scheduler.ward import MOST_COMBINATIONS, MOST_POSITIONS
from scheduler.words import Words, say


@transaction.atomic
def save_position(*, user: User, unit: Unit, number: int | None, name: str, skill: Skill | None) -> None:
    """With no number, it is a new one."""
    lock_unit(unit)
    catalogue = Catalogue(unit)
    every = catalogue.every_position
    namesake = next((each for each in every.values() if each.name.casefold() == name.casefold()), None)
    if number is None and namesake and (namesake.archived or not namesake.pk):
        position = namesake
    elif number is None:
        position = Position(unit=unit, number=max(every) + 1)
    elif number in catalogue.positions:
        position = catalogue.positions[number]
    else:
        raise Refusal(say("That position has just been removed."))

    if namesake and namesake is not position:
        raise Refusal(say("The unit has a position with that name, or had one."), field="name")
    if position.number > MOST_POSITIONS:
        raise Refusal(say("A unit can have {limit} positions at most.", limit=MOST_POSITIONS))

    before = _facts(position) if number else {}
    position.name = name
    position.skill = skill
    position.archived = False
    position.save()
    audit_facts(user, unit, Subject.SHIFTS, position, before, _facts(position))


@transaction.atomic
def remove_position(*, user: User, position: Position) -> None:
    """It is archived, since rosters and logs know it by its number."""
    lock_unit(position.unit)
    if position.number == IN_CHARGE:
        raise Refusal(say("Every unit has this position. It is out of the way until the cover asks for it."))
    check_unused_by_rules(position.unit, "position", position.name, position.name)
    if Position.objects.filter(pk=position.pk).update(archived=True):
        audit_facts(user, position.unit, Subject.SHIFTS, position, _facts(position), {})


def _facts(position: Position) -> Facts:
    return {say("position"): position.name, say("skill"): str(position.skill) if position.skill else NONE}


@transaction.atomic
def allow_combination(*, user: User, unit: Unit, shifts: Sequence[Shift]) -> None:
    """In each period that has not ended."""
    lock_unit(unit)
    catalogue = Catalogue(unit)
    allowed = [set(each) for each in catalogue.combinations().values()]
    if not 2 <= len(shifts) <= MOST_COMBINED:
        raise Refusal(say("Tick two shifts, or three."), field="shifts")
    if set(shifts) in allowed:
        raise Refusal(say("Those are allowed together already."), field="shifts")
    if len(catalogue.combinations(date.min)) >= MOST_COMBINATIONS:
        raise Refusal(say("A unit can have {limit} combinations at most.", limit=MOST_COMBINATIONS))
    _check_apart(catalogue, [shift.code for shift in shifts])

    combination = unit.combinations.create(since=unit.today() if usual_timing(unit).first_day else None)
    combination.shifts.set(shifts)
    audit(user, unit, Subject.SHIFTS, unit, after=_allowed(shifts))


def _check_apart(catalogue: Catalogue, codes: list[str]) -> None:
    """They may overlap for a handover."""
    shifts = {shift.code: shift for shift in catalogue.shifts}
    if not shifts.keys() >= set(codes):
        raise Refusal(say("One of those shifts has just been removed."))
    work = [each for each in lay_out(tuple(map(Assignment, codes)), shifts, [codes]) if each.is_work]
    for first, then in combinations(work, 2):
        if then.start < first.end:
            titles = {"inner": shifts[codes[then.place]].title, "outer": shifts[codes[first.place]].title}
            raise Refusal(say("{inner} lies within {outer}, so nobody can work both.", **titles), field="shifts")


@transaction.atomic
def end_combination(*, user: User, combination: Combination) -> None:
    """What is published keeps it."""
    unit = combination.unit
    lock_unit(unit)
    standing = unit.combinations.filter(pk=combination.pk, until=None)
    if not standing.exists():
        return

    audit(user, unit, Subject.SHIFTS, unit, before=_allowed(list(combination.shifts.all())))
    if since := usual_timing(unit).first_day:
        standing.update(until=since - A_DAY)
    else:
        standing.delete()


def _allowed(shifts: Sequence[Shift]) -> Words:
    titles = words.listed(str(shift) for shift in sorted(shifts, key=lambda each: each.start))
    return say("One person may have {shifts} on one day.", shifts=titles)
