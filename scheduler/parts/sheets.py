"""The two kinds of preference sheet."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from scheduler.parts.fields import Date, Part, Prose, Whole
from scheduler.parts.references import OFF, ShiftCode, ShiftOrOff

# The points of a day off.
FIRST_CHOICE = 3
SECOND_CHOICE = 1
WORST_SCORE = 5  # on a sheet that the site hands out


class Favourites(Part):
    """A preferred shift for any day, and the days off that she asks for."""

    kind: Literal["favourites"]
    shifts: dict[Date, ShiftCode] = {}
    days_off: dict[Date, Whole] = Field({}, description="Points: 3 for a first choice, 1 for a second.")
    note: Prose = ""

    @property
    def dates(self) -> list[date]:
        return sorted({*self.shifts, *self.days_off})

    def penalty(self, when: date, code: str) -> int:
        """A lost day off costs its points, and a shift other than the preferred one costs 1."""
        if code == OFF:
            return 0
        points = self.days_off.get(when, 0)
        if self.shifts.get(when, code) != code:
            points += 1  # she prefers another shift
        return points

    def wants_off(self, when: date, shifts: Sequence[str]) -> bool:
        return bool(self.days_off.get(when))

    def grants(self, when: date, code: str, codes: Sequence[str]) -> bool | None:
        """Whether a cell is what she wished. None if she had no wish that it answers."""
        if self.days_off.get(when):
            return code == OFF
        return self.shifts[when] == code if when in self.shifts and code != OFF else None


class Scores(Part):
    """For any day, a score for each shift and for the day off: 0 is gladly, and more is worse."""

    kind: Literal["scores"]
    scores: dict[Date, dict[ShiftOrOff, Whole]] = {}
    note: Prose = ""

    @property
    def dates(self) -> list[date]:
        return sorted(self.scores)

    def penalty(self, when: date, code: str) -> int:
        return self.scores.get(when, {}).get(code, 0)

    def wants_off(self, when: date, shifts: Sequence[str]) -> bool:
        """Whether she scored the day off better than every shift."""
        return all(self.penalty(when, OFF) < self.penalty(when, code) for code in shifts)

    def grants(self, when: date, code: str, codes: Sequence[str]) -> bool | None:
        """Whether a cell is among the day's best-scored. None if she scored them all alike."""
        that_day = self.scores.get(when, {})
        scores = {that_day.get(each, 0) for each in codes}
        return that_day.get(code, 0) == min(scores) if len(scores) > 1 else None


class SheetRules(Part):
    """The sheet that the site hands out. The engine takes each sheet as it is."""

    kind: Literal["favourites", "scores"] = "favourites"
    first_choices: Whole = Field(4, description="How many first-choice days off she may ask for in a period.")
    second_choices: Whole = 4


Sheet = Annotated[Favourites | Scores, Field(discriminator="kind")]


def verdict_on(verdicts: Iterable[bool | None]) -> bool | None:
    """Of a cell, from those of its shifts. A wish is granted if none of them goes against it."""
    answered = [verdict for verdict in verdicts if verdict is not None]
    return all(answered) if answered else None
