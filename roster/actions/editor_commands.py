"""What the editor's script sends."""

from typing import Annotated, Literal

from pydantic import BaseModel, Field

from roster.models.rosters import LONGEST_NOTE, LONGEST_PAGE_ID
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
    """An open grid names itself and numbers its commands, so that one that is sent again is known."""

    revision: int = Field(lt=2**31)  # that she saw as she made it
    action: Literal["edit", "undo", "redo", "use-mine", "keep-theirs"] = "edit"
    page: str = Field("", max_length=LONGEST_PAGE_ID, pattern=r"^[0-9a-z]*$")
    number: int = Field(0, ge=0, lt=2**31)
    held: list[Annotated[int, Field(ge=0, lt=2**63)]] = Field([], max_length=60_000)  # the held edits to settle
    changes: list[Change] = Field([], max_length=60_000)
