"""A ward laid out along its days, and past their edges, for rules to build matches on.

Day 0 is the period's first; earlier days are negative. Rules describe days with masks that
have one bit more than a cell's: `other`, for fixed work that is not one of the ward's shifts.
`match` turns such a description into the period's cells, settling what is already known.
"""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple
from zoneinfo import ZoneInfo

from scheduler.parts.days import WEEKDAYS, Day
from scheduler.parts.references import OFF, WORK
from scheduler.parts.shifts import Shift, Work, minute_of_day
from scheduler.parts.staff import Contract, Nurse
from scheduler.tally import Cells
from scheduler.words import Words, say

if TYPE_CHECKING:
    from scheduler.rules.base import Rule
    from scheduler.ward import Ward


class Duty(NamedTuple):
    """Work on a given day. Times are minutes of elapsed time, so clock changes are in them."""

    bit: int
    start: int
    end: int
    paid: int
    usually_paid: int  # on a day with no clock change
    usual_length: int  # the same, with its breaks


@dataclass(frozen=True, eq=False)
class Choices:
    """What a nurse may do on one day. Nurses with an ordinary day share one, as a cache key."""

    duties: tuple[Duty, ...]
    values: int  # 0 for an unknown day


class Timeline:
    def __init__(self, ward: "Ward", *, may_repeat: bool = True) -> None:
        self.ward = ward
        self.days = ward.period.days
        self.repeats = ward.period.repeats and may_repeat
        self.bits = {shift.code: 1 << index for index, shift in enumerate(ward.shifts)}
        self.off = 1 << len(ward.shifts)
        self.other = self.off << 1
        self.shifts = self.off - 1
        self.work = self.shifts | self.other
        self.anything = self.work | self.off
        self._masks = {WORK: self.work, OFF: self.off, **self.bits}
        for group, codes in ward.grouped_codes.items():
            self._masks[group] = sum(self.bits[code] for code in set(codes))

        self._zone = ZoneInfo(ward.time_zone)
        self._other_work = [{self.day_of(work.date): work for work in nurse.other_work} for nurse in ward.nurses]
        self._leave = [self._leave_days(nurse) for nurse in ward.nurses]
        self._known = [self._known_days(nurse) for nurse in range(len(ward.nurses))]
        self._choices: dict[tuple[int, int, Work | None], Choices] = {}
        self._wishes: dict[int, dict[int, list[bool | None]]] = {}

        self._nurses: dict[tuple[int, int], Nurse] = {}
        self._has_changing_terms = any(each.changes for each in (*ward.nurses, *ward.contracts))
        self._shifts: dict[int, tuple[Shift, ...]] = {}
        self._contracts: dict[tuple[int, int], Contract | None] = {}

    @cached_property
    def single_turn(self) -> "Timeline":
        """A repeating period as it lies between its real neighbours."""
        return Timeline(self.ward, may_repeat=False)

    @cached_property
    def editions(self) -> dict[str, list["Rule"]]:
        """The rules of each name, which succeed each other."""
        found: dict[str, list[Rule]] = {}
        for rule in self.ward.rules:
            if rule.enabled:
                found.setdefault(rule.name, []).append(rule)
        return found

    def nurse_on(self, nurse: int, day: int) -> Nurse:
        """With that day's contract and skills."""
        person = self.ward.nurses[nurse]
        if not person.changes:
            return person
        if (nurse, day) not in self._nurses:
            self._nurses[nurse, day] = person.on(self.date(self.wrap(day)))
        return self._nurses[nurse, day]

    def contract_on(self, nurse: int, day: int) -> Contract | None:
        if not self._has_changing_terms:
            day = 0
        if (nurse, day) not in self._contracts:
            self._contracts[nurse, day] = self.ward.contract_of(self.ward.nurses[nurse], self.date(self.wrap(day)))
        return self._contracts[nurse, day]

    def shifts_on(self, day: int) -> tuple[Shift, ...]:
        """With that day's times."""
        if day not in self._shifts:
            self._shifts[day] = tuple(shift.on(self.date(self.wrap(day))) for shift in self.ward.shifts)
        return self._shifts[day]

    @cached_property
    def paid_lengths(self) -> list[set[int]]:
        """For each shift, the minutes that it pays on the period's days."""
        period = self.ward.period
        return [{each.paid_minutes for each in shift.between(period.start, period.end)} for shift in self.ward.shifts]

    def counts_toward_cover(self, nurse: int) -> bool:
        """On any day of the period."""
        period = self.ward.period
        return any(each.counts_toward_cover for each in self.ward.nurses[nurse].between(period.start, period.end))

    def date(self, day: int) -> dt.date:
        return self.ward.period.start + dt.timedelta(days=day)

    def day_of(self, when: dt.date) -> int:
        return (when - self.ward.period.start).days

    def wrap(self, day: int) -> int:
        return day % self.days if self.repeats else day

    def inside(self, day: int) -> bool:
        return self.repeats or 0 <= day < self.days

    def instant(self, day: int, minute: int) -> int:
        """The elapsed minutes at which the ward's clock shows `minute` past a day's midnight."""
        local = dt.datetime.combine(self.date(day), dt.time(), self._zone) + dt.timedelta(minutes=minute)
        return round(local.timestamp() / 60)

    def keys(self, day: int) -> tuple[Day, ...]:
        """What a day answers to, the most specific first."""
        when = self.date(self.wrap(day))
        weekday = WEEKDAYS[when.weekday()]
        holiday: tuple[Day, ...] = ("holiday",) if when in self.ward.holidays else ()
        weekend: tuple[Day, ...] = ("weekend",) if weekday in self.ward.weekend.days else ()
        groups = [group.key for group in self.ward.date_groups if group.holds(when)]
        return (when, *groups, *holiday, weekday, *weekend)

    def values(self, codes: Sequence[str]) -> int:
        """The mask of some shift codes, groups, 'work' and 'off'. No codes mean any work; an empty group, none."""
        if not codes:
            return self.work
        mask = 0
        for code in codes:
            mask |= self._masks[code]
        return mask

    @cached_property
    def longest_shift(self) -> int:
        """In paid minutes."""
        return max(map(max, self.paid_lengths)) or 8 * 60

    @cached_property
    def usual_shift(self) -> Fraction:
        """The mean paid minutes of the ward's shifts, to convert between hours and shifts."""
        paid = [shift.paid_minutes for shift in self.shifts_on(0) if shift.paid_minutes] or [8 * 60]
        return Fraction(sum(paid), len(paid))

    def on_leave(self, nurse: int, day: int) -> bool:
        return self.wrap(day) in self._leave[nurse]

    def away(self, nurse: int, day: int) -> bool:
        """Whether she is on leave, has not joined yet, or has left."""
        return not self.employed(nurse, day) or self.on_leave(nurse, day)

    def employed(self, nurse: int, day: int) -> bool:
        person = self.ward.nurses[nurse]
        if not (person.starts or person.ends or person.changes):
            return person.rostered
        return person.employed(self.date(self.wrap(day)))

    def available(self, nurse: int, day: int) -> bool:
        """Whether the ward is free to give her a shift that day."""
        return not self.away(nurse, day) and self.wrap(day) not in self._other_work[nurse]

    def elsewhere(self, nurse: int, day: int) -> bool:
        work = self._other_work[nurse].get(self.wrap(day))
        return work is not None and work.elsewhere

    def known(self, nurse: int, day: int) -> bool:
        return self.inside(day) or day in self._known[nurse]

    def known_span(self, nurse: int) -> range:
        """The period with the known days that adjoin it."""
        first = 0
        last = self.days - 1
        while first - 1 in self._known[nurse]:
            first -= 1
        while last + 1 in self._known[nurse]:
            last += 1
        return range(first, last + 1)

    def last_work_before(self, nurse: int, days: Iterable[int]) -> Words:
        """Such as 'Night on Sun 17 Jan', for the latest of those days that is before the period."""
        for day in sorted((day for day in days if not self.inside(day) and day < 0), reverse=True):
            value = self._known[nurse].get(day, self.off)
            if value == self.other:
                return say("{duty} on {day}", duty=self._other_work[nurse][day].name, day=self.date(day))
            if value != self.off:
                return say("{duty} on {day}", duty=self.ward.shifts[value.bit_length() - 1].title, day=self.date(day))
        return ""

    def choices(self, nurse: int, day: int) -> Choices:
        other_work = self._other_work[nurse].get(self.wrap(day))
        if self.inside(day):
            values = self.shifts | (self.other if other_work else self.off)
        else:
            values = self._known[nurse].get(day, 0)
        key = (day, values, other_work)
        if key not in self._choices:
            self._choices[key] = Choices(tuple(self._duties(day, values, other_work)), values)
        return self._choices[key]

    def wishes(self, nurse: int) -> dict[int, list[bool | None]]:
        """For each day of her sheet on which she can work, whether each of the cell's values grants her wish."""
        sheet = self.ward.nurses[nurse].wishes
        if sheet is None:
            return {}
        if nurse not in self._wishes:
            codes = [*self.bits, OFF]
            days = [day for day in map(self.day_of, sheet.dates) if self.available(nurse, day)]
            self._wishes[nurse] = {day: [sheet.grants(self.date(day), code, codes) for code in codes] for day in days}
        return self._wishes[nurse]

    def shift_duties(self, day: int) -> tuple[Duty, ...]:
        return tuple(self._duties(day, self.shifts, None))

    def starts(self, length: int) -> range:
        """The first days of the stretches of `length` days that touch the period."""
        return range(0 if self.repeats else 1 - length, self.days)

    def match(self, nurse: int, pattern: Iterable[tuple[int, int]]) -> Cells | None:
        """The cells on which a pattern of (day, mask) depends: none if it is certain to hold.

        Returns None if it cannot hold. An unknown day matches nothing.
        """
        whole = self.shifts | self.off
        other_work = self._other_work[nurse]
        cells: dict[int, int] = {}
        for day, values in pattern:
            if self.repeats:
                day %= self.days
            elif not 0 <= day < self.days:
                if not self._known[nurse].get(day, 0) & values:
                    return None
                continue
            if day in other_work:  # there, the blank cell stands for her other work
                values = values & self.shifts | (self.off if values & self.other else 0)
            values &= cells.get(day, whole)
            if not values:
                return None
            if values != whole:
                cells[day] = values
        return tuple(sorted(cells.items()) if self.repeats else cells.items())

    def _duties(self, day: int, values: int, other_work: Work | None) -> Iterator[Duty]:
        options: list[tuple[int, Work]] = [(self.bits[s.code], s) for s in self.shifts_on(day)]
        if other_work:
            options.append((self.other, other_work))
        for bit, work in options:
            if bit & values:
                minute = minute_of_day(work.start)
                start = self.instant(day, minute)
                end = max(start, self.instant(day, minute + work.clock_minutes))
                paid = work.paid_minutes and max(0, work.paid_minutes + end - start - work.clock_minutes)
                yield Duty(bit, start, end, paid, work.paid_minutes, work.clock_minutes)

    def _leave_days(self, nurse: Nurse) -> set[int]:
        return {day for leave in nurse.leave for day in range(self.day_of(leave.first), self.day_of(leave.last) + 1)}

    def _known_days(self, nurse: int) -> dict[int, int]:
        if self.repeats:
            return {}
        known = dict.fromkeys(self._leave[nurse], self.off)
        listed = self.ward.nurses[nurse].known_days
        known |= {self.day_of(when): self._masks[code] for when, code in listed.items()}
        known |= {day: self.other for day in self._other_work[nurse] if known.get(day, self.off) == self.off}
        return {day: value for day, value in known.items() if not self.inside(day)}
