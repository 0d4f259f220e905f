"""A ward laid out along its days, and past their edges, for rules to build matches on.

Day 0 is the period's first; earlier days are negative. Rules describe days with masks of the ward's options, and one
bit more: `other`, for a day whose only work is not one of the ward's shifts. `match` turns such a description into
the period's cells, settling what is already known.
"""

import copy
import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple
from zoneinfo import ZoneInfo

from scheduler.offers import Offers
from scheduler.options import Options
from scheduler.parts.cells import Cell, cell_title
from scheduler.parts.days import WEEKDAYS, Day
from scheduler.parts.leave import Leave
from scheduler.parts.references import OFF
from scheduler.parts.shifts import OtherWork, Shift, usual_minutes
from scheduler.parts.staff import Contract, Nurse
from scheduler.tally import Cells, members
from scheduler.words import Words, say
from scheduler.workdays import Choices, DayClock, Duty, Workday

if TYPE_CHECKING:
    from scheduler.rules.base import Rule
    from scheduler.ward import Ward


class Focus(NamedTuple):
    """The part of a ward that has to be lowered again, once some cells can hold more."""

    nurses: frozenset[int]
    days: frozenset[int]  # whose cover they can bear on


class Timeline:
    def __init__(self, ward: "Ward") -> None:
        self.ward = ward
        self.days = ward.period.days
        self.repeats = ward.period.repeats
        self.options = Options(ward)
        self.bits = {shift.code: 1 << index for index, shift in enumerate(ward.shifts)}  # of each shift alone
        self.plain = self.options.plain
        self.blank = self.options.blank
        self.other = self.options.other
        self.focus: Focus | None = None
        self._whole: Timeline | None = None

        self._zone = ZoneInfo(ward.time_zone)
        self._other_work = [self._other_work_by_day(nurse) for nurse in ward.nurses]
        self._at_other_work = [_days_at_work(hers) for hers in self._other_work]
        self._leave = [self._by_day(nurse.leave) for nurse in ward.nurses]
        self._part_leave = [self._by_day(nurse.part_leave) for nurse in ward.nurses]
        self._known = [self._known_days(nurse) for nurse in range(len(ward.nurses))]
        self._has_changing_terms = any(each.changes for each in (*ward.nurses, *ward.contracts))
        self._patterns: dict[Cells, Cells] = {}  # so that all nurses share one copy of each
        self._lone_patterns: list[dict[int, Cells]] = [{} for _ in range(self.days)]
        self._forget()

        offers = Offers(self)
        self.offered = offers.values
        self.excess = offers.excess
        self.domain = [list(line) for line in self.offered]  # with what has been given by hand
        self.admitted: list[tuple[int, int]] = []  # the nurse and day of each such cell

    def _forget(self) -> None:
        self.remembered: dict[object, Any] = {}  # what rules have worked out for the whole ward
        self._choices: dict[tuple[int, int, tuple[OtherWork, ...]], Choices] = {}
        self._duties: dict[tuple[int, int, tuple[OtherWork, ...]], tuple[Duty, ...]] = {}
        self._wishes: dict[int, dict[int, list[bool | None]]] = {}
        self._nurses: dict[tuple[int, int], Nurse] = {}
        self._shifts: dict[int, tuple[Shift, ...]] = {}
        self._keys: dict[int, tuple[Day, ...]] = {}
        self._clocks: dict[int, DayClock] = {}
        self._contracts: dict[tuple[int, int], Contract | None] = {}
        self._positions: dict[tuple[str, ...], set[str]] = {}
        self._available: list[dict[int, bool]] = [{} for _ in self.ward.nurses]

    @property
    def shifts(self) -> int:
        """Whatever is not blank."""
        return self.options.shifts

    @property
    def work(self) -> int:
        return self.options.work

    @property
    def off(self) -> int:
        """The days of rest: the blank cell, and being on call at home."""
        return self.options.off

    @property
    def anything(self) -> int:
        return self.options.work | self.options.off

    def admit(self, nurse: int, day: int, cell: Cell) -> int:
        """Gives the cell's value. If it is new to her day, tallies that were made before know nothing of it."""
        value = self.options.value_of(cell)
        if not self.domain[nurse][day] >> value & 1:
            self.domain[nurse][day] |= 1 << value
            self.admitted.append((nurse, day))
        return value

    def focused(self, cells: Collection[tuple[int, int]]) -> "Timeline":
        """A view in which rules lower only what those cells, each a nurse and a day, can bear on."""
        days = {self.wrap(near) for _, day in cells for near in (day - 1, day, day + 1)}
        return self.seen_in(Focus(frozenset(nurse for nurse, _ in cells), frozenset(days)))

    def seen_in(self, focus: Focus) -> "Timeline":
        view = copy.copy(self)
        view._whole = self
        view.focus = focus
        return view

    def admit_as(self, earlier: "Timeline") -> bool:
        """Numbers its options as that one does, and takes its cells. False if this ward offers others."""
        cells = earlier.options.cells
        if self.options.cells != cells[: len(self.options.cells)]:
            return False
        for cell in cells[len(self.options.cells) :]:
            self.options.value_of(cell)
        for nurse, day in earlier.admitted:
            self.domain[nurse][day] |= earlier.domain[nurse][day] & ~earlier.offered[nurse][day]
        self.admitted = list(earlier.admitted)
        return True

    @property
    def whole(self) -> "Timeline":
        return self._whole or self

    @cached_property
    def single_turn(self) -> "Timeline":
        """A repeating period as it lies between its real neighbours."""
        turn = copy.copy(self)
        turn.repeats = False
        turn._forget()
        return turn

    @cached_property
    def grouped_codes(self) -> dict[str, tuple[str, ...]]:
        return self.ward.grouped_codes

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

    def takes_a_share(self, nurse: int) -> bool:
        return self.counts_toward_cover(nurse) and not self.ward.nurses[nurse].is_agency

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
        return self.clock_on(day).instant(minute)

    def keys(self, day: int) -> tuple[Day, ...]:
        """What a day answers to, the most specific first."""
        if day not in self._keys:
            self._keys[day] = self._keys_of(day)
        return self._keys[day]

    def _keys_of(self, day: int) -> tuple[Day, ...]:
        when = self.date(self.wrap(day))
        weekday = WEEKDAYS[when.weekday()]
        holiday: tuple[Day, ...] = ("holiday",) if when in self.ward.holidays else ()
        weekend: tuple[Day, ...] = ("weekend",) if weekday in self.ward.weekend.days else ()
        groups = [group.key for group in self.ward.date_groups if group.holds(when)]
        return (when, *groups, *holiday, weekday, *weekend)

    def values(self, names: Sequence[str]) -> int:
        return self.options.named(names)

    def positions_for(self, nurse: int, day: int) -> set[str]:
        """Those that she is qualified for that day."""
        skills = self.nurse_on(nurse, day).skills
        if skills not in self._positions:
            places = self.ward.places_for(skills)
            self._positions[skills] = {each.name for each in self.ward.positions if each.skill in places}
        return self._positions[skills]

    @cached_property
    def longest_shift(self) -> int:
        """In paid minutes."""
        return max(map(max, self.paid_lengths)) or 8 * 60

    @cached_property
    def usual_shift(self) -> Fraction:
        return usual_minutes(self.shifts_on(0))

    def on_leave(self, nurse: int, day: int) -> bool:
        return self.wrap(day) in self._leave[nurse]

    def leave_on(self, nurse: int, day: int) -> Leave | None:
        """For the whole day, or else for a part of it."""
        return self._leave[nurse].get(self.wrap(day)) or self._part_leave[nurse].get(self.wrap(day))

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
        known = self._available[nurse]
        if day not in known:
            on = self.wrap(day)
            known[day] = not (self.away(nurse, on) or on in self._other_work[nurse] or on in self._part_leave[nurse])
        return known[day]

    def other_work(self, nurse: int, day: int) -> tuple[OtherWork, ...]:
        return self._other_work[nurse].get(self.wrap(day), ())

    def elsewhere(self, nurse: int, day: int) -> bool:
        return any(work.elsewhere for work in self.other_work(nurse, day))

    def known(self, nurse: int, day: int) -> bool:
        return self.inside(day) or day in self._known[nurse]

    def known_span(self, nurse: int) -> range:
        """The period with the known days that adjoin it."""
        first = 0
        last = self.days - 1
        if self.repeats:
            return range(self.days)
        while first - 1 in self._known[nurse]:
            first -= 1
        while last + 1 in self._known[nurse]:
            last += 1
        return range(first, last + 1)

    def last_work_before(self, nurse: int, days: Iterable[int]) -> Words:
        """Such as 'Night on Sun 17 Jan', for the latest of those days that is before the period."""
        for day in sorted((day for day in days if not self.inside(day) and day < 0), reverse=True):
            if not self.bit_on(nurse, day) & self.work:
                continue
            cell = self.options.cells[self.value_on(nurse, day)]
            duty = cell_title(cell, self.ward.shifts) or self.other_work(nurse, day)[-1].name
            return say("{duty} on {day}", duty=duty, day=self.date(day))
        return ""

    def value_on(self, nurse: int, day: int, line: Sequence[int] = ()) -> int:
        """From her line, or from what is known outside the period. An unknown day is blank."""
        if self.inside(day):
            return line[self.wrap(day)]
        return self._known[nurse].get(day, self.blank).bit_length() - 1

    def bit_on(self, nurse: int, day: int, line: Sequence[int] = ()) -> int:
        """The same, as a rule's masks see it. It is 0 for an unknown day."""
        if not self.known(nurse, day):
            return 0
        bit = 1 << self.value_on(nurse, day, line)
        return self.other if bit & self.off and self.wrap(day) in self._at_other_work[nurse] else bit

    def held_on(self, nurse: int, day: int) -> int:
        """The options that her day can hold. An unknown day has none."""
        return self.domain[nurse][self.wrap(day)] if self.inside(day) else self._known[nurse].get(day, 0)

    def choices(self, nurse: int, day: int) -> Choices:
        key = (day, self.held_on(nurse, day), self.other_work(nurse, day))
        if (choices := self._choices.get(key)) is None:
            choices = self._choices[key] = Choices.of(self._workdays(*key))
        return choices

    def plain_choices(self, day: int) -> Choices:
        """Each shift alone."""
        key = (day, self.plain, ())
        if key not in self._choices:
            self._choices[key] = Choices.of(self._workdays(*key))
        return self._choices[key]

    def duties(self, nurse: int, day: int, value: int) -> tuple[Duty, ...]:
        """Those of a cell, and her other work."""
        other_work = self.other_work(nurse, day)
        key = (day, value, other_work)
        if (duties := self._duties.get(key)) is None:
            duties = self._duties[key] = self.clock_on(day).duties(self.options.cells[value], other_work)
        return duties

    def clock_on(self, day: int) -> DayClock:
        if day not in self._clocks:
            shifts = {shift.code: shift for shift in self.shifts_on(day)}
            instant = cache(partial(_instant, dt.datetime.combine(self.date(day), dt.time(), self._zone)))
            self._clocks[day] = DayClock(instant, shifts, self.ward.combinations)
        return self._clocks[day]

    def wishes(self, nurse: int) -> dict[int, list[bool | None]]:
        """For each day of her sheet on which she can work: whether each shift, then the day off, grants her wish."""
        sheet = self.ward.nurses[nurse].wishes
        if sheet is None:
            return {}
        if nurse not in self._wishes:
            codes = [*self.bits, OFF]
            days = [day for day in map(self.day_of, sheet.dates) if self.available(nurse, day)]
            self._wishes[nurse] = {day: [sheet.grants(self.date(day), code, codes) for code in codes] for day in days}
        return self._wishes[nurse]

    def starts(self, length: int) -> range:
        """The first days of the stretches of `length` days that touch the period."""
        return range(0 if self.repeats else 1 - length, self.days)

    def match(self, nurse: int, pattern: Iterable[tuple[int, int]]) -> Cells | None:
        """The cells on which a pattern of (day, mask) depends: none if it is certain to hold.

        Returns None if it cannot hold. An unknown day matches nothing.
        """
        domain = self.domain[nurse]
        at_other_work = self._at_other_work[nurse]
        cells: dict[int, int] = {}
        for day, values in pattern:
            if self.repeats:
                day %= self.days
            if day in at_other_work:
                values = self.options.beside_other_work(values)
            if not 0 <= day < self.days:
                if not self._known[nurse].get(day, 0) & values:
                    return None
                continue
            whole = domain[day]
            values &= cells.get(day, whole)
            if not values:
                return None
            if values != whole:
                cells[day] = values
        found = tuple(sorted(cells.items()) if self.repeats else cells.items())
        return self._patterns.setdefault(found, found)

    def match_day(self, nurse: int, day: int, values: int) -> Cells | None:
        """The same, for a pattern of one day. It is quick, since a large ward has millions of them."""
        if not 0 <= day < self.days or day in self._at_other_work[nurse]:
            return self.match(nurse, [(day, values)])
        whole = self.domain[nurse][day]
        values &= whole
        if not values or values == whole:
            return () if values else None
        known = self._lone_patterns[day]
        return known.get(values) or known.setdefault(values, ((day, values),))

    def _workdays(self, day: int, values: int, other_work: tuple[OtherWork, ...]) -> Iterator[Workday]:
        alike: dict[Cell, int] = defaultdict(int)
        for value in members(values):
            cell = tuple(each._replace(position="") for each in self.options.cells[value])
            alike[cell] |= 1 << value if cell else self.other
        for cell, bit in alike.items():
            yield self.clock_on(day).workday(bit, cell, other_work)

    def _other_work_by_day(self, nurse: Nurse) -> dict[int, tuple[OtherWork, ...]]:
        found: dict[int, tuple[OtherWork, ...]] = {}
        for work in nurse.other_work:
            day = self.day_of(work.date)
            found[day] = (*found.get(day, ()), work)
        return found

    def _by_day(self, stretches: Sequence[Leave]) -> dict[int, Leave]:
        """Where two overlap, the first counts."""
        found: dict[int, Leave] = {}
        for leave in reversed(stretches):
            found |= dict.fromkeys(range(self.day_of(leave.first), self.day_of(leave.last) + 1), leave)
        return found

    def _known_days(self, nurse: int) -> dict[int, int]:
        """The bit of each day outside the period. A repeating period looks at them only in its single turn."""
        known = dict.fromkeys([*self._leave[nurse], *self._other_work[nurse]], self.blank)
        for when, text in self.ward.nurses[nurse].known_days.items():
            known[self.day_of(when)] = self.blank if text == OFF else 1 << self.options.read(text)
        return {day: bit for day, bit in known.items() if not 0 <= day < self.days}


def _days_at_work(other_work: dict[int, tuple[OtherWork, ...]]) -> set[int]:
    return {day for day, pieces in other_work.items() if not all(work.on_call for work in pieces)}


def _instant(midnight: dt.datetime, minute: int) -> int:
    return round((midnight + dt.timedelta(minutes=minute)).timestamp() / 60)
