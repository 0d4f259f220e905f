"""An even share of the unpopular work, and of disappointment."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from scheduler import words
from scheduler.parts.fields import Number, exact
from scheduler.parts.references import NIGHTS, ShiftOrGroup
from scheduler.parts.staff import Nurse
from scheduler.rules import sheet_points, weekend_work, workload
from scheduler.rules.asked import Asked
from scheduler.rules.base import NO_SUCH_SHIFT, DayRule, Miss, holds_no_shift, shift_noun
from scheduler.rules.demand import expected_people
from scheduler.rules.growing import STEPS
from scheduler.rules.wish_verdicts import SHEET_REFUSED, WishesLost, verdicts_under
from scheduler.rules.workload import Sum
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
    what: Literal["shifts", "weekends", "overtime", "wishes"] = "shifts"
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

    def favour(self, nurse: Nurse) -> Fraction:
        return nurse.owed.favour if self.what == "wishes" else Fraction(1)

    def outcome(self, miss: Miss) -> Words:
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

        measure = {"shifts": self._shifts, "weekends": self._weekends, "overtime": self._overtime}
        portions = measure.get(self.what, self._wishes)(timeline, days, possible)
        per_unit = {"overtime": 60, "wishes": sheet_points.PARTS_OF_A_POINT}.get(self.what, 1)
        slack = exact(self.within) * per_unit
        noun = self._noun(timeline.ward)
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
                low = math.floor(share - slack) - gap * step if self.what in ("shifts", "weekends") else 0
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

    def _shifts(self, timeline: Timeline, days: list[int], possible: Possible) -> dict[int, _Portion]:
        values = timeline.values(self.shifts) & timeline.shifts
        people = expected_people(timeline)
        demand = sum((people[day][shift] for day in days for shift in members(values)), Fraction(0))
        chances = [sum(bool(row[day] & values) for day in days) for row in possible]
        chosen = {}
        if self.gives_way:
            asked = Asked.of(timeline)
            chosen = {nurse: asked.shifts(nurse, dict.fromkeys(days, values)) for nurse in range(len(possible))}

        return {
            nurse: _Portion(workload.add_up(timeline, nurse, days, "shifts", values), share, floor=floor)
            for nurse, (share, floor) in _shared_out(timeline, demand, chances, chosen).items()
        }

    def _weekends(self, timeline: Timeline, days: list[int], possible: Possible) -> dict[int, _Portion]:
        people = expected_people(timeline)
        counted = {
            first: cells
            for first in weekend_work.weekend_starts(timeline)
            if (cells := [cell for cell in weekend_work.weekend_days(timeline, first) if cell[0] in days])
        }
        demand = sum(
            (
                max(sum(people[day][shift] for shift in members(values & timeline.shifts)) for day, values in cells)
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

        return {
            nurse: _Portion(weekend_work.weekends_worked(timeline, nurse, list(counted)), share, floor=floor)
            for nurse, (share, floor) in _shared_out(timeline, Fraction(demand), chances, chosen).items()
        }

    def _overtime(self, timeline: Timeline, days: list[int], possible: Possible) -> dict[int, _Portion]:
        ward = timeline.ward
        people = expected_people(timeline)
        asked = {n: workload.due(timeline, n, "hours", days) for n in range(len(ward.nurses))}
        due = {
            nurse: hours for nurse, hours in asked.items() if hours is not None and timeline.counts_toward_cover(nurse)
        }
        demand = sum(
            on_duty * shift.paid_minutes
            for day in days
            for on_duty, shift in zip(people[day], timeline.shifts_on(day), strict=True)
        )
        stretch = max(Fraction(1), demand / (sum(due.values()) or Fraction(1)))
        return {
            nurse: _Portion(
                workload.add_up(timeline, nurse, days, "hours", timeline.work, as_contracted=True),
                Fraction(workload.whole_shifts(timeline, hours * stretch, "hours", up=True)),
                round(timeline.usual_shift),
                Fraction(workload.whole_shifts(timeline, hours, "hours", up=True)),
            )
            for nurse, hours in due.items()
        }

    def _wishes(self, timeline: Timeline, days: list[int], possible: Possible) -> dict[int, _Portion]:
        portions = {}
        for nurse in self.people(timeline):
            table = sheet_points.evenly_weighted(sheet_points.regrets(timeline, nurse, days, possible[nurse]))
            total = Sum(nurse, sheet_points.as_terms(nurse, table))
            portions[nurse] = _Portion(total, Fraction(0), sheet_points.STEP)
        return portions

    def _noun(self, ward: Vocabulary) -> Noun:
        if self.what == "shifts":
            return replace(shift_noun(ward, self.shifts), frame=self.on_its_days)
        return {"weekends": weekend_work.WEEKENDS_WORKED.noun, "overtime": nouns.HOURS, "wishes": SHEET_REFUSED}[
            self.what
        ]

    def statement(self, ward: Vocabulary) -> Words:
        noun = self._noun(ward)
        others = {"weekends": say("weekends"), "overtime": say("overtime"), "wishes": say("granted wishes")}
        clause = say_n("{who} gets an even share of {things}", "{who} get an even share of {things}")
        text = self.about(ward, clause).having(things=others.get(self.what, noun.many))
        if self.within:
            return say("{clause}, to within {amount}", clause=text, amount=noun.counted(self.within))
        return text


def contract_sizes(timeline: Timeline, chances: Sequence[int]) -> dict[int, Fraction]:
    """Of those who count toward cover and have a chance to work. No contract counts as the largest."""
    nurses = [nurse for nurse, count in enumerate(chances) if count and timeline.counts_toward_cover(nurse)]
    sizes = {nurse: workload.contracted(timeline, nurse, range(timeline.days), "hours") for nurse in nurses}
    largest = max(sizes.values(), default=0) or Fraction(1)
    return {nurse: Fraction(size or largest) for nurse, size in sizes.items()}


def _shared_out(
    timeline: Timeline, demand: Fraction, chances: list[int], chosen: dict[int, Fraction]
) -> dict[int, tuple[Fraction, Fraction]]:
    """Each nurse's share, and how much of it she chose."""
    weights = {nurse: size * chances[nurse] for nurse, size in contract_sizes(timeline, chances).items()}
    shares = fair_shares(demand, weights, chosen)
    return {nurse: (share, chosen.get(nurse, Fraction(0))) for nurse, share in shares.items()}


def fair_shares(demand: Fraction, weights: dict[int, Fraction], chosen: dict[int, Fraction]) -> dict[int, Fraction]:
    """By weight. Whoever chose more than that has what she chose, and the others share what is left."""
    shares: dict[int, Fraction] = {}
    sharing = dict(weights)
    while sharing:
        rate = max(Fraction(0), demand) / sum(sharing.values())
        keen = [nurse for nurse, weight in sharing.items() if chosen.get(nurse, 0) > rate * weight]
        if not keen:
            return shares | {nurse: rate * weight for nurse, weight in sharing.items()}
        for nurse in keen:
            shares[nurse] = chosen[nurse]
            demand -= chosen[nurse]
            del sharing[nurse]
    return shares
