from datetime import date
from typing import NamedTuple

from django.db import models
from django.utils.translation import gettext_lazy as _

from roster.models.entries import BLANK, Assignment, Draft, Key
from roster.models.rosters import Period
from roster.models.units import Membership, Shift
from scheduler import words
from scheduler.words import Words, say


class Handover(NamedTuple):
    """Of one shift, between two memberships. Nobody gives an open shift, and nobody yet takes an offer to anyone."""

    source: int | None
    target: int | None
    day: date
    shift: int


class Swap(models.Model):
    """A shift that is offered. With no giver it is an open shift, and with a return shift it is a trade."""

    class State(models.TextChoices):
        OFFERED = "offered", _("Waiting for a colleague")
        ACCEPTED = "accepted", _("Waiting for the head nurse")
        DONE = "done", _("Done")
        DECLINED = "declined", _("Declined")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        LAPSED = "lapsed", _("Lapsed: the roster changed")
        EXPIRED = "expired", _("Lapsed: the shift has begun")

    UNDECIDED = (State.OFFERED, State.ACCEPTED)

    period = models.ForeignKey(Period, models.CASCADE, related_name="swaps")
    giver = models.ForeignKey(Membership, models.CASCADE, null=True, related_name="+")
    day = models.DateField()
    shift = models.ForeignKey(Shift, models.CASCADE, related_name="+")
    taker = models.ForeignKey(Membership, models.CASCADE, null=True, related_name="+")  # none while anyone may
    is_for_anyone = models.BooleanField(default=False)  # so it goes back on offer if its taker falls through
    return_day = models.DateField(null=True)
    return_shift = models.ForeignKey(Shift, models.CASCADE, null=True, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.OFFERED)
    clashes = models.BooleanField(default=False)  # it is published, but the draft had changed those cells

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(self.in_words)

    @property
    def in_words(self) -> Words:
        return self.told_to(None)

    @property
    def waits_for_head(self) -> bool:
        """A taker with no account cannot accept, so the head nurse asks her."""
        if self.state == self.State.OFFERED:
            return self.taker is not None and self.taker.person.user_id is None
        return self.state == self.State.ACCEPTED

    def told_to(self, reader: Membership | None) -> Words:
        text: Words = _whose(self.giver, reader, self.shift, self.day)
        if self.return_day and self.return_shift:
            returned = _whose(self.taker, reader, self.return_shift, self.return_day)
            text = say("{given} for {returned}", given=text, returned=returned)
        elif self.taker and self.taker == reader:
            text = say("{given}, to you", given=text)
        elif self.taker:
            text = say("{given}, to {nurse}", given=text, nurse=self.taker)
        return text if self.giver and self.giver != reader else words.capitalised(text)

    def handovers(self, taker: int | None = None) -> list[Handover]:
        taker = taker or self.taker_id
        found = [Handover(self.giver_id, taker, self.day, self.shift_id)]
        if self.return_day and self.return_shift_id:
            found.append(Handover(taker, self.giver_id, self.return_day, self.return_shift_id))
        return found

    @property
    def cells(self) -> set[Key]:
        return {(member, each.day) for each in self.handovers() for member in (each.source, each.target) if member}

    def applied(self, entries: Draft, taker: int | None = None) -> Draft | None:
        """The cells that it changes. None if a shift is no longer there to be given, at its usual times.

        A position goes with its shift.
        """
        changes = Draft()
        given = []
        for source, target, day, shift in self.handovers(taker):
            held = Assignment(shift)
            if source:
                entry = entries.get((source, day), BLANK)
                hers = [each for each in entry.shifts if each.shift == shift and each.is_usual]
                if not hers:
                    return None
                held = hers[0]
                changes[source, day] = entry.with_shifts(each for each in entry.shifts if each is not held)
            given.append((target, day, held))

        for target, day, held in given:
            if target:
                entry = changes.get((target, day), entries.get((target, day), BLANK))
                changes[target, day] = entry.with_shifts([*entry.shifts, held])
        return changes


def _whose(owner: Membership | None, reader: Membership | None, shift: Shift, day: date) -> Words:
    if owner is None:
        return say("the open {shift} on {day}", shift=shift, day=day)
    if owner == reader:
        return say("your {shift} on {day}", shift=shift, day=day)
    return say("{nurse}'s {shift} on {day}", nurse=owner, shift=shift, day=day)
