"""The work on one level, with those before it held: a bound, a dive, and then whatever has been paying."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from scheduler.solver.lines.board import Board
from scheduler.solver.lines.columns import Relaxation
from scheduler.solver.lines.master import Prices
from scheduler.solver.lines.neighbourhoods import Neighbourhood
from scheduler.solver.lines.pool import Pool
from scheduler.solver.lines.tree import Tree
from scheduler.solver.search_state import Candidate, Proof

TURN_SECONDS = 1.0
ROOT_TOLERANCE = 0.01  # in the level's lightest steps
MOST_ROOT_ROWS = {True: 1300, False: 330}  # for the search that leads, and for another
ROOT_FIRST_SECONDS = 12.0  # after which the root and its dive get only half of the time
PLUNGES = 3  # in one neighbourhood


@dataclass
class _Method:
    run: Callable[[float], None]  # until a deadline
    used: float = 0.0  # seconds, which count for less while it is lucky
    luck: float = 1.0


class LevelSearch:
    def __init__(self, board: Board, level: int, lines: Pool, *, leads: bool) -> None:
        """`lines` are any that may be of use."""
        self._board = board
        self._level = level
        self.held = board.incumbent.costs[:level]
        self._current = Candidate(board.incumbent.answer, board.incumbent.costs[: level + 1])
        self._methods = [_Method(partial(self._reopen, Neighbourhood(board, by_days=by))) for by in (True, False)]
        self._guess: Prices | None = None
        self._lines = lines
        self._tree: Tree | None = None
        self._root: Relaxation | None = None  # until its first dive is over
        self._root_lead = ROOT_FIRST_SECONDS
        if len(board.tables.rows.knots) + len(board.nurses) <= MOST_ROOT_ROWS[leads]:
            self._root = Relaxation(board, self.held, self._current.answer, board.anything)
            self._root.borrow(lines)

    def take_turn(self, deadline: float) -> None:
        best = self._board.incumbent
        began = time.monotonic()
        if best.costs[: self._level + 1] < self._current.costs:
            self._current = Candidate(best.answer, best.costs[: self._level + 1])
        if self._root and self._root_lead > 0:
            self._work_at_root(self._root, min(deadline, began + TURN_SECONDS))
            self._root_lead -= time.monotonic() - began
            return

        method = min(self._methods, key=lambda method: method.used)
        before = self._current.costs
        method.run(deadline)
        seconds = time.monotonic() - began
        method.luck *= 0.9
        if self._current.costs < before:
            method.luck += 1
        method.used += seconds / (0.5 + method.luck)
        self._root_lead += seconds

    def _work_at_root(self, root: Relaxation, deadline: float) -> None:
        if self._tree:
            self._plunge(self._tree, deadline, hasty=True)
            if time.monotonic() < deadline:
                self._root = None
                self._methods.append(_Method(partial(self._plunge, self._tree), self._methods[0].used))
            return

        cost = self._current.costs[-1]
        known = self._board.state.lower_bound(self._level)
        lower_bound = int(min(root.solve(root.widest, known, cost - 1, ROOT_TOLERANCE, deadline).lower_bound, cost))
        self._board.prove(Proof(self.held, lower_bound))
        if time.monotonic() < deadline:
            self._tree = Tree(root, lower_bound, self._current)
            self._guess = root.centre
            self._lines = root.lines

    def _plunge(self, tree: Tree, deadline: float, *, hasty: bool = False) -> None:
        if tree.is_spent:
            self._methods = self._methods[:2]
        else:
            tree.plunge(min(deadline, time.monotonic() + TURN_SECONDS), hasty=hasty)
        self._board.prove(Proof(self.held, tree.lower_bound))
        if tree.found.costs < self._current.costs:
            self._current = tree.found

    def _reopen(self, neighbourhood: Neighbourhood, deadline: float) -> None:
        board = self._board
        current = self._current
        began = time.monotonic()
        allowed = np.where(neighbourhood.draw(), board.anything, 1 << current.answer.values)
        part = Relaxation(board, self.held, current.answer, allowed, self._guess)
        part.borrow(self._lines)
        tree = Tree(part, board.state.lower_bound(self._level), current)
        for _ in range(PLUNGES):
            tree.plunge(min(deadline, began + 3 * TURN_SECONDS), hasty=True, drifts=True)
            if tree.is_spent or tree.found.costs < current.costs or time.monotonic() > began + TURN_SECONDS / 2:
                break

        seconds = time.monotonic() - began
        self._current = tree.found
        if seconds > 3 * TURN_SECONDS:
            neighbourhood.resize(0.7)
        elif tree.found.costs == current.costs:
            neighbourhood.resize(1.06 if tree.lower_bound >= current.costs[-1] and seconds < TURN_SECONDS else 0.95)
