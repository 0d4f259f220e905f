"""Wardroster's engine: load a ward, solve it, judge a roster.

The names below are its whole public interface. Its other modules may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from scheduler.errors import InputError
    from scheduler.findings import Finding
    from scheduler.formats.files import load_roster, load_roster_and_leave, load_ward, save_roster, save_ward
    from scheduler.grid import Roster
    from scheduler.judging import GoalScore, Score, judge
    from scheduler.result import Progress, Result
    from scheduler.solver.solving import solve, write_lp
    from scheduler.ward import Ward

__all__ = [
    "Finding",
    "GoalScore",
    "InputError",
    "Progress",
    "Result",
    "Roster",
    "Score",
    "Ward",
    "judge",
    "load_roster",
    "load_roster_and_leave",
    "load_ward",
    "save_roster",
    "save_ward",
    "solve",
    "write_lp",
]

_HOMES = {
    "errors": ("InputError",),
    "findings": ("Finding",),
    "formats.files": ("load_roster", "load_roster_and_leave", "load_ward", "save_roster", "save_ward"),
    "grid": ("Roster",),
    "judging": ("GoalScore", "Score", "judge"),
    "result": ("Progress", "Result"),
    "solver.solving": ("solve", "write_lp"),
    "ward": ("Ward",),
}


def __getattr__(name: str) -> object:
    """Imports a name when it is first used, so that a search process starts without the rest of the engine."""
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
