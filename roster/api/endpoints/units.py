from typing import Any

from django.http import HttpRequest
from ninja import Query, Router
from pydantic import BaseModel, Field

from roster.api.access import Id, authorise, caller
from roster.api.shapes import Page, Paging
from roster.models import units as rows
from roster.store.access import units_of
from roster.store.capabilities import Can

router = Router()


class Unit(BaseModel):
    id: int
    name: str
    kind: rows.UnitKind
    time_zone: str


class Shift(BaseModel):
    code: str
    name: str
    start: str = Field(description="On the unit's clock.", examples=["07:00"])
    end: str


class Contract(BaseModel):
    name: str
    hours: float | None
    shifts: float | None
    days: int = Field(description="In which those hours or shifts are worked.")


class Setup(BaseModel):
    shifts: list[Shift]
    skills: list[str]
    contracts: list[Contract]


def _shown(unit: rows.Unit) -> Unit:
    return Unit.model_validate(unit, from_attributes=True)


@router.get("/units", response=Page[Unit])
def list_units(request: HttpRequest, paging: Query[Paging]) -> Any:
    """Those that the token reaches."""
    reached = [access.unit.pk for access in units_of(caller(request))]
    return paging.of_rows(rows.Unit.objects.filter(pk__in=reached), _shown)


@router.get("/units/{int:unit_id}", response=Unit)
def read_unit(request: HttpRequest, unit_id: Id) -> Unit:
    return _shown(authorise(request, unit_id, Can.SEE_PUBLISHED).unit)


@router.get("/units/{int:unit_id}/setup", response=Setup)
def read_setup(request: HttpRequest, unit_id: Id) -> Setup:
    """The codes and names by which other requests refer to things, with today's figures."""
    unit = authorise(request, unit_id, Can.SEE_SETUP).unit
    today = unit.today()
    shifts = [row.on(today) for row in unit.shifts.filter(archived=False)]
    return Setup(
        shifts=[Shift(code=s.code, name=s.name, start=f"{s.start:%H:%M}", end=f"{s.end:%H:%M}") for s in shifts],
        skills=[skill.name for skill in unit.skills.all()],
        contracts=[Contract.model_validate(row.on(today), from_attributes=True) for row in unit.contracts.all()],
    )
