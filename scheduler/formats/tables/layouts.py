"""Which layout a tab has: each is tried, and the one that explains the most is kept."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from scheduler.formats.tables.blocks import Block, Terms
from scheduler.formats.tables.folding import folded_table
from scheduler.formats.tables.grids import grid_blocks
from scheduler.formats.tables.guesses import Guess
from scheduler.formats.tables.headers import find_headers
from scheduler.formats.tables.lists import list_block
from scheduler.formats.tables.outlines import outline_block
from scheduler.formats.tables.own_tabs import as_her_grid, as_her_list, as_her_weeks, owner_of
from scheduler.formats.tables.table import Position, Table
from scheduler.formats.tables.weekdays import with_dates

LONG_LIST = 100  # rows that make sense, after which no other layout is tried


@dataclass
class Tab:
    table: Table
    blocks: list[Block]
    is_hers: bool = False  # it is one nurse's own

    @cached_property
    def useful(self) -> list[Block]:
        return [block for block in self.blocks if block.wanted_dates]

    @cached_property
    def people(self) -> set[str]:
        return {key for block in self.useful for key in block.people}

    @cached_property
    def dates(self) -> set[date]:
        return {when for block in self.useful for when in block.wanted_dates}

    @cached_property
    def has_shifts(self) -> bool:
        if self.is_hers and not any(block.entries for block in self.useful):
            return bool(self.useful)
        if self.is_hers:
            return any(block.understood and not all(e.text.isdecimal() for e in block.entries) for block in self.useful)
        return any(block.terms.codes.is_telling(entry.text) for block in self.useful for entry in block.entries)

    @cached_property
    def worth(self) -> tuple[int, ...]:
        anyone = {key for block in self.blocks for key in block.people}
        strangers = sum(question.subject == "name" for block in self.blocks for question in block.questions.values())
        understood = sum(block.understood for block in self.useful)
        return understood, len(anyone), len(self.dates), strangers, sum(len(block.dates) for block in self.blocks)


def best_layout(table: Table, terms: Terms, follows: date | None) -> Tab:
    """`follows` is the last day of the tab before."""
    best = _as_written(table, terms, follows)
    if best.worth[0] > len(table.rows) / 2 > LONG_LIST:
        return best

    if folded := folded_table(table, terms):
        best = _as_written(folded, terms, follows)
    elif folded := folded_table(table.turned(), terms):
        best = _as_written(folded.turned(), terms, follows)
    has_dates = any(len(block.dates) > 2 and block.entries for block in best.blocks) or any(
        len(block.dates) > 2 and block.people and not block.wanted_dates for block in best.blocks
    )
    sides = [best.table, best.table.turned()]
    if has_dates or best.worth[0]:
        if not _has_only_weeks(best):
            return best
        sides = [best.table]
    return max(best, *_by_weekdays(sides, terms), key=lambda each: each.worth)


def _has_only_weeks(tab: Tab) -> bool:
    """Then its dates may be titles over rows of weekdays. The last week may be a short one."""
    dates = sorted({when for block in tab.blocks for when in block.dates})
    return len({when.weekday() for when in dates[:-1]}) <= 1


def _as_written(table: Table, terms: Terms, follows: date | None) -> Tab:
    listed = Tab(table, _of(list_block(table, terms)))
    if listed.worth[0] > len(table.rows) / 2 > LONG_LIST and not any(block.faults for block in listed.blocks):
        return listed

    sides = (table, table.turned())
    tried = [Tab(table, _of(outline_block(table, terms)))]
    tried += [Tab(table, grid_blocks(side, terms, follows)) for side in sides]
    best = max(*tried[1:], listed, key=lambda each: each.worth)
    if tried[0].blocks and tried[0].worth[0] >= best.worth[0]:
        return tried[0]
    if not best.has_shifts and (name := owner_of(table, terms)):
        return max(best, *_as_hers(sides, name, terms), key=lambda each: (each.has_shifts, each.worth))
    return best


def _as_hers(sides: tuple[Table, Table], name: str, terms: Terms) -> list[Tab]:
    tried = [_of(list_block(as_her_list(sides[0], name), terms))]
    if weeks := as_her_weeks(sides[0], name, terms):
        tried.append(_of(list_block(weeks, terms)))
    for side in sides:
        headers = find_headers(side, terms, None)
        rows = {row for header in headers for row in header.rows}
        tried.append(grid_blocks(as_her_grid(side, name, rows), terms, None))
    return [Tab(sides[0], blocks, is_hers=True) for blocks in tried]


def _by_weekdays(sides: list[Table], terms: Terms) -> list[Tab]:
    table = sides[0]
    tabs = [Tab(table, [])]
    for side in sides:
        if dated := with_dates(side, terms):
            tab = _as_written(dated.table if side is table else dated.table.turned(), terms, None)
            for block in (tab.useful or tab.blocks)[:1]:
                block.remarks |= dict.fromkeys(dated.notes)
                block.faults[:] = dated.faults or block.faults
                for position, doubt in dated.doubts.items():
                    if block.guess(Guess.OTHER_MONTH, *_placed(position, side, block), None, doubt) is False:
                        block.faults.append(doubt)
            tabs.append(tab)
    return tabs


def _placed(position: Position, side: Table, block: Block) -> Position:
    """The same cell in the block's table, which may be turned the other way."""
    row, column = position
    return position if side.is_turned == block.table.is_turned else (column, row)


def _of(block: Block | None) -> list[Block]:
    return [block] if block else []
