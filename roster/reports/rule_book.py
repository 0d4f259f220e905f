"""A unit's rules, as people read them."""

from dataclasses import dataclass
from datetime import date

from roster.bridge.catalogue import Catalogue
from roster.models.history import A_DAY
from roster.models.rules import Group, Rule
from roster.models.units import Membership
from roster.reports.facts import Stage
from scheduler import words
from scheduler.asking import Vocabulary
from scheduler.parts.references import NurseReference, references
from scheduler.rules import AnyRule
from scheduler.rules.base import YOU
from scheduler.words import Words, say

NOT_IN_FORCE = say("It is not in force.")


@dataclass(frozen=True)
class ListedRule:
    row: Rule
    name: str
    source: str
    sentence: Words
    terms: Words  # a goal's weight, allowance and so on
    priority: int | None
    futility: Words  # why it can do nothing, if so
    coming: list[Stage]  # it reads as it will after these


@dataclass(frozen=True)
class Book:
    musts: list[ListedRule]
    priorities: list[list[ListedRule]]  # the goals, most important first
    switched_off: list[ListedRule]
    ending: list[ListedRule]  # in force today or later, and not for good


class _ReadBy:
    """The unit's words for a nurse, who is "you" in them."""

    def __init__(self, catalogue: Catalogue, key: str) -> None:
        self.shifts = catalogue.shifts
        self.grouped_codes = catalogue.grouped_codes
        self._catalogue = catalogue
        self._key = key

    def person(self, key: str) -> Words:
        return YOU if key == self._key else self._catalogue.person(key)


def rule_book(catalogue: Catalogue, reader: Membership | None = None) -> Book:
    """All the rules, or with a `reader`, only as much as a nurse may see."""
    entries = []
    ward: Vocabulary = _ReadBy(catalogue, str(reader.pk)) if reader else catalogue
    ending = []
    today = catalogue.unit.today()
    key = str(reader.pk) if reader else None
    for latest in catalogue.every_rule:
        editions = [latest.on(day) for day in (today, *latest.days_of_change) if day >= today]
        in_force = [each for each in editions if each.enabled and not each.archived]
        is_listed = not in_force or in_force[-1] is editions[-1]
        row = in_force[-1] if in_force else latest
        if row.archived or (reader and not row.enabled):
            continue
        rule = _as_seen_by(catalogue.read_rule(row), key)
        if rule is None:
            continue
        told = (rule.name, rule.source, rule.sentence(ward), terms(rule, ward))
        futility = "" if reader else why_futile(rule, catalogue)
        priority = rule.goal.priority if rule.goal else None
        entry = ListedRule(row, *told, priority, futility, editions_after(today, latest, catalogue, key))
        if is_listed:
            entries.append(entry)
        else:
            ending.append(entry)

    on = [entry for entry in entries if entry.row.enabled]
    order = sorted({entry.priority for entry in on if entry.priority})
    return Book(
        [entry for entry in on if entry.priority is None],
        [[entry for entry in on if entry.priority == priority] for priority in order],
        [entry for entry in entries if not entry.row.enabled],
        ending,
    )


def editions_after(since: date, row: Rule, catalogue: Catalogue, reader: str | None = None) -> list[Stage]:
    """Its changes after that day. A change of its priority alone is not told."""
    ward: Vocabulary = _ReadBy(catalogue, reader) if reader else catalogue

    def told(day: date) -> Words:
        edition = row.on(day)
        rule = _as_seen_by(catalogue.read_rule(edition), reader)
        if rule is None or edition.archived or not edition.enabled:
            return NOT_IN_FORCE
        return words.joined([rule.sentence(ward), terms(rule, ward)], " ")

    days = (day for day in row.days_of_change if day > since)
    return [Stage(day, told(day - A_DAY), told(day)) for day in days if told(day - A_DAY) != told(day)]


def why_futile(rule: AnyRule, catalogue: Catalogue) -> Words:
    return rule.futility(catalogue, catalogue.longest_period)


def contents(group: Group) -> Words:
    if group.kind == Group.Kind.SHIFTS:
        return words.listed(str(shift) for shift in group.shifts.all() if not shift.archived) or say("No shift")
    spans = []
    for span in group.dates:
        first = words.full_date(span.first)
        spans.append(say("{first} to {last}", first=first, last=words.full_date(span.last)) if span.last else first)
    return words.listed(spans) or say("No date")


def terms(rule: AnyRule, ward: Vocabulary) -> Words:
    if (goal := rule.goal) is None:
        return ""

    parts: list[Words] = []
    if goal.weight != 1:
        parts.append(say("weight {weight}", weight=words.number(goal.weight, 4)))
    if goal.under != 1:
        parts.append(say("too few counts ×{under}", under=words.number(goal.under, 4)))
    if goal.over != 1:
        parts.append(say("too many counts ×{over}", over=words.number(goal.over, 4)))

    for entry in goal.weights:
        parts.append(say("{who} ×{weight}", who=entry.who.phrase(ward.person), weight=words.number(entry.weight, 4)))
    if goal.allowance:
        parts.append(say("{allowance} allowed free", allowance=rule.unit.counted(goal.allowance)))
    if goal.normalised:
        parts.append(say("measured as a share of its target"))
    if goal.growing:
        parts.append(say("a wide gap costs more than two narrow ones"))
    if goal.unless_asked:
        parts.append(say("unless a nurse asks otherwise"))
    return words.capitalised(words.joined(parts))


def in_full(rule: AnyRule, catalogue: Catalogue) -> Words:
    """All that there is to say of a rule, for the log."""
    place = catalogue.priorities.index(rule.goal.priority) + 1 if rule.goal else 0
    facts = [say("A goal at priority {place}", place=place) if place else say("A must"), terms(rule, catalogue)]
    if rule.source:
        facts.append(say("Source: {source}", source=rule.source))
    if rule.locked:
        facts.append(say("Locked"))
    if not rule.enabled:
        facts.append(say("Switched off"))
    sentences = [rule.sentence(catalogue), *map(words.sentence, filter(None, facts))]
    return words.at(rule.name, words.joined(sentences, " "))


def _as_seen_by(rule: AnyRule, key: str | None) -> AnyRule | None:
    """A rule that names others is shown only if it binds her too, and then with no trace of them."""
    if key is None or all(name == key for _, name in references(rule) if isinstance(name, NurseReference)):
        return rule
    who = rule.who
    if rule.links_people or key in who.excluding:
        return None
    if key not in who.nurses and not (who.is_everyone or who.skills or who.contracts):
        return None
    hers = who.model_copy(update={"nurses": tuple(name for name in who.nurses if name == key), "excluding": ()})
    goal = rule.goal and rule.goal.model_copy(update={"weights": ()})
    return rule.model_copy(update={"who": hers, "goal": goal, "name": "", "source": ""})


def personal_rules(catalogue: Catalogue, member: Membership, reader: Membership | None) -> list[ListedRule]:
    """Those that name her, and are in force or will be."""
    book = rule_book(catalogue, reader)
    named = catalogue.rules_ever_naming("nurse", str(member.pk), catalogue.unit.today())
    listed = [*book.musts, *(entry for entries in book.priorities for entry in entries), *book.ending]
    return [entry for entry in listed if entry.row in named]
