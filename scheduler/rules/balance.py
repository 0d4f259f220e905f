"""An even share of the unpopular work, and of disappointment."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from scheduler import words
from scheduler.parts.fields import Number, exact
from scheduler.parts.references import NIGHTS, ShiftOrGroup
from scheduler.parts.staff import Nurse
from scheduler.rules import sheet_points, weekend_work, workload
from scheduler.rules.asked import Asked
from scheduler.rules.base import NO_SUCH_SHIFT, DayRule, Miss
from scheduler.rules.demand import expected_people
from scheduler.rules.growing import STEPS
from scheduler.rules.shares import Share, Shares, shared_out
from scheduler.rules.shift_words import holds_no_shift, shift_noun
from scheduler.rules.wish_verdicts import SHEET_REFUSED, WishesLost, verdicts_under
from scheduler.rules.workload import Counted, Sum
from scheduler.tally import Possible, Tally, Term, members
from scheduler.timeline import Timeline
from scheduler.wording import Amount, Vocabulary, Wording, limits_phrase
from scheduler.words import Noun, Words, nouns, say, say_n

_TOTALS: dict[Noun, Literal["shifts", "hours"]] = {nouns.SHIFTS: "shifts", nouns.HOURS: "hours"}


@dataclass(frozen=True)
class _AgainstShare(Amount):
    share: Fraction = Fraction(0)

    def found(self, tally: Tally, held: Sequence[Term]) -> Words:
        total = tally.known + sum(term.coefficient for term in held)
        share = self.share / self.per_unit
        return say("{amount}; a fair share is {share}", amount=self.counted(total), share=_whole_numbers(share, share))


def _whole_numbers(lowest: Fraction, highest: Fraction) -> Words:
    """'3', '3 or 4' or '2 to 5'. Nobody works a part of a night."""
    low = math.floor(lowest)
    high = math.ceil(highest)
    if high - low > 1:
        return limits_phrase(low, high)
    return words.listed(sorted({low, high}), "or")


@dataclass
class _Portion:
    """One nurse's amount, her fair share of it, and the size of one step away from that."""

    total: Sum
    share: Fraction
    step: int = 1
    floor: Fraction = Fraction(0)  # below which no debt takes her share


class Balance(DayRule):
    """Shares go by contract size and by the days on which she can work.

    They are worked out beforehand from the cover that the ward asks for. As a goal, a wide gap
    costs more than two narrow ones.
    """

    kind: Literal["balance"]
    what: Literal["shifts", "weekends", "overtime", "wishes", "positions"] = "shifts"
    shifts: tuple[ShiftOrGroup, ...] = Field((), description="The shifts to share, such as nights. All if empty.")
    within: Number = Field(0, description="The gap from her share that is still fair.")

    stage: ClassVar[int] = 2
    is_absolute: ClassVar[bool] = False
    grows_by_itself: ClassVar[bool] = True

    @model_validator(mode="after")
    def _narrows_only_shifts(self) -> Self:
        if self.what != "shifts" and (self.shifts or self.on or self.not_on):
            raise ValueError(say("only a balance of shifts can be narrowed to some shifts or days"))
        return self

    @property
    def unit(self) -> Noun:
        return Noun(
            say_n("{count} step from a fair share", "{count} steps from a fair share"), say("steps from a fair share")
        )

    @property
    def compares_people(self) -> bool:
        return self.what != "wishes"

    @property
    def reads_wishes(self) -> bool:
        return self.what == "wishes" or self.gives_way

    def favour(self, nurse: Nurse) -> Fraction:
        return nurse.owed.favour if self.what == "wishes" else Fraction(1)

    def outcome(self, miss: Miss) -> Words:
        if self.what == "positions":
            return super().outcome(miss)
        if self.what == "wishes":
            shares = [Fraction(sum(hers), len(hers)) for hers in verdicts_under(miss)] or [Fraction(1)]
            low, high = (words.percent(round(share, 2)) for share in (min(shares), max(shares)))
            return say("each nurse has from {low} to {high} of their wishes", low=low, high=high)

        amounts = []
        shares = []
        for tally in {tally.nurses: tally for tally in miss.everyone}.values():
            assert isinstance(tally.wording, _AgainstShare)
            amounts.append(tally.wording.figure(tally.total(miss.lines)))
            shares.append(tally.wording.share / tally.wording.per_unit)

        text = say("{things} run from {fewest} to {most}; a fair share is {share}")
        if min(amounts) == max(amounts):
            text = say("{things} are {most} each; a fair share is {share}")
        things = self._noun(miss.timeline.ward).many
        return text.having(
            things=things, fewest=min(amounts), most=max(amounts), share=_whole_numbers(min(shares), max(shares))
        )

    def futility(self, ward: Vocabulary, days: int) -> Words:
        return NO_SUCH_SHIFT if holds_no_shift(ward, self.shifts) else super().futility(ward, days)

    def lower(self, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
        days = [d for d in range(timeline.days) if self.picks(timeline, d) and self.in_force(timeline, d)]
        if not days:
            return

        if self.what == "positions":
            for position in sorted(timeline.ward.asked_positions):
                yield from self._tallies(
                    timeline, days, self._post(timeline, days, possible, position), _days_as(position)
                )
            return

        measure = {"shifts": self._shifts, "weekends": self._weekends, "overtime": self._overtime}
        portions = measure.get(self.what, self._wishes)(timeline, days, possible)
        yield from self._tallies(timeline, days, portions, self._noun(timeline.ward))

    def _tallies(
        self, timeline: Timeline, days: list[int], portions: dict[int, _Portion], noun: Noun
    ) -> Iterator[Tally]:
        per_unit = {"overtime": 60, "wishes": sheet_points.PARTS_OF_A_POINT}.get(self.what, 1)
        slack = exact(self.within) * per_unit
        totals = _TOTALS.get(noun)
        for nurse in self.people(timeline):
            if (portion := portions.get(nurse)) is None or not portion.total.terms:
                continue
            if not any(self.covers(timeline, nurse, day) for day in days):
                continue
            total = portion.total
            step = portion.step
            share = self._repaid(portion, exact(self._owed(timeline, nurse)) * per_unit)
            wording: Wording = _AgainstShare(noun, per_unit, share)
            if self.what == "wishes":
                wording = WishesLost(timeline.date(0))
            for gap in range(STEPS if self.goal else 1):
                low = math.floor(share - slack) - gap * step if self.what not in ("overtime", "wishes") else 0
                high = math.ceil(share + slack) + gap * step
                yield Tally(
                    self, tuple(total.terms), low if low > 0 else None, high, wording, (nurse,),
                    range(timeline.days), total.known, step, totals=totals,
                )  # fmt: skip

    def _owed(self, timeline: Timeline, nurse: int) -> float:
        """Of what this rule shares out. The past never moves a must."""
        owed = timeline.ward.nurses[nurse].owed
        if self.goal is None:
            return 0
        if self.what != "shifts":
            return {"weekends": owed.weekends, "overtime": owed.overtime}.get(self.what, 0)
        if self.on == ("holiday",) and not self.shifts:
            return owed.holidays
        are_nights = timeline.values(self.shifts) == timeline.values([NIGHTS])
        return owed.nights if self.shifts and are_nights and not (self.on or self.not_on) else 0

    @staticmethod
    def _repaid(portion: _Portion, owed: Fraction) -> Fraction:
        """Her share less what she is owed. A large debt is spread over several rosters."""
        most = max(Fraction(portion.step), (portion.share - portion.floor) / 2)
        return max(portion.floor, portion.share - max(-most, min(most, owed)))

    def _portions(
        self, timeline: Timeline, shares: Callable[[], Shares], total: Callable[[int], Sum], subject: str = ""
    ) -> dict[int, _Portion]:
        """The shares are worked out once for the ward, however often one nurse is lowered again."""
        key = (self.name, self.starts, subject)
        if key not in timeline.remembered:
            timeline.remembered[key] = shares()
        known: Shares = timeline.remembered[key]
        people = (nurse for nurse in self.people(timeline) if nurse in known)
        return {nurse: _Portion(total(nurse), known[nurse].share, floor=known[nurse].floor) for nurse in people}

    def _shifts(self, timeline: Timeline, days: list[int], possible: Possible) -> dict[int, _Portion]:
        counted = Counted.of(timeline, "shifts", self.shifts, other_work=False)
        shares = partial(self._shares_of_shifts, timeline, days, possible)
        return self._portions(timeline, shares, lambda nurse: workload.add_up(timeline, nurse, days, counted))

    def _shares_of_shifts(self, timeline: Timeline, days: list[int], possible: Possible) -> Shares:
        values = timeline.values(self.shifts) & timeline.shifts
        people = expected_people(timeline)
        demand = sum((people[day][shift] for day in days for shift in members(values & timeline.plain)), Fraction(0))
        chances = [sum(bool(row[day] & values) for day in days) for row in possible]
        chosen = {}
        if self.gives_way:
            asked = Asked.of(timeline)
            chosen = {nurse: asked.shifts(nurse, dict.fromkeys(days, values)) for nurse in range(len(possible))}
        return shared_out(timeline, demand, chances, chosen)

    def _post(self, timeline: Timeline, days: list[int], possible: Possible, position: str) -> dict[int, _Portion]:
        values = timeline.options.in_position(position)

        def shares() -> Shares:
            people = expected_people(timeline, position)
            demand = sum((sum(people[day], Fraction(0)) for day in days), Fraction(0))
            return shared_out(timeline, demand, [sum(bool(row[day] & values) for day in days) for row in possible], {})

        def total(nurse: int) -> Sum:
            hers = Sum(nurse)
            for day in days:
                hers.add(1, timeline.match(nurse, [(day, values)]))
            return hers

        return self._portions(timeline, shares, total, position)

    def _weekends(self, timeline: Timeline, days: list[int], possible: Possible) -> dict[int, _Portion]:
        counted = {
            first: cells
            for first in weekend_work.weekend_starts(timeline)
            if (cells := [cell for cell in weekend_work.weekend_days(timeline, first) if cell[0] in days])
        }
        shares = partial(self._shares_of_weekends, timeline, counted, possible)
        return self._portions(timeline, shares, lambda n: weekend_work.weekends_worked(timeline, n, list(counted)))

    def _shares_of_weekends(
        self, timeline: Timeline, counted: dict[int, list[tuple[int, int]]], possible: Possible
    ) -> Shares:
        people = expected_people(timeline)
        demand = sum(
            (
                max(sum(people[day][shift] for shift in members(values & timeline.plain)) for day, values in cells)
                for cells in counted.values()
            ),
            Fraction(0),
        )
        chances = [
            sum(any(row[day] & values & timeline.shifts for day, values in cells) for cells in counted.values())
            for row in possible
        ]
        chosen = {}
        if self.gives_way:
            asked = Asked.of(timeline)
            chosen = {nurse: asked.share_of_weekends(nurse) * count for nurse, count in enumerate(chances)}
        return shared_out(timeline, Fraction(demand), chances, chosen)

    def _overtime(self, timeline: Timeline, days: list[int], possible: Possible) -> dict[int, _Portion]:
        counted = Counted("hours", as_contracted=True)
        shares = partial(self._shares_of_hours, timeline, days)
        portions = self._portions(timeline, shares, lambda nurse: workload.add_up(timeline, nurse, days, counted))
        return {nurse: replace(portion, step=round(timeline.usual_shift)) for nurse, portion in portions.items()}

    def _shares_of_hours(self, timeline: Timeline, days: list[int]) -> Shares:
        ward = timeline.ward
        people = expected_people(timeline)
        asked = {n: workload.due(timeline, n, "hours", days) for n in range(len(ward.nurses))}
        due = {nurse: hours for nurse, hours in asked.items() if hours is not None and timeline.takes_a_share(nurse)}
        if self.goal:
            due = {n: max(Fraction(0), hours + (workload.repayment(timeline, n) or 0)) for n, hours in due.items()}
        demand = sum(
            on_duty * shift.paid_minutes
            for day in days
            for on_duty, shift in zip(people[day], timeline.shifts_on(day), strict=True)
        )
        stretch = max(Fraction(1), demand / (sum(due.values()) or Fraction(1)))
        return {
            nurse: Share(
                Fraction(workload.whole_shifts(timeline, hours * stretch, "hours", up=True)),
                Fraction(workload.whole_shifts(timeline, hours, "hours", up=True)),
            )
            for nurse, hours in due.items()
        }

    def _wishes(self, timeline: Timeline, days: list[int], possible: Possible) -> dict[int, _Portion]:
        portions = {}
        for nurse in self.people(timeline):
            table = sheet_points.evenly_weighted(sheet_points.regrets(timeline, nurse, days, possible[nurse]))
            total = Sum(nurse, sheet_points.as_terms(timeline, nurse, table))
            portions[nurse] = _Portion(total, Fraction(0), sheet_points.STEP)
        return portions

    def _noun(self, ward: Vocabulary) -> Noun:
        if self.what == "shifts":
            return replace(shift_noun(ward, self.shifts), frame=self.on_its_days)
        others = {"weekends": weekend_work.WEEKENDS_WORKED.noun, "overtime": nouns.HOURS, "wishes": SHEET_REFUSED}
        return others.get(self.what, nouns.DAYS)

    def statement(self, ward: Vocabulary) -> Words:
        noun = self._noun(ward)
        others = {"weekends": say("weekends"), "overtime": say("overtime"), "wishes": say("granted wishes")}
        others["positions"] = say("each position that they may fill")
        clause = say_n("{who} gets an even share of {things}", "{who} get an even share of {things}")
        text = self.about(ward, clause).having(things=others.get(self.what, noun.many))
        if self.within:
            return say("{clause}, to within {amount}", clause=text, amount=noun.counted(self.within))
        return text


def _days_as(position: str) -> Noun:
    days = say_n("{count} day as {position}", "{count} days as {position}", position=position)
    return Noun(days, say("days as {position}", position=position))
