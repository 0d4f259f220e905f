"""A unit's shifts, skills, contracts and holidays."""

import copy
from datetime import date, time
from typing import Any

from django.db import transaction
from pydantic import ValidationError

from roster.actions.audit import Subject, audit_facts, audit_over_time
from roster.actions.books import restate_shared
from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.bridge.outlook import Outlook
from roster.models.accounts import User
from roster.models.duties import Position
from roster.models.history import Archivable, Timing
from roster.models.publishing import PublishedDuty
from roster.models.rosters import Cell, KnownDay
from roster.models.units import Contract, Holiday, Shift, Skill, Unit
from roster.models.vacancies import Vacancy
from roster.reports.facts import part_facts
from roster.store.locks import lock_unit, lock_with_drafts
from roster.store.timing import published_periods, usual_timing
from scheduler import words
from scheduler.formats.faults import faults
from scheduler.parts import shifts as parts
from scheduler.parts import staff
from scheduler.ward import MOST_SHIFTS
from scheduler.words import say, say_as, say_n

UnitPart = Shift | Skill | Contract | Holiday
_KNOWN_BY = {Shift: "code", Skill: "name", Contract: "name", Holiday: "date"}

_TAKEN = {
    Shift: say("The unit already has a shift with that code."),
    Skill: say("The unit already has a skill with that name."),
    Contract: say("The unit already has a contract with that name."),
    Holiday: say("The unit already has a holiday with that date."),
}
_DAY = say_as("code of the day shift of twelve hours", "D"), say_as("shift of twelve hours", "Day")
_EARLY = say_as("code of the first of three shifts", "D"), say_as("first of three shifts", "Day")
_LATE = say_as("code of the evening shift", "E"), say_as("shift", "Evening")
_NIGHT = say_as("code of the night shift", "N"), say_as("shift", "Night")
# For each usual pattern: a code, a name, the hours at which it starts and ends, and a colour.
USUAL_SHIFTS = {
    "eight": [(*_EARLY, 7, 15, "amber"), (*_LATE, 15, 23, "sky"), (*_NIGHT, 23, 7, "indigo")],
    "twelve": [(*_DAY, 7, 19, "amber"), (*_NIGHT, 19, 7, "indigo")],
}


@transaction.atomic
def add_usual_shifts(*, user: User, unit: Unit, pattern: str) -> None:
    lock_unit(unit)
    if pattern not in USUAL_SHIFTS or unit.shifts.exists():
        raise Refusal(say("The unit has shifts already. Add to them one at a time."))
    for code, name, start, end, colour in USUAL_SHIFTS[pattern]:
        named = {"code": unit.spell(code), "name": unit.spell(name), "colour": colour}
        save_part(user=user, part=Shift(unit=unit), facts=named | {"start": time(start), "end": time(end)})


@transaction.atomic
def save_part(*, user: User, part: UnitPart, facts: dict[str, Any], timing: Timing | None = None) -> None:
    """Adds a shift, skill, contract or holiday to its unit, or changes one. Saving an archived shift brings it back."""
    lock_unit(part.unit)
    model: Any = type(part)
    if part.pk:
        stored = model.objects.filter(pk=part.pk).first()
        if stored is None:
            raise Refusal(say("{part} has just been removed.", part=part))
    else:
        stored = model(unit=part.unit)

    key = _KNOWN_BY[model]
    others = model.objects.filter(unit=part.unit).exclude(pk=part.pk)
    taken = {str(value).casefold() for value in others.values_list(key, flat=True)}
    if facts[key] != getattr(stored, key) and str(facts[key]).casefold() in taken:
        raise Refusal(_TAKEN[model], field=key)

    timing = timing or usual_timing(part.unit)
    catalogue = Catalogue(part.unit)
    is_new = stored.pk is None or getattr(stored, "archived", False)
    former = copy.copy(stored)
    before = {} if is_new else part_facts(stored, catalogue)
    columns = {name: value for name, value in facts.items() if name != "includes"}
    if isinstance(stored, Shift):
        _change_shift(stored, columns, timing, list(others))
    elif isinstance(stored, Contract):
        stored.change(columns, timing)
        _check_contract(stored)
    else:
        for name, value in columns.items():
            setattr(stored, name, value)
    if isinstance(stored, Shift | Contract):
        check_each_day(stored, catalogue)

    stored.save()
    if isinstance(stored, Contract) and not is_new:
        restate_shared(part.unit.memberships.values("pk"), timing.since)
    if "includes" in facts:
        stored.includes.set(facts["includes"])
    if isinstance(stored, Shift | Contract) and not is_new:
        audit_over_time(user, _subject(part), former, stored, lambda row: part_facts(row, catalogue), timing)  # type: ignore[type-var]
    else:
        audit_facts(user, part.unit, _subject(part), stored, before, part_facts(stored, catalogue))


def _subject(part: UnitPart) -> str:
    return {Shift: Subject.SHIFTS, Holiday: Subject.SETUP}.get(type(part), Subject.TERMS)


def _change_shift(shift: Shift, facts: dict[str, Any], timing: Timing, others: list[Shift]) -> None:
    is_coming = shift.archived or not shift.pk
    for name in ("on_call", "counts_toward_cover"):
        if shift.pk and facts.get(name, getattr(shift, name)) != getattr(shift, name) and _is_published(shift):
            text = say("Published rosters have this shift, and must stay as they were. Add a new shift for that.")
            raise Refusal(text, field=name)
    if shift.pk and facts.get("on_call", shift.on_call) != shift.on_call and _has_call_outs(shift):
        raise Refusal(say("A roster has call-outs on this shift. Remove those first."), field="on_call")
    shift.change(facts, timing)
    _check_shift(shift, others)
    if is_coming:
        _set_archived(shift, False)


def _has_call_outs(shift: Shift) -> bool:
    return any(model.objects.filter(shift=shift).exclude(call_outs=[]).exists() for model in (Cell, KnownDay))


def _is_published(shift: Shift) -> bool:
    return PublishedDuty.objects.filter(period__unit=shift.unit, shift=shift).exists()


def _set_archived(shift: Shift, archived: bool) -> None:
    """From today, so that a roster which is running can use a new shift, and one that has ended knows none of it."""
    since = shift.unit.today() if published_periods(shift.unit).exists() else date.min
    steps = shift.steps("archived") if shift.pk else {date.min: True}
    shift.rewrite("archived", {day: value for day, value in steps.items() if day < since} | {since: archived})


def check_each_day(part: Shift | Contract, catalogue: Catalogue) -> None:
    """A change from an earlier day meets facts that the form did not show."""
    try:
        outlook = Outlook(catalogue, date.min, part.unit.today(), date.max)
        if isinstance(part, Shift):
            parts.Shift.model_validate(outlook.shift(part, {}))
        else:
            staff.Contract.model_validate(outlook.contract(part))
    except ValidationError as error:
        _, cause = next(iter(faults(error)))
        raise Refusal(words.sentence(cause), field="holds_from") from None


def _check_shift(shift: Shift, others: list[Shift]) -> None:
    if any(str(other).casefold() == str(shift).casefold() for other in others):
        raise Refusal(say("Another shift has this name."), field="name")
    if not shift.pk and len(others) >= MOST_SHIFTS:
        raise Refusal(say("A unit can have {most_shifts} shifts at most.", most_shifts=MOST_SHIFTS))


def _check_contract(contract: Contract) -> None:
    days = contract.days
    if contract.hours and contract.hours > 24 * days:
        raise Refusal(
            say("There are only {hours} hours in {days}.", hours=24 * days, days=words.length(days)), field="hours"
        )
    if contract.shifts and contract.shifts > days:
        raise Refusal(say("That is more than one shift a day, so the most is {days}.", days=days), field="shifts")


def check_unused_by_rules(unit: Unit, subject: str, name: str, label: str) -> None:
    if rules := Catalogue(unit).rules_naming(subject, name):
        text = say_n(
            "{name} is named in {rules}. Change that rule first.", "{name} is named in {rules}. Change those first."
        )
        raise Refusal(text.having(name=label, rules=words.listed(map(words.quoted, rules), most=5), count=len(rules)))


@transaction.atomic
def remove_part(*, user: User, part: UnitPart) -> None:
    """What past rosters need is archived, so that they stay as they were."""
    lock_with_drafts(part.unit)
    catalogue = Catalogue(part.unit)
    audit_facts(user, part.unit, _subject(part), part, part_facts(part, catalogue), {})
    if isinstance(part, Shift):
        check_unused_by_rules(part.unit, "shift", part.code, str(part))
        for group in part.groups.all():
            if not group.shifts.filter(archived=False).exclude(pk=part.pk).exists():
                raise Refusal(
                    say(
                        "{part} is the only shift in the group “{group}”. Change that group first.",
                        part=part,
                        group=group,
                    )
                )
        if part.combinations.between(date.max, date.max).exists():
            raise Refusal(say("{part} is in a combination. Remove that first.", part=part))
        if vacancy := Vacancy.objects.open().filter(shift=part).in_full().first():
            raise Refusal(say("There is a vacancy for {shift}. Withdraw it first.", shift=vacancy.in_words))
        if coming := part.cells.filter(period__end__gte=part.unit.today()).first():
            raise Refusal(
                say("{part} is in the roster for {period}, which has not ended.", part=part, period=coming.period)
            )
        if (
            part.cells.exists()
            or part.known_days.exists()
            or published_periods(part.unit).exists()
            or catalogue.was_named("shift", part.code)
        ):
            stored = Shift.objects.get(pk=part.pk)
            _set_archived(stored, True)
            stored.save()
        else:
            part.delete()
    elif isinstance(part, Holiday):
        part.delete()
    else:
        _remove_term(part, catalogue)


def _remove_term(part: Skill | Contract, catalogue: Catalogue) -> None:
    subject = str(part._meta.model_name)
    check_unused_by_rules(part.unit, subject, part.name, part.name)
    members = catalogue.members.values()
    if isinstance(part, Skill):
        if position := part.positions.first():
            raise Refusal(say("The position {position} needs {name}. Change that first.", position=position, name=part))
        Position.with_archived.filter(skill=part).update(skill=None)
        holders = {each: [part.pk in held for held in each.ever("skill_ids")] for each in members}
    else:
        holders = {each: [part.pk == held for held in each.ever("contract_id")] for each in members}

    if still := [str(member) for member, has_it in holders.items() if has_it[-1] and not member.has_left]:
        text = say_n("{people} still has {name}.", "{people} still have {name}.", len(still))
        raise Refusal(text.having(people=words.listed(still, most=5), name=part))
    delete_or_archive(part, is_needed=any(map(any, holders.values())) or catalogue.was_named(subject, part.name))


def delete_or_archive(row: Archivable, *, is_needed: bool) -> None:
    if is_needed:
        row.archived = True
        row.save(update_fields=["archived"])
    else:
        row.delete()
