"""One nurse as the search sees her: something that offers lines of work."""

from typing import NamedTuple

import numpy as np

from scheduler.solver.lines.arrays import Floats, Ints
from scheduler.solver.lines.building import Graph
from scheduler.solver.lines.paths import add_up, follow, narrow
from scheduler.solver.lines.pricing import cheapest

USUAL_BEAM = 24
WIDE_BEAM = 600
ROUNDS_TO_FIND_ANY = 25


class Line(NamedTuple):
    values: Ints  # for each day
    amounts: Floats  # what it adds to each account, then to each row


class Quote(NamedTuple):
    line: Line | None  # one under the ceiling that was asked for, if any was found
    lower_bound: float  # no line is cheaper


class Nurse:
    def __init__(self, graph: Graph, allowed: Ints, entries: int, rng: np.random.Generator) -> None:
        self.graph = graph
        self._anything = self._allowed = allowed
        self._paths = graph.paths
        self._blank = np.zeros(entries)
        self._blank[: len(graph.constant)] = graph.constant
        self._has_constant = graph.constant.any()
        self._multipliers = np.zeros(len(graph.curves.knots))
        self._route = np.zeros(len(allowed), np.int64)
        self._seed = int(rng.integers(1 << 40))

    @property
    def has_one_line(self) -> bool:
        return len(self._paths.head) == len(self._route)

    def allow(self, allowed: Ints) -> None:
        """Keeps her quotes to some values on each day."""
        if allowed.tobytes() == self._allowed.tobytes():
            return
        if allowed.tobytes() == self._anything.tobytes():
            self._paths = self.graph.paths
        else:
            paths = self.graph.paths if (allowed & ~self._allowed).any() else self._paths
            self._paths = narrow(*paths[:3], self.graph.events, self.graph.curves.legal, allowed)
        self._allowed = allowed.copy()

    def quote(self, prices: Floats, ceiling: float = np.inf, jitter: float = 0.0, *, thorough: bool = False) -> Quote:
        """Her cheapest line, as far as she can find it. `jitter` varies each day's price a little."""
        _, events, curves, _ = self.graph
        fixed = float(self._blank.dot(prices)) if self._has_constant else 0.0
        rounds = ROUNDS_TO_FIND_ANY if ceiling == np.inf else 3 if thorough else 1
        self._seed += 1 << 20
        is_found, lower_bound = cheapest(
            self._paths, events, curves, prices, self._multipliers, ceiling - fixed,
            WIDE_BEAM if thorough else USUAL_BEAM, rounds, jitter, self._seed, self._route,
        )  # fmt: skip
        if not is_found and ceiling == np.inf and lower_bound < np.inf and not thorough:
            self._multipliers[:] = 0
            return self.quote(prices, ceiling, jitter, thorough=True)
        return Quote(self._line() if is_found else None, lower_bound + fixed)

    def line_of(self, values: Ints) -> Line | None:
        """None if the values break one of her own musts."""
        return self._line() if follow(self.graph.paths, self.graph.events, values, self._route) else None

    def _line(self) -> Line | None:
        amounts = self._blank.copy()
        is_legal = add_up(self.graph.events, self.graph.curves, self._route, amounts)
        return Line(self.graph.events.value[self._route], amounts) if is_legal else None
