"""The musts that every ward has, without writing them: they follow from its people's own dates."""

from collections.abc import Iterator
from typing import ClassVar

from scheduler.parts.references import OFF
from scheduler.rules.base import Rule, shift_titles
from scheduler.rules.rest import Rest
from scheduler.tally import Possible, Rank, Tally, Term
from scheduler.timeline import Timeline
from scheduler.wording import Phrase, Vocabulary
from scheduler.words import Words, say


class _FixedCells(Rule):
    def rank(self, short: bool) -> Rank:
        return Rank.FIXED

    def barred(self, timeline: Timeline, nurse: int) -> Iterator[tuple[int, int, Phrase]]:
        """Days of hers, each with the values that it cannot hold, and why."""
        raise NotImplementedError

    def lower(self, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
        for nurse in self.people(timeline):
            for day, values, wording in self.barred(timeline, nurse):
                if 0 <= day < timeline.days:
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
            yield timeline.day_of(work.date), timeline.shifts, wording


class Pins(_FixedCells):
    built_in_title: ClassVar[Words] = say("Pinned cells")

    def rank(self, short: bool) -> Rank:
        return Rank.ARRANGEMENT

    def barred(self, timeline: Timeline, nurse: int) -> Iterator[tuple[int, int, Phrase]]:
        for when, code in timeline.ward.nurses[nurse].pins.items():
            title = shift_titles(timeline.ward, [code])
            others = timeline.shifts if code == OFF else (timeline.shifts | timeline.off) & ~timeline.bits[code]
            wording = Phrase(say("pinned to {shift}", shift=title), say("is not as pinned, to {shift}", shift=title))
            yield timeline.day_of(when), others, wording


class _NoOverlap(Rest):
    built_in_title: ClassVar[Words] = say("No overlapping shifts")

    def rank(self, short: bool) -> Rank:
        return Rank.FIXED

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
