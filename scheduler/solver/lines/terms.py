"""The terms of many tallies as arrays, without what is settled before the search begins."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, count
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Flags, Ints, ranges, run_starts
from scheduler.solver.lines.numbering import Numbering
from scheduler.tally import Cells, Tally


class Matches(NamedTuple):
    """The patterns of all nurses, in order of nurse."""

    nurse: Ints
    cells: Ints  # rows of (match, day, values), in order
    first: Ints  # where each match's cells begin


class Terms(NamedTuple):
    """In order of tally."""

    tally: Ints
    match: Ints
    coefficient: Ints

    def only(self, is_kept: Flags) -> "Terms":
        return Terms._make(part[is_kept] for part in self)


def flattened(tallies: Sequence[Tally], numbering: Numbering) -> tuple[Matches, Terms, Ints]:
    """Also returns what is certain to be added to each tally."""
    terms = list(chain.from_iterable([tally.terms for tally in tallies]))
    numbers: dict[Cells, int] = defaultdict(count().__next__)
    patterns = np.fromiter(map(numbers.__getitem__, map(itemgetter(2), terms)), np.int64, len(terms))
    coefficients, nurses = (np.fromiter(map(itemgetter(part), terms), np.int64, len(terms)) for part in (0, 1))
    pairs, match_of = np.unique(nurses * len(numbers) + patterns, return_inverse=True)
    match_nurses, match_patterns = np.divmod(pairs, max(1, len(numbers)))
    matches = _matches(match_nurses, match_patterns, list(numbers), numbering)

    owners = np.repeat(np.arange(len(tallies)), np.array([len(tally.terms) for tally in tallies], np.int64))
    can_hold = np.ones(len(pairs), bool)
    can_hold[matches.cells[matches.cells[:, 2] == 0, 0]] = False
    found = Terms(owners, match_of, coefficients).only(can_hold[match_of])
    certain = np.zeros(len(tallies), np.int64)
    settled = _settled_parts(matches, found, numbering)
    np.add.at(certain, found.tally, settled.added)
    found = found._replace(coefficient=found.coefficient - settled.taken)
    return matches, found.only(found.coefficient != 0), certain


def _matches(nurses: Ints, places: Ints, patterns: list[Cells], numbering: Numbering) -> Matches:
    """One for each nurse and place among the patterns."""
    masks: dict[int, int] = defaultdict(count().__next__)
    cells = np.array([(day, masks[values]) for pattern in patterns for day, values in pattern], np.int64).reshape(-1, 2)
    lengths = np.array([len(pattern) for pattern in patterns], np.int64)
    match, row = ranges((lengths.cumsum() - lengths)[places], lengths[places])
    days, mask_places = cells[row].T
    values = numbering.masks(nurses[match], days, mask_places, list(masks))
    return Matches(nurses, np.stack([match, days, values], axis=1), np.concatenate([[0], lengths[places].cumsum()]))


class _Settled(NamedTuple):
    """By term."""

    taken: Ints  # from its coefficient
    added: Ints  # to what is known of its tally


def _settled_parts(matches: Matches, terms: Terms, numbering: Numbering) -> _Settled:
    """Where neighbouring terms share out all the values of one cell, the least of their coefficients is certain.

    So a study day of an odd length leaves the steps of her hours as they were.
    """
    lengths = np.diff(matches.first)[terms.match]
    taken = np.where(lengths == 0, terms.coefficient, 0)
    added = taken.copy()
    lone = np.flatnonzero(lengths == 1)
    if not len(lone):
        return _Settled(taken, added)

    nurses = matches.nurse[terms.match[lone]]
    _, days, values = matches.cells[matches.first[terms.match[lone]]].T
    starts = run_starts(terms.tally[lone], nurses, days)
    anything = numbering.anything[nurses[starts], days[starts]]
    is_shared_out = (np.bitwise_or.reduceat(values, starts) == anything) & (np.add.reduceat(values, starts) == anything)
    least = np.minimum.reduceat(terms.coefficient[lone], starts) * is_shared_out
    taken[lone] = np.repeat(least, np.diff(starts, append=len(lone)))
    added[lone[starts]] = least
    return _Settled(taken, added)
