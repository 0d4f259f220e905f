"""The smallest change to a roster that copes with an absence, or grants a wish."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, datetime
from threading import Event
from typing import ClassVar

from scheduler.errors import InputError
from scheduler.grid import Roster, to_lines, to_roster
from scheduler.judging import score_reading
from scheduler.lowering import lower
from scheduler.parts.references import OFF
from scheduler.past import still_open
from scheduler.problem import Level, Problem
from scheduler.reading import Reading
from scheduler.result import Progress, Result
from scheduler.rules.base import Rule
from scheduler.rules.shift_words import shift_titles
from scheduler.solver.budget import Budget
from scheduler.solver.highs import Highs
from scheduler.solver.keeping import (
    barring,
    cell_of,
    fewest_changes,
    is_a_clash,
    keeping_what_was_given,
    level_of,
    only_what_is_open,
)
from scheduler.solver.priorities import settle
from scheduler.solver.programme import Programme
from scheduler.solver.reporter import Reporter
from scheduler.solver.search_state import Candidate, Proof, SearchState
from scheduler.solver.solving import explained
from scheduler.tally import Tally
from scheduler.ward import Ward
from scheduler.words import Words, say

TIE_BREAK_SECONDS = 1.0  # for the goals to choose among the smallest changes


class _Wish(Rule):
    built_in_title: ClassVar[Words] = say("The wish")


_WISH = _Wish(kind="wish", name="The wish")


def repair(
    ward: Ward,
    roster: Roster,
    *,
    now: datetime,
    wish: tuple[str, date] | None = None,
    time_limit: float,
    stop: Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Clears each shift on leave, or grants one nurse's wish for one day, with no new or worse breach.

    It is `optimal` when it is proven that no fewer cells would do. Nothing that has begun by `now` changes.
    """
    budget = Budget.of(time_limit, stop)
    began = time.monotonic()
    whole = lower(ward, roster)
    reading = Reading.of(whole, to_lines(whole.timeline, roster))
    problem = _repair_problem(reading, now, wish)
    reporter = Reporter(problem, began, on_progress)
    state = settle(Programme(problem), Highs, budget, report=reporter.report)
    if state.infeasible:
        return explained(problem, budget, reporter)
    if state.incumbent is None:
        return Result("unknown", reporter.seconds)

    lines = state.incumbent.answer
    if whole.levels and state.status == "optimal":
        ties = replace(problem, levels=(*problem.levels, *whole.levels))
        tied = SearchState(len(ties.levels), Candidate(lines, ties.costs(lines)))
        for level, cost in enumerate(state.incumbent.costs):
            tied.prove(Proof(state.incumbent.costs[:level], cost))
        best = settle(Programme(ties), Highs, budget.at_most(TIE_BREAK_SECONDS), state=tied).incumbent
        lines = best.answer if best else lines
    return Result(
        state.status, reporter.seconds, to_roster(whole.timeline, lines), score_reading(reading.moved_to(lines))
    )


def _repair_problem(reading: Reading, now: datetime, wish: tuple[str, date] | None) -> Problem:
    lines = reading.lines
    problem = keeping_what_was_given(reading.problem, lines)
    timeline = problem.timeline
    possible = still_open(timeline, lines, now)
    clashes = {tally for tally in reading.unmet if is_a_clash(tally) and not wish}
    to_clear = {cell for cell in map(cell_of, clashes) if cell and possible[cell[0]][cell[1]] & timeline.blank}

    musts = []
    for tally in problem.musts:
        is_cleared = cell_of(tally) in to_clear
        if is_cleared and tally in clashes:
            musts.append(tally)
        elif not (is_cleared and tally.rule.kind == "pins"):  # leave beats a pin
            musts.append(_no_worse(tally, reading.totals[tally] if tally in reading.totals else tally.total(lines)))
    musts += [*only_what_is_open(problem.domain, possible), *_granting(reading, wish)]
    levels = (*_holding_cover(reading), fewest_changes(problem.domain, lines))
    return replace(problem, musts=tuple(musts), levels=levels)


def _no_worse(tally: Tally, total: int) -> Tally:
    if tally.allows(total):
        return tally
    return replace(tally, low=total) if tally.shortfall(total) else replace(tally, high=total)


def _granting(reading: Reading, wish: tuple[str, date] | None) -> Iterator[Tally]:
    if wish is None:
        return

    timeline = reading.problem.timeline
    (key, when) = wish
    nurse = list(timeline.ward.names).index(key)
    codes = [*timeline.bits, OFF]
    sheet = timeline.ward.nurses[nurse].wishes
    granting = [code for code in codes if sheet and sheet.grants(when, code, codes)]
    if not granting:
        raise InputError(f"{timeline.ward.names[key]} has no wish for {when}")
    others = timeline.options.holding(code for code in timeline.bits if code not in granting)
    if OFF not in granting:
        others |= timeline.blank
    yield barring(
        _WISH, nurse, timeline.day_of(when), others, say("gets {shifts}", shifts=shift_titles(timeline.ward, granting))
    )


def _holding_cover(reading: Reading) -> Iterator[Level]:
    """A ward whose cover is only a goal would else be "repaired" by leaving the shift empty."""
    problem = reading.problem
    if any(tally.cover and tally.low for tally in problem.musts):
        return
    for level in problem.levels:
        tallies = [priced.tally for objective in level.objectives for priced in objective.tallies]
        if cover := [tally for tally in tallies if tally.cover and tally.low]:
            yield level_of(cover[0].rule, [replace(_no_worse(t, reading.totals[t]), high=None) for t in cover])
            return
