"""The options among which a search chooses, for each nurse and day."""

import math
from collections import defaultdict
from functools import cache
from itertools import product
from typing import TYPE_CHECKING

from scheduler.parts.cells import Assignment, Cell
from scheduler.parts.references import OFF
from scheduler.tally import Possible
from scheduler.words import Words, say

if TYPE_CHECKING:
    from scheduler.timeline import Timeline

MOST_OPTIONS = 300  # for one nurse on one day
Posts = frozenset[tuple[str, str]]  # a shift's code, and a position on it


class Offers:
    """Each shift and the day off; the ward's combinations; and the positions that a need asks for and she may fill.

    The shifts that are given by hand only are among them, so that the judge knows them. A built-in rule bars those.
    """

    def __init__(self, timeline: "Timeline") -> None:
        self._timeline = timeline
        self._options = timeline.options
        self._with_posts = cache(self._variants)
        self.excess: Words = ""  # why no search can be made, if someone has too many

        ward = timeline.ward
        by_hand = {shift.code for shift in ward.shifts if shift.by_hand}
        together = [(shift.code,) for shift in ward.shifts] + [tuple(codes) for codes in ward.combinations]
        self._handed_out = tuple(
            self._options.reader.in_order([Assignment(code) for code in codes])
            for codes in together
            if by_hand.isdisjoint(codes)
        )

        self._asked: dict[int, set[tuple[str, str]]] = defaultdict(set)
        for rule in ward.rules:
            for day, code, position in rule.posts(timeline) if rule.enabled else ():
                self._asked[timeline.wrap(day)].add((code, position))
        self.values: Possible = [self._line(nurse) for nurse in range(len(ward.nurses))]

    def _line(self, nurse: int) -> list[int]:
        timeline = self._timeline
        line = [self._options.plain | self._options.blank] * timeline.days
        if timeline.ward.combinations or self._asked:
            for day in range(timeline.days):
                if timeline.available(nurse, day):
                    line[day] |= self._offer(nurse, day, self._handed_out)

        for when, text in timeline.ward.nurses[nurse].pins.items():
            if text != OFF:
                day = timeline.day_of(when)
                line[day] |= 1 << self._options.read(text)
                line[day] |= self._offer(nurse, day, (self._options.reader.read(text),))
        return line

    def _offer(self, nurse: int, day: int, cells: tuple[Cell, ...]) -> int:
        timeline = self._timeline
        posts: Posts = frozenset()
        if day in self._asked and timeline.nurse_on(nurse, day).counts_toward_cover:
            hers = timeline.positions_for(nurse, day)
            posts = frozenset(post for post in self._asked[day] if post[1] in hers)

        count, mask = self._with_posts(cells, posts)
        if count > MOST_OPTIONS and not self.excess:
            self.excess = say(
                "{nurse} could be given {count} different duties on {day}, and a search can choose among {limit}."
                " Allow fewer combinations, or ask for fewer positions on their shifts.",
                nurse=timeline.ward.person(timeline.ward.nurses[nurse].key),
                count=count,
                day=timeline.date(day),
                limit=MOST_OPTIONS,
            )
        return mask

    def _variants(self, cells: tuple[Cell, ...], posts: Posts) -> tuple[int, int]:
        """How many ways there are to have one of those cells, in any of the posts or none, and their mask."""

        def ways(each: Assignment) -> list[Assignment]:
            if each.position:
                return [each]
            return [each, *(each._replace(position=name) for code, name in sorted(posts) if code == each.code)]

        count = sum(math.prod(len(ways(each)) for each in cell) for cell in cells)
        mask = 0
        if count <= MOST_OPTIONS:
            for cell in cells:
                for variant in product(*map(ways, cell)):
                    mask |= 1 << self._options.value_of(variant)
        return count, mask
