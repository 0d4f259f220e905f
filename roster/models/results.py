"""What a job's row holds of its solver's news. The engine may say more than is named here, and that is kept."""

from typing import Literal, NotRequired

from pydantic import with_config
from typing_extensions import TypedDict

from roster.models.texts import StoredText

StoredRoster = dict[str, list[str | None]]  # by membership's id, a cell's spelling or None for each day

_KEEPS_THE_REST = with_config(extra="allow")


class GoalProgress(TypedDict):
    rule: str
    priority: int
    reached: StoredText


class JobProgress(TypedDict, total=False):
    activity: StoredText
    goals: list[GoalProgress]
    headroom: StoredText


@_KEEPS_THE_REST
class StoredFinding(TypedDict):
    rule: str
    title: NotRequired[StoredText]  # the rule's name, as it is shown
    message: StoredText


class StoredRemark(TypedDict):
    message: StoredText


class StoredGroup(StoredRemark):
    people: int


class StoredHire(TypedDict):
    skills: list[str]
    contract: str | None
    people: int


@_KEEPS_THE_REST
class StoredTrade(TypedDict):
    rule: str
    key: Literal["allowance", "tolerance"]
    figure: float
    message: StoredText
    costs: list[StoredRemark]
    roster: StoredRoster


class TriedGoal(TypedDict):
    rule: str


@_KEEPS_THE_REST
class JobResult(TypedDict, total=False):
    status: str
    out_of_memory: bool
    conflict: list[StoredFinding]
    conflict_is_irreducible: bool
    has_stalled: bool
    headroom: StoredText  # how much better a roster could at most be
    rerun: dict[str, str | int | float] | None  # the arguments with which the search finds its roster again

    # Of a search for hires.
    hires: list[StoredHire]
    fewest: int
    at_least: list[StoredGroup]

    # Of a search for what would ease a roster.
    trades: list[StoredTrade]
    tried: list[TriedGoal]

    # Of a staffing plan: by department and role, the people in each band.
    staff: dict[str, dict[str, list[int]]] | None
    payroll: float | None
