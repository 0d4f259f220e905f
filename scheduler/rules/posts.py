"""A search fills a position where a need asks for it, and no oftener."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import ClassVar

from scheduler.parts.references import OFF
from scheduler.rules.base import Rule
from scheduler.tally import Rank, Tally, members
from scheduler.timeline import Timeline
from scheduler.words import Words, say


class _NoSparePosts(Rule):
    built_in_title: ClassVar[Words] = say("No more in a position than are asked for")
    binds_only_searches: ClassVar[bool] = True

    def rank(self, short: bool) -> Rank:
        return Rank.FIXED


NO_SPARE_POSTS = _NoSparePosts(kind="posts", name="No more in a position than are asked for")


def no_spare_posts(timeline: Timeline, tallies: Sequence[Tally]) -> Iterator[Tally]:
    """Where needs for a position share a shift, each one's people may be there beside the other's."""
    by_position: dict[str, dict[object, Tally]] = defaultdict(dict)
    for tally in tallies:
        if tally.cover and tally.cover.position and tally.low and tally.terms:
            largest = by_position[tally.cover.position]
            if _open_places(tally) >= _open_places(largest.get(tally.terms, tally)):
                largest[tally.terms] = tally

    for position, needs in by_position.items():
        cells = {tally: _cells(timeline, tally) for tally in needs.values()}
        pinned = _pinned(timeline, position)
        for tally, its in cells.items():
            beside = [other for other in cells if other is not tally and _share_a_cell(its, cells[other])]
            given = sum(bool(pinned.get((term.nurse, term.cells[0][0]), 0) & term.cells[0][1]) for term in tally.terms)
            most = max(_open_places(tally), given) + sum(map(_open_places, beside))
            yield replace(tally, rule=NO_SPARE_POSTS, low=None, high=most + tally.known, is_surcharge=False)


def _open_places(tally: Tally) -> int:
    return max(0, (tally.low or 0) - tally.known)


def _cells(timeline: Timeline, tally: Tally) -> dict[int, int]:
    """By day, the values that count for anyone. A double joins no two needs, as it has a position on each shift."""
    found: dict[int, int] = defaultdict(int)
    for term in tally.terms:
        for day, values in term.cells:
            found[day] |= values

    for day, values in found.items():
        singles = sum(1 << value for value in members(values) if len(timeline.options.cells[value]) == 1)
        found[day] = singles or values
    return found


def _share_a_cell(one: dict[int, int], other: dict[int, int]) -> bool:
    return any(values & other.get(day, 0) for day, values in one.items())


def _pinned(timeline: Timeline, position: str) -> dict[tuple[int, int], int]:
    in_it = timeline.options.in_position(position)
    return {
        (index, timeline.day_of(when)): in_it & 1 << timeline.options.read(text)
        for index, nurse in enumerate(timeline.ward.nurses)
        for when, text in nurse.pins.items()
        if text != OFF
    }
