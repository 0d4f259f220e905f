"""A whole plan as one form, whose rows and columns follow what has been typed."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from crispy_forms.bootstrap import InlineRadios
from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from pydantic import ValidationError

from roster.actions.plan_cover import NewCover
from roster.base.refusal import Refusal
from roster.models.units import Skill
from roster.reports.plan_outcome import Staffed
from roster.store.access import Access, units_of
from roster.store.timing import chosen_timing
from roster.web.forms.fields import Crispy, DateField, JsonFileField, LongSelect, NameField, NumberField, invalid
from scheduler import words
from scheduler.formats.files import read_plan
from scheduler.parts.fields import LONGEST_NAME, plain
from scheduler.parts.references import Place
from scheduler.parts.shifts import Hours
from scheduler.staffing.plan import LARGEST_SUM, MOST_BANDS, MOST_GOALS, MOST_PEOPLE, MOST_ROLES, ROWS, Plan
from scheduler.words import say

ROW_TITLES = dict(zip(ROWS, (_("Desired"), _("Minimum"), _("Cap")), strict=True))
KINDS = {
    "payroll": _("Keep payroll within its target"),
    "desired": _("The desired number in each band"),
    "share": _("The desired share of the day in each band"),
    "ratio": _("A ratio between roles"),
}
PERCENTS = ("carry_over", "stay_on")
BLANK_PLAN = {
    "bands": "07:00–15:00, 15:00–23:00, 23:00–07:00",
    "role_count": 1,
    "goal_count": 2,
    "g0-kind": "payroll",
    "g0-priority": 1,
    "g1-kind": "desired",
    "g1-priority": 2,
}


class PlanFileForm(Crispy, forms.Form):
    file = JsonFileField(_("Plan file"), read_plan)


def read_bands(text: str) -> list[Hours]:
    """'07:00–15:00, 15:00–23:00', or just the times at which they start, around the clock."""
    parts = [re.split(r"\s*[-–—]\s*", part.strip()) for part in re.split(r"[,;\n]", text) if part.strip()]
    clocks = [[f"{each}:00" if each.isdecimal() else each for each in part] for part in parts]
    if all(len(part) == 1 for part in clocks):
        clocks = [[part[0], following[0]] for part, following in zip(clocks, clocks[1:] + clocks[:1], strict=True)]
    with suppress(ValidationError):
        if 0 < len(clocks) <= MOST_BANDS and all(len(part) == 2 for part in clocks):
            return [Hours.model_validate({"start": start, "end": end}) for start, end in clocks]
    raise invalid(
        say("Write up to {most_bands} bands, such as 07:00–15:00, with commas between them.", most_bands=MOST_BANDS)
    )


def _as_typed(bands: Sequence[Hours]) -> str:
    return ", ".join(f"{band.start:%H:%M}–{band.end:%H:%M}" for band in bands)


def as_fields(plan: Plan) -> dict[str, Any]:
    """A goal names roles and departments by the first row that has them, so that renaming one is free."""
    values = plan.model_dump(include={"name", "notes", "money", "budget", "payroll_target"})
    values |= {
        "bands": _as_typed(plan.bands),
        "role_count": len(plan.roles),
        "goal_count": len(plan.goals),
    }
    for n, role in enumerate(plan.roles):
        values |= {f"r{n}-{key}": round(v * 100, 4) if key in PERCENTS else v for key, v in role if key not in ROWS}
        values |= {f"r{n}-{row}-{band}": each for row in ROWS for band, each in enumerate(getattr(role, row))}

    names = [role.name for role in plan.roles]
    departments = [role.department for role in plan.roles]
    for n, goal in enumerate(sorted(plan.goals, key=lambda goal: goal.priority)):
        picks = {
            "roles": [str(names.index(name)) for name in goal.roles],
            "departments": [str(departments.index(name)) for name in goal.departments],
            "per": goal.per and str(names.index(goal.per)),
        }
        values |= {f"g{n}-{key}": value for key, value in (dict(goal) | picks).items()}
    return values


class _Picks(forms.MultipleChoiceField):
    def valid_value(self, value: Any) -> bool:
        return value.isdecimal()  # a row whose name has changed may no longer be among the choices


class PlanForm(Crispy, forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput, required=False)
    role_count = forms.IntegerField(widget=forms.HiddenInput)
    goal_count = forms.IntegerField(widget=forms.HiddenInput)
    columns = forms.CharField(widget=forms.HiddenInput, required=False)  # the bands that its tables were drawn with
    name = NameField(label=_("Name"), max_length=LONGEST_NAME)
    money = NameField(
        label=_("Sums are in"), required=False, max_length=LONGEST_NAME, help_text=_("Such as “euros a year”.")
    )
    budget = NumberField(label=_("Budget"), required=False, max_value=LARGEST_SUM, help_text=_("A must."))
    payroll_target = NumberField(
        label=_("Payroll target"), required=False, max_value=LARGEST_SUM, help_text=_("A goal. The budget, if blank.")
    )
    bands = forms.CharField(
        label=_("Bands of the day"), max_length=1000, help_text=_("Or just their starts: 7, 15, 23.")
    )
    notes = forms.CharField(label=_("Notes"), required=False, max_length=4000, widget=forms.Textarea({"rows": 2}))

    def __init__(self, data: QueryDict | None = None, *, initial: dict[str, Any]) -> None:
        super().__init__(data, initial={"columns": initial.get("bands"), **initial})
        self.plan: Plan | None = None
        try:
            self.shown_bands = read_bands(self["columns"].value() or "")
        except forms.ValidationError:
            self.shown_bands = []

        self.role_rows = self._rows("role_count", MOST_ROLES)
        self.goal_rows = self._rows("goal_count", MOST_GOALS)
        for n in self.role_rows:
            self._add_role(n)
        for n in self.goal_rows:
            self._add_goal(n)

    def _rows(self, field: str, most: int) -> range:
        count = str(self[field].value() or 0)
        return range(min(most, int(count[:5]) if count.isdecimal() else 0))

    def _add_role(self, n: int) -> None:
        fields = {
            "department": NameField(label=_("Department"), max_length=LONGEST_NAME),
            "name": NameField(label=_("Role"), max_length=LONGEST_NAME),
            "salary": NumberField(label=_("Salary"), max_value=LARGEST_SUM),
            "available": forms.IntegerField(label=_("Available"), min_value=0),
            "carry_over": NumberField(label=_("Carry-over %"), max_value=100),
            "stay_on": NumberField(label=_("Stay on %"), max_value=100),
            "remove": forms.BooleanField(label=_("Remove")),
        }
        for row, title in ROW_TITLES.items():
            for band, hours in enumerate(self.shown_bands):
                box = forms.TextInput({"inputmode": "numeric", "autocomplete": "off"})
                limits: dict[str, Any] = {"min_value": 0, "max_value": MOST_PEOPLE, "widget": box}
                fields[f"{row}-{band}"] = forms.IntegerField(label=str(words.joined([title, hours.times])), **limits)
        self._add(f"r{n}", fields)

    def _add_goal(self, n: int) -> None:
        roles = self._choices("name")
        departments = self._choices("department")
        self._add(
            f"g{n}",
            {
                "priority": forms.IntegerField(label=_("Priority"), min_value=1, max_value=1000),
                "kind": forms.ChoiceField(label=_("Goal"), choices=KINDS),
                "name": NameField(label=_("Its name"), max_length=LONGEST_NAME),
                "roles": _Picks(label=_("For these roles, or all"), choices=roles, widget=forms.CheckboxSelectMultiple),
                "departments": _Picks(
                    label=_("In these departments, or all"), choices=departments, widget=forms.CheckboxSelectMultiple
                ),
                "ratio": NumberField(label=_("So many"), min_value=0.0001),
                "per": forms.CharField(label=_("For each"), widget=forms.Select(choices=[("", _("Choose…")), *roles])),
                "weight": NumberField(label=_("Weight"), min_value=0.0001),
                "under": NumberField(label=_("Too few counts")),
                "over": NumberField(label=_("Too many counts")),
                "remove": forms.BooleanField(label=_("Remove")),
            },
        )

    def _add(self, prefix: str, fields: dict[str, forms.Field]) -> None:
        for key, field in fields.items():
            field.required = False
            self.fields[f"{prefix}-{key}"] = field

    def _choices(self, key: str) -> list[tuple[str, str]]:
        typed = {" ".join(str(self[f"r{n}-{key}"].value() or "").split()): str(n) for n in reversed(self.role_rows)}
        return sorted(((n, name) for name, n in typed.items() if name), key=lambda choice: int(choice[0]))

    @property
    def roles(self) -> list[dict[str, Any]]:
        keys = ("department", "name", "salary", "available", *PERCENTS)
        bands = range(len(self.shown_bands))
        return [
            {
                "fields": [self[f"r{n}-{key}"] for key in keys],
                "remove": self[f"r{n}-remove"],
                "rows": [(title, [self[f"r{n}-{row}-{band}"] for band in bands]) for row, title in ROW_TITLES.items()],
            }
            for n in self.role_rows
        ]

    @property
    def goals(self) -> list[dict[str, forms.BoundField]]:
        return [{name.partition("-")[2]: self[name] for name in self._names(f"g{n}")} for n in self.goal_rows]

    def _names(self, prefix: str) -> list[str]:
        return [name for name in self.fields if name.startswith(f"{prefix}-")]

    def redrawn(self) -> "PlanForm | None":
        """The form as typed, with another row or with columns for other bands. None if it needs neither."""
        values: dict[str, Any] = {field.name: field.value() for field in self}
        bands = self.shown_bands
        with suppress(forms.ValidationError):
            bands = read_bands(values["bands"] or "")

        is_resized = len(bands) != len(self.shown_bands)
        added = self.data.get("add")
        if not is_resized and added not in ("role", "goal"):
            return None

        if is_resized:  # a figure goes to the band that starts when its own did
            old = {hours.start: band for band, hours in enumerate(self.shown_bands)}
            rows = [f"r{n}-{row}" for n in self.role_rows for row in ROWS]
            values |= {f"{r}-{b}": values.get(f"{r}-{old.get(h.start)}") for r in rows for b, h in enumerate(bands)}

        values["columns"] = _as_typed(bands)
        if added == "role":
            last = values.get(f"r{len(self.role_rows) - 1}-department")
            values |= {"role_count": len(self.role_rows) + 1, f"r{len(self.role_rows)}-department": last}
        elif added == "goal":
            n = len(self.goal_rows)
            values |= {"goal_count": n + 1, f"g{n}-priority": n + 1, f"g{n}-kind": "desired"}
        return PlanForm(initial=values)

    def clean_bands(self) -> list[Hours]:
        return read_bands(self.cleaned_data["bands"])

    def clean(self) -> None:
        if self.errors:
            return
        data = self.cleaned_data
        self._kept_roles = [n for n in self.role_rows if not data[f"r{n}-remove"] and self._is_filled(n)]
        self._kept_goals = [n for n in self.goal_rows if not data[f"g{n}-remove"]]
        if not self._kept_roles:
            raise forms.ValidationError(_("A plan needs at least one role."))
        plan = {key: data[key] for key in ("name", "notes", "money", "budget", "payroll_target", "bands")}
        plan |= {"roles": list(map(self._role, self._kept_roles)), "goals": list(map(self._goal, self._kept_goals))}
        self.plan = self.checked(lambda: Plan.model_validate(plan))

    def _is_filled(self, n: int) -> bool:
        return any(self.cleaned_data[name] for name in self._names(f"r{n}") if name != f"r{n}-department")

    def _role(self, n: int) -> dict[str, Any]:
        data = self.cleaned_data
        role = {key: data[f"r{n}-{key}"] for key in ("department", "name", "available")}
        role |= {key: plain(round((data[f"r{n}-{key}"] or 0) / 100, 6)) for key in PERCENTS}
        rows = {row: [data[f"r{n}-{row}-{band}"] for band in range(len(self.shown_bands))] for row in ROWS}
        filled = {row: figures for row, figures in rows.items() if any(each is not None for each in figures)}
        return {**role, **filled, "salary": data[f"r{n}-salary"] or 0}

    def _goal(self, n: int) -> dict[str, Any]:
        data = self.cleaned_data
        kind = self.cleaned_data[f"g{n}-kind"]
        keys = ["kind", "name", "priority", "weight", "under", "over"]
        if kind == "ratio":
            keys.append("ratio")
        goal = {key: value for key in keys if (value := data[f"g{n}-{key}"]) is not None}
        if kind == "ratio":
            goal["per"] = data.get(f"r{data[f'g{n}-per']}-name") or None
        for key, field in (("roles", "name"), ("departments", "department")) if kind != "payroll" else ():
            goal[key] = list(dict.fromkeys(filter(None, (data.get(f"r{row}-{field}") for row in data[f"g{n}-{key}"]))))
        return goal

    def field_at(self, place: Place) -> str | None:
        kept = {"roles": self._kept_roles, "goals": self._kept_goals}.get(str(place[0]) if place else "")
        if kept and len(place) > 2 and isinstance(place[1], int):
            return self.field_for(f"{str(place[0])[0]}{kept[place[1]]}-{place[2]}")
        return super().field_at(place)


class CoverForm(Crispy, forms.Form):
    who = forms.ChoiceField(label=_("The unit, and who counts"), widget=LongSelect)
    severity = forms.ChoiceField(
        label=_("The figures are"),
        choices={"must": _("The minimum, a must"), "goal": _("The desired number, a goal")},
        initial="must",
        widget=forms.RadioSelect,
    )
    replaces = forms.BooleanField(label=_("It replaces the unit's other cover of the same people"), required=False)
    starts = DateField(label=_("From"), required=False, help_text=_("If blank, from the day after what is published."))

    def __init__(self, *args: Any, user: Any) -> None:
        super().__init__(*args)
        self.whom: dict[str, tuple[Access, str | None]] = {}
        options = [("", str(say("Choose…")))]
        skills = defaultdict(list)
        for unit, pk, name in Skill.objects.values_list("unit", "pk", "name"):
            skills[unit].append((str(pk), name))
        for access in units_of(user):
            for key, skill in [("", None), *skills[access.unit.pk]]:
                self.whom[f"{access.unit.pk}-{key}"] = (access, skill)
                options.append((f"{access.unit.pk}-{key}", str(words.at(access.unit, skill or say("all nurses")))))
        self.fields["who"].choices = options  # type: ignore[attr-defined]

    def layout(self) -> list[Any]:
        return ["who", InlineRadios("severity"), "starts", "replaces"]

    def clean(self) -> None:
        if self.errors:
            return
        access, _ = self.whom[self.cleaned_data["who"]]
        try:
            timing = chosen_timing(access.unit, self.cleaned_data["starts"])
        except Refusal:
            self.add_error("starts", str(say("That day has passed, and the unit has published rosters.")))
        else:
            self.timing = timing._replace(shown=max(timing.since, access.unit.today()))

    def cover(self, staffed: Staffed) -> NewCover:
        data = self.cleaned_data
        access, skill = self.whom[data["who"]]
        return NewCover(access, staffed, skill, data["severity"] == "must", data["replaces"], self.timing)
