import datetime as dt
from typing import Any

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import BaseModel, Field, create_model

from roster.actions import worked_times as actions
from roster.api.access import Id, authorise, member_numbered, shift_coded
from roster.api.endpoints.duties import Nurse
from roster.api.shapes import Page, Paging, Sent
from roster.models import hours as rows
from roster.models.units import Membership
from roster.reports.exports.payroll import TITLES
from roster.store.balances import Balances
from roster.store.capabilities import Can
from scheduler.parts.fields import Clock, Date, Name

MOST_TIMES = 1000

router = Router()

COLUMNS: dict[str, Any] = dict.fromkeys(TITLES, (float, ...))
Hours = create_model("Hours", **COLUMNS)


class Balance(BaseModel):
    nurse: Nurse
    hours: float | None = Field(description="After all that is published. Below 0 they owe hours; null is no balance.")


class SignOff(BaseModel):
    id: int
    first: dt.date
    last: dt.date
    signed_at: dt.datetime


class PayLine(BaseModel):
    nurse: Nurse
    employment: str = Field(description="Blank, bank or agency.")
    date: dt.date
    duties: str
    leave_type: str
    is_adjustment: bool = Field(description="It corrects a day that was signed off earlier.")
    hours: Hours


class WorkedTime(Sent):
    staff_number: Name
    date: Date = Field(description="The roster's, on which the shift begins.")
    shift: Name = Field(description="Its code.")
    start: Clock = Field(description="On the unit's clock.")
    end: Clock


class WorkedTimes(Sent):
    times: list[WorkedTime] = Field(min_length=1, max_length=MOST_TIMES)


class Version(BaseModel):
    period: int
    number: int


class Corrected(BaseModel):
    versions: list[Version] = Field(description="Those that it published. There is none if nothing was new.")


def _in_hours(minutes: float) -> float:
    return round(minutes / 60, 4)


@router.get("/units/{int:unit_id}/balances", response=Page[Balance])
def list_balances(request: HttpRequest, unit_id: Id, paging: Query[Paging]) -> Any:
    unit = authorise(request, unit_id, Can.KEEP_HOURS).unit
    balances = Balances(unit)

    def shown(member: Membership) -> Balance:
        minutes = balances.of(member.pk)
        return Balance(nurse=Nurse.of(member), hours=None if minutes is None else _in_hours(minutes))

    return paging.of_rows(unit.memberships.ever_rostered().select_related("person"), shown)


@router.get("/units/{int:unit_id}/sign-offs", response=Page[SignOff])
def list_sign_offs(request: HttpRequest, unit_id: Id, paging: Query[Paging]) -> Any:
    """The pay periods that are signed off."""
    signed = authorise(request, unit_id, Can.KEEP_HOURS).unit.sign_offs.defer("people", "lines")
    return paging.of_rows(signed, lambda row: SignOff.model_validate(row, from_attributes=True))


@router.get("/units/{int:unit_id}/sign-offs/{int:sign_off_id}/lines", response=Page[PayLine])
def list_pay_lines(request: HttpRequest, unit_id: Id, sign_off_id: Id, paging: Query[Paging]) -> Any:
    """The hours as they were signed off, by person and day. They add up to the totals of payroll's file."""
    sheet = get_object_or_404(authorise(request, unit_id, Can.KEEP_HOURS).unit.sign_offs, pk=sign_off_id)

    def shown(line: rows.PayLine) -> PayLine:
        payee = sheet.people[line.member]
        return PayLine(
            nurse=Nurse(id=line.member, name=payee.name, staff_number=payee.staff_number),
            employment=payee.employment,
            date=line.date,
            duties=line.duties,
            leave_type=line.leave_type,
            is_adjustment=line.is_adjustment,
            hours={kind: _in_hours(getattr(line.hours, kind)) for kind in TITLES},
        )

    return paging.of_list(sheet.lines, shown)


@router.post("/units/{int:unit_id}/worked-times", response=Corrected)
def post_worked_times(request: HttpRequest, unit_id: Id, sent: WorkedTimes) -> Corrected:
    """Corrects published duties that have ended: all of them or none. Sending the same again changes nothing."""
    access = authorise(request, unit_id, Can.PUBLISH)
    worked = []
    for number, each in enumerate(sent.times):
        place = f"times.{number}"
        member = member_numbered(access.unit, each.staff_number, f"{place}.staff_number")
        shift = shift_coded(access.unit, each.shift, f"{place}.shift")
        worked.append(actions.Worked(member, each.date, shift.pk, each.start, each.end, place))

    versions = actions.record_worked_times(unit=access.unit, worked=worked, user=access.user)
    return Corrected(versions=[Version(period=each.period_id, number=each.number) for each in versions])
