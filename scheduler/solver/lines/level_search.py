"""The work on one level, with those before it held: a bound, a dive, and then whatever has been paying."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from scheduler.solver.lines.arrays import Ints
from scheduler.solver.lines.blend import Blend
from scheduler.solver.lines.board import Board
from scheduler.solver.lines.diving import Pace, dive
from scheduler.solver.lines.neighbourhoods import Neighbourhood
from scheduler.solver.lines.rates import Anchor, Rates
from scheduler.solver.lines.root import Root
from scheduler.solver.lines.rota import Rota
from scheduler.solver.lines.tree import Tree
from scheduler.solver.search_state import Candidate, Proof


class LevelSearch:
    def __init__(self, board: Board, level: int, start: Candidate[Ints], anchors: list[Anchor]) -> None:
        self._board = board
        self._level = level
        self.held = start.costs[:level]
        self._best = self._current = start
        self._graphs = board.graphs_within(self.held)
        rates = Rates(board.tables, self.held, board.tuning.weighing, anchors)
        self.root = Root(board, self._graphs, rates, start.answer)
        self._tree: Tree | None = None
        self._rota = Rota[str](board.tuning.pacing.memory, board.tuning.pacing.least_luck)
        self._methods: dict[str, Callable[[], None]] = {
            "root": self._improve_root,
            "dive": self._dive_from_root,
            "days": partial(self._reopen, Neighbourhood(board, by_days=True)),
            "nurses": partial(self._reopen, Neighbourhood(board, by_days=False)),
            "tree": self._branch,
        }

    def take_turn(self) -> None:
        board = self._board
        if board.incumbent.costs < self._best.costs and self._cost(board.incumbent) < math.inf:
            self._best = self._current = board.incumbent
        name = self._rota.next(self._ready())
        began, cost, bound = board.work, self._cost(self._best), board.state.lower_bound(self._level)
        self._methods[name]()
        has_paid = self._cost(board.incumbent) < cost or board.state.lower_bound(self._level) > bound
        self._rota.charge(name, (board.work - began) * self._handicap(name), has_paid=has_paid)

    def _ready(self) -> dict[str, float]:
        """The methods that can have a turn. Those of the whole ward wait for the others if they would take long."""
        pacing, root = self._board.tuning.pacing, self.root
        wait = max(0.0, pacing.rounds_waited * root.blend.round_work - pacing.longest_turn)
        ready = {"root": 0.0, "dive": wait, "days": 0.0, "nurses": 0.0}
        is_behind = wait > 0 and root.cost > self._cost(self._best)  # a long dive from there would gain nothing
        if root.blend.rounds < pacing.root_rounds or is_behind:
            del ready["dive"]
        if root.doubt < pacing.rough_doubt and not (self._tree and self._tree.is_spent):
            ready["tree"] = wait
        return ready

    def _handicap(self, name: str) -> float:
        """The root has little more to give once it is near its bound, nor has a tree while the gap is wide."""
        pacing = self._board.tuning.pacing
        if name == "root":
            return max(1.0, min(pacing.most_handicap, pacing.rough_doubt / (self.root.doubt + 1e-9)))
        if name == "tree":
            gap = self._cost(self._best) - self.root.bound
            return max(1.0, min(pacing.most_handicap, gap / self.root.blend.rates.typical_step))
        return 1.0

    def _improve_root(self) -> None:
        self.root.improve()
        self._prove(self._board.tables.least_whole(self._level, self.root.bound))

    def _dive_from_root(self) -> None:
        self._dive_from(self.root.blend)

    def _branch(self) -> None:
        board = self._board
        tree = self._tree = self._tree or Tree(self.root.blend, self.root.bound)
        branching = board.tuning.branching
        if not tree.is_spent and tree.plunge(branching.depth) and board.rng.random() < branching.dives:
            self._dive_from(tree.blend)
        self._prove(tree.lower_bound)

    def _dive_from(self, blend: Blend) -> None:
        board = self._board
        fork = blend.fork(self._diving_rates())
        fork.beam = board.beam
        found = dive(fork, Pace(0, round(board.between(*board.tuning.diving.rounds))))
        self._consider(found)

    def _reopen(self, neighbourhood: Neighbourhood) -> None:
        board, current = self._board, self._current
        reopening = board.tuning.reopening
        allowed = np.where(neighbourhood.draw(), board.anything, 1 << current.answer)
        if not (allowed & (allowed - 1)).any():
            board.spend(1e6)  # as if it had looked, so that another method has its turn
            return
        part = Blend(board, self._graphs, self._diving_rates(), current.answer, allowed)
        part.follow(self.root.blend)
        found = dive(part, Pace(reopening.settling, reopening.rounds))
        neighbourhood.learn(self._cost(found) - self._cost(current))
        self._consider(found)

    def _consider(self, found: Candidate[Ints]) -> None:
        """The search goes on from a roster that is a little dearer, now and then, to get out of a rut."""
        board = self._board
        lightest = board.tables.steps[self._level, 0]
        leeway = board.tuning.reopening.leeway * lightest * board.rng.exponential()
        if self._cost(found) <= max(self._cost(self._current), self._cost(self._best) + leeway):
            self._current = found

    def _diving_rates(self) -> Rates:
        weighing = self._board.tuning.weighing
        return self.root.blend.rates.for_diving(
            self._board.between(*weighing.boost), self._board.between(*weighing.faint)
        )

    def _cost(self, candidate: Candidate[Ints]) -> float:
        """Endless if it leaves the holds."""
        return candidate.costs[self._level] if candidate.costs[: self._level] == self.held else math.inf

    def _prove(self, bound: float) -> None:
        self._board.prove(Proof(self.held, int(max(0, bound))))
