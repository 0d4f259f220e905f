"""Changing a unit's rules. Each action guards those that are locked as the union's, and keeps the audit trail.

With no `timing`, a change holds from the usual day.
"""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from typing import Literal

from django.db import transaction

from roster.actions.audit import Subject, audit
from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.models.history import Timing
from roster.models.rules import Rule
from roster.reports.rule_book import in_full
from roster.reports.rule_names import has_made_name, is_name_taken, name_after_change
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.store.locks import lock_unit
from roster.store.timing import usual_timing
from scheduler import words
from scheduler.parts.references import GROUP_SIGN, SUBJECTS, Reference, references, renamed
from scheduler.rules import AnyRule
from scheduler.ward import MOST_RULES
from scheduler.words import Words, say

LOCKED = say("“{rule}” is locked as the union's. Only an admin can change it.")
OUTRANKS = say("Only an admin can put a goal level with the union's goals, or above them.")


def first_open_priority(access: Access, catalogue: Catalogue) -> int:
    """A head nurse cannot put a goal level with the union's, or above them: that would weaken them."""
    locked = [rule.goal.priority for rule in catalogue.rules.values() if rule.locked and rule.goal]
    return 1 if access.may(Can.CHANGE_LOCKED_RULES) else max(locked, default=0) + 1


@transaction.atomic
def save_rule(
    *, access: Access, rule: AnyRule, row: Rule | None = None, detail: Words = "", timing: Timing | None = None
) -> Rule:
    timing = timing or usual_timing(access.unit)
    catalogue, row, old = _current(access, row, timing)
    if rule == old:
        row.check_no_move_is_meant(timing)
        return row
    if rule.locked and not access.may(Can.CHANGE_LOCKED_RULES):
        raise Refusal(say("Only an admin can lock a rule."))
    if is_name_taken(catalogue, rule.name, row) and rule.name != row.name:
        raise Refusal(say("The unit already has a rule called “{rule}”.", rule=rule.name))
    if old is None and len(catalogue.rules) >= MOST_RULES:
        raise Refusal(say("A unit can have {most_rules} rules at most.", most_rules=MOST_RULES))
    if not all(catalogue.has(name) for _, name in references(rule)):
        raise Refusal(say("Something that the rule names has just been removed from the unit."))

    highest = min(first_open_priority(access, catalogue), old.goal.priority if old and old.goal else MOST_RULES)
    if rule.goal and rule.goal.priority < highest:
        raise Refusal(OUTRANKS)

    if old:
        rule = rule.model_copy(update={"name": name_after_change(old, rule, catalogue, row)})

    # The form showed the rule as it will be in the end, and the trail tells of the day that she chose.
    has_plans = old is not None and any(day > timing.since for day in row.days_of_change)
    former = Catalogue(access.unit, timing.since).rules.get(row, old) if has_plans else old
    stored = _store(catalogue, row, rule, timing)
    now = _catalogue(access, timing)
    if old and has_plans:
        if has_made_name(old, catalogue) and has_made_name(rule, catalogue):  # such a name goes by the end too
            stored.name = name_after_change(old, now.rules[stored].model_copy(update={"name": old.name}), now, stored)
            stored.save()
        rule = Catalogue(access.unit, timing.since).rules.get(stored, rule)

    before = in_full(former, catalogue) if former else ""
    _audit(access, stored, before, words.joined([in_full(rule, now), detail], " "), timing)
    return stored


@transaction.atomic
def delete_rule(*, access: Access, row: Rule, timing: Timing | None = None) -> None:
    """Its row stays for as long as any day has the rule."""
    timing = timing or usual_timing(access.unit)
    lock_unit(access.unit)
    stored = Rule.with_archived.filter(pk=row.pk).first()
    days = [day for day in (timing.since, *stored.days_of_change) if day >= timing.since] if stored else []
    day = next((day for day in days if stored and stored.on(day).edition), date.max)
    catalogue, row, old = _current(access, row, Timing(day, shown=day))
    assert stored is not None and old is not None
    _audit(access, row, in_full(old, catalogue), "", timing)

    stored.end(timing)
    if any(stored.ever("edition")):
        stored.save()
    else:
        stored.delete()


@transaction.atomic
def switch_rule(*, access: Access, row: Rule, on: bool) -> None:
    _, row, old = _current(access, row, Timing())
    assert old is not None
    timing = usual_timing(access.unit)._replace(is_by_hand=True)
    save_rule(access=access, row=row, rule=old.model_copy(update={"enabled": on}), timing=timing)


@transaction.atomic
def move_goal(*, access: Access, row: Rule, direction: Literal["up", "down"]) -> Timing:
    """A goal that shares its priority gets one of its own. One that is alone joins its neighbour.

    The rule book shows the order as it will be in the end, so the move waits for any planned change of a priority.
    """
    timing = usual_timing(access.unit)
    catalogue, row, old = _current(access, row, timing)
    if old is None or old.goal is None:
        raise Refusal(say("Only a goal has a priority."))

    if (settled := _last_change_of_priority(catalogue)) > max(timing.since, timing.overrules):
        timing = Timing(settled)
    step = -1 if direction == "up" else 1
    places: dict[Rule, float] = {r: rule.goal.priority for r, rule in catalogue.rules.items() if rule.goal}
    others = sorted({place for other, place in places.items() if other != row and other.enabled}, reverse=step < 0)
    beyond = [place for place in others if (place - old.goal.priority) * step > 0]
    if old.goal.priority in others:
        places[row] += step / 2
    elif beyond:
        places[row] = beyond[0]
    else:
        return timing

    passed = (other for other, place in places.items() if places[row] <= place <= old.goal.priority)
    if step < 0 and not access.may(Can.CHANGE_LOCKED_RULES) and any(other.locked for other in passed):
        raise Refusal(OUTRANKS)

    before = in_full(old, catalogue)
    order = sorted(set(places.values()))
    for each, place in places.items():  # renumbering keeps the order of all the others
        _store(catalogue, each, with_priority(catalogue.rules[each], order.index(place) + 1), timing)
    catalogue = Catalogue(access.unit)
    _audit(access, row, before, in_full(catalogue.rules[row], catalogue), timing)
    return timing


def _last_change_of_priority(catalogue: Catalogue) -> date:
    days = [date.min]
    for row in catalogue.rules:
        in_force = [day for day, edition in row.steps("edition").items() if edition]
        goals = {day: catalogue.read_rule(row.on(day)).goal for day in in_force}
        priorities = {day: goal and goal.priority for day, goal in goals.items()}
        days += [day for earlier, day in pairwise(in_force) if priorities[earlier] != priorities[day]]
    return max(days)


@transaction.atomic
def copy_rules(*, access: Access, source: Catalogue, rows: list[Rule]) -> tuple[int, list[Words]]:
    """Shifts are matched by code, and skills, contracts, groups and people by name."""
    lock_unit(access.unit)
    target = Catalogue(access.unit)
    keys = {name: key for key, name in target.names.items()}

    def here(name: Reference) -> str:
        return keys.get(source.names[name], "") if name.subject == "nurse" else name

    rules = []
    notes: list[Words] = []
    for row in rows:
        rule = source.rules[row]
        missing = [_described(name, source) for _, name in references(rule) if not target.has(type(name)(here(name)))]
        if missing:
            notes.append(
                say(
                    "“{rule}” was left out: this unit has no {things}.",
                    rule=rule.name,
                    things=words.listed(dict.fromkeys(missing), "or", 4),
                )
            )
        else:
            rules.append(
                renamed(rule, here).model_copy(update={"locked": rule.locked and access.may(Can.CHANGE_LOCKED_RULES)})
            )
    return add_all(access, rules, notes)


@transaction.atomic
def replace_rules(
    *, access: Access, pairs: Sequence[tuple[Rule | None, AnyRule | None]], detail: Words, timing: Timing | None = None
) -> None:
    """Adds, changes and deletes several at once, so that the order of the goals is guarded only as it ends up."""
    lock_unit(access.unit)
    timing = timing or usual_timing(access.unit)
    catalogue = _catalogue(access, timing)
    before = {row.pk: rule for row, rule in catalogue.rules.items()}
    kept = [(row or Rule(unit=access.unit), rule) for row, rule in pairs if rule]
    touched = {row.pk for row, _ in pairs if row}
    others = {*catalogue.rules, *access.unit.rules.all()}  # some may begin only on a later day
    names = Counter(each.name.casefold() for each in others if each.pk not in touched)
    names.update(rule.name.casefold() for _, rule in kept)
    if twice := next((rule.name for _, rule in kept if names[rule.name.casefold()] > 1), None):
        raise Refusal(say("The unit already has a rule called “{rule}”.", rule=twice))

    for row in (row for row, rule in pairs if row and not rule):
        delete_rule(access=access, row=row, timing=timing._replace(shown=date.max))
    for row, _ in kept:  # two rules may be trading names
        Rule.objects.filter(pk=row.pk or 0).update(name=f"\n{row.pk}")

    olds = [before.get(row.pk) for row, _ in kept]
    stored = [_store(catalogue, row, rule, timing) for row, rule in kept]
    now = _catalogue(access, timing)
    if not access.may(Can.CHANGE_LOCKED_RULES) and weakens_locked(
        before, {row.pk: rule for row, rule in now.rules.items()}
    ):
        raise Refusal(
            say("That changes a rule that is locked as the union's, or its place among the goals. Ask an admin.")
        )
    for old, row, (_, rule) in zip(olds, stored, kept, strict=True):
        after = words.joined([in_full(rule, now), detail], " ")
        _audit(access, row, in_full(old, catalogue) if old else "", after, timing)


def with_priority(rule: AnyRule, priority: int) -> AnyRule:
    return rule.model_copy(update={"goal": rule.goal and rule.goal.model_copy(update={"priority": priority})})


def _described(name: Reference, catalogue: Catalogue) -> Words:
    shown = catalogue.names[name] if name.subject == "nurse" else name.removeprefix(GROUP_SIGN)
    return say("{noun} {name}", noun=SUBJECTS[name.subject], name=shown)


def weakens_locked(before: dict[int, AnyRule], after: dict[int, AnyRule]) -> bool:
    """Whether a locked rule is new or changed, or has a goal newly level with it or above it."""

    def rivals(rules: dict[int, AnyRule], pk: int) -> set[tuple[int, bool]]:
        place = goal.priority if (goal := rules[pk].goal) else 0
        ahead = {other: r.goal.priority for other, r in rules.items() if r.goal and r.goal.priority <= place}
        return {(other, False) for other in ahead} | {(other, True) for other, at in ahead.items() if at < place}

    return any(
        pk not in before.keys() & after.keys()
        or with_priority(before[pk], 1) != with_priority(after[pk], 1)
        or not rivals(after, pk) <= rivals(before, pk)
        for pk in {pk for rules in (before, after) for pk, rule in rules.items() if rule.locked}
    )


def add_all(access: Access, rules: list[AnyRule], notes: list[Words]) -> tuple[int, list[Words]]:
    catalogue = Catalogue(access.unit)
    added = 0
    below = first_open_priority(access, catalogue) - 1
    for rule in rules:
        if is_name_taken(catalogue, rule.name):
            notes.append(say("“{rule}” was left out: the unit has a rule of that name.", rule=rule.name))
        else:
            save_rule(access=access, rule=with_priority(rule, rule.goal.priority + below) if rule.goal else rule)
            added += 1
    return added, notes


def _catalogue(access: Access, timing: Timing) -> Catalogue:
    return Catalogue(access.unit, max(timing.since, timing.shown))


def _current(access: Access, row: Rule | None, timing: Timing) -> tuple[Catalogue, Rule, AnyRule | None]:
    """Takes the unit's turn, and reads the rule as it is now. Refuses one that is not hers to change."""
    lock_unit(access.unit)
    catalogue = _catalogue(access, timing)
    if row is None:
        return catalogue, Rule(unit=access.unit), None

    fresh = next((each for each in catalogue.rules if each == row), None)
    fresh = fresh or access.unit.rules.filter(pk=row.pk).first()  # it may begin only on a later day
    if fresh is None:
        raise Refusal(say("“{row}” has just been deleted.", row=row))
    if fresh.locked and not access.may(Can.CHANGE_LOCKED_RULES):
        raise Refusal(LOCKED.having(rule=fresh))
    return catalogue, fresh, catalogue.rules.get(fresh)


def _store(catalogue: Catalogue, row: Rule, rule: AnyRule, timing: Timing) -> Rule:
    columns = catalogue.rule_columns(rule)
    if row.pk:
        stored = Rule.with_archived.get(pk=row.pk)
        edition = {"parameters": columns.pop("parameters"), "enabled": columns.pop("enabled")}
        stored.change(columns | {"edition": edition}, timing)
    else:
        stored = Rule(unit=row.unit, **columns)
        stored.rewrite("edition", {date.min: None, timing.since: stored.edition})
    stored.save()
    return stored


def _audit(access: Access, row: Rule, before: Words, after: Words, timing: Timing) -> None:
    subject = Subject.COVER if row.is_cover else Subject.RULES
    audit(access.user, access.unit, subject, row, before=before, after=after, timing=timing)
