"""Compiles the line search ahead of its first use, by taking each of its steps on a tiny ward."""

import subprocess

from scheduler.lowering import lower
from scheduler.processes import python_running
from scheduler.solver.lines.messages import NoPost
from scheduler.solver.lines.numbering import Numbering
from scheduler.solver.lines.tabulating import tabulate
from scheduler.ward import Ward

_WARD = {
    "name": "Warm-up",
    "period": {"start": "2027-01-04", "days": 7},
    "shifts": [{"code": "D", "start": "07:00", "end": "15:00"}],
    "nurses": [{"name": "A"}, {"name": "B"}],
    "rules": [
        {"kind": "count", "name": "Shifts", "most": 5},
        {"kind": "count", "name": "Weekends", "on": ["weekend"], "most": 1},
        {"kind": "cover", "name": "Cover", "needs": [{"target": 2}], "goal": {}},
    ],
}


def warm_up() -> None:
    """In a process of its own. It takes a second if the search is compiled already."""
    subprocess.run(python_running("scheduler.solver.lines.warming"), stdin=subprocess.DEVNULL, check=False)


def main() -> None:
    # numba is slow to load, and only this process needs it.
    from scheduler.solver.lines.blend import Blend
    from scheduler.solver.lines.board import Board
    from scheduler.solver.lines.rates import Rates
    from scheduler.solver.lines.tuning import Tuning

    problem = lower(Ward.model_validate(_WARD))
    board = Board(tabulate(problem, Numbering(problem)), NoPost(), 0, Tuning())
    start = 0 * board.anything + 1
    blend = Blend(board, board.graphs, Rates(board.tables, (0,), board.tuning.weighing), start)
    blend.bound(1)
    blend.restrict(board.anything)
    blend.lean(blend.cell_shares[:, :, 0].copy(), 0.0, 1.0)
    blend.advance(holds_may_fall=True)
    blend.rounded()


if __name__ == "__main__":
    main()
