"""Which swaps are legal: on the latest published version, under the rules and the leave of today."""

from collections.abc import Iterable, Iterator
from datetime import date
from functools import cached_property

from django.utils import timezone

from roster.base.refusal import Refusal
from roster.bridge.judges import judge_for
from roster.models.entries import BLANK, Draft, Entry, packed
from roster.models.rosters import Period
from roster.models.swaps import Swap
from roster.models.units import Membership
from roster.store.bookings import Bookings
from roster.store.drafts import as_roster
from roster.store.duties import Published
from roster.store.positions import speller_for
from scheduler.asking import Consequences
from scheduler.parts.staff import Nurse
from scheduler.words import Words, say


def cells_after(swap: Swap, published: Published, taker: int | None = None) -> Draft | None:
    """None if a shift is no longer its giver's, or would go to someone who may not have it beside her own."""
    cells = swap.applied(published.entries, taker)
    if cells is None:
        return None
    takers = ((each.target, each.day) for each in swap.handovers(taker) if each.target)
    return cells if all(published.allows(cells[key]) for key in takers) else None


class Market:
    def __init__(self, period: Period) -> None:
        if (version := period.versions.last()) is None:
            raise Refusal(say("Shifts can be swapped once the roster is published."))
        self.period = period
        self.published = Published(version)
        self.judge = judge_for(period, drafts=False)
        self._bookings = Bookings(period)
        self.shifts = {shift.pk: shift for shift in period.unit.shifts.all()}

        in_ward = {shift.code for shift in self.judge.ward.shifts}
        self._codes: dict[int, str] = {}  # of the shifts that are still as they were published
        for pk, shift in self.shifts.items():
            if shift.code in in_ward and self.published.has_times_of(shift):
                self._codes[pk] = shift.code
        self.published.check_shifts_are_unchanged(in_ward)
        self._moved = set(period.placements.filter(is_move=True).values_list("member", "date"))
        self._speller = speller_for(period.unit, self.judge.ward)
        self._judged = self.judge.read(as_roster(period, self.judge.ward, self.published.cells, self._speller))

    @cached_property
    def staff(self) -> list[Membership]:
        on_roster = self.period.unit.memberships.on_roster(self.period.start, self.period.end)
        return list(on_roster.filter(pk__in=self.published.members).select_related("person"))

    def consequences(self, swap: Swap, taker: int | None = None) -> Consequences | None:
        """None if it can no longer be made at all: its cells have changed, or one of its shifts has begun."""
        if (cells := cells_after(swap, self.published, taker)) is None:
            return None
        if not all(self._is_open(each.shift, each.day) for each in swap.handovers(taker)):
            return None
        if not self._moved.isdisjoint(cells):
            return None  # another ward counts on her

        new_shifts = {}
        for (member, when), entry in cells.items():
            if str(member) not in self.judge.ward.names or member not in self.published.members:
                return None
            if not self._may_fill(member, when, entry):
                return None
            new_shifts[str(member), when] = self._speller.text(packed(entry.shifts))
        return self._judged.what_if(new_shifts)

    def _may_fill(self, member: int, when: date, entry: Entry) -> bool:
        """A position stays filled, so it goes only to someone who is qualified."""
        ward = self.judge.ward
        hers = self.published.entries.get((member, when), BLANK).shifts
        names = {
            self._speller.positions.get(each.position) for each in entry.shifts if each.position and each not in hers
        }
        skills = [each.skill for each in ward.positions if each.name in names]
        return not skills or all(ward.can_fill(self._nurses[str(member)].on(when), skill) for skill in skills)

    @cached_property
    def _nurses(self) -> dict[str, Nurse]:
        return {nurse.key: nurse for nurse in self.judge.ward.nurses}

    def _is_open(self, shift: int, when: date) -> bool:
        return shift in self._codes and not self._judged.has_begun(self._codes[shift], when, timezone.now())

    def is_legal(self, swap: Swap, taker: int | None = None) -> bool:
        consequences = self.consequences(swap, taker)
        return consequences is not None and consequences.is_legal and not self.double_booking(swap, taker)

    def double_booking(self, swap: Swap, taker: int | None = None) -> Words:
        """Of a swap that can still be made. Blank if it makes none."""
        for _, member, when, shift in swap.handovers(taker):
            for duty in self.published.duties_for(Entry.of(shift), when):
                if member and (clash := self._bookings.clash(member, duty)):
                    return clash
        return ""

    def takers(self, swap: Swap) -> list[Membership]:
        return [member for member in self.staff if member.pk != swap.giver_id and self.is_legal(swap, member.pk)]

    def trades(self, offer: Swap, colleagues: Iterable[Membership]) -> Iterator[Swap]:
        for member in colleagues:
            for duty in self.published.duties(member.pk) if member != offer.giver else ():
                if duty.shift and duty.can_be_swapped and (duty.date, duty.shift) != (offer.day, offer.shift_id):
                    given = {"period": offer.period, "giver": offer.giver, "day": offer.day, "shift": offer.shift}
                    trade = Swap(**given, taker=member, return_day=duty.date, return_shift=self.shifts[duty.shift])
                    if self.is_legal(trade):
                        yield trade
