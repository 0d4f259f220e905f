"""A ward as it stood at one moment. It refers to people by id, so it holds no one's name."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Annotated, Any, NamedTuple
from zoneinfo import ZoneInfo

from pydantic import BaseModel, Field

from roster.models.entries import Key, StoredCells
from roster.models.plans import StoredPlan
from roster.models.shaped import BY_NAME
from roster.models.spelling import Speller
from scheduler import Roster, Ward
from scheduler.formats.json_files import WARD_FILE
from scheduler.parts.shifts import Shift


class Snapshot(BaseModel, defer_build=True):
    # A ward file, less the nurses' names. A whole Ward is slow to check, so each reader checks only its own part.
    ward: dict[str, Any] = Field(default_factory=dict)
    shift_ids: dict[str, int] = Field(default_factory=dict)  # by code
    positions: dict[int, str] = Field(default_factory=dict)  # their names, by number

    @property
    def facts(self) -> dict[str, Any]:
        """What the file says, read as any ward file is."""
        return WARD_FILE.unwrapped(self.ward, "snapshot")

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.facts.get("time_zone", "UTC"))

    @property
    def members(self) -> list[int]:
        return [int(nurse["id"]) for nurse in self.facts["nurses"]]

    @property
    def shifts(self) -> dict[int, Shift]:
        """By id."""
        return {self.shift_ids[shift["code"]]: Shift.model_validate(shift) for shift in self.facts["shifts"]}

    @property
    def combinations(self) -> list[list[str]]:
        return self.facts.get("combinations", [])

    @property
    def speller(self) -> Speller:
        rules = (rule for rule in self.facts.get("rules", []) if rule.get("enabled", True))
        asked = {need.get("position") for rule in rules for need in rule.get("needs", [])}
        return Speller(self.shifts, self.positions, asked)

    @property
    def pins(self) -> set[Key]:
        nurses = self.facts["nurses"]
        return {(int(nurse["id"]), date.fromisoformat(day)) for nurse in nurses for day in nurse.get("pins", {})}

    def leave_days(self, dates: Sequence[date]) -> set[Key]:
        found: set[Key] = set()
        for nurse in self.facts["nurses"]:
            for leave in nurse.get("leave", []):
                first = date.fromisoformat(leave["first"])
                last = date.fromisoformat(leave["last"])
                found.update((int(nurse["id"]), when) for when in dates if first <= when <= last)
        return found

    def with_names(self, names: Sequence[str]) -> Ward:
        """The whole ward, given a name for each of `members`."""
        facts = self.facts
        nurses = [nurse | {"name": name} for nurse, name in zip(facts["nurses"], names, strict=True)]
        return Ward.model_validate(facts | {"nurses": nurses})

    def cells_of(self, roster: Roster) -> StoredCells:
        speller = self.speller
        return {key: list(map(speller.stored, line)) for key, line in roster.items()}


class WishedDay(NamedTuple):
    nurse: str
    date: date


class JobSnapshot(Snapshot):
    """All of a job's input. That of a staffing plan has only its `plan`."""

    draft: Roster | None = None
    wish: Annotated[WishedDay, BY_NAME] | None = None  # the one to explain
    plan: StoredPlan | None = None
    told: Roster | None = None  # as it is published
    cut_off: datetime | None = None  # the draft stays as it is up to then
    is_afresh: bool = False  # whether what nurses were told counts for nothing
    stops_by_itself: bool = False  # once it has stopped gaining, and not only at its time limit

    @property
    def carries_on(self) -> bool:
        """Whether its search is held to more than the ward's own rules."""
        return bool(self.cut_off or (self.told and not self.is_afresh))
