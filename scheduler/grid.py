"""A roster as people hold it, and as tallies read it."""

from collections.abc import Mapping, Sequence

from scheduler import words
from scheduler.errors import InputError
from scheduler.tally import Lines
from scheduler.ward import Ward
from scheduler.words import say

# For each nurse, by her id or else her name: a shift's code for each day, or None for a blank cell.
Roster = Mapping[str, Sequence[str | None]]


def to_lines(ward: Ward, roster: Roster) -> list[list[int]]:
    codes = [shift.code for shift in ward.shifts]
    values = {code: value for value, code in enumerate([*codes, None])}
    if stranger := next((key for key in roster if key not in ward.names), None):
        raise InputError(
            say(
                "The ward has no nurse {stranger!r}; {hint}",
                stranger=stranger,
                hint=words.hint(stranger, list(ward.names)),
            )
        )

    lines = []
    for key, name in ward.names.items():
        if key not in roster:
            raise InputError(say("The roster has no row for {name}", name=name))
        if len(roster[key]) != ward.period.days:
            raise InputError(
                say(
                    "{name} has {count} days, and the period has {days}",
                    name=name,
                    count=len(roster[key]),
                    days=ward.period.days,
                )
            )
        try:
            lines.append([values[code] for code in roster[key]])
        except KeyError as error:
            code = error.args[0]
            when = ward.period.dates[list(roster[key]).index(code)]
            raise InputError(
                say(
                    "{name}, {day}: no shift has the code {code!r}; {hint}",
                    name=name,
                    day=str(when),
                    code=code,
                    hint=words.hint(str(code), codes),
                )
            ) from None
    return lines


def to_roster(ward: Ward, lines: Lines) -> dict[str, tuple[str | None, ...]]:
    codes = [*(shift.code for shift in ward.shifts), None]
    return {key: tuple(codes[value] for value in line) for key, line in zip(ward.names, lines, strict=True)}
