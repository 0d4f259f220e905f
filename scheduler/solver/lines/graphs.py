"""The graphs of several nurses, in a list that compiled code can read."""

from collections.abc import Sequence

import numpy as np
from numba.typed import List

from scheduler.solver.lines.arrays import Floats, Ints
from scheduler.solver.lines.compiled import compiled
from scheduler.solver.lines.loose import Steering
from scheduler.solver.lines.paths import add_up, follow, label_work, narrow
from scheduler.solver.lines.pricing import Graph


def listed(graphs: Sequence[Graph]) -> list[Graph]:
    """numba would compile its list's own methods anew in each process, so they are called from cached functions."""
    found = _list_of(graphs[0])
    for graph in graphs[1:]:
        _append(found, graph)
    return found


@compiled
def _list_of(graph: Graph) -> list[Graph]:
    graphs = List()
    graphs.append(graph)
    return graphs


@compiled
def _append(graphs: list[Graph], graph: Graph) -> None:
    graphs.append(graph)


@compiled
def narrowed(graphs: list[Graph], nurses: Ints, allowed: Ints, room: int) -> tuple[list[Graph], int]:
    """Those nurses' graphs, kept to the values that `allowed` has for each of them in turn, and the work.

    One has its resource if its arcs times its labels fit in the room.
    """
    found = List()
    work = 0
    for place in range(len(nurses)):
        whole, events, curves, constant, (multipliers, strides, heat) = graphs[nurses[place]]
        paths = whole
        values = whole.allowed & allowed[place]
        is_narrower = (values != whole.allowed).any()
        for attempt in range(2):
            if label_work(paths) > room if attempt else is_narrower:
                paths = narrow(paths.first, paths.head, paths.event, events, curves.legal, values, attempt == 0)
                work += 5000 + 4 * len(whole.windows) + 3 * len(events.cell) + (20 + 2 * len(heat)) * len(paths.head)
        found.append(Graph(paths, events, curves, constant, Steering(multipliers.copy(), strides.copy(), heat.copy())))
    return found, work


@compiled
def add_amounts(graphs: list[Graph], nurses: Ints, roster: Ints, amounts: Floats) -> bool:
    """Adds what those nurses' lines put in each account, then each row. False if one breaks a must of her own."""
    route = np.empty(roster.shape[1], np.int64)
    for nurse in nurses:
        paths, events, curves, constant, _ = graphs[nurse]
        if not follow(paths, events, roster[nurse], route):
            return False
        if not add_up(events, curves, constant, roster[nurse], route, amounts):
            return False
    return True
