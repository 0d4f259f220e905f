"""How many people are on duty."""

from collections.abc import Container, Iterator
from fractions import Fraction
from functools import cache
from typing import ClassVar, Literal

from pydantic import Field

from scheduler import words
from scheduler.parts.staff import Who
from scheduler.rules.base import DayRule, Miss
from scheduler.rules.need import Need
from scheduler.rules.placed import Placed
from scheduler.tally import OnDutyAt, Possible, Rank, Tally, Term, new_term
from scheduler.timeline import Timeline
from scheduler.wording import Amount, Share, Vocabulary
from scheduler.words import Noun, Words, nouns, say, say_n

MOST_PARTS = 6  # of its sentence


class Cover(DayRule):
    """The least, most or desired people on shifts or in bands of hours."""

    kind: Literal["cover"]
    needs: tuple[Need, ...] = Field(min_length=1, max_length=1000)

    is_absolute: ClassVar[bool] = False
    is_cover: ClassVar[bool] = True

    @property
    def unit(self) -> Noun:
        return nouns.PEOPLE

    def outcome(self, miss: Miss) -> Words:
        return miss.short_and_over(self.unit)

    def rank(self, short: bool) -> Rank:
        return Rank.COVER

    def futility(self, ward: Vocabulary, days: int) -> Words:
        if all(need.least == 0 and need.most is None for need in self.needs):
            return say("it asks for nobody")
        return super().futility(ward, days)

    def statement(self, ward: Vocabulary) -> Words:
        places: dict[Words, list[Words]] = {}
        for need in self.needs:
            places.setdefault(need.figures_phrase, []).append(need.place(ward))

        clause = say_n("{where} needs {figures}", "{where} each need {figures}")
        if self.goal:
            clause = say_n("{where} wants {figures}", "{where} each want {figures}")
        parts = [
            clause.having(count=len(where), where=words.listed(where, most=6), figures=figures)
            for figures, where in places.items()
        ]
        if len(parts) > MOST_PARTS:
            parts[MOST_PARTS:] = [say("and {count} more", count=len(parts) - MOST_PARTS)]

        text = self.narrowed(words.joined(parts, "; "))
        if self.who != Who():
            text = say("{clause}, counting only {who}", clause=text, who=self.who.phrase(ward.person))
        return text

    def days(self, timeline: Timeline) -> list[int]:
        return [day for day in range(timeline.days) if self.in_force(timeline, day) and self.picks(timeline, day)]

    def posts(self, timeline: Timeline) -> Iterator[tuple[int, str, str]]:
        for need in self.needs:
            for day in self.days(timeline) if need.position else ():
                if need.position and need.limits(timeline, day)[0]:
                    yield from ((*post, need.position) for post in need.posts(timeline, day))

    def lower(self, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
        people = self.people(timeline)
        days = [day for day in self.days(timeline) if not timeline.focus or day in timeline.focus.days]
        placements = Placed(timeline, self.who)
        staff_by_day = {day: self._staff(timeline, people, day) | placements.skills_of_guests(day) for day in days}
        places_for = cache(timeline.ward.places_for)
        skill_for = {position.name: position.skill for position in timeline.ward.positions}
        for need in self.needs:
            staff: dict[int, tuple[str, ...]] = {}
            filling = holding = frozenset[int]()
            asked = {need.skill, skill_for.get(need.position or "")}
            for day in days:
                low, high = need.limits(timeline, day)
                low = low or None
                if low is None and high is None:
                    continue

                shifts = need.values_for(timeline, day)
                if staff != staff_by_day[day]:
                    staff = staff_by_day[day]
                    # A senior fills a junior's place, but does not use up a cap on juniors.
                    filling = frozenset(n for n, skills in staff.items() if asked <= places_for(skills))
                    holding = frozenset(n for n, skills in staff.items() if need.skill in (None, *skills))
                if filling == holding and not need.percent:
                    sides = [(filling, low, high)]
                else:
                    sides = [(filling, low, None), (holding, None, high)]
                for skilled, least, most in sides:
                    if least is not None or most is not None:
                        pool = sorted(staff if need.percent else skilled)
                        own = [nurse for nurse in pool if nurse not in placements.guests]
                        usual = need.shifts_for(timeline, day)
                        slot = _Slot(timeline, day, shifts, usual, own, placements.spent_elsewhere(need, day))
                        slot.already_there += placements.guests_among(pool, need, day)
                        tally = self._share if need.percent else self._head_count
                        yield from tally(need, slot, skilled, least, most)

    def _staff(self, timeline: Timeline, people: list[int], day: int) -> dict[int, tuple[str, ...]]:
        """The skills of each one who counts that day."""
        that_day = {nurse: timeline.nurse_on(nurse, day) for nurse in people if self.covers(timeline, nurse, day)}
        return {nurse: person.skills for nurse, person in that_day.items() if person.counts_toward_cover}

    def _head_count(
        self, need: Need, slot: "_Slot", skilled: frozenset[int], low: Fraction | None, high: Fraction | None
    ) -> Iterator[Tally]:
        known = len(slot.already_there)
        least = None if low is None else max(0, int(low) - len(slot.unknown))
        most = None if high is None else max(int(high), known)
        place = words.joined([need.place(slot.timeline.ward), need.position])
        counted = OnDutyAt(place, need.skill, position=need.position or "")
        wording = Amount(Noun(say("{count} {skill}", skill=need.skill), need.skill) if need.skill else nouns.NURSES)
        if not slot.is_past:
            yield Tally(self, tuple(slot.terms), least, most, wording, (), (slot.day,), known, cover=counted)

    def _share(
        self, need: Need, slot: "_Slot", skilled: frozenset[int], low: Fraction | None, high: Fraction | None
    ) -> Iterator[Tally]:
        percent = low or high or Fraction(0)
        share = percent / 100

        def adds(nurse: int) -> int:
            if nurse in skilled:
                return share.denominator - share.numerator
            return -share.numerator

        terms = tuple(term._replace(coefficient=adds(term.nurse)) for term in slot.terms)
        known = sum(adds(nurse) for nurse in slot.already_there)
        least = None if low is None else -sum(max(0, adds(nurse)) for nurse in slot.unknown)
        most = None if high is None else -sum(min(0, adds(nurse)) for nurse in slot.unknown)
        limit = say("at least {amount}") if low else say("at most {amount}")
        counted = OnDutyAt(need.place(slot.timeline.ward), need.skill, share_of=skilled)
        wording = Share(limit.having(amount=words.percent(share)))
        if not slot.is_past:
            scale = share.denominator
            yield Tally(self, terms, least, most, wording, (), (slot.day,), known, scale, step=scale, cover=counted)


class _Slot:
    """Who can be on duty for one need on one day, counting shifts that began the day before."""

    def __init__(
        self,
        timeline: Timeline,
        day: int,
        shifts: dict[int, int],
        usual: Container[int],
        pool: list[int],
        elsewhere: dict[tuple[int, int], int],
    ) -> None:
        """`shifts` are masks by the day's offset. On the `usual` ones, a shift alone would count."""
        self.timeline = timeline
        self.day = day
        self.is_past = bool(shifts) and not any(timeline.inside(day + offset) for offset in shifts)
        self.terms: list[Term] = []
        self.already_there: list[int] = []
        self.unknown: list[int] = []
        for offset, values in shifts.items():
            for nurse in pool:
                here = values & ~elsewhere.get((nurse, offset), 0) if elsewhere else values
                cells = timeline.match_day(nurse, day + offset, here)
                if cells:
                    self.terms.append(new_term((1, nurse, cells)))
                elif cells is not None:
                    self.already_there.append(nurse)
                elif offset in usual and not (
                    timeline.known(nurse, day + offset) or timeline.away(nurse, day + offset)
                ):
                    self.unknown.append(nurse)
