"""What the form of every rule kind has: its people, its dates and its severity."""

from typing import Any, ClassVar

from crispy_forms.bootstrap import InlineCheckboxes, InlineRadios
from crispy_forms.layout import HTML, Div
from django import forms

from roster.actions import rules as actions
from roster.bridge.catalogue import Catalogue
from roster.models.rules import Group, Rule
from roster.reports.rule_names import free_name, has_made_name, is_name_taken, made_name
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.web.forms.fields import Crispy, DateField, Fold, NameField, NumberField, Sentence, shown_when, side_by_side
from scheduler import words
from scheduler.parts.fields import LONGEST_NAME
from scheduler.parts.references import LONG, NIGHTS, PAST_MIDNIGHT
from scheduler.parts.staff import Who
from scheduler.rules import AnyRule, parse_rule
from scheduler.rules.base import Goal

Data = dict[str, Any]
Choices = list[tuple[str, str]]
GROUPS = ("skills", "contracts", "nurses")
GOAL_FIELDS = ("weight", "under", "over", "allowance", "normalised", "growing", "unless_asked")
EXCEPTIONS = {"skills": "excluding_skills", "contracts": "excluding_contracts", "nurses": "excluding"}
BUILT_IN_GROUP_LABELS = {
    NIGHTS: "Any night",
    LONG: "Any shift of over 10 hours",
    PAST_MIDNIGHT: "Any that passes midnight",
}
SPARE_WEIGHTS = 3


def ticks(label: str, choices: Choices | None = None) -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(
        label=label, choices=choices or [], required=False, widget=forms.CheckboxSelectMultiple
    )


def choice(label: str, choices: dict[str, str]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=choices, initial=next(iter(choices), None))


class RuleForm(Crispy, forms.Form):
    """A kind's form gives its `sentence`, and turns its own fields to and from the rule's parameters."""

    kind: ClassVar[str]
    example: ClassVar[str]
    has_people: ClassVar[bool] = True
    is_cover: ClassVar[bool] = False  # then it is about no one person, and has a page of its own

    name = NameField(required=False, max_length=LONGEST_NAME, help_text="Left blank, it is made from the sentence.")
    source = NameField(required=False, max_length=LONGEST_NAME, help_text="Such as “Article 12.3”.")
    who = forms.ChoiceField(label="Who", required=False)
    who_skills = ticks("With a skill")
    who_contracts = ticks("On a contract")
    who_nurses = ticks("By name")
    excluding_skills = ticks("Except those with a skill")
    excluding_contracts = ticks("Except those on a contract")
    excluding = ticks("Except these people")
    starts = DateField(label="In force from", required=False)
    ends = DateField(label="In force until", required=False)
    severity = forms.ChoiceField(
        label="How strict is it?",
        choices={"must": "A must: never broken", "goal": "A goal: kept as far as possible"},
        initial="must",
        widget=forms.RadioSelect,
    )
    priority = forms.TypedChoiceField(coerce=int, required=False)
    weight = NumberField(min_value=0.0001, initial=1, required=False, help_text="Against goals of the same priority.")
    allowance = NumberField(initial=0, required=False, help_text="How much, in all, it may be missed at no cost.")
    under = NumberField(label="Each one too few counts", initial=1, required=False)
    over = NumberField(label="Each one too many counts", initial=1, required=False)
    normalised = forms.BooleanField(label="Measure it as a share of its target", required=False)
    growing = forms.BooleanField(
        label="Share out what is missed: one wide gap costs more than two narrow ones", required=False
    )
    unless_asked = forms.BooleanField(
        label="Let it give way to a nurse who asks otherwise, by her wishes or her availability", required=False
    )
    locked = forms.BooleanField(label="Lock it as the union's, so that only an admin can change it", required=False)

    def __init__(self, data: Any = None, *, access: Access, catalogue: Catalogue, row: Rule | None = None) -> None:
        super().__init__(data)
        self.access = access
        self.catalogue = catalogue
        self.row = row
        self.old: Any = catalogue.rules[row] if row else None
        self.rule: AnyRule | None = None
        self.groups: dict[str, Choices] = {
            "skills": [(skill.name, skill.name) for skill in catalogue.skills.values()],
            "contracts": [(contract.name, contract.name) for contract in catalogue.contracts.values()],
            "nurses": list(catalogue.rostered(self.old).items()),
        }
        self.shift_choices = self._shift_choices()
        self._prepare_people()
        self._prepare_goal()
        if "shifts" in self.fields:
            self.offer("shifts", self.shift_choices)

        self.prepare()
        if not access.may(Can.CHANGE_LOCKED_RULES):
            del self.fields["locked"]
        if self.old:
            common = self.old.model_dump(include={"name", "source", "starts", "ends", "locked"})
            self.initial = {**self.initial, **common, **self.read(self.old)}
            if has_made_name(self.old, catalogue):
                self.initial["name"] = ""  # so that it follows the sentence

    def prepare(self) -> None:
        """Adds the fields and choices that depend on the unit."""

    def sentence(self) -> list[Any]:
        raise NotImplementedError

    def read(self, rule: Any) -> Data:
        """The initial values of the kind's own fields."""
        raise NotImplementedError

    def write(self, data: Data) -> Data:
        """The rule's own parameters."""
        raise NotImplementedError

    def offer(self, field: str, choices: Any) -> None:
        self.fields[field].choices = choices  # type: ignore[attr-defined]

    def needed(self, field: str) -> Any:
        """The value of a field that the rule cannot do without, as it is now filled in."""
        value = self.cleaned_data.get(field)
        if value in (None, "", []) and field not in self.errors:
            is_ticks = isinstance(self.fields[field], forms.MultipleChoiceField)
            self.add_error(field, "Tick at least one." if is_ticks else "Fill this in.")
        return value

    def layout(self) -> list[Any]:
        goal = self.old and self.old.goal
        weights = [Sentence(f"For {{weight_who_{n}}} it counts {{weight_times_{n}}} times") for n in self._weight_rows]
        pickers = [InlineCheckboxes(f"who_{group}") for group in GROUPS if self.groups[group]]
        exceptions = [field for group, field in EXCEPTIONS.items() if self.has_people and self.groups[group]]
        has_exceptions = self.old and any(getattr(self.old.who, field) for field in exceptions)
        return [
            *self.sentence(),
            *([shown_when("who", "chosen", *pickers)] if self.has_people else []),
            HTML('<p class="reading" id="reading" aria-live="polite">{{ reading }}</p>'),
            InlineRadios("severity"),
            shown_when(
                "severity",
                "goal",
                "priority",
                Fold(
                    "Weights and allowance",
                    side_by_side("weight", "allowance"),
                    side_by_side("under", "over"),
                    "normalised",
                    "growing",
                    "unless_asked",
                    Div(*weights),
                    in_use=bool(goal and goal != Goal(priority=goal.priority)),
                ),
            ),
            Fold(
                "Exceptions and dates",
                side_by_side("starts", "ends"),
                *map(InlineCheckboxes, exceptions),
                in_use=bool(self.old and (self.old.starts or self.old.ends or has_exceptions)),
            ),
            side_by_side("name", "source"),
            *(["locked"] if "locked" in self.fields else []),
        ]

    def clean(self) -> None:
        if self.errors:
            return

        data = dict(self.cleaned_data)  # which loses a field when an error is added to it
        if data["name"] and is_name_taken(self.catalogue, data["name"], self.row):
            self.add_error("name", "Another rule has this name.")
        fields = {key: data.get(key) for key in ("source", "starts", "ends")} | self.write(data)
        fields |= {"kind": self.kind, "name": data["name"] or "Unnamed", "who": self._who(), "goal": self._goal()}
        fields |= {"locked": data.get("locked", False), "enabled": not self.old or self.old.enabled}
        self.rule = self.checked(lambda: parse_rule(fields))
        if self.rule and not data["name"]:
            name = free_name(self.catalogue, made_name(self.rule, self.catalogue), self.row)
            self.rule = self.rule.model_copy(update={"name": name})

    def _shift_choices(self) -> Choices:
        """The shifts, then the groups. A built-in group is offered only where it saves a tick, or is in use."""
        catalogue = self.catalogue
        choices = [(shift.code, shift.title) for shift in catalogue.shifts]
        in_use = self.old.model_dump_json() if self.old else ""
        offered = []
        for group, label in BUILT_IN_GROUP_LABELS.items():
            codes = catalogue.grouped_codes[group]
            if f'"{group}"' in in_use or (1 < len(codes) < len(catalogue.shifts) and codes not in offered):
                offered.append(codes)
                choices.append((group, label))
        return choices + [(group.key, group.name) for group in catalogue.groups_of(Group.Kind.SHIFTS)]

    def _prepare_people(self) -> None:
        plain = [
            (f"{group}:{key}", words.capitalised(Who.model_validate({group: [key]}).phrase({})))
            for group in GROUPS[:2]
            for key, _ in self.groups[group]
        ]
        self.offer("who", [("", "Nurses"), *plain, ("chosen", "Chosen people…")])
        self._whos = {value: Who.model_validate({value.split(":")[0]: [value.split(":", 1)[1]]}) for value, _ in plain}
        for group in GROUPS:
            self.offer(f"who_{group}", self.groups[group])
            self.offer(EXCEPTIONS[group], self.groups[group])

        if self.old:
            who = self.old.who.model_copy(update=dict.fromkeys(EXCEPTIONS.values(), ()))
            simple = next((value for value, each in self._whos.items() if each == who), "chosen")
            self.initial = {f"who_{group}": getattr(who, group) for group in GROUPS}
            self.initial |= {field: getattr(self.old.who, field) for field in EXCEPTIONS.values()}
            self.initial["who"] = "" if who.is_everyone else simple

    def _prepare_goal(self) -> None:
        goal: Goal | None = self.old and self.old.goal
        highest = min(actions.first_open_priority(self.access, self.catalogue), goal.priority if goal else 1000)
        taken = self.catalogue.priorities
        choices = []
        for place, priority in enumerate(taken, 1):
            rules = self.catalogue.rules.items()
            peers = [
                row.name for row, rule in rules if row != self.row and rule.goal and rule.goal.priority == priority
            ]
            if priority >= highest:
                choices.append((priority, f"{place}" + (f", with {words.listed(peers, most=3)}" if peers else "")))

        last = min(1000, max(taken, default=0) + 1)
        self.offer("priority", [*choices, (last, "After all the others" if taken else "1")])
        self.initial = {**self.initial, "priority": last}
        if goal:
            self.initial |= {"severity": "goal", **goal.model_dump(include={"priority", *GOAL_FIELDS})}

        self._whos |= {f"nurses:{key}": Who(nurses=(key,)) for key, _ in self.groups["nurses"]}
        entries = goal.weights if goal else ()
        self._whos |= {f"kept:{n}": e.who for n, e in enumerate(entries) if e.who not in self._whos.values()}
        spare = SPARE_WEIGHTS if self.has_people and not self.is_cover else 0
        self._weight_rows = range(len(entries) + spare)
        people = [("", "—"), *((value, who.phrase(self.catalogue.names)) for value, who in self._whos.items())]
        for n in self._weight_rows:
            self.fields[f"weight_who_{n}"] = forms.ChoiceField(
                label=f"Whose weight, {n + 1}", choices=people, required=False
            )
            self.fields[f"weight_times_{n}"] = NumberField(label=f"Their weight, {n + 1}", required=False)

        for n, entry in enumerate(entries):
            value = next(value for value, who in self._whos.items() if who == entry.who)
            self.initial |= {f"weight_who_{n}": value, f"weight_times_{n}": entry.weight}

    def _who(self) -> Data:
        data = self.cleaned_data
        if not self.has_people:
            return {}
        exceptions = {field: data[field] for field in EXCEPTIONS.values()}
        if data["who"] != "chosen":
            return {**self._whos.get(data["who"], Who()).model_dump(), **exceptions}
        chosen = {group: data[f"who_{group}"] for group in GROUPS}
        if not any(chosen.values()):
            self.add_error("who", "Tick the people below, or choose “Nurses” for everyone.")
        return {**chosen, **exceptions}

    def _goal(self) -> Data | None:
        data = self.cleaned_data
        if data["severity"] != "goal":
            return None
        weights = [
            {"who": self._whos[who], "weight": self.needed(f"weight_times_{n}")}
            for n in self._weight_rows
            if (who := data[f"weight_who_{n}"])
        ]
        given = {field: data[field] for field in GOAL_FIELDS if data[field] is not None}
        return {"priority": self.needed("priority"), "weights": weights, **given}
