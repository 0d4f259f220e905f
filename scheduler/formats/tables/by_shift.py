"""Grids with the shifts along one side, and in each cell the names of those on it."""

from collections import Counter

from scheduler.formats.tables.blocks import FIGURE, Block
from scheduler.formats.tables.headers import Header
from scheduler.formats.tables.headings import Column, heading, is_nobodys
from scheduler.formats.tables.people import People
from scheduler.formats.tables.table import Position
from scheduler.words import say

Cells = dict[int, dict[int, str]]  # by row and column, what stands under the dates


def read_by_shift(block: Block, header: Header, cells: Cells, others: list[int]) -> bool:
    """False, with nothing read, if it is no such grid. `others` are the columns that have no date."""
    people = block.terms.people
    codes = block.terms.codes
    sample = [list(line.values()) for line in list(cells.values())[:50]]
    texts = [text for line in sample for text in line]
    if 3 * sum(_names_someone(people, [text]) for text in texts if not codes.understands(text)) <= len(texts):
        return False
    if _is_a_list(block, cells, others):
        return False

    votes = Counter(
        column for column in others[:20] for row in cells if codes.is_shift(codes.heads(block.table.at(row, column)))
    )
    has_headings = not header.faults and any(
        _is_headings(block, line) and codes.is_shift(codes.heads(line[0])) for line in sample
    )
    is_crowded = others and not header.faults and sum(_names_someone(people, line) for line in sample) > 1
    if not (votes or has_headings or is_crowded):
        return False

    block.layout = say("the names of those on each shift")
    block.is_sparse = True
    labels = votes.most_common(1)[0][0] if votes else None
    if labels is None and not has_headings:
        labels = others[0]
    _read(block, header, cells, labels)
    return True


def _is_a_list(block: Block, cells: Cells, others: list[int]) -> bool:
    """With each date just once, a list has this shape too. But it has one column of shifts, and headed as such."""
    table = block.table
    headed = [
        row
        for row in cells
        if any(heading(table.at(row, column), block.terms.columns) == Column.SHIFT for column in others[:20])
    ]
    return table.is_turned and len(headed) == 1 and _is_headings(block, list(cells[headed[0]].values()))


def _read(block: Block, header: Header, cells: Cells, labels: int | None) -> None:
    """A shift holds until the next one is named: beside the dates, or under each."""
    table = block.table
    people = block.terms.people
    codes = block.terms.codes
    named = {row for row, line in cells.items() if _names_someone(people, list(line.values()))}
    last_named = max(named, default=0)
    headings: dict[int, Position] = {}  # for each date's column, the cell that names its shift
    for row, line in cells.items():
        texts = list(line.values())
        label = "" if labels is None else table.at(row, labels)
        if labels is not None and label and not codes.is_grade(label):
            headings = dict.fromkeys(header.dates, (row, labels))
        elif not label and _is_headings(block, texts):
            if len(line) == 1:
                headings = dict.fromkeys(header.dates, (row, min(line)))
            headings |= {column: (row, column) for column in line}
            continue

        # Words among a shift's rows are a stranger's name, or a heading that is not known. Neither may be passed over.
        is_among_names = not label and bool(headings) and row <= last_named + 1 and not any(map(is_nobodys, texts))
        is_wordy = not all(map(FIGURE.fullmatch, texts))
        if row not in named and not (is_wordy and (is_among_names or codes.is_shift(codes.heads(label)))):
            block.skipped[say("with no names")][row] = next(iter(table.rows[row].values()))
            continue

        for column, text in line.items():
            if row not in named and len(line) == 1:
                block.ask("code", text, row, column)
            for name in (name for name in people.several(text) if any(map(str.isalnum, name))):
                if key := block.identify(name, row, column, is_on_duty=True):
                    _add(block, header, key, (row, column), headings.get(column))


def _add(block: Block, header: Header, key: str, at: Position, label: Position | None) -> None:
    if label is None:
        block.faults.append(say("{place}: there are names here, but no shift", place=block.table.cell(*at)))
        return
    written = block.table.at(*label)
    shift = block.terms.codes.heads(written)
    # A heading that is not understood is asked about where it stands.
    block.add(key, header.dates[at[1]], shift or written, *(at if shift else label))


def _is_headings(block: Block, texts: list[str]) -> bool:
    codes = block.terms.codes
    labels = [codes.heads(text) for text in texts if not text.isdecimal() and not block.terms.people.named(text)]
    return bool(texts) and len(labels) == len(texts) and all(labels)


def _names_someone(people: People, texts: list[str]) -> bool:
    names = (name for text in texts for name in people.several(text))
    return any(people.named(name) or (not FIGURE.fullmatch(name) and people.likely(name)) for name in names)
