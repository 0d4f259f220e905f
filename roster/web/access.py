from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from roster.models.rosters import Period
from roster.models.units import Role
from roster.store.access import Access, authorise


def authorise_period(
    request: HttpRequest, unit_id: int, period_id: int, needs: Role = Role.HEAD
) -> tuple[Access, Period]:
    access = authorise(request, unit_id, needs)
    return access, get_object_or_404(access.unit.periods, pk=period_id)
