"""The tiring and the untidy patterns in one nurse's line, by the clock and whatever her ward's rules say."""

from collections import Counter
from collections.abc import Iterator, Sequence
from enum import Enum
from itertools import groupby, pairwise
from typing import NamedTuple

from scheduler.parts.references import LONG, NIGHTS
from scheduler.rules.weekend_work import weekend_starts
from scheduler.timeline import Timeline
from scheduler.words import Words, say_n

# From the guidance of the HSE, the BAuA and the Finnish Institute of Occupational Health.
REST_BETWEEN_SHIFTS = 11 * 60
REST_AFTER_NIGHTS = 46 * 60
MOST_DAYS = 6
MOST_NIGHTS = 4
MOST_LONG_SHIFTS = 4
DAYS_AROUND = MOST_DAYS  # of the period, in which a pattern can begin or end


class Pattern(Enum):
    QUICK_RETURN = say_n("{count} quick return", "{count} quick returns")
    SHORT_REST = say_n("{count} short rest after nights", "{count} short rests after nights")
    LONG_RUN = say_n("{count} long run", "{count} long runs")
    LONE_NIGHT = say_n("{count} lone night", "{count} lone nights")
    LONE_DAY = say_n("{count} lone working day", "{count} lone working days")
    LONE_DAY_OFF = say_n("{count} lone day off", "{count} lone days off")
    SPLIT_WEEKEND = say_n("{count} split weekend", "{count} split weekends")

    def counted(self, count: int) -> Words:
        return self.value.having(count=count)


TIRING = (Pattern.QUICK_RETURN, Pattern.SHORT_REST, Pattern.LONG_RUN)


def patterns_in(timeline: Timeline, nurse: int, line: Sequence[int]) -> Counter[Pattern]:
    """Those that touch the period. An untidy one is not counted beside leave or an unknown day."""
    days = _Days(timeline, nurse, line)
    nights = timeline.values([NIGHTS])
    return Counter(
        {
            Pattern.QUICK_RETURN: days.quick_returns(),
            Pattern.SHORT_REST: days.short_rests_after(nights),
            Pattern.LONG_RUN: (
                days.runs_over(timeline.work, MOST_DAYS)
                + days.runs_over(nights, MOST_NIGHTS)
                + days.runs_over(timeline.values([LONG]), MOST_LONG_SHIFTS)
            ),
            Pattern.LONE_NIGHT: days.lone(nights),
            Pattern.LONE_DAY: days.lone(timeline.work),
            Pattern.LONE_DAY_OFF: days.lone(timeline.off),
            Pattern.SPLIT_WEEKEND: days.split_weekends(),
        }
    )


class _Spell(NamedTuple):
    """From the start of a day's work to its end."""

    bit: int
    start: int
    end: int


class _Days:
    """What she does on each day of the period and around it, as one bit. It is 0 where that is not known."""

    def __init__(self, timeline: Timeline, nurse: int, line: Sequence[int]) -> None:
        self.timeline = timeline
        self.nurse = nurse
        self.bits: dict[int, int] = {}
        self.spells: list[tuple[int, _Spell]] = []
        for day in range(-DAYS_AROUND, timeline.days + DAYS_AROUND):
            bit = self.bits[day] = timeline.bit_on(nurse, day, line)
            if bit & timeline.work:
                duties = timeline.duties(nurse, day, timeline.value_on(nurse, day, line))
                work = [duty for duty in duties if duty.is_work]
                self.spells.append((day, _Spell(bit, work[0].start, max(duty.end for duty in work))))

    def quick_returns(self) -> int:
        return sum(then.start - first.end < REST_BETWEEN_SHIFTS for first, then, _ in self._successions())

    def short_rests_after(self, nights: int) -> int:
        count = 0
        for first, then, is_next_day in self._successions():
            block_goes_on = is_next_day and then.bit & nights
            if first.bit & nights and not block_goes_on and then.start - first.end < REST_AFTER_NIGHTS:
                count += 1
        return count

    def runs_over(self, values: int, most: int) -> int:
        return sum(len(run) > most for run in self._runs(values))

    def lone(self, values: int) -> int:
        singles = [run.start for run in self._runs(values) if len(run) == 1]
        return sum(self._is_plain(day - 1, day, day + 1) for day in singles)

    def split_weekends(self) -> int:
        count = 0
        for first in weekend_starts(self.timeline):
            days = range(first, first + len(self.timeline.ward.weekend.days))
            if self._is_plain(*days) and len({bool(self.bits[day] & self.timeline.off) for day in days}) > 1:
                count += 1
        return count

    def _is_plain(self, *days: int) -> bool:
        return all(self.bits[day] and not self.timeline.away(self.nurse, day) for day in days)

    def _belongs(self, first: int, last: int) -> bool:
        """Whether a pattern on those days is the period's. One that repeats counts once."""
        if self.timeline.repeats:
            return 0 <= first < self.timeline.days or (first < 0 and last >= self.timeline.days)
        return last >= 0 and first < self.timeline.days

    def _successions(self) -> Iterator[tuple[_Spell, _Spell, bool]]:
        for (day, first), (later, then) in pairwise(self.spells):
            if self._belongs(day, later):
                yield first, then, later == day + 1

    def _runs(self, values: int) -> Iterator[range]:
        for holds, group in groupby(self.bits, lambda day: bool(self.bits[day] & values)):
            days = list(group)
            if holds and self._belongs(days[0], days[-1]):
                yield range(days[0], days[-1] + 1)
