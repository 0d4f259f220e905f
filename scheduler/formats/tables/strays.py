"""Dates outside the period that look mistyped, and so are not just skipped."""

from datetime import date, timedelta

from scheduler import words
from scheduler.formats.tables.blocks import Block
from scheduler.formats.tables.dates import Window
from scheduler.formats.tables.guesses import Guess
from scheduler.words import say

NEAR = timedelta(7)  # dates that are no further apart belong together


def question_strays(blocks: list[Block], window: Window) -> None:
    """One is in another year but would be in the period, or is far from all and stands among the period's dates."""
    order = list(dict.fromkeys(when for block in blocks for when in block.places))
    inside = [place for place, when in enumerate(order) if when in window]
    days = {(when.month, when.day) for when in window.dates}
    for cluster in _clusters(sorted(order)):
        if not inside or len(cluster) > max(7, len(inside) / 2) or min(map(window.distance, cluster)) <= NEAR.days:
            continue
        for when in cluster:
            is_among = len(cluster) < 3 and inside[0] < order.index(when) < inside[-1]
            fills_a_gap = len(cluster) == 1 and len(inside) == len(window.dates) - 1
            if is_among or fills_a_gap or (when.month, when.day) in days:
                block = next(block for block in blocks if when in block.places)
                _ask(block, when)


def _ask(block: Block, when: date) -> None:
    doubt = say("{day} is far from the sheet's other dates, and may be mistyped", day=str(when))
    if block.guess(Guess.STRAY_DATES, *block.places[when], None, doubt) is False:
        block.faults.append(words.at(block.table.cell(*block.places[when]), doubt))


def _clusters(dates: list[date]) -> list[list[date]]:
    clusters: list[list[date]] = []
    for when in dates:
        if not clusters or when - clusters[-1][-1] > NEAR:
            clusters.append([])
        clusters[-1].append(when)
    return clusters
