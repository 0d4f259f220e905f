from datetime import date
from typing import Any, Self

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import BaseModel, Field, StrictBool, model_validator

from roster.actions.leave import decide_leave, record_leave
from roster.api.access import Id, authorise, member_numbered
from roster.api.endpoints.duties import Nurse
from roster.api.errors import ApiError, Code
from roster.api.shapes import Days, Page, Paging, Sent, one_of
from roster.models import leave as rows
from roster.store.capabilities import Can
from roster.store.leave import leave_types
from scheduler.parts.fields import Date, Name
from scheduler.parts.leave import LONGEST_LEAVE_DAYS

router = Router()


class LeaveType(BaseModel):
    key: str
    name: str
    is_paid: bool


class Leave(BaseModel):
    id: int
    nurse: Nurse
    type: str
    first: date
    last: date
    is_half: bool
    hours: float | None
    state: str = one_of(rows.Leave.State)


class LeaveSent(Sent):
    staff_number: Name
    type: Name = Field(description="The key of a type of leave.")
    first: Date
    last: Date
    is_half: StrictBool = Field(False, description="Of each day.")
    hours: float | None = Field(None, ge=0.25, le=24, description="Of each day, if it is only for some.")
    may_overdraw: StrictBool = Field(False, description="Record it, though it is more than they have left.")

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        if not 0 <= (self.last - self.first).days < LONGEST_LEAVE_DAYS:
            raise ValueError("`last` must be on or after `first`, and within five years of it")
        if self.is_half and self.hours:
            raise ValueError("give `is_half` or `hours`, and not both")
        return self


class Cancelling(Sent):
    reason: Name = Field(description="They will see it.")


def _shown(leave: rows.Leave) -> Leave:
    facts = {name: getattr(leave, name) for name in ("id", "first", "last", "is_half", "hours", "state")}
    return Leave(nurse=Nurse.of(leave.member), type=leave.kind, **facts)


@router.get("/leave-types", response=Page[LeaveType])
def list_leave_types(request: HttpRequest, paging: Query[Paging]) -> Any:
    """Those that are on offer."""
    offered = [each for each in leave_types().values() if each.is_offered]
    return paging.of_list(offered, lambda row: LeaveType(key=row.key, name=str(row.in_words), is_paid=row.terms.paid))


@router.get("/units/{int:unit_id}/leave", response=Page[Leave])
def list_leave(request: HttpRequest, unit_id: Id, days: Query[Days]) -> Any:
    """All that touches those days, in whatever state."""
    unit = authorise(request, unit_id, Can.CHANGE_STAFF).unit
    first, last = days.span(unit.today())
    touching = rows.Leave.objects.filter(member__unit=unit, first__lte=last, last__gte=first)
    return days.of_rows(touching.select_related("member__person"), _shown, by_day="first")


@router.post("/units/{int:unit_id}/leave", response=Leave)
def post_leave(request: HttpRequest, unit_id: Id, sent: LeaveSent) -> Leave:
    """Records it as approved. Sending the same again changes nothing."""
    access = authorise(request, unit_id, Can.CHANGE_STAFF)
    member = member_numbered(access.unit, sent.staff_number)
    offered = [key for key, each in leave_types().items() if each.is_offered]
    if sent.type not in offered:
        raise ApiError(Code.INVALID, f"The types of leave are {', '.join(offered)}.", field="type")

    facts = sent.model_dump(exclude={"staff_number", "type"})
    return _shown(record_leave(member=member, kind=sent.type, reason="", user=access.user, **facts))


@router.post("/units/{int:unit_id}/leave/{int:leave_id}/cancel", response=Leave)
def cancel_leave(request: HttpRequest, unit_id: Id, leave_id: Id, sent: Cancelling) -> Leave:
    """Cancels what is approved, or declines what is waiting. Any other stays as it is."""
    access = authorise(request, unit_id, Can.CHANGE_STAFF)
    leave = get_object_or_404(rows.Leave, member__unit=access.unit, pk=leave_id)
    if leave.state in (rows.Leave.State.APPROVED, rows.Leave.State.REQUESTED):
        decide_leave(leave=leave, seen_as=leave.state, approve=False, answer=sent.reason, user=access.user)
    return _shown(leave)
