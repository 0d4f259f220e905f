"""A cost that grows with the gap, so that two narrow gaps are better than one wide one."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from scheduler.tally import Tally

STEPS = 4  # a gap of g steps costs g + (g - 1) + ..., up to this many terms


def surcharges(tallies: Iterable[Tally]) -> Iterator[Tally]:
    """What a goal's tallies cost again, for each further step of their gaps."""
    for tally in _with_patterns_added_up(tallies):
        for steps in range(1, STEPS):
            wider = widened(tally, steps)
            if wider.low is not None or wider.high is not None:
                yield replace(wider, is_surcharge=True)


def widened(tally: Tally, steps: int) -> Tally:
    """With its limits so many steps further out. One that no total can fall under is dropped."""
    low = high = None
    if tally.low is not None:
        low = tally.low - steps * tally.step
        if low <= tally.known + sum(term.coefficient for term in tally.terms if term.coefficient < 0):
            low = None
    if tally.high is not None:
        high = tally.high + steps * tally.step
    return replace(tally, low=low, high=high)


def _with_patterns_added_up(tallies: Iterable[Tally]) -> Iterator[Tally]:
    """Each occurrence of a pattern has a tally of its own, but her gap is all of them."""
    by_nurse: dict[tuple[int, ...], list[Tally]] = {}
    for tally in tallies:
        if tally.nurses and tally.only_counts_up:
            by_nurse.setdefault(tally.nurses, []).append(tally)
        else:
            yield tally

    for hers in by_nurse.values():
        terms = tuple(term for tally in hers for term in tally.terms)
        yield replace(hers[0], terms=terms, low=None, high=0, known=0)
