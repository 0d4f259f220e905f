from datetime import date
from typing import Any

from django.db.models import Max, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.http import quote_etag
from ninja import Query, Router, Status
from pydantic import BaseModel, Field, StrictBool, StrictInt

from roster.actions.jobs import LONGEST_SEARCH, start_job
from roster.api.access import Id, authorise
from roster.api.errors import ApiError, Code
from roster.api.serving import check_revision
from roster.api.shapes import IF_MATCH, Page, Paging, Sent, one_of
from roster.models import jobs, rosters
from roster.models.units import Unit
from roster.store.capabilities import Can
from roster.store.locks import locked_period
from scheduler.parts.fields import Date

router = Router()


class Period(BaseModel):
    id: int
    start: date
    end: date
    revision: int = Field(description="Of its draft; 0 while it has none.")
    version: int | None = Field(description="The number of the latest that is published.")

    @property
    def etag(self) -> str:
        return quote_etag(f"{self.revision}.{self.version or 0}")


class Order(Sent):
    time_limit: StrictInt | None = Field(
        None, ge=1, le=LONGEST_SEARCH, description="In seconds. Without one, it searches for as long as it gains."
    )
    first_day: Date | None = Field(None, description="The draft's days before it stay as they are.")
    is_afresh: StrictBool = Field(False, description="What nurses were told then counts for nothing.")


class Job(BaseModel):
    id: int
    period: int
    state: str = one_of(jobs.Job.State)
    status: str | None = Field(description="Once it is done: optimal, feasible, infeasible or unknown.")
    seconds: float
    news: list[str] = Field(description="In words: how it stands, or which musts cannot all be kept.")
    revision: int | None = Field(
        description="That its roster became. There is none if the draft was edited meanwhile: its page then offers it."
    )


def _periods(unit: Unit) -> QuerySet[Any]:
    return unit.periods.annotate(version=Max("versions__number"))


def _period(row: rosters.Period) -> Period:
    return Period.model_validate(row, from_attributes=True)


def _job(job: jobs.Job) -> Job:
    assert job.period
    proposal = job.period.proposals.filter(job=job).defer("cells").first()
    news = [job.progress.get("activity"), job.progress.get("headroom")]
    if not job.is_active:
        news = [job.result.get("headroom"), *(cause["message"] for cause in job.result.get("conflict", []))]
    return Job(
        id=job.pk,
        period=job.period.pk,
        state=job.state,
        status=job.status or None,
        seconds=round(job.seconds, 1),
        news=[str(text) for text in news if text],
        revision=proposal.became_revision if proposal else None,
    )


@router.get("/units/{int:unit_id}/periods", response=Page[Period])
def list_periods(request: HttpRequest, unit_id: Id, paging: Query[Paging]) -> Any:
    return paging.of_rows(_periods(authorise(request, unit_id, Can.DRAFT).unit), _period, by_day="start")


@router.get("/units/{int:unit_id}/periods/{int:period_id}", response=Period)
def read_period(request: HttpRequest, response: HttpResponse, unit_id: Id, period_id: Id) -> Period:
    """Its ETag is its revision and its version."""
    period = _period(get_object_or_404(_periods(authorise(request, unit_id, Can.DRAFT).unit), pk=period_id))
    response["ETag"] = period.etag
    return period


@router.post("/units/{int:unit_id}/periods/{int:period_id}/generate", response={202: Job}, openapi_extra=IF_MATCH)
def generate(
    request: HttpRequest, response: HttpResponse, unit_id: Id, period_id: Id, order: Order | None = None
) -> Status:
    """Starts a search, or gives the one that is under way. Follow it at the address in Location."""
    access = authorise(request, unit_id, Can.DRAFT)
    period = locked_period(get_object_or_404(access.unit.periods, pk=period_id))
    check_revision(request, _period(_periods(access.unit).get(pk=period_id)).etag)
    order = order or Order()
    if order.first_day and order.first_day not in period.dates:
        raise ApiError(Code.INVALID, "That is not a day of the period.", field="first_day")

    job = start_job(period=period, kind=jobs.Job.Kind.GENERATE, user=access.user, **order.model_dump())
    response["Location"] = reverse("api-read-job", args=[unit_id, job.pk])
    return Status(202, _job(job))


@router.get("/units/{int:unit_id}/jobs/{int:job_id}", response=Job)
def read_job(request: HttpRequest, unit_id: Id, job_id: Id) -> Job:
    unit = authorise(request, unit_id, Can.DRAFT).unit
    hers = jobs.Job.objects.filter(period__unit=unit, kind=jobs.Job.Kind.GENERATE)
    return _job(get_object_or_404(hers.defer("snapshot", "best"), pk=job_id))
