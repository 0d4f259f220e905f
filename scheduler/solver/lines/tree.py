"""Branch and price: fixes the cells that the mix is surest of until it is one roster. Run to its end, it is a proof."""

import heapq
import itertools
import math
import time
from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Floats, Ints
from scheduler.solver.lines.board import EXACT_UP_TO, Schedule
from scheduler.solver.lines.columns import Relaxation
from scheduler.solver.search_state import Candidate

PACE = 0.1  # the part of the split cells that one step may fix
SURE = 0.7  # the share from which cells are fixed several at a time
WOBBLE = 0.1  # added to shares at random, so that plunges differ
HASTY_TOLERANCE = 0.3  # in the level's lightest steps

Fix = tuple[int, int, int]  # a nurse's place, a day, and the values that she may have


class Choice(NamedTuple):
    earlier: "Choice | None"
    fix: Fix


class Tree:
    def __init__(self, relaxation: Relaxation, lower_bound: float, start: Candidate[Schedule]) -> None:
        """`start` and `found` have their costs up to the level that is minimised."""
        self._relaxation = relaxation
        self._level = len(relaxation.held)
        self.found = start  # the best roster that it has seen, and the latest of equals
        self._cost = start.costs[self._level]  # to beat; it never rises
        self._order = itertools.count()
        self._open: list[tuple[float, float, int, Choice | None]] = [(lower_bound, 0.0, 0, None)]
        self._given_up = math.inf  # the least bound of a branch that was left unsearched

    @property
    def lower_bound(self) -> int:
        """No roster in the tree costs less."""
        cost = self._cost if self._cost < EXACT_UP_TO else self._cost * (1 - 1e-9)
        return int(min(self._given_up, self._open[0][0] if self._open else math.inf, cost))

    @property
    def is_spent(self) -> bool:
        return not self._open or self._open[0][0] >= self._cost

    def plunge(self, deadline: float, *, hasty: bool = False, drifts: bool = False) -> None:
        """Goes down from the most hopeful open branch.

        If `hasty`, it stops where the mix looks too dear, without a proof of that. If it `drifts`, it also seeks
        rosters that are only as good as the best, and does not come back to where it stopped.
        """
        relaxation = self._relaxation
        board = self._relaxation.board
        lower_bound, value, _, choice = heapq.heappop(self._open)
        while not board.is_over and time.monotonic() < deadline:
            self._cost = min(self._cost, board.incumbent.costs[self._level])
            allowed = self._allowed(choice)
            cutoff = self._cost if drifts else self._cost - 1
            tolerance = HASTY_TOLERANCE if hasty else 0.0
            lower_bound, value, shares = relaxation.solve(allowed, lower_bound, cutoff, tolerance, deadline)
            if shares is None:
                self._given_up = min(self._given_up, lower_bound)
                return
            self._offer(relaxation.schedule())
            if time.monotonic() >= deadline:
                break
            fixes = self._surest(shares)
            if lower_bound >= self._cost + (1 if drifts and fixes else 0):
                return
            if hasty and (value > cutoff + 0.5 or not fixes):
                if not drifts:
                    break
                self._given_up = min(self._given_up, lower_bound)
                return
            if not (fixes := fixes or _any_open_cell(allowed, shares)):
                return
            for nurse, day, values in fixes:
                self._keep(lower_bound, value, Choice(choice, (nurse, day, ~values)))
                choice = Choice(choice, (nurse, day, values))
            value = min(value, self._open[0][1]) - 1e-6  # so that a plunge that is cut short is taken up first
        self._keep(lower_bound, value, choice)

    def _offer(self, schedule: Schedule) -> None:
        costs = self._relaxation.board.offer(schedule)[: self._level + 1]
        if costs <= self.found.costs:
            self.found = Candidate(schedule, costs)
        if costs[:-1] <= self._relaxation.held:
            self._cost = min(self._cost, costs[-1])

    def _keep(self, lower_bound: float, value: float, choice: Choice | None) -> None:
        heapq.heappush(self._open, (lower_bound, value, next(self._order), choice))

    def _allowed(self, choice: Choice | None) -> Ints:
        allowed = self._relaxation.widest.copy()
        while choice:
            choice, (nurse, day, values) = choice
            allowed[nurse, day] &= values
        return allowed

    def _surest(self, shares: Floats) -> list[Fix]:
        """Nothing if the mix is one roster."""
        split = np.argwhere((shares > 1e-4) & (shares < 1 - 1e-4))
        sureness = shares[tuple(split.T)]
        order = np.argsort(-sureness - WOBBLE * self._relaxation.board.rng.random(len(split)))
        chosen = [*order[:1], *(place for place in order[1 : int(PACE * len(split))] if sureness[place] >= SURE)]
        return [(nurse, day, 1 << value) for nurse, day, value in split[chosen].tolist()]


def _any_open_cell(allowed: Ints, shares: Floats) -> list[Fix]:
    """For a mix that is one roster, but whose lower bound falls short of proving it the best."""
    cells = np.argwhere(allowed & (allowed - 1))[:1].tolist()
    return [(nurse, day, 1 << int(shares[nurse, day].argmax())) for nurse, day in cells]
