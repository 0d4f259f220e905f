"""How many weekends a nurse works, which ones, and how."""

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, pairwise
from typing import Literal, Self

from pydantic import Field, model_validator

from scheduler import words
from scheduler.parts.fields import Date, Fault, WeekCount, Whole
from scheduler.rules.asked import Asked
from scheduler.rules.base import Miss, Rule, check_limits
from scheduler.rules.weekend_work import (
    WEEKENDS_WORKED,
    first_worked,
    is_there_for,
    weekend_days,
    weekend_starts,
    weekends_worked,
)
from scheduler.tally import Possible, Tally, members
from scheduler.timeline import Timeline
from scheduler.wording import Phrase, Vocabulary, limits_phrase, too_long_a_row, too_short_a_row
from scheduler.words import Message, Noun, Words, nouns, say, say_n

LONGEST_ROW = 12


class Weekends(Rule):
    """A number of weekends, in all or in a row; a fixed rota; both days or neither; or one shift throughout."""

    kind: Literal["weekends"]
    limit: Literal["count", "in_a_row", "rota", "whole", "same_shift"] = "count"
    least: Whole | None = None
    most: Whole | None = None
    of_any: WeekCount | None = Field(None, description="So many in a row. The period's, unless given.")
    off: Date | None = Field(None, description="For a rota: a day of any one weekend off.")
    every: WeekCount = Field(2, description="For a rota: weeks to the next.")

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.limit in ("count", "in_a_row"):
            check_limits(self.least, self.most)
        elif (self.least, self.most, self.of_any) != (None, None, None):
            raise ValueError(say("only a count of weekends takes the least, the most and 'of any'"))
        if self.limit == "in_a_row" and self.of_any:
            raise Fault("of_any", say("weekends in a row take no 'of any'"))
        if self.limit == "in_a_row" and max(self.least or 0, self.most or 0) > LONGEST_ROW:
            raise Fault(
                "most" if self.most else "least", say("the limit is {limit} weekends in a row", limit=LONGEST_ROW)
            )
        if (self.off is None) == (self.limit == "rota"):
            raise ValueError(say("a rota needs the date of one weekend off, and nothing else takes one"))
        return self

    @property
    def unit(self) -> Noun:
        return nouns.WEEKENDS

    @property
    def reach(self) -> int:
        if self.limit == "in_a_row":
            return 7 * (max(self.least or 0, self.most or 0) + 1)
        return 7 * (self.of_any or 1)

    def futility(self, ward: Vocabulary, days: int) -> Words:
        if self.limit == "in_a_row" and self.most is None and (self.least or 0) <= 1:
            return say("every run is at least 1 weekend long")
        if self.limit == "same_shift" and len(ward.shifts) == 1:
            return say("there is only one shift")

        if self.limit == "count" and not self.least:
            if self.most is None:
                return say("nobody can work fewer than 0")
            if self.of_any and self.most >= self.of_any:
                return say("nobody can work more than {of_any} of any {of_any}", of_any=self.of_any)
            if not self.of_any and self.most > math.ceil(days / 7):
                return say("a roster of {days} days has no more weekends than that", days=days)
        return super().futility(ward, days)

    def outcome(self, miss: Miss) -> Words:
        if self.limit == "count":
            return miss.short_and_over(self.unit)
        if self.limit == "in_a_row":
            return super().outcome(miss)
        text = {
            "rota": say_n("{count} weekend off is worked, by {people}", "{count} weekends off are worked, by {people}"),
            "whole": say_n("{count} split weekend, for {people}", "{count} split weekends, for {people}"),
            "same_shift": say_n("{count} mixed weekend, for {people}", "{count} mixed weekends, for {people}"),
        }[self.limit]
        return text.having(count=miss.over, people=miss.people)

    def lower(self, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
        if self.limit == "count":
            asked = Asked.of(timeline) if self.gives_way else None
            for nurse in self.people(timeline):
                yield from self._count(timeline, nurse, asked.share_of_weekends(nurse) if asked else Fraction(0))
            return

        lower = {"in_a_row": self._in_a_row, "rota": self._rota, "whole": self._whole, "same_shift": self._same_shift}
        for nurse in self.people(timeline):
            yield from lower[self.limit](timeline, nurse)

    def _count(self, timeline: Timeline, nurse: int, asked_share: Fraction) -> Iterator[Tally]:
        for firsts in self._windows(timeline, nurse):
            counted = self.days_judged(timeline, nurse, firsts) if firsts else []
            if not any(timeline.inside(day) for first in counted for day, _ in weekend_days(timeline, first)):
                continue
            total = weekends_worked(timeline, nurse, counted)
            low = self.least
            high = self.most
            if low:
                present = sum(is_there_for(timeline, nurse, first) for first in counted)
                low = max(0, math.floor(Fraction(low * present, len(firsts))) - total.unknown)
            days = range(firsts[0], firsts[-1] + len(timeline.ward.weekend.days))
            if not self.of_any:
                days = range(timeline.days)
            still_open = sum(any(timeline.inside(day) for day, _ in weekend_days(timeline, f)) for f in counted)
            if low and still_open < len(counted):
                low = min(low, total.known + still_open)
            high = high if high is None else max(high, total.known, math.ceil(asked_share * len(counted)))
            if low or high is not None:
                yield Tally(self, tuple(total.terms), low, high, WEEKENDS_WORKED, (nurse,), days, total.known)

    def _windows(self, timeline: Timeline, nurse: int) -> list[list[int]]:
        """Each group of weekends to count, by their first days."""
        firsts = weekend_starts(timeline)
        if not firsts or not self.of_any:
            return [firsts]

        reach = 7 * (self.of_any - 1)
        if timeline.repeats:
            starts = firsts[:1] if self.of_any % len(firsts) == 0 else firsts
        else:
            span = timeline.known_span(nurse)
            known = [
                first
                for first in range(firsts[0] - reach, firsts[-1] + reach + 1, 7)
                if any(day in span for day, _ in weekend_days(timeline, first))
            ]
            starts = [first for first in known if first + reach in known] or known[:1]
        return [list(range(start, start + reach + 1, 7)) for start in starts]

    def _in_a_row(self, timeline: Timeline, nurse: int) -> Iterator[Tally]:
        if self.most is not None:
            wording = too_long_a_row(nouns.WEEKENDS, self.most)
            yield from self._forbid_row(timeline, nurse, [True] * (self.most + 1), wording, 1)

        for length in range(1, self.least or 0):
            wording = too_short_a_row(nouns.WEEKENDS, length, self.least or 0, lone=say("a lone weekend"))
            missing = (self.least or 0) - length
            yield from self._forbid_row(timeline, nurse, [False, *[True] * length, False], wording, missing)

    def _forbid_row(
        self, timeline: Timeline, nurse: int, worked: list[bool], wording: Phrase, coefficient: int
    ) -> Iterator[Tally]:
        """Weekends that follow each other, each of them worked or free. Only that whole row passes the limit."""
        starts = weekend_starts(timeline)
        if starts and not timeline.repeats:
            starts = list(range(starts[0] - 7 * (len(worked) - 1), starts[-1] + 1, 7))
        for start in starts:
            firsts = range(start, start + 7 * len(worked), 7)
            on = [first for first, is_worked in zip(firsts, worked, strict=True) if is_worked]
            free = [first for first in firsts if first not in on]
            if not self.applies(timeline, nurse, firsts[-1]):
                continue
            if not all(is_there_for(timeline, nurse, first) for first in free):
                continue  # leave is not the roster's doing, so a row beside it may be short
            inside = weekends_worked(timeline, nurse, on)
            beside = weekends_worked(timeline, nurse, free)
            if beside.unknown or not (inside.terms or beside.terms):
                continue

            terms = [term._replace(coefficient=coefficient) for term in inside.terms]
            terms += [term._replace(coefficient=-coefficient) for term in beside.terms]
            known = coefficient * (inside.known - beside.known)
            days = range(on[0], on[-1] + len(timeline.ward.weekend.days))
            yield Tally(self, tuple(terms), None, coefficient * (len(on) - 1), wording, (nurse,), days, known)

    def _rota(self, timeline: Timeline, nurse: int) -> Iterator[Tally]:
        anchor = timeline.day_of(self.off or timeline.date(0))
        wording = Phrase(say("a weekend off"), say("works on a weekend off"))
        for first in weekend_starts(timeline):
            if round((first - anchor) / 7) % self.every == 0:
                worked = [
                    (day, timeline.shifts if values == timeline.work else values)  # being on call too
                    for day, values in weekend_days(timeline, first)
                    if timeline.inside(day)
                ]
                # A must bars each day outright, which lets a solver drop those cells.
                for pattern in first_worked(timeline, worked) if self.goal else [[cell] for cell in worked]:
                    yield from self.forbid(timeline, nurse, [pattern], wording)

    def _whole(self, timeline: Timeline, nurse: int) -> Iterator[Tally]:
        wording = Phrase(say("the whole weekend or none of it"), say("a split weekend"))
        work = timeline.work
        off = timeline.off
        for first in weekend_starts(timeline):
            for day, following in pairwise(range(first, first + len(timeline.ward.weekend.days))):
                if not timeline.away(nurse, day) and not timeline.away(nurse, following):
                    split = [[(day, work), (following, off)], [(day, off), (following, work)]]
                    yield from self.forbid(timeline, nurse, split, wording)

    def _same_shift(self, timeline: Timeline, nurse: int) -> Iterator[Tally]:
        wording = Phrase(say("the same shift all weekend"), say("different shifts in one weekend"))
        alike: dict[frozenset[str], int] = defaultdict(int)
        for value in members(timeline.shifts):
            if codes := timeline.options.codes_worked(value):
                alike[frozenset(codes)] |= 1 << value
        worked = sum(alike.values())

        for first in weekend_starts(timeline):
            for day, later in combinations(range(first, first + len(timeline.ward.weekend.days)), 2):
                idle = [(between, timeline.off | timeline.other) for between in range(day + 1, later)]
                patterns = [[(day, same), *idle, (later, worked & ~same)] for same in alike.values()]
                yield from self.forbid(timeline, nurse, patterns, wording)

    def statement(self, ward: Vocabulary) -> Words:
        return self.about(ward, self._clause())

    def _clause(self) -> Message:
        if self.limit == "same_shift":
            return say_n("{who} keeps to the same shift all weekend", "{who} keep to the same shift all weekend")
        if self.limit == "whole":
            return say_n(
                "{who} works the whole of a weekend or none of it", "{who} work the whole of a weekend or none of it"
            )
        if self.off:
            usual = {1: say("every weekend"), 2: say("every other weekend")}
            return say_n(
                "{who} has {weekends} off, such as that of {day}",
                "{who} have {weekends} off, such as that of {day}",
                weekends=usual.get(self.every) or say("1 weekend in {count}", count=self.every),
                day=words.full_date(self.off),
            )

        if self.limit == "in_a_row":
            clause = say_n("{who} works {amount} in a row", "{who} work {amount} in a row")
        elif self.of_any:
            clause = say_n("{who} works {amount} of any {any}", "{who} work {amount} of any {any}", any=self.of_any)
        else:
            clause = say_n("{who} works {amount} {when}", "{who} work {amount} {when}", when=say("in a roster"))
        return clause.having(amount=limits_phrase(self.least, self.most, counted=nouns.WEEKENDS.counted))
