"""Which wishes a roster grants, and how that is told."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from scheduler import words
from scheduler.parts.sheets import verdict_on
from scheduler.rules.base import Miss
from scheduler.tally import Tally, Term
from scheduler.timeline import Timeline
from scheduler.wording import Wording
from scheduler.words import Noun, Words, say, say_n

# A sheet has 100 points to lose, so a point is a hundredth of what she asked for.
SHEET_REFUSED = Noun(say("{count}% of a sheet refused"), say("shares of a sheet refused"))


def wish_verdicts(timeline: Timeline, nurse: int, line: Sequence[int]) -> dict[int, bool]:
    """For each day on which she had a wish, whether it was granted."""
    verdicts = {day: grants(timeline, nurse, day, line[day]) for day in timeline.wishes(nurse)}
    return {day: verdict for day, verdict in verdicts.items() if verdict is not None}


def grants(timeline: Timeline, nurse: int, day: int, value: int) -> bool | None:
    by_shift = timeline.wishes(nurse)[day]
    if value < len(by_shift):
        return by_shift[value]
    return verdict_on(by_shift[shift] for shift in timeline.options.shifts_of(value))


def verdicts_under(miss: Miss) -> list[list[bool]]:
    """For each nurse with wishes whom the goal counts, whether each was granted."""
    nurses = sorted({term.nurse for tally in miss.everyone for term in tally.terms})
    verdicts = (wish_verdicts(miss.timeline, nurse, miss.lines[nurse]) for nurse in nurses)
    return [list(hers.values()) for hers in verdicts if hers]


@dataclass(frozen=True)
class WishesLost(Wording):
    """For a tally whose terms hold where a wish is not granted. Its points mean nothing to a ward."""

    start: date  # of the period

    def asks(self, tally: Tally) -> Words:
        return say("nearly every wish granted") if tally.high else say("every wish granted")

    def found(self, tally: Tally, held: Sequence[Term]) -> Words:
        days = [self.start + timedelta(days=term.cells[0][0]) for term in held]
        return say_n(
            "a wish is not granted, on {days}",
            "{count} wishes are not granted, on {days}",
            len(days),
            days=words.days(days),
        )
