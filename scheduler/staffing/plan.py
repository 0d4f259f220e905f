"""A staffing plan's question. Musts and goals count the people who start in a band."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, PlainSerializer, model_validator

from scheduler import words
from scheduler.parts.fields import Fault, Label, Name, Number, Ordinal, Part, Positive, Prose, Whole, plain
from scheduler.parts.known_names import if_known
from scheduler.parts.references import Place, refuse_any
from scheduler.parts.shifts import Hours
from scheduler.words import Words, say, say_n

MOST_BANDS = 48
MOST_ROLES = 300
MOST_GOALS = 50
MOST_PEOPLE = 10_000  # of one role in one band
LARGEST_SUM = 10**12

Money = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=LARGEST_SUM), PlainSerializer(plain)]
Share = Annotated[Number, Field(le=1)]
ByBand = Annotated[tuple[Annotated[Whole, Field(le=MOST_PEOPLE)] | None, ...], Field(max_length=MOST_BANDS)]
KnownName = Annotated[Name, AfterValidator(if_known)]
GoalKind = Literal["payroll", "desired", "share", "ratio"]
ROWS = ("desired", "least", "most")


class Role(Part):
    """A job in a department."""

    department: Name
    name: Name
    salary: Money = 0
    available: Whole | None = Field(None, description="The most people, over all bands.")
    desired: ByBand = Field((), description="A number, or null, for each band; as are the next two.")
    least: ByBand = ()
    most: ByBand = ()
    carry_over: Share = Field(0, description="A band has at least this share of the band before. The first is free.")
    stay_on: Share = Field(0, description="The share of those on duty who are still there in the next band.")

    @property
    def title(self) -> str:
        return f"{self.department}, {self.name}"

    def figure(self, row: str, band: int) -> int | None:
        figures = getattr(self, row)
        return figures[band] if figures else None


class Goal(Part):
    kind: GoalKind
    name: Label = ""
    priority: Ordinal = Field(1, description="1 is settled first.")
    weight: Positive = 1
    under: Number = Field(1, description="The deviation for each one too few.")
    over: Number = Field(1, description="The deviation for each one too many.")
    roles: tuple[KnownName, ...] = Field((), description="All, unless given; as are the departments.")
    departments: tuple[KnownName, ...] = ()
    ratio: Positive | None = Field(None, description="So many of the roles for each one of `per` in their department.")
    per: Name | None = None

    def covers(self, role: Role) -> bool:
        is_named = role.name in self.roles or (not self.roles and role.name != self.per)
        return is_named and (not self.departments or role.department in self.departments)

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        lacks = {
            "ratio": say("a ratio needs its figure"),
            "per": say("a ratio needs the role that it is counted against"),
        }
        for key, fault in lacks.items():
            is_given = getattr(self, key) is not None
            if self.kind == "ratio" and not is_given:
                raise Fault(key, fault)
            if self.kind != "ratio" and is_given:
                raise Fault(key, say("only a ratio takes this"))
        if self.kind == "payroll" and (self.roles or self.departments):
            raise Fault("roles", say("the payroll's target is for all roles together"))
        if self.per in self.roles:
            raise Fault("per", say("a role cannot be counted against itself"))
        return self


class Plan(Part):
    name: Name
    notes: Prose = ""
    money: Label = Field("", description="What its sums are in, such as 'thousands'.")
    budget: Money | None = None
    payroll_target: Money | None = Field(None, description="The budget, unless given.")
    bands: tuple[Hours, ...] = Field(min_length=1, max_length=MOST_BANDS)
    roles: tuple[Role, ...] = Field(min_length=1, max_length=MOST_ROLES)
    goals: tuple[Goal, ...] = Field((), max_length=MOST_GOALS)

    @property
    def target(self) -> float | None:
        return self.budget if self.payroll_target is None else self.payroll_target

    def partner(self, role: Role, name: str | None) -> int | None:
        """The place of the role of that name in the same department."""
        found = (n for n, other in enumerate(self.roles) if (other.department, other.name) == (role.department, name))
        return next(found, None)

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        refuse_any(chain(self._faults_of_roles(), self._faults_of_goals()))
        return self

    def _faults_of_roles(self) -> Iterator[tuple[Place, Words]]:
        seen: Counter[object] = Counter()
        for index, band in enumerate(self.bands):
            seen[band] += 1
            if seen[band] > 1:
                yield ("bands", index), say("there is already a band {times}", times=band.times)

        for index, role in enumerate(self.roles):
            seen[role.department, role.name] += 1
            if seen[role.department, role.name] > 1:
                yield (
                    ("roles", index, "name"),
                    say("{department} already has a role called {role!r}", department=role.department, role=role.name),
                )
            for row in ROWS:
                if len(figures := getattr(role, row)) not in (0, len(self.bands)):
                    cause = say(
                        "has {figures}, for {bands}",
                        figures=say_n("{count} figure", "{count} figures", len(figures)),
                        bands=say_n("{count} band", "{count} bands", len(self.bands)),
                    )
                    yield ("roles", index, row), cause

    def _faults_of_goals(self) -> Iterator[tuple[Place, Words]]:
        names = list(dict.fromkeys(role.name for role in self.roles))
        departments = list(dict.fromkeys(role.department for role in self.roles))
        for index, goal in enumerate(self.goals):
            named = (
                ("roles", say("role"), goal.roles, names),
                ("per", say("role"), (goal.per,) if goal.per else (), names),
                ("departments", say("department"), goal.departments, departments),
            )
            is_known = True
            for key, subject, given, known in named:
                for name in dict.fromkeys(given):
                    if name not in known:
                        is_known = False
                        cause = say("the plan has no {subject} {name!r}; {hint}", subject=subject, name=name)
                        yield ("goals", index, key), cause.having(hint=words.hint(name, known))
            if not is_known:
                continue

            covered = [role for role in self.roles if goal.covers(role)]
            if not covered:
                yield ("goals", index, "roles"), say("those departments have none of those roles")
            elif goal.per and all(self.partner(role, goal.per) is None for role in covered):
                yield ("goals", index, "per"), say("none of their departments has the role {per!r}", per=goal.per)
