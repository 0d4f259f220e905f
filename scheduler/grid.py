"""A roster as people hold it, and as tallies read it."""

from collections.abc import Mapping, Sequence

from scheduler import words
from scheduler.errors import InputError
from scheduler.parts.cells import Cell, CellReader, spelt
from scheduler.tally import Lines
from scheduler.timeline import Timeline
from scheduler.ward import Ward
from scheduler.words import say

# For each nurse, by her id or else her name: a cell's spelling for each day, or None for a blank cell.
Roster = Mapping[str, Sequence[str | None]]


def to_cells(ward: Ward, roster: Roster, reader: CellReader | None = None) -> list[list[Cell]]:
    """A line for each nurse, in the ward's order."""
    reader = reader or ward.cell_reader()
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

        line: list[Cell] = []
        try:
            for text in roster[key]:
                line.append(reader.read(text))
        except ValueError as error:
            when = ward.period.dates[len(line)]
            raise InputError(say("{name}, {day}: {fault}", name=name, day=str(when), fault=error.args[0])) from None
        lines.append(line)
    return lines


def to_lines(timeline: Timeline, roster: Roster) -> list[list[int]]:
    """The timeline admits whatever in it was given by hand."""
    cells = to_cells(timeline.ward, roster, timeline.options.reader)
    return [[timeline.admit(nurse, day, cell) for day, cell in enumerate(line)] for nurse, line in enumerate(cells)]


def to_roster(timeline: Timeline, lines: Lines) -> dict[str, tuple[str | None, ...]]:
    texts = [spelt(cell) for cell in timeline.options.cells]
    return {key: tuple(texts[value] for value in line) for key, line in zip(timeline.ward.names, lines, strict=True)}
