"""Rest, in elapsed hours: the night of a clock change is an hour shorter or longer."""

from collections.abc import Callable, Collection, Iterator
from functools import cache
from typing import Any, Literal, Self, TypeVar

from pydantic import Field, StrictBool, model_validator

from scheduler.parts.fields import DayCount, Fault, Number, exact
from scheduler.parts.groups import spelt_out
from scheduler.parts.references import ShiftOrGroup
from scheduler.parts.shifts import DAY_MINUTES
from scheduler.rules import spacing, windows
from scheduler.rules.base import NO_SUCH_SHIFT, Rule
from scheduler.rules.shift_words import holds_no_shift, shift_noun, shift_titles
from scheduler.rules.workload import Sum
from scheduler.tally import Possible, Rank, Tally, Term
from scheduler.timeline import Timeline
from scheduler.wording import Phrase, Vocabulary
from scheduler.words import Words, nouns, say, say_n
from scheduler.workdays import Choices

WEEK_HOURS = 7 * 24
Function = TypeVar("Function", bound=Callable[..., Any])


class Rest(Rule):
    """Hours between shifts, after a block of shifts, unbroken in each day or week, or worked in any 24."""

    kind: Literal["rest"]
    limit: Literal["between_shifts", "after_block", "daily", "weekly", "work_in_24_hours"] = "between_shifts"
    hours: Number = Field(le=WEEK_HOURS)
    shifts: tuple[ShiftOrGroup, ...] = Field((), description="The shifts that earn the rest. All if empty.")
    after_hours: Number | None = Field(None, le=24, description="Only a shift this long earns it.")
    block: DayCount = Field(1, description="Only a block this long earns it.")
    rolling: StrictBool = Field(False, description="At most 168 hours pass between two weekly rests.")

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.limit in ("daily", "weekly", "work_in_24_hours") and (self.shifts or self.after_hours is not None):
            raise ValueError(say("only rest between shifts, or after a block, can be narrowed to some shifts"))
        if self.block > 1 and self.limit != "after_block":
            raise ValueError(say("only rest after a block takes the length of a block"))
        if self.rolling and self.limit != "weekly":
            raise Fault("rolling", say("only weekly rest can roll"))
        if self.limit in ("daily", "work_in_24_hours") and self.hours > 24:
            raise Fault("hours", say("{hours} hours do not fit in 24", hours=self.hours))
        return self

    @property
    def minutes(self) -> int:
        return round(exact(self.hours) * 60)

    @property
    def reach(self) -> int:
        if self.rolling:
            return 9 + self.minutes // DAY_MINUTES
        return 8 if self.limit == "weekly" else self.minutes // DAY_MINUTES + 2 + self.block

    def rank(self, short: bool) -> Rank:
        return Rank.REST

    def futility(self, ward: Vocabulary, days: int) -> Words:
        if self.limit == "work_in_24_hours" and self.hours == 24:
            return say("24 hours cannot hold more")
        if self.limit != "work_in_24_hours" and not self.hours:
            return say("it asks for no rest")
        if holds_no_shift(ward, self.shifts):
            return NO_SUCH_SHIFT
        return super().futility(ward, days)

    def lower(self, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
        if self.limit == "daily":
            return self._daily(timeline)
        if self.rolling:
            return self._rolling(timeline)
        if self.limit == "weekly":
            return self._weekly(timeline)
        if self.limit == "work_in_24_hours":
            return self._work_in_24_hours(timeline)
        return self._gaps(timeline)

    def gap_wording(self, ward: Vocabulary) -> Phrase:
        rest = say("{hours} of rest {when}", hours=self._hours, when=self._occasion(ward))
        return Phrase(rest, say("less than {hours} of rest {when}", hours=self._hours, when=self._occasion(ward)))

    @property
    def _hours(self) -> Words:
        return nouns.HOURS.counted(self.hours)

    def too_close(self, choices: Choices, earning: Collection[str]) -> int:
        """The options with too little rest between two of their own duties."""
        if self.limit != "between_shifts":
            return 0

        barred = 0
        for workday in choices.workdays:
            for duty, rest in workday.breaks:
                earns = (not self.shifts or duty.code in earning) and duty.usually_paid >= (self.after_hours or 0) * 60
                if earns and rest < self.minutes:
                    barred |= workday.bit
        return barred

    def _gaps(self, timeline: Timeline) -> Iterator[Tally]:
        earning = timeline.values(self.shifts)
        long_enough = exact(self.after_hours or 0) * 60
        wording = self.gap_wording(timeline.ward)

        @cache
        def clashes(earlier: Choices, later: Choices, adjacent: bool) -> list[tuple[int, int]]:
            firsts = [d for d in earlier.workdays if d.bit & earning and d.usually_paid >= long_enough]
            goes_on = earning if adjacent and self.limit == "after_block" else 0
            return spacing.too_soon(firsts, [d for d in later.workdays if not d.bit & goes_on], self.minutes)

        codes = spelt_out(self.shifts, timeline.ward.grouped_codes)
        too_close = cache(lambda choices: self.too_close(choices, codes))
        for nurse in self.people(timeline):
            for day in range(timeline.days):
                if barred := too_close(timeline.choices(nurse, day)):
                    yield from self.forbid(timeline, nurse, [[(day, barred)]], wording)

        # A duty can end nearly two days after its own day begins.
        for gap in range(1, (self.minutes + 60) // DAY_MINUTES + 3):
            for nurse in self.people(timeline):
                for day in timeline.starts(gap + 1):
                    pairs = clashes(timeline.choices(nurse, day), timeline.choices(nurse, day + gap), gap == 1)
                    if pairs:
                        block = [(before, earning) for before in range(day - self.block + 1, day)]
                        idle = [(between, timeline.off) for between in range(day + 1, day + gap)]
                        patterns = ([*block, (day, a), *idle, (day + gap, b)] for a, b in pairs)
                        yield from self.forbid(timeline, nurse, patterns, wording)

    def _daily(self, timeline: Timeline) -> Iterator[Tally]:
        wording = Phrase(
            say("{hours} unbroken hours of rest in 24", hours=self.hours),
            say("no {hours} unbroken hours of rest in 24", hours=self.hours),
        )
        yield from self._forbid_duties(timeline, spacing.restless_days, (1, 2), wording)

    def _weekly(self, timeline: Timeline) -> Iterator[Tally]:
        wording = Phrase(
            say("{hours} unbroken hours of rest", hours=self.hours),
            say("no {hours} unbroken hours of rest", hours=self.hours),
        )
        ways_to_rest = _kept(timeline, spacing.unbroken_rests)
        for week in windows.weeks(timeline):
            start = timeline.instant(week.start, 0)
            end = timeline.instant(week.stop, 0)
            days = range(week.start - 1, week.stop)  # the night before can run into the week
            for nurse in self.people(timeline):
                if self.days_judged(timeline, nurse, week) != list(week):
                    continue
                choices = tuple(timeline.choices(nurse, day) for day in days)
                if terms := _any_way(timeline, nurse, days, ways_to_rest(choices, start, end, self.minutes)):
                    yield Tally(self, terms, 1, None, wording, (nurse,), week)

    def _rolling(self, timeline: Timeline) -> Iterator[Tally]:
        """A rest must touch the 168 hours that follow the start of any duty."""
        wording = Phrase(
            say("{hours} unbroken hours of rest at least every 7 days", hours=self.hours),
            say("more than 7 days without {hours} unbroken hours of rest", hours=self.hours),
        )
        ways_to_rest = _kept(timeline, spacing.unbroken_rests)
        margin = self.minutes // DAY_MINUTES + 2  # the days on which such a rest can meet a duty
        for nurse in self.people(timeline):
            asked = set()
            for first in timeline.starts(8 + margin):
                week = range(first, first + 8)
                if self.days_judged(timeline, nurse, week) != list(week):
                    continue
                days = range(week.start - margin, week.stop + margin)
                choices = tuple(timeline.choices(nurse, day) for day in days)
                for began in sorted({workday.start for workday in timeline.choices(nurse, first).workdays}):
                    start = began + 1 - self.minutes  # a rest that ends as the duty begins is the one before
                    end = began + WEEK_HOURS * 60 + self.minutes
                    terms = _any_way(timeline, nurse, days, ways_to_rest(choices, start, end, self.minutes))
                    if terms and terms not in asked:
                        asked.add(terms)
                        yield Tally(self, terms, 1, None, wording, (nurse,), week)

    def _work_in_24_hours(self, timeline: Timeline) -> Iterator[Tally]:
        wording = Phrase(
            say("at most {hours} of work in 24", hours=self._hours),
            say("more than {hours} of work in 24", hours=self._hours),
        )
        lengths = (1, 2, 3)  # 24 hours can touch the duties of three days
        yield from self._forbid_duties(timeline, spacing.overlong_days, lengths, wording)

    def _forbid_duties(
        self, timeline: Timeline, find: spacing.Finder, lengths: tuple[int, ...], wording: Phrase
    ) -> Iterator[Tally]:
        """Whatever `find` picks out in each stretch of days of those lengths."""
        find = _kept(timeline, find)
        for length in lengths:
            for nurse in self.people(timeline):
                for start in timeline.starts(length):
                    choices = tuple(timeline.choices(nurse, start + day) for day in range(length))
                    patterns = (list(enumerate(masks, start)) for masks in find(choices, self.minutes))
                    yield from self.forbid(timeline, nurse, patterns, wording)

    def _occasion(self, ward: Vocabulary) -> Words:
        if self.limit == "after_block":
            shifts = shift_noun(ward, self.shifts).many
            if self.after_hours:
                shifts = say("{shifts} of {hours} or more", shifts=shifts, hours=nouns.HOURS.counted(self.after_hours))
            if self.block > 1:
                return say("after {count} or more {shifts}", count=self.block, shifts=shifts)
            return say("after a block of {shifts}", shifts=shifts)

        kind = shift_titles(ward, self.shifts)
        if self.after_hours:
            text = say("after a {kind} shift of {hours} or more") if kind else say("after a shift of {hours} or more")
            return text.having(kind=kind, hours=nouns.HOURS.counted(self.after_hours))
        return say("after {shifts}", shifts=kind) if kind else say("between shifts")

    def statement(self, ward: Vocabulary) -> Words:
        if self.limit == "work_in_24_hours":
            clause = say_n("{who} works at most {hours} in any 24", "{who} work at most {hours} in any 24")
        elif self.limit == "daily":
            clause = say_n(
                "{who} rests at least {hours} unbroken in the 24 from the start of each shift",
                "{who} rest at least {hours} unbroken in the 24 from the start of each shift",
            )
        elif self.rolling:
            clause = say_n(
                "{who} rests at least {hours} unbroken, with at most 7 days between two such rests",
                "{who} rest at least {hours} unbroken, with at most 7 days between two such rests",
            )
        elif self.limit == "weekly":
            clause = say_n(
                "{who} rests at least {hours} unbroken in each calendar week",
                "{who} rest at least {hours} unbroken in each calendar week",
            )
        else:
            clause = say_n("{who} rests at least {hours} {when}", "{who} rest at least {hours} {when}")
            clause = clause.having(when=self._occasion(ward))
        return self.about(ward, clause).having(hours=self._hours)


def _kept(timeline: Timeline, function: Function) -> Function:
    """Its answers last as long as the timeline, for when one nurse is lowered again."""
    return timeline.remembered.setdefault(function, cache(function))


def _any_way(timeline: Timeline, nurse: int, days: range, ways: list[spacing.Masks]) -> tuple[Term, ...]:
    """A term for each way to rest that is open to her. None if she is sure to have one."""
    total = Sum(nurse)
    for way in ways:
        free = [(day, timeline.anything & ~barred) for day, barred in zip(days, way, strict=True) if barred]
        total.add(1, timeline.match(nurse, free))
    return () if total.known else tuple(total.terms)
