from datetime import time, timedelta
from typing import Any

from django.db import models, transaction

from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.models.units import Contract, Holiday, Membership, Person, Shift, Skill, Unit
from roster.store.holidays import lacks_region, public_holidays
from roster.store.locks import lock_unit, lock_with_drafts
from scheduler import words
from scheduler.parts.pay import PayRules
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
# For each usual pattern: a code, a name, the hours at which it starts and ends, and a colour.
USUAL_SHIFTS = {
    "eight": [
        ("D", say_as("shift", "Day"), 7, 15, "amber"),
        ("E", say_as("shift", "Evening"), 15, 23, "sky"),
        ("N", say_as("shift", "Night"), 23, 7, "indigo"),
    ],
    "twelve": [("D", say_as("shift", "Day"), 7, 19, "amber"), ("N", say_as("shift", "Night"), 19, 7, "indigo")],
}


def create_unit(*, facts: dict[str, Any]) -> Unit:
    _check_unit(Unit(), facts)
    return Unit.objects.create(**facts)


@transaction.atomic
def change_unit(*, unit: Unit, facts: dict[str, Any]) -> None:
    """`facts` has values for any of its fields. The others stay as they are now."""
    lock_unit(unit)
    unit.refresh_from_db()
    _check_unit(unit, facts)
    for name, value in facts.items():
        setattr(unit, name, value)
    unit.save(update_fields=list(facts))


def _check_unit(unit: Unit, facts: dict[str, Any]) -> None:
    """Only what changes is checked, so a unit that has always lacked a region can still be saved."""
    name = facts.get("name", unit.name)
    namesakes = Unit.objects.filter(name__iexact=name, scenario_of=None).exclude(pk=unit.pk)
    if name != unit.name and namesakes.exists():
        raise Refusal(say("Another unit has this name."), field="name")

    country = facts.get("holiday_country", unit.holiday_country)
    region = facts.get("holiday_region", unit.holiday_region)
    is_changed = (country, region) != (unit.holiday_country, unit.holiday_region)
    if is_changed and lacks_region(country, region):
        message = say("Choose a region. The whole country's list lacks some of each one's holidays.")
        raise Refusal(message, field="holiday_region")


@transaction.atomic
def add_usual_shifts(*, unit: Unit, pattern: str) -> None:
    lock_unit(unit)
    if pattern not in USUAL_SHIFTS or unit.shifts.exists():
        raise Refusal(say("The unit has shifts already. Add to them one at a time."))
    for code, name, start, end, colour in USUAL_SHIFTS[pattern]:
        unit.shifts.create(code=code, name=unit.spell(name), start=time(start), end=time(end), colour=colour)


@transaction.atomic
def keep_public_holiday(*, unit: Unit, name: str, keep: bool) -> None:
    """Removes it from every year, or brings it back."""
    lock_unit(unit)
    unit.refresh_from_db()
    removed = [each for each in unit.removed_holidays if each != name]
    if not keep:
        today = unit.today()
        if all(holiday.name != name for holiday in public_holidays(unit, today, today + timedelta(days=365))):
            raise Refusal(say("That is not one of the unit's public holidays in the next year."))
        removed.append(name)
    unit.removed_holidays = removed
    unit.save(update_fields=["removed_holidays"])


@transaction.atomic
def save_part(*, part: UnitPart, facts: dict[str, Any]) -> None:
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

    for name, value in facts.items():
        if name != "includes":
            setattr(stored, name, value)
    if isinstance(stored, Shift):
        stored.archived = False
        _check_shift(stored, list(others))
    if isinstance(stored, Contract):
        _check_contract(stored)
    stored.save()
    if "includes" in facts:
        stored.includes.set(facts["includes"])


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
        raise Refusal(say("A day holds one shift, so the most is {days}.", days=days), field="shifts")


def check_unused_by_rules(unit: Unit, subject: str, name: str, label: str) -> None:
    if rules := Catalogue(unit).rules_naming(subject, name):
        text = say_n(
            "{name} is named in {rules}. Change that rule first.", "{name} is named in {rules}. Change those first."
        )
        raise Refusal(text.having(name=label, rules=words.listed(map(words.quoted, rules), most=5), count=len(rules)))


@transaction.atomic
def remove_part(*, part: UnitPart) -> None:
    """A shift that past rosters hold is archived, so that they stay as they were."""
    lock_with_drafts(part.unit)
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
        if coming := part.cells.filter(period__end__gte=part.unit.today()).first():
            raise Refusal(
                say("{part} is in the roster for {period}, which has not ended.", part=part, period=coming.period)
            )
        if part.cells.exists() or part.known_days.exists() or part.unit.periods.filter(versions__isnull=False).exists():
            part.archived = True
            return part.save()
    elif not isinstance(part, Holiday):
        check_unused_by_rules(part.unit, str(part._meta.model_name), part.name, part.name)
        if holders := [str(member) for member in part.memberships.select_related("person")]:
            text = say_n("{people} still has {name}.", "{people} still have {name}.", len(holders))
            raise Refusal(text.having(people=words.listed(holders, most=5), name=part))
    part.delete()
    return None


@transaction.atomic
def delete_unit(*, unit: Unit) -> None:
    for scenario in Unit.objects.filter(scenario_of__unit=unit):
        delete_unit(unit=scenario)
    people = list(unit.memberships.values_list("person", flat=True))
    unit.delete()
    forget_people(people)


def forget_people(ids: list[int]) -> None:
    """Deletes those of them who have no account and are in no unit."""
    in_a_unit = Membership.objects.filter(person=models.OuterRef("pk"))
    Person.objects.filter(~models.Exists(in_a_unit), pk__in=ids, user=None).delete()


def save_pay_rules(*, unit: Unit, rules: PayRules) -> None:
    change_unit(unit=unit, facts={"pay": rules})
