"""What the editor's script sends."""

from typing import Literal

from pydantic import BaseModel, Field

from roster.models.rosters import LONGEST_NOTE
from scheduler.parts.fields import Date, Name, Prose
from scheduler.parts.shifts import Work


class StudyDay(Work):
    name: Name


class Change(BaseModel):
    """Only the keys that are sent are changed."""

    nurse: int
    date: Date
    shift: str | None = None  # a code
    pinned: bool = False
    in_charge: bool = False
    note: Prose = Field("", max_length=LONGEST_NOTE)
    work: StudyDay | None = None


class Command(BaseModel):
    revision: int
    action: Literal["edit", "undo", "redo"] = "edit"
    changes: list[Change] = Field([], max_length=60_000)
