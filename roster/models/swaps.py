from django.db import models

from roster.models.entries import BLANK, Draft, Key
from roster.models.rosters import Period
from roster.models.units import Membership, Shift
from scheduler import words


class Swap(models.Model):
    """A shift that is offered. With no giver it is an open shift, and with a return shift it is a trade."""

    class State(models.TextChoices):
        OFFERED = "offered", "Waiting for a colleague"
        ACCEPTED = "accepted", "Waiting for the head nurse"
        DONE = "done"
        DECLINED = "declined"
        WITHDRAWN = "withdrawn"
        LAPSED = "lapsed", "Lapsed: the roster changed"

    UNDECIDED = (State.OFFERED, State.ACCEPTED)

    period = models.ForeignKey(Period, models.CASCADE, related_name="swaps")
    giver = models.ForeignKey(Membership, models.CASCADE, null=True, related_name="+")
    day = models.DateField()
    shift = models.ForeignKey(Shift, models.CASCADE, related_name="+")
    taker = models.ForeignKey(Membership, models.CASCADE, null=True, related_name="+")  # none while anyone may
    return_day = models.DateField(null=True)
    return_shift = models.ForeignKey(Shift, models.CASCADE, null=True, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.OFFERED)
    clashes = models.BooleanField(default=False)  # it is published, but the draft had changed those cells

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        given = f"{self.shift} on {words.day(self.day)}"
        if self.return_day:
            return f"{self.giver}'s {given} for {self.taker}'s {self.return_shift} on {words.day(self.return_day)}"
        given = f"{self.giver}'s {given}" if self.giver else f"The open {given}"
        return f"{given}, to {self.taker}" if self.taker else given

    def moves(self, taker: int | None = None) -> dict[Key, tuple[int | None, int | None]]:
        """Each cell that it changes, with its shift before and after."""
        giver = self.giver_id
        taker = taker or self.taker_id
        moves: dict[Key, tuple[int | None, int | None]] = {}
        for source, target, day, shift in (
            (giver, taker, self.day, self.shift_id),
            (taker, giver, self.return_day, self.return_shift_id),
        ):
            if day and source:
                moves[source, day] = (shift, moves.get((source, day), (None, None))[1])
            if day and target:
                moves[target, day] = (moves.get((target, day), (None, None))[0], shift)
        return moves

    def fits(self, entries: Draft, taker: int | None = None) -> bool:
        """Whether the cells are still as they were when it was offered."""
        return all(entries.get(key, BLANK).shift == before for key, (before, _) in self.moves(taker).items())

    def applied(self, entries: Draft) -> Draft:
        return {key: entries.get(key, BLANK).with_shift(after) for key, (_, after) in self.moves().items()}
