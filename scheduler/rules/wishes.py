"""How preference sheets count."""

from collections.abc import Iterator
from fractions import Fraction
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from scheduler.parts.fields import Whole
from scheduler.parts.staff import Nurse
from scheduler.rules import sheet_points
from scheduler.rules.base import Miss, Rule
from scheduler.rules.wish_verdicts import SHEET_REFUSED, WishesLost, verdicts_under
from scheduler.tally import Possible, Tally, Term
from scheduler.timeline import Timeline
from scheduler.wording import Amount, Vocabulary
from scheduler.words import Noun, Words, say, say_n

POINTS = Noun(say_n("{count} point", "{count} points"), say("points"))
_NOUNS = {
    "fairly": SHEET_REFUSED,
    "preferred_shifts": Noun(say_n("{count} preferred shift", "{count} preferred shifts"), say("preferred shifts")),
    "day_off_points": Noun(say_n("{count} day-off point", "{count} day-off points"), say("day-off points")),
    "penalties": Noun(say_n("{count} penalty point", "{count} penalty points"), say("penalty points")),
    "shift_penalties": Noun(
        say_n("{count} penalty point for shifts", "{count} penalty points for shifts"), say("penalty points for shifts")
    ),
    "day_off_penalties": Noun(
        say_n("{count} penalty point for days off", "{count} penalty points for days off"),
        say("penalty points for days off"),
    ),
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
            raise ValueError(say("give a target for each nurse or a total for the ward, but not both"))
        return self

    @property
    def unit(self) -> Noun:
        return _NOUNS[self.what] if self.what in ("preferred_shifts", "fairly") else POINTS

    @property
    def is_shared(self) -> bool:
        return self.total is not None

    @property
    def reads_wishes(self) -> bool:
        return True

    @property
    def is_earned(self) -> bool:
        return self.what in ("preferred_shifts", "day_off_points")

    def favour(self, nurse: Nurse) -> Fraction:
        return nurse.owed.favour

    def crumb(self, timeline: Timeline) -> int:
        points = sheet_points.SHEET_POINTS // 4 if self.what == "fairly" else 1
        return points * super().crumb(timeline)

    def outcome(self, miss: Miss) -> Words:
        if self.what != "fairly" and (self.each or self.total):
            return miss.short_and_over(self.unit)  # the ward set this target in its own points

        verdicts = [is_granted for hers in verdicts_under(miss) for is_granted in hers]
        if all(verdicts):
            return miss.short_and_over(self.unit)  # a sheet can cost something even where each wish is granted
        return say_n(
            "{count} of {wishes} wishes was not granted",
            "{count} of {wishes} wishes were not granted",
            verdicts.count(False),
            wishes=len(verdicts),
        )

    def lower(self, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
        days = {
            n: [day for day in range(timeline.days) if self.applies(timeline, n, day)] for n in self.people(timeline)
        }
        tables = {nurse: self._table(timeline, nurse, hers, possible[nurse]) for nurse, hers in days.items()}
        groups = [[nurse] for nurse in tables] if self.total is None else [list(tables)]
        parts = sheet_points.PARTS_OF_A_POINT if self.what == "fairly" else 1
        step = sheet_points.STEP if self.what == "fairly" else 1
        wording = WishesLost(timeline.date(0)) if self.what == "fairly" else Amount(_NOUNS[self.what])
        for nurses in groups:
            terms: list[Term] = [term for n in nurses for term in sheet_points.as_terms(timeline, n, tables[n])]
            if not terms:
                continue
            target = self.each if self.total is None else self.total
            low = None
            high = None if self.is_earned else (target or 0) * parts
            if self.is_earned:
                on_offer = sum(term.coefficient for term in terms)
                present = sum(timeline.available(nurse, day) for nurse in nurses for day in days[nurse])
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

    def statement(self, ward: Vocabulary) -> Words:
        noun = _NOUNS[self.what]
        target = self.each if self.total is None else self.total
        if target is not None:
            limit = say("at least {amount}") if self.is_earned else say("at most {amount}")
            clause = say_n("{who} gets {amount}", "{who} get {amount} each")
            if self.total is not None:
                clause = say_n("{who} gets {amount} in all", "{who} get {amount} between them")
            return self.about(ward, clause).having(amount=limit.having(amount=noun.counted(target)))

        if self.what == "fairly":
            clause = say_n(
                "{who} gets what they wish for, each sheet counting as much as any other",
                "{who} get what they wish for, each sheet counting as much as any other",
            )
        elif self.is_earned:
            clause = say_n("{who} gets as many {things} as possible", "{who} get as many {things} as possible")
        else:
            clause = say_n("{who} gets as few {things} as possible", "{who} get as few {things} as possible")
        return self.about(ward, clause).having(things=noun.many)
