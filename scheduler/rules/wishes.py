"""How preference sheets count."""

from collections.abc import Iterator
from fractions import Fraction
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from scheduler import words
from scheduler.parts.fields import Whole
from scheduler.parts.staff import Nurse
from scheduler.rules import sheet_points
from scheduler.rules.base import Rule, short_and_over
from scheduler.tally import Possible, Tally, Term
from scheduler.timeline import Timeline
from scheduler.wording import Amount, Vocabulary

_NOUNS = {
    "fairly": ("wish point lost", "wish points lost"),
    "preferred_shifts": ("preferred shift", "preferred shifts"),
    "day_off_points": ("day-off point", "day-off points"),
    "penalties": ("penalty point", "penalty points"),
    "shift_penalties": ("penalty point for shifts", "penalty points for shifts"),
    "day_off_penalties": ("penalty point for days off", "penalty points for days off"),
}


class Wishes(Rule):
    """A target for each nurse or a total for the ward. With neither, every wish counts."""

    kind: Literal["wishes"]
    what: Literal[
        "fairly", "preferred_shifts", "day_off_points", "penalties", "shift_penalties", "day_off_penalties"
    ] = Field("fairly", description="'fairly' gives each sheet 100 points to lose, however much it asks for.")
    each: Whole | None = Field(None, description="The least she earns, or the most she loses.")
    total: Whole | None = Field(None, description="The same, for the whole ward together.")

    stage: ClassVar[int] = 2
    is_absolute: ClassVar[bool] = False

    @model_validator(mode="after")
    def _has_one_target(self) -> Self:
        if self.each is not None and self.total is not None:
            raise ValueError("give a target for each nurse or a total for the ward, but not both")
        return self

    @property
    def unit(self) -> tuple[str, str]:
        return _NOUNS[self.what] if self.what == "preferred_shifts" else ("point", "points")

    @property
    def is_earned(self) -> bool:
        return self.what in ("preferred_shifts", "day_off_points")

    def favour(self, nurse: Nurse) -> Fraction:
        return nurse.owed.favour

    def crumb(self, timeline: Timeline) -> int:
        points = sheet_points.SHEET_POINTS // 4 if self.what == "fairly" else 1
        return points * super().crumb(timeline)

    def outcome(self, short: Fraction, over: Fraction) -> str:
        if self.is_earned or self.each or self.total:
            return short_and_over(short, over, self.unit) + " in all"
        return words.counted(over, *_NOUNS[self.what])

    def lower(self, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
        days = [day for day in range(timeline.days) if self.in_force(timeline, day)]
        tables = {nurse: self._table(timeline, nurse, days, possible[nurse]) for nurse in self.people(timeline)}
        groups = [[nurse] for nurse in tables] if self.total is None else [list(tables)]
        parts = sheet_points.PARTS_OF_A_POINT if self.what == "fairly" else 1
        step = sheet_points.STEP if self.what == "fairly" else 1
        wording = Amount(*_NOUNS[self.what], per_unit=parts)
        for nurses in groups:
            terms: list[Term] = [term for n in nurses for term in sheet_points.as_terms(n, tables[n])]
            if not terms:
                continue
            target = self.each if self.total is None else self.total
            low = None
            high = None if self.is_earned else (target or 0) * parts
            if self.is_earned:
                on_offer = sum(term.coefficient for term in terms)
                present = sum(timeline.available(nurse, day) for nurse in nurses for day in days)
                share = on_offer if target is None else target * present // (len(nurses) * timeline.days)
                low = min(on_offer, share)
            about = tuple(nurses) if self.total is None else ()
            yield Tally(self, tuple(terms), low, high, wording, about, range(timeline.days), scale=parts, step=step)

    def _table(self, timeline: Timeline, nurse: int, days: list[int], possible: list[int]) -> dict[int, list[int]]:
        if self.is_earned:
            return sheet_points.earnings(timeline, nurse, days, days_off=self.what == "day_off_points")
        if self.what == "fairly":
            return sheet_points.evenly_weighted(sheet_points.regrets(timeline, nurse, days, possible))

        table = sheet_points.penalties(timeline, nurse, days)
        for day, (*for_shifts, for_day_off) in table.items():
            if self.what == "day_off_penalties":
                table[day] = [0] * len(for_shifts) + [for_day_off]
            elif self.what == "shift_penalties":
                table[day] = [*for_shifts, 0]
        return table

    def statement(self, ward: Vocabulary) -> str:
        one, many = _NOUNS[self.what]
        target = self.each if self.total is None else self.total
        if target is None and self.what == "fairly":
            return f"{self.subject(ward, 'get')} what they wish for, each sheet counting as much as any other"
        if target is None:
            return f"{self.subject(ward, 'get')} as {'many' if self.is_earned else 'few'} {many} as possible"
        amount = f"at {'least' if self.is_earned else 'most'} {words.counted(target, one, many)}"
        if self.who.is_one_person:
            return f"{self.subject(ward, 'get')} {amount}"
        return f"{self.subject(ward, 'get')} {amount} {'each' if self.total is None else 'between them'}"
