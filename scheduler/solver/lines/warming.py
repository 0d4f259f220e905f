"""Compiles the line search ahead of its first use, by solving a tiny ward."""

import subprocess
import time

from scheduler.lowering import lower
from scheduler.processes import python_running
from scheduler.solver.lines.messages import NoPost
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
    from scheduler.solver.lines.board import Board  # numba is slow to load, and only this process needs it
    from scheduler.solver.lines.search import search

    board = Board(tabulate(lower(Ward.model_validate(_WARD))), NoPost(), 0)
    search(board, time.monotonic() + 600)
    board.nurses[0].line_of(board.incumbent.answer.values[0])


if __name__ == "__main__":
    main()
