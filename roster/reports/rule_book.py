"""A unit's rules, as people read them."""

from dataclasses import dataclass

from roster.bridge.catalogue import Catalogue
from roster.models.rules import Group, Rule
from roster.models.units import Membership
from scheduler import words
from scheduler.parts.references import NurseReference, references
from scheduler.rules import AnyRule


@dataclass(frozen=True)
class ListedRule:
    row: Rule
    name: str
    source: str
    sentence: str
    terms: str  # a goal's weight, allowance and so on
    priority: int | None
    futility: str  # why it can do nothing, if so


@dataclass(frozen=True)
class Book:
    musts: list[ListedRule]
    priorities: list[list[ListedRule]]  # the goals, most important first
    switched_off: list[ListedRule]


def rule_book(catalogue: Catalogue, reader: Membership | None = None) -> Book:
    """All the rules, or with a `reader`, only as much as a nurse may see."""
    entries = []
    for row, whole in catalogue.rules.items():
        rule = whole if reader is None else _as_seen_by(whole, str(reader.pk))
        if rule is not None and (row.enabled or reader is None):
            priority = rule.goal.priority if rule.goal else None
            told = (rule.name, rule.source, rule.sentence(catalogue), terms(rule, catalogue))
            entries.append(ListedRule(row, *told, priority, "" if reader else why_futile(rule, catalogue)))

    on = [entry for entry in entries if entry.row.enabled]
    order = sorted({entry.priority for entry in on if entry.priority})
    return Book(
        [entry for entry in on if entry.priority is None],
        [[entry for entry in on if entry.priority == priority] for priority in order],
        [entry for entry in entries if not entry.row.enabled],
    )


def why_futile(rule: AnyRule, catalogue: Catalogue) -> str:
    return rule.futility(catalogue, catalogue.longest_period)


def contents(group: Group) -> str:
    if group.kind == Group.Kind.SHIFTS:
        return words.listed(str(shift) for shift in group.shifts.all() if not shift.archived) or "No shift"
    spans = []
    for span in group.dates:
        first = words.full_date(span.first)
        spans.append(f"{first} to {words.full_date(span.last)}" if span.last else first)
    return words.listed(spans) or "No date"


def terms(rule: AnyRule, catalogue: Catalogue) -> str:
    if (goal := rule.goal) is None:
        return ""

    parts = []
    if goal.weight != 1:
        parts.append(f"weight {words.number(goal.weight, 4)}")
    if goal.under != 1:
        parts.append(f"too few counts ×{words.number(goal.under, 4)}")
    if goal.over != 1:
        parts.append(f"too many counts ×{words.number(goal.over, 4)}")

    parts += [f"{entry.who.phrase(catalogue.names)} ×{words.number(entry.weight, 4)}" for entry in goal.weights]
    if goal.allowance:
        parts.append(f"{words.counted(goal.allowance, *rule.unit)} allowed free")
    if goal.normalised:
        parts.append("measured as a share of its target")
    if goal.growing:
        parts.append("a wide gap costs more than two narrow ones")
    if goal.unless_asked:
        parts.append("unless she asks otherwise")
    return words.capitalised(", ".join(parts))


def in_full(rule: AnyRule, catalogue: Catalogue) -> str:
    """All that there is to say of a rule, for the log."""
    place = catalogue.priorities.index(rule.goal.priority) + 1 if rule.goal else 0
    facts = [f"A goal at priority {place}" if place else "A must", terms(rule, catalogue)]
    if rule.source:
        facts.append(f"Source: {rule.source}")
    if rule.locked:
        facts.append("Locked")
    if not rule.enabled:
        facts.append("Switched off")
    return f"{rule.name}: {rule.sentence(catalogue)} {'. '.join(filter(None, facts))}."


def _as_seen_by(rule: AnyRule, key: str) -> AnyRule | None:
    """A rule that names others is shown only if it binds her too, and then with no trace of them."""
    if all(name == key for _, name in references(rule) if isinstance(name, NurseReference)):
        return rule
    who = rule.who
    if rule.links_people or key in who.excluding:
        return None
    if key not in who.nurses and not (who.is_everyone or who.skills or who.contracts):
        return None
    hers = who.model_copy(update={"nurses": tuple(name for name in who.nurses if name == key), "excluding": ()})
    goal = rule.goal and rule.goal.model_copy(update={"weights": ()})
    return rule.model_copy(update={"who": hers, "goal": goal, "name": "", "source": ""})
