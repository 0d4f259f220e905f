"""What a nurse's preference sheet is worth, cell by cell. Days that she cannot work drop out."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction

from scheduler.parts.references import OFF
from scheduler.parts.sheets import Favourites
from scheduler.tally import Term, members
from scheduler.timeline import Timeline

SHEET_POINTS = 100  # what it costs a nurse to get the worst of every day on her sheet
PARTS_OF_A_POINT = 10
STEP = 10 * PARTS_OF_A_POINT  # of a cost that grows


def penalties(timeline: Timeline, nurse: int, days: Iterable[int]) -> dict[int, list[int]]:
    """For each day on her sheet, the penalty of each shift and then of the day off."""
    sheet = timeline.ward.nurses[nurse].wishes
    if sheet is None:
        return {}
    codes = [*timeline.bits, OFF]
    dates = set(sheet.dates)
    return {
        day: [sheet.penalty(when, code) for code in codes]
        for day in days
        if (when := timeline.date(day)) in dates and timeline.available(nurse, day)
    }


def regrets(timeline: Timeline, nurse: int, days: Iterable[int], possible: list[int]) -> dict[int, list[int]]:
    """For each day on which it matters, how much worse each value is than the best that she can have."""
    found = {}
    for day, costs in penalties(timeline, nurse, days).items():
        open_values = members(possible[day] & (timeline.plain | timeline.blank))
        best = min((costs[value] for value in open_values), default=0)
        row = [cost - best if value in open_values else 0 for value, cost in enumerate(costs)]
        if any(row):
            found[day] = row
    return found


def evenly_weighted(table: dict[int, list[int]]) -> dict[int, list[int]]:
    """Rescales regrets so that the days' worst add up to the same whole number for every nurse."""
    whole = SHEET_POINTS * PARTS_OF_A_POINT
    asked = sum(max(row) for row in table.values())
    weighted = {}
    so_far = 0
    for day, row in table.items():
        worst = round(Fraction(whole * (so_far + max(row)), asked)) - round(Fraction(whole * so_far, asked))
        weighted[day] = [round(Fraction(worst * regret, max(row))) for regret in row]
        so_far += max(row)
    return weighted


def earnings(timeline: Timeline, nurse: int, days: Iterable[int], *, days_off: bool) -> dict[int, list[int]]:
    """For a sheet of favourites, what each value earns: the points of a day off, or 1 for a preferred shift."""
    sheet = timeline.ward.nurses[nurse].wishes
    if not isinstance(sheet, Favourites):
        return {}

    earned = {}
    for day in days:
        when = timeline.date(day)
        if days_off:
            row = [0] * len(timeline.bits) + [sheet.days_off.get(when, 0)]
        else:
            row = [int(sheet.shifts.get(when) == code) for code in timeline.bits] + [0]
        if any(row) and timeline.available(nurse, day):
            earned[day] = row
    return earned


def as_terms(timeline: Timeline, nurse: int, table: dict[int, list[int]]) -> list[Term]:
    """A day with several shifts has the largest of their figures."""
    terms = []
    for day, row in table.items():
        by_size: dict[int, int] = defaultdict(int)
        for value, size in enumerate(row):
            by_size[size] |= 1 << value
        for value in members(timeline.domain[nurse][day] & timeline.shifts & ~timeline.plain):
            by_size[max(row[shift] for shift in timeline.options.shifts_of(value))] |= 1 << value
        terms += [Term(size, nurse, ((day, values),)) for size, values in by_size.items() if size]
    return terms
