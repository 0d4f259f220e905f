"""How many shifts, hours or days off a nurse has."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from typing import ClassVar, Literal, Self

from pydantic import Field, StrictBool, model_validator

from scheduler import words
from scheduler.parts.fields import Date, DayCount, Fault, Positive, Signed, WeekCount, exact
from scheduler.parts.references import ShiftOrGroup
from scheduler.rules import windows, workload
from scheduler.rules.base import NO_SUCH_SHIFT, DayRule, Easing, Miss, check_limits
from scheduler.rules.quota import Quota
from scheduler.rules.shift_words import holds_no_shift, shift_noun, shift_titles
from scheduler.rules.workload import PER_UNIT, Adder, Counted, Measure, Sum
from scheduler.tally import Possible, Rank, Tally
from scheduler.timeline import Timeline
from scheduler.wording import Amount, Vocabulary, limits_phrase
from scheduler.words import Noun, Words, nouns, say, say_n

_UNITS = {"shifts": nouns.SHIFTS, "hours": nouns.HOURS, "days_off": nouns.DAYS_OFF}


class Count(DayRule):
    """The least, most or target shifts, hours or days off for each nurse."""

    kind: Literal["count"]
    what: Measure = "shifts"
    shifts: tuple[ShiftOrGroup, ...] = Field((), description="Count only these. All work if empty.")
    per: Literal["period", "week", "average_week", "month", "pay_period", "any_days"] = "period"
    days: DayCount | None = Field(None, description="The length of a pay period, or the N of any N days.")
    anchor: Date | None = Field(None, description="The first day of any one pay period.")
    weeks: WeekCount | None = Field(None, description="The reference period of an average week, which reaches back.")
    neutral_leave: StrictBool = Field(False, description="Leave drops out of an average week, and cannot dilute it.")
    least: Signed | None = None
    most: Signed | None = None
    target: Signed | None = None
    tolerance: Positive | None = Field(None, description="How far either side of the target is as good as on it.")
    relative_to: Literal["contract", "sundays_and_holidays"] | None = Field(
        None, description="The figures are added to this, so 0 means 'as many as'."
    )

    stage: ClassVar[int] = 1

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        check_limits(self.least, self.most, self.target)
        needs_days = self.per in ("pay_period", "any_days")
        if needs_days != (self.days is not None):
            raise ValueError(say("a number of days goes with a pay period or 'any days', and with nothing else"))

        needs_anchor = self.per == "pay_period"
        if needs_anchor != (self.anchor is not None):
            raise ValueError(say("a pay period needs the date on which one starts, and nothing else takes one"))
        if self.what == "days_off" and (self.shifts or self.relative_to == "contract"):
            raise Fault("what", say("days off cannot be narrowed to shifts, or be relative to the contract"))
        if self.what == "hours" and self.relative_to == "sundays_and_holidays":
            raise Fault("what", say("hours cannot be relative to a number of Sundays and holidays"))
        if self.tolerance and self.target is None:
            raise Fault("tolerance", say("only a target takes a tolerance"))
        if self._is_running_average and self.per != "average_week":
            raise Fault(
                "per", say("a reference period and neutral leave go with an average week, and with nothing else")
            )
        if self._is_running_average and (self.relative_to or self.least is not None or self.most is None):
            raise Fault("most", say("a reference period and neutral leave go with a plain upper limit"))

        figures = [figure for figure in (self.least, self.most, self.target) if figure is not None]
        if not self.relative_to and min(figures) < 0:
            raise ValueError(say("only a relative figure can be negative"))
        return self

    @property
    def unit(self) -> Noun:
        return _UNITS[self.what]

    @property
    def reach(self) -> int:
        return self.days or {"week": 7, "month": 31}.get(self.per, 0)

    @property
    def memory(self) -> int:
        return 7 * self.weeks if self.weeks else self.reach

    def futility(self, ward: Vocabulary, days: int) -> Words:
        if self.relative_to or self.least or self.target is not None:
            return super().futility(ward, days)
        if self.most is None:
            return say("nobody can have fewer than 0")
        if holds_no_shift(ward, self.shifts):
            return NO_SUCH_SHIFT
        days = self.days or {"week": 7, "average_week": 7, "month": 31}.get(self.per, days)
        room = days * 24 if self.what == "hours" else days
        if self.most >= room:
            return say(
                "there is no room for more than {amount} in {length}",
                amount=self.unit.counted(room),
                length=words.length(days),
            )
        return super().futility(ward, days)

    def easings(self, timeline: Timeline, deviation: Fraction) -> list[Easing]:
        if self.target is None:
            return super().easings(timeline, deviation)
        shift = round(timeline.longest_shift / 60, 2)
        steps = [2, shift / 2, shift, 1.5 * shift] if self.what == "hours" else [1, 2]
        wider = sorted({step for step in steps if step > (self.tolerance or 0)})
        change = say("Allowing {amount} either way on “{rule}”", rule=self.name)
        if self.relative_to == "contract":
            change = say("Allowing {amount} either way on contracts")
        return [
            Easing(self.name, "tolerance", step, change.having(amount=self.unit.counted(step))) for step in wider[:2]
        ]

    def crumb(self, timeline: Timeline) -> int:
        shifts = super().crumb(timeline)
        return shifts * math.ceil(timeline.longest_shift / 60) if self.what == "hours" else shifts

    def outcome(self, miss: Miss) -> Words:
        return miss.short_and_over(self.unit)

    def rank(self, short: bool) -> Rank:
        """Too few days off, or too much work, is a want of rest. The other way about, it breaks an arrangement."""
        if self.relative_to == "contract":
            return Rank.ARRANGEMENT
        if self.what == "days_off":
            return Rank.REST if short else Rank.ARRANGEMENT
        return Rank.ARRANGEMENT if short else Rank.REST

    def lower(self, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
        for nurse in self.people(timeline):
            measure: Measure | None = self.what
            if self.relative_to == "contract":
                measure = workload.contract_measure(timeline, nurse, self.what)
            if self._is_running_average:
                yield from self._running_average(timeline, nurse)
            elif measure:
                duties = Counted.of(timeline, measure, self.shifts, as_contracted=self.is_workload)
                adder = Adder(timeline, nurse, duties)
                for window, repaid in self._repayments(timeline, nurse).items():
                    yield from self._tally(adder, window, possible[nurse], repaid)

    def _repayments(self, timeline: Timeline, nurse: int) -> dict[range, Fraction | None]:
        """Each window, with what it repays of her balance. A share would be less than a shift, so one repays it all."""
        found: dict[range, Fraction | None] = dict.fromkeys(self._windows(timeline, nurse))
        is_narrowed = self.shifts or self.on or self.not_on or self.per == "any_days"
        minutes = workload.repayment(timeline, nurse)
        if minutes is None or not self.goal or self.relative_to != "contract" or is_narrowed:
            return found

        def room(window: range) -> int:
            days = (day for day in window if timeline.inside(day) and self.applies(timeline, nurse, day))
            return sum(timeline.available(nurse, day) for day in days)

        roomiest = max(found, key=room)
        if not room(roomiest):
            return found
        return {window: minutes if window == roomiest else Fraction(0) for window in found}

    def _windows(self, timeline: Timeline, nurse: int) -> list[range]:
        if self.weeks:
            return windows.reference_periods(timeline, nurse, 7 * self.weeks)
        if self.per == "week":
            return windows.weeks(timeline)
        if self.per == "month":
            return windows.months(timeline)
        if self.anchor and self.days:
            return windows.fixed_windows(timeline, self.anchor, self.days)
        if self.days:
            return windows.sliding_windows(timeline, nurse, self.days)
        return [range(timeline.days)]

    def _tally(self, adder: Adder, window: range, possible: list[int], repaid: Fraction | None) -> Iterator[Tally]:
        timeline, nurse, measure = adder.timeline, adder.nurse, adder.counted.measure
        picked = [day for day in window if self.picks(timeline, day)]
        if self.is_workload:
            judged = {day for day in window if self.applies(timeline, nurse, day)}
        else:
            judged = set(self.days_judged(timeline, nurse, window))
        if self.relative_to == "contract":
            judged = {day for day in judged if timeline.contract_on(nurse, day)}

        counted = [day for day in picked if day in judged and timeline.employed(nurse, day)]
        if not any(timeline.inside(day) for day in counted) and picked:
            return

        values = self._values(timeline)
        total = adder.over(counted)
        low, high = Quota(self, timeline, nurse, window, picked, counted, measure, repaid).limits(values, possible)
        if low is not None:
            low = max(0, low - total.unknown)
        if any(not timeline.inside(day) or not timeline.available(nurse, day) for day in counted):
            # What is settled cannot be made up for, or taken back.
            if low:
                low = min(low, total.known + total.most_within(possible))
            if high is not None:
                high = max(high, self._settled(timeline, total))
        if low or high is not None:
            yield self._made(timeline, total, low, high, window, measure)

    def _running_average(self, timeline: Timeline, nurse: int) -> Iterator[Tally]:
        """Unknown days drop out of the divisor, and so may leave. It is at least a week."""
        assert self.most is not None
        adder = Adder(timeline, nurse, Counted.of(timeline, self.what, self.shifts))
        is_averaged = cache(partial(self._is_averaged, timeline, nurse))
        is_picked = cache(lambda day: timeline.known(nurse, day) and self.picks(timeline, day))
        for window in self._windows(timeline, nurse):
            days = list(filter(is_averaged, self.days_judged(timeline, nurse, window)))
            total = adder.over(filter(is_picked, days))
            if total.terms:
                most = math.floor(exact(self.most) * PER_UNIT[self.what] * max(7, len(days)) / 7)
                high = max(most, self._settled(timeline, total))
                yield self._made(timeline, total, None, high, range(days[0], days[-1] + 1), self.what)

    def _is_averaged(self, timeline: Timeline, nurse: int, day: int) -> bool:
        # Of another unit's roster only her duties are known, so the days that follow one count as its days off.
        is_known = timeline.known(nurse, day) or any(timeline.elsewhere(nurse, day - back) for back in range(1, 7))
        if not is_known or not timeline.employed(nurse, day):
            return False
        return not (self.neutral_leave and timeline.on_leave(nurse, day))

    def _values(self, timeline: Timeline) -> int:
        return timeline.off if self.what == "days_off" else timeline.values(self.shifts)

    def _settled(self, timeline: Timeline, total: Sum) -> int:
        """What she has with no shift at all: the days outside the period, and her other work."""
        if self.what == "days_off":
            return total.known
        blank = timeline.blank
        return total.known + sum([coefficient for coefficient, _, cells in total.terms if cells[0][1] & blank])

    def _made(
        self, timeline: Timeline, total: Sum, low: int | None, high: int | None, days: range, measure: Measure
    ) -> Tally:
        key = (Amount, self.shifts, self.on, self.not_on, measure)
        if (wording := timeline.remembered.get(key)) is None:
            wording = timeline.remembered[key] = Amount(self._noun(timeline.ward, measure), PER_UNIT[measure])
        scale = workload.converted(timeline, Fraction(PER_UNIT[self.what]), self.what, measure)
        step = timeline.longest_shift if measure == "hours" else 1
        tally = Tally(self, tuple(total.terms), low, high, wording, (total.nurse,), days, total.known, scale, step)
        if measure != "days_off" and not (self.shifts or self.on or self.not_on):
            tally.totals = measure
        return tally

    @property
    def is_workload(self) -> bool:
        return self.relative_to == "contract" or self.target is not None

    @property
    def _is_running_average(self) -> bool:
        return self.weeks is not None or self.neutral_leave

    def _noun(self, ward: Vocabulary, measure: Measure) -> Noun:
        noun = _UNITS[measure]
        if self.shifts and measure == "shifts":
            noun = shift_noun(ward, self.shifts)
        elif self.shifts:
            kind = shift_titles(ward, self.shifts)
            noun = Noun(say_n("{count} {kind} hour", "{count} {kind} hours", kind=kind), say("{kind} hours", kind=kind))
        return replace(noun, frame=self.on_its_days)

    def statement(self, ward: Vocabulary) -> Words:
        noun = self._noun(ward, self.what)
        if self.relative_to:
            amount = self._relative_amount(noun.many)
        else:
            amount = limits_phrase(self.least, self.most, self.target, noun.counted)

        clause = say_n("{who} works {amount} {when}", "{who} work {amount} {when}")
        if self.what == "days_off":
            clause = say_n("{who} has {amount} {when}", "{who} have {amount} {when}")
        text = self.about(ward, clause).having(amount=amount, when=self._when())

        if self.neutral_leave:
            text = say("{clause}, with leave left out", clause=text)
        if self.tolerance:
            text = say("{clause}, give or take {amount}", clause=text, amount=self.unit.counted(self.tolerance))
        return text

    def _when(self) -> Words:
        if self.weeks:
            return say_n("a week on average over {count} week", "a week on average over {count} weeks", self.weeks)
        if self.per == "pay_period":
            return say_n("in a pay period of {count} day", "in a pay period of {count} days", self.days or 0)
        if self.per == "any_days":
            return say_n("in a day", "in any {count} days", self.days or 0)
        return {
            "period": say("in a roster"),
            "week": say("in a calendar week"),
            "average_week": say("a week on average"),
            "month": say("in a calendar month"),
        }[self.per]

    def _relative_amount(self, things: Words) -> Words:
        if self.relative_to == "contract":
            base = say("their contracted {things}", things=things)
        else:
            base = say("as many {things} as there are Sundays and holidays", things=things)

        if self.target is not None or self.least == self.most:
            return _plus(base, self.target or self.least or 0)
        if self.least is None:
            return say("at most {amount}", amount=_plus(base, self.most or 0))
        if self.most is None:
            return say("at least {amount}", amount=_plus(base, self.least))
        most = _plus(say("that figure"), self.most) if self.most else say("that figure itself")
        return say("between {least} and {most}", least=_plus(base, self.least), most=most)


def _plus(base: Words, figure: float) -> Words:
    if figure > 0:
        return say("{amount} plus {more}", amount=base, more=figure)
    return say("{amount} less {fewer}", amount=base, fewer=-figure) if figure else base
