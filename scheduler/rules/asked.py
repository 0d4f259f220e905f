"""What each nurse has asked for, by her availability and her wishes, for the goals that give way to it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

from scheduler.parts.references import OFF
from scheduler.rules import workload
from scheduler.rules.availability import Availability
from scheduler.rules.weekend_work import weekend_days, weekend_starts
from scheduler.tally import Tally, Term, members, possible_values
from scheduler.timeline import Timeline


class Asked:
    """For each nurse and day, the single shifts that her availability leaves, and those that she would choose."""

    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline
        ward = timeline.ward
        anything = [[timeline.plain | timeline.blank] * timeline.days for _ in ward.nurses]
        rules = [rule for rule in ward.rules if isinstance(rule, Availability) and rule.enabled]
        self.arranged = possible_values([tally for rule in rules for tally in rule.lower(timeline, anything)], anything)
        self._paid = [[shift.paid_minutes for shift in timeline.shifts_on(day)] for day in range(timeline.days)]
        self.chosen = [self._chosen(nurse) for nurse in range(len(ward.nurses))]

    @staticmethod
    def of(timeline: Timeline) -> "Asked":
        if Asked not in timeline.remembered:
            timeline.remembered[Asked] = Asked(timeline.whole)
        return timeline.remembered[Asked]

    def without_her_patterns(self, tallies: Iterable[Tally]) -> Iterator[Tally]:
        """Leaves out each unwanted pattern that is her own."""
        for tally in tallies:
            if not tally.only_counts_up:
                yield tally
            elif terms := tuple(term for term in tally.terms if not self._is_hers(term)):
                yield replace(tally, terms=terms)

    def shifts(self, nurse: int, cells: dict[int, int]) -> Fraction:
        """How many of some shifts, given as values by day, she works if she has both her way and her contract."""
        timeline = self.timeline
        certain = 0
        on_offer = []  # for each day, the shortest of them, so that she is not driven to the longest
        elsewhere = 0  # the minutes that her other shifts could give
        for day, values in enumerate(self.chosen[nurse]):
            paid = self._paid[day]
            these = values & cells.get(day, 0) & timeline.shifts
            others = values & ~these & timeline.shifts
            if others:
                elsewhere += max(paid[value] for value in members(others))
            elif these:
                on_offer.append(min(paid[value] for value in members(these)))
                if these == self.arranged[nurse][day]:
                    certain += 1

        due = workload.due(timeline, nurse, "hours")
        if due is None or not sum(on_offer):
            return Fraction(certain)
        needed = min(Fraction(1), (due - elsewhere) / sum(on_offer)) * len(on_offer)
        return max(Fraction(certain), needed)

    def share_of_weekends(self, nurse: int) -> Fraction:
        """The same for weekends, as a part of them all."""
        timeline = self.timeline
        cells: dict[int, int] = {}
        for first in weekend_starts(timeline):
            own_days = weekend_days(timeline, first)[-len(timeline.ward.weekend.days) :]
            cells |= {timeline.wrap(day): values for day, values in own_days if timeline.inside(day)}
        open_days = [day for day in cells if self.chosen[nurse][day] & timeline.shifts]
        if not open_days:
            return Fraction(0)
        return self.shifts(nurse, cells) / len(open_days)

    def _chosen(self, nurse: int) -> list[int]:
        timeline = self.timeline
        chosen = list(self.arranged[nurse])
        for day in range(timeline.days):
            if not timeline.available(nurse, day):
                chosen[day] = timeline.blank

        sheet = timeline.ward.nurses[nurse].wishes
        if sheet is None:
            return chosen
        codes = [*timeline.bits, OFF]
        for when in sheet.dates:
            day = timeline.day_of(when)
            wished = sum(1 << value for value, code in enumerate(codes) if sheet.grants(when, code, codes))
            if chosen[day] & wished:
                chosen[day] &= wished
        return chosen

    def _is_hers(self, term: Term) -> bool:
        """She chose each of its days; or its days off are fixed, so that only not working would avoid it."""
        if len(term.cells) < 2:
            return False
        chosen = self.chosen[term.nurse]
        if all(not chosen[day] & ~values for day, values in term.cells):
            return True

        off = self.timeline.blank
        arranged = self.arranged[term.nurse]
        days_off = [day for day, values in term.cells if values & off]
        if not days_off or any(arranged[day] != off for day in days_off):
            return False
        return all(not arranged[day] & ~off & ~values for day, values in term.cells)
