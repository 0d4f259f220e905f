"""Decides which of a nurse's counts her graph has room for, and builds it."""

import math

from scheduler.solver.lines.paths import label_work
from scheduler.solver.lines.pricing import Graph
from scheduler.solver.lines.survey import Survey
from scheduler.solver.lines.tables import Own, Tables
from scheduler.solver.lines.tuning import Tuning

_LARGEST_COUNT = 2**31 - 1


class TooTangled(Exception):
    """A nurse's patterns alone make too large a graph, or one of her counts is too large to keep."""


class Builder:
    """Remembers which rules' counts fitted, so that like contracts are built at the first try."""

    def __init__(self, tables: Tables, tuning: Tuning) -> None:
        self._tables = tables
        self._sizes = sizes = tuning.graphs
        self._room = min(sizes.roomy_work * tables.days, sizes.ward_work / len(tables.nurses))
        self._resource_room = tuning.mixing.resource_room // len(tables.nurses)
        self._fitted: dict[tuple[tuple[str, int], ...], tuple[str, ...]] = {}
        self.work = 0  # in nanoseconds

    def build(self, nurse: int, own: Own) -> Graph:
        survey = Survey(own, self._tables.anything[nurse], self._tables.values, self._resource_room)
        if abs(survey.reach).max(initial=0) > _LARGEST_COUNT:
            raise TooTangled
        graph = self._largest_that_fits(survey)
        self.work += survey.work
        return graph

    def _largest_that_fits(self, survey: Survey) -> Graph:
        sizes = self._sizes
        roomy_nodes = sizes.roomy_nodes * self._tables.days
        families = survey.families()
        contract = tuple((name, round(math.log2(min(width, 2**12)))) for name, width in families.items())

        # What fitted for a nurse with like counts will most likely fit for her.
        if contract in self._fitted and (graph := survey.graph(self._fitted[contract], 2 * roomy_nodes)):
            return graph

        # The smallest graph holds just her patterns.
        graph = survey.graph((), roomy_nodes) or survey.graph((), sizes.most_nodes * self._tables.days)
        if graph is None:
            raise TooTangled

        # Take each rule's counts into the nodes while there is room. Those of two values always have some.
        held: tuple[str, ...] = ()
        for name, width in families.items():
            work = self._work(graph)
            room = self._room * (1 if held else sizes.first_family)
            room = max(room, 2 * work) if width <= sizes.narrow_width else room
            if min(width, 4) ** 0.5 * work > room:
                continue
            larger = survey.graph((*held, name), min(roomy_nodes, int(sizes.first_family * self._room)))
            if larger is None and width > sizes.narrow_width:
                break  # the rest are wider still, and a try that fails is the slowest
            if larger and self._work(larger) <= room:
                graph = larger
                held = (*held, name)
        self._fitted[contract] = held
        return graph

    def _work(self, graph: Graph) -> float:
        """Of pricing it, in arcs."""
        return len(graph.paths.head) + label_work(graph.paths) / self._sizes.labels_to_an_arc
