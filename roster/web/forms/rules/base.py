"""What the form of every rule kind has: its people, its dates and its severity."""

from collections.abc import Sequence
from datetime import date
from typing import Any, ClassVar

from crispy_forms.bootstrap import InlineCheckboxes, InlineRadios
from crispy_forms.layout import HTML, Div
from django import forms
from django.utils.translation import gettext_lazy as _

from roster.actions import rules as actions
from roster.bridge.catalogue import Catalogue
from roster.models.rules import Group, Rule
from roster.models.units import Unit
from roster.reports.rule_names import free_name, has_made_name, is_name_taken, made_name
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.web.forms.dating import Dating
from roster.web.forms.fields import DateField, FieldText, Fold, NameField, NumberField, shown_when, side_by_side
from roster.web.forms.merging import Merging
from roster.web.forms.sentences import Sentence
from scheduler import words
from scheduler.parts.fields import LONGEST_NAME
from scheduler.parts.references import DOUBLES, LONG, NIGHTS, ON_CALL, PAST_MIDNIGHT
from scheduler.parts.staff import Who
from scheduler.rules import AnyRule, parse_rule
from scheduler.rules.base import Goal
from scheduler.words import say

Data = dict[str, Any]
Choices = Sequence[tuple[str, FieldText]]
GROUPS = ("skills", "contracts", "nurses")
GOAL_FIELDS = ("weight", "under", "over", "allowance", "normalised", "growing", "unless_asked")
EXCEPTIONS = {"skills": "excluding_skills", "contracts": "excluding_contracts", "nurses": "excluding"}
BUILT_IN_GROUP_LABELS = {
    NIGHTS: _("Any night"),
    LONG: _("Any shift of over 10 hours"),
    PAST_MIDNIGHT: _("Any that passes midnight"),
    ON_CALL: _("Any on-call"),
}
SPARE_WEIGHTS = 3


def ticks(label: FieldText, choices: Choices | None = None) -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(
        label=label, choices=choices or [], required=False, widget=forms.CheckboxSelectMultiple
    )


def choice(label: FieldText, choices: dict[str, FieldText]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=choices, initial=next(iter(choices), None))


def _picker(field: str) -> Div:
    return Div(InlineCheckboxes(field), data_searchable="")


def _dates_in(rule: AnyRule | None) -> set[date]:
    days = (rule.starts, rule.ends, *getattr(rule, "on", ()), *getattr(rule, "not_on", ())) if rule else ()
    return {day for day in days if isinstance(day, date)}


class RuleForm(Merging, Dating, forms.Form):
    """A kind's form gives its `sentence`, and turns its own fields to and from the rule's parameters."""

    kind: ClassVar[str]
    example: ClassVar[FieldText]
    has_people: ClassVar[bool] = True
    is_cover: ClassVar[bool] = False  # then it is about no one person, and has a page of its own

    name = NameField(
        label=_("Name"),
        required=False,
        max_length=LONGEST_NAME,
        help_text=_("Left blank, it is made from the sentence."),
    )
    source = NameField(
        label=_("Source"), required=False, max_length=LONGEST_NAME, help_text=_("Such as “Article 12.3”.")
    )
    who = forms.ChoiceField(label=_("Who"), required=False)
    who_skills = ticks(_("With a skill"))
    who_contracts = ticks(_("On a contract"))
    who_nurses = ticks(_("By name"))
    excluding_skills = ticks(_("Except those with a skill"))
    excluding_contracts = ticks(_("Except those on a contract"))
    excluding = ticks(_("Except these people"))
    starts = DateField(label=_("In force from"), required=False)
    ends = DateField(label=_("In force until"), required=False)
    severity = forms.ChoiceField(
        label=_("How strict is it?"),
        choices={"must": _("A must: never broken"), "goal": _("A goal: kept as far as possible")},
        initial="must",
        widget=forms.RadioSelect,
    )
    priority = forms.TypedChoiceField(label=_("Priority"), coerce=int, required=False)
    weight = NumberField(
        label=_("Weight"),
        min_value=0.0001,
        initial=1,
        required=False,
        help_text=_("Against goals of the same priority."),
    )
    allowance = NumberField(
        label=_("Allowance"), initial=0, required=False, help_text=_("How much, in all, it may be missed at no cost.")
    )
    under = NumberField(label=_("Each one too few counts"), initial=1, required=False)
    over = NumberField(label=_("Each one too many counts"), initial=1, required=False)
    normalised = forms.BooleanField(label=_("Measure it as a share of its target"), required=False)
    growing = forms.BooleanField(
        label=_("Share out what is missed: one wide gap costs more than two narrow ones"), required=False
    )
    unless_asked = forms.BooleanField(
        label=_("Let it give way to a nurse who asks otherwise, by their wishes or availability"), required=False
    )
    locked = forms.BooleanField(label=_("Lock it as the union's, so that only an admin can change it"), required=False)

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
        self.ask_when(access.unit)
        if not access.may(Can.CHANGE_LOCKED_RULES):
            del self.fields["locked"]
        if self.old:
            common = self.old.model_dump(include={"name", "source", "starts", "ends", "locked"})
            self.initial = {**self.initial, **common, **self.read(self.old)}
            if has_made_name(self.old, catalogue):
                self.initial["name"] = ""  # so that it follows the sentence

    @classmethod
    def suits(cls, unit: Unit) -> bool:
        """Whether the kind is of any use to it."""
        return True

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
            self.add_error(field, _("Tick at least one.") if is_ticks else _("Fill this in."))
        return value

    def layout(self) -> list[Any]:
        goal = self.old and self.old.goal
        weights = [
            Sentence("For {who} it counts {weight} times", {"who": f"weight_who_{n}", "weight": f"weight_times_{n}"})
            for n in self._weight_rows
        ]
        pickers = [_picker(f"who_{group}") for group in GROUPS if self.groups[group]]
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
                    say("Weights and allowance"),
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
                say("Exceptions and dates"),
                side_by_side("starts", "ends"),
                *map(_picker, exceptions),
                in_use=bool(self.old and (self.old.starts or self.old.ends or has_exceptions)),
            ),
            side_by_side("name", "source"),
            *(["locked"] if "locked" in self.fields else []),
            *self.when_layout,
        ]

    def clean(self) -> None:
        if self.errors:
            return

        data = dict(self.cleaned_data)  # which loses a field when an error is added to it
        if data["name"] and is_name_taken(self.catalogue, data["name"], self.row):
            self.add_error("name", _("Another rule has this name."))
        fields = {key: data.get(key) for key in ("source", "starts", "ends")} | self.write(data)
        fields |= {"kind": self.kind, "name": data["name"] or "–", "who": self._who(), "goal": self._goal()}
        fields |= {"locked": data.get("locked", False), "enabled": not self.old or self.old.enabled}
        self.rule = self.checked(lambda: parse_rule(fields))
        if self.rule and not data["name"]:
            name = free_name(self.catalogue, made_name(self.rule, self.catalogue), self.row)
            self.rule = self.rule.model_copy(update={"name": name})

        # A date that she writes into the rule is meant, even if it comes before the usual day.
        new_dates = _dates_in(self.rule) - _dates_in(self.old)
        if new_dates and self.timing and not self.timing.is_chosen:
            earliest = max(min(new_dates), self.access.unit.today())
            self.timing = self.timing._replace(since=min(self.timing.since, earliest))

    def _shift_choices(self) -> Choices:
        """The shifts, then the groups. A built-in group is offered only where it saves a tick, or is in use."""
        catalogue = self.catalogue
        choices: list[tuple[str, FieldText]] = [(shift.code, shift.title) for shift in catalogue.shifts]
        in_use = self.old.model_dump_json() if self.old else ""
        offered = []
        for group, label in BUILT_IN_GROUP_LABELS.items():
            codes = catalogue.grouped_codes[group]
            if f'"{group}"' in in_use or (1 < len(codes) < len(catalogue.shifts) and codes not in offered):
                offered.append(codes)
                choices.append((group, label))
        if not self.is_cover and (f'"{DOUBLES}"' in in_use or catalogue.combinations()):
            choices.append((DOUBLES, _("Doubles")))
        return choices + [(group.key, group.name) for group in catalogue.groups_of(Group.Kind.SHIFTS)]

    def _prepare_people(self) -> None:
        plain = [
            (f"{group}:{key}", str(words.capitalised(Who.model_validate({group: [key]}).phrase(str))))
            for group in GROUPS[:2]
            for key in dict(self.groups[group])
        ]
        self.offer("who", [("", _("Nurses")), *plain, ("chosen", _("Chosen people…"))])
        self._whos = {
            value: Who.model_validate({value.split(":")[0]: [value.split(":", 1)[1]]}) for value in dict(plain)
        }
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
                label = say("{place}, with {rules}", place=place, rules=words.listed(peers, most=3)) if peers else place
                choices.append((priority, str(label)))

        last = min(1000, max(taken, default=0) + 1)
        self.offer("priority", [*choices, (last, _("After all the others") if taken else "1")])
        self.initial = {**self.initial, "priority": last}
        if goal:
            self.initial |= {"severity": "goal", **goal.model_dump(include={"priority", *GOAL_FIELDS})}

        self._whos |= {f"nurses:{key}": Who(nurses=(key,)) for key in dict(self.groups["nurses"])}
        entries = goal.weights if goal else ()
        self._whos |= {f"kept:{n}": e.who for n, e in enumerate(entries) if e.who not in self._whos.values()}
        spare = SPARE_WEIGHTS if self.has_people and not self.is_cover else 0
        self._weight_rows = range(len(entries) + spare)
        people = [("", "—"), *((value, str(who.phrase(self.catalogue.person))) for value, who in self._whos.items())]
        for n in self._weight_rows:
            self.fields[f"weight_who_{n}"] = forms.ChoiceField(
                label=str(say("Whose weight, {number}", number=n + 1)), choices=people, required=False
            )
            self.fields[f"weight_times_{n}"] = NumberField(
                label=str(say("Their weight, {number}", number=n + 1)), required=False
            )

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
            self.add_error("who", _("Tick the people below, or choose “Nurses” for everyone."))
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
