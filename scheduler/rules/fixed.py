"""The musts that every ward has, without writing them: they follow from its people's own dates."""

from collections.abc import Collection, Iterator
from typing import ClassVar

from scheduler.parts.cells import Cell, cell_title
from scheduler.parts.references import OFF
from scheduler.rules.base import Rule
from scheduler.rules.rest import Rest
from scheduler.rules.shift_words import shift_titles
from scheduler.tally import Possible, Rank, Tally, Term, members
from scheduler.timeline import Timeline
from scheduler.wording import Phrase, Vocabulary
from scheduler.words import Words, say
from scheduler.workdays import Choices, Duty, Workday


class _FixedCells(Rule):
    def rank(self, short: bool) -> Rank:
        return Rank.FIXED

    def barred(self, timeline: Timeline, nurse: int) -> Iterator[tuple[int, int, Phrase]]:
        """Days of hers, each with the values that it cannot hold, and why."""
        raise NotImplementedError

    def lower(self, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
        for nurse in self.people(timeline):
            for day, values, wording in self.barred(timeline, nurse):
                if 0 <= day < timeline.days and (values := values & timeline.domain[nurse][day]):
                    yield Tally(self, (Term(1, nurse, ((day, values),)),), None, 0, wording, (nurse,), (day,))


class _Leave(_FixedCells):
    built_in_title: ClassVar[Words] = say("Leave")

    def barred(self, timeline: Timeline, nurse: int) -> Iterator[tuple[int, int, Phrase]]:
        wording = Phrase(say("on leave"), say("has a shift while on leave"))
        return ((day, timeline.shifts, wording) for day in range(timeline.days) if timeline.on_leave(nurse, day))


class _Employment(_FixedCells):
    built_in_title: ClassVar[Words] = say("Dates of employment")

    def barred(self, timeline: Timeline, nurse: int) -> Iterator[tuple[int, int, Phrase]]:
        wording = Phrase(say("not on the staff"), say("has a shift while not on the staff"))
        for day in range(timeline.days):
            if not timeline.employed(nurse, day):
                yield day, timeline.shifts, wording


class _OtherWork(_FixedCells):
    built_in_title: ClassVar[Words] = say("Other work")

    def barred(self, timeline: Timeline, nurse: int) -> Iterator[tuple[int, int, Phrase]]:
        for work in timeline.ward.nurses[nurse].other_work:
            wording = Phrase(
                say("booked for {work}", work=work.name), say("has a shift as well as {work}", work=work.name)
            )
            own_day = timeline.day_of(work.date)
            for day in (day for day in (own_day - 1, own_day, own_day + 1) if 0 <= day < timeline.days):
                (booked,) = timeline.clock_on(own_day).duties((), [work])
                workdays = timeline.choices(nurse, day).booked
                yield day, sum(each.bit for each in workdays if _clashes(each, booked, day == own_day)), wording


def _clashes(workday: Workday, booked: Duty, is_same_day: bool) -> bool:
    """Work that runs into another day's work is the rule on overlaps' to tell."""
    for duty in workday.duties:
        if not duty.code or not duty.overlaps(booked):
            continue
        if duty.is_work and booked.is_work:
            if is_same_day:
                return True
        elif booked.is_elsewhere:
            return True  # she cannot be on call for one unit while another has her
    return False


class _Qualified(_FixedCells):
    built_in_title: ClassVar[Words] = say("Qualified for the position")

    def barred(self, timeline: Timeline, nurse: int) -> Iterator[tuple[int, int, Phrase]]:
        for position in (each for each in timeline.ward.positions if each.skill):
            in_it = timeline.options.in_position(position.name)
            wording = Phrase(
                say("not {position} without {skill}", position=position.name, skill=position.skill),
                say("is {position} without {skill}", position=position.name, skill=position.skill),
            )
            for day, values in enumerate(timeline.domain[nurse]):
                if values & in_it and position.name not in timeline.positions_for(nurse, day):
                    yield day, in_it, wording


class _BesideWork(_FixedCells):
    """A search hands out no shift on a day with other work or some hours of leave, unless it is pinned."""

    built_in_title: ClassVar[Words] = say("Other work")
    binds_only_searches: ClassVar[bool] = True

    def barred(self, timeline: Timeline, nurse: int) -> Iterator[tuple[int, int, Phrase]]:
        pinned = _days_pinned_to_shifts(timeline, nurse)
        for work in timeline.ward.nurses[nurse].other_work:
            if (day := timeline.day_of(work.date)) not in pinned:
                text = say("booked for {work}", work=work.name)
                yield day, timeline.shifts, Phrase(text, text)

        if timeline.ward.nurses[nurse].part_leave:
            text = say("on leave for a part of the day")
            for day in set(range(timeline.days)) - pinned:
                if timeline.leave_on(nurse, day) and not timeline.on_leave(nurse, day):
                    yield day, timeline.shifts, Phrase(text, text)


class _ByHand(_FixedCells):
    """A search hands out no such shift, unless it is pinned."""

    built_in_title: ClassVar[Words] = say("Given by hand only")
    binds_only_searches: ClassVar[bool] = True

    def barred(self, timeline: Timeline, nurse: int) -> Iterator[tuple[int, int, Phrase]]:
        pinned = _days_pinned_to_shifts(timeline, nurse)
        for shift in (each for each in timeline.ward.shifts if each.by_hand):
            text = say("{shift} is given by hand only", shift=shift.title)
            for day in (day for day in range(timeline.days) if day not in pinned):
                yield day, timeline.bits[shift.code], Phrase(text, text)


def _days_pinned_to_shifts(timeline: Timeline, nurse: int) -> set[int]:
    return {timeline.day_of(when) for when, text in timeline.ward.nurses[nurse].pins.items() if text != OFF}


class Pins(_FixedCells):
    built_in_title: ClassVar[Words] = say("Pinned cells")

    def rank(self, short: bool) -> Rank:
        return Rank.ARRANGEMENT

    def barred(self, timeline: Timeline, nurse: int) -> Iterator[tuple[int, int, Phrase]]:
        options = timeline.options
        for when, text in timeline.ward.nurses[nurse].pins.items():
            cell = () if text == OFF else options.reader.read(text)
            title = cell_title(cell, timeline.ward.shifts) or shift_titles(timeline.ward, [OFF])
            held = members(timeline.domain[nurse][timeline.day_of(when)])
            others = sum(1 << value for value in held if not _keeps_the_pin(options.cells[value], cell))
            wording = Phrase(say("pinned to {shift}", shift=title), say("is not as pinned, to {shift}", shift=title))
            yield timeline.day_of(when), others, wording


def _keeps_the_pin(cell: Cell, pinned: Cell) -> bool:
    """A shift that is pinned with no position can still be given one."""
    if len(cell) != len(pinned):
        return False
    return all(pin in (each, each._replace(position="")) for each, pin in zip(cell, pinned, strict=True))


class _NoOverlap(Rest):
    built_in_title: ClassVar[Words] = say("No overlapping shifts")

    def rank(self, short: bool) -> Rank:
        return Rank.FIXED

    def too_close(self, choices: Choices, earning: Collection[str]) -> int:
        return sum(workday.bit for workday in choices.workdays if workday.has_overlap)

    def gap_wording(self, ward: Vocabulary) -> Phrase:
        return Phrase(say("no shift starts before the last has ended"), say("a shift starts before the last has ended"))


# No ward's rule may have one of these names, so each is known by it, in results and in stored rows.
LEAVE_RULE = _Leave(kind="leave", name="Leave")
EMPLOYMENT_RULE = _Employment(kind="employment", name="Dates of employment")
OVERLAP_RULE = _NoOverlap(kind="rest", name="No overlapping shifts", hours=0)
BUILT_IN_RULES: tuple[Rule, ...] = (
    LEAVE_RULE,
    EMPLOYMENT_RULE,
    _OtherWork(kind="other_work", name="Other work"),
    Pins(kind="pins", name="Pinned cells"),
    OVERLAP_RULE,
)
# A ward's own rule may share a name with these.
DUTY_RULES: tuple[Rule, ...] = (
    _Qualified(kind="position", name="Qualified for the position"),
    _BesideWork(kind="beside_work", name="Other work"),
    _ByHand(kind="by_hand", name="Given by hand only"),
)
