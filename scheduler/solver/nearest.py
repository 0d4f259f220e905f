"""For a ward that is impossible: the roster that bends its musts least."""

import math
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from threading import Event

from scheduler.grid import to_roster
from scheduler.judging import score_lines
from scheduler.lowering import lower
from scheduler.problem import Level, Objective, Priced, Problem
from scheduler.result import Progress, Result
from scheduler.solver.budget import Budget
from scheduler.solver.continuing import Standing
from scheduler.solver.highs import Highs
from scheduler.solver.priorities import settle
from scheduler.solver.programme import Programme
from scheduler.solver.reporter import Reporter
from scheduler.solver.tidying import without_spare_duties
from scheduler.tally import Rank, Tally
from scheduler.ward import Ward

ONE_SHIFT = 1440  # the price of missing a must by one shift, whether it counts shifts or minutes


def nearest(
    ward: Ward,
    *,
    standing: Standing | None = None,
    time_limit: float,
    stop: Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Cover bends first, then contracts and arrangements, and rest last. Leave never does.

    The result's score lists the breaches. It is `optimal` when it is proven that none is nearer.
    """
    budget = Budget.of(time_limit, stop)
    began = time.monotonic()
    problem = lower(ward, standing.draft, standing.told) if standing else lower(ward)
    bound = standing.bind(problem) if standing else problem
    for highest in (Rank.COVER, Rank.ARRANGEMENT, Rank.REST):
        reporter = Reporter(softened(bound, highest), began, on_progress)
        state = settle(Programme(reporter.problem), Highs, budget, report=reporter.report)
        if not state.infeasible:
            break

    if state.incumbent is None:
        return Result("unknown", reporter.seconds)
    lines = without_spare_duties(reporter.problem, state.incumbent.answer)
    return Result(state.status, reporter.seconds, to_roster(problem.timeline, lines), score_lines(problem, lines))


def softened(problem: Problem, highest: Rank) -> Problem:
    """Turns the musts up to a rank into goals that come before all the others."""
    musts: list[Tally] = []
    bending: dict[Rank, dict[str, list[Priced]]] = defaultdict(lambda: defaultdict(list))
    for tally in problem.musts:
        ranks = tally.rule.rank(short=True), tally.rule.rank(short=False)
        sides = [(ranks[0], replace(tally, high=None)), (ranks[1], replace(tally, low=None))]
        for rank, side in [(ranks[0], tally)] if ranks[0] == ranks[1] else sides:
            if rank > highest:
                musts.append(side)
            else:
                largest = max((abs(term.coefficient) for term in side.terms), default=1) or 1
                price = max(1, ONE_SHIFT // largest)
                bending[rank][side.rule.name].append(Priced(side, price, price))

    levels = []
    for rank in sorted(bending, reverse=True):
        levels.append(Level.of(-rank, [_objective(tallies) for tallies in bending[rank].values()]))
        if rank == Rank.COVER:  # of equal shortfalls, 1 from a shift of 9 is better than 1 from a shift of 2
            shares = [[_by_share(priced) for priced in tallies] for tallies in bending[rank].values()]
            levels.append(Level.of(0, [_objective(tallies) for tallies in shares]))
    return replace(problem, musts=tuple(musts), levels=(*levels, *problem.levels))


def _by_share(priced: Priced) -> Priced:
    price = max(1, priced.under // max(1, priced.tally.low or priced.tally.high or 0))
    return Priced(priced.tally, price, price)


def _objective(tallies: list[Priced]) -> Objective:
    unit = math.gcd(*(priced.under for priced in tallies))
    reduced = tuple(Priced(tally, price // unit, price // unit) for tally, price, _ in tallies)
    return Objective(tallies[0].tally.rule, reduced, 0, Fraction(1), Fraction(unit))
