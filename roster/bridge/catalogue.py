"""A unit's named things, for turning stored ids into the engine's names and back."""

from collections import defaultdict
from collections.abc import Container
from functools import cached_property
from typing import Any

from roster.models.rules import Group, Rule
from roster.models.units import Contract, Membership, Shift, Skill, Unit
from scheduler import words
from scheduler.parts import shifts as parts
from scheduler.parts import staff
from scheduler.parts.colours import shift_colours
from scheduler.parts.groups import DateGroup, ShiftGroup, codes_by_group
from scheduler.parts.references import NurseReference, Reference, references, renamed
from scheduler.rules import AnyRule, covers, parse_rule
from scheduler.rules.cover import Cover
from scheduler.words import Words

RULE_COLUMNS = ("kind", "name", "enabled", "locked")


class Catalogue:
    """Each list is read once, on first use. To the engine, a nurse's key is her membership's id."""

    def __init__(self, unit: Unit) -> None:
        self.unit = unit

    @cached_property
    def shift_rows(self) -> dict[int, Shift]:
        return {shift.pk: shift for shift in self.unit.shifts.all()}

    @cached_property
    def shifts(self) -> tuple[parts.Shift, ...]:
        """Those in use, as the engine has them."""
        return tuple(engine_shift(row) for row in self.shift_rows.values() if not row.archived)

    @cached_property
    def colours(self) -> dict[int, str]:
        """Each shift's, by its id. Those in use have the grid's, which does not count the archived ones."""
        colours = shift_colours([engine_shift(row) for row in self.shift_rows.values()]) | shift_colours(self.shifts)
        return {pk: colours[row.code] for pk, row in self.shift_rows.items()}

    @cached_property
    def groups(self) -> dict[int, Group]:
        return {group.pk: group for group in self.unit.groups.prefetch_related("shifts")}

    def groups_of(self, kind: str) -> list[Group]:
        return [group for group in self.groups.values() if group.kind == kind]

    def shift_groups(self, codes: Container[str]) -> list[ShiftGroup]:
        """As the engine has them, in a ward with those shifts."""
        return [
            ShiftGroup(name=group.name, shifts=tuple(s.code for s in group.shifts.all() if s.code in codes))
            for group in self.groups_of(Group.Kind.SHIFTS)
        ]

    @property
    def date_groups(self) -> list[DateGroup]:
        return [DateGroup(name=group.name, dates=tuple(group.dates)) for group in self.groups_of(Group.Kind.DATES)]

    @cached_property
    def grouped_codes(self) -> dict[str, tuple[str, ...]]:
        return codes_by_group(self.shifts, self.shift_groups({shift.code for shift in self.shifts}))

    @cached_property
    def skills(self) -> dict[int, Skill]:
        return {skill.pk: skill for skill in self.unit.skills.all()}

    @property
    def engine_skills(self) -> list[staff.Skill]:
        includes = defaultdict(list)
        links = Skill.includes.through.objects.filter(from_skill__unit=self.unit).order_by("pk")
        for skill, included in links.values_list("from_skill", "to_skill"):
            includes[skill].append(self.skills[included].name)
        return [staff.Skill(name=skill.name, includes=tuple(includes[pk])) for pk, skill in self.skills.items()]

    @cached_property
    def contracts(self) -> dict[int, Contract]:
        return {contract.pk: contract for contract in self.unit.contracts.all()}

    @property
    def engine_contracts(self) -> list[staff.Contract]:
        return [
            staff.Contract(name=c.name, shifts=c.shifts, hours=c.hours, days=c.days) for c in self.contracts.values()
        ]

    @cached_property
    def members(self) -> dict[int, Membership]:
        return {member.pk: member for member in self.unit.memberships.select_related("person")}

    @cached_property
    def rules(self) -> dict[Rule, AnyRule]:
        return {row: self.read_rule(row) for row in self.unit.rules.all()}

    @property
    def covers(self) -> dict[Rule, Cover]:
        """The rules that say how many people are on duty, and are switched on."""
        rows = {row.name: row for row in self.rules}
        return {rows[rule.name]: rule for rule in covers(self.rules.values())}

    @cached_property
    def names(self) -> dict[str, str]:
        return {str(pk): member.person.name for pk, member in self.members.items()}

    def person(self, key: str) -> Words:
        return words.Person(key, self.names[key])

    @cached_property
    def priorities(self) -> list[int]:
        """The priorities of the goals, in order. Those of goals that are switched off come last."""
        goals = [(not rule.enabled, rule.goal.priority) for rule in self.rules.values() if rule.goal]
        return list(dict.fromkeys(priority for _, priority in sorted(goals)))

    @cached_property
    def longest_period(self) -> int:
        """In days. With no period yet, a month."""
        spans = self.unit.periods.values_list("start", "end")
        return max(((end - start).days + 1 for start, end in spans), default=31)

    def rostered(self, rule: AnyRule | None) -> dict[str, str]:
        """The people whom a rule can name: those on the roster, and any whom it names already."""
        named = {name for _, name in references(rule) if isinstance(name, NurseReference)}
        current = {str(pk) for pk, member in self.members.items() if member.rostered and not member.has_left}
        return {key: name for key, name in self.names.items() if key in current or key in named}

    def has(self, name: Reference) -> bool:
        if name.subject == "shift":
            return any(shift.code == name for shift in self.shifts)
        return name in (self.names if name.subject == "nurse" else self._names[name.subject].values())

    def rules_naming(self, subject: str, name: str) -> list[Rule]:
        return [
            row
            for row, rule in self.rules.items()
            if any((each.subject, each) == (subject, name) for _, each in references(rule))
        ]

    @cached_property
    def shift_ids(self) -> dict[str, int]:
        return {shift.code: pk for pk, shift in self.shift_rows.items()}

    @cached_property
    def _names(self) -> dict[str, dict[str, str]]:
        return {
            "shift": {str(pk): shift.code for pk, shift in self.shift_rows.items()},
            "skill": {str(pk): skill.name for pk, skill in self.skills.items()},
            "contract": {str(pk): contract.name for pk, contract in self.contracts.items()},
            **{kind: {group.stored_key: group.key for group in self.groups_of(kind)} for kind in Group.Kind.values},
        }

    def read_rule(self, row: Rule) -> AnyRule:
        return self.named(parse_rule(row.parameters | {column: getattr(row, column) for column in RULE_COLUMNS}))

    def named(self, rule: AnyRule) -> AnyRule:
        """From a rule that refers to things by id."""

        def name(stored: Reference) -> str:
            return stored if isinstance(stored, NurseReference) else self._names[stored.subject][stored]

        return renamed(rule, name)

    def rule_columns(self, rule: AnyRule) -> dict[str, Any]:
        """What a rule's row holds."""
        ids = {subject: {name: pk for pk, name in names.items()} for subject, names in self._names.items()}
        stored = renamed(rule, lambda ref: ref if isinstance(ref, NurseReference) else ids[ref.subject][ref])
        parameters = stored.model_dump(mode="json", exclude_defaults=True, exclude=set(RULE_COLUMNS))
        return {"parameters": parameters, **{column: getattr(rule, column) for column in RULE_COLUMNS}}


def engine_shift(row: Shift) -> parts.Shift:
    names = ("code", "name", "start", "end", "paid_hours", "patients", "night")
    fields = {name: getattr(row, name) for name in names}
    return parts.Shift.model_validate({**fields, "colour": row.colour or None})
