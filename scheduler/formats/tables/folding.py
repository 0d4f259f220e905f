"""Days that take several cells: a tick under each shift, or a time in and a time out. Each is folded into one cell."""

from collections.abc import Callable
from dataclasses import replace
from itertools import islice

from scheduler.formats.tables.blocks import Terms
from scheduler.formats.tables.calendar_words import is_weekday_name
from scheduler.formats.tables.dates import spellings
from scheduler.formats.tables.duty_words import CROSSES
from scheduler.formats.tables.headings import Column, heading
from scheduler.formats.tables.table import Position, Table, unaccented

HEADING_ROWS = 3  # above the labels, for a date, its weekday and its month
SAMPLE_ROWS = 200
Group = dict[int, str]  # one day's columns, each with its label
Fold = Callable[[dict[int, str], Group, Terms], tuple[int, str]]  # from a day's filled cells to a column and its text


def folded_table(table: Table, terms: Terms) -> Table | None:
    """None if it has no row of such labels. Blocks that are stacked must have theirs in the same columns."""
    if terms.has_scores:
        return None
    for row in islice(table.rows, 30):
        for find, fold in ((_tick_groups, _ticked), (_time_groups, _timed)):
            if groups := find(table, row, terms):
                return _fold(table, row, groups, terms, fold)
    return None


def _split(text: str) -> tuple[str, str]:
    """A label may have its day in front of it, as in '25/01 In'."""
    day, _, label = text.replace("\n", " ").rpartition(" ")
    return (day, label) if spellings(day) or is_weekday_name(day) else ("", text)


def _tick_groups(table: Table, row: int, terms: Terms) -> list[Group]:
    codes = terms.codes
    labels = {column: label for column, text in table.rows[row].items() if (label := codes.heads(_split(text)[1]))}
    labels = {column: label for column, label in labels.items() if not codes.is_tick(label) and not label.isdecimal()}
    if len({codes.meaning(label) for label in labels.values()} & codes.codes) < min(2, len(codes.codes)):
        return []

    lines = [
        [text for column, text in cells.items() if column in labels and unaccented(text) not in CROSSES]
        for below, cells in islice(table.rows.items(), SAMPLE_ROWS)
        if below > row and any(map(codes.is_tick, cells.values())) and not _is_figures(cells, labels)
    ]
    texts = [text for line in lines for text in line]
    ticks = sum(map(codes.is_tick, texts))
    if ticks <= sum(not codes.is_tick(text) and not codes.understands(text) for text in texts) or _holds_shifts(
        table, row, labels, terms
    ):
        return []

    groups: list[Group] = []
    above: list[str] = []
    for column, label in labels.items():
        headings = [table.at(row - up, column) for up in range(1, HEADING_ROWS + 1)]
        headings.append(_split(table.rows[row][column])[0])
        is_new_day = any(new and new != old for new, old in zip(headings, above, strict=False))
        if not groups or is_new_day or table.rows[row][column] in (table.rows[row][each] for each in groups[-1]):
            groups.append({})
            above = headings
        groups[-1][column] = label
    # A list's column of shifts, with a column of 'yes' beside it, is no such row.
    return groups if len(labels) > min(2, len(groups)) or sum(map(bool, lines)) > 2 else []


def _holds_shifts(table: Table, row: int, labels: Group, terms: Terms) -> bool:
    """Then the labels are just somebody's shifts, or head the names of those on them."""
    for other, cells in islice(table.rows.items(), SAMPLE_ROWS):
        texts = (text for column, text in cells.items() if column in labels and not text.isdecimal())
        if any(map(terms.codes.is_shift, texts)) and not _has_labels_of(table, other, row, labels):
            return True
        if other > row and any(terms.people.named(text) for column, text in cells.items() if column in labels):
            return True
    return any(map(terms.people.named, islice(table.rows[row].values(), 3)))


def _time_groups(table: Table, row: int, terms: Terms) -> list[Group]:
    """One pair alone is a list's, which reads it itself."""
    groups: list[Group] = []
    start = None
    for column, text in table.rows[row].items():
        role = heading(_split(text)[1], terms.columns)
        if role == Column.START:
            start = column
        elif role == Column.END and start is not None:
            groups.append({start: table.rows[row][start], column: text})
            start = None
    return groups if len(groups) > 1 else []


def _fold(table: Table, first: int, groups: list[Group], terms: Terms, fold: Fold) -> Table:
    labels = {column: label for group in groups for column, label in group.items()}
    texts: dict[Position, str] = {}
    origins: dict[Position, Position] = {}
    for row, cells in table.rows.items():
        is_label_row = _has_labels_of(table, row, first, labels)
        is_figures = fold is _ticked and _is_figures(cells, labels)
        for group in groups:
            filled = {column: text for column in group if (text := table.at(row, column))}
            texts |= dict.fromkeys(((row, column) for column in filled), "")
            home = (row, min(group))
            if is_label_row:
                texts[home] = _split(table.at(*home))[0] or (Column.SHIFT.value if len(groups) == 1 else "")
            elif filled:
                column, texts[home] = _as_it_is(filled) if is_figures else fold(filled, group, terms)
                origins[home] = (row, column)

    merged = {place: top for place, top in table.merged.items() if place[1] not in labels}
    return replace(table.with_texts(texts), merged=merged, origins=origins)


def _has_labels_of(table: Table, row: int, label_row: int, labels: Group) -> bool:
    return all(table.at(row, column) == table.at(label_row, column) for column in labels)


def _is_figures(cells: dict[int, str], labels: Group) -> bool:
    """Day numbers, hours or totals, among which a 1 is no tick."""
    return any(text.isdecimal() and text not in ("0", "1") for column, text in cells.items() if column in labels)


def _as_it_is(filled: dict[int, str]) -> tuple[int, str]:
    column = next((column for column, text in filled.items() if text != "0"), min(filled))
    return column, filled[column]


def _ticked(filled: dict[int, str], group: Group, terms: Terms) -> tuple[int, str]:
    """Two ticks are asked about, unless their shifts are a combination."""
    said = {
        column: group[column] if terms.codes.is_tick(text) else text
        for column, text in filled.items()
        if unaccented(text) not in CROSSES
    }
    return min(said or filled), " & ".join(dict.fromkeys(said.values()))


def _timed(filled: dict[int, str], group: Group, terms: Terms) -> tuple[int, str]:
    start, end = (filled.get(column, "") for column in group)
    is_lone_time = not (start and end) and ":" in start + end and len(start + end) < 9
    if (start and end and start != end) or is_lone_time:
        return min(filled), f"{start}-{end}"
    return _as_it_is(filled)
