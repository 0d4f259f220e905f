"""What the editor's script sends."""

from typing import Annotated, Literal

from pydantic import BaseModel, Field

from roster.models.entries import Assignment, Reason
from roster.models.rosters import LONGEST_NOTE, LONGEST_PAGE_ID
from scheduler.parts.cells import LONGEST_CELL, MOST_CALL_OUTS, MOST_DUTIES
from scheduler.parts.fields import Date, Name, Prose
from scheduler.parts.shifts import Hours, Work

PositionNumber = Annotated[int, Field(ge=1, lt=2**15)]


class StudyDay(Work):
    name: Name


class GivenShift(BaseModel):
    """One shift of a cell, with all that there is to say of it."""

    shift: str  # a code
    position: PositionNumber | None = None
    times: Hours | None = None
    reason: Reason = ""
    call_outs: list[Hours] = Field([], max_length=MOST_CALL_OUTS)

    @classmethod
    def of(cls, given: Assignment, code: str) -> "GivenShift":
        times = given.times._asdict() if given.times else None
        call_outs = [each._asdict() for each in given.call_outs]
        facts = {"position": given.position, "times": times, "reason": given.reason, "call_outs": call_outs}
        return cls.model_validate({"shift": code, **facts})


class Change(BaseModel):
    """Only the keys that are sent are changed."""

    nurse: int
    date: Date
    shift: str | None = Field(None, max_length=LONGEST_CELL)  # as a roster spells it. It replaces a lone study day.
    shifts: list[GivenShift] = Field([], max_length=MOST_DUTIES)  # all of them
    second_shift: str = ""  # a code
    position: PositionNumber | None = None  # on the day's last shift
    pinned: bool = False
    in_charge: bool = False
    note: Prose = Field("", max_length=LONGEST_NOTE)
    work: StudyDay | None = None  # in place of all that the day has
    other_work: list[StudyDay] = Field([], max_length=MOST_DUTIES)  # all of it, beside any shifts


class Command(BaseModel):
    """An open grid names itself and numbers its commands, so that one that is sent again is known."""

    revision: int = Field(lt=2**31)  # that she saw as she made it
    action: Literal["edit", "undo", "redo", "use-mine", "keep-theirs"] = "edit"
    page: str = Field("", max_length=LONGEST_PAGE_ID, pattern=r"^[0-9a-z]*$")
    number: int = Field(0, ge=0, lt=2**31)
    held: list[Annotated[int, Field(ge=0, lt=2**63)]] = Field([], max_length=60_000)  # the held edits to settle
    changes: list[Change] = Field([], max_length=60_000)
