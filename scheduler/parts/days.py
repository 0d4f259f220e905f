"""The period, and the ways to pick days: by weekday, weekend, holiday, date or group."""

from datetime import date, timedelta
from itertools import pairwise
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Discriminator, Field, StrictBool, Tag, ValidationInfo, model_validator

from scheduler import words
from scheduler.parts.fields import LONGEST_TEXT, Date, DayCount, Number, Part, one_line, read_date
from scheduler.parts.known_names import if_known
from scheduler.parts.references import GROUP_SIGN, DateGroupName, ShiftCode
from scheduler.words import Words, say, say_as

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)
DayWord = Literal[Weekday, "weekend", "holiday"]
USUALLY: Literal["usually"] = "usually"


def _day_reader(*known: str, takes_groups: bool = False) -> BeforeValidator:
    def read(value: Any, info: ValidationInfo) -> Any:
        if value in known:
            return value
        if takes_groups and isinstance(value, str) and value.startswith(GROUP_SIGN) and len(value) <= LONGEST_TEXT:
            return GROUP_SIGN + if_known(one_line(value).removeprefix(GROUP_SIGN), info)
        if isinstance(value, str) and not value.strip()[:1].isdigit():
            raise ValueError(
                say("{value!r} is not a day; {hint}", value=value, hint=words.hint(value, [*known, "2027-01-18"]))
            )
        return read_date(value)

    return BeforeValidator(read)


Day = Annotated[DayWord | date | DateGroupName, _day_reader(*get_args(DayWord), takes_groups=True)]
FigureKey = Annotated[Literal[DayWord, "usually"] | date, _day_reader(USUALLY, *get_args(DayWord))]

# One figure for every day, or a table of them. In a table, null means "no figure on that day".
ByDay = Annotated[
    Annotated[Number, Tag("(figure)")] | Annotated[dict[FigureKey, Number | None], Tag("(table)")],
    Discriminator(lambda value: "(table)" if isinstance(value, dict) else "(figure)"),
]


class Period(Part):
    start: Date
    days: DayCount
    repeats: StrictBool = Field(False, description="Whether day 1 follows the last day.")

    @property
    def end(self) -> date:
        return self.start + timedelta(days=self.days - 1)

    @property
    def dates(self) -> list[date]:
        return [self.start + timedelta(days=day) for day in range(self.days)]


class Weekend(Part):
    days: tuple[Weekday, ...] = Field(("sat", "sun"), min_length=1, max_length=4)
    eve_shifts: tuple[ShiftCode, ...] = Field(
        (), description="Shifts of the day before, such as Friday night, that count as weekend work."
    )

    @model_validator(mode="after")
    def _days_follow_each_other(self) -> Self:
        if any((WEEKDAYS.index(a) + 1) % 7 != WEEKDAYS.index(b) for a, b in pairwise(self.days)):
            raise ValueError(say("the days of a weekend must follow each other"))
        return self


def figure_for(figures: ByDay | None, keys: tuple[Day, ...]) -> float | None:
    """The figure for a day that answers to `keys`, the most specific key first."""
    if not isinstance(figures, dict):
        return figures
    table: dict[Any, float | None] = figures
    return next((table[key] for key in keys if key in table), table.get(USUALLY))


def in_order(figures: dict[FigureKey, float | None]) -> list[tuple[FigureKey, float | None]]:
    """The usual figure, then the week's days, weekends, holidays and dates. A stored table loses its order."""
    named = (USUALLY, *get_args(DayWord))
    keys = [*(key for key in named if key in figures), *sorted(key for key in figures if isinstance(key, date))]
    return [(key, figures[key]) for key in keys]


_EVERY = {
    "mon": say("Mondays"),
    "tue": say("Tuesdays"),
    "wed": say("Wednesdays"),
    "thu": say("Thursdays"),
    "fri": say("Fridays"),
    "sat": say("Saturdays"),
    "sun": say("Sundays"),
    "weekend": say("weekends"),
    "holiday": say("holidays"),
}
# The same after "on". Many languages put that word into each, as in "montags" and "am Wochenende".
_ON_EVERY = {
    "mon": say_as("on such days", "Mondays"),
    "tue": say_as("on such days", "Tuesdays"),
    "wed": say_as("on such days", "Wednesdays"),
    "thu": say_as("on such days", "Thursdays"),
    "fri": say_as("on such days", "Fridays"),
    "sat": say_as("on such days", "Saturdays"),
    "sun": say_as("on such days", "Sundays"),
    "weekend": say_as("on such days", "weekends"),
    "holiday": say_as("on such days", "holidays"),
}


def day_name(day: Day) -> Words:
    if isinstance(day, date):
        return words.full_date(day)
    return _EVERY.get(day) or day.removeprefix(GROUP_SIGN)


def days_phrase(days: tuple[Day, ...]) -> Words:
    """'Monday to Friday', 'Sundays and holidays' or '2 Jun 2026'."""
    numbers = sorted({WEEKDAYS.index(day) for day in days if day in WEEKDAYS})
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        ends = {"first": words.weekday(numbers[0]), "last": words.weekday(numbers[-1])}
        stretch = say_as("on such days", "{first} to {last}").having(**ends)
        names = [stretch, *(_on(day) for day in days if day not in WEEKDAYS)]
    else:
        names = [_on(day) for day in days]
    return words.listed(names, most=6)


def _on(day: Day) -> Words:
    if isinstance(day, date):
        return say_as("on such days", "{date}").having(date=day_name(day))
    return _ON_EVERY.get(day) or say_as("on such days", "{group}").having(group=day_name(day))
