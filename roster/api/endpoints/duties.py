import datetime as dt
from collections import defaultdict
from typing import Any

from django.http import HttpRequest
from ninja import Path, Query, Router
from pydantic import BaseModel, Field, StrictInt

from roster.actions.census import count_patients
from roster.api.access import Id, authorise, shift_coded
from roster.api.shapes import Days, Page, Sent, one_of
from roster.models import vacancies
from roster.models.duties import Position
from roster.models.floor import MOST_PATIENTS, Census, Placement
from roster.models.publishing import PublishedDuty
from roster.models.site import Tier
from roster.models.spelling import position_title
from roster.models.units import Membership
from roster.store.bookings import on_leave
from roster.store.capabilities import Can
from scheduler.parts.fields import Date, Name

router = Router()


class Nurse(BaseModel):
    id: int = Field(description="Of this person in their unit.")
    name: str
    staff_number: str | None = Field(description="Only for a token that may see the staff list.")

    @classmethod
    def of(cls, member: Membership, *, with_number: bool = True) -> "Nurse":
        return cls(id=member.pk, name=member.person.name, staff_number=member.staff_number if with_number else None)


class Visit(BaseModel):
    unit: int
    start: dt.datetime
    end: dt.datetime


class Duty(BaseModel):
    date: dt.date = Field(description="The roster's, on which the shift begins.")
    period: int
    nurse: Nurse
    shift: str | None = Field(description="Its code. Other work, such as a study day, has none.")
    title: str
    start: dt.datetime
    end: dt.datetime
    position: str | None
    is_on_call_at_home: bool
    is_call_out: bool
    is_absent: bool | None = Field(description="Whether they are on leave that day. A nurse's token is not told.")
    elsewhere: list[Visit] = Field(description="The stretches of it that are worked in another unit.")


class Vacancy(BaseModel):
    id: int
    date: dt.date
    shift: str
    start: dt.datetime
    end: dt.datetime
    skill: str | None
    state: str = one_of(vacancies.Vacancy.State, "One that nobody took stays open after its end.")
    offered_to: list[Tier]
    taker: Nurse | None


class PatientsSent(Sent):
    patients: StrictInt | None = Field(ge=0, le=MOST_PATIENTS, description="With null, the number expected holds.")


class PatientCount(BaseModel):
    date: dt.date
    shift: str
    patients: int | None


@router.get("/units/{int:unit_id}/duties", response=Page[Duty])
def list_duties(request: HttpRequest, unit_id: Id, days: Query[Days]) -> Any:
    """Those of the latest published versions, by date."""
    access = authorise(request, unit_id, Can.SEE_PUBLISHED)
    unit = access.unit
    span = days.span(unit.today())
    sees_staff = access.may(Can.CHANGE_STAFF)
    sees_absence = access.may(Can.SEE_TODAY)
    positions = dict(Position.with_archived.filter(unit=unit).values_list("number", "name"))
    visits = defaultdict(list)
    for placed in Placement.objects.filter(period__unit=unit, date__range=span).select_related("host_shift"):
        times = {"start": placed.start.astimezone(unit.zone), "end": placed.end.astimezone(unit.zone)}
        visits[placed.member_id, placed.date, placed.shift_id].append(Visit(unit=placed.host_shift.unit_id, **times))

    def shown(duty: Any) -> Duty:
        return Duty(
            date=duty.date,
            period=duty.period_id,
            nurse=Nurse.of(duty.member, with_number=sees_staff),
            shift=duty.shift and duty.shift.code,
            title=duty.title,
            start=duty.start.astimezone(unit.zone),
            end=duty.end.astimezone(unit.zone),
            position=str(position_title(positions, duty.position)) if duty.position else None,
            is_on_call_at_home=duty.is_at_home,
            is_call_out=duty.is_call_out,
            is_absent=duty.is_absent if sees_absence else None,
            elsewhere=[] if duty.is_call_out else visits[duty.member_id, duty.date, duty.shift_id],
        )

    rows = PublishedDuty.objects.filter(period__unit=unit, date__range=span).select_related("member__person", "shift")
    return days.of_rows(rows.annotate(is_absent=on_leave()), shown, by_day="date")


@router.get("/units/{int:unit_id}/vacancies", response=Page[Vacancy])
def list_vacancies(request: HttpRequest, unit_id: Id, days: Query[Days]) -> Any:
    access = authorise(request, unit_id, Can.SEE_TODAY)
    unit = access.unit

    def shown(row: vacancies.Vacancy) -> Vacancy:
        sees_taker = access.may(Can.CHANGE_STAFF) and row.taker is not None and row.taker.unit_id == unit.pk
        return Vacancy(
            id=row.pk,
            date=row.date,
            shift=row.shift.code,
            start=row.start.astimezone(unit.zone),
            end=row.end.astimezone(unit.zone),
            skill=row.skill.name if row.skill else None,
            state=row.state,
            offered_to=row.tiers,
            taker=Nurse.of(row.taker, with_number=sees_taker) if row.taker else None,
        )

    rows = vacancies.Vacancy.objects.filter(period__unit=unit, date__range=days.span(unit.today()))
    return days.of_rows(rows.in_full(), shown, by_day="date")


@router.get("/units/{int:unit_id}/patients", response=Page[PatientCount])
def list_patient_counts(request: HttpRequest, unit_id: Id, days: Query[Days]) -> Any:
    unit = authorise(request, unit_id, Can.SEE_TODAY).unit
    rows = Census.objects.filter(shift__unit=unit, date__range=days.span(unit.today())).select_related("shift")
    return days.of_rows(
        rows, lambda row: PatientCount(date=row.date, shift=row.shift.code, patients=row.patients), by_day="date"
    )


@router.put("/units/{int:unit_id}/patients/{date}/{path:shift}", response=PatientCount)
def put_patient_count(
    request: HttpRequest, unit_id: Id, date: Path[Date], shift: Path[Name], sent: PatientsSent
) -> PatientCount:
    """The patients that a shift really has. Any ratio follows it, and so does the report."""
    access = authorise(request, unit_id, Can.FILL_GAPS)
    count_patients(shift=shift_coded(access.unit, shift), day=date, patients=sent.patients, user=access.user)
    return PatientCount(date=date, shift=shift, patients=sent.patients)
