"""Grids: dates along one side, and along the other either people or shifts."""

from collections import Counter
from collections.abc import Iterable
from datetime import date
from itertools import pairwise

from scheduler import words
from scheduler.formats.tables.blocks import FIGURE, Block, Terms, label_at, name_columns
from scheduler.formats.tables.by_shift import read_by_shift
from scheduler.formats.tables.codes import ABSENCES
from scheduler.formats.tables.dates import ranges
from scheduler.formats.tables.day_numbers import Clues, are_weekdays, months_in
from scheduler.formats.tables.duty_words import CROSSES
from scheduler.formats.tables.guesses import Guess
from scheduler.formats.tables.headers import Header, find_headers
from scheduler.formats.tables.headings import Column, heading, is_nobodys
from scheduler.formats.tables.remarks import casts_doubt
from scheduler.formats.tables.table import Table, folded, quoted, unaccented
from scheduler.words import Words, say


def grid_blocks(table: Table, terms: Terms, follows: date | None) -> list[Block]:
    headers = find_headers(table, terms, follows)
    header_rows = {row for header in headers for row in header.rows}
    starts = {header.row: number for number, header in enumerate(headers, 1)}
    bodies: list[list[int]] = [[] for _ in range(len(headers) + 1)]
    current = 0
    for row in table.rows:
        current = starts.get(row, current)
        if row not in header_rows:
            bodies[current].append(row)

    if len(headers) == 1 and _rows_with_names(table, bodies[0], terms) > _rows_with_names(table, bodies[1], terms):
        bodies = [[], bodies[0] + bodies[1]]  # the dates are at the foot
    grids = [_Grid(table, terms, header, body) for header, body in zip(headers, bodies[1:], strict=True)]
    for row in bodies[0] if grids else ():
        grids[0].read_title(row)
    for grid, above in zip(grids[1:], bodies[1:], strict=False):
        grid.titles += [text for row in above[-1:] if len(table.rows[row]) == 1 for text in table.rows[row].values()]
    return [grid.read() for grid in grids]


def _rows_with_names(table: Table, rows: list[int], terms: Terms) -> int:
    return sum(any(map(terms.people.named, table.rows[row].values())) for row in rows[:500])


def _count_words(texts: Iterable[str]) -> int:
    return sum(not FIGURE.fullmatch(text) for text in texts)


class _Grid:
    def __init__(self, table: Table, terms: Terms, header: Header, body: list[int]) -> None:
        self.table = table
        self.terms = terms
        self.header = header
        self.body = body
        layout = say("people across and dates down") if table.is_turned else say("people down and dates across")
        self.block = Block(table, terms, layout, faults=list(header.faults))
        for column, when in header.dates.items():
            self.block.add_date(when, header.row, column)
        self._check_titles()
        if not header.names_months:
            self.block.remarks[
                say(
                    "Read the day numbers in {rows} as {dates}.",
                    rows=table.name_rows([header.row]),
                    dates=ranges(self.block.dates),
                )
            ] = None

        used = {column for row in body for column in table.rows[row]}
        self.others = sorted(used - set(header.dates))
        self.names: tuple[int, ...] = ()
        self.scored: int | None = None  # the column that says which shift a row's scores are for
        self.usual: set[str] = set()  # what the rows of known people hold, whether or not it is understood
        self.titles = [table.name]
        self.seen: dict[tuple[str, str], int] = {}

    def _check_titles(self) -> None:
        """Day numbers are the period's only if no title says another month."""
        dates = sorted(self.block.dates)
        for title in self.header.titles:
            months = Clues(months=frozenset(months_in(title)))
            if not self.block.wanted_dates or not months.fits_months(dates):
                doubt = self.terms.window.against(title)
                if self.block.guess(Guess.OTHER_MONTH, self.header.row, min(self.header.dates), None, doubt) is False:
                    self.block.faults += [doubt] if self.block.wanted_dates else []
                return

    def read_title(self, row: int) -> None:
        texts = list(self.table.rows[row].values())
        if self.terms.people.named(texts[0]) and sum(map(self.terms.codes.is_telling, texts[1:])) > 1:
            self.block.faults.append(
                say("{rows}: {name}'s shifts come before the dates", rows=self.table.name_rows([row]), name=texts[0])
            )
        self.block.skipped[say("before the dates")][row] = texts[0]
        self.titles += texts

    def read(self) -> Block:
        if self.terms.has_scores:
            self.scored = self._column_of_codes()
        labels = [column for column in self.others if column != self.scored]
        self.names = self._name_columns(labels)
        if not self.terms.has_scores:
            under_dates = {row: self._cells(row) for row in self.body}
            if read_by_shift(self.block, self.header, under_dates, self.others):
                return self.block

        self.names = self.names or self._likely_names(labels)
        label = ""
        ticked = self._ticked_shifts()
        rows = []
        for row in self.body:
            own = label_at(self.table, row, self.names)
            label = own or (label if self.scored is not None and self.table.at(row, self.scored) else "")
            cells = self._cells(row)
            scored = self.table.at(row, self.scored) if self.scored is not None else ""
            if row in ticked:
                scored = ticked[row]
                cells = self._as_shifts(cells, scored)
            if label and self.terms.people.find(label):
                self.usual.update(text for text in cells.values() if not FIGURE.fullmatch(text))
            rows.append((not any(map(self.terms.codes.is_telling, cells.values())), row, label, cells, scored))

        # Rows that hold shifts come first, so that a name in a note is never taken for its owner's row.
        for _, row, label, cells, scored in sorted(rows, key=lambda each: each[:2]):
            self._read_row(row, label, cells, scored)
        self._question_remarks()
        self._pass_over_columns()
        return self.block

    def _name_columns(self, labels: list[int]) -> tuple[int, ...]:
        """She may have said which holds the names, or which does not."""
        said = {column: self.terms.columns.get(folded(self.table.at(self.header.row, column))) for column in labels}
        told = tuple(column for column in labels if said[column] in (Column.NAME, Column.FIRST_NAME, Column.LAST_NAME))
        free = [column for column in labels if said[column] != Column.UNUSED]
        return name_columns(self.table, self.body, told or free, self.terms.people) or told

    def _ticked_shifts(self) -> dict[int, str]:
        """In a sheet of ticks, the shift of each row: that of a label beside or above it, or of the tab."""
        codes = self.terms.codes
        named = [row for row in self.body[:500] if self.terms.people.find(label_at(self.table, row, self.names))]
        texts = [text for row in named for text in self._cells(row).values() if unaccented(text) not in CROSSES]
        ticks = [text for text in texts if codes.is_tick(text) and folded(text) not in codes.answers]
        if self.terms.has_scores or not ticks or any(map(codes.is_shift, texts)):
            return {}

        corner = [self.table.at(self.header.row, column) for column in self.others]
        shift = next(filter(None, map(self._shift_named, [*corner, *reversed(self.titles)])), "")
        if not shift and len(codes.shifts) == 1 and all(folded(text) != "x" for text in ticks):
            shift = codes.shifts[0].code
        labels = self._column_of_codes()
        found = {}
        for row in self.body:
            cells = list(self.table.rows[row].values())
            label = "" if labels is None or labels in self.names else self.table.at(row, labels)
            if label:
                shift = found[row] = codes.heads(label) or label
            elif len(cells) == 1 and not self.terms.people.likely(cells[0]) and not codes.is_grade(cells[0]):
                shift = codes.heads(cells[0]) or (shift and cells[0])  # one that is not known is asked about
            elif shift:
                found[row] = shift
        if found:
            self.block.layout = say("ticks for each shift")
            self.block.is_sparse = True
        return found

    def _shift_named(self, title: str) -> str:
        label = self.terms.codes.heads(title)
        return label if label and self.terms.codes.is_shift(label) else ""

    def _as_shifts(self, cells: dict[int, str], shift: str) -> dict[int, str]:
        filled = {column: text for column, text in cells.items() if unaccented(text) not in CROSSES}
        if any(text.isdecimal() and text != "1" for text in filled.values()):
            return cells  # totals
        return {column: shift if self.terms.codes.is_tick(text) else text for column, text in filled.items()}

    def _cells(self, row: int) -> dict[int, str]:
        """What it has under the dates. A merge that starts beside them is a heading."""
        table = self.table
        dates = self.header.dates
        if not table.merged:
            return {column: text for column, text in table.rows[row].items() if column in dates}
        covering = ((column, table.merged.get((row, column), (row, column))) for column in dates)
        return {column: text for column, top in covering if top[1] in dates and (text := table.at(*top))}

    def _read_row(self, row: int, label: str, cells: dict[int, str], scored: str) -> None:
        block = self.block
        people = self.terms.people
        codes = self.terms.codes
        has_shifts = any(map(codes.is_telling, cells.values()))
        key = people.find(label) if label else None
        if key is None and label and not cells and not is_nobodys(label) and people.likely(label) not in block.people:
            key = people.likely(label)
        if key is None and (reason := self._nobodys(label, cells)):
            if label:
                block.skip(reason, label, row, self.names[0])
            else:
                block.skipped[reason][row] = next(iter(self.table.rows[row].values()))
        elif not label:
            block.faults.append(
                say("{place}: there are shifts here, but no name", place=self.table.cell(row, next(iter(cells))))
            )
        elif key := block.identify(label, row, self.names[0]):
            first = self.seen.setdefault((key, codes.meaning(scored) or scored), row)
            if first == row:
                block.people.setdefault(key, row)
                for column, text in cells.items():
                    block.add(key, self.header.dates[column], text, row, column, scored)
            elif (has_shifts or _count_words(cells.values()) > 2) and not self._continues(row, first):
                block.faults.append(
                    say(
                        "{name} appears twice, in {rows}",
                        name=people.names[key],
                        rows=self.table.name_rows([first, row]),
                    )
                )
            else:
                block.skipped[say("which add no shifts")][row] = label

    def _question_remarks(self) -> None:
        """Those under a date that speak of absence, and either name someone or stand right under her shift."""
        if self.terms.has_scores:
            return
        people = self.terms.people
        owned = set(self.seen.values())
        last = max(owned, default=0)
        away = {
            (each.person, each.date) for each in self.block.entries if self.terms.codes.meaning(each.text) in ABSENCES
        }
        for row in (row for row in self.body if row not in owned):
            label = label_at(self.table, row, self.names)
            if label and people.was_told(label):
                continue
            cells = self._cells(row)
            is_under_hers = not label and row - 1 in owned and (row < last or len(cells) == 1)
            for column, text in cells.items():
                when = self.header.dates[column]
                remark = f"{label}: {text}" if label else text
                if when not in self.terms.window or not casts_doubt(remark):
                    continue
                if {(people.find(name), when) for name in people.several(text)} <= away:
                    continue  # it only repeats their own rows
                if (is_under_hers and "=" not in text) or people.are_mentioned(text):
                    doubt = say("{text!r} may mean that a shift is not worked", text=remark)
                    if self.block.guess(Guess.REMARKS, row, column, None, doubt) is False:
                        self.block.faults.append(words.at(self.table.cell(row, column), doubt))

    def _continues(self, row: int, first: int) -> bool:
        """Whether it is the lower part of a tall row, and says the same or gives hours."""
        meaning = self.terms.codes.meaning
        above = self._cells(first)
        is_tall = self.table.merged.get((row, self.names[0]), (row,))[0] == first
        cells = self._cells(row).items()
        return is_tall and all(meaning(text) in (None, meaning(above.get(column, ""))) for column, text in cells)

    def _nobodys(self, label: str, cells: dict[int, str]) -> Words:
        """Why a row with no known name is no person's. Nothing, if it looks like one."""
        codes = self.terms.codes
        texts = list(cells.values())
        legend = say("as a legend or notes")
        shifts = [text for text in texts if codes.is_telling(text) and "=" not in text]
        if not texts:
            return say("with no shifts")

        is_labelled = is_nobodys(label) or (bool(label) and codes.understands(label))
        if not _count_words(texts) and (is_labelled or not label or not shifts):
            return say("as totals")
        if len(set(texts)) > 4 and are_weekdays(texts, [self.header.dates[column].weekday() for column in cells]):
            return say("as weekdays")

        explains = any(
            a != b and codes.is_shift(a) and codes.meaning(a) == codes.meaning(b) for a, b in pairwise(texts)
        )
        explains |= any("=" in text for text in texts) or (
            len(texts) < 3 and len(label) < len(texts[0]) - 2 and len(label) < 4
        )
        understood = sum(codes.understands(text) or (text in self.usual and bool(label)) for text in texts)
        if is_labelled or explains or (understood < len(texts) and not label):
            return legend if len(shifts) < 0.6 * len(self.header.dates) else ""

        looks_coded = label and len(texts) > 2 and all(len(text) <= 4 for text in texts)
        is_hers = len(shifts) > 2 or (2 * understood >= len(texts) and (shifts or label))
        return "" if is_hers or looks_coded or self.terms.people.likely(label) else legend

    def _likely_names(self, labels: list[int]) -> tuple[int, ...]:
        """Where no name is known: the columns headed as names, or else the one with the most different words."""
        found = {heading(self.table.at(self.header.row, column), self.terms.columns): column for column in labels}
        if named := tuple(found[each] for each in (Column.NAME, Column.FIRST_NAME, Column.LAST_NAME) if each in found):
            return named
        texts = {column: {self.table.at(row, column) for row in self.body[:500]} - {""} for column in labels[:20]}
        wordy = {column: sum(not FIGURE.fullmatch(text) for text in texts[column]) for column in texts}
        return tuple(sorted(filter(wordy.get, wordy), key=lambda column: -wordy[column])[:1])

    def _column_of_codes(self) -> int | None:
        codes = self.terms.codes
        rows = self.body[:500]
        counts = Counter(
            column for column in self.others[:20] for row in rows if codes.is_shift(self.table.at(row, column))
        )
        return counts.most_common(1)[0][0] if counts else None

    def _pass_over_columns(self) -> None:
        table = self.table
        first = min(self.header.dates)
        last = max(self.header.dates)
        rows = set(self.seen.values())
        used = {column for row in rows for column in table.rows[row]} - {*self.header.dates, *self.names, self.scored}
        titles = {
            column: next(filter(None, (table.at(row, column) for row in sorted(self.header.rows, reverse=True))), "")
            for column in sorted(used)
        }
        for (key, _), row in self.seen.items():
            for column, text in table.rows[row].items():
                is_day = first < column < last and column in titles
                names_another = is_day and self.terms.people.named(text) not in (None, key)
                if names_another and not self.terms.codes.understands(text):
                    self.block.faults.append(
                        say("{place}: {text} is in someone else's row", place=table.cell(row, column), text=text)
                    )
                is_stray = first < column <= last + 1 and titles.get(column) == "" and "=" not in text
                is_legend = column > last and len(table.at(row, column + 1)) > 3
                if is_stray and not is_legend and self.terms.codes.is_shift(text) and not text.isdecimal():
                    self.block.faults.append(
                        say("{place}: {text!r} has no date", place=table.cell(row, column), text=text)
                    )

        for column, title in titles.items():
            if title:
                self.block.ask("column", title, self.header.row, column)
        if titles:
            headings = quoted(filter(None, titles.values()))
            remark = (
                say("Skipped {columns}, with no date: {headings}.")
                if headings
                else say("Skipped {columns}, with no date.")
            )
            self.block.remarks[remark.having(columns=table.name_columns(titles), headings=headings)] = None
